//! The items that stand beside the user's own. `codegen` builds the structs and their methods.

mod actions;
mod context;
mod lexer;
mod names;
mod program;
mod state;
mod stream;
mod tokens;

use codegen::Scope;

use super::allowed::Form;
use super::features::Features;
use super::holes::Holes;
use super::input::EmitInput;
use crate::actions::lifetimes::DEFAULT_INPUT_LIFETIME;
use crate::actions::signature::OptionValue;
use names::Names;

/// Within the block that holds the methods, these names are ours whatever the user has declared.
/// The functions hide any constant that has the name of a parameter.
const OWN_NAMES: &str = "\
use ::core::prelude::v1::{AsRef, Clone, Default, Err, FnMut, Into, Iterator, Ok, Option, Result, Some};
use ::core::primitive::{bool, char, str, u8, usize};
use ::core::{fmt, ops::Range};
fn bytes() {} fn checkpoint() {} fn chunk() {} fn error() {} fn extra() {} fn f() {} fn input() {}
fn item() {} fn length() {} fn mode() {} fn offset() {} fn reader() {} fn recover() {} fn span() {}
fn text() {} fn token() {} fn tokens() {} fn unit() {}";

const NAMES_IN_BUFFERS: &str = "
fn chunk_at() {} fn ends() {} fn index() {} fn indices() {} fn inserted() {} fn removed() {}
fn state() {} fn threads() {}";

/// The last two parts have holes for the user's code.
pub struct Interface<'a> {
    /// A private alias for each type that the user has named, so that it is written once.
    pub aliases: Vec<Alias<'a>>,
    /// The impl that holds the actions.
    pub actions: String,
    /// The structs and their methods.
    pub items: String,
}

pub struct Alias<'a> {
    pub option: &'static str,
    pub written: &'a OptionValue,
    /// With its lifetimes.
    pub name: String,
}

/// `more_for_actions` are further methods of the runtime's trait `Actions`.
pub fn generate<'a>(
    scanner: &EmitInput<'a>,
    features: &Features,
    form: Form,
    holes: &mut Holes<'a>,
    more_for_actions: &str,
) -> Interface<'a> {
    let names = Names::new(scanner, features, form, holes);
    let mut types = Scope::new();
    let mut methods = Scope::new();
    shared_types(&names, &mut types);
    lexer::add(scanner, &names, holes, &mut types, &mut methods);
    context::add(scanner, &names, &mut types, &mut methods);
    if features.stream {
        stream::add(&names, &mut types, &mut methods);
    }
    if features.incremental {
        state::add(&names, &mut types, &mut methods);
        tokens::add(scanner, &names, &mut types, &mut methods);
    }
    let attributes = form.around_methods(features.incremental);
    let more_names = if features.incremental { NAMES_IN_BUFFERS } else { "" };
    // Not every scanner has another use for these imports.
    let mention = format!(
        "fn _mention(_: impl AsRef<str> + Into<u8>, _: {}ErrorKind<char>) -> [Result<(), ()>; 2] {{ [Ok(()), Err(())] }}",
        names.prefix
    );
    let mut items = vec![
        types.to_string(),
        format!(
            "{attributes}const _: () = {{\n{OWN_NAMES}{more_names}\n{mention}\n\n{}\n}};",
            methods.to_string()
        ),
    ];
    items.extend(features.main.then(|| program::main(&names)));
    let actions = actions::implementation(scanner, &names, holes, more_for_actions);

    // The text so far has the usual name for the input's lifetime, and none of the user's code.
    let renamed =
        |text: String| text.replace(DEFAULT_INPUT_LIFETIME, &scanner.signature.lifetimes.input);
    Interface {
        aliases: aliases(scanner),
        actions: renamed(actions),
        items: renamed(items.join("\n\n") + "\n"),
    }
}

fn aliases<'a>(scanner: &EmitInput<'a>) -> Vec<Alias<'a>> {
    let signature = scanner.signature;
    let alias = |option: &'static str, part: &str, given: &'a Option<OptionValue>| {
        let written = given.as_ref()?;
        let name =
            names::applied(&format!("__{}", signature.name_with_suffix(part)), &written.lifetimes);
        Some(Alias { option, written, name })
    };
    let all = [
        alias("token", "Token", &signature.token),
        alias("error", "Error", &signature.error),
        alias("extra", "Extra", &signature.extra),
    ];
    all.into_iter().flatten().collect()
}

/// The types that do not depend on the rules, under the lexer's name.
fn shared_types(names: &Names, types: &mut Scope) {
    let Names { module, visibility, prefix, mode, signature, .. } = names;
    let lifetimes = signature.error.iter().flat_map(|error| &error.lifetimes);
    let lifetimes = String::from_iter(lifetimes.map(|name| format!("{name}, ")));
    let attributes = names.form.around_types();
    types.raw(format!(
        "/// What the lexer yields in place of a token.
{attributes}{visibility} type {prefix}Error<{lifetimes}E = {}> = {module}::LexerError<E>;

{attributes}{visibility} use {module}::{{
    {mode},
    LexerColumns as {prefix}Columns,
    LexerErrorKind as {prefix}ErrorKind,
    LexerLocation as {prefix}Location,
}};",
        names.error("'src")
    ));
}
