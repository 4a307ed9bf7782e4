//! updates2.dau and updates.txt, from which baseware learns what to download.

use md5::{Digest as _, Md5};

use super::contents::Entry;
use crate::diagnostic::Message;
use crate::tools::distribution::template::File;

pub(super) const NAMES: [&str; 2] = ["updates2.dau", "updates.txt"];

pub(super) fn md5(bytes: &[u8]) -> String {
    Md5::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The optional dates are left out, so that the same ghost always gives the same lists.
pub(super) fn lists<'a>(entries: impl Iterator<Item = &'a Entry>) -> Result<[File; 2], Message> {
    let (mut dau, mut txt) = (String::new(), "charset,UTF-8\r\n".to_owned());
    for entry in entries {
        let bytes = entry.bytes()?;
        let fields = format!("{}\x01{}\x01size={}\x01", entry.name, md5(&bytes), bytes.len());
        let charset = if dau.is_empty() { "charset=UTF-8\x01" } else { "" };
        dau += &format!("{fields}{charset}\r\n");
        txt += &format!("file,{fields}\r\n");
    }
    Ok([(NAMES[0].into(), dau.into_bytes()), (NAMES[1].into(), txt.into_bytes())])
}
