//! Why some C is left to port.

use std::fmt;

use lexgen_automata::span::Span;

/// A statement that cannot be translated.
pub(crate) struct Unsupported {
    pub(crate) span: Span,
    pub(crate) reason: Reason,
}

/// The translation of something smaller than a statement, which has no place of its own.
pub(crate) type Translated<T> = Result<T, Reason>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reason {
    // The code as a whole.
    Unreadable,
    LeftOut,
    TooLarge,
    Goto,
    LeavesHook,
    NoToken,
    SharedByCases,
    LocalType,
    /// Several parts of it are left, the first for this reason.
    Within(String),

    // Names and types.
    NoType(String),
    NoCounterpart(String),
    /// The type has this name, and is declared nowhere or is no plain struct.
    Opaque(String),
    Constructor(String),
    NotANumber,
    Conversion,
    Cast,
    SizeOf,
    Initialiser,
    ThroughPointer,
    NoMember(String),
    NeverSet(String),
    NotAssignable,

    // Pointers.
    BufferChanges,
    LooksBack,
    DifferentBuffers,
    MovesCopy,
    ReadOnly,
    WritesMatch,
    MayBeNull,
    SharedPointer,
    Address,
    LendsTwice,

    // Calls.
    Arguments(String),
    ResultUsed(String),
    Variadic,
    IndirectCall,
    KeepsPointer(String),
    Format,
    OnlyInActions(String),
    MatchIsCopied,
    InputMidway,
}

impl Reason {
    pub(crate) fn at(self, span: Span) -> Unsupported {
        Unsupported { span, reason: self }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        use Reason::*;
        out.write_str(match self {
            Unreadable => "it has C or C++ that the import cannot read",
            LeftOut => "`#if` leaves this action out, but flex still matches its rule",
            TooLarge => "it is too long or too deeply nested",
            Goto => {
                "this `goto` goes backwards, into a block, past a declaration or to another action"
            }
            LeavesHook => "code that runs before an action cannot leave that action",
            NoToken => "it returns no token",
            SharedByCases => "a variable is declared in one case and used in another",
            LocalType => "a type is declared within a function",

            Within(first) => first,

            NoType(name) => return write!(out, "the type of `{name}` has no translation"),
            NoCounterpart(name) => return write!(out, "`{name}` has no counterpart in the port"),
            Opaque(name) => {
                return write!(out, "it looks into a `{name}`, a type that is left to port");
            }
            Constructor(name) => {
                return write!(out, "a `{name}` may have a constructor or a destructor");
            }
            NotANumber => "it calculates with something that is not a number",
            Conversion => "a value has another type than is needed there",
            Cast => "it casts to a type that has no translation",
            SizeOf => "this size is not the same in Rust, or is not known",
            Initialiser => "this form of initial value has no translation",
            ThroughPointer => "it follows a pointer to something other than text",
            NoMember(name) => {
                return write!(out, "the member `{name}` is not known, or has no type in Rust");
            }
            NeverSet(name) => {
                return write!(
                    out,
                    "it reads `{name}`, which nothing sets and which may overlap another member"
                );
            }
            NotAssignable => "the port has no variable for what it assigns to",

            BufferChanges => {
                "a pointer would become a copy, but its buffer can change while it lives"
            }
            LooksBack => {
                "it may read before the start of a pointer's text, which the port does not keep"
            }
            DifferentBuffers => {
                "it compares or assigns two pointers, and the import cannot show that they are into one buffer"
            }
            MovesCopy => "it moves a pointer that cannot be an index: one into several buffers, or a parameter that is written through",
            ReadOnly => "it writes to text that the port can only read",
            WritesMatch => {
                "it writes to `yytext`, which other code or the scanner itself would see"
            }
            MayBeNull => "it tests a pointer that the port cannot tell from null",
            SharedPointer => "it copies a struct whose pointer is written through",
            Address => "it takes the address of a variable or of a function, or passes an array of numbers",
            LendsTwice => "a function is given a variable by its address, and could also reach it in another way",

            Arguments(name) => return write!(out, "this form of `{name}` has no translation"),
            ResultUsed(name) => return write!(out, "`{name}` is translated only where its result is not used"),
            Variadic => "it takes any number of arguments",
            IndirectCall => "it calls a function through a pointer",
            KeepsPointer(name) => {
                return write!(
                    out,
                    "this use of `{name}` has no translation, and a function with a `todo!` would get only a copy of its text"
                );
            }
            Format => "its format is not a literal, or does not fit its arguments",
            OnlyInActions(name) => {
                return write!(out, "the port has `{name}` only while an action runs");
            }
            MatchIsCopied => {
                "it reads `yytext` outside the actions, and some action writes to that"
            }
            InputMidway => {
                "it uses the input directly, of which flex may have read any amount ahead"
            }
        })
    }
}
