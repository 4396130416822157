//! The tokens of PL/0, and the kinds of node in its syntax trees.

lexgen_macro::lexgen! {
    pub struct Lexer -> Kind;

    /// rowan has one type for tokens and nodes. The nodes are listed, and `..` stands for the tokens.
    pub enum Kind {
        Program, Block, Constants, Variables, Routine,
        Assignment, CallStatement, Read, Write, Compound, IfStatement, WhileStatement,
        Condition, Sum, Product, Parenthesised,
        /// Tokens that the parser has passed over.
        Error,
        #[name = "a name"] Name,
        #[name = "a number"] Number,
        #[name = "another comparison"] Comparison,
        #[name = "a stray character"] Stray,
        #[name = "the end of the program"] EndOfInput,
        ..
    }

    caseless("begin") => Kind::Begin,
    caseless("call") => Kind::Call,
    caseless("const") => Kind::Const,
    caseless("do") => Kind::Do,
    caseless("end") => Kind::End,
    caseless("if") => Kind::If,
    caseless("odd") => Kind::Odd,
    caseless("procedure") => Kind::Procedure,
    caseless("then") => Kind::Then,
    caseless("var") => Kind::Var,
    caseless("while") => Kind::While,

    ":=" => Kind::Becomes,
    "=" => Kind::Equals,
    "#" | "<" | "<=" | ">" | ">=" => Kind::Comparison,
    "+" | "-" => Kind::Sign,
    "*" | "/" => Kind::Multiplier,
    "?" => Kind::Question,
    "!" => Kind::Exclamation,
    "(" => Kind::LeftParen,
    ")" => Kind::RightParen,
    "," => Kind::Comma,
    ";" => Kind::Semicolon,
    "." => Kind::Period,

    r"[A-Za-z][A-Za-z0-9]*" => Kind::Name,
    r"[0-9]+" => Kind::Number,
    r"\s+" => Kind::Whitespace,
    "{" until("}") => Kind::Comment,
    _ => Kind::Stray,
}

impl Kind {
    /// Whether the token belongs in the tree, but means nothing to the grammar.
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Whitespace | Kind::Comment)
    }
}
