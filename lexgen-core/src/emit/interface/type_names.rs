//! Spells the types that generated code mentions.
//!
//! A method's parameter `input_lifetime` is what to write where a type has the input's lifetime. In
//! a lexer that is the declared one. A stream outlives each piece of its input, so it uses `'static`
//! for what it keeps, and `'_` for what it lends.

use super::super::features::Features;
use super::super::input::EmitInput;
use super::super::layout::push_indented;
use crate::actions::signature::{Signature, TypeOrVisibility};

/// A longer type gets a line for each argument. This leaves room for what comes before the type.
const MAX_TYPE_WIDTH: usize = 76;

pub(crate) struct TypeNames<'a> {
    signature: &'a Signature,
    features: &'a Features,
    /// The scanner's hidden module.
    pub(crate) module: String,
    /// The lexer's name without any `r#`. It starts the names of the other types.
    pub(crate) prefix: String,
    /// The lexer's lifetimes with their bounds, as a struct or an impl declares them.
    pub(crate) parameters: Vec<String>,
    /// Like `parameters`, without the input's lifetime. The types that outlive an input have these.
    pub(crate) non_input_parameters: Vec<String>,
    /// The names of `non_input_parameters`, without their bounds.
    pub(crate) non_input_lifetimes: Vec<String>,
}

impl<'a> TypeNames<'a> {
    pub(crate) fn new(input: &EmitInput<'a>, features: &'a Features) -> TypeNames<'a> {
        let signature = input.signature;
        let mut parameters = Vec::new();
        let mut non_input_parameters = Vec::new();
        let mut non_input_lifetimes = Vec::new();
        for lifetime in &signature.lifetimes.all {
            let mut declaration = lifetime.name.clone();
            if !lifetime.outlives.is_empty() {
                declaration += ": ";
                declaration += &lifetime.outlives.join(" + ");
            }
            if lifetime.name != signature.lifetimes.input {
                non_input_parameters.push(declaration.clone());
                non_input_lifetimes.push(lifetime.name.clone());
            }
            parameters.push(declaration);
        }
        TypeNames {
            signature,
            features,
            module: signature.module_name().to_string(),
            prefix: signature.name_with_suffix("").to_string(),
            parameters,
            non_input_parameters,
            non_input_lifetimes,
        }
    }

    /// Returns the lexer's lifetimes as a list of arguments, such as `'src, 'arena`.
    pub(crate) fn arguments(&self, input_lifetime: &str) -> String {
        let mut arguments = Vec::new();
        for lifetime in &self.signature.lifetimes.all {
            arguments.push(self.replace_input_lifetime(&lifetime.name, input_lifetime));
        }
        arguments.join(", ")
    }

    pub(crate) fn lexer(&self, input_lifetime: &str) -> String {
        format!("{}<{}>", self.signature.lexer, self.arguments(input_lifetime))
    }

    /// Returns a generated type that has all of the lexer's lifetimes, such as `LexerContext<'src>`.
    pub(crate) fn borrowing_type(&self, suffix: &str) -> String {
        format!("{}{suffix}<{}>", self.prefix, self.arguments(&self.signature.lifetimes.input))
    }

    /// Returns a generated type that has every lifetime but the input's, such as `LexerFeeder`.
    pub(crate) fn owning_type(&self, suffix: &str) -> String {
        generic(&format!("{}{suffix}", self.prefix), &self.non_input_lifetimes)
    }

    pub(crate) fn token(&self, input_lifetime: &str) -> String {
        match &self.signature.token {
            Some(token) => self.alias("Token", token, input_lifetime),
            None => format!("{}::outcome::NoToken", self.module),
        }
    }

    /// Returns the type that an action fails with.
    pub(crate) fn action_error(&self, input_lifetime: &str) -> String {
        match &self.signature.error {
            Some(error) => self.alias("Error", error, input_lifetime),
            None => format!("{}::Message", self.module),
        }
    }

    /// Returns the type that the lexer yields in place of a token, by its public alias `LexerError`.
    pub(crate) fn error(&self, input_lifetime: &str) -> String {
        let name = format!("{}Error", self.prefix);
        match &self.signature.error {
            Some(error) => self.with_lifetimes(&name, error, input_lifetime),
            None => name,
        }
    }

    pub(crate) fn extra(&self, input_lifetime: &str) -> String {
        match &self.signature.extra {
            Some(extra) => self.alias("Extra", extra, input_lifetime),
            None => "()".to_owned(),
        }
    }

    /// Returns the type of a token or an error, in a form that is right among the user's items.
    pub(crate) fn item(&self, input_lifetime: &str) -> String {
        generic("::core::result::Result", &[self.token(input_lifetime), self.error(input_lifetime)])
    }

    /// Returns the type that stores the runtime's state. A stream has to lend it, and so boxes it.
    pub(crate) fn storage(&self, input_lifetime: &str) -> String {
        let queue = if self.features.report {
            self.runtime_type("ReportQueue", &[self.item(input_lifetime)])
        } else if self.features.emit {
            self.runtime_type("EmitQueue", &[self.item(input_lifetime)])
        } else {
            self.runtime_type("Absent", &[])
        };
        let name = if self.features.stream { "feeder::BoxedState" } else { "State" };
        self.runtime_type(name, &[self.runtime_type("Compiled", &[]), queue])
    }

    /// Returns a type of the hidden module, with its arguments.
    pub(crate) fn runtime_type(&self, path: &str, arguments: &[String]) -> String {
        generic(&format!("{}::{path}", self.module), arguments)
    }

    /// Returns the type of a field that uses each of `non_input_lifetimes`.
    pub(crate) fn lifetime_marker(&self) -> String {
        let mut references = Vec::new();
        for lifetime in &self.non_input_lifetimes {
            references.push(format!("&{lifetime} (),"));
        }
        format!("::core::marker::PhantomData<({})>", references.join(" "))
    }

    pub(crate) fn token_borrows_input(&self) -> bool {
        self.signature.span_if_borrows_input(&self.signature.token).is_some()
    }

    /// Returns the private alias for one of the user's types, such as `__LexerToken<'src>`.
    fn alias(&self, suffix: &str, user_type: &TypeOrVisibility, input_lifetime: &str) -> String {
        self.with_lifetimes(&format!("__{}{suffix}", self.prefix), user_type, input_lifetime)
    }

    /// Returns `name` with the lifetimes that one of the user's types takes from the lexer.
    fn with_lifetimes(
        &self,
        name: &str,
        user_type: &TypeOrVisibility,
        input_lifetime: &str,
    ) -> String {
        let mut arguments = Vec::new();
        for lifetime in &user_type.lifetimes {
            arguments.push(self.replace_input_lifetime(lifetime, input_lifetime));
        }
        generic(name, &arguments)
    }

    fn replace_input_lifetime(&self, lifetime: &str, input_lifetime: &str) -> String {
        let is_input = lifetime == self.signature.lifetimes.input;
        if is_input { input_lifetime.to_owned() } else { lifetime.to_owned() }
    }
}

/// Returns `name<arguments>`, or just the name if there are none. A long type takes several lines.
pub(crate) fn generic(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() {
        return name.to_owned();
    }
    let one_line = format!("{name}<{}>", arguments.join(", "));
    if one_line.len() <= MAX_TYPE_WIDTH {
        return one_line;
    }
    let mut lines = format!("{name}<\n");
    for argument in arguments {
        push_indented(&mut lines, "    ", &format!("{argument},"));
    }
    lines + ">"
}

#[cfg(test)]
mod tests {
    use super::generic;

    #[test]
    fn a_short_type_takes_one_line() {
        assert_eq!(generic("Feeder", &[]), "Feeder");
        assert_eq!(generic("Reader", &["'a".into(), "R".into()]), "Reader<'a, R>");
    }

    #[test]
    fn a_long_type_has_a_line_for_each_argument_at_every_depth() {
        let long = "T".repeat(80);
        let nested = generic("Result", &[generic("Box", std::slice::from_ref(&long)), "E".into()]);
        assert_eq!(nested, format!("Result<\n    Box<\n        {long},\n    >,\n    E,\n>"));
    }
}
