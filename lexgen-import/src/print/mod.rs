//! The Rust tree as text. This is the last step, and nothing reads what it writes.
//!
//! Things get their Rust names only here, so what the port does not reach takes up none.

mod expressions;
pub(crate) mod glue;
mod items;
mod statements;

use lexgen_core::internal::variant_identifier;
use rustc_hash::FxHashMap;

use crate::names::{NameCase, Names};
use crate::passes::Module;
use crate::reach::{Item, Reached};
use crate::rust::{FieldId, FunctionId, Host, Variant};
use crate::translate::Context;
use crate::types::Type;

/// What all the printing of one port shares.
pub(crate) struct Printer<'a> {
    context: &'a Context<'a>,
    module: &'a Module,
    reached: &'a Reached<'a>,
    names: FxHashMap<&'a Item, String>,
    /// The names of the functions, constants and types.
    taken: Names,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(
        context: &'a Context<'a>,
        module: &'a Module,
        reached: &'a Reached<'a>,
    ) -> Printer<'a> {
        let mut taken = Names::default();
        let mut fields = Names::default();
        let mut undeclared = Names::default();
        let mut names = FxHashMap::default();
        for item in reached.items() {
            let name = match item {
                Item::Function(FunctionId::Helper(name, _) | FunctionId::Stub(name, _)) => {
                    taken.fresh(name, NameCase::Snake)
                }
                Item::Function(FunctionId::NextToken) => "next_token".into(),
                Item::Function(FunctionId::TokenWith) => "token_with".into(),
                Item::Function(FunctionId::Main) => "main".into(),
                Item::Field(field) if matches!(field.id, FieldId::Fixed(_)) => field.name.clone(),
                Item::Field(field) => fields.fresh(&field.name, NameCase::Snake),
                Item::Constant(constant) => taken.fresh(&constant.name, NameCase::Shouting),
                Item::Undeclared(name) => {
                    variant_identifier(&undeclared.fresh(&name.replace("::", "_"), NameCase::Kept))
                }
                Item::Type(Type::Record(record)) => taken.fresh(&record.name, NameCase::Camel),
                Item::Type(Type::Foreign(name)) => taken.fresh(name, NameCase::Camel),
                Item::Type(_) => taken.fresh("Unknown", NameCase::Camel),
                _ => continue,
            };
            names.insert(item, name);
        }
        Printer { context, module, reached, names, taken }
    }

    /// Returns the name of something that the port reaches.
    fn name(&self, item: &Item) -> &str {
        self.names.get(item).map_or("_", String::as_str)
    }

    fn variant_name(&self, variant: &Variant) -> String {
        match variant {
            Variant::Named(name) => self.token_name(name),
            Variant::End => "End".into(),
            Variant::Char => "Char".into(),
            Variant::Code => "Code".into(),
        }
    }

    /// Returns the variant's name for a token. If it cannot be the name in C, it gets underscores
    /// until it is no other token's.
    fn token_name(&self, name_in_c: &str) -> String {
        let mut name = variant_identifier(name_in_c);
        if matches!(name_in_c, "End" | "Char" | "Code") {
            name.push('_');
        }
        while name != name_in_c && self.context.symbols.tokens.get(&name).is_some() {
            name.push('_');
        }
        name
    }

    fn mode_name(&self, number: usize) -> String {
        variant_identifier(&self.context.job.grammar.modes[number].name.text)
    }

    fn lexer_type(&self) -> &'static str {
        if self.module.is_streamed { "LexerReader<c::File>" } else { "Lexer" }
    }

    /// Returns the name and the type of the parameter that a host's functions take.
    fn host_parameter(&self, host: Host) -> Option<(&'static str, String)> {
        match host {
            Host::Nothing => None,
            Host::Action => Some(("lex", "&mut LexerContext".into())),
            Host::Driver => Some(("lexer", format!("&mut {}", self.lexer_type()))),
            Host::Extra => Some(("extra", "&Extra".into())),
        }
    }

    fn type_name(&self, kind: &Type) -> String {
        match kind {
            Type::Mode => "LexerMode".into(),
            Type::File => "c::File".into(),
            Type::Buffer(_) | Type::Text | Type::String => "Vec<u8>".into(),
            Type::MaybeText => "Option<Vec<u8>>".into(),
            Type::MaybeCursor(_) => "Option<usize>".into(),
            Type::Slice => "&[u8]".into(),
            Type::LentBuffer => "&mut Vec<u8>".into(),
            Type::Array(element, _) => format!("Vec<{}>", self.type_name(element)),
            Type::Reference(target) => format!("&mut {}", self.type_name(target)),
            Type::Record(_) | Type::Foreign(_) | Type::Unknown => {
                self.name(&Item::Type(kind.clone())).into()
            }
            Type::ForeignPointer(name) => {
                format!("Option<{}>", self.type_name(&Type::Foreign(name.clone())))
            }
            Type::Any => "impl Sized".into(),
            Type::Token => "Token".into(),
            _ => kind.primitive().unwrap_or("()").into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::action;

    #[test]
    fn a_token_that_is_renamed_does_not_take_the_name_of_another() {
        for name in ["self", "End"] {
            let ported = action("", &format!("return yyleng > 2 ? {name} : {name}_;"));
            let expected = format!(
                "{{ if lex.text().len() > 2 {{ Token::{name}__ }} else {{ Token::{name}_ }} }}"
            );
            assert_eq!(ported, expected);
        }
    }
}
