//! Expressions, with no more parentheses and suffixes than they need.

use super::glue::Glue;
use super::statements::BodyPrinter;
use crate::layout::{bytes_literal, character_literal, indented, string_literal};
use crate::reach::Item;
use crate::rust::{Builtin, Callee, Expr, Host, Query, Request, Stream, Syntax};
use crate::types::Type;

/// A list that is longer than this gets a line for each item.
const LONGEST_LIST: usize = 60;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    If,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Atom,
}

/// Whether an expression's place tells Rust its type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Typing {
    Given,
    /// A literal here would be taken for an `i32` or an `f64`.
    Defaulted,
    /// A literal here needs a suffix.
    Open,
}

fn precedence(expression: &Expr) -> Precedence {
    match expression {
        Expr::If(_) => Precedence::If,
        Expr::Logical("||", _) => Precedence::Or,
        Expr::Logical(..) => Precedence::And,
        Expr::Comparison { .. } => Precedence::Comparison,
        Expr::Binary("|", _) => Precedence::BitOr,
        Expr::Binary("^", _) => Precedence::BitXor,
        Expr::Binary("&", _) => Precedence::BitAnd,
        Expr::Binary("<<" | ">>", _) => Precedence::Shift,
        Expr::Binary("+" | "-", _) => Precedence::Sum,
        Expr::Binary(..) => Precedence::Product,
        Expr::Cast { .. } => Precedence::Cast,
        Expr::Unary(..)
        | Expr::Deref(_)
        | Expr::Borrow(_)
        | Expr::BorrowMut(_)
        | Expr::Integer(..0, _) => Precedence::Prefix,
        Expr::Real(number, _) if number.is_sign_negative() => Precedence::Prefix,
        _ => Precedence::Atom,
    }
}

/// Returns whether an expression has no type of its own, as a bare number has none.
pub(super) fn is_untyped(expression: &Expr) -> bool {
    match expression {
        Expr::Integer(..) | Expr::Real(..) | Expr::Zero(_) | Expr::None => true,
        Expr::Binary(_, operands) => operands.iter().all(is_untyped),
        Expr::If(parts) => parts[1..].iter().all(is_untyped),
        Expr::Block(_, value) => is_untyped(value),
        _ => false,
    }
}

/// Returns whether the last thing in an expression's text is a type, after which `<` would open its parameters.
fn ends_in_type(expression: &Expr) -> bool {
    match expression {
        Expr::Binary(_, operands) => {
            precedence(&operands[1]) > precedence(expression) && ends_in_type(&operands[1])
        }
        _ => matches!(expression, Expr::Cast { .. }),
    }
}

fn without_borrow(expression: &Expr) -> &Expr {
    if let Expr::Borrow(inner) = expression { inner } else { expression }
}

impl BodyPrinter<'_> {
    pub(super) fn expression(&mut self, expression: &Expr, typing: Typing) -> String {
        match expression {
            Expr::Integer(number, kind) => {
                number_literal(number.to_string(), kind, typing, i32::try_from(*number).is_err())
            }
            Expr::Real(number, kind) => number_literal(format!("{number:?}"), kind, typing, false),
            Expr::Byte(byte) => format!("b{}", character_literal(*byte)),
            Expr::Bool(value) => value.to_string(),
            Expr::Bytes(bytes) => bytes_literal(bytes),
            Expr::Str(text) => string_literal(text),
            Expr::None => "None".into(),
            Expr::Zero(kind) => self.zero(kind, typing),
            Expr::Mode(number) => {
                let kind = if self.function.id.is_among_rules() { "Mode" } else { "LexerMode" };
                format!("{kind}::{}", self.port.mode_name(*number))
            }
            Expr::Constant(constant) => self.port.name(&Item::Constant(constant.clone())).into(),
            Expr::Undeclared(name) => {
                format!("Constant::{}.value()", self.port.name(&Item::Undeclared(name.clone())))
            }
            Expr::StandardFile(Stream::Stdin) => "c::File::Stdin".into(),
            Expr::StandardFile(Stream::Stdout) => "c::File::Stdout".into(),
            Expr::StandardFile(Stream::Stderr) => "c::File::Stderr".into(),

            Expr::Local(_)
            | Expr::Extra(_)
            | Expr::Member(..)
            | Expr::Index(_)
            | Expr::Deref(_) => self.place(expression, false),
            Expr::Scanner => self.scanner().into(),
            Expr::Query(query) => self.query(*query),
            Expr::Borrow(inner) => {
                format!("&{}", self.operand(inner, Precedence::Prefix, Typing::Given))
            }
            Expr::BorrowMut(place) => match &**place {
                Expr::Deref(reference) => self.expression(reference, Typing::Given),
                place => format!("&mut {}", self.place(place, true)),
            },

            Expr::Unary(operator, inner) => {
                // rustc warns of `--x`.
                let needed = if *operator == "-" { Precedence::Atom } else { Precedence::Prefix };
                format!("{operator}{}", self.operand(inner, needed, Typing::Open))
            }
            Expr::Binary(operator, operands) | Expr::Logical(operator, operands) => {
                self.infix(expression, operator, [&operands[0], &operands[1]], typing)
            }
            Expr::Comparison { operator, operands, .. } => match &**operands {
                [Expr::Borrow(left), Expr::Borrow(right)] => {
                    self.infix(expression, operator, [left, right], Typing::Defaulted)
                }
                [left, right] => self.infix(expression, operator, [left, right], Typing::Defaulted),
            },
            Expr::Cast { value, to, .. } => {
                format!("{} as {to}", self.operand(value, Precedence::Cast, Typing::Open))
            }
            Expr::Call(callee, operands) => self.call(callee, operands),
            Expr::If(parts) => {
                let condition = self.expression(&parts[0], Typing::Given);
                let first_typing = if is_untyped(&parts[2]) { typing } else { Typing::Given };
                let then = self.branch(&parts[1], first_typing);
                let otherwise = match &parts[2] {
                    next @ Expr::If(_) => self.expression(next, Typing::Given),
                    last => self.branch(last, Typing::Given),
                };
                format!("if {condition} {then} else {otherwise}")
            }
            Expr::Block(statements, value) => self.block_with_value(statements, value, typing),
        }
    }

    fn branch(&mut self, value: &Expr, typing: Typing) -> String {
        let text = self.expression(value, typing);
        if let Expr::Block(..) = value { text } else { format!("{{ {text} }}") }
    }

    /// Prints an expression for a place that needs at least this precedence.
    fn operand(&mut self, operand: &Expr, needed: Precedence, typing: Typing) -> String {
        let text = self.expression(operand, typing);
        if precedence(operand) < needed { format!("({text})") } else { text }
    }

    fn infix(
        &mut self,
        whole: &Expr,
        operator: &str,
        [left, right]: [&Expr; 2],
        typing: Typing,
    ) -> String {
        let own = precedence(whole);
        let typings = match own {
            Precedence::Shift => [Typing::Open, Typing::Given],
            _ if is_untyped(left) && is_untyped(right) && typing != Typing::Given => {
                [Typing::Open, Typing::Given]
            }
            // Rust does not work out a result's type from the right operand alone.
            _ if is_untyped(left) && typing == Typing::Open => [Typing::Open, Typing::Given],
            _ => [Typing::Given; 2],
        };
        let chains = precedence(left) == own && own != Precedence::Comparison;
        let is_tight = (precedence(left) > own || chains)
            && !(operator.starts_with('<') && ends_in_type(left));
        let left = self.expression(left, typings[0]);
        let left = if is_tight { left } else { format!("({left})") };
        let right_text = self.expression(right, typings[1]);
        if precedence(right) > own {
            format!("{left} {operator} {right_text}")
        } else {
            format!("{left} {operator} ({right_text})")
        }
    }

    /// Prints a place. A driver reaches `extra` through another method to change it.
    pub(super) fn place(&mut self, place: &Expr, is_changed: bool) -> String {
        let mut owner = |owner: &Expr| {
            let text = self.place(owner, is_changed);
            if precedence(owner) < Precedence::Atom { format!("({text})") } else { text }
        };
        match place {
            Expr::Member(record, member) => format!("{}.{member}", owner(record)),
            Expr::Index(parts) => {
                format!("{}[{}]", owner(&parts[0]), self.expression(&parts[1], Typing::Given))
            }
            Expr::Deref(reference) => format!("*{}", owner(reference)),
            Expr::Local(local) => self.local_name(local).into(),
            Expr::Extra(field) => {
                let extra = match self.function.host {
                    Host::Driver if is_changed => "lexer.extra_mut()",
                    Host::Driver => "lexer.extra()",
                    Host::Extra => "extra",
                    Host::Action | Host::Nothing => "lex.extra",
                };
                format!("{extra}.{}", self.port.name(&Item::Field(field.clone())))
            }
            value => self.expression(value, Typing::Open),
        }
    }

    fn scanner(&self) -> &'static str {
        if self.function.host == Host::Driver { "lexer" } else { "lex" }
    }

    fn query(&self, query: Query) -> String {
        let scanner = self.scanner();
        match query {
            Query::Text => format!("{scanner}.text()"),
            Query::Length => format!("{scanner}.text().len()"),
            Query::Mode => format!("{scanner}.mode()"),
            Query::Extra if self.function.host == Host::Driver => "lexer.extra()".into(),
            Query::Extra => "&lex.extra".into(),
        }
    }

    fn zero(&mut self, kind: &Type, typing: Typing) -> String {
        let name = self.port.type_name(kind);
        match (kind, kind.primitive()) {
            (Type::Bool, _) => "false".into(),
            (Type::Float | Type::Double, Some(real)) => {
                number_literal("0.0".into(), real, typing, false)
            }
            (_, Some(integer)) => number_literal("0".into(), integer, typing, false),
            (Type::Mode, _) => self.expression(&Expr::Mode(0), typing),
            (Type::File, _) => "c::File::Null".into(),
            (Type::Array(element, length), _) => {
                format!("vec![{}; {length}]", self.zero(element, typing))
            }
            (Type::Record(_), _) => format!("{name}::default()"),
            (Type::Foreign(_) | Type::Unknown | Type::Void | Type::Null, _) => name,
            _ if typing != Typing::Given => format!("<{name}>::default()"),
            (Type::MaybeText | Type::MaybeCursor(_) | Type::ForeignPointer(_), _) => "None".into(),
            _ => "Vec::new()".into(),
        }
    }

    fn list(&mut self, items: &[Expr], typing: Typing) -> Vec<String> {
        items.iter().map(|item| self.expression(item, typing)).collect()
    }

    fn arguments(&mut self, items: &[Expr]) -> String {
        self.list(items, Typing::Given).join(", ")
    }

    fn call(&mut self, callee: &Callee, operands: &[Expr]) -> String {
        match callee {
            Callee::Builtin(Builtin { name, syntax: Syntax::Method, .. }) => {
                let receiver = match &operands[0] {
                    Expr::BorrowMut(place) => match &**place {
                        Expr::Deref(reference) => {
                            self.operand(reference, Precedence::Atom, Typing::Open)
                        }
                        place => self.place(place, true),
                    },
                    receiver => {
                        self.operand(without_borrow(receiver), Precedence::Atom, Typing::Open)
                    }
                };
                format!("{receiver}.{name}({})", self.arguments(&operands[1..]))
            }
            Callee::Builtin(Builtin { name, syntax: Syntax::Standard, .. }) => {
                format!("{name}({})", self.arguments(operands))
            }
            Callee::Builtin(Builtin { name, syntax: Syntax::Library, .. }) => {
                format!("c::{name}({})", self.arguments(operands))
            }
            Callee::Request(request) => self.request(*request, operands),
            Callee::Function(id) => {
                let parameters =
                    self.port.reached.function(id).map_or(&[][..], |function| &function.parameters);
                let takes_any =
                    parameters.iter().any(|parameter| parameter.kind() == Some(&Type::Any));
                let arguments =
                    self.list(operands, if takes_any { Typing::Defaulted } else { Typing::Given });
                format!("{}({})", self.port.name(&Item::Function(id.clone())), arguments.join(", "))
            }
            // `passes::stubs` has made a function of each.
            Callee::Stub(_) => "todo!()".into(),
            Callee::Variant(variant) if operands.is_empty() => {
                format!("Token::{}", self.port.variant_name(variant))
            }
            Callee::Variant(variant) => {
                format!("Token::{}({})", self.port.variant_name(variant), self.arguments(operands))
            }
            Callee::ModeNumbered => format!("mode_numbered({})", self.arguments(operands)),
            Callee::Macro(name @ ("println" | "eprintln"))
                if operands == [Expr::Str(String::new())] =>
            {
                format!("{name}!()")
            }
            Callee::Macro(name) => {
                format!("{name}!({})", self.list(operands, Typing::Defaulted).join(", "))
            }
            Callee::Array => format!("[{}]", self.list(operands, Typing::Defaulted).join(", ")),
            Callee::Vector => {
                let items = self.list(operands, Typing::Given);
                match items.join(", ") {
                    short if short.len() <= LONGEST_LIST => format!("vec![{short}]"),
                    _ => format!(
                        "vec![\n{}]",
                        String::from_iter(items.iter().map(|item| indented(&format!("{item},"))))
                    ),
                }
            }
            Callee::Repeat => format!("vec![{}]", self.list(operands, Typing::Given).join("; ")),
            Callee::Join => format!("c::join(&[{}])", self.arguments(operands)),
            Callee::Record(kind) => self.record(kind, operands),
        }
    }

    fn record(&mut self, kind: &Type, values: &[Expr]) -> String {
        let members = if let Type::Record(record) = kind { &record.members[..] } else { &[] };
        let named = members.iter().flatten().zip(self.list(values, Typing::Given));
        let mut fields =
            Vec::from_iter(named.map(|(member, value)| format!("{}: {value}", member.rust_name)));
        if values.len() < members.iter().flatten().count() {
            fields.push("..Default::default()".into());
        }
        format!("{} {{ {} }}", self.port.type_name(kind), fields.join(", "))
    }

    fn request(&mut self, request: Request, operands: &[Expr]) -> String {
        if let Some(glue) = Glue::for_request(request, self.port.context) {
            return format!("{}({})", glue.name(), self.arguments(operands));
        }
        let argument = self.arguments(&operands[1..]);
        let call = match request {
            Request::Input => "input().map_or(0, i32::from)".into(),
            Request::Unput | Request::UnputFromEnd => format!("unput([{argument}])"),
            Request::Begin => format!("begin({argument})"),
            Request::Push => format!("push({argument})"),
            Request::Less => format!("less({argument})"),
            Request::Include => format!("include({argument})"),
            Request::Pop => "pop()".into(),
            Request::More => "more()".into(),
            Request::Reject => "reject()".into(),
            Request::Stop => "stop()".into(),
            Request::Echo => "echo()".into(),
            _ => "next()".into(),
        };
        format!("{}.{call}", self.scanner())
    }
}

fn number_literal(digits: String, kind: &str, typing: Typing, is_large: bool) -> String {
    let needs_suffix = match typing {
        Typing::Given => is_large,
        Typing::Defaulted => !matches!(kind, "i32" | "f64"),
        Typing::Open => true,
    };
    if needs_suffix { format!("{digits}_{kind}") } else { digits }
}
