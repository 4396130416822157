//! The names and types that the generated items share, and the methods that several of them have.

use codegen::{Function, Impl, Scope, Struct};
use lexgen_automata::charset::InputUnit;
use proc_macro2::TokenStream;

use super::super::allowed::Form;
use super::super::features::Features;
use super::super::holes::{Hole, Holes};
use super::super::input::EmitInput;
use crate::actions::lifetimes::LifetimeParameter;
use crate::actions::signature::{OptionValue, Signature};

/// What the methods of `lex` are about.
pub const MATCH: &str = "the match";

/// The one private field of a generated struct.
pub const INNER: &str = "__lexgen";

pub struct Names<'a> {
    pub features: &'a Features,
    pub signature: &'a Signature,
    pub form: Form,
    pub module: String,
    pub visibility: String,
    pub lexer: String,
    /// The lexer's name as the start of another.
    pub prefix: String,
    pub mode: String,
    pub text: &'static str,
    pub unit: &'static str,
    pub token_borrows: bool,
}

impl<'f> Names<'f> {
    pub fn new(
        scanner: &EmitInput<'f>,
        features: &'f Features,
        form: Form,
        holes: &mut Holes,
    ) -> Self {
        let signature = scanner.signature;
        let visibility = signature.visibility.as_ref();
        let is_text = scanner.grammar.unit == InputUnit::Char;
        let mode = signature.name_with_suffix("Mode").to_string();
        Names {
            features,
            signature,
            form,
            module: signature.module_name().to_string(),
            visibility: visibility
                .map_or("pub".into(), |given| holes.add(Hole::Tokens(as_ours(given)))),
            lexer: signature.lexer.to_string(),
            prefix: mode[..mode.len() - "Mode".len()].into(),
            mode,
            text: if is_text { "str" } else { "[u8]" },
            unit: if is_text { "char" } else { "u8" },
            token_borrows: signature.span_if_borrows_input(&signature.token).is_some(),
        }
    }

    /// The lexer's lifetimes, with `input` for the input's.
    pub fn arguments(&self, input: &str) -> String {
        let names = self.signature.lifetimes.all.iter().map(|parameter| &parameter.name);
        self.with_input(names, input).join(", ")
    }

    /// The same with their bounds, as a struct or an impl declares them.
    pub fn parameters(&self) -> String {
        Vec::from_iter(self.signature.lifetimes.all.iter().map(declaration)).join(", ")
    }

    fn with_input<'n>(&self, names: impl Iterator<Item = &'n String>, input: &str) -> Vec<String> {
        let is_input = |name: &str| name == self.signature.lifetimes.input;
        names.map(|name| if is_input(name) { input.into() } else { name.clone() }).collect()
    }

    /// The alias for one of the user's types, if they have named that type.
    fn alias(&self, part: &str, given: &Option<OptionValue>, input: &str) -> Option<String> {
        let lifetimes = self.with_input(given.as_ref()?.lifetimes.iter(), input);
        Some(applied(&format!("__{}{part}", self.prefix), &lifetimes))
    }

    pub fn token(&self, lifetime: &str) -> String {
        let none = format!("{}::outcome::NoToken", self.module);
        self.alias("Token", &self.signature.token, lifetime).unwrap_or(none)
    }

    /// What an action fails with.
    pub fn error(&self, lifetime: &str) -> String {
        let message = format!("{}::Message", self.module);
        self.alias("Error", &self.signature.error, lifetime).unwrap_or(message)
    }

    pub fn extra(&self, lifetime: &str) -> String {
        self.alias("Extra", &self.signature.extra, lifetime).unwrap_or("()".into())
    }

    pub fn lexer_error(&self, lifetime: &str) -> String {
        format!("{}::LexerError<{}>", self.module, self.error(lifetime))
    }

    pub fn item(&self, lifetime: &str) -> String {
        format!("::core::result::Result<{}, {}>", self.token(lifetime), self.lexer_error(lifetime))
    }

    pub fn spanned_item(&self, lifetime: &str) -> String {
        format!("Result<(usize, {}, usize), {}>", self.token(lifetime), self.lexer_error(lifetime))
    }

    /// The runtime's state, in a box if a stream has to lend it.
    pub fn held(&self, lifetime: &str) -> String {
        let module = &self.module;
        let holder = if self.features.stream { "feeder::BoxedState" } else { "State" };
        let queue = if self.features.emit {
            format!("Emitted<{}>", self.item(lifetime))
        } else {
            "Absent".into()
        };
        format!("{module}::{holder}<{module}::Compiled, {module}::{queue}>")
    }

    pub fn new_struct<'s>(&self, types: &'s mut Scope, name: &str, doc: &str) -> &'s mut Struct {
        let declared = types.new_struct(name).r#macro(self.form.around_types().trim_end());
        if !doc.is_empty() {
            declared.doc(doc);
        }
        declared.vis(&self.visibility)
    }

    /// Where the last match or item is, and the mode. `subject` is what the docs call that.
    pub fn add_span_and_mode(&self, block: &mut Impl, subject: &str) {
        let Names { module, mode, .. } = self;
        quick(block, "span", &format!("Where {subject} is in the input, in bytes."))
            .arg_ref_self()
            .ret("Range<usize>")
            .line(format!(
                "{}self.__lexgen.view().span()",
                self.note(subject, "note_offsets_used()")
            ));
        quick(block, "mode", "The mode that the next match will be made in.")
            .arg_ref_self()
            .ret(mode)
            .line(format!("{module}::mode_of(self.__lexgen.view().mode())"));
        if self.features.stack {
            quick(block, "depth", "How many modes are on the stack.")
                .arg_ref_self()
                .ret("usize")
                .line("self.__lexgen.view().depth()");
        }
    }

    /// A statement that tells a buffer of tokens what an action depends on, if it is one that asks.
    pub fn note(&self, subject: &str, call: &str) -> String {
        let is_watched = self.features.incremental && subject == MATCH;
        if is_watched { format!("self.__lexgen.{call};\n") } else { String::new() }
    }

    pub fn add_location(&self, block: &mut Impl, subject: &str) {
        let prefix = &self.prefix;
        let doc = format!("The line and column at which {subject} starts");
        method(block, "location", &format!("{doc}, with columns in bytes."))
            .arg_ref_self()
            .ret(format!("{prefix}Location"))
            .line(format!("self.location_in({prefix}Columns::Bytes)"));
        method(block, "location_in", &format!("{doc}."))
            .arg_ref_self()
            .arg("unit", format!("{prefix}Columns"))
            .ret(format!("{prefix}Location"))
            .line("self.__lexgen.view().location_of(self.span().start, unit)");
    }

    pub fn add_text(&self, block: &mut Impl, subject: &str) {
        let text = self.text;
        let (lifetime, kind) = self.lending();
        quick(block, "text", &format!("The text of {subject}."))
            .arg_ref_self()
            .ret(format!("&{lifetime}{text}"))
            .line(format!("self.__lexgen.view().{kind}text()"));
        let doc = format!("Which text {subject} is in: 0 for the input, then each included one.");
        method(block, "source", &doc)
            .arg_ref_self()
            .ret("usize")
            .line("self.__lexgen.view().source()");
    }

    pub fn add_rest(&self, block: &mut Impl, subject: &str) {
        let (lifetime, kind) = self.lending();
        method(block, "rest", &format!("The input after {subject}."))
            .arg_ref_self()
            .ret(format!("&{lifetime}{}", self.text))
            .line(format!(
                "{}self.__lexgen.view().{kind}rest()",
                self.note(subject, "note_read(usize::MAX)")
            ));
    }

    pub fn add_source_text(&self, block: &mut Impl) {
        method(block, "source_text", "The whole input, as it was given.")
            .arg_ref_self()
            .ret(format!("&'src {}", self.text))
            .line("self.__lexgen.view().source_text()");
    }

    /// The lifetime of the text at hand, and the start of the names of the methods that give it.
    /// Text that an action has added belongs to the scanner.
    fn lending(&self) -> (&'static str, &'static str) {
        if self.features.edits { ("", "edited_") } else { ("'src ", "") }
    }

    /// What a parser can do with the modes and with `extra`.
    pub fn add_controls(&self, block: &mut Impl, lifetime: &str) {
        let Names { module, mode, .. } = self;
        let extra = self.extra(lifetime);
        quick(block, "begin", "Changes the mode. A token that has been peeked at stays as it is.")
            .arg_mut_self()
            .arg("mode", mode)
            .line(format!("self.__lexgen.controls().begin({module}::mode_id(mode));"));
        if self.features.stack {
            method(
                block,
                "push",
                "Changes the mode and remembers this one, unless the stack is full.",
            )
            .arg_mut_self()
            .arg("mode", mode)
            .ret("bool")
            .line(format!("self.__lexgen.controls().push({module}::mode_id(mode))"));
            method(block, "pop", "Goes back to the mode before the last `push`, if there is one.")
                .arg_mut_self()
                .ret("bool")
                .line("self.__lexgen.controls().pop()");
        }
        let doc = "The state that actions have as `lex.extra`.";
        quick(block, "extra", doc)
            .arg_ref_self()
            .ret(format!("&{extra}"))
            .line("self.__lexgen.extra()");
        quick(block, "extra_mut", doc)
            .arg_mut_self()
            .ret(format!("&mut {extra}"))
            .line("self.__lexgen.extra_mut()");
        method(
            block,
            "into_extra",
            "Ends the scan, and gives up what actions have as `lex.extra`.",
        )
        .arg_self()
        .ret(&extra)
        .line("self.__lexgen.into_extra()");
    }
}

/// rustc takes an item for the user's if its first token is, and would report it if it is unused.
fn as_ours(visibility: &OptionValue) -> TokenStream {
    let copy = visibility.text.parse().ok().filter(|_| !visibility.text.contains("$crate"));
    copy.unwrap_or_else(|| visibility.tokens.clone())
}

/// A name with its generic arguments, if it has any.
pub fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}<{}>", arguments.join(", ")) }
}

pub fn declaration(LifetimeParameter { name, outlives }: &LifetimeParameter) -> String {
    if outlives.is_empty() { name.clone() } else { format!("{name}: {}", outlives.join(" + ")) }
}

pub fn method<'a>(block: &'a mut Impl, name: &str, doc: &str) -> &'a mut Function {
    block.new_fn(name).doc(doc).vis("pub").attr("inline")
}

/// A method that is called for every token.
pub fn quick<'a>(block: &'a mut Impl, name: &str, doc: &str) -> &'a mut Function {
    block.new_fn(name).doc(doc).vis("pub").attr("inline(always)")
}

/// The left side of a bound that may not hold. Written so, it takes a method away and is no error.
pub fn provided(ty: &str) -> String {
    format!("for<'__any> {ty}")
}

/// `scanner` is an expression for what has `span` and `mode`.
pub fn add_debug(block: &mut Impl, name: &str, scanner: &str) {
    block
        .impl_trait("fmt::Debug")
        .new_fn("fmt")
        .arg_ref_self()
        .arg("f", "&mut fmt::Formatter<'_>")
        .ret("fmt::Result")
        .line(format!("f.debug_struct(\"{name}\")"))
        .line(format!("    .field(\"span\", &{scanner}.span())"))
        .line(format!("    .field(\"mode\", &{scanner}.mode())"))
        .line("    .finish_non_exhaustive()");
}

/// `parts` are the user's types that the struct holds. `more` gives any second field its value.
///
/// A bound on the field's own type would make the whole runtime reachable, as lints see it.
pub fn add_clone(block: &mut Impl, parts: &[String], more: &str) {
    block.impl_trait("Clone");
    for part in parts {
        block.bound(provided(part), "Clone");
    }
    let clone = block.new_fn("clone").arg_ref_self().ret("Self");
    clone.line(format!("Self {{ __lexgen: self.__lexgen.clone(){more} }}"));
}

/// The item's type is a parameter, since a public impl could not name a token that is private.
pub fn add_iterator<'a>(block: &'a mut Impl, module: &str, item: &str) -> &'a mut Function {
    block.generic("__Item").impl_trait("Iterator").associate_type("Item", "__Item");
    block.bound(item, format!("{module}::adapters::Is<Type = __Item>"));
    block.new_fn("next").attr("inline(always)").arg_mut_self().ret("Option<__Item>")
}

pub fn add_spans(block: &mut Impl, module: &str) {
    block.r#macro("#[doc(hidden)]").impl_trait(format!("{module}::adapters::Spans"));
    let span = block.new_fn("span_of_last").attr("inline(always)");
    span.arg_ref_self().ret("Range<usize>").line("self.span()");
}
