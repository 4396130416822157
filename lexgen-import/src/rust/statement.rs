//! Statements.

use std::rc::Rc;

use super::{Expr, Local};

pub(crate) type Block = Vec<Stmt>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stmt {
    pub(crate) kind: StmtKind,
    /// Where the C statement that it comes from starts in the spec.
    pub(crate) at: Option<usize>,
    /// Its number within its function, by which a pass finds it again. A `flow::Graph` sets it.
    pub(crate) id: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum StmtKind {
    Let(Local, Option<Expr>),
    Assign {
        place: Expr,
        value: Expr,
    },
    Evaluate(Expr),
    /// A call that does not come back, such as `exit`.
    Diverge(Expr),
    Return(Option<Expr>),
    /// The value of its block. Only the last pass makes these.
    Tail(Expr),
    If {
        condition: Expr,
        then: Block,
        otherwise: Block,
    },
    Match {
        subject: Expr,
        arms: Vec<Arm>,
    },
    /// `while`, or `loop` if there is no condition.
    Loop {
        label: Label,
        condition: Option<Expr>,
        body: Block,
    },
    /// A block that `break` can leave.
    Labeled {
        label: Label,
        body: Block,
    },
    Break(Label),
    Continue(Label),
    /// `follows` is the place of the statement that had the comment at the end of its line.
    Comment {
        text: String,
        follows: Option<usize>,
    },
    /// Something that is left to port here. It goes into the list, and not into the code.
    Note(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arm {
    /// The values that choose it. There are none for `_`.
    pub(crate) values: Vec<Expr>,
    pub(crate) body: Block,
}

/// The target of a jump. Each is different from all others, whatever its name.
#[derive(Clone, Debug)]
pub(crate) struct Label(Rc<str>);

impl Label {
    pub(crate) fn new(name: &str) -> Label {
        Label(name.into())
    }

    pub(crate) fn name(&self) -> &str {
        &self.0
    }
}

impl PartialEq for Label {
    fn eq(&self, other: &Label) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl From<StmtKind> for Stmt {
    fn from(kind: StmtKind) -> Stmt {
        Stmt { kind, at: None, id: 0 }
    }
}

impl Stmt {
    pub(crate) fn evaluate(value: Expr) -> Stmt {
        StmtKind::Evaluate(value).into()
    }

    pub(crate) fn assign(place: Expr, value: Expr) -> Stmt {
        StmtKind::Assign { place, value }.into()
    }

    pub(crate) fn returning(value: Expr) -> Stmt {
        StmtKind::Return(Some(value)).into()
    }

    pub(crate) fn if_then(condition: Expr, then: Block) -> Stmt {
        StmtKind::If { condition, then, otherwise: Vec::new() }.into()
    }

    pub(crate) fn comment(text: impl Into<String>) -> Stmt {
        StmtKind::Comment { text: text.into(), follows: None }.into()
    }

    pub(crate) fn note(what: impl Into<String>) -> Stmt {
        StmtKind::Note(what.into()).into()
    }

    /// Moves `value` into a new variable, and leaves that variable in its place.
    pub(crate) fn binding(name: &str, value: &mut Expr) -> Stmt {
        let local = Local::new(name, None);
        let value = std::mem::replace(value, Expr::Local(local.clone()));
        StmtKind::Let(local, Some(value)).into()
    }

    /// Returns whether it is only a comment or a note, and so does nothing.
    pub(crate) fn is_remark(&self) -> bool {
        matches!(self.kind, StmtKind::Comment { .. } | StmtKind::Note(_))
    }
}
