//! Renaming a definition or a mode. It changes exactly the uses of that name, or is refused.

use lexgen_core::internal::{
    Dialect, Job, LayoutPart, SyntaxTree, can_be_variant, is_included, is_name_part, printable,
    token_texts, variant_identifier,
};
use lsp_server::ErrorCode;
use lsp_types::{Range, TextEdit};
use serde_json::Value;

use super::document::Document;
use super::names::{self, Occurrence, Role, Symbol};
use super::transport::Refusal;

/// A name that can be changed, and all its uses.
pub struct Rename<'a> {
    document: &'a Document,
    job: Job<'a>,
    here: Occurrence,
    all: Vec<Occurrence>,
}

fn refusal(message: String) -> Refusal {
    Refusal(ErrorCode::RequestFailed, printable(&message))
}

impl<'a> Rename<'a> {
    /// Returns `None` if no name is at `offset`.
    pub fn at(document: &'a Document, offset: usize) -> Result<Option<Rename<'a>>, Refusal> {
        let job = document.read();
        let mut all = names::occurrences(&job, &document.source);
        let Some(here) = names::at(&all, offset).cloned() else { return Ok(None) };
        all.retain(|other| other.symbol == here.symbol);
        let rename = Rename { document, job, here, all };
        match rename.obstacle() {
            Some(reason) => {
                Err(refusal(format!("`{}` cannot be renamed: {reason}", rename.here.symbol.name())))
            }
            None => Ok(Some(rename)),
        }
    }

    pub fn range(&self) -> Range {
        self.document.range(self.here.span)
    }

    /// Returns why the uses that are known may not be exactly the name's uses.
    fn obstacle(&self) -> Option<String> {
        let source = &self.document.source;
        if self.here.symbol == Symbol::Mode("INITIAL".into()) {
            return Some("the first mode always has that name".into());
        }
        if self.job.spec.has_only_definitions
            || self.all.iter().any(|other| is_included(other.span))
        {
            return Some("it is in a file for specs to include, and other specs may use it".into());
        }
        if let Some(doubtful) = self.all.iter().find(|other| other.role == Role::MayUse) {
            let line = source.line(doubtful.span.start);
            let modes = self.job.signature.mode_enum_name();
            let variant = variant_identifier(self.here.symbol.name());
            return Some(format!(
                "only rustc can tell what it means on line {line}; write the mode there as `{modes}::{variant}`"
            ));
        }
        let line = source.line(self.first_unread_mention()?);
        Some(format!("line {line} has a mistake, and may use it"))
    }

    /// Returns the offset of the name in text that the reader gave up on.
    fn first_unread_mention(&self) -> Option<usize> {
        let spec = &self.job.spec;
        let broken_lines = spec
            .layout
            .iter()
            .filter(|(_, part)| *part == LayoutPart::Broken)
            .map(|(span, _)| *span);
        let broken_definitions =
            spec.definitions.iter().filter(|found| found.pattern.is_err()).map(|found| found.body);
        let name = self.here.symbol.name();
        for span in broken_lines.chain(broken_definitions).filter(|span| !is_included(*span)) {
            let text = self.document.source.slice(span);
            for (index, _) in text.match_indices(name) {
                let is_whole_word = !text[..index].ends_with(is_name_part)
                    && !text[index + name.len()..].starts_with(is_name_part);
                let offset = span.start + index;
                if is_whole_word && names::at(&self.all, offset).is_none() {
                    return Some(offset);
                }
            }
        }
        None
    }

    /// Returns the edits that give the symbol this name.
    pub fn workspace_edit(&self, name: &str) -> Result<Value, Refusal> {
        if !self.is_valid(name) {
            return Err(refusal(format!("`{name}` is not a name that can be used here")));
        }
        if name != self.here.symbol.name() && self.is_taken(name) {
            return Err(refusal(format!("`{name}` is taken")));
        }
        let mut edits = Vec::new();
        for occurrence in &self.all {
            let spelling = if occurrence.role == Role::UsesInRust {
                variant_identifier(name)
            } else {
                name.into()
            };
            edits.push(TextEdit::new(self.document.range(occurrence.span), spelling));
        }
        Ok(self.document.workspace_edit(&edits))
    }

    fn is_valid(&self, name: &str) -> bool {
        let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(is_name_part);
        match (&self.here.symbol, self.job.spec.dialect) {
            (Symbol::Definition(_), _) => is_name,
            (Symbol::Mode(_), Dialect::Flex) => is_name && !name.contains('-'),
            (Symbol::Mode(_), Dialect::Lexgen) => is_name && can_be_variant(name),
        }
    }

    /// Whether the name already means something, so that the rename would join two things.
    fn is_taken(&self, name: &str) -> bool {
        let spec = &self.job.spec;
        let occurrences = names::occurrences(&self.job, &self.document.source);
        let Symbol::Mode(old) = &self.here.symbol else {
            return occurrences.iter().any(|other| other.symbol == Symbol::Definition(name.into()));
        };
        let mut other_modes = spec
            .modes
            .iter()
            .map(|mode| mode.name.text.as_str())
            .chain(["INITIAL"])
            .filter(|other| other != old);
        other_modes.any(|other| variant_identifier(other) == variant_identifier(name))
            || clashes_in_code(spec, name)
    }
}

/// In C a mode is a macro, which would replace every other use of its name. In Rust it would hide a
/// constant or a function of that name on the enum.
fn clashes_in_code(spec: &SyntaxTree, name: &str) -> bool {
    spec.all_code().any(|code| {
        let words = token_texts(&code.text, spec.dialect);
        match spec.dialect {
            Dialect::Flex => words.contains(&name),
            Dialect::Lexgen => {
                words.windows(2).any(|pair| pair == ["const", name] || pair == ["fn", name])
            }
        }
    })
}
