//! What a bison grammar tells its scanner: the names, numbers and types of the tokens.

mod numbers;
mod words;

use lexgen_core::internal::Source;

pub(crate) use numbers::FIRST_TOKEN;
use numbers::SymbolTable;
use words::Word;

use crate::c::tokens::{Token, spelled, tokenize};

#[derive(Default)]
pub(crate) struct Grammar {
    /// The tokens that the grammar names, in the order of bison's header.
    pub(crate) tokens: Vec<Terminal>,
    /// The tokens that bison adds: for the end of input, for an error, and for what is undefined.
    pub(crate) builtin_tokens: Vec<Terminal>,
    /// C that defines the types of values and locations, as the parser's header would.
    pub(crate) declarations: String,
    /// Whether `%initial-action` runs before the first token, and so may set the location.
    pub(crate) has_initial_action: bool,
}

pub(crate) struct Terminal {
    pub(crate) name: String,
    pub(crate) number: i128,
    /// The member of `yylval` that holds its value.
    pub(crate) member: Option<String>,
}

/// The directives that bear on the parser's header, apart from those for symbols.
#[derive(Default)]
struct Settings {
    /// What `api.prefix` puts in place of `yy` and `YY`.
    prefix: Option<String>,
    token_prefix: String,
    /// Whether `api.token.raw` makes a token's number its index among the symbols.
    is_raw: bool,
    /// Whether a tag such as `<int>` is a type, and not a member of a union.
    tags_are_types: bool,
    has_initial_action: bool,
    declarations: String,
}

pub(crate) fn read(source: &Source) -> Grammar {
    let words = words::split(&source.text);
    let mut symbols = SymbolTable::default();
    let mut settings = Settings::default();
    let starts_next_part = |word: &Word| matches!(word, Word::Directive(_) | Word::Boundary);
    for part in words.chunk_by(|_, next| !starts_next_part(next)) {
        for word in part {
            if let Word::Prologue(code) = word {
                settings.take_types_from_prologue(code);
            }
        }
        let [Word::Directive(directive), operands @ ..] = part else {
            symbols.mention_all(part);
            continue;
        };
        match directive.as_str() {
            "token" | "term" => symbols.declare_tokens(operands),
            "left" | "right" | "nonassoc" | "binary" | "precedence" => symbols.rank(operands),
            "type" => symbols.give_types(operands),
            "prec" => {
                let (ranked, rest_of_rule) = operands.split_at(operands.len().min(1));
                symbols.rank(ranked);
                symbols.mention_all(rest_of_rule);
            }
            // Symbols follow these. Those that stand within a rule are followed by its rest.
            "destructor" | "printer" | "empty" | "dprec" | "merge" | "expect" | "expect-rr" => {
                symbols.mention_all(operands)
            }
            _ => settings.take(directive, operands),
        }
    }
    settings.into_grammar(&symbols)
}

impl Settings {
    fn take(&mut self, directive: &str, operands: &[Word]) {
        match (directive, operands) {
            ("union", [.., Word::Code(members)] | [Word::Code(members), ..]) => {
                self.declarations += &format!("typedef union {{ {members}\n}} YYSTYPE;\n");
            }
            ("code", [Word::Name(place), Word::Code(code), ..]) if place == "requires" => {
                self.declarations += &format!("{code}\n");
            }
            ("name-prefix", [prefix, ..]) => self.rename_variables(prefix.value()),
            ("initial-action", _) => self.has_initial_action = true,
            ("define", [Word::Name(variable), value @ ..]) => self.define(variable, value.first()),
            _ => {}
        }
    }

    fn define(&mut self, variable: &str, value: Option<&Word>) {
        let text = value.map_or("", Word::value);
        match (variable, value) {
            ("api.token.prefix", _) => self.token_prefix = text.into(),
            ("api.token.raw", _) => self.is_raw = text != "false",
            ("api.prefix", _) => {
                self.rename_variables(text);
                self.prefix = Some(text.into());
            }
            ("api.value.type", Some(Word::Code(_))) => {
                self.declarations += &format!("typedef {text} YYSTYPE;\n");
            }
            ("api.value.type", _) => self.tags_are_types = text != "union-directive",
            ("api.location.type", _) => self.declarations += &format!("typedef {text} YYLTYPE;\n"),
            _ => {}
        }
    }

    fn rename_variables(&mut self, prefix: &str) {
        self.declarations += &format!("#define {prefix}lval yylval\n#define {prefix}lloc yylloc\n");
    }

    /// Keeps the lines of a `%{ .. %}` that define the type of values or locations. The scanner sees
    /// nothing else of that code, but has to agree with it on those.
    fn take_types_from_prologue(&mut self, code: &str) {
        let is_type = |name: &Token| name.is("YYSTYPE") || name.is("YYLTYPE");
        for line in tokenize(code, 0).chunk_by(|_, next| !next.starts_line) {
            let defines_type = match line {
                [mark, word, name, ..] if mark.is("#") => word.is("define") && is_type(name),
                [word, .., name, end] => word.is("typedef") && is_type(name) && end.is(";"),
                _ => false,
            };
            // The last line of a longer typedef at least shows that the type is not bison's own.
            let ends_location_type =
                matches!(line, [brace, name, _] if brace.is("}") && name.is("YYLTYPE"));
            if defines_type {
                self.declarations += &format!("{}\n", spelled(line));
            } else if ends_location_type {
                self.declarations += "typedef struct yy_own_location YYLTYPE;\n";
            }
        }
    }

    fn into_grammar(mut self, symbols: &SymbolTable) -> Grammar {
        let prefix = self.prefix.as_deref().unwrap_or("yy").to_uppercase();
        let (mut builtin_tokens, mut tokens) = symbols.numbered(&prefix, self.is_raw);
        // With a prefix for tokens, bison leaves the name of the one for the end of input as it is.
        if !self.token_prefix.is_empty() {
            builtin_tokens[0].name = "YYEOF".into();
        }
        for token in builtin_tokens.iter_mut().chain(&mut tokens) {
            token.name.insert_str(0, &self.token_prefix);
        }
        if self.tags_are_types {
            // bison makes a union with a member for each token, which has that token's name.
            let mut members = String::new();
            for token in &mut tokens {
                if let Some(tag) = &token.member {
                    members += &format!("{tag} {};", token.name);
                    token.member = Some(token.name.clone());
                }
            }
            self.declarations += &format!("typedef union {{ {members} }} YYSTYPE;\n");
        }
        let Settings { declarations, has_initial_action, .. } = self;
        Grammar { tokens, builtin_tokens, declarations, has_initial_action }
    }
}

#[cfg(test)]
mod tests {
    use super::{Source, read};

    fn numbers(grammar: &str) -> String {
        let tokens = read(&Source::new("", grammar.as_bytes())).tokens;
        Vec::from_iter(tokens.iter().map(|token| format!("{}={}", token.name, token.number)))
            .join(" ")
    }

    #[test]
    fn a_token_is_numbered_where_it_is_declared_or_else_first_named() {
        assert_eq!(numbers("%left A B\n%token C A\n%%\ns: A;"), "B=258 C=259 A=260");
    }

    #[test]
    fn a_string_takes_a_number_unless_it_is_an_alias() {
        assert_eq!(numbers("%left \"==\"\n%token A \"a\" B\n%%\ns: \"a\";"), "A=259 B=260");
    }

    #[test]
    fn marks_in_comments_and_code_end_nothing() {
        assert_eq!(numbers("/* %{\n%% */ %{ char *a = \"%}\"; %} %token A\n%%\ns: A;"), "A=258");
    }
}
