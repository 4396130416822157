//! Functions and constants that are left to port: those of other files, and helpers that could not
//! be translated. Each gets one `todo!`, however often it is used.

use lexgen_core::internal::variant_identifier;

use super::body::Host;
use super::borrows::Argument;
use super::flex_names;
use super::stubs::stub_text;
use super::translator::{External, Translator};
use super::types::{Role, Type};
use super::value::Value;
use crate::c::tree::Expression;
use crate::rust::definitions::{Definition, Section, Uses};
use crate::rust::lines::{dedented, indented};
use crate::rust::names::{Case, Names};

impl<'a> Translator<'a> {
    pub(super) fn external_call(
        &mut self,
        name: &str,
        arguments: &[Expression],
        wanted: Option<&Type>,
    ) -> Option<Value> {
        let helper = self.symbols.functions.get(name);
        let signature = helper.map(|(function, _)| &*function.signature).or(self
            .symbols
            .prototypes
            .get(name)
            .copied());
        // flex's own functions, those for buffers above all, become calls on the scanner.
        let host = if flex_names::is_internal(name) { self.body.host } else { self.host_for(name) };

        let mut passed = Vec::new();
        if host != Host::Nothing
            && let Some(scanner) = self.scanner()
        {
            passed.push(Argument::Scanner(scanner));
        }
        let mut parameters = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            if let Some(message) = self.message(argument, &arguments[position + 1..]) {
                passed.push(message);
                parameters.push((position, Some("&[u8]".into())));
                break;
            }
            let declared = signature.and_then(|signature| signature.parameters.get(position));
            let declared =
                declared.and_then(|parameter| self.type_of(&parameter.kind, "", Role::Value));
            if let Some((argument, kind)) = self.loose_argument(argument, declared)? {
                passed.push(argument);
                parameters.push((position, Some(kind)));
            }
        }

        if super::borrows::lends_twice(&passed) {
            return None;
        }
        let identity = format!("{name}/{}/{host:?}", parameters.len());
        let declared = signature.and_then(|signature| {
            self.type_of(&signature.result, &format!("{name}()"), Role::Value)
        });
        let result = declared.unwrap_or_else(|| self.assumed_result(&identity, name, wanted));
        let rust = self.names.get_or_choose(
            &format!("extern {identity} {result:?}"),
            short(name),
            Case::Function,
        );
        let external = self.externals.entry(rust.clone()).or_insert_with(|| External {
            name: name.into(),
            identity,
            host,
            parameters: parameters.clone(),
            result: result.clone(),
            signature,
            definition: helper.map(|(_, span)| *span),
            first_use: self.body.at,
        });
        for ((_, agreed), (_, ours)) in external.parameters.iter_mut().zip(parameters) {
            agreed.take_if(|agreed| Some(&*agreed) != ours.as_ref());
        }
        self.body.path.has_effects = true;
        let is_hidden = self.body.local_names.has(&rust);
        let call = self.call(&rust, passed);
        if is_hidden { None } else { Some(Value::new(call, result)) }
    }

    fn assumed_result(&mut self, identity: &str, name: &str, wanted: Option<&Type>) -> Type {
        let wanted = match wanted {
            Some(Type::String) => Some(Type::String),
            Some(kind) if kind.is_text() && self.facts.is_nullable(&format!("{name}()")) => {
                Some(Type::MaybeText)
            }
            Some(kind) if kind.is_text() => Some(Type::Text),
            Some(Type::Bool | Type::Char | Type::Mode | Type::Index) => Some(Type::INT),
            Some(
                kind @ (Type::Integer(_)
                | Type::Float
                | Type::Double
                | Type::File
                | Type::Record(_)
                | Type::Foreign(_)
                | Type::ForeignPointer(_)),
            ) => Some(kind.clone()),
            _ => None,
        };
        match (self.known.results.get(identity), wanted) {
            (Some(known), Some(wanted))
                if *known != wanted
                    && !wanted.is_number()
                    && !(known.is_text() && wanted.is_text()) =>
            {
                wanted
            }
            (Some(Type::Foreign(_)), wanted) => wanted.unwrap_or_else(|| self.foreign("Unknown")),
            (Some(known), _) => known.clone(),
            (None, wanted) => wanted.unwrap_or(Type::Void),
        }
    }

    /// A format and its arguments, as the one text that they make.
    fn message(&mut self, format: &Expression, arguments: &[Expression]) -> Option<Argument> {
        let format = match format.call() {
            // gettext's mark.
            Some(("_" | "N_", [inner])) => inner,
            _ => format,
        };
        if !matches!(format, Expression::Text(text) if text.contains(&b'%')) || arguments.is_empty()
        {
            return None;
        }
        let (lines, text) = self.apart(|translator| translator.formatted(format, arguments));
        self.body.lines.extend(text.iter().flat_map(|_| lines.clone()));
        Some(Argument::Text(text?.prefixed("&")))
    }

    /// An argument with whatever type it has, or the declared one if it converts to that.
    fn loose_argument(
        &mut self,
        argument: &Expression,
        declared: Option<Type>,
    ) -> Option<Option<(Argument, String)>> {
        let is_context = |translator: &mut Self| {
            let operand = translator.operand(argument, None)?;
            let Type::Group(path) = &operand.kind else { return None };
            (matches!(path.as_str(), "yyscanner" | "yylloc")
                || path == "yyextra"
                || translator.group_as_value(path).is_none())
            .then_some(())
        };
        if self.probe(is_context).is_some() {
            return Some(None);
        }
        if matches!(argument.without_pointer_casts(), Expression::Unary("&", place) if !matches!(**place, Expression::Index(_)))
        {
            let place = self.lent_number(argument)?;
            let kind = format!("&mut {}", self.rust_type(&place.kind));
            return Some(Some((Argument::Mutable(place.code), kind)));
        }
        if self.is_stream_output_operand(argument) {
            return Some(Some((
                Argument::Text(self.streamed_text(argument)?.prefixed("&")),
                "&[u8]".into(),
            )));
        }
        let value = self.value_as_hinted(argument, declared.as_ref())?;
        let kind = match declared {
            _ if value.kind.is_text() => Type::Slice,
            Some(kind)
                if kind.is_number() && value.kind.is_number()
                    || value.is_null() && kind.is_foreign() =>
            {
                kind
            }
            _ if value.kind == Type::Null => {
                return Some(Some((Argument::Owned(value.code), "()".into())));
            }
            _ => value.promoted_type().unwrap_or(value.kind.clone()),
        };
        let code = self.convert(&value, &kind)?.code;
        let argument =
            if kind == Type::Slice { Argument::Text(code) } else { Argument::Owned(code) };
        Some(Some((argument, self.rust_type(&kind))))
    }

    /// Defines each function, now that all its calls have been seen.
    pub(super) fn define_externals(&mut self) {
        let externals = std::mem::take(&mut self.externals);
        for (rust, external) in &externals {
            let mut names = Names::default();
            let mut parameters = Vec::from_iter(
                self.scanner_parameter(external.host).map(|parameter| format!("_{parameter}")),
            );
            for (position, kind) in &external.parameters {
                let declared =
                    external.signature.and_then(|signature| signature.parameters.get(*position));
                let name = declared
                    .map(|parameter| parameter.name.as_str())
                    .filter(|name| !name.is_empty());
                let fallback = if kind.as_deref() == Some("&[u8]") { "text" } else { "value" };
                let name = names.fresh(name.unwrap_or(fallback), Case::Function, |_| false);
                parameters.push(format!("_{name}: {}", kind.as_deref().unwrap_or("impl Sized")));
            }
            let head = self.function_head(rust, &parameters, &external.result);
            let name = &external.name;
            let (at, c, what) = match external.definition {
                Some(span) => (
                    span.start,
                    dedented(self.context.source.slice(span)),
                    format!("the function `{name}`"),
                ),
                None => (
                    external.first_use,
                    String::new(),
                    format!("`{name}`, which is defined elsewhere"),
                ),
            };
            let text = stub_text(&head, &c, &format!("port `{name}`"));
            self.definitions.add(rust, Definition::new(Section::Stub, text).with_todo(at, what));
        }
        self.externals = externals;
    }

    /// Learns what each function gives, so that all its calls can share one stub.
    pub(super) fn learn_results(&mut self, uses: &Uses) {
        for (rust, External { identity, result, .. }) in std::mem::take(&mut self.externals) {
            if uses.contains_key(&rust) && result != Type::Void {
                self.learned.results.entry(identity).or_insert(result);
            }
        }
    }

    /// A constant from a header that was not read.
    pub(super) fn foreign_constant(&mut self, name: &str) -> Value {
        let variant = variant_identifier(&name.replace("::", "_"));
        let path = format!("Constant::{}", variant.trim_start_matches("r#"));
        self.definitions
            .add(&path, Definition::new(Section::ForeignConstant, format!("{variant},")));
        let value = stub_text("pub fn value(self) -> i32", "", "give each constant its value");
        let text = format!("impl Constant {{\n{}}}", indented(&value));
        let what = "the values in `enum Constant`, whose header was not found; -I names its folder";
        self.definitions
            .add("Constant", Definition::new(Section::Stub, text).with_todo(self.body.at, what));
        Value::atom(format!("Constant::{variant}.value()"), Type::INT)
    }
}

/// The last two names of a path.
fn short(name: &str) -> &str {
    let mut starts = name
        .rmatch_indices(['.', ':'])
        .map(|(at, _)| at + 1)
        .filter(|&at| !name[at..].starts_with(':'));
    &name[starts.nth(1).unwrap_or(0)..]
}
