//! The items that stand beside the user's own. `codegen` builds the structs and their methods.

mod actions;
mod context;
mod lexer;
mod names;
mod program;
mod stream;

use codegen::Scope;

use super::features::Features;
use super::holes::{Hole, Holes};
use super::scanner::Scanner;
use crate::actions::signature::Written;
use names::{ALLOWED, Names};

/// Within the block that holds the methods, these names are ours whatever the user has declared.
/// The functions hide any constant that has the name of a parameter.
const OWN_NAMES: &str = "\
use ::core::prelude::v1::{AsRef, Clone, Default, Err, FnMut, Into, Iterator, None, Ok, Option, Result, Some};
use ::core::primitive::{bool, char, str, u8, usize};
use ::core::{fmt, ops::Range};
fn bytes() {} fn checkpoint() {} fn chunk() {} fn error() {} fn extra() {} fn f() {} fn input() {}
fn item() {} fn length() {} fn mode() {} fn offset() {} fn reader() {} fn recover() {} fn span() {}
fn text() {} fn token() {} fn tokens() {} fn unit() {}";

pub fn items<'a>(scanner: &Scanner<'a>, features: &Features, holes: &mut Holes<'a>) -> String {
    let names = Names::new(scanner, features, holes);
    let mut types = Scope::new();
    let mut methods = Scope::new();
    user_types(scanner, &names, holes, &mut types);
    shared_types(scanner, &names, &mut types);
    lexer::add(scanner, &names, holes, &mut types, &mut methods);
    context::add(scanner, &names, &mut types, &mut methods);
    if features.stream {
        stream::add(&names, &mut types, &mut methods);
    }
    let mut items = vec![
        types.to_string(),
        format!("{ALLOWED}\nconst _: () = {{\n{OWN_NAMES}\n\n{}\n}};", methods.to_string()),
        actions::implementation(scanner, &names, holes),
    ];
    items.extend(features.main.then(|| program::main(&names)));
    items.join("\n\n") + "\n"
}

/// Private aliases, so that each of the user's types is written once.
fn user_types<'a>(scanner: &Scanner<'a>, names: &Names, holes: &mut Holes<'a>, types: &mut Scope) {
    let module = &names.module;
    let signature = scanner.signature;
    let mut alias = |part: &str, given: &'a Option<Written>, default: String| {
        let target = given.as_ref().map_or(default, |given| holes.add(Hole::Written(given)));
        let name = signature.named(part);
        types.raw(format!("#[rustfmt::skip]\n#[allow(unused)]\ntype __{name}<'src> = {target};"));
    };
    alias("Token", &signature.token, format!("{module}::outcome::NoToken"));
    alias("Error", &signature.error, format!("{module}::Message"));
    alias("Extra", &signature.extra, "()".into());
}

/// The types that do not depend on the rules, under the lexer's name.
fn shared_types(scanner: &Scanner, names: &Names, types: &mut Scope) {
    let Names { module, visibility, prefix, mode, .. } = names;
    let error_borrows = scanner.signature.error.as_ref().is_some_and(Written::borrows);
    let parameters = if error_borrows {
        format!("'src, E = {}", names.error("'src"))
    } else {
        format!("E = {}", names.error("'static"))
    };
    types.raw(format!(
        "/// What the lexer yields in place of a token.
{ALLOWED}
{visibility} type {prefix}Error<{parameters}> = {module}::LexerError<E>;

{ALLOWED}
{visibility} use {module}::{{
    {mode},
    LexerColumns as {prefix}Columns,
    LexerErrorKind as {prefix}ErrorKind,
    LexerLocation as {prefix}Location,
}};"
    ));
}
