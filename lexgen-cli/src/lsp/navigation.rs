//! Definitions and modes: where they are declared and used, renaming them, and the outline.

use lexgen_automata::span::Span;
use lexgen_core::internal::{
    Dialect, SyntaxTree, is_name_part, printable, truncate_with_ellipsis, variant_identifier,
};
use lsp_server::ErrorCode;
use lsp_types::{DocumentSymbol, Location, Position, Range, SymbolKind, TextEdit, WorkspaceEdit};

use super::document::Document;
use super::pieces::{Kind, Role, Symbol, pieces};
use super::transport::Refusal;

/// What an entry of the outline shows at most.
const LONGEST_ENTRY: usize = 60;
const MOST_MODES: usize = 20;

/// Every place that names the symbol at some position.
pub struct Occurrences<'a> {
    document: &'a Document,
    pub symbol: Symbol,
    /// The one at that position.
    pub here: Span,
    all: Vec<(Span, Role)>,
}

impl<'a> Occurrences<'a> {
    pub fn at(
        document: &'a Document,
        spec: &SyntaxTree,
        position: Position,
    ) -> Option<Occurrences<'a>> {
        let offset = document.offset(position);
        let named =
            pieces(spec, &document.source).into_iter().filter_map(|piece| match piece.kind {
                Kind::Name(symbol, role) => Some((piece.span, symbol, role)),
                _ => None,
            });
        let named = Vec::from_iter(named);
        let (here, symbol, _) =
            named.iter().find(|(span, ..)| span.contains(Span::new(offset, offset)))?.clone();
        let all = named
            .into_iter()
            .filter(|(_, other, _)| *other == symbol)
            .map(|(span, _, role)| (span, role))
            .collect();
        Some(Occurrences { document, symbol, here, all })
    }

    pub fn locations(&self, is_wanted: impl Fn(Role) -> bool) -> Vec<Location> {
        let wanted = self.all.iter().filter(|(_, role)| is_wanted(*role));
        wanted
            .map(|(span, _)| Location::new(self.document.uri.clone(), self.document.range(*span)))
            .collect()
    }

    /// The name here, if it can be changed.
    pub fn renameable(&self) -> Result<Range, Refusal> {
        if self.symbol == Symbol::Mode("INITIAL".into()) {
            return Err(Refusal(
                ErrorCode::RequestFailed,
                "the first mode is always `INITIAL`".into(),
            ));
        }
        Ok(self.document.range(self.here))
    }

    pub fn rename(&self, spec: &SyntaxTree, name: &str) -> Result<WorkspaceEdit, Refusal> {
        self.renameable()?;
        let refusal = |why: &str| {
            Err(Refusal(ErrorCode::RequestFailed, format!("`{}` {why}", printable(name))))
        };
        let (old, is_taken) = match &self.symbol {
            Symbol::Definition(old) => {
                (old, spec.definitions.iter().any(|other| other.name.text == name))
            }
            Symbol::Mode(old) => {
                let mut others =
                    spec.modes.iter().map(|mode| mode.name.text.as_str()).chain(["INITIAL"]);
                (
                    old,
                    others.any(|other| {
                        other != old && variant_identifier(other) == variant_identifier(name)
                    }),
                )
            }
        };
        let is_in_c = spec.dialect == Dialect::Flex && matches!(self.symbol, Symbol::Mode(_));
        if !name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            || !name.chars().all(is_name_part)
            || is_in_c && name.contains('-')
        {
            return refusal("is not a name: that is a letter or `_`, and then those or digits");
        }
        if is_taken && name != old {
            return refusal("is taken");
        }
        let spelled =
            |role| if role == Role::UsesInRust { variant_identifier(name) } else { name.into() };
        let edits = self
            .all
            .iter()
            .map(|&(span, role)| TextEdit::new(self.document.range(span), spelled(role)));
        Ok(WorkspaceEdit::new([(self.document.uri.clone(), edits.collect())].into()))
    }
}

/// The definitions, the modes and the rules, in the order of the text.
pub fn outline(document: &Document, spec: &SyntaxTree) -> Vec<DocumentSymbol> {
    let text =
        |span| printable(&truncate_with_ellipsis(document.source.slice(span), LONGEST_ENTRY));
    #[allow(deprecated, reason = "the struct cannot be made without that field")]
    let symbol = |name: Span, whole: Span, kind, detail: String| DocumentSymbol {
        name: text(name),
        detail: Some(detail).filter(|detail| !detail.is_empty()),
        kind,
        tags: None,
        deprecated: None,
        range: document.range(whole),
        selection_range: document.range(name),
        children: None,
    };
    let definitions = spec.definitions.iter().map(|found| {
        symbol(
            found.name.span,
            found.name.span.to(found.body),
            SymbolKind::CONSTANT,
            text(found.body),
        )
    });
    let modes = spec.modes.iter().map(|mode| {
        let detail = if mode.inclusive { "inclusive mode" } else { "exclusive mode" };
        symbol(mode.name.span, mode.name.span, SymbolKind::ENUM_MEMBER, detail.into())
    });
    let rules = spec.rules.iter().map(|rule| {
        let action = spec.actions.get(rule.action).filter(|action| {
            document.source.line(action.span.start) == document.source.line(rule.span.end)
        });
        let modes =
            Vec::from_iter(rule.modes.iter().take(MOST_MODES).map(|mode| mode.text.as_str()))
                .join(", ");
        symbol(
            rule.span,
            action.map_or(rule.span, |action| rule.span.to(action.span)),
            SymbolKind::FUNCTION,
            modes,
        )
    });
    let mut all = Vec::from_iter(
        definitions.chain(modes).chain(rules).filter(|found| !found.name.trim().is_empty()),
    );
    all.sort_by_key(|found| found.range.start);
    all
}
