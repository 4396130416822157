//! Records what each expression does to the variables in it.

use super::Survey;
use crate::c::library_names::{STRING_CHANGERS, WRITING};
use crate::c::tree::Expression;
use crate::facts::timeline::{Derivation, Event, Time};
use crate::facts::{Key, Link, Origin, Usage};
use crate::flex_names::OVERWRITE_MATCH;

impl Survey<'_> {
    /// Records an expression's operands, and then the expression.
    pub(super) fn expression(&mut self, expression: &Expression) {
        let started = self.facts.timeline.tick();
        match expression {
            Expression::Assign(None, pair) => return self.assignment(&pair[0], &pair[1]),
            Expression::Binary("&&" | "||", _) | Expression::Conditional(_) => {
                let operands = expression.operands();
                self.expression(operands[0]);
                for optional in &operands[1..] {
                    self.scope(|survey| survey.expression(optional));
                }
            }
            _ => expression.operands().into_iter().for_each(|operand| self.expression(operand)),
        }
        self.facts.timeline.tick();
        match expression {
            Expression::Name(name) => self.read_name(name, expression),
            Expression::Unknown => self.mention("yyscanner"),
            Expression::Assign(Some(operator), pair) => self.step(&pair[0], operator, &pair[1]),
            Expression::Postfix(operator, place) => self.step(place, operator, &Expression::int(1)),
            Expression::Unary("&", place) if !matches!(**place, Expression::Index(_)) => {
                // Whoever gets the address can do anything with it.
                self.step(place, "&", &Expression::Unknown);
            }
            Expression::Unary("!", inner) => self.test(inner),
            Expression::Binary("&&" | "||", pair) => pair.iter().for_each(|side| self.test(side)),
            Expression::Binary("==" | "!=", pair) if pair.iter().any(Expression::is_null) => {
                pair.iter().for_each(|side| self.test(side));
            }
            Expression::Binary(operator @ ("+" | "-"), pair) if !self.is_pointer(&pair[1]) => {
                self.offset(&pair[0], operator, &pair[1])
            }
            Expression::Conditional(parts) => {
                self.test(&parts[0]);
                self.derive(&Key::Choice(self.owner.clone()), expression, started, None);
            }
            Expression::Field(owner, member) => {
                self.mark(owner, |usage| usage.has_parts = true);
                self.facts.timeline.add_use(&Key::Member(member.clone()), false);
            }
            Expression::Unary("*", pointer) => self.mark(pointer, |usage| usage.has_parts = true),
            Expression::Index(pair) => {
                self.mark(&pair[0], |usage| usage.has_parts = true);
                self.offset(&pair[0], "+", &pair[1]);
            }
            Expression::Call(callee, arguments) => self.call(callee, arguments, started),
            _ => {}
        }
    }

    fn read_name(&mut self, name: &str, expression: &Expression) {
        let Some(key) = self.key(expression) else { return };
        self.name(name, &key);
        self.facts.timeline.add_use(&key, false);
    }

    fn name(&mut self, name: &str, key: &Key) {
        self.usage(key).is_mentioned = true;
        if let Key::Global(_) | Key::Text(_) = key {
            self.mention(name);
        }
    }

    fn assignment(&mut self, place: &Expression, value: &Expression) {
        self.expression(value);
        let key = self.key(place);
        match (place, &key) {
            (Expression::Name(name), Some(key)) => self.name(name, key),
            (Expression::Field(owner, _), _) => {
                self.expression(owner);
                self.mark(owner, |usage| usage.has_parts = true);
            }
            _ => self.expression(place),
        }
        self.facts.timeline.tick();
        self.mark(place, |usage| usage.is_assigned = true);
        self.change(place);
        let Some(key) = key else { return };
        self.assign(&key, value, self.container(place));
        self.facts.timeline.add_use(&key, true);
        if !matches!(value.without_pointer_casts().call(), Some(("realloc", _))) {
            self.facts.timeline.add(Event::Rebind(key));
        }
    }

    /// Records that `target` gets `value`. `container` is the variable that it is a member of.
    pub(super) fn assign(&mut self, target: &Key, value: &Expression, container: Option<Key>) {
        if let Expression::List(items) = value {
            return items.iter().for_each(|item| self.assign(&target.element(), item, None));
        }
        self.flow(target, value, self.facts.timeline.now(), container);
    }

    fn flow(&mut self, target: &Key, value: &Expression, since: Time, container: Option<Key>) {
        let origins = self.origins(value);
        self.usage(target).origins.extend(origins);
        self.add_terms(target, value);
        self.derive(target, value, since, container);
    }

    /// Records each pointer that `target` is made from.
    fn derive(&mut self, target: &Key, value: &Expression, since: Time, container: Option<Key>) {
        for origin in self.origins(value) {
            let Origin::Variable(source, link) = origin else { continue };
            if link == Link::Member || self.facts.usage(&source).is_number {
                continue;
            }
            let (owner, period) = (self.owner.clone(), since..=self.facts.timeline.now());
            let derivation = Derivation {
                owner,
                period,
                target: target.clone(),
                source,
                container: container.clone(),
            };
            self.facts.timeline.derivations.push(derivation);
        }
    }

    fn add_terms(&mut self, target: &Key, value: &Expression) {
        match self.terms_of(value) {
            Some(terms) => self.terms.extend(terms.into_iter().map(|term| (target.clone(), term))),
            None => self.usage(target).may_be_negative = true,
        }
    }

    /// Records `place += amount` and its like.
    fn step(&mut self, place: &Expression, operator: &str, amount: &Expression) {
        self.mark(place, |usage| {
            usage.is_stepped = true;
            usage.is_stepped_up |= operator != "-";
            usage.is_assigned |= operator != "&" || !matches!(amount, Expression::Unknown);
            usage.may_be_negative |= operator != "+";
        });
        self.change(place);
        self.offset(place, operator, amount);
        if let Some(key) = self.key(place) {
            self.add_terms(&key, amount);
        }
    }

    /// Records that `distance` is added to what may be a pointer, or taken from it.
    fn offset(&mut self, pointer: &Expression, operator: &str, distance: &Expression) {
        let terms = self.terms_of(distance);
        for key in self.pointers_in(pointer) {
            match &terms {
                Some(terms) if operator == "+" => {
                    self.offsets.extend(terms.iter().map(|term| (key.clone(), term.clone())));
                }
                _ => self.usage(&key).looks_back = true,
            }
        }
    }

    fn call(&mut self, callee: &Expression, arguments: &[Expression], started: Time) {
        if let Expression::Field(string, method) = callee
            && STRING_CHANGERS.contains(&method.as_str())
        {
            self.change(string);
            self.write_through(string);
        }
        let Some(name) = callee.name() else { return };
        self.facts.called.insert(name.into());
        if self.functions.contains_key(name) {
            self.facts.timeline.add(Event::Call(name.into()));
            for (position, argument) in arguments.iter().enumerate() {
                self.flow(&Key::Parameter(name.into(), position), argument, started, None);
            }
            return;
        }
        match (name.trim_start_matches("std::"), arguments) {
            (name, [target, ..]) if WRITING.contains(&name) => self.write_through(target),
            ("assert", [test]) => self.test(test),
            _ if OVERWRITE_MATCH.contains(&name) => {
                self.single_scans += isize::from(name == "yylex");
                self.facts.timeline.add(Event::Write(Key::Text(self.owner.clone())));
            }
            _ => {}
        }
    }

    fn mark(&mut self, variable: &Expression, change: impl FnOnce(&mut Usage)) {
        if let Some(key) = self.key(variable) {
            change(self.usage(&key));
        }
    }

    pub(super) fn test(&mut self, tested: &Expression) {
        self.mark(tested, |usage| usage.is_tested = true);
    }

    /// Records a change to `place`, which changes all that it is a part of.
    fn change(&mut self, place: &Expression) {
        self.mark(place, |usage| usage.is_changed = true);
        match place {
            Expression::Index(pair) => self.write_through(&pair[0]),
            Expression::Unary("*", pointer) => self.write_through(pointer),
            Expression::Field(owner, _) => self.change(owner),
            _ => {}
        }
    }

    fn write_through(&mut self, pointer: &Expression) {
        for key in self.pointers_in(pointer) {
            self.usage(&key).is_written_through = true;
            self.facts.timeline.add(Event::Write(key));
        }
        if let Expression::Field(owner, _) = pointer {
            self.change(owner);
        }
    }
}
