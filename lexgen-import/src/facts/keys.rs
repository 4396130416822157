//! Names for the things that facts are about.

use std::rc::Rc;

/// A body of code.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    /// The initial values of the globals.
    #[default]
    File,
    /// An action, by its number in the program.
    Action(usize),
    Function(String),
    /// `YY_USER_INIT`, and the code before the first rule.
    Entry,
    /// `YY_USER_ACTION`
    Before,
    /// The call of `yywrap` at the end of input.
    Wrap,
}

impl Owner {
    pub(crate) fn function(name: &str) -> Owner {
        Owner::Function(name.into())
    }
}

/// A variable, or several that are not told apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    /// A global, or any other name that no body declares.
    Global(String),
    /// A local variable. Each declaration has a number of its own.
    Local(usize),
    Static(usize),
    /// A function's parameter, by its position.
    Parameter(String, usize),
    /// What a function returns.
    Result(String),
    /// `yytext` in one body. A body that writes to it gets a copy.
    Text(Owner),
    /// The member with this name, of any struct.
    Member(String),
    /// Any element of an array, or what a pointer points at.
    Element(Rc<Key>),
    /// The value of any `?:` in one body.
    Choice(Owner),
    /// Stands for the variable where a type has none, as in a cast. Nothing is known of it.
    None,
}

impl Key {
    pub(crate) fn global(name: &str) -> Key {
        Key::Global(name.into())
    }

    pub(crate) fn element(&self) -> Key {
        Key::Element(Rc::new(self.clone()))
    }
}
