//! The names that fit at the cursor.

mod context;

use std::collections::HashSet;

use lsp_types::{CompletionItem, CompletionItemKind, CompletionTextEdit, Documentation, TextEdit};

use super::analysis::Analysis;
use super::client::Kinds;
use super::hover::kind_name;
use crate::baseware::{Event, property_patterns};
use crate::dictionary::{LabelId, Scope};
use crate::name::{self, Name};
use crate::resolve::BuiltinTarget;
use crate::resolve::EventLabels;
use crate::runtime::Builtin;
use crate::runtime::needs_sigil;
use crate::shell::Shell;
use crate::source::{FileId, Span};
use crate::syntax::pasta::Directive;
use crate::tools::check::index::{Kind, Role, Symbol, mouse_variables};
use crate::tools::check::{self, Site};
use context::{Context, Wanted};

pub(super) const TRIGGERS: &str = "＠@＄$＊*＞>？?！!％%＆&[";

/// What to insert, and what it is. The likeliest come first.
type Candidates = Vec<(String, Option<Symbol>)>;

pub(super) fn at(
    analysis: &Analysis,
    file: FileId,
    offset: u32,
    kinds: Kinds<'_>,
) -> Vec<CompletionItem> {
    let Some(Context { wanted, start, site }) = Context::at(analysis, file, offset) else {
        return Vec::new();
    };
    let (text, span) = (analysis.text(file), Span { start, end: offset });
    let (typed, range) = (text.source.slice(span), text.range(span));
    let typed_key = name::key(typed);
    let (mut seen, wants_directive) = (HashSet::new(), matches!(wanted, Wanted::Directive));
    let offers = Completer { analysis, site: &site }.offers(wanted, &typed_key);
    let distinct = offers.into_iter().filter(|(text, _)| seen.insert(name::key(text).into_owned()));
    let item = |(nth, (text, symbol)): (usize, (String, Option<Symbol>))| {
        let label =
            symbol.as_ref().map_or(text.as_str(), |symbol| symbol.name.written()).to_owned();
        // An editor would not match `ｈｏ`, as an IME types it, with `hour`.
        let filter_text =
            name::key(&label).strip_prefix(&*typed_key).map(|rest| format!("{typed}{rest}"));
        let directive = Directive::named(&text).filter(|_| wants_directive);
        let detail = symbol.as_ref().map(|symbol| kind_name(symbol, analysis));
        let help = || Some(directive?.help(analysis.language()).to_owned());
        let builtin = symbol
            .as_ref()
            .filter(|it| it.kind == Kind::Builtin)
            .and_then(|it| Builtin::named(it.name.key()));
        CompletionItem {
            kind: Some(
                symbol.as_ref().map_or(CompletionItemKind::KEYWORD, |it| icon(it, analysis, kinds)),
            ),
            detail: detail.or_else(help),
            documentation: builtin.map(|it| {
                Documentation::String(format!(
                    "({}) {}",
                    it.parameters.join(" "),
                    analysis.language().select(it.help)
                ))
            }),
            sort_text: Some(format!("{nth:06}")),
            filter_text,
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, text))),
            label,
            ..Default::default()
        }
    };
    distinct.enumerate().map(item).collect()
}

fn icon(symbol: &Symbol, analysis: &Analysis, kinds: Kinds<'_>) -> CompletionItemKind {
    let best = match symbol.kind {
        Kind::Label if analysis.is_event(symbol.name.key()) => CompletionItemKind::EVENT,
        Kind::Label => CompletionItemKind::REFERENCE,
        Kind::Word => CompletionItemKind::ENUM_MEMBER,
        Kind::Function | Kind::Builtin | Kind::Command => CompletionItemKind::FUNCTION,
        Kind::Local | Kind::Global => CompletionItemKind::VARIABLE,
        Kind::System | Kind::Constant => CompletionItemKind::CONSTANT,
        Kind::Speaker => CompletionItemKind::CLASS,
        Kind::Attribute => CompletionItemKind::PROPERTY,
    };
    kinds.choose(best, CompletionItemKind::VALUE)
}

fn offer(symbol: Symbol) -> (String, Option<Symbol>) {
    (symbol.name.written().to_owned(), Some(symbol))
}

fn named<'a>(kind: Kind, names: impl IntoIterator<Item = &'a str>) -> Candidates {
    let symbol = |name| Symbol { kind, scope: Scope::Global, name: Name::new(name) };
    names.into_iter().map(symbol).map(offer).collect()
}

fn plain(texts: impl IntoIterator<Item = impl Into<String>>) -> Candidates {
    texts.into_iter().map(|text| (text.into(), None)).collect()
}

struct Completer<'a> {
    analysis: &'a Analysis,
    site: &'a Site,
}

impl Completer<'_> {
    fn offers(&self, wanted: Wanted, typed: &str) -> Candidates {
        let (index, runtime) = (&self.analysis.index, &self.analysis.loaded.runtime);
        let locals = || named(Kind::Local, index.locals.iter().map(Name::written));
        let globals = || named(Kind::Global, index.globals.iter().map(Name::written));
        let system = || named(Kind::System, check::system_variables());
        let speakers = runtime.dictionary.tables.speakers.iter().map(|it| it.name.written());
        let groups = match wanted {
            Wanted::Heading => {
                let mut fallbacks: Vec<_> = EventLabels::fallbacks().collect();
                if let Some(shell) = Shell::read(&self.analysis.files) {
                    fallbacks.extend(runtime.events().mouse_labels(shell.region_names()));
                }
                let aliases = runtime.config.scene.alias.values().flatten().map(Name::written);
                let fallbacks = named(Kind::Label, fallbacks.iter().map(String::as_str));
                let (aliases, events) =
                    (named(Kind::Label, aliases), named(Kind::Label, Event::labels()));
                vec![self.missing_labels(), aliases, events, fallbacks, self.labels(None)]
            }
            Wanted::Target { global_only } => vec![
                if global_only || self.site.global.is_none() {
                    Vec::new()
                } else {
                    self.labels(self.site.global)
                },
                self.labels(None),
                self.long_targets(typed),
                named(Kind::Builtin, BuiltinTarget::names()),
            ],
            Wanted::Event => vec![self.labels(None)],
            Wanted::Word => vec![self.visible(Kind::Word)],
            Wanted::Value => vec![
                self.visible(Kind::Word),
                self.visible(Kind::Function),
                self.visible(Kind::Constant),
                locals(),
                globals(),
                named(Kind::Builtin, runtime.functions.provided.keys().map(Name::written)),
                named(Kind::System, check::system_variables().filter(|name| !needs_sigil(name))),
            ],
            Wanted::Variable { star } => {
                let starred =
                    globals().into_iter().map(|(text, symbol)| (format!("{star}{text}"), symbol));
                let of_events = mouse_variables().iter().map(Name::key);
                vec![locals(), starred.collect(), system(), named(Kind::System, of_events)]
            }
            Wanted::Global => {
                let intervals =
                    ["会話間隔最小", "会話間隔最大", "talk_interval_min", "talk_interval_max"];
                vec![globals(), named(Kind::System, intervals)]
            }
            Wanted::Property => vec![plain(property_patterns().filter(|name| !name.contains('*')))],
            Wanted::Actor => vec![named(Kind::Speaker, speakers)],
            Wanted::Speech => {
                let mut offers = named(Kind::Speaker, speakers);
                for (text, _) in &mut offers {
                    *text += if text.is_ascii() { ": " } else { "：" };
                }
                vec![offers]
            }
            Wanted::Attribute => {
                let all =
                    runtime.dictionary.tables.labels.iter().flat_map(|label| &label.attributes);
                let special = ["条件", "優先", "重み", "when", "priority", "weight"];
                vec![named(Kind::Attribute, all.map(|it| it.name.written())), plain(special)]
            }
            Wanted::Directive => vec![
                plain(Directive::names()),
                named(Kind::Command, check::commands(&runtime.config)),
            ],
            Wanted::Surface => {
                vec![plain(Shell::read(&self.analysis.files).iter().flat_map(Shell::surface_names))]
            }
        };
        let mut offers = groups.concat();
        // The half-typed name is in the index too, if it is a definition.
        if matches!(wanted, Wanted::Heading | Wanted::Actor | Wanted::Word) {
            let mentions = || index.mentions.iter().filter(|mention| mention.name.key() == typed);
            offers.retain(|(text, _)| {
                name::key(text) != typed || self.analysis.is_event(typed) || mentions().count() != 1
            });
        }
        offers
    }

    fn labels(&self, parent: Option<LabelId>) -> Candidates {
        let ids = self.analysis.dictionary().labels_starting(parent, "");
        ids.iter().map(|id| offer(self.analysis.index.label(*id))).collect()
    }

    /// Those that something calls and nobody has written yet.
    fn missing_labels(&self) -> Candidates {
        let index = &self.analysis.index;
        let missing = index.mentions.iter().filter(|mention| match mention.role {
            Role::Target { .. } => index.symbols(mention).next().is_none(),
            _ => mention.role == Role::Event,
        });
        named(Kind::Label, missing.map(|mention| mention.name.written()))
    }

    /// `献立ー和食`, once `献立ー` is typed.
    fn long_targets(&self, typed: &str) -> Candidates {
        let dictionary = self.analysis.dictionary();
        let mut offers = Vec::new();
        for (at, sign) in typed.match_indices(['ー', '・', '-']) {
            for parent in dictionary.labels_named(None, &typed[..at]) {
                for (local, symbol) in self.labels(Some(*parent)) {
                    let name = Name::new(&format!("{}{sign}{local}", dictionary[*parent].name));
                    offers.extend(symbol.map(|symbol| offer(Symbol { name, ..symbol })));
                }
            }
        }
        offers
    }

    /// The speaker's first, then the label's.
    fn visible(&self, kind: Kind) -> Candidates {
        let index = &self.analysis.index;
        let nearest = |name: &Name| index.named(kind, self.site, name.key()).next();
        let mut symbols: Vec<_> = index.table(kind).keys().filter_map(nearest).collect();
        symbols.sort_by(|first, second| second.scope.cmp(&first.scope));
        symbols.into_iter().map(offer).collect()
    }
}
