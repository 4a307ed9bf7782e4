//! Requests that `pasta serve` refuses. docs/embedding.md lists them.

catalogue! {
    Error request_too_large(mebibytes, values) {
        en: "The request is too large.",
            "A line may have {mebibytes} MiB and {values} values.";
        ja: "リクエストが大きすぎます。",
            "1 行は {mebibytes} MiB、値は {values} 個までです。";
    }
    Error no_save_file() {
        en: "Nothing was saved, because there is no save file.",
            "Start `pasta serve` with `--save FILE`.";
        ja: "保存先のファイルがないため、保存していません。",
            "pasta serve に --save ファイル名 をつけて起動してください。";
    }
}
