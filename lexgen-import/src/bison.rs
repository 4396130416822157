//! What a bison grammar says of its tokens: their names, numbers and types.

use lexgen_core::internal::Source;

use super::c::literals;
use super::c::tokens::{Class, Token, closers, spelled, tokenize};
use super::c::tree::Expression;

/// bison numbers the tokens that have no number from here on.
pub(crate) const FIRST_TOKEN: i128 = 258;

const DECLARING: [&str; 6] = ["token", "term", "left", "right", "nonassoc", "precedence"];

#[derive(Default)]
pub(crate) struct Grammar {
    pub(crate) tokens: Vec<Terminal>,
    /// C that defines `YYSTYPE`, as the parser's header would.
    pub(crate) declarations: String,
}

pub(crate) struct Terminal {
    pub(crate) name: String,
    pub(crate) number: i128,
    /// The member of `yylval` that holds its value.
    pub(crate) member: Option<String>,
}

/// A token before the numbers are given out.
struct Declared {
    name: String,
    number: Option<i128>,
    tag: Option<String>,
}

pub(crate) fn read(source: &Source) -> Grammar {
    let end = source.text.find("\n%%").unwrap_or(source.text.len());
    let (directives, prologue) = without_prologue(&source.text[..end]);
    let mut tokens = tokenize(&directives, 0);
    tokens.retain(|token| token.class != Class::Comment);

    let is_value_type = |line: &&str| {
        line.contains("YYSTYPE")
            && (line.contains("define") || line.starts_with("typedef") && line.ends_with(';'))
    };
    let mut declarations =
        String::from_iter(prologue.lines().filter(is_value_type).map(|line| format!("{line}\n")));
    let mut declared = Vec::new();
    let mut types = Vec::new();
    let mut prefix = String::new();
    let mut tags_are_types = false;
    for directive in split(&tokens) {
        let Some((word, rest)) = directive.split_first() else { continue };
        let (before, braced) =
            rest.split_at(rest.iter().position(|token| token.is("{")).unwrap_or(rest.len()));
        let inner = braced
            .get(1..braced.iter().rposition(|token| token.is("}")).unwrap_or(0))
            .unwrap_or_default();
        let setting = spelled(before).replace(' ', "");
        match &*word.text {
            word if DECLARING.contains(&word) => declared.extend(symbols(rest)),
            "type" => types.extend(symbols(rest)),
            "union" => {
                declarations += &format!("typedef union {{ {} }} YYSTYPE;\n", spelled(inner))
            }
            "code" if setting == "requires" && !inner.is_empty() => {
                declarations += &directives[inner[0].span.to(inner[inner.len() - 1].span).range()];
                declarations += "\n";
            }
            "define" if setting == "api.token.prefix" => prefix = spelled(inner),
            "define" if setting == "api.value.type" => {
                declarations += &format!("typedef {} YYSTYPE;\n", spelled(inner))
            }
            "define" if setting.starts_with("api.value.type") => tags_are_types = true,
            _ => {}
        }
    }

    let mut tokens = numbered(declared, types);
    for token in &mut tokens {
        token.name.insert_str(0, &prefix);
    }
    if tags_are_types {
        let members = tokens.iter_mut().filter_map(|token| {
            let kind = token.member.as_mut()?;
            Some(format!("{} {};", std::mem::replace(kind, token.name.clone()), token.name))
        });
        declarations += &format!("typedef union {{ {} }} YYSTYPE;\n", String::from_iter(members));
    }
    Grammar { tokens, declarations }
}

/// The text without its `%{ .. %}`, and what those hold.
fn without_prologue(text: &str) -> (String, String) {
    let mut pieces = text.split("%{");
    let mut outside = pieces.next().unwrap_or_default().to_owned();
    let mut inside = String::new();
    for (code, after) in pieces.map(|piece| piece.split_once("%}").unwrap_or((piece, ""))) {
        inside += code;
        outside += after;
    }
    (outside, inside)
}

/// The tokens after each `%`.
fn split(tokens: &[Token]) -> Vec<&[Token]> {
    let closers = closers(tokens);
    let mut directives = Vec::new();
    let mut start = 0;
    let mut at = 0;
    while at < tokens.len() {
        if tokens[at].is("%") {
            directives.push(&tokens[start..at]);
            start = at + 1;
        }
        at = closers[at].unwrap_or(at) + 1;
    }
    directives.push(&tokens[start..]);
    directives
}

/// Reads a list such as `<text> NAME "name" NUMBER 300`.
fn symbols(tokens: &[Token]) -> Vec<Declared> {
    let mut symbols: Vec<Declared> = Vec::new();
    let mut tag = None;
    let mut tokens = tokens.iter().peekable();
    while let Some(token) = tokens.next() {
        match token.class {
            _ if token.is("<") => {
                tag = Some(spelled(&Vec::from_iter(
                    tokens.by_ref().take_while(|token| !token.is(">")).cloned(),
                )))
            }
            // `_("name")` is an alias to be translated.
            Class::Name if tokens.peek().is_some_and(|next| next.is("(")) => {}
            Class::Name => symbols.push(Declared {
                name: token.text.to_string(),
                number: None,
                tag: tag.clone(),
            }),
            Class::Number => {
                if let (Some(last), Some(Expression::Integer(number, _))) =
                    (symbols.last_mut(), literals::number(&token.text))
                {
                    last.number = Some(number);
                }
            }
            _ => {}
        }
    }
    symbols
}

fn numbered(declared: Vec<Declared>, types: Vec<Declared>) -> Vec<Terminal> {
    let mut numbers = rustc_hash::FxHashMap::default();
    let mut tags = rustc_hash::FxHashMap::default();
    for symbol in declared.iter().chain(&types) {
        numbers.extend(symbol.number.map(|number| (&symbol.name, number)));
        tags.extend(symbol.tag.as_ref().map(|tag| (&symbol.name, tag)));
    }
    // The number after the greatest given one goes to bison's token for what is undefined.
    let mut next = numbers.values().map(|number| number + 2).fold(FIRST_TOKEN, i128::max);
    let mut seen = rustc_hash::FxHashSet::default();
    let firsts = declared.iter().filter(|symbol| seen.insert(&symbol.name));
    let terminal = |Declared { name, .. }: &Declared| {
        let number = numbers.get(name).copied().unwrap_or(next);
        next += i128::from(!numbers.contains_key(name));
        Terminal { name: name.clone(), number, member: tags.get(name).map(|tag| tag.to_string()) }
    };
    firsts.map(terminal).collect()
}
