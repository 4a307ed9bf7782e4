//! `pasta pack`

mod archive;
mod contents;
mod exclusions;
mod layout;
mod library;
mod manifest;
mod names;
mod obstacle;
mod peers;

use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

use clap::Args;

pub(super) use exclusions::is_litter;
pub(super) use library::{Library, beside_command};
pub(super) use names::{is_forbidden, is_portable};
pub(super) use obstacle::Obstacle;

use crate::cli::failure::{Failure, Outcome, Status};
use crate::cli::report;
use crate::project::Files;
use crate::runtime::Runtime;
use crate::{Diagnostic, Language};
use contents::{Content, Contents};
use exclusions::Exclusions;
use layout::MASTER;
use library::DLL;

/// The licence asks to go wherever the library goes.
const LICENCE: (&str, &[u8]) =
    ("ghost/master/pasta_rune-license.txt", include_bytes!("../../../LICENSE"));

#[derive(Args)]
pub(crate) struct Pack {
    /// A ghost's folder
    #[arg(default_value = ".")]
    path: PathBuf,
    /// The archive to write [default: the `directory` of install.txt, with .nar]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The SHIORI library to include [default: pasta_rune.dll from ghost/master, else from beside this command]
    #[arg(long, value_name = "FILE")]
    library: Vec<PathBuf>,
    /// Include no library, for hosts that have their own, as ninix does
    #[arg(long, conflicts_with = "library")]
    no_library: bool,
}

impl Pack {
    pub(crate) fn execute(self, language: Option<Language>) -> Outcome {
        let files = Files::open(&self.path)?;
        let Some(root) = files.root.as_ref().filter(|_| files.single.is_none()) else {
            return Err(Obstacle::NotAFolder(self.path).into());
        };
        let checked = crate::check::check(&files, language)?;
        let language = checked.runtime.language;
        let packed = self.pack(root, &checked.runtime, &checked.diagnostics);
        packed.map_err(|failure| failure.in_language(language))
    }

    fn pack(&self, root: &Path, runtime: &Runtime, diagnostics: &[Diagnostic]) -> Outcome {
        let language = runtime.language;
        report::print(diagnostics, language);
        if Status::of(diagnostics) != Status::Success {
            return Err(not_packed("Correct the errors above", "上のエラーを直してください"));
        }
        let root =
            root.canonicalize().map_err(|error| Obstacle::Unreadable(root.to_owned(), error))?;
        let mut supplied = Vec::new();
        let mut contents = match layout::home_of(&root) {
            Some(home) => layout::whole_ghost(home)?,
            None => layout::bare_dictionary(&root, runtime, &mut supplied)?,
        };
        check_what_is_left(&contents, runtime)?;
        pack_peers(&mut contents, &root, runtime)?;
        let manifest = manifest::check(&contents, language)?;
        let output =
            self.output.clone().unwrap_or_else(|| format!("{}.nar", manifest.directory).into());
        if let Ok(earlier) = output.canonicalize() {
            let is_earlier = |path: &PathBuf| path.canonicalize().is_ok_and(|path| path == earlier);
            contents.retain(
                |entry| !matches!(&entry.content, Content::OnDisk(path) if is_earlier(path)),
            );
        }
        self.add_libraries(&mut contents, language)?;
        archive::write(&contents, &output)?;

        if !supplied.is_empty() {
            let list = supplied.join(", ");
            note(&language.pick(
                format!("This is a bare dictionary, so these were supplied: {list}"),
                format!("辞書だけのフォルダなので、次のものを補いました：{list}"),
            ));
        }
        if !manifest.names_agree {
            note(language.pick(
                "The `name` in install.txt differs from that in descript.txt. Make them the same, so that baseware can switch to the ghost once it is installed.",
                "install.txt と descript.txt で name が違います。インストール直後にこのゴーストへ切り替えられるよう、そろえておきましょう。",
            ));
        }
        let (count, output) = (contents.iter().count(), output.display());
        let summary = language.pick(
            format!("Packed {count} files into {output}."),
            format!("{count} 個のファイルを {output} にまとめました。"),
        );
        writeln!(io::stdout(), "{}", report::printable(&summary))?;
        Ok(Status::Success)
    }

    fn add_libraries(&self, contents: &mut Contents, language: Language) -> Result<(), Obstacle> {
        let dll = format!("{MASTER}{DLL}");
        let mut libraries: Vec<_> =
            self.library.iter().map(|path| Library::read(path)).collect::<Result<_, _>>()?;
        if self.no_library {
            contents.retain(|entry| !entry.name.eq_ignore_ascii_case(&dll));
        } else if libraries.iter().all(|library| library.name != DLL) {
            match default_dll(contents.get(&dll).map(|entry| &entry.content), language)? {
                None if libraries.is_empty() => return Err(Obstacle::NoDll),
                found => libraries.extend(found),
            }
        }
        for library in libraries {
            contents.put(library.into_file());
            contents.put((LICENCE.0.to_owned(), LICENCE.1.to_vec()));
        }
        if contents.get(&dll).is_none() {
            note(language.pick(
                "The archive has no pasta_rune.dll, so the ghost will not talk on Windows.",
                "pasta_rune.dll が入っていないので、このゴーストは Windows では喋りません。",
            ));
        }
        Ok(())
    }
}

/// The ghost's own comes first, because it is the one that its author has tried.
fn default_dll(own: Option<&Content>, language: Language) -> Result<Option<Library>, Obstacle> {
    let read = |path: &Path| match Library::read(path)? {
        library if library.name == DLL => Ok(library),
        _ => Err(Obstacle::Not32Bit(path.to_owned())),
    };
    let Some(Content::OnDisk(path)) = own else {
        return beside_command().map(|path| read(&path)).transpose();
    };
    let own = read(path)?;
    if beside_command()
        .and_then(|path| read(&path).ok())
        .is_some_and(|other| other.bytes != own.bytes)
    {
        note(language.pick(
            "The ghost's pasta_rune.dll differs from the one beside this command. To update it, copy that one into ghost/master.",
            "ゴーストの pasta_rune.dll は、pasta と同じフォルダにあるものと違う版です。更新するには、そちらを ghost/master にコピーしてください。",
        ));
    }
    Ok(Some(own))
}

/// An author may leave scripts out, but the others must not need them.
fn check_what_is_left(contents: &Contents, runtime: &Runtime) -> Result<(), Failure> {
    let sources = runtime.sources.iter().map(|(_, file)| file);
    let (kept, left_out): (Vec<_>, Vec<_>) =
        sources.partition(|file| contents.get(&format!("{MASTER}{}", file.name)).is_some());
    if left_out.is_empty() {
        return Ok(());
    }
    let texts = kept.into_iter().map(|file| (file.name.clone(), file.text.clone())).collect();
    if let Ok(mut checked) =
        crate::check::check(&Files { texts, ..Files::default() }, Some(runtime.language))
    {
        checked.diagnostics.retain(Diagnostic::is_error);
        if checked.diagnostics.is_empty() {
            return Ok(());
        }
        report::print(&checked.diagnostics, runtime.language);
    }
    let names = left_out.iter().map(|file| file.name.as_str()).collect::<Vec<_>>().join(", ");
    Err(not_packed(
        &format!("The ghost needs what is excluded from the archive: {names}"),
        &format!("除外されているファイル（{names}）がないと、ゴーストが動きません"),
    ))
}

/// A bare dictionary gets the files of its peers here; a whole ghost has them unless it excludes them.
fn pack_peers(contents: &mut Contents, root: &Path, runtime: &Runtime) -> Result<(), Failure> {
    let rules = layout::home_of(root).is_none().then(|| Exclusions::read(root)).transpose()?;
    let (mut added, mut needed, mut absent) = (Vec::new(), Vec::new(), Vec::new());
    for file in peers::named_in(&runtime.config, root) {
        if let Some(rules) = &rules
            && file.add_to(contents, root, rules)?
        {
            added.push(file.written);
        } else if !file.is_in(contents) {
            if file.is_needed { &mut needed } else { &mut absent }.push(file.written);
        }
    }
    let [added, needed, absent] = [added, needed, absent].map(|names| names.join(", "));
    if !needed.is_empty() {
        return Err(not_packed(
            &format!("A peer in pasta.toml needs what is excluded or outside the ghost: {needed}"),
            &format!(
                "pasta.toml の SAORI や MCP に必要なファイル（{needed}）が、除外されているか、ゴーストの外にあります"
            ),
        ));
    }
    if !added.is_empty() {
        note(&runtime.language.pick(
            format!("These were taken because pasta.toml names them: {added}. If they need other files, keep all of them in saori/, which is packed whole."),
            format!("pasta.toml に書かれているので、次のファイルも入れました：{added}。ほかのファイルも使う場合は、まとめて saori/ に置くと丸ごと入ります。"),
        ));
    }
    if !absent.is_empty() {
        note(&runtime.language.pick(
            format!("pasta.toml names these for a peer, but they are not in the archive: {absent}"),
            format!("pasta.toml の SAORI や MCP に書かれている次のものは、配布ファイルに入っていません：{absent}"),
        ));
    }
    Ok(())
}

fn not_packed(english: &str, japanese: &str) -> Failure {
    let (english, japanese) = (
        format!("Nothing was packed. {english}."),
        format!("配布ファイルは作りませんでした。{japanese}。"),
    );
    Failure::Message(Status::ScriptError, english, japanese)
}

fn note(text: &str) {
    let _nowhere_else_to_say = writeln!(io::stderr(), "pasta: {}", report::printable(text));
}
