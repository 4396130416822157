//! tree-sitter's statements, as ours.

use tree_sitter::Node;

use super::parser::{DEEPEST, Reader, children};
use super::tokens::span_of;
use super::tree::{Case, Expression, Statement, StatementKind};

impl Reader {
    pub(crate) fn statement(&self, node: Node, depth: usize) -> Statement {
        let kind = (depth < DEEPEST).then(|| self.known_statement(node, depth + 1)).flatten();
        self.placed(node, kind.unwrap_or(StatementKind::Unknown))
    }

    fn placed(&self, node: Node, kind: StatementKind) -> Statement {
        let tokens = self.tokens(node);
        Statement { kind, span: span_of(&tokens), tokens }
    }

    fn statements(&self, nodes: &[Node], depth: usize) -> Vec<Statement> {
        let mut statements = Vec::new();
        for mut node in nodes.iter().copied() {
            while let Some(label) = node.child_by_field_name("label")
                && node.kind() == "labeled_statement"
                && let Some(inner) = node.named_child(1)
            {
                statements.push(self.placed(label, StatementKind::Label(self.word(label))));
                node = inner;
            }
            if !self.tokens(node).iter().all(|token| token.is(";")) {
                statements.push(self.statement(node, depth));
            }
        }
        statements
    }

    fn known_statement(&self, node: Node, depth: usize) -> Option<StatementKind> {
        let field = |name| node.child_by_field_name(name);
        let inner = |name| Some(Box::new(self.statement(field(name)?, depth)));
        let part = |name| Some(self.expression(field(name)?, depth));
        let first = || node.named_child(0).map(|value| self.expression(value, depth));
        if node.kind() == "compound_statement" {
            return Some(StatementKind::Block(self.statements(&children(node), depth)));
        }
        if has_stray_text(node) {
            return None;
        }
        Some(match node.kind() {
            "expression_statement" => {
                first().map_or(StatementKind::Block(Vec::new()), StatementKind::Expression)
            }
            "declaration" | "type_definition" | "struct_specifier" | "enum_specifier" => {
                StatementKind::Declaration(self.declaration(node, depth)?)
            }
            "if_statement" => {
                let otherwise = match field("alternative") {
                    Some(clause) if has_stray_text(clause) => return None,
                    Some(clause) => Some(Box::new(self.statement(clause.named_child(0)?, depth))),
                    None => None,
                };
                StatementKind::If(part("condition")?, inner("consequence")?, otherwise)
            }
            "while_statement" => StatementKind::Loop {
                condition: part("condition")?,
                step: None,
                body: inner("body")?,
            },
            "do_statement" => StatementKind::DoWhile(inner("body")?, part("condition")?),
            "for_statement" => {
                let start = field("initializer").map(|start| match start.kind() {
                    "declaration" => self.statement(start, depth),
                    _ => {
                        self.placed(start, StatementKind::Expression(self.expression(start, depth)))
                    }
                });
                let condition = part("condition").unwrap_or(Expression::int(1));
                let rest =
                    StatementKind::Loop { condition, step: part("update"), body: inner("body")? };
                StatementKind::Block(start.into_iter().chain([self.placed(node, rest)]).collect())
            }
            "switch_statement" => {
                let cases = children(field("body")?).into_iter().map(|case| self.case(case, depth));
                StatementKind::Switch(part("condition")?, cases.collect::<Option<_>>()?)
            }
            "return_statement" => StatementKind::Return(first()),
            "break_statement" => StatementKind::Break,
            "continue_statement" => StatementKind::Continue,
            "goto_statement" => StatementKind::Goto(self.word(field("label")?)),
            _ => return None,
        })
    }

    fn case(&self, node: Node, depth: usize) -> Option<Case> {
        let has_unreadable_label =
            node.child_by_field_name("value").is_some_and(|label| label.has_error());
        if node.kind() != "case_statement" || has_stray_text(node) || has_unreadable_label {
            return None;
        }
        let label = node.child_by_field_name("value");
        let body = Vec::from_iter(children(node).into_iter().filter(|child| Some(*child) != label));
        Some(Case {
            label: label.map(|label| self.expression(label, depth)),
            body: self.statements(&body, depth),
        })
    }
}

/// Whether the parser passed over some text, or made up a token, directly within `node`.
fn has_stray_text(node: Node) -> bool {
    node.is_error()
        || node
            .children(&mut node.walk())
            .any(|child| child.is_error() || child.is_missing() && child.kind() != ";")
}
