//! The port's actions, functions, types and constants.

use super::Printer;
use super::expressions::Typing;
use super::statements::BodyPrinter;
use crate::layout::{braced, commented};
use crate::passes::Payload;
use crate::reach::Item;
use crate::rust::{Expr, Function, FunctionId, Host, Variant, walk};
use crate::support;
use crate::types::{Record, Type};

const NAMED_AS_IN_C: &str = "#[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]";

const FOR_BARE_RUSTC: &str =
    "// For `rustc` with no `--edition`.\n#[allow(unused_extern_crates)]\nextern crate core;";

/// A field of a struct that is to be printed.
struct StructField<'a> {
    name: &'a str,
    kind: &'a Type,
    initial_value: Expr,
}

impl StructField<'_> {
    /// Returns whether `Default` gives it its initial value. For an array, that would have no elements.
    fn starts_as_default(&self) -> bool {
        self.initial_value.is_zero() && !matches!(self.kind, Type::Array(..))
    }
}

impl Printer<'_> {
    /// Returns the action or the hook with this `id`, if the port has it.
    pub(crate) fn action(&self, id: &FunctionId) -> Option<String> {
        let function = self.reached.function(id)?;
        let mut printer = BodyPrinter::new(self, function);
        Some(if *id == FunctionId::Before {
            printer.block(&function.body)
        } else {
            printer.action()
        })
    }

    /// Returns what goes before the rules.
    pub(crate) fn types(&self) -> String {
        let mut text = self.token_enum() + "\n";
        let fields = Vec::from_iter(self.reached.fields().map(|(item, field)| StructField {
            name: self.name(item),
            kind: &field.kind,
            initial_value: field.initial_value.clone(),
        }));
        if !fields.is_empty() {
            text +=
                &format!("\n/// The scanner's variables.\n{}\n", self.structure("Extra", &fields));
        }
        text
    }

    /// Returns what goes after the rules.
    pub(crate) fn items(&self) -> Vec<String> {
        let mut constants = Vec::new();
        let mut undeclared = Vec::new();
        let mut types = Vec::new();
        let mut functions = Vec::new();
        let mut glue = Vec::new();
        for item in self.reached.items() {
            match item {
                Item::Constant(constant) => constants.push(format!(
                    "pub const {}: i32 = {};",
                    self.name(item),
                    constant.value
                )),
                Item::Undeclared(_) => undeclared.push(format!("{},", self.name(item))),
                Item::Type(Type::Record(record)) => {
                    types.push(self.record(self.name(item), record))
                }
                Item::Type(_) => types.push(empty_struct(self.name(item))),
                Item::Function(id) if !id.is_among_rules() => {
                    functions.extend(self.reached.function(id))
                }
                Item::Glue(found) => glue.push(self.glue(*found)),
                Item::TokenCode => glue.push(self.token_code()),
                _ => {}
            }
        }
        // The spec's functions keep their order.
        functions.sort_by_key(|function| function.replaces.map_or(usize::MAX, |span| span.start));
        let (stubs, translated): (Vec<_>, Vec<_>) =
            functions.into_iter().partition(|function| matches!(function.id, FunctionId::Stub(..)));

        let mut items = vec![constants.join("\n")];
        items.append(&mut types);
        items.extend(translated.into_iter().map(|function| self.function(function)));
        items.append(&mut glue);
        if !undeclared.is_empty() {
            items.push(undeclared_constants(&undeclared));
        }
        items.extend(stubs.into_iter().map(|function| self.function(function)));
        items.extend(support::module(|name| {
            self.reached.items().any(|item| matches!(item, Item::Library(used) if *used == name))
        }));
        items.retain(|item| !item.is_empty());
        items
    }

    /// Returns the attribute for something that is there only for the port's user to call.
    pub(super) fn allow_if_unused(&self, item: &Item) -> &'static str {
        if self.reached.uses(item) == 0 { "#[allow(dead_code)]\n" } else { "" }
    }

    fn function(&self, function: &Function) -> String {
        let mut printer = BodyPrinter::new(self, function);
        let item = Item::Function(function.id.clone());
        let mut text =
            String::from_iter(function.comments.iter().map(|comment| commented(comment) + "\n"));
        let uses_scanner = walk::uses_scanner(&function.body);
        if function.id == FunctionId::Main {
            let mut lines = printer.lines(&function.body);
            if uses_scanner {
                let start = if self.module.is_streamed {
                    "from_reader(c::File::Null)"
                } else {
                    "new(b\"\")"
                };
                lines.insert(0, format!("let lexer = &mut Lexer::{start};"));
            }
            return format!("{FOR_BARE_RUSTC}\n\n{text}fn main() {}", braced(&lines));
        }

        let unused_mark = |is_used| if is_used { "" } else { "_" };
        let mut parameters = Vec::new();
        for local in &function.parameters {
            let is_used = walk::has_expression(
                &function.body,
                |part| matches!(part, Expr::Local(used) if used == local),
            );
            let kind = self.type_name(local.kind().unwrap_or(&Type::Any));
            parameters.push(format!("{}{}: {kind}", unused_mark(is_used), printer.declare(local)));
        }
        if let Some((name, kind)) = self.host_parameter(function.host) {
            let position = if function.host == Host::Extra { parameters.len() } else { 0 };
            parameters.insert(position, format!("{}{name}: {kind}", unused_mark(uses_scanner)));
        }
        let result = match (&function.id, &function.result) {
            (FunctionId::NextToken, _) => " -> Option<Result<Token, LexerError>>".into(),
            (_, Type::Void) => String::new(),
            (_, kind) => format!(" -> {}", self.type_name(kind)),
        };
        text += match function.id {
            FunctionId::NextToken => {
                "/// Runs what flex runs at each call of `yylex`, and scans on.\n"
            }
            FunctionId::TokenWith => "/// The token that has this number in C.\n",
            _ => "",
        };
        text += self.allow_if_unused(&item);
        let visibility = if function.is_public { "pub " } else { "" };
        format!(
            "{text}{visibility}fn {}({}){result} {}",
            self.name(&item),
            parameters.join(", "),
            printer.block(&function.body)
        )
    }

    fn record(&self, name: &str, record: &Record) -> String {
        let fields = record.members.iter().flatten().map(|member| StructField {
            name: &member.rust_name,
            kind: &member.kind,
            initial_value: Expr::Zero(member.kind.clone()),
        });
        self.structure(name, &Vec::from_iter(fields))
    }

    /// Returns a struct that is `Default`, by derivation if all its fields start as that gives them.
    fn structure(&self, name: &str, fields: &[StructField]) -> String {
        let declaration =
            |field: &StructField| format!("pub {}: {},", field.name, self.type_name(field.kind));
        let body = braced(&Vec::from_iter(fields.iter().map(declaration)));
        if fields.iter().all(StructField::starts_as_default) {
            return format!(
                "#[derive(Debug, Clone, PartialEq, Default)]\npub struct {name} {body}"
            );
        }
        let file = Function::new(FunctionId::Main, Host::Nothing, Vec::new());
        let mut printer = BodyPrinter::new(self, &file);
        let values = fields.iter().map(|StructField { name, initial_value, .. }| {
            format!("{name}: {},", printer.expression(initial_value, Typing::Given))
        });
        let value = format!("{name} {}", braced(&Vec::from_iter(values)));
        let function = format!("fn default() -> Self {}", braced(&[value]));
        format!(
            "#[derive(Debug, Clone, PartialEq)]\npub struct {name} {body}\n\nimpl Default for {name} {}",
            braced(&[function])
        )
    }

    /// Returns the named variants, and then those of the others that the port uses.
    fn variants(&self) -> Vec<Variant> {
        let named =
            self.context.symbols.tokens.iter().map(|token| Variant::Named(token.name.clone()));
        let unnamed = [Variant::End, Variant::Char, Variant::Code].into_iter();
        named
            .chain(unnamed.filter(|variant| self.reached.has(&Item::Variant(variant.clone()))))
            .collect()
    }

    fn token_enum(&self) -> String {
        let kind = |payload: &Payload| match self.type_name(&payload.part.kind) {
            kind if payload.is_optional => format!("Option<{kind}>"),
            kind => kind,
        };
        let declaration = |variant: Variant| match &variant {
            Variant::End => "/// flex's 0. Scanning can go on after it.\nEnd,".into(),
            Variant::Char => "Char(u8),".into(),
            Variant::Code => "Code(i32),".into(),
            Variant::Named(name) => match self.module.payload(name) {
                [] => format!("{},", self.variant_name(&variant)),
                payload => format!(
                    "{}({}),",
                    self.variant_name(&variant),
                    Vec::from_iter(payload.iter().map(kind)).join(", ")
                ),
            },
        };
        let is_plain = self
            .module
            .payloads
            .values()
            .flatten()
            .all(|payload| payload.part.kind.integer().is_some());
        let derived =
            if is_plain { "Debug, Clone, Copy, PartialEq, Eq" } else { "Debug, Clone, PartialEq" };
        let variants = braced(&Vec::from_iter(self.variants().into_iter().map(declaration)));
        format!("#[derive({derived})]\n{NAMED_AS_IN_C}\npub enum Token {variants}")
    }

    fn token_code(&self) -> String {
        let arm = |variant: Variant| match &variant {
            Variant::End => "Token::End => 0,".into(),
            Variant::Char => "Token::Char(byte) => (byte as i8).into(),".into(),
            Variant::Code => "Token::Code(code) => code,".into(),
            Variant::Named(name) => {
                let values = if self.module.payload(name).is_empty() { "" } else { "(..)" };
                let number = self.context.symbols.tokens.get(name).map_or(0, |token| token.number);
                format!("Token::{}{values} => {number},", self.variant_name(&variant))
            }
        };
        let choice = format!(
            "match *self {}",
            braced(&Vec::from_iter(self.variants().into_iter().map(arm)))
        );
        let attribute = self.allow_if_unused(&Item::TokenCode);
        let method = format!(
            "/// Its number in C.\n{attribute}pub fn code(&self) -> i32 {}",
            braced(&[choice])
        );
        format!("impl Token {}", braced(&[method]))
    }
}

/// Returns what stands in for a type that is left to port.
fn empty_struct(name: &str) -> String {
    let derived = "Debug, Clone, Copy, Default, PartialEq";
    format!("#[derive({derived})]\n#[allow(dead_code)]\npub struct {name};")
}

fn undeclared_constants(variants: &[String]) -> String {
    let value = format!(
        "pub fn value(self) -> i32 {}",
        braced(&["todo!(\"give each constant its value\")".into()])
    );
    let declaration = format!(
        "#[derive(Debug, Clone, Copy)]\n{NAMED_AS_IN_C}\npub enum Constant {}",
        braced(variants)
    );
    format!(
        "/// The names that the spec reads and does not declare.\n{declaration}\n\nimpl Constant {}",
        braced(&[value])
    )
}
