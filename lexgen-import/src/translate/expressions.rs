//! Expressions. Whatever one changes is written as statements before the one that uses its value.

use super::borrows::clashes;
use super::translator::Translator;
use super::types::{Role, Type};
use super::value::Value;
use crate::c::tree::{Expression, Integer, TypeName};
use crate::rust::code::{Code, Precedence, bytes_literal};
use crate::rust::lines::{self, Line};

impl Translator<'_> {
    pub(super) fn value(&mut self, expression: &Expression) -> Option<Value> {
        self.value_as_hinted(expression, None)
    }

    /// The value as a variable of type `kind` would get it.
    pub(super) fn value_for(&mut self, expression: &Expression, kind: &Type) -> Option<Value> {
        let value = self.value_as_hinted(expression, Some(kind))?;
        self.convert(&value, kind)
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> Option<Value> {
        let value = self.value(expression)?;
        self.truth(&value)
    }

    /// `hint` is the type for a function or a variable that has no declaration.
    pub(super) fn value_as_hinted(
        &mut self,
        expression: &Expression,
        hint: Option<&Type>,
    ) -> Option<Value> {
        let found = self.operand(expression, hint)?;
        self.read(found, hint)
    }

    fn read(&mut self, operand: Value, hint: Option<&Type>) -> Option<Value> {
        let value = self.resolved(operand)?;
        if let Some(path) = &value.path {
            // In a union, the member that is read may not be the one that was set.
            let is_set = value.place.as_ref().is_some_and(|key| {
                self.facts.usage(key).is_changed || self.facts.usage(key).is_written_through
            });
            self.learned.stored_values.insert(is_set.then(|| path.clone())?);
        }
        if let (Some(path), Some(hint)) =
            (&value.guess, hint.filter(|hint| hint.is_text() || **hint == Type::File))
        {
            self.learned.guesses.entry(path.clone()).or_insert(if hint.is_text() {
                Type::Text
            } else {
                Type::File
            });
        }
        Some(value)
    }

    /// A group becomes its field of `extra`, and a cursor a place in its buffer.
    pub(super) fn resolved(&mut self, value: Value) -> Option<Value> {
        match &value.kind {
            Type::Group(path) => self.group_as_value(path),
            Type::Cursor(buffer) => {
                Some(Value { offset: Some(value.code), ..self.buffer(buffer)? })
            }
            _ => Some(value),
        }
    }

    /// The same as `value`, but a group or a cursor stays what it is.
    pub(super) fn operand(
        &mut self,
        expression: &Expression,
        hint: Option<&Type>,
    ) -> Option<Value> {
        self.spend_fuel()?;
        match expression {
            Expression::Integer(value, kind) => Some(Value::literal(*value, *kind)),
            Expression::Float { value, is_double } => {
                let kind = if *is_double { Type::Double } else { Type::Float };
                Some(Value { is_literal: true, ..Value::atom(format!("{value:?}"), kind) })
            }
            Expression::Character(byte) => Some(Value::character(*byte)),
            Expression::Text(text) => Some(Value::atom(bytes_literal(text), Type::Slice)),
            Expression::Name(name) => self.name(name),
            Expression::Unary("*", pointer) => self.element(pointer, &Expression::int(0)),
            Expression::Unary("&", place) => self.address(place),
            Expression::Unary(operator, operand) => self.unary(operator, operand),
            Expression::Binary(",", pair) => {
                self.effect(&pair[0])?;
                self.operand(&pair[1], hint)
            }
            Expression::Binary(operator @ ("&&" | "||"), pair) => self.logical(operator, pair),
            Expression::Binary(operator, pair) => self.binary(operator, pair),
            Expression::Assign(operator, pair) => self.assignment_as_value(*operator, pair),
            Expression::Postfix(operator, place) => self.postfix(operator, place),
            Expression::Conditional(parts) => self.conditional(parts, hint),
            Expression::Call(callee, arguments) => {
                self.function_call(callee, arguments, Some(hint.unwrap_or(&Type::INT)))
            }
            Expression::Index(pair) => self.element(&pair[0], &pair[1]),
            Expression::Field(owner, field) => match self.operand(owner, None)? {
                Value { kind: Type::Group(path), .. } => self.part_of_group(&path, field),
                record => self.field_of_record(&record, field),
            },
            Expression::Cast(kind, operand) => self.cast(kind, operand),
            Expression::SizeOf(operand) => self.size_of(operand),
            Expression::SizeOfType(TypeName::Named(name))
                if !self.symbols.typedefs.contains_key(name.as_str()) && !name.ends_with("_t") =>
            {
                self.size_of(&Expression::Name(name.clone()))
            }
            Expression::SizeOfType(kind) => {
                Some(size(self.type_of(kind, "", Role::Value)?.size()?))
            }
            Expression::List(_) | Expression::Unknown => None,
        }
    }

    fn size_of(&mut self, operand: &Expression) -> Option<Value> {
        match operand {
            Expression::Text(text) => Some(size(text.len() + 1)),
            // These are an `int` in C, and narrower here.
            _ if operand
                .has(|part| matches!(part, Expression::Character(_) | Expression::Call(..))) =>
            {
                None
            }
            Expression::Name(name) if name == "yytext" => None,
            _ => {
                let value = self.probe(|translator| translator.value(operand));
                Some(size(
                    value
                        .filter(|value| value.offset.is_none() && value.guess.is_none())?
                        .kind
                        .size()?,
                ))
            }
        }
    }

    /// `sizeof array / sizeof array[0]`, which needs no size.
    pub(super) fn element_count(&mut self, pair: &[Expression; 2]) -> Option<Value> {
        let [whole, part] = pair.each_ref().map(|side| match side {
            Expression::SizeOf(inner) => Some((**inner).clone()),
            Expression::SizeOfType(TypeName::Named(name)) => Some(Expression::Name(name.clone())),
            Expression::SizeOfType(TypeName::Array(name, _)) => match &**name {
                TypeName::Named(name) => {
                    Some(Expression::Unary("*", Box::new(Expression::Name(name.clone()))))
                }
                _ => None,
            },
            _ => None,
        });
        let [whole, part] =
            [whole?, part?].map(|side| self.probe(|translator| translator.value(&side)));
        match whole?.kind {
            Type::Array(element, length @ 1..) if *element == part?.kind => Some(size(length)),
            _ => None,
        }
    }

    fn cast(&mut self, written: &TypeName, operand: &Expression) -> Option<Value> {
        if !matches!(self.expanded(written), TypeName::Pointer(_)) {
            let kind = self.type_of(written, "", Role::Value).filter(Type::is_number)?;
            return Some(Value { place: None, guess: None, ..self.value_for(operand, &kind)? });
        }
        let kind = self.type_of(written, "", Role::Value);
        let value = self.operand(operand, kind.as_ref())?;
        let keeps_meaning = match (&value.kind, &kind) {
            _ if value.is_null() => return Some(Value::atom("()", Type::Null)),
            (Type::Group(_), _) => true,
            (Type::Cursor(_), Some(kind)) => kind.is_text(),
            (from, Some(to)) => from == to || from.is_text() && to.is_text(),
            (_, None) => false,
        };
        keeps_meaning.then_some(value)
    }

    fn address(&mut self, place: &Expression) -> Option<Value> {
        if let Expression::Index(pair) = place {
            let text = self.value(&pair[0]).filter(|text| text.kind.is_text())?;
            return self.advanced(text, "+", &pair[1]);
        }
        self.operand(place, None).filter(|target| matches!(target.kind, Type::Group(_)))
    }

    /// `pointer[index]`
    fn element(&mut self, pointer: &Expression, index: &Expression) -> Option<Value> {
        let is_first = self.constant_value(index) == Some(0);
        let owner = match self.operand(pointer, Some(&Type::Text))? {
            group @ Value { kind: Type::Group(_), .. }
                if is_first && !self.is_guessed_text(&group) =>
            {
                return Some(group);
            }
            owner => self.read(owner, Some(&Type::Text))?,
        };
        let key = owner.place.as_ref().map(|key| format!("{key}[]"));
        match &owner.kind {
            Type::Reference(target) if is_first => Some(Value {
                place: key,
                ..Value::new(owner.code.prefixed("*"), (**target).clone())
            }),
            Type::Array(element, _) => {
                let mut at = self.index(index)?;
                if clashes(&owner.code, &at) || self.is_call_with_effects(&at) {
                    at = self.keep("index", &at);
                }
                Some(Value {
                    place: key,
                    path: owner.path.clone(),
                    ..Value::new(owner.code.then(&format!("[{at}]")), (**element).clone())
                })
            }
            // A slice that has been moved on has lost what was before it.
            Type::Slice
                if index.has(Expression::is_minus)
                    && owner.place.as_ref().is_some_and(|key| self.facts.usage(key).is_stepped) =>
            {
                None
            }
            kind if kind.is_text() => {
                let pointer = self.advanced(owner, "+", index)?;
                self.character_at(&pointer)
            }
            _ => None,
        }
    }

    fn is_guessed_text(&mut self, group: &Value) -> bool {
        let Type::Group(path) = &group.kind else { return false };
        path.contains('.')
            && self
                .group_as_value(path)
                .is_some_and(|value| value.kind.is_text() || matches!(value.kind, Type::Array(..)))
            || path != "yylval" && self.known.guesses.get(path) == Some(&Type::Text)
    }

    /// A number as a `usize`. One that is negative wraps round, and so can still be added.
    pub(super) fn index(&mut self, expression: &Expression) -> Option<Code> {
        let (lines, shortened) = self.apart(|translator| {
            let Expression::Binary("-", pair) = expression else { return None };
            let [length, less] = [
                translator.value(&pair[0])?,
                translator.value(&pair[1]).filter(|less| less.is_literal)?,
            ];
            if length.is_literal {
                return None;
            }
            Some(length.length?.then(&format!(".wrapping_sub({})", less.length?)))
        });
        if lines.is_empty() && shortened.is_some() {
            return shortened;
        }
        let value = self.value(expression).filter(|value| value.kind.integer().is_some())?;
        Some(self.convert(&value, &Type::Index)?.code)
    }

    fn logical(&mut self, operator: &str, pair: &[Expression; 2]) -> Option<Value> {
        let left = self.condition(&pair[0])?;
        if let Some(known) = left.constant {
            let settles = (known != 0) == (operator == "||");
            return if settles { Some(left) } else { self.condition(&pair[1]) };
        }
        let (lines, right) = self.apart(|translator| translator.condition(&pair[1]));
        Some(Value::new(left.code.binary(operator, &preceded(lines, right?.code)), Type::Bool))
    }

    fn conditional(
        &mut self,
        [test, then, otherwise]: &[Expression; 3],
        hint: Option<&Type>,
    ) -> Option<Value> {
        let test = self.condition(test)?;
        let [then, otherwise] = [then, otherwise]
            .map(|branch| self.apart(|translator| translator.value_as_hinted(branch, hint)));
        let branches = [(then.0, then.1?), (otherwise.0, otherwise.1?)];
        let [first, second] = branches.each_ref().map(|(_, value)| value);
        let is_literal_text = |value: &Value| {
            value.kind == Type::Slice
                && value.offset.is_none()
                && value.code.text.starts_with("b\"")
        };
        let is_maybe = |value: &Value| value.is_null() || value.kind == Type::MaybeText;
        let kind = match (&first.kind, &second.kind) {
            _ if is_literal_text(first) && is_literal_text(second) => Type::Slice,
            (left, right) if left.is_text() || right.is_text() => {
                if is_maybe(first) || is_maybe(second) { Type::MaybeText } else { Type::Text }
            }
            (left, right) if left == right => left.clone(),
            (left, right) if left.is_number() && right.is_number() => {
                super::arithmetic::common(first, second)?
            }
            (kind, _) => {
                if first.is_null() {
                    second.kind.clone()
                } else {
                    kind.clone()
                }
            }
        };
        let mut blocks = Vec::new();
        for (mut lines, value) in branches {
            let (more, converted) = self.apart(|translator| translator.convert(&value, &kind));
            lines.extend(more);
            let converted = converted?;
            let code = match kind {
                Type::Slice if blocks.is_empty() => converted.code.then(".as_slice()"),
                _ if blocks.is_empty() => converted.typed(),
                _ => converted.code,
            };
            blocks.push(if lines.is_empty() {
                format!("{{ {code} }}")
            } else {
                preceded(lines, code).text
            });
        }
        Some(Value::new(
            Code::new(format!("if {} {}", test.code, blocks.join(" else ")), Precedence::Lowest),
            kind,
        ))
    }
}

fn size(bytes: usize) -> Value {
    Value::literal(bytes as i128, Integer::SIZE)
}

/// A value, with the statements that have to run just before it.
fn preceded(mut lines: Vec<Line>, value: Code) -> Code {
    if lines.is_empty() {
        return value;
    }
    lines.push(Line::Tail(value.text));
    Code::new(lines::block(&lines), Precedence::Lowest)
}
