//! JSON behind a `Content-Length` header, as editors send it to a language server or a debugger.

use std::io::{self, BufRead, Read as _, Write};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::json::replace_lone_surrogates;

const MAX_HEADER_BYTES: u64 = 1024;

/// Nothing at the end of input. After the inner error, the next message can still be read.
pub(crate) fn read<T: DeserializeOwned>(
    input: &mut impl BufRead,
) -> io::Result<Option<serde_json::Result<T>>> {
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.take(MAX_HEADER_BYTES).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok();
            }
            _ if line.trim().is_empty() => break,
            _ => {}
        }
    }
    let length = length.ok_or_else(|| io::Error::other("a message has no Content-Length"))?;
    let mut body = Vec::new();
    let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
    Ok(is_whole.then(|| serde_json::from_slice(&replace_lone_surrogates(&body))))
}

pub(crate) fn write(output: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let body = serde_json::to_string(message)?;
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
