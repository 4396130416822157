//! The part of C and C++ that the import understands.

use std::rc::Rc;

use lexgen_automata::span::Span;

use super::tokens::Tokens;

/// An integer type, with the sizes of 64-bit Unix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Integer {
    pub(crate) bits: u8,
    pub(crate) is_signed: bool,
}

impl Integer {
    pub(crate) const BYTE: Integer = Integer { bits: 8, is_signed: false };
    pub(crate) const SIGNED_BYTE: Integer = Integer { bits: 8, is_signed: true };
    pub(crate) const INT: Integer = Integer { bits: 32, is_signed: true };
    pub(crate) const UNSIGNED: Integer = Integer { bits: 32, is_signed: false };
    pub(crate) const LONG: Integer = Integer { bits: 64, is_signed: true };
    pub(crate) const SIZE: Integer = Integer { bits: 64, is_signed: false };

    /// What a conversion to this type makes of `value`.
    pub(crate) fn wrap(self, value: i128) -> i128 {
        let unused = 128 - self.bits;
        let high = value << unused;
        if self.is_signed { high >> unused } else { (high as u128 >> unused) as i128 }
    }

    /// Returns its least value and its greatest.
    pub(crate) fn limits(self) -> [i128; 2] {
        let least = if self.is_signed { -(1 << (self.bits - 1)) } else { 0 };
        [least, least + (1 << self.bits) - 1]
    }

    pub(crate) fn holds(self, value: i128) -> bool {
        self.wrap(value) == value
    }
}

/// A type as it is written, without qualifiers.
#[derive(Clone, Debug)]
pub(crate) enum TypeName {
    Void,
    Bool,
    /// Plain `char`.
    Char,
    Integer(Integer),
    Float,
    Double,
    /// `std::string`
    String,
    /// A typedef, a class, or `struct name`.
    Named(String),
    /// The name of a `struct` or `union`, if it has one, and its fields.
    Record {
        name: Option<String>,
        form: RecordForm,
        fields: Rc<[Variable]>,
    },
    /// The name of an `enum`, and its constants.
    Enumeration(Option<String>, Rc<[(String, Option<Expression>)]>),
    Pointer(Box<TypeName>),
    Reference(Box<TypeName>),
    Array(Box<TypeName>, Option<Box<Expression>>),
    Function(Rc<Signature>),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RecordForm {
    Struct,
    Union,
    /// A struct of C++ with more than data: methods, constructors, bases or initial values.
    Class,
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub(crate) result: TypeName,
    pub(crate) parameters: Vec<Variable>,
    pub(crate) is_variadic: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) kind: TypeName,
    pub(crate) value: Option<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StorageClass {
    Plain,
    Static,
    Extern,
    Typedef,
}

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub(crate) storage: StorageClass,
    /// What comes before the names. It may define a struct or an enum.
    pub(crate) base: TypeName,
    pub(crate) variables: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Integer(i128, Integer),
    Float {
        value: f64,
        is_double: bool,
    },
    Character(u8),
    Text(Vec<u8>),
    /// With its scopes, as in `std::endl`.
    Name(String),
    /// `-`, `+`, `!`, `~`, `*` or `&`.
    Unary(&'static str, Box<Expression>),
    /// The comma too.
    Binary(&'static str, Box<[Expression; 2]>),
    /// The operator is that of `+=` and its like, without the `=`. `++x` is `x += 1`.
    Assign(Option<&'static str>, Box<[Expression; 2]>),
    /// `x++` or `x--`, with `+` or `-`.
    Postfix(&'static str, Box<Expression>),
    Conditional(Box<[Expression; 3]>),
    Call(Box<Expression>, Vec<Expression>),
    /// `*p` stays a `Unary`.
    Index(Box<[Expression; 2]>),
    /// `p->f` is `(*p).f`.
    Field(Box<Expression>, String),
    Cast(TypeName, Box<Expression>),
    SizeOf(Box<Expression>),
    SizeOfType(TypeName),
    /// An initialiser in braces.
    List(Vec<Expression>),
    Unknown,
}

impl Expression {
    pub(crate) fn int(value: i128) -> Expression {
        Expression::Integer(value, Integer::INT)
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Expression::Name(name) = self { Some(name) } else { None }
    }

    /// The name and the arguments, if it is a plain call.
    pub(crate) fn call(&self) -> Option<(&str, &[Expression])> {
        let Expression::Call(callee, arguments) = self else { return None };
        Some((callee.name()?, arguments))
    }

    /// Returns the token's name and the arguments, if it is a call of bison's `parser::make_NAME`.
    pub(crate) fn made_token(&self) -> Option<(&str, &[Expression])> {
        let (function, arguments) = self.call()?;
        Some((function.rsplit_once("::make_")?.1, arguments))
    }

    /// Returns the name that a place such as `a.b[c]` or `*p` starts from.
    pub(crate) fn container_name(&self) -> Option<&str> {
        match self {
            Expression::Field(owner, _) | Expression::Unary("*", owner) => owner.container_name(),
            Expression::Index(pair) => pair[0].container_name(),
            _ => self.name(),
        }
    }

    pub(crate) fn without_pointer_casts(&self) -> &Expression {
        match self {
            Expression::Cast(TypeName::Pointer(_), inner) => inner.without_pointer_casts(),
            _ => self,
        }
    }

    pub(crate) fn is_null(&self) -> bool {
        let bare = self.without_pointer_casts();
        matches!(bare, Expression::Integer(0, _)) || matches!(bare.name(), Some("NULL" | "nullptr"))
    }

    /// Returns the expressions directly within it that are evaluated.
    pub(crate) fn operands(&self) -> Vec<&Expression> {
        use Expression::*;
        match self {
            Unary(_, inner) | Postfix(_, inner) | Field(inner, _) | Cast(_, inner) => vec![inner],
            Binary(_, pair) | Assign(_, pair) | Index(pair) => pair.iter().collect(),
            Conditional(parts) => parts.iter().collect(),
            List(items) => items.iter().collect(),
            Call(callee, arguments) => [&**callee].into_iter().chain(arguments).collect(),
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on this and on all within it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expression)) {
        visit(self);
        self.operands().into_iter().for_each(|operand| operand.walk(visit));
    }

    pub(crate) fn has(&self, test: impl Fn(&Expression) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) kind: StatementKind,
    pub(crate) span: Span,
    /// After preprocessing.
    pub(crate) tokens: Tokens,
}

#[derive(Clone, Debug)]
pub(crate) enum StatementKind {
    Expression(Expression),
    Declaration(Declaration),
    Block(Vec<Statement>),
    If(Expression, Box<Statement>, Option<Box<Statement>>),
    /// `while`, and `for` once its first part has been put before it.
    Loop {
        condition: Expression,
        step: Option<Expression>,
        body: Box<Statement>,
    },
    DoWhile(Box<Statement>, Expression),
    Switch(Expression, Vec<Case>),
    Return(Option<Expression>),
    Break,
    Continue,
    Goto(String),
    /// It stands before the statement that has the label.
    Label(String),
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    /// `None` for `default`.
    pub(crate) label: Option<Expression>,
    pub(crate) body: Vec<Statement>,
}

impl Statement {
    /// Whether it all comes out of one call of a macro.
    pub(crate) fn is_from_macro(&self) -> bool {
        let mut spans = self.tokens.iter().filter(|token| !token.is(";")).map(|token| token.span);
        spans.next().is_some_and(|first| spans.next_back() == Some(first))
    }

    /// The statements directly within it.
    pub(crate) fn children(&self) -> Vec<&Statement> {
        match &self.kind {
            StatementKind::Block(all) => all.iter().collect(),
            StatementKind::If(_, then, otherwise) => {
                [then].into_iter().chain(otherwise).map(Box::as_ref).collect()
            }
            StatementKind::Loop { body, .. } | StatementKind::DoWhile(body, _) => vec![body],
            StatementKind::Switch(_, cases) => cases.iter().flat_map(|case| &case.body).collect(),
            _ => Vec::new(),
        }
    }

    /// Its own expressions, without those of its children.
    pub(crate) fn expressions(&self) -> Vec<&Expression> {
        match &self.kind {
            StatementKind::Expression(only)
            | StatementKind::If(only, ..)
            | StatementKind::DoWhile(_, only)
            | StatementKind::Switch(only, _)
            | StatementKind::Return(Some(only)) => vec![only],
            StatementKind::Loop { condition, step, .. } => {
                [condition].into_iter().chain(step).collect()
            }
            StatementKind::Declaration(declaration) => {
                declaration.variables.iter().flat_map(|variable| &variable.value).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on this and on all within it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        visit(self);
        self.children().into_iter().for_each(|child| child.walk(visit));
    }

    pub(crate) fn has(&self, test: impl Fn(&StatementKind) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |statement| found |= test(&statement.kind));
        found
    }

    pub(crate) fn has_expression(&self, test: impl Fn(&Expression) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |statement| {
            found |= statement.expressions().iter().any(|expression| expression.has(&test));
        });
        found
    }

    pub(crate) fn has_branches(&self) -> bool {
        use StatementKind::{DoWhile, If, Loop, Switch};
        self.has(|kind| matches!(kind, If(..) | Switch(..) | Loop { .. } | DoWhile(..)))
            || self.has_expression(|part| {
                matches!(part, Expression::Conditional(_) | Expression::Binary("&&" | "||", _))
            })
    }

    /// Returns whether it has a `break` that leaves it.
    pub(crate) fn breaks_out(&self) -> bool {
        match self.kind {
            StatementKind::Break => true,
            StatementKind::Loop { .. } | StatementKind::DoWhile(..) | StatementKind::Switch(..) => {
                false
            }
            _ => self.children().into_iter().any(Statement::breaks_out),
        }
    }
}

/// What stands outside any function.
#[derive(Debug)]
pub(crate) struct Item {
    pub(crate) kind: ItemKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ItemKind {
    Declaration(Declaration),
    Function(Function),
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) is_static: bool,
    pub(crate) signature: Rc<Signature>,
    pub(crate) body: Statement,
}
