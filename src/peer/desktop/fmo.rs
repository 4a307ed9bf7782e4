//! The FMO: shared memory in which basewares list their ghosts.

use std::collections::BTreeMap;

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8};

use crate::peer::system::before_nul;

/// Only SSP keeps the first.
pub(super) const NAMES: [(&str, &Encoding); 2] = [("SakuraUnicode", UTF_8), ("Sakura", SHIFT_JIS)];
/// The size of the whole comes first.
const HEADER_BYTES: usize = 4;
/// SSP lists this when it has no ghost.
const PLACEHOLDER: &str = "ssp_fmo_header_dummyentry";

/// One ghost's `name`, `hwnd`, `sakura.surface` and so on.
pub(crate) type Entry = BTreeMap<String, String>;

/// In the order of their IDs.
pub(super) fn entries(memory: &[u8], encoding: &'static Encoding) -> Vec<Entry> {
    let bytes = before_nul(memory.get(HEADER_BYTES..).unwrap_or_default());
    let (text, _) = encoding.decode_without_bom_handling(bytes);
    let mut by_id = BTreeMap::<&str, Entry>::new();
    for line in text.lines().filter(|line| !line.starts_with(PLACEHOLDER)) {
        if let Some((name, value)) = line.split_once('\u{1}')
            && let Some((id, key)) = name.split_once('.')
        {
            by_id.entry(id).or_default().insert(key.to_owned(), value.to_owned());
        }
    }
    by_id.into_values().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_grouped_by_ghost_up_to_the_first_nul() {
        let text = "\0\0\u{1}\0b.name\u{1}表\r\nssp_fmo_header_dummyentry_0.name\u{1}x\r\n\
            a.sakura.surface\u{1}1.5\r\nbroken\r\nb.hwnd\u{1}7\n\0c.name\u{1}stale\r\n";
        let entry = |fields: &[(&str, &str)]| -> Entry {
            fields.iter().map(|(key, value)| ((*key).into(), (*value).into())).collect()
        };
        let wanted = [entry(&[("sakura.surface", "1.5")]), entry(&[("name", "表"), ("hwnd", "7")])];
        for (_, encoding) in NAMES {
            assert_eq!(entries(&encoding.encode(text).0, encoding), wanted);
        }
        assert_eq!(entries(&[1], UTF_8), []);
    }
}
