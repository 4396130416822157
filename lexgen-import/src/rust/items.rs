//! Functions, and the things that a tree refers to. They get their Rust names only when printed.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use lexgen_automata::span::Span;
use rustc_hash::FxHashSet;

use super::{Block, Expr};
use crate::todo::Todo;
use crate::types::Type;

/// What some code reaches the scanner through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Host {
    /// It has no scanner: it is an initial value, or a helper that needs none.
    Nothing,
    /// `lex`
    Action,
    /// `lexer`: it runs between the matches, as `main` does.
    Driver,
    /// It has only `extra`.
    Extra,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FunctionId {
    /// The action with this number in the spec.
    Action(usize),
    /// The action for input that no rule matches.
    Unmatched,
    /// The action for the end of input, in the modes that have no rule for it.
    End,
    /// What runs before each action.
    Before,
    /// What runs at each call for a token.
    NextToken,
    Main,
    /// Makes a token of a number.
    TokenWith,
    /// A function of the spec. One that both actions and `main` call is written once for each.
    Helper(String, Host),
    /// A stub, by the name that it would like and a number that tells it from its namesakes.
    Stub(String, usize),
}

impl FunctionId {
    /// Returns whether the code stands in the spec's rules, and so has no head of its own.
    pub(crate) fn is_among_rules(&self) -> bool {
        use FunctionId::*;
        matches!(self, Action(_) | Unmatched | End | Before)
    }
}

/// A function, an action or a hook.
pub(crate) struct Function {
    pub(crate) id: FunctionId,
    pub(crate) host: Host,
    pub(crate) parameters: Vec<Local>,
    pub(crate) result: Type,
    pub(crate) body: Block,
    /// The variables that need `mut`, once `passes::lets` has found them.
    pub(crate) mutable: FxHashSet<Local>,
    pub(crate) is_public: bool,
    /// The comments that stood above it.
    pub(crate) comments: Vec<String>,
    /// The C that it replaces, with those comments.
    pub(crate) replaces: Option<Span>,
}

impl Function {
    pub(crate) fn new(id: FunctionId, host: Host, body: Block) -> Function {
        Function {
            id,
            host,
            parameters: Vec::new(),
            result: Type::Void,
            body,
            mutable: FxHashSet::default(),
            is_public: false,
            comments: Vec::new(),
            replaces: None,
        }
    }
}

/// A local variable or a parameter. Each is different from all others, whatever its name.
#[derive(Clone, Debug)]
pub(crate) struct Local(Rc<LocalData>);

#[derive(Debug)]
struct LocalData {
    name: String,
    kind: Option<Type>,
}

impl Local {
    /// A temporary needs no `kind`, since Rust infers it.
    pub(crate) fn new(name: &str, kind: Option<Type>) -> Local {
        Local(Rc::new(LocalData { name: name.into(), kind }))
    }

    pub(crate) fn name(&self) -> &str {
        &self.0.name
    }

    pub(crate) fn kind(&self) -> Option<&Type> {
        self.0.kind.as_ref()
    }
}

impl PartialEq for Local {
    fn eq(&self, other: &Local) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Local {}

impl Hash for Local {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

/// A name and the members that follow it, as in `yyextra->depth`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Path {
    pub(crate) root: String,
    pub(crate) members: Vec<String>,
}

impl Path {
    pub(crate) fn new(root: &str) -> Path {
        Path { root: root.into(), members: Vec::new() }
    }

    /// Returns whether it is just this name, with no member.
    pub(crate) fn is(&self, root: &str) -> bool {
        self.root == root && self.members.is_empty()
    }

    pub(crate) fn last(&self) -> &str {
        self.members.last().unwrap_or(&self.root)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.root)?;
        self.members.iter().try_for_each(|member| write!(formatter, ".{member}"))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum FieldId {
    Fixed(FixedField),
    Global(String),
    /// A static variable of a function, by its number in the facts.
    Static(usize),
    /// A part of `yylval`, of `yyextra`, or of something that is not declared.
    Part(Path),
}

/// A variable that flex has, or that the port needs for itself. It has the same name in every port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum FixedField {
    /// Whether `YY_USER_INIT` has run.
    HasStarted,
    /// Whether the scanner has been given `yyin`, and has not come to its end.
    IsReading,
    /// How much of the match `yymore` has kept.
    KeptByMore,
    Yyin,
    Yylineno,
    Yyout,
}

/// A field of `extra`. Two are the same if their `id`s are.
#[derive(Debug)]
pub(crate) struct Field {
    pub(crate) id: FieldId,
    pub(crate) name: String,
    pub(crate) kind: Type,
    pub(crate) initial_value: Expr,
    pub(crate) todo: Option<Todo>,
}

impl Field {
    pub(crate) fn new(id: FieldId, name: &str, kind: Type) -> Field {
        Field { id, name: name.into(), initial_value: Expr::Zero(kind.clone()), kind, todo: None }
    }

    pub(crate) fn fixed(which: FixedField) -> Rc<Field> {
        let field = |name, kind| Field::new(FieldId::Fixed(which), name, kind);
        Rc::new(match which {
            FixedField::HasStarted => field("has_started", Type::Bool),
            FixedField::IsReading => field("is_reading", Type::Bool),
            FixedField::KeptByMore => field("kept_by_more", Type::Index),
            FixedField::Yyin => field("yyin", Type::File),
            FixedField::Yylineno => {
                Field { initial_value: Expr::Integer(1, "i32"), ..field("yylineno", Type::INT) }
            }
            FixedField::Yyout => field("yyout", Type::File),
        })
    }

    /// Returns its path, if it is `yylval` or a part of that.
    pub(crate) fn token_value(&self) -> Option<&Path> {
        match &self.id {
            FieldId::Part(path) if path.root == "yylval" => Some(path),
            _ => None,
        }
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Field) -> bool {
        self.id == other.id
    }
}

impl Eq for Field {}

impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

/// A macro for a number, a constant of an enum, or the number of a token.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct NamedConstant {
    pub(crate) name: String,
    pub(crate) value: i128,
    /// Whether it is a token's number that no grammar or header gives.
    pub(crate) is_made_up: bool,
}

/// One call's description of a function that is left to port.
#[derive(Debug, PartialEq)]
pub(crate) struct Stub {
    pub(crate) subject: Subject,
    /// Where the C is in the spec, or else where it is used.
    pub(crate) at: usize,
    /// Why it is left.
    pub(crate) reason: String,
    pub(crate) host: Host,
    /// The parameters after the scanner.
    pub(crate) parameters: Vec<StubParameter>,
    pub(crate) result: Type,
    /// The parts of `yylval` that the C sets.
    pub(crate) sets: Vec<Rc<Field>>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Subject {
    /// Some statements, or the head of one.
    Code {
        /// The C's tokens, each after a blank if it had one.
        words: Vec<String>,
        /// The C as the spec has it, unless it came out of a macro.
        written: Option<String>,
    },
    /// A function of the spec or of another file.
    Function { name: String, definition: Option<Span> },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StubParameter {
    pub(crate) name: String,
    pub(crate) kind: Type,
    /// For a constant, the index of its word. It is dropped if all calls agree on it.
    pub(crate) word: Option<usize>,
}
