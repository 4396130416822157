//! Assignments, and other expressions whose value is not used.

use super::arithmetic::common;
use super::borrows::{Argument, mutable};
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, TypeName};
use crate::rust::code::{Code, Precedence};
use crate::rust::lines::Line;

/// What is assigned to.
enum Target {
    Place(Value),
    /// A pointer to the character.
    Character(Value),
}

impl Translator<'_> {
    /// Writes what an expression does.
    pub(super) fn effect(&mut self, expression: &Expression) -> Option<()> {
        match expression {
            Expression::Binary(",", pair) => pair.iter().try_for_each(|side| self.effect(side)),
            Expression::Cast(TypeName::Void, inner) => self.effect(inner),
            Expression::Binary("<<", _) if self.is_stream_output(expression) => {
                self.stream_output(expression)
            }
            Expression::Binary(operator @ ("&&" | "||"), pair) => {
                let test = if *operator == "&&" {
                    self.condition(&pair[0])?
                } else {
                    self.negation(&pair[0])?
                };
                self.effects_by_case(test.code, [&pair[1], &Expression::int(0)])
            }
            Expression::Conditional(parts) => {
                let test = self.condition(&parts[0])?;
                self.effects_by_case(test.code, [&parts[1], &parts[2]])
            }
            Expression::Assign(None, pair) if pair[0].name() == Some("yy_start") => {
                self.begin(&pair[1])
            }
            Expression::Assign(operator, pair) => self.assignment_with_steps_last(*operator, pair),
            Expression::Postfix(operator, place) => self.step(place, operator),
            Expression::Call(callee, arguments) => {
                let result = self.function_call(callee, arguments, None)?;
                self.discard(&result);
                Some(())
            }
            // A bare name that is not declared is surely a macro of some header.
            Expression::Name(name)
                if !self.body.locals.contains_key(name)
                    && !self.symbols.globals.contains_key(name.as_str())
                    && !self.symbols.constants.contains_key(name.as_str())
                    && !name.starts_with("yy") =>
            {
                let result = self.external_call(name, &[], None)?;
                self.discard(&result);
                Some(())
            }
            _ => {
                let result = self.operand(expression, None)?;
                self.discard(&result);
                Some(())
            }
        }
    }

    fn discard(&mut self, value: &Value) {
        if self.is_call_with_effects(&value.code)
            || value.kind == Type::Void && value.code.text != "()"
        {
            let is_call =
                value.code.text.ends_with(')') && value.code.precedence == Precedence::Atom;
            self.body.path.has_effects = true;
            self.write(format!("{}{}", if is_call { "" } else { "let _ = " }, value.code));
        }
    }

    fn effects_by_case(&mut self, condition: Code, branches: [&Expression; 2]) -> Option<()> {
        let [then, otherwise] = branches.map(|branch| {
            let (lines, done) = self.apart(|translator| translator.effect(branch));
            done.map(|()| lines)
        });
        self.body.lines.push(Line::If {
            condition: condition.text,
            then: then?,
            otherwise: otherwise?,
        });
        Some(())
    }

    /// `buffer[length++] = c` reads best as two statements, in that order.
    fn assignment_with_steps_last(
        &mut self,
        operator: Option<&str>,
        pair: &[Expression; 2],
    ) -> Option<()> {
        let (target, step) = match &pair[0] {
            // A function could see that the step has not been taken.
            _ if pair[1].has(|part| matches!(part, Expression::Call(..))) => (None, None),
            Expression::Index(parts) => match &parts[1] {
                Expression::Postfix(step, index) if index.name().is_some() => (
                    Some(Expression::Index(Box::new([parts[0].clone(), (**index).clone()]))),
                    Some((step, index)),
                ),
                _ => (None, None),
            },
            Expression::Unary("*", pointer) => match &**pointer {
                Expression::Postfix(step, pointer) if pointer.name().is_some() => {
                    (Some(Expression::Unary("*", pointer.clone())), Some((step, pointer)))
                }
                _ => (None, None),
            },
            _ => (None, None),
        };
        self.assignment(operator, target.as_ref().unwrap_or(&pair[0]), &pair[1])?;
        step.map_or(Some(()), |(step, place)| self.step(place, step))
    }

    fn step(&mut self, place: &Expression, operator: &str) -> Option<()> {
        self.assignment(Some(operator), place, &Expression::int(1)).map(drop)
    }

    pub(super) fn assignment_as_value(
        &mut self,
        operator: Option<&str>,
        pair: &[Expression; 2],
    ) -> Option<Value> {
        let target = self.assignment(operator, &pair[0], &pair[1])?;
        self.current(&target)
    }

    pub(super) fn postfix(&mut self, operator: &str, place: &Expression) -> Option<Value> {
        let target = self.target(place)?;
        let old = self.current(&target)?;
        let kept = match old.kind {
            Type::Slice => Value::new(self.keep("old", &old.code), Type::Slice),
            Type::Cursor(_) => Value::new(self.keep("old", &old.code), old.kind),
            _ if old.kind.is_number() => Value::new(self.keep("old", &old.code), old.kind),
            _ => return None,
        };
        self.update(&target, operator, &Expression::int(1))?;
        Some(kept)
    }

    fn current(&mut self, target: &Target) -> Option<Value> {
        match target {
            Target::Place(place) => {
                self.learned.stored_values.extend(place.path.clone());
                Some(place.clone())
            }
            Target::Character(pointer) => self.character_at(pointer),
        }
    }

    fn target(&mut self, place: &Expression) -> Option<Target> {
        let zero = Expression::int(0);
        let parts = match place {
            Expression::Index(pair) => Some((&pair[0], &pair[1])),
            Expression::Unary("*", pointer) => Some((&**pointer, &zero)),
            _ => None,
        };
        if let Some((pointer, index)) = parts
            && self.is_text(pointer)
        {
            let text = self.value(pointer)?;
            let mut pointer = self.advanced(text, "+", index)?;
            if let Some(offset) = pointer.offset.take_if(|offset| self.is_call_with_effects(offset))
            {
                pointer.offset = Some(self.keep("index", &offset));
            }
            return Some(Target::Character(pointer));
        }
        let value = match self.operand(place, None)? {
            Value { kind: Type::Group(path), .. } => self.guessed_place(&path)?,
            value => value,
        };
        value.place.is_some().then_some(Target::Place(value))
    }

    /// Whether an expression points at characters. It is translated to see, and then thrown away.
    pub(super) fn is_text(&mut self, expression: &Expression) -> bool {
        let found = self.probe(|translator| {
            let operand = translator.operand(expression, None)?;
            let is_bare_context = matches!(&operand.kind, Type::Group(path) if path == "yylval");
            let resolved = translator.resolved(operand);
            if is_bare_context { None } else { resolved }
        });
        found.is_some_and(|value| value.kind.is_text())
    }

    /// A part of a group, which can be assigned to even while nothing is known of its type.
    fn guessed_place(&mut self, path: &str) -> Option<Value> {
        let unknown =
            || Value { guess: Some(path.into()), ..Value::variable("", Type::Void, path) };
        Some(self.group_as_value(path).unwrap_or_else(unknown))
    }

    fn assignment(
        &mut self,
        operator: Option<&str>,
        place: &Expression,
        source: &Expression,
    ) -> Option<Target> {
        let target = self.target(place)?;
        match (operator, &target) {
            (Some(operator), _) => self.update(&target, operator, source)?,
            (None, Target::Place(place)) => {
                let value = self.assigned_value(place, source)?;
                self.store(&target, &value)?;
            }
            (None, Target::Character(_)) => {
                let value = self.value_for(source, &Type::Char)?;
                self.store(&target, &value)?;
            }
        }
        Some(target)
    }

    /// What `place` gets if `source` is assigned to it.
    pub(super) fn assigned_value(&mut self, place: &Value, source: &Expression) -> Option<Value> {
        let is_open =
            place.guess.as_ref().is_some_and(|path| !self.known.guesses.contains_key(path));
        // An unknown function that makes a token's value is more likely to make a node than a number.
        let hint = if is_open && place.path.is_some() && source.call().is_some() {
            self.foreign("Unknown")
        } else {
            place.kind.clone()
        };
        let hint = if matches!(hint, Type::Cursor(_)) { Type::Text } else { hint };
        let value =
            self.value_as_hinted(source, Some(&hint).filter(|hint| **hint != Type::Void))?;
        if let Some(path) = &place.guess {
            self.guess(path, &value);
        }
        match &place.kind {
            Type::Cursor(buffer) => self.offset_in(buffer, &value),
            Type::Text | Type::MaybeText if !self.may_copy(&value, place) => None,
            Type::Slice if value.code != place.code => None,
            Type::Buffer(_) | Type::LentBuffer => None,
            kind => self.convert(&value, kind),
        }
    }

    /// Widens what is known of the type of a variable that has no declaration.
    pub(super) fn guess(&mut self, path: &str, value: &Value) {
        let kind = match &value.kind {
            Type::Null | Type::Void | Type::Array(..) | Type::Reference(_) => return,
            _ if value.is_null()
                || value
                    .guess
                    .as_ref()
                    .is_some_and(|other| !self.known.guesses.contains_key(other)) =>
            {
                return;
            }
            Type::String => Type::String,
            kind if kind.is_text() => Type::Text,
            // Plain `yylval` is an `int`, unless a header says otherwise.
            Type::Char if path == "yylval" => Type::INT,
            Type::Bool | Type::Index => Type::INT,
            kind => kind.clone(),
        };
        let known = self.learned.guesses.entry(path.into()).or_insert(kind.clone());
        if *known != kind {
            let [ours, theirs] = [known.clone(), kind].map(|kind| Value::atom("", kind));
            match common(&ours, &theirs) {
                Some(wider) => *known = wider,
                None if matches!(known, Type::Foreign(_)) => *known = theirs.kind,
                None => {}
            }
        }
    }

    /// `target += operand`, and its like.
    fn update(&mut self, target: &Target, operator: &str, operand: &Expression) -> Option<()> {
        let old = self.current(target)?;
        let new = match &old.kind {
            Type::String if operator == "+" => return self.append(&old, operand),
            Type::Cursor(_) | Type::Slice if matches!(operator, "+" | "-") => {
                let pointer = self.resolved(old.clone())?;
                let moved = self.advanced(pointer, operator, operand)?;
                match &old.kind {
                    Type::Cursor(buffer) => self.offset_in(buffer, &moved)?,
                    _ => {
                        let slice = self.convert(&moved, &Type::Slice)?;
                        if operator != "+" {
                            return None;
                        }
                        slice
                    }
                }
            }
            // `argv` is the one array that is a pointer too.
            Type::Array(_, 0)
                if operator == "+"
                    && self.body.owner == "main"
                    && self.constant_value(operand) == Some(1) =>
            {
                self.write(format!("{}.remove(0)", old.code));
                return Some(());
            }
            _ => {
                let mut operand = self.value(operand)?;
                // C evaluates the operand first, which matters if it changes the target.
                if self.is_call_with_effects(&operand.code) {
                    operand = Value::new(self.keep("value", &operand.code), operand.kind);
                }
                let result = self.calculate(operator, &old, &operand)?;
                if let Some(path) = &old.guess {
                    self.guess(path, &result);
                }
                self.convert(&result, &old.kind)?
            }
        };
        self.store(target, &new)
    }

    fn store(&mut self, target: &Target, value: &Value) -> Option<()> {
        self.body.path.has_effects = true;
        match target {
            Target::Place(place) => {
                self.note_assignment(place)?;
                self.write(format!("{} = {}", mutable(&place.code), value.code));
            }
            Target::Character(pointer) => {
                let offset = pointer.offset.clone().unwrap_or(Code::atom("0"));
                let arguments = vec![
                    self.writable(pointer)?,
                    Argument::Owned(offset),
                    Argument::Owned(value.code.clone()),
                ];
                let call = self.call("c::put", arguments);
                self.write(call.text);
            }
        }
        Some(())
    }

    /// `&variable`, for a function that takes a pointer to one number.
    pub(super) fn lent_number(&mut self, argument: &Expression) -> Option<Value> {
        let Expression::Unary("&", place) = argument.without_pointer_casts() else {
            let pointer = self.value(argument)?;
            let Type::Reference(target) = &pointer.kind else { return None };
            return Some(Value::new(pointer.code.prefixed("*"), (**target).clone()));
        };
        let Target::Place(place) = self.target(place)? else { return None };
        self.note_assignment(&place)?;
        self.learned.stored_values.extend(place.path.clone());
        place.kind.is_number().then_some(place)
    }
}
