//! Messages between the engine and the process that runs a library. Whatever the library itself
//! prints comes down the same pipe, and is skipped.

use std::io::BufRead;

use crate::peer::MAX_MESSAGE_LENGTH;
use crate::peer::process::read_line;

const MARK: &str = "pasta-saori-frame ";

pub(crate) fn write_frame(bytes: &[u8]) -> Vec<u8> {
    [format!("\n{MARK}{}\n", bytes.len()).as_bytes(), bytes].concat()
}

pub(crate) fn read_frame(reader: &mut impl BufRead) -> Option<Vec<u8>> {
    let length_in = |line: Vec<u8>| {
        let length = str::from_utf8(&line).ok()?.strip_prefix(MARK)?.trim_end().parse().ok();
        length.filter(|length| *length <= MAX_MESSAGE_LENGTH)
    };
    let mut bytes = vec![0; std::iter::from_fn(|| read_line(reader)).find_map(length_in)?];
    reader.read_exact(&mut bytes).ok().map(|()| bytes)
}
