//! Between an editor's URIs and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Nothing for a text that is not a file, such as `untitled:Untitled-1`.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    path_text(uri, cfg!(windows)).map(PathBuf::from)
}

fn path_text(uri: &str, is_windows: bool) -> Option<String> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let rest = percent_decode_str(rest).decode_utf8().ok()?;
    let local = ["//localhost/", "///"].iter().find_map(|start| rest.strip_prefix(start));
    let path = local.map_or_else(|| rest.to_string(), |path| format!("/{path}"));
    Some(match path.as_bytes() {
        // Editors differ in the case of a drive letter.
        [b'/', drive, b':', ..] if is_windows && drive.is_ascii_alphabetic() => {
            format!("{}{}", drive.to_ascii_uppercase() as char, path[2..].replace('/', "\\"))
        }
        _ if is_windows => path.replace('/', "\\"),
        _ => path,
    })
}

/// The URI of the folder that is so many levels above, spelt as the editor spells it.
pub(super) fn above(uri: &str, levels: usize) -> &str {
    uri.rsplitn(levels + 1, '/').last().unwrap_or(uri)
}

pub(super) fn join(folder: &str, relative: &Path) -> String {
    relative.iter().fold(folder.to_owned(), |uri, part| {
        format!("{uri}/{}", utf8_percent_encode(&part.to_string_lossy(), ESCAPED))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn uris_become_paths_on_both_kinds_of_system() {
        for (uri, is_windows, path) in [
            ("file:///home/%E4%BC%BA%20%5B1%5D/a.pasta", false, Some("/home/伺 [1]/a.pasta")),
            ("file:///home/伺 100%/a.pasta", false, Some("/home/伺 100%/a.pasta")),
            ("file://localhost/a.pasta", false, Some("/a.pasta")),
            ("file:/a.pasta", false, Some("/a.pasta")),
            ("file:///c%3A/ssp/%E4%BC%BA/a.pasta", true, Some(r"C:\ssp\伺\a.pasta")),
            ("FILE:///C:/a.pasta", true, Some(r"C:\a.pasta")),
            ("file://nas/share/a.pasta", true, Some(r"\\nas\share\a.pasta")),
            ("untitled:Untitled-1", false, None),
            ("file:///%FF", false, None),
        ] {
            assert_eq!(path_text(uri, is_windows).as_deref(), path, "{uri}");
        }
    }

    #[test]
    fn a_neighbour_keeps_the_editors_spelling_of_the_folder() {
        let folder = above("file:///c%3A/伺/dic/a.pasta", 2);
        let uri = join(folder, Path::new("dic/伺 #1.pasta"));
        assert_eq!(uri, "file:///c%3A/伺/dic/%E4%BC%BA%20%231.pasta");
    }
}
