//! `（…）`: what a name means, and the expansion of text that has brackets of its own.

use super::forms::Lazy;
use crate::diagnostic::satori as problems;
use crate::runtime::guard;
use crate::runtime::machine::effect::{Effect, EffectKind};
use crate::runtime::machine::{Machine, Outcome};
use crate::satori::{Context, Form, Info, Setting, Slot, marks, number};

/// `Ｈ` reaches back over no more of a talk than this.
const MAX_HISTORY_BYTES: usize = 1 << 16;
/// What a name that means nothing, or gives nothing, is in an expression.
const ZERO: &str = "０";

/// The inside of the bracket that the text opens with, and the rest. Nothing if it never closes.
fn first_bracket(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let (end, closer) = text.match_indices(['（', '）']).find(|(_, bracket)| {
        depth += if *bracket == "（" { 1 } else { -1 };
        depth == 0
    })?;
    Some((&text['（'.len_utf8()..end], &text[end + closer.len()..]))
}

/// At each separator that stands outside inner brackets.
fn split_outside<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        depth += i32::from(c == '（') - i32::from(c == '）');
        if depth == 0 && at >= start && text[at..].starts_with(separator) {
            pieces.push(&text[start..at]);
            start = at + separator.len();
        }
    }
    pieces.push(&text[start..]);
    pieces
}

impl Machine {
    pub(crate) fn joined(&self, pieces: &[rune::Value]) -> Outcome<String> {
        let mut text = String::new();
        for piece in pieces {
            text += &piece.borrow_string_ref()?;
            self.spend_on(text.len())?;
        }
        Ok(text)
    }

    /// A bracket of generated code: the pieces of its inside, expanded already, or one form.
    pub(crate) fn bracket(&self, inside: &[rune::Value], context: Context) -> Outcome<String> {
        let form = inside.first().and_then(|it| Effect::operands_of(it, EffectKind::Form));
        let Some([name, arguments @ ..]) = form.as_deref() else {
            return self.resolve_bracket(&self.joined(inside)?, context);
        };
        let name = name.borrow_string_ref()?;
        match Form::opening(&name) {
            Some((form, "")) => self.form_bracket(
                form,
                &arguments.iter().map(Lazy::Code).collect::<Vec<_>>(),
                context,
            ),
            _ => self.text_bracket(&name, context),
        }
    }

    /// Expands the brackets in text that was made while the talk ran, such as a result of ssu.
    pub(super) fn expand(&self, mut text: &str, context: Context) -> Outcome<String> {
        let mut expanded = String::new();
        while let Some(start) = text.find('（') {
            let found = first_bracket(&text[start..]);
            let (before, rest) =
                text.split_at(if found.is_some() { start } else { start + '（'.len_utf8() });
            self.spend_on(found.map_or(text.len(), |(inside, _)| inside.len()))?;
            expanded += before;
            text = found.map_or(rest, |(_, rest)| rest);
            if let Some((inside, _)) = found {
                expanded += &self.text_bracket(inside, context)?;
            }
            if self.is_too_long(&expanded)? {
                return Ok(expanded);
            }
        }
        Ok(expanded + text)
    }

    fn text_bracket(&self, inside: &str, context: Context) -> Outcome<String> {
        let separator = |rest| self.state().session.separator_in(rest).filter(|(at, _)| *at == 0);
        if let Some((form, rest)) = Form::opening(inside)
            && let Some((_, separator)) = separator(rest)
        {
            let arguments = split_outside(&rest[separator.len()..], separator);
            return self.form_bracket(
                form,
                &arguments.into_iter().map(Lazy::Text).collect::<Vec<_>>(),
                context,
            );
        }
        let name = self.nested(|| self.expand(inside, Context::Text).map(Some))?;
        self.resolve_bracket(name.as_deref().unwrap_or(inside), context)
    }

    fn form_bracket(
        &self,
        form: Form,
        arguments: &[Lazy<'_>],
        context: Context,
    ) -> Outcome<String> {
        let result = self.nested(|| self.run_form(form, arguments).map(Some))?;
        self.conclude(result, form.name(), context)
    }

    fn resolve_bracket(&self, name: &str, context: Context) -> Outcome<String> {
        let result = self.call_name(name)?;
        result.iter().for_each(|result| self.add_to_history(result));
        self.conclude(result, name, context)
    }

    /// The result of a form is not added, though those of the brackets inside it are.
    fn add_to_history(&self, result: &str) {
        let history = &mut self.reply().history;
        history.bytes = history.bytes.saturating_add(result.len() + size_of::<String>());
        history.results.extend((history.bytes <= MAX_HISTORY_BYTES).then(|| result.to_owned()));
    }

    /// A name that means nothing stays as it was written.
    fn conclude(&self, result: Option<String>, name: &str, context: Context) -> Outcome<String> {
        self.spend_on(result.as_deref().unwrap_or(name).len())?;
        Ok(match result {
            Some(result) if !result.is_empty() || context != Context::Expression => result,
            None if context == Context::Text => format!("（{name}）"),
            _ => ZERO.to_owned(),
        })
    }

    /// Runs `work` one level deeper. Past the dictionary's limits it does not, and gives nothing.
    pub(super) fn nested(
        &self,
        work: impl FnOnce() -> Outcome<Option<String>>,
    ) -> Outcome<Option<String>> {
        if !self.count_call()? {
            return Ok(None);
        }
        let (depth, limit) = {
            let reply = self.reply();
            (reply.depth, reply.limits.depth)
        };
        if depth >= limit {
            self.warn_once(problems::satori_limit(Setting::MaxDepth.name(), limit));
            return Ok(None);
        }
        self.reply().depth = depth + 1;
        let result = work();
        self.reply().depth = depth;
        result
    }

    /// False once the reply has made all the calls and rounds that it may.
    pub(super) fn count_call(&self) -> Outcome<bool> {
        self.learn_settings();
        // This also looks at the stack, which these calls use without any Rune in between.
        guard::may_go_on();
        self.stack.check_limits()?;
        self.reply().calls += 1;
        let (calls, limit) = {
            let reply = self.reply();
            (reply.calls, reply.limits.calls)
        };
        if calls - 1 == limit {
            self.warn_once(problems::satori_limit(Setting::MaxCalls.name(), limit));
        }
        Ok(calls <= limit)
    }

    pub(super) fn is_too_long(&self, text: &str) -> Outcome<bool> {
        self.require_room(text.len() <= crate::satori::MAX_TEXT_BYTES)?;
        let limit = self.reply().limits.length;
        // Counted generously, as if every character were one of three bytes.
        let is_too_long = text.len() / '字'.len_utf8() > limit;
        if is_too_long {
            self.warn_once(problems::satori_limit(Setting::MaxLength.name(), limit));
        }
        Ok(is_too_long)
    }

    /// What the inside of a bracket gives, if it means anything.
    pub(crate) fn call_name(&self, written: &str) -> Outcome<Option<String>> {
        self.nested(|| {
            if let Some(result) = self.call_function(written)? {
                return Ok(Some(result));
            }
            let name = &*marks::folded(written);
            if let Some(defined) = self.defined(name)? {
                return Ok(Some(defined));
            }
            if let Some(surface) = number::whole(name) {
                return Ok(Some(marks::marked(marks::SURFACE, surface)));
            }
            Ok(Info::parse(name).map(|info| self.info(info, name)).or_else(|| self.header(name)))
        })
    }

    /// A word, else a talk, else a variable.
    pub(crate) fn defined(&self, name: &str) -> Outcome<Option<String>> {
        if self.word_count(name) > 0 {
            return self.pick_word(&[name]);
        }
        if name.is_empty() || self.has_talk(name) {
            return self
                .pick_talk(name)?
                .map_or(Ok(String::new()), |it| self.call_talk(it))
                .map(Some);
        }
        Ok(self.satori_variable(name).or_else(|| Slot::parse(name).map(|_| String::new())))
    }

    fn header(&self, name: &str) -> Option<String> {
        let sent = || {
            let state = self.state();
            let mut lines = state.request.lines();
            let value = lines.find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
            value.filter(|_| !name.is_empty()).map(marks::outside)
        };
        match name.strip_prefix("Reference").and_then(|index| index.parse().ok()) {
            // Only `Ｒ０` has been made to count the files from 1.
            Some(0)
                if self.reply().event == "OnUpdateReady"
                    && let Some(sent) = sent() =>
            {
                Some(sent)
            }
            Some(index) => self.slot(Slot::Reference, index),
            None => sent(),
        }
    }
}
