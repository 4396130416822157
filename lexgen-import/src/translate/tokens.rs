//! What an action returns: a variant of `Token`, with the parts of `yylval` that go with it.

use lexgen_core::internal::variant_identifier;

use super::body::{Exit, Host};
use super::translator::{TokenNumber, Translator};
use super::types::Type;
use super::value::Value;
use crate::bison::FIRST_TOKEN;
use crate::c::tree::{Expression, Integer};
use crate::rust::code::{Code, byte_literal, listed};
use crate::rust::definitions::{Definition, Section, Uses};
use crate::rust::lines::{self, Line};

/// The variants that are not named by the spec: each one's name, declaration and number.
const UNNAMED: [(&str, &str, &str); 3] = [
    ("End", "/// flex's 0. Scanning can go on after it.\nEnd,", "Token::End => 0"),
    ("Char", "Char(u8),", "Token::Char(byte) => (*byte as i8).into()"),
    ("Code", "Code(i32),", "Token::Code(code) => *code"),
];

fn variant_of(name: &str) -> String {
    let name = name.rsplit("::").next().unwrap_or(name);
    if UNNAMED.iter().any(|(unnamed, ..)| *unnamed == name) {
        format!("{name}_")
    } else {
        variant_identifier(name)
    }
}

impl Translator<'_> {
    /// The name, if an expression is a token's.
    pub(super) fn token_name<'e>(&self, expression: &'e Expression) -> Option<&'e str> {
        expression
            .name()
            .filter(|name| self.is_constant(name) && !self.symbols.functions.contains_key(name))
    }

    pub(super) fn token_number(&mut self, name: &str) -> TokenNumber {
        let number_in_grammar = self.symbols.terminals.get(name).map(|token| token.number);
        let given =
            self.symbols.constants.get(name).map(|constant| constant.value).or(number_in_grammar);
        let made_up =
            FIRST_TOKEN + (self.symbols.terminals.len() + self.token_numbers.len()) as i128;
        *self
            .token_numbers
            .entry(name.into())
            .or_insert(TokenNumber { value: given.unwrap_or(made_up), is_made_up: given.is_none() })
    }

    pub(super) fn with_made_up_numbers(&self, definition: Definition) -> Definition {
        let at = self.context.job.spec.rules_separator().start;
        definition
            .with_todo(at, "the numbers of the tokens are made up; --grammar gives the parser's")
    }

    /// `return value;` in an action.
    pub(super) fn return_token(&mut self, value: &Expression) -> Option<()> {
        if self.body.locals.get("yytext").is_some_and(|copy| !copy.is_empty())
            && self.body.path.values_set.is_empty()
        {
            self.add_todo("the parser does not see what this action writes to `yytext`");
        }
        let made = value
            .call()
            .and_then(|(name, arguments)| Some((name.rsplit_once("::make_")?.1, arguments)));
        let token = match (value, made) {
            (Expression::Cast(_, inner), _) if self.token_name(inner).is_some() => {
                return self.return_token(inner);
            }
            (Expression::Binary(",", pair), _) => {
                return self.effect(&pair[0]).and_then(|()| self.return_token(&pair[1]));
            }
            (Expression::Assign(None, pair), _) if self.token_name(&pair[1]).is_some() => {
                return self.effect(value).and_then(|()| self.return_token(&pair[1]));
            }
            (_, Some((name, arguments))) => self.made_token(name, arguments)?,
            _ => match self.token_name(value) {
                Some(name) => self.named_token(name),
                None => return self.return_number(value),
            },
        };
        self.leave_with(token);
        Some(())
    }

    fn return_number(&mut self, value: &Expression) -> Option<()> {
        let value = self.value(value).filter(|value| value.kind.integer().is_some())?;
        let token = match value.constant.map(|code| Integer::INT.wrap(code)) {
            Some(0) => {
                self.return_end();
                return Some(());
            }
            Some(code @ 1..0x80) if value.kind == Type::Char => {
                self.unnamed("Char", Some(&byte_literal(code as u8)))
            }
            Some(code) => self.unnamed("Code", Some(&code.to_string())),
            None if value.kind == Type::Char => self.unnamed("Char", Some(&value.code.text)),
            None => {
                let mut code = self.convert(&value, &Type::INT)?.code;
                if self.changes_scanner(&code) || self.body.exit == Exit::EndAction {
                    code = self.keep("code", &code);
                }
                if self.body.exit == Exit::EndAction {
                    let (then, ()) = self.apart(Self::return_end);
                    self.body.lines.push(Line::If {
                        condition: format!("{code} == 0"),
                        then,
                        otherwise: Vec::new(),
                    });
                    self.body.has_branches = true;
                }
                // What goes with a token that is not known has to be where the parser can find it.
                self.learned.stored_values.extend(self.body.path.values_set.iter().cloned());
                format!(
                    "token_with({code}, {})",
                    if self.body.host == Host::Driver { "lexer.extra()" } else { "&lex.extra" }
                )
            }
        };
        self.leave_with(token);
        Some(())
    }

    /// `return 0;`, after which flex's scanner can be called again.
    fn return_end(&mut self) {
        let token = match self.body.exit {
            Exit::EndAction if self.body.path.has_next_file || self.body.path.changes_mode => {
                self.unnamed("End", None)
            }
            Exit::EndAction => {
                return self.body.lines.push(Line::Return(Some("lex.stop()".into())));
            }
            _ => self.unnamed("End", None),
        };
        self.body.path.has_effects = false;
        self.leave_with(token);
    }

    pub(super) fn leave_with(&mut self, token: String) {
        let mut token = Code::atom(if self.body.exit == Exit::Entry {
            format!("Some(Ok({token}))")
        } else {
            token
        });
        let (going_on, ()) = self.apart(Self::go_on_after_end);
        if !going_on.is_empty() && token.text.contains("(lex") {
            token = self.keep("token", &token);
        }
        self.body.lines.extend(going_on);
        self.body.lines.push(Line::Return(Some(token.text)));
    }

    /// flex runs an action for the end again and again, and lexgen once. That shows only if the
    /// action could do something else the next time.
    pub(super) fn go_on_after_end(&mut self) {
        if self.body.exit != Exit::EndAction {
        } else if self.body.path.has_next_file {
            self.read_next_file();
        } else if self.body.has_branches && self.body.path.has_effects {
            self.scan_again();
        }
    }

    fn unnamed(&mut self, name: &str, value: Option<&str>) -> String {
        for (name, text, _) in UNNAMED.into_iter().filter(|(known, ..)| *known == name) {
            self.definitions
                .add(&format!("Token::{name}"), Definition::new(Section::Variant, text));
        }
        value.map_or(format!("Token::{name}"), |value| format!("Token::{name}({value})"))
    }

    /// bison's `make_NAME(value, location)` for C++. The lexer has the location as its span.
    fn made_token(&mut self, name: &str, arguments: &[Expression]) -> Option<String> {
        let is_location = |last: &Expression| last.name().is_some_and(|name| name.contains("loc"));
        let values = if arguments.last().is_some_and(is_location) {
            &arguments[..arguments.len() - 1]
        } else {
            arguments
        };
        match values {
            [] => {}
            [value] => {
                let member =
                    Expression::Field(Box::new(Expression::Name("yylval".into())), name.into());
                self.effect(&Expression::Assign(None, Box::new([member, value.clone()])))?;
            }
            _ => return None,
        }
        Some(self.named_token(name))
    }

    /// Learns that a token carries whatever has been set on the way here.
    pub(super) fn learn_payload(&mut self, name: &str) {
        if !self.body.path.values_set.is_empty() {
            self.learned
                .payloads
                .entry(name.into())
                .or_default()
                .extend(self.body.path.values_set.iter().cloned());
        }
    }

    /// The places of a token's values. It also defines the variant.
    fn payload(&mut self, name: &str) -> Vec<Value> {
        self.token_number(name);
        let mut paths = self.known.payloads.get(name).cloned().unwrap_or_default();
        let member = self.symbols.terminals.get(name).and_then(|token| token.member.as_ref());
        let declared = member.map(|member| format!("yylval.{member}"));
        paths.extend(declared.filter(|declared| {
            !paths.iter().any(|path| path.starts_with(&format!("{declared}.")))
        }));
        let places = Vec::from_iter(paths.iter().filter_map(|path| self.group_as_value(path)));
        let kinds =
            Vec::from_iter(places.iter().map(|place| Code::atom(self.rust_type(&place.kind))));
        let variant = variant_of(name);
        let text = if kinds.is_empty() {
            format!("{variant},")
        } else {
            format!("{variant}({}),", listed(&kinds))
        };
        self.definitions.add(
            &format!("Token::{}", variant.trim_start_matches("r#")),
            Definition::new(Section::Variant, text),
        );
        places
    }

    fn named_token(&mut self, name: &str) -> String {
        self.learn_payload(name);
        let mut values = Vec::new();
        for place in self.payload(name).iter().rev() {
            values.push(
                self.just_assigned(place, values.is_empty())
                    .unwrap_or_else(|| self.stored_value(place)),
            );
        }
        values.reverse();
        with_values(name, &values)
    }

    fn stored_value(&mut self, place: &Value) -> Code {
        self.learned.stored_values.extend(place.path.clone());
        match place.kind {
            Type::Buffer(_) | Type::Text => Code::atom(format!("c::strdup(&{})", place.code)),
            _ if place.kind.is_copy() => place.code.clone(),
            _ => place.code.then(".clone()"),
        }
    }

    /// Takes back the assignment to a part of `yylval` that nothing else reads, and gives its value.
    fn just_assigned(&mut self, place: &Value, may_be_inline: bool) -> Option<Code> {
        if !self.is_settled || self.known.stored_values.contains(place.path.as_ref()?) {
            return None;
        }
        let is_harmless = |line: &Line| match line {
            Line::Statement(text) => {
                !text.contains(&place.code.text)
                    && !text.contains("(lex,")
                    && !text.contains("(lex)")
            }
            line => line.is_comment(),
        };
        let at = self.body.lines.iter().rposition(|line| !is_harmless(line))?;
        let Line::Statement(assignment) = &self.body.lines[at] else { return None };
        let value = assignment.strip_prefix(&format!("{} = ", place.code))?.to_owned();
        if may_be_inline && self.body.lines[at + 1..].iter().all(Line::is_comment) {
            self.body.lines.remove(at);
            return Some(Code::atom(value));
        }
        let name = self.local_name(
            place
                .path
                .as_ref()?
                .rsplit('.')
                .next()
                .filter(|name| *name != "yylval")
                .unwrap_or("value"),
        );
        self.body.lines[at] = Line::Statement(format!("let {name} = {value}"));
        Some(Code::atom(name))
    }

    /// The tokens of the grammar, all of which its parser will name.
    pub(super) fn all_of_grammar(&mut self) -> String {
        let names = self.context.surroundings.grammar.tokens.iter().map(|token| &token.name);
        String::from_iter(names.map(|name| {
            self.payload(name);
            with_values(name, &[]) + ";"
        }))
    }

    /// The function that makes a token of a number, for a `return` of something that is computed.
    pub(super) fn define_token_with(&mut self, uses: &Uses) {
        let mut arms = vec![("0".to_owned(), self.unnamed("End", None))];
        let mut seen = rustc_hash::FxHashSet::from_iter([0]);
        for (name, TokenNumber { value: number, .. }) in
            self.token_numbers.clone().into_iter().filter(|(_, number)| seen.insert(number.value))
        {
            let values =
                Vec::from_iter(self.payload(&name).iter().map(|place| self.stored_value(place)));
            arms.push((
                number.to_string(),
                with_values(&name, &values).replace("lex.extra.", "extra."),
            ));
        }
        if uses.contains_key("Token::Char") {
            arms.push(("1..=127".into(), self.unnamed("Char", Some("code as u8"))));
        }
        arms.push(("_".into(), self.unnamed("Code", Some("code"))));
        let has_values = arms.iter().any(|(_, token)| token.contains("extra."));
        let arms =
            arms.into_iter().map(|(pattern, token)| (pattern, vec![Line::Tail(token)])).collect();
        let head = format!(
            "pub fn token_with(code: i32, {}extra: &Extra) -> Token",
            if has_values { "" } else { "_" }
        );
        let text = format!(
            "/// The token that has this number in C.\n{head} {}",
            lines::block(&[Line::Match { on: "code".into(), arms }])
        );
        self.define_with_numbers("token_with", text);
    }

    /// The method that gives a token's number, for a `main` that looks at what `yylex` returns.
    pub(super) fn define_token_code(&mut self, uses: &Uses) {
        let is_used = |variant: &str| {
            uses.contains_key(&format!("Token::{}", variant.trim_start_matches("r#")))
        };
        let mut arms = Vec::from_iter(
            UNNAMED.iter().filter(|(name, ..)| is_used(name)).map(|(.., arm)| format!("{arm},\n")),
        );
        for (name, TokenNumber { value: number, .. }) in
            self.token_numbers.iter().filter(|(name, _)| is_used(&variant_of(name)))
        {
            let has_values = self
                .definitions
                .get(&format!("Token::{}", variant_of(name).trim_start_matches("r#")))
                .is_some_and(|found| found.text.contains('('));
            arms.push(format!(
                "Token::{}{} => {number},\n",
                variant_of(name),
                if has_values { "(..)" } else { "" }
            ));
        }
        let choice = if arms.is_empty() {
            "match *self {}".into()
        } else {
            format!("match self {{\n{}}}", lines::indented(&arms.concat()))
        };
        let method = format!(
            "/// Its number in C.\npub fn code(&self) -> i32 {{\n{}}}",
            lines::indented(&choice)
        );
        self.define_with_numbers(".code", format!("impl Token {{\n{}}}", lines::indented(&method)));
    }

    fn define_with_numbers(&mut self, path: &str, text: String) {
        let mut definition = Definition::new(Section::Function, text);
        if self.token_numbers.values().any(|number| number.is_made_up) {
            definition = self.with_made_up_numbers(definition);
        }
        self.definitions.add(path, definition);
    }
}

fn with_values(name: &str, values: &[Code]) -> String {
    let variant = variant_of(name);
    if values.is_empty() {
        format!("Token::{variant}")
    } else {
        format!("Token::{variant}({})", listed(values))
    }
}
