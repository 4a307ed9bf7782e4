//! The headers that a talk adds to its reply with `！ヘッダ`.

use std::collections::BTreeMap;

use crate::baseware::{HEADER_COMMAND, REPLY_HEADERS, reply_header};
use crate::diagnostic::extending as problems;
use crate::{Talk, Token, Value, name};

/// Whom a talk is addressed to.
pub(super) const ADDRESSEE: &str = "Reference0";

/// Values by name. A later one replaces an earlier one.
pub(super) type Headers = BTreeMap<String, String>;

/// Takes note of the token if it sets headers. A mistake is reported on the talk's current line.
pub(super) fn collect(headers: &mut Headers, token: &Token, talk: &Talk) {
    let Token::Command { name, args, named } = token else { return };
    if !HEADER_COMMAND.contains(&&*name::key(name)) {
        return;
    }
    let mut texts = args.iter().map(Value::to_string);
    let listed = texts.next().map(|name| (name, texts.collect::<Vec<_>>().join(",")));
    let named = named.iter().map(|(name, value)| (name.clone(), value.to_string()));
    for (written, value) in listed.into_iter().chain(named) {
        let written = name::key(&written);
        match reply_header(&written) {
            // A script may give up trust, but not claim it.
            Some(name) if name == "SecurityLevel" && value != "external" => {}
            Some(name) => _ = headers.insert(name, value),
            None => {
                let nearest = name::nearest(&written, REPLY_HEADERS);
                talk.machine().warn(problems::unknown_header(&written).suggest(nearest));
            }
        }
    }
}
