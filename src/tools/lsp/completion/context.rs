//! What kind of name belongs at the cursor. It reads the text, since a half-typed line has no tree.

use super::super::analysis::Analysis;
use crate::name::{self, Name};
use crate::project::has_extension;
use crate::source::{FileId, Span};
use crate::tools::check::Site;
use crate::tools::check::index::{Kind, Role};

#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// The name of a new global label.
    Heading,
    Target {
        global_only: bool,
    },
    /// The ID in a tag such as `\q`.
    Event,
    /// A word to add values to.
    Word,
    /// Whatever `＠` can name.
    Value,
    /// After `＄`, with the `＊` of the same width.
    Variable {
        star: char,
    },
    Global,
    Actor,
    /// The speaker that starts a line.
    Speech,
    Attribute,
    Directive,
    Surface,
    Property,
}

pub(super) struct Context {
    pub wanted: Wanted,
    /// Where the half-typed name starts.
    pub start: u32,
    pub site: Site,
}

impl Context {
    pub(super) fn at(analysis: &Analysis, file: FileId, offset: u32) -> Option<Self> {
        let text = analysis.text(file);
        let line = Span { end: offset, ..text.line_at(offset) };
        let above = text.source.slice(Span { start: 0, end: line.start }).lines();
        let fences = above.filter(|line| line.trim_start().starts_with("```")).count();
        let is_script =
            !["rune", "toml"].iter().any(|other| has_extension(&text.source.name, other));
        let line = text.source.slice(line);
        if !is_script || fences % 2 == 1 || line.trim_start().starts_with(['＃', '#']) {
            return None;
        }
        let is_target = line.trim_start().starts_with(['＞', '>', '？', '?'])
            || name::key(line).trim_start().starts_with("@?");
        let before =
            line.trim_end_matches(|c| unicode_ident::is_xid_continue(c) || is_target && c == '-');
        let before_path =
            line.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "._".contains(c));
        let (wanted, before) = match name::key(before_path).ends_with("$%") {
            true => (Wanted::Property, before_path),
            false => (wanted_after(before)?, before),
        };

        let mentions = analysis.mentions_in(file).iter().rev();
        let heading = mentions
            .filter(|mention| mention.span.start <= offset)
            .find(|mention| matches!(mention.role, Role::Defines(Kind::Label | Kind::Speaker, _)));
        let mut site = Site::anywhere_in(file);
        if let Some(heading) = heading.filter(|_| line.starts_with(char::is_whitespace)) {
            let written =
                line.split_once(['：', ':']).and_then(|(head, _)| head.split(['＆', '&']).next());
            let speaker = written.map(|name| Name::new(name.trim()));
            let speaker =
                speaker.filter(|name| analysis.dictionary().speaker(name.key()).is_some());
            let actor = heading.site.label.is_none().then(|| heading.name.clone());
            site = Site { speaker: actor.or(speaker), ..heading.site.clone() };
        }
        Some(Self { wanted, start: offset - (line.len() - before.len()) as u32, site })
    }
}

/// `before` is the line up to the name.
fn wanted_after(before: &str) -> Option<Wanted> {
    let is_indented = before.starts_with(char::is_whitespace);
    let key = name::key(before);
    let plain = key.trim_start();
    // Two signs are the character itself.
    let ends_with_marker = |sign| plain.chars().rev().take_while(|c| *c == sign).count() % 2 == 1;
    let last_tag = plain.rsplit_once('\\').map(|(_, tag)| tag);
    let open_tag = last_tag.filter(|tag| tag.contains('[') && !tag.contains(']'));
    let marker = ["@?", ">", "?"].iter().find_map(|marker| plain.strip_prefix(marker));
    let is_scheduled = ["!後で", "!after", "!次に", "!next", "!取消", "!cancel"]
        .iter()
        .any(|it| plain.starts_with(it));
    let marker = marker.or(plain.split_once('>').filter(|_| is_scheduled).map(|(_, rest)| rest));
    // A second `>` makes it exact.
    let target = marker.filter(|_| is_indented).map(|it| it.trim_start().trim_start_matches('>'));
    let is_heading = plain.starts_with(['*', '&', 'ー', '・', '-']);
    Some(match (plain, open_tag, target) {
        ("*", ..) if !is_indented => Wanted::Heading,
        ("@", ..) if !is_indented => Wanted::Word,
        ("", ..) if is_indented => Wanted::Speech,
        ("!", ..) if is_indented => Wanted::Directive,
        ("%", ..) => Wanted::Actor,
        (_, Some("s["), _) => Wanted::Surface,
        (_, Some("![raise," | "![embed," | "![notify," | "__q[" | "_a["), _) => Wanted::Event,
        (_, Some(tag), _) if tag.starts_with("q[") && tag.split(',').skip(1).eq([""]) => {
            Wanted::Event
        }
        (_, Some(_), _) => return None,
        (.., Some(rest @ ("" | "*"))) => Wanted::Target { global_only: rest == "*" },
        (.., Some(rest)) if is_filter_start(rest) => Wanted::Attribute,
        _ if plain.ends_with("$*") => Wanted::Global,
        _ if ends_with_marker('$') => {
            Wanted::Variable { star: if before.ends_with('$') { '*' } else { '＊' } }
        }
        _ if ends_with_marker('@') || plain.ends_with("%(") => Wanted::Value,
        _ if ends_with_marker('&') && is_heading => Wanted::Attribute,
        _ if ends_with_marker('&') && !plain.contains(':') => Wanted::Actor,
        _ if plain.starts_with('%') && plain.trim_end().ends_with([',', '、']) => Wanted::Actor,
        _ => return None,
    })
}

/// Whether a target so far ends with the sign of a filter, rather than that of a value.
fn is_filter_start(target: &str) -> bool {
    target.strip_suffix(['&', '@']).is_some_and(|earlier| {
        !earlier.contains(['(', '「', '"'])
            && earlier.trim_end().ends_with(unicode_ident::is_xid_continue)
    })
}
