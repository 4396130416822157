//! Builds the structs that users see, with the crate `codegen`. Each wraps a type of the runtime.
//!
//! A user may have given the lexer, the context or the feeder methods of their own. A new method of the
//! same name would clash with those, or hide them. So each of these three wraps a struct of *additions*,
//! whose methods are reached through `Deref`, which rustc tries last.

use codegen::{Formatter, Struct};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;

use super::super::allowed_lints::OutputForm;
use super::super::features::Features;
use super::super::holes::{Hole, Holes};
use super::super::input::EmitInput;
use super::super::layout::push_indented;
use super::filler::Filler;
use super::type_names::{TypeNames, generic};
use crate::actions::parse::leaf_tokens;
use crate::actions::signature::TypeOrVisibility;

/// The example is not marked as Rust, or it would be a doctest in the user's crate.
const LEXER_DOC: &str = r#"A lexer: an iterator that cuts a text into tokens.

```text
let mut lexer = $Lexer::new(input);
while let Some(result) = lexer.next() {
    match result {
        Ok(token) => println!("{token:?} at {}", lexer.location()),
        Err(error) => println!("error: {error}"),
    }
}
```

The longest match wins, and of equally long ones the first rule. After an error, the lexer goes on.
`peek` looks ahead, and `span` and `text` describe the last token."#;

/// The private field in which a struct holds the runtime's type.
const INNER_FIELD: &str = "__lexgen";

/// Defines the placeholders that hold the structs, and the one for their visibility.
pub(crate) fn define(
    filler: &mut Filler,
    input: &EmitInput,
    features: &Features,
    form: OutputForm,
    types: &TypeNames,
    holes: &mut Holes,
) {
    let visibility = match &input.signature.visibility {
        None => Some("pub".to_owned()),
        Some(given) if given.tokens.is_empty() => None,
        Some(given) => Some(holes.add(Hole::Tokens(without_user_spans(given)))),
    };
    // The value ends in a space, unless it is empty.
    match &visibility {
        Some(visibility) => filler.set("visibility", &format!("{visibility} ")),
        None => filler.set("visibility", ""),
    }

    let input_lifetime = &input.signature.lifetimes.input;
    let builder = StructBuilder {
        types,
        input_lifetime,
        visibility,
        attributes: form.attributes_for_types(),
    };
    let mut structs = vec![builder.lexer(input, holes), builder.checkpoint(), builder.context()];
    if features.stream {
        structs.push(builder.feeder());
        filler.set("feeder_iterator_struct", &builder.feeder_iterator());
    }
    if features.reader {
        structs.push(builder.reader());
    }
    if features.incremental {
        structs.push(builder.state());
        structs.push(builder.buffer());
        filler.set("buffer_iterator_struct", &builder.buffer_iterator());
    }
    filler.set("structs", &structs.join("\n"));
}

/// Returns a visibility as tokens of the macro's own.
///
/// rustc takes an item for the user's if its first token is theirs, and then warns if the item is
/// unused. Only `$crate` cannot be parsed again from its text, and so stays as it is.
fn without_user_spans(visibility: &TypeOrVisibility) -> TokenStream {
    let tokens = visibility.tokens.clone();
    if has_dollar_crate(tokens.clone()) {
        return tokens;
    }
    visibility.text.parse().unwrap_or(tokens)
}

fn has_dollar_crate(tokens: TokenStream) -> bool {
    for token in leaf_tokens(tokens) {
        if matches!(token, TokenTree::Ident(name) if name == "$crate") {
            return true;
        }
    }
    false
}

/// What all the structs have in common. The method for each struct returns its declaration.
struct StructBuilder<'a> {
    types: &'a TypeNames<'a>,
    input_lifetime: &'a str,
    /// This is `None` if the structs are private.
    visibility: Option<String>,
    attributes: String,
}

impl StructBuilder<'_> {
    fn lexer(&self, input: &EmitInput, holes: &mut Holes) -> String {
        let types = self.types;
        let call = &input.spec.macro_call;
        let mut user_attributes = String::new();
        if !call.attributes.is_empty() {
            user_attributes = holes.add(Hole::Tokens(call.attributes.clone())) + "\n";
        }
        // The name keeps its span, so that an editor finds the definition in the macro's call.
        let name = holes.add(Hole::Tokens(input.signature.lexer.to_token_stream()));
        let mut lexer = self.new_struct(&name, &types.parameters);
        lexer.r#macro(self.attributes.trim_end());
        if !call.is_documented {
            lexer.doc(LEXER_DOC.replace("$Lexer", &types.prefix));
        }
        let arguments = [
            self.input_lifetime.to_owned(),
            types.borrowing_type("Context"),
            types.item(self.input_lifetime),
        ];
        lexer.field(INNER_FIELD, format!("__{}", types.borrowing_type("Additions")));
        let additions =
            self.additions("", &types.parameters, &[types.runtime_type("Lexer", &arguments)]);
        format!("{user_attributes}{}\n{additions}", to_text(&lexer))
    }

    fn checkpoint(&self) -> String {
        let doc = "A place that the lexer can be rewound to.";
        let mut checkpoint = self.named_struct("Checkpoint", &self.types.parameters, doc);
        checkpoint.field(INNER_FIELD, self.types.lexer(self.input_lifetime));
        to_text(&checkpoint)
    }

    fn context(&self) -> String {
        let types = self.types;
        let doc = "The type of `lex` in an action. All its offsets and lengths count bytes.";
        let mut context = self.named_struct("Context", &types.parameters, doc);
        let extra = context.new_field("extra", types.extra(self.input_lifetime));
        extra.vis("pub").doc("Your own state, of the type that the option `extra-type` names.");
        let arguments = [self.input_lifetime.to_owned(), types.storage(self.input_lifetime)];
        context.field(INNER_FIELD, format!("__{}", types.borrowing_type("ContextAdditions")));
        // Rust requires each lifetime to be used, and one may belong to `extra` alone.
        let fields = [types.runtime_type("Context", &arguments), types.lifetime_marker()];
        format!("{}\n{}", to_text(&context), self.additions("Context", &types.parameters, &fields))
    }

    fn feeder(&self) -> String {
        let doc = "A scanner that is given its input in chunks.\n\n\
                   Call `feed` with each chunk and then `finish`, and take tokens in between.";
        let types = self.types;
        let mut feeder = self.named_struct("Feeder", &types.non_input_parameters, doc);
        feeder.field(INNER_FIELD, format!("__{}", types.owning_type("FeederAdditions")));
        let inner = self.feeder_type("feeder::Feeder", vec![types.runtime_type("Buffer", &[])]);
        let fields = [inner, types.lifetime_marker()];
        format!(
            "{}\n{}",
            to_text(&feeder),
            self.additions("Feeder", &types.non_input_parameters, &fields)
        )
    }

    /// Returns the struct of additions for the struct whose name ends in `suffix`.
    fn additions(&self, suffix: &str, parameters: &[String], field_types: &[String]) -> String {
        let owner = format!("{}{suffix}", self.types.prefix);
        let mut additions = self.new_struct(&format!("__{owner}Additions"), parameters);
        additions.doc(format!(
            "More methods of `{owner}`. Any of your own with the same names come first."
        ));
        additions.r#macro(self.attributes.trim_end());
        add_tuple_fields(&mut additions, field_types);
        to_text(&additions)
    }

    /// The runtime's own iterator is wrapped, or lints would take it for a part of the interface.
    fn feeder_iterator(&self) -> String {
        let mut iterator = self.new_struct("__Tokens", &self.types.parameters);
        iterator.doc("An iterator over the tokens and errors that a feeder's input so far allows.");
        let arguments = vec![self.input_lifetime.to_owned(), self.types.borrowing_type("Context")];
        add_tuple_fields(&mut iterator, &[self.feeder_type("feeder::WindowItems", arguments)]);
        to_text(&iterator)
    }

    /// Returns one of the runtime's types for feeders. Their last three arguments are what a feeder
    /// keeps between chunks: its state, `extra`, and an item that has been peeked at.
    fn feeder_type(&self, path: &str, mut arguments: Vec<String>) -> String {
        let types = self.types;
        arguments.push(types.storage("'static"));
        arguments.push(types.extra("'static"));
        if types.token_borrows_input() {
            arguments.push(types.runtime_type("Absent", &[]));
        } else {
            arguments.push(generic("::core::option::Option", &[types.item("'static")]));
        }
        types.runtime_type(path, &arguments)
    }

    fn reader(&self) -> String {
        let doc = "A scanner over an `io::Read`.\n\n\
                   It has the methods of the feeder, such as `next_token` and `span`. If tokens own\n\
                   their data, it is an iterator too.";
        let mut reader = self.named_struct("Reader", &self.types.non_input_parameters, doc);
        reader.generic("R".to_owned());
        reader.field(INNER_FIELD, self.types.owning_type("Feeder"));
        reader.field("__source", self.types.runtime_type("ChunkReader<R>", &[]));
        to_text(&reader)
    }

    fn state(&self) -> String {
        let doc = "What a lexer needs to resume from a place: its mode, its stack, `extra`, and\n\
                   whether a line starts there.";
        let inner = self.types.runtime_type("ResumeState", &[self.types.extra("'static")]);
        self.owning_struct("State", doc, inner)
    }

    fn buffer(&self) -> String {
        let types = self.types;
        let doc = "All the tokens and errors of a text, kept up to date as the text is edited.\n\n\
                   It does not borrow the text.";
        let arguments =
            [types.token("'static"), types.action_error("'static"), types.extra("'static")];
        self.owning_struct("Tokens", doc, types.runtime_type("TokenBuffer", &arguments))
    }

    fn buffer_iterator(&self) -> String {
        let types = self.types;
        let buffer_lifetime = "'__own".to_owned();
        let mut parameters = types.non_input_lifetimes.clone();
        parameters.insert(0, buffer_lifetime.clone());
        let mut iterator = self.new_struct("__Items", &parameters);
        iterator.doc("An iterator over the tokens and errors of a buffer.");
        let arguments = [
            buffer_lifetime,
            types.token("'static"),
            types.action_error("'static"),
            types.extra("'static"),
        ];
        let inner = types.runtime_type("Iter", &arguments);
        add_tuple_fields(&mut iterator, &[inner, types.lifetime_marker()]);
        to_text(&iterator)
    }

    /// Returns a struct that has every lifetime but the input's, and holds the type `inner`.
    fn owning_struct(&self, suffix: &str, doc: &str, inner: String) -> String {
        let mut owner = self.named_struct(suffix, &self.types.non_input_parameters, doc);
        owner.field(INNER_FIELD, inner);
        // Rust requires each lifetime to be used, and `inner` may not use them all.
        if !self.types.non_input_lifetimes.is_empty() {
            owner.field("__lifetimes", self.types.lifetime_marker());
        }
        to_text(&owner)
    }

    /// Starts a struct that stands among the user's items, and is named after the lexer.
    fn named_struct(&self, suffix: &str, parameters: &[String], doc: &str) -> Struct {
        let mut named = self.new_struct(&format!("{}{suffix}", self.types.prefix), parameters);
        named.doc(doc).r#macro(self.attributes.trim_end());
        named
    }

    fn new_struct(&self, name: &str, parameters: &[String]) -> Struct {
        let mut declaration = Struct::new(name);
        if let Some(visibility) = &self.visibility {
            declaration.vis(visibility.as_str());
        }
        for parameter in parameters {
            declaration.generic(parameter.clone());
        }
        declaration
    }
}

/// Gives each field of a tuple struct its own lines. `codegen` would put them all after the name.
fn add_tuple_fields(declaration: &mut Struct, field_types: &[String]) {
    let mut lines = "\n".to_owned();
    for field_type in field_types {
        push_indented(&mut lines, "    ", &format!("{field_type},"));
    }
    declaration.tuple_field(lines);
}

fn to_text(declaration: &Struct) -> String {
    let mut text = String::new();
    declaration.fmt(&mut Formatter::new(&mut text)).expect("writing to a string cannot fail");
    text
}
