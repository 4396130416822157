//! The walk over a program that gathers its [`Facts`].

use lexgen_automata::grammar::Grammar;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Facts, Key, Offset, Origin, Usage, WRITING, action_name, local_key};
use crate::c::tree::{
    Expression, Function, ItemKind, Statement, StatementKind, Storage, TypeName, Variable,
};
use crate::program::Program;

const ALLOCATING: [&str; 6] = ["strdup", "strndup", "malloc", "calloc", "g_malloc0", "palloc"];

/// The methods of `std::string` that change it.
const CHANGING: [&str; 5] = ["append", "assign", "clear", "push_back", "pop_back"];

struct Survey<'a> {
    facts: Facts,
    program: &'a Program,
    modes: FxHashSet<&'a str>,
    functions: FxHashMap<&'a str, &'a Function>,
    owner: String,
    /// How many declarations of each local name are in scope.
    locals: FxHashMap<&'a str, usize>,
}

impl Facts {
    pub(crate) fn gather(program: &Program, grammar: &Grammar) -> Facts {
        let mut survey = Survey {
            facts: Facts::default(),
            program,
            modes: grammar.modes.iter().map(|mode| mode.name.text.as_str()).collect(),
            functions: program
                .functions()
                .map(|(function, _)| (function.name.as_str(), function))
                .collect(),
            owner: String::new(),
            locals: FxHashMap::default(),
        };
        for item in program.header_items.iter().chain(&program.items) {
            let ItemKind::Declaration(declaration) = &item.kind else { continue };
            for variable in &declaration.variables {
                survey.declare(variable.name.clone(), variable);
                // Another file can put anything in it.
                if declaration.storage == Storage::Extern {
                    survey.usage(&variable.name).origins.push(Origin::Other);
                }
            }
        }
        for (function, _) in program.functions() {
            survey.body(function.name.clone(), &function.signature.parameters, &function.body);
        }
        for (number, action) in program.actions.iter().enumerate() {
            survey.body(action_name(number), &[], action);
        }
        for hook in program.entry.iter().chain(&program.user_init) {
            survey.body("#entry".into(), &[], hook);
        }
        program.user_action.iter().for_each(|hook| survey.body("#before".into(), &[], hook));
        program.wrap.iter().for_each(|hook| survey.body("#wrap".into(), &[], hook));

        let mut facts = survey.facts;
        facts.spread(&[Offset::None, Offset::Some], |usage| &mut usage.is_written_through);
        facts.spread(&[Offset::None], |usage| &mut usage.is_tested);
        facts
    }
}

impl<'a> Survey<'a> {
    fn usage(&mut self, key: &str) -> &mut Usage {
        self.facts.usages.entry(key.into()).or_default()
    }

    fn body(&mut self, owner: String, parameters: &'a [Variable], body: &'a Statement) {
        self.owner = owner;
        // Each body has a `yytext` of its own, since one that writes to it gets a copy.
        self.locals = FxHashMap::from_iter([("yytext", 1)]);
        for parameter in parameters {
            self.locals.insert(&parameter.name, 1);
            let usage = self.usage(&local_key(&self.owner, &parameter.name));
            usage.is_parameter = true;
            usage.declarations += 1;
        }
        self.statement(body);
    }

    fn declare(&mut self, key: Key, variable: &Variable) {
        let usage = self.usage(&key);
        usage.declarations += 1;
        usage.is_array = matches!(variable.kind, TypeName::Array(..));
        if let Some(value) = &variable.value {
            self.assign(&key, value);
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Declaration(declaration) if declaration.storage != Storage::Extern => {
                for variable in &declaration.variables {
                    if declaration.storage == Storage::Static {
                        self.mention("yyscanner");
                    }
                    *self.locals.entry(&variable.name).or_default() += 1;
                    self.declare(local_key(&self.owner, &variable.name), variable);
                }
            }
            StatementKind::If(test, ..)
            | StatementKind::DoWhile(_, test)
            | StatementKind::Loop { condition: test, .. } => {
                self.test(test);
            }
            StatementKind::Return(Some(value)) if self.owner.starts_with('#') => self.token(value),
            StatementKind::Return(Some(value)) => self.assign(&format!("{}()", self.owner), value),
            StatementKind::Unknown => self.mention("yyscanner"),
            _ => {}
        }
        for expression in statement.expressions() {
            expression.walk(&mut |part| self.expression(part));
        }
        let children = statement.children();
        children.iter().for_each(|child| self.statement(child));
        for child in children {
            if let StatementKind::Declaration(declaration) = &child.kind
                && declaration.storage != Storage::Extern
            {
                for variable in &declaration.variables {
                    self.locals.entry(&variable.name).and_modify(|count| *count -= 1);
                }
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Name(name) if name == "yytext" || !self.is_local(name) => {
                self.mention(name)
            }
            Expression::Unknown => self.mention("yyscanner"),
            Expression::Assign(None, pair) => {
                self.change(&pair[0]);
                self.key(&pair[0]).inspect(|key| self.assign(key, &pair[1]));
            }
            Expression::Assign(Some(_), pair) => self.step(&pair[0]),
            Expression::Postfix(_, place) => self.step(place),
            Expression::Unary("&", place) if !matches!(**place, Expression::Index(_)) => {
                self.mark(place, |usage| &mut usage.is_stepped);
                self.change_part_of(place);
            }
            Expression::Unary("!", inner) => self.test(inner),
            Expression::Binary("&&" | "||", pair) => pair.iter().for_each(|side| self.test(side)),
            Expression::Binary("==" | "!=", pair) if pair.iter().any(Expression::is_null) => {
                pair.iter().for_each(|side| self.test(side));
            }
            Expression::Conditional(parts) => self.test(&parts[0]),
            Expression::Field(owner, _) | Expression::Unary("*", owner) => {
                self.mark(owner, |usage| &mut usage.has_parts)
            }
            Expression::Index(pair) => self.mark(&pair[0], |usage| &mut usage.has_parts),
            Expression::Call(callee, arguments) => self.call(callee, arguments),
            _ => {}
        }
    }

    fn call(&mut self, callee: &Expression, arguments: &[Expression]) {
        if let Expression::Field(owner, method) = callee
            && CHANGING.contains(&method.as_str())
        {
            self.change(owner);
        }
        let Some(name) = callee.name() else { return };
        self.facts.called.insert(name.into());
        if let Some(function) = self.functions.get(name) {
            for (parameter, argument) in function.signature.parameters.iter().zip(arguments) {
                self.assign(&local_key(name, &parameter.name), argument);
            }
        } else if WRITING.contains(&name)
            && let Some(target) = arguments.first()
        {
            self.write_through(target);
        }
    }

    fn is_local(&self, name: &str) -> bool {
        self.locals.get(name).is_some_and(|count| *count > 0)
    }

    fn mention(&mut self, name: &str) {
        self.facts.mentions.entry(self.owner.clone()).or_default().insert(name.into());
    }

    fn mark(&mut self, variable: &Expression, property: impl Fn(&mut Usage) -> &mut bool) {
        if let Some(key) = self.key(variable) {
            *property(self.usage(&key)) = true;
        }
    }

    fn test(&mut self, tested: &Expression) {
        self.mark(tested, |usage| &mut usage.is_tested);
    }

    fn token(&mut self, value: &Expression) {
        match value {
            Expression::Conditional(parts) => parts[1..].iter().for_each(|part| self.token(part)),
            Expression::Assign(None, pair) | Expression::Binary(",", pair) => self.token(&pair[1]),
            _ => self.mark(value, |usage| &mut usage.is_returned_by_action),
        }
    }

    fn step(&mut self, place: &Expression) {
        self.mark(place, |usage| &mut usage.is_stepped);
        self.change(place);
    }

    fn change(&mut self, place: &Expression) {
        self.mark(place, |usage| &mut usage.is_assigned);
        self.change_part_of(place);
    }

    fn change_part_of(&mut self, place: &Expression) {
        self.mark(place, |usage| &mut usage.is_changed);
        match place {
            Expression::Index(pair) => self.write_through(&pair[0]),
            Expression::Unary("*", pointer) => self.write_through(pointer),
            Expression::Field(owner, _) => self.change_part_of(owner),
            _ => {}
        }
    }

    fn write_through(&mut self, pointer: &Expression) {
        let root = root(pointer);
        self.mark(root, |usage| &mut usage.is_written_through);
        if root.name().is_none() {
            self.change_part_of(root);
        }
    }

    fn assign(&mut self, key: &str, value: &Expression) {
        let origin = match value.without_pointer_casts() {
            Expression::Conditional(parts) => {
                return parts[1..].iter().for_each(|part| self.assign(key, part));
            }
            Expression::List(items) => {
                return items.iter().for_each(|item| self.assign(&format!("{key}[]"), item));
            }
            Expression::Assign(None, pair) if matches!(pair[1], Expression::Integer(..)) => {
                self.origin(&pair[1])
            }
            value => self.origin(value),
        };
        let origins = &mut self.usage(key).origins;
        // A variable that is set in thousands of actions mostly gets the same in each.
        if origin == Origin::Allocation
            || !origins.iter().rev().take(8).any(|known| *known == origin)
        {
            origins.push(origin);
        }
    }

    fn origin(&self, value: &Expression) -> Origin {
        let constant = |name: &str| self.program.constants.get(name).map(|constant| constant.value);
        match value {
            _ if value.is_null() => Origin::Zero,
            Expression::Name(name) if name == "FALSE" && constant(name) == Some(0) => Origin::Zero,
            Expression::Name(name) if name == "TRUE" && constant(name) == Some(1) => Origin::Truth,
            Expression::Integer(1, _)
            | Expression::Unary("!", _)
            | Expression::Binary("==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||", _) => {
                Origin::Truth
            }
            Expression::Name(name) if name == "YY_START" || self.modes.contains(name.as_str()) => {
                Origin::Mode
            }
            Expression::Text(_) => Origin::Literal,
            _ => match value.call().filter(|(name, _)| !self.functions.contains_key(name)) {
                Some((name, _)) if ALLOCATING.iter().any(|end| name.ends_with(end)) => {
                    Origin::Allocation
                }
                Some((name, _)) if name.ends_with("realloc") => Origin::Growth,
                _ => {
                    let offset =
                        if std::ptr::eq(root(value), value) { Offset::None } else { Offset::Some };
                    self.key(root(value)).map_or(Origin::Other, |key| Origin::Variable(key, offset))
                }
            },
        }
    }

    fn key(&self, variable: &Expression) -> Option<Key> {
        match variable.without_pointer_casts() {
            Expression::Name(name) if self.is_local(name) => Some(local_key(&self.owner, name)),
            Expression::Name(name) => Some(name.clone()),
            Expression::Field(_, field) => Some(format!(".{field}")),
            Expression::Index(pair) => Some(self.key(root(&pair[0]))? + "[]"),
            Expression::Unary("*", pointer) => Some(self.key(root(pointer))? + "[]"),
            Expression::Assign(None, pair) => self.key(&pair[0]),
            Expression::Call(callee, _) => match callee.name()? {
                name if name.ends_with("get_extra") => Some("yyextra".into()),
                name if name.ends_with("get_lval") => Some("yylval".into()),
                name if name.ends_with("get_text") => Some(local_key(&self.owner, "yytext")),
                name => Some(format!("{name}()")),
            },
            _ => None,
        }
    }
}

/// The pointer that `p + 1`, `p++` or `&p[1]` is made from.
fn root(pointer: &Expression) -> &Expression {
    match pointer.without_pointer_casts() {
        Expression::Binary("+" | "-", pair) | Expression::Assign(Some(_), pair) => root(&pair[0]),
        Expression::Postfix(_, inner) => root(inner),
        Expression::Unary("&", inner) => match &**inner {
            Expression::Index(pair) => root(&pair[0]),
            inner => inner,
        },
        other => other,
    }
}
