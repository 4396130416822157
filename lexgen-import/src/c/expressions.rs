//! tree-sitter's expressions, as ours.

use tree_sitter::Node;

use super::literals;
use super::parser::{DEEPEST, Reader, UNREADABLE, children};
use super::tree::{Expression, TypeName};
use crate::flex_names::call_or_access;

const OPERATORS: [&str; 21] = [
    "+", "-", "*", "/", "%", "<<", ">>", "&", "|", "^", "~", "!", "&&", "||", "==", "!=", "<",
    "<=", ">", ">=", ",",
];

fn operator(text: &str) -> Option<&'static str> {
    OPERATORS.into_iter().find(|known| *known == text)
}

/// The parser takes `!x++` for `(!x)++`.
fn postfix(step: &'static str, operand: Expression, node: Node) -> Expression {
    match (operand, node.child_by_field_name("argument")) {
        (Expression::Unary(sign, inner), Some(inner_node)) => {
            Expression::Unary(sign, Box::new(postfix(step, *inner, inner_node)))
        }
        (operand, _) => Expression::Postfix(step, Box::new(operand)),
    }
}

impl Reader {
    pub(crate) fn expression(&self, node: Node, depth: usize) -> Expression {
        let is_readable = depth < DEEPEST && !node.has_error();
        is_readable
            .then(|| self.known_expression(node, depth + 1))
            .flatten()
            .unwrap_or(Expression::Unknown)
    }

    fn known_expression(&self, node: Node, depth: usize) -> Option<Expression> {
        let field = |name| node.child_by_field_name(name);
        let part = |name| Some(self.expression(field(name)?, depth));
        let boxed = |name| part(name).map(Box::new);
        let pair = || Some(Box::new([part("left")?, part("right")?]));
        let all = |list| {
            Vec::from_iter(children(list).into_iter().map(|item| self.expression(item, depth)))
        };
        let only = |list| <[Expression; 1]>::try_from(all(list)).ok().map(|[only]| only);
        let sign = field("operator").map_or("", |sign| self.text(sign));
        Some(match node.kind() {
            "identifier" if self.text(node) == UNREADABLE => return None,
            "identifier" | "qualified_identifier" | "null" | "this" => {
                Expression::Name(self.word(node))
            }
            "true" => Expression::int(1),
            "false" => Expression::int(0),
            "number_literal" => literals::number(self.text(node))?,
            "char_literal" => match literals::unquoted(self.text(node), self.encoding)?[..] {
                [byte] => Expression::Character(byte),
                _ => return None,
            },
            "string_literal" | "concatenated_string" => {
                let tokens = self.tokens(node);
                let pieces =
                    tokens.iter().map(|piece| literals::unquoted(&piece.text, self.encoding));
                Expression::Text(pieces.collect::<Option<Vec<_>>>()?.concat())
            }
            "parenthesized_expression" | "condition_clause" => only(node)?,
            "unary_expression" | "pointer_expression" => {
                Expression::Unary(operator(sign)?, boxed("argument")?)
            }
            "binary_expression" => Expression::Binary(operator(sign)?, pair()?),
            "comma_expression" => Expression::Binary(",", pair()?),
            "assignment_expression" if sign == "=" => Expression::Assign(None, pair()?),
            "assignment_expression" => {
                Expression::Assign(Some(operator(sign.strip_suffix('=')?)?), pair()?)
            }
            "update_expression" => {
                let step = if sign == "++" { "+" } else { "-" };
                if field("operator")?.start_byte() == node.start_byte() {
                    Expression::Assign(
                        Some(step),
                        Box::new([part("argument")?, Expression::int(1)]),
                    )
                } else {
                    postfix(step, part("argument")?, field("argument")?)
                }
            }
            "conditional_expression" => {
                let parts = [part("condition")?, part("consequence")?, part("alternative")?];
                Expression::Conditional(Box::new(parts))
            }
            "call_expression" => match self.cast_in(field("function")?, depth) {
                Some(kind) => Expression::Cast(kind, Box::new(only(field("arguments")?)?)),
                None => call_or_access(part("function")?, all(field("arguments")?)),
            },
            "subscript_expression" => {
                let index = part("index").or_else(|| only(field("indices")?))?;
                Expression::Index(Box::new([part("argument")?, index]))
            }
            "field_expression" => {
                let owner = boxed("argument")?;
                let owner =
                    if sign == "->" { Box::new(Expression::Unary("*", owner)) } else { owner };
                Expression::Field(owner, self.word(field("field")?))
            }
            "cast_expression" => {
                Expression::Cast(self.described(field("type")?, depth), boxed("value")?)
            }
            "sizeof_expression" => match field("type") {
                Some(kind) => Expression::SizeOfType(self.described(kind, depth)),
                None => Expression::SizeOf(boxed("value")?),
            },
            "new_expression" if field("declarator").is_none() => {
                let name = Expression::Name(format!("new {}", self.word(field("type")?)));
                Expression::Call(Box::new(name), field("arguments").map(all).unwrap_or_default())
            }
            "initializer_list" => Expression::List(all(node)),
            _ => return None,
        })
    }

    /// The type in a C++ cast that is written as a call: `int(x)` or `static_cast<int>(x)`.
    fn cast_in(&self, callee: Node, depth: usize) -> Option<TypeName> {
        if callee.kind() == "primitive_type" {
            return Some(self.specified(callee, depth));
        }
        let name = self.text(callee.child_by_field_name("name")?);
        let kind = callee.child_by_field_name("arguments")?.named_child(0)?;
        matches!(name, "static_cast" | "const_cast").then(|| self.described(kind, depth))
    }
}
