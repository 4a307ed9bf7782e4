//! What can stop `pasta new` and `pasta pack`, and what to do about it.

use std::io;
use std::path::PathBuf;

use crate::Language;
use crate::cli::failure::Failure;

pub(crate) enum Obstacle {
    Occupied(PathBuf),
    Unreadable(PathBuf, io::Error),
    Unwritable(PathBuf, io::Error),
    NotAFolder(PathBuf),
    NoDll,
    NotALibrary(PathBuf),
    Not32Bit(PathBuf),
    Missing(String),
    /// The file, and the line that it needs.
    Setting(&'static str, String),
    WrongEncoding(&'static str),
    BadName(String),
    SameName(String, String),
    BadPattern(PathBuf, String),
    NotAnArchive(PathBuf),
}

impl From<Obstacle> for Failure {
    fn from(obstacle: Obstacle) -> Self {
        let [english, japanese] = [Language::English, Language::Japanese].map(|language| {
            let (problem, remedy) = obstacle.explain(language);
            format!("{problem}\n{remedy}")
        });
        Self::usage(english, japanese)
    }
}

impl Obstacle {
    /// What is wrong, and what to do.
    fn explain(&self, language: Language) -> (String, &'static str) {
        macro_rules! texts {
            ($en:literal, $en_help:literal; $ja:literal, $ja_help:literal) => {
                language.pick((format!($en), $en_help), (format!($ja), $ja_help))
            };
        }
        let path = self.path();
        match self {
            Self::Occupied(_) => texts!(
                "{path} exists and is not an empty folder. Nothing was changed.",
                "Give the name of a new or empty folder.";
                "{path} はすでにあり、空のフォルダではありません。何も変更していません。",
                "新しいフォルダの名前か、空のフォルダを指定してください。"
            ),
            Self::Unreadable(_, error) => texts!(
                "Cannot read {path}: {error}",
                "Check the name, and that no other program holds it.";
                "{path} を読み込めません：{error}",
                "名前が合っているか、ほかのソフトが使用中でないかを確かめてください。"
            ),
            Self::Unwritable(_, error) => texts!(
                "Cannot write {path}: {error}",
                "Check that the folder exists and can be written to, and that the disk has room.";
                "{path} に書き込めません：{error}",
                "フォルダがあって書き込めるか、ディスクに空きがあるかを確かめてください。"
            ),
            Self::NotAFolder(_) => texts!(
                "{path} is one file, not a ghost.",
                "Give the ghost's folder. `pasta new` makes one.";
                "{path} はファイルひとつだけで、ゴーストではありません。",
                "ゴーストのフォルダを指定してください。フォルダは pasta new で作れます。"
            ),
            Self::NoDll => texts!(
                "There is no pasta_rune.dll, and without it the ghost cannot talk on Windows.",
                "The DLL comes in every download of pasta-rune, beside the `pasta` command. \
                 In the source code, scripts/build-dll.sh builds it.\n\
                 Put it beside `pasta` or in ghost/master, or name it with --library FILE.\n\
                 For ninix alone no DLL is needed: pack with --no-library.";
                "pasta_rune.dll が見つかりません。これがないと、Windows でゴーストが喋れません。",
                "この DLL は、pasta-rune の配布ファイルに pasta コマンドと並んで入っています。\
                 ソースコードからは scripts/build-dll.sh で作れます。\n\
                 pasta と同じフォルダか ghost/master に置くか、--library ファイル名 で指定してください。\n\
                 ninix だけで使うなら DLL は要りません。--no-library を付けてください。"
            ),
            Self::NotALibrary(_) => texts!(
                "{path} is not a library, or is damaged.",
                "Use the pasta_rune.dll from a download of pasta-rune, or build it with scripts/build-dll.sh.";
                "{path} はライブラリではないか、壊れています。",
                "配布ファイルの pasta_rune.dll を使うか、scripts/build-dll.sh で作り直してください。"
            ),
            Self::Not32Bit(_) => texts!(
                "{path} is not a 32-bit x86 DLL. SSP loads no other kind, even on 64-bit Windows.",
                "Use the pasta_rune.dll from a download of pasta-rune, or build it with scripts/build-dll.sh.";
                "{path} は 32 ビット（x86）の DLL ではありません。SSP は 64 ビットの Windows でも 32 ビットの DLL しか読み込めません。",
                "配布ファイルの pasta_rune.dll を使うか、scripts/build-dll.sh で作り直してください。"
            ),
            Self::Missing(file) => texts!(
                "{file} is missing or excluded, and the ghost cannot be installed without it.",
                "A ghost made by `pasta new` has one to copy.";
                "{file} が無いか、除外されています。このままではインストールできません。",
                "pasta new で作ったゴーストからコピーできます。"
            ),
            Self::Setting(file, line) => texts!(
                "{file} needs the line `{line}`.",
                "Write it with a half-width comma, in place of any line that starts with the same word.";
                "{file} に「{line}」の行が必要です。",
                "カンマは半角です。同じ語で始まる行がすでにあれば、その行を書き換えてください。"
            ),
            Self::WrongEncoding(file) => texts!(
                "{file} is not in the encoding that its charset line names, so baseware would garble it.",
                "Save it as UTF-8, with `charset,UTF-8` as its first line.";
                "{file} の文字コードが charset の行と合っていないため、文字化けしてしまいます。",
                "1 行目を charset,UTF-8 にして、UTF-8 で保存し直してください。"
            ),
            Self::BadName(name) => texts!(
                "Windows cannot use the name `{name}`.",
                "Rename it. Avoid < > : \" / \\ | ? *, a final dot or space, and device names such as AUX.";
                "「{name}」という名前は Windows で使えません。",
                "名前を変えてください。半角の < > : \" / \\ | ? *、末尾の点や空白、AUX などの予約名は使えません。"
            ),
            Self::SameName(first, second) => texts!(
                "`{first}` and `{second}` would be the same file once installed.",
                "Rename one of them.";
                "「{first}」と「{second}」は、インストール先で同じファイルになってしまいます。",
                "どちらかの名前を変えてください。"
            ),
            Self::BadPattern(_, line) => texts!(
                "{path} has a line that cannot be understood: {line}",
                "Correct it, so that no file is packed by mistake.";
                "{path} に解釈できない行があります：{line}",
                "入れたくないファイルが入ってしまわないよう、この行を直してください。"
            ),
            Self::NotAnArchive(_) => texts!(
                "{path} exists and is not a packed ghost. It was left alone.",
                "Give another name with -o, ending in .nar.";
                "{path} はすでにあり、ゴーストの配布ファイルではないので、上書きしませんでした。",
                "-o で、.nar で終わる別の名前を指定してください。"
            ),
        }
    }

    fn path(&self) -> String {
        match self {
            Self::Occupied(path)
            | Self::Unreadable(path, _)
            | Self::Unwritable(path, _)
            | Self::NotAFolder(path)
            | Self::NotALibrary(path)
            | Self::Not32Bit(path)
            | Self::BadPattern(path, _)
            | Self::NotAnArchive(path) => path.display().to_string(),
            _ => String::new(),
        }
    }
}
