//! What the names of a program are declared as.

mod tokens;

use lexgen_automata::span::Span;
use rustc_hash::FxHashMap;
pub(crate) use tokens::{TokenTable, without_scopes};

use crate::bison::Grammar;
use crate::c::constants::{Constant, evaluate};
use crate::c::tree::{
    Declaration, Expression, Function, Integer, Item, ItemKind, RecordForm, Signature,
    StatementKind, StorageClass, TypeName, Variable,
};
use crate::facts::{Facts, Key};
use crate::flex_names;
use crate::program::Program;

const LONGEST_TYPEDEF_CHAIN: usize = 32;

pub(crate) struct Global<'a> {
    pub(crate) variable: &'a Variable,
    pub(crate) at: usize,
    /// Whether it is only declared here, and defined in another file.
    pub(crate) is_extern: bool,
}

/// A struct, a union or a class.
pub(crate) struct DeclaredRecord<'a> {
    /// Its tag, or else the first name that is declared with it.
    pub(crate) name: &'a str,
    pub(crate) fields: &'a [Variable],
    pub(crate) form: RecordForm,
    pub(crate) at: usize,
}

#[derive(Default)]
pub(crate) struct Symbols<'a> {
    pub(crate) typedefs: FxHashMap<&'a str, &'a TypeName>,
    /// Each comes after those that it can hold.
    pub(crate) records: Vec<DeclaredRecord<'a>>,
    /// The position of each record, by its tag and by the address of its fields.
    tags: FxHashMap<&'a str, usize>,
    bodies: FxHashMap<*const Variable, usize>,
    /// Macros and the constants of enums.
    pub(crate) constants: FxHashMap<&'a str, Constant>,
    pub(crate) globals: FxHashMap<&'a str, Global<'a>>,
    pub(crate) prototypes: FxHashMap<&'a str, &'a Signature>,
    pub(crate) functions: FxHashMap<&'a str, (&'a Function, Span)>,
    pub(crate) modes: FxHashMap<&'a str, usize>,
    pub(crate) tokens: TokenTable,
    /// The parameters of `yylex`, which are variables though no declaration has been read.
    scanner_parameters: &'a [String],
    /// Names with two meanings, and where the second is given.
    pub(crate) clashes: Vec<(usize, &'a str)>,
}

impl<'a> Symbols<'a> {
    pub(crate) fn collect(
        program: &'a Program,
        modes: &[&'a str],
        grammar: &Grammar,
        facts: &Facts,
    ) -> Symbols<'a> {
        let mut symbols = Symbols {
            constants: program
                .constants
                .iter()
                .map(|(name, value)| (name.as_str(), *value))
                .collect(),
            modes: modes.iter().copied().zip(0..).collect(),
            scanner_parameters: &program.scanner_parameters,
            ..Symbols::default()
        };
        for Item { kind, span } in &program.header_items {
            match kind {
                ItemKind::Declaration(declaration) => symbols.declare(declaration, span.start),
                ItemKind::Function(function) => {
                    symbols.prototypes.insert(&function.name, &function.signature);
                }
                ItemKind::Unknown => {}
            }
        }
        for Item { kind, span } in &program.items {
            match kind {
                ItemKind::Declaration(declaration) => symbols.declare(declaration, span.start),
                ItemKind::Function(function) => symbols.define(function, *span),
                ItemKind::Unknown => {}
            }
        }
        // An `extern` within a function speaks of a global too.
        for body in program.functions().map(|(function, _)| &function.body).chain(&program.actions)
        {
            body.walk(&mut |statement| match &statement.kind {
                StatementKind::Declaration(declaration)
                    if declaration.storage == StorageClass::Extern =>
                {
                    symbols.declare(declaration, statement.span.start);
                }
                _ => {}
            });
        }

        let returned = facts.returned_names.iter().map(String::as_str);
        let returned = Vec::from_iter(returned.filter(|name| symbols.may_be_constant(name, facts)));
        // `yylex` returns an `int`, whatever the type of the constant.
        let number = |name: &str| Some(Integer::INT.wrap(symbols.constants.get(name)?.value));
        symbols.tokens = TokenTable::new(grammar, &returned, number);
        symbols
    }

    /// Returns whether a name that no local variable hides is a constant, a token, or something that is
    /// not declared and is used as only a constant's value would be.
    pub(crate) fn may_be_constant(&self, name: &str, facts: &Facts) -> bool {
        let is_something_else = self.globals.contains_key(name)
            || self.modes.contains_key(name)
            || self.typedefs.contains_key(name)
            || self.functions.contains_key(name)
            || self.prototypes.contains_key(name)
            || self.scanner_parameters.iter().any(|parameter| parameter == name);
        if is_something_else {
            return false;
        }
        if self.constants.contains_key(name) || self.tokens.get(name).is_some() {
            return true;
        }
        let usage = facts.usage(&Key::global(name));
        let is_used_as_variable = usage.is_changed || usage.has_parts || usage.is_tested;
        !is_used_as_variable
            && !flex_names::belongs_to_flex(name)
            && !crate::c::library_names::is_variable(name)
    }

    /// Returns the value of an expression that has only numbers and declared constants.
    pub(crate) fn constant_value(&self, expression: &Expression) -> Option<i128> {
        evaluate(expression, &|name| self.constants.get(name).copied())
            .map(|constant| constant.value)
    }

    /// Returns what a type is once typedefs are followed.
    pub(crate) fn expanded<'b>(&self, mut written: &'b TypeName) -> &'b TypeName
    where
        'a: 'b,
    {
        for _ in 0..LONGEST_TYPEDEF_CHAIN {
            let TypeName::Named(name) = written else { break };
            let Some(meaning) = self.typedefs.get(name.as_str()) else { break };
            written = meaning;
        }
        written
    }

    /// Returns the position among the records of the one that a type is.
    pub(crate) fn record_position(&self, written: &TypeName) -> Option<usize> {
        match self.expanded(written) {
            TypeName::Named(tag) => self.tags.get(tag.as_str()).copied(),
            TypeName::Record { fields, .. } => self.bodies.get(&fields.as_ptr()).copied(),
            _ => None,
        }
    }

    /// Returns the record that a type is, or points at.
    pub(crate) fn record_behind(&self, written: &TypeName) -> Option<&DeclaredRecord<'a>> {
        let target =
            if let TypeName::Pointer(target) = self.expanded(written) { target } else { written };
        Some(&self.records[self.record_position(target)?])
    }

    /// Returns the type of one of flex's contexts or of another global, if that is declared.
    pub(crate) fn type_of_global(&self, name: &str) -> Option<&'a TypeName> {
        let declared = self.globals.get(name).map(|global| &global.variable.kind);
        // `program` declares these names as whatever the spec's macros and types make of flex's.
        let (alias, unknown) = match name {
            "yylval" => ("yy_value_type", "YYSTYPE"),
            "yylloc" => ("yy_location_type", "YYLTYPE"),
            "yyextra" => ("yy_extra_type", "YY_EXTRA_TYPE"),
            _ => return declared,
        };
        let kind = declared.or(self.typedefs.get(alias).copied())?;
        let is_unknown = matches!(self.expanded(kind), TypeName::Named(name) if name == unknown);
        if is_unknown && self.record_position(kind).is_none() { None } else { Some(kind) }
    }

    pub(crate) fn has_own_location_type(&self) -> bool {
        self.type_of_global("yylloc").is_some()
    }

    pub(crate) fn declares_type(&self, name: &str) -> bool {
        self.typedefs.contains_key(name) || self.tags.contains_key(name)
    }

    /// Returns whether the members of `yylval` are known not to overlap.
    pub(crate) fn token_value_is_struct(&self) -> bool {
        let record = self.type_of_global("yylval").and_then(|kind| self.record_behind(kind));
        record.is_some_and(|record| record.form != RecordForm::Union)
    }

    fn define(&mut self, function: &'a Function, span: Span) {
        if self.functions.insert(&function.name, (function, span)).is_some() {
            self.clashes.push((span.start, &function.name));
        }
    }

    fn declare(&mut self, declaration: &'a Declaration, at: usize) {
        let first_name = declaration.variables.first().map(|first| first.name.as_str());
        self.declare_type(&declaration.base, first_name, at);
        for variable in &declaration.variables {
            let name = variable.name.as_str();
            match (&variable.kind, declaration.storage) {
                // `typedef struct node node;` says nothing new.
                (TypeName::Named(meaning), StorageClass::Typedef) if meaning == name => {}
                (kind, StorageClass::Typedef) => {
                    self.typedefs.insert(name, kind);
                }
                (TypeName::Function(signature), _) => {
                    self.prototypes.insert(name, signature);
                }
                (_, StorageClass::Extern) if variable.value.is_none() => {
                    self.globals.entry(name).or_insert(Global { variable, at, is_extern: true });
                }
                _ => {
                    let earlier =
                        self.globals.insert(name, Global { variable, at, is_extern: false });
                    if earlier.is_some_and(|earlier| !earlier.is_extern) {
                        self.clashes.push((at, name));
                    }
                }
            }
        }
    }

    fn declare_type(&mut self, kind: &'a TypeName, first_name: Option<&'a str>, at: usize) {
        match kind {
            TypeName::Record { name: tag, form, fields }
                if !self.bodies.contains_key(&fields.as_ptr()) =>
            {
                for field in fields.iter().filter(|field| !field.name.is_empty()) {
                    self.declare_type(&field.kind, Some(&field.name), at);
                }
                let Some(name) = tag.as_deref().or(first_name) else { return };
                self.tags.extend(tag.as_deref().map(|tag| (tag, self.records.len())));
                self.bodies.insert(fields.as_ptr(), self.records.len());
                self.records.push(DeclaredRecord { name, fields, form: *form, at });
            }
            TypeName::Enumeration(name, constants) => {
                self.typedefs.extend(name.as_deref().map(|name| (name, kind)));
                let mut next = Some(0);
                for (name, written) in constants.iter() {
                    let value =
                        written.as_ref().map_or(next, |written| self.constant_value(written));
                    if let Some(constant) = value.and_then(enum_constant) {
                        self.constants.insert(name, constant);
                    }
                    next = value.map(|value| value + 1);
                }
            }
            _ => {}
        }
    }
}

/// Gives the constant of an enum its type, which gcc makes unsigned if `int` is too small.
///
/// A variable of an enum has 32 bits in a port, so a constant that needs more is left to port.
fn enum_constant(value: i128) -> Option<Constant> {
    let kind = [Integer::INT, Integer::UNSIGNED].into_iter().find(|kind| kind.holds(value))?;
    Some(Constant::new(value, kind))
}

#[cfg(test)]
mod tests {
    use crate::testing::{action, ported};

    #[test]
    fn an_enum_constant_above_the_greatest_int_is_unsigned() {
        let ported = action("enum { HIGH = 0x80000000 }; long n;", "n = HIGH;");
        assert_eq!(ported, "lex.extra.n = 2147483648_i64;");
    }

    #[test]
    fn an_enum_constant_of_more_than_32_bits_is_left_to_port() {
        let ported = ported("enum { WIDE = 1L << 40 }; long n;", "n = WIDE;");
        assert!(ported.text.contains("Constant::WIDE.value()"));
        assert_eq!(ported.tasks.len(), 1);
    }
}
