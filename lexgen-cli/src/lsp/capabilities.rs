//! What the editor says that it can take, and what the server offers in return. An editor that says
//! nothing gets only what the first version of the protocol had.

use lsp_types::TextDocumentSyncKind;
use serde_json::{Value, json};

use super::semantic_tokens;

/// The command that applies a quick fix, for an editor that takes no code actions. Its argument is the edit.
pub const APPLY_FIX: &str = "lexgen.applyFix";

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub takes_nested_symbols: bool,
    pub takes_all_symbol_kinds: bool,
    pub takes_all_completion_kinds: bool,
    pub takes_code_actions: bool,
    prepares_renames: bool,
}

impl Client {
    /// `announced` is the `capabilities` of the request `initialize`.
    pub fn new(announced: &Value) -> Client {
        let text = &announced["textDocument"];
        Client {
            takes_nested_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            // An editor that lists the kinds which it knows has to cope with all others too.
            takes_all_symbol_kinds: text["documentSymbol"]["symbolKind"]["valueSet"].is_array(),
            takes_all_completion_kinds: text["completion"]["completionItemKind"]["valueSet"]
                .is_array(),
            takes_code_actions: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            prepares_renames: text["rename"]["prepareSupport"] == true,
        }
    }

    pub fn offered(&self) -> Value {
        let mut offered = json!({
            "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL },
            "codeActionProvider": true,
            "completionProvider": { "triggerCharacters": ["{", "<", ",", ".", ":", "("] },
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": true,
            "semanticTokensProvider": { "legend": semantic_tokens::legend(), "full": true },
        });
        if self.takes_code_actions {
            offered["codeActionProvider"] = json!({ "codeActionKinds": ["quickfix"] });
        } else {
            offered["executeCommandProvider"] = json!({ "commands": [APPLY_FIX] });
        }
        if self.prepares_renames {
            offered["renameProvider"] = json!({ "prepareProvider": true });
        }
        offered
    }
}
