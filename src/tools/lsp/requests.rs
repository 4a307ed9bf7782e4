//! What the server can do, and who answers each request.

use lsp_server::ErrorCode;
use lsp_types::{Position, Range};
use serde::Deserialize;
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::Client;
use super::occurrences::Occurrence;
use super::{Server, colours, completion, folding, hover, outline, problems, rename, search};

type Answer = Result<Value, (ErrorCode, String)>;

/// What any of the requests may carry. URIs stay as the editor wrote them, valid or not.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Parameters {
    text_document: Document,
    position: Option<Position>,
    range: Option<Range>,
    new_name: Option<String>,
    #[serde(default)]
    context: Value,
}

#[derive(Deserialize)]
struct Document {
    uri: String,
}

const METHODS: &[&str] = &[
    "codeAction",
    "completion",
    "definition",
    "documentHighlight",
    "documentSymbol",
    "foldingRange",
    "hover",
    "prepareRename",
    "references",
    "rename",
    "semanticTokens/full",
];

pub(super) fn capabilities(client: &Client) -> Value {
    const WHOLE_TEXT: u8 = 1;
    let if_able = |is_able, options, otherwise| if is_able { options } else { json!(otherwise) };
    let fixes =
        if_able(client.takes_quick_fixes(), json!({ "codeActionKinds": ["quickfix"] }), false);
    let rename = if_able(client.prepares_renames(), json!({ "prepareProvider": true }), true);
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
        "codeActionProvider": fixes,
        "completionProvider": { "triggerCharacters": completion::TRIGGERS.chars().collect::<Vec<_>>() },
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": rename,
        "hoverProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "foldingRangeProvider": true,
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        "semanticTokensProvider": { "legend": colours::legend(), "full": true },
    })
}

fn locations(analysis: &Analysis, occurrences: impl IntoIterator<Item = Occurrence>) -> Value {
    let places = analysis.places(occurrences.into_iter().map(|found| (found.file, found.span, ())));
    let each = places.into_iter().flat_map(|(uri, ranges)| {
        ranges.into_iter().map(move |(range, ())| json!({ "uri": uri, "range": range }))
    });
    each.collect()
}

impl Server {
    pub(super) fn answer(&mut self, method: &str, parameters: Value) -> Answer {
        let client = &self.client;
        if method == "workspace/symbol" {
            let query = parameters["query"].as_str().unwrap_or_default();
            return Ok(search::symbols(self.workspace.all(), query, client.search_kinds()));
        }
        let known = method.strip_prefix("textDocument/").filter(|name| METHODS.contains(name));
        let method = known.ok_or((ErrorCode::MethodNotFound, format!("no method {method}")))?;
        let invalid = |reason: &dyn ToString| (ErrorCode::InvalidParams, reason.to_string());
        let parameters: Parameters =
            serde_json::from_value(parameters).map_err(|error| invalid(&error))?;
        if method == "rename" {
            // Edits must fit the files as they are now, whether or not the editor watches them.
            self.workspace.disk_changed();
        }
        let uri = &parameters.text_document.uri;
        let Some((analysis, file)) = self.workspace.analysis_of(uri) else {
            return Ok(Value::Null);
        };
        if !analysis.loaded.runtime.rules().is_indexed && method != "codeAction" {
            return Ok(Value::Null);
        }
        let offset = || {
            let position = parameters.position.ok_or_else(|| invalid(&"no position"))?;
            Ok(analysis.text(file).offset(position))
        };
        let here = || offset().map(|offset| analysis.occurrence_at(file, offset));
        let refused = |reason| (ErrorCode::RequestFailed, reason);
        Ok(match method {
            "codeAction" => {
                let range = parameters.range.ok_or_else(|| invalid(&"no range"))?;
                problems::fixes(analysis, file, range, client)
            }
            "completion" if analysis.is_satori(file) => Value::Null,
            "completion" => {
                json!(completion::at(analysis, file, offset()?, client.completion_kinds()))
            }
            "documentSymbol" => outline::of(analysis, file, client),
            // An editor folds Rune and TOML by their indentation.
            "foldingRange" if !analysis.is_script(file) && !analysis.is_satori(file) => Value::Null,
            "foldingRange" => folding::of(analysis, file, client.max_folds()),
            "semanticTokens/full" => {
                let data = colours::of(analysis, file);
                let answer = json!({ "data": data });
                self.workspace.note_colours(uri, data);
                answer
            }
            _ => {
                let Some(here) = here()? else { return Ok(Value::Null) };
                match method {
                    "definition" => locations(analysis, analysis.definitions(&here.symbols)),
                    "hover" => json!(hover::of(analysis, &here, client.prefers_markdown())),
                    "prepareRename" => rename::prepare(analysis, &here).map_err(refused)?,
                    "rename" => {
                        let name =
                            parameters.new_name.as_ref().ok_or_else(|| invalid(&"no newName"))?;
                        rename::to(analysis, &here, name, client).map_err(refused)?
                    }
                    _ => {
                        let with_definitions = parameters.context["includeDeclaration"] != false;
                        let mut found = analysis.occurrences_of(&here.symbols);
                        found.retain(|found| with_definitions || !found.is_definition);
                        if method == "references" {
                            return Ok(locations(analysis, found));
                        }
                        let text = analysis.text(file);
                        let here = found.iter().filter(|found| found.file == file);
                        here.map(|found| json!({ "range": text.range(found.span) })).collect()
                    }
                }
            }
        })
    }
}
