//! What the editor has said that it can do. Where it is silent, it gets the protocol's first version.

use serde::Serialize;
use serde_json::{Value, json};

/// The first version of the protocol has this many kinds of symbols, and of completions.
const FIRST_KINDS: u64 = 18;

pub(super) struct Client(pub Value);

/// The kinds of symbols or completions that the editor has icons for.
#[derive(Clone, Copy)]
pub(super) struct Kinds<'a>(&'a [Value]);

impl Kinds<'_> {
    pub(super) fn choose<K: Serialize>(self, wanted: K, otherwise: K) -> K {
        let number = json!(wanted);
        let is_known = number.as_u64() <= Some(FIRST_KINDS) || self.0.contains(&number);
        if is_known { wanted } else { otherwise }
    }
}

impl Client {
    fn get(&self, path: &str) -> &Value {
        self.0.pointer(path).unwrap_or(&Value::Null)
    }

    fn list(&self, path: &str) -> &[Value] {
        self.get(path).as_array().map_or(&[], Vec::as_slice)
    }

    fn lists(&self, path: &str, item: impl Into<Value>) -> bool {
        self.list(path).contains(&item.into())
    }

    pub(super) fn watches_files(&self) -> bool {
        self.get("/workspace/didChangeWatchedFiles/dynamicRegistration") == true
    }

    pub(super) fn refreshes_colours(&self) -> bool {
        self.get("/workspace/semanticTokens/refreshSupport") == true
    }

    pub(super) fn checks_versions_of_edits(&self) -> bool {
        self.get("/workspace/workspaceEdit/documentChanges") == true
    }

    pub(super) fn creates_files(&self) -> bool {
        self.lists("/workspace/workspaceEdit/resourceOperations", "create")
    }

    pub(super) fn prepares_renames(&self) -> bool {
        self.get("/textDocument/rename/prepareSupport") == true
    }

    pub(super) fn takes_quick_fixes(&self) -> bool {
        self.get("/textDocument/codeAction/codeActionLiteralSupport").is_object()
    }

    pub(super) fn fades_unused_lines(&self) -> bool {
        let tag = json!(lsp_types::DiagnosticTag::UNNECESSARY);
        self.lists("/textDocument/publishDiagnostics/tagSupport/valueSet", tag)
    }

    pub(super) fn prefers_markdown(&self) -> bool {
        self.get("/textDocument/hover/contentFormat/0") == "markdown"
    }

    pub(super) fn nests_outline(&self) -> bool {
        self.get("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true
    }

    pub(super) fn max_folds(&self) -> usize {
        let limit = self.get("/textDocument/foldingRange/rangeLimit").as_u64();
        limit.and_then(|limit| limit.try_into().ok()).unwrap_or(usize::MAX)
    }

    pub(super) fn outline_kinds(&self) -> Kinds<'_> {
        Kinds(self.list("/textDocument/documentSymbol/symbolKind/valueSet"))
    }

    pub(super) fn search_kinds(&self) -> Kinds<'_> {
        Kinds(self.list("/workspace/symbol/symbolKind/valueSet"))
    }

    pub(super) fn completion_kinds(&self) -> Kinds<'_> {
        Kinds(self.list("/textDocument/completion/completionItemKind/valueSet"))
    }
}
