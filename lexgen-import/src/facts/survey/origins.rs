//! Says which variable an expression is, and where its value comes from.

use super::Survey;
use crate::c::library_names::{ALLOCATING, SEARCHING};
use crate::c::tree::{Expression, Integer, TypeName};
use crate::facts::{Key, Link, Origin};

impl Survey<'_> {
    pub(super) fn key(&self, variable: &Expression) -> Option<Key> {
        match variable.without_pointer_casts() {
            Expression::Name(name) => {
                Some(match self.locals.get(name.as_str()).and_then(|all| all.last()) {
                    Some(local) => local.clone(),
                    None if name == "yytext" => Key::Text(self.owner.clone()),
                    None => Key::global(name),
                })
            }
            Expression::Field(_, member) => Some(Key::Member(member.clone())),
            Expression::Index(pair) => Some(self.pointers_in(&pair[0]).first()?.element()),
            Expression::Unary("*", pointer) => Some(self.pointers_in(pointer).first()?.element()),
            Expression::Assign(None, pair) => self.key(&pair[0]),
            Expression::Binary(",", pair) => self.key(&pair[1]),
            Expression::Call(callee, _) => Some(Key::Result(callee.name()?.into())),
            _ => None,
        }
    }

    /// Returns the variable that `place` is reached from, through any members.
    pub(super) fn container(&self, place: &Expression) -> Option<Key> {
        match place {
            Expression::Field(owner, _) | Expression::Unary("*", owner) => self.container(owner),
            _ => self.key(place),
        }
    }

    /// Returns the variables that a pointer such as `p + 1`, `p++` or `&p[1]` may be made from.
    pub(super) fn pointers_in(&self, pointer: &Expression) -> Vec<Key> {
        let key = |origin| match origin {
            Origin::Variable(key, link) if link != Link::Member => Some(key),
            _ => None,
        };
        self.origins(pointer).into_iter().filter_map(key).collect()
    }

    /// Returns whether an expression is made from a variable that is declared as a pointer or an array.
    pub(super) fn is_pointer(&self, value: &Expression) -> bool {
        let is_pointer =
            |key: &Key| matches!(key, Key::Text(_)) || self.facts.usage(key).is_pointer;
        self.pointers_in(value).iter().any(is_pointer)
    }

    pub(super) fn origins(&self, value: &Expression) -> Vec<Origin> {
        let value = value.without_pointer_casts();
        let origin = match value {
            _ if value.is_null() => Origin::Zero,
            Expression::Integer(1, _)
            | Expression::Unary("!", _)
            | Expression::Binary("==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||", _) => {
                Origin::Truth
            }
            Expression::Name(name) if name == "YY_START" || self.modes.contains(name.as_str()) => {
                Origin::Mode
            }
            Expression::Text(_) => Origin::Literal,
            Expression::Conditional(parts) => {
                return parts[1..].iter().flat_map(|branch| self.origins(branch)).collect();
            }
            Expression::Binary(",", pair) => return self.origins(&pair[1]),
            Expression::Assign(None, pair) if matches!(pair[1], Expression::Integer(..)) => {
                return self.origins(&pair[1]);
            }
            Expression::Binary("-", pair) if self.is_pointer(&pair[1]) => Origin::Other,
            Expression::Binary("+" | "-", pair) | Expression::Assign(Some(_), pair) => {
                return self.moved(&pair[0], Link::Offset);
            }
            Expression::Postfix(_, pointer) => return self.moved(pointer, Link::Offset),
            Expression::Unary("&", place) => match &**place {
                Expression::Index(pair) => return self.moved(&pair[0], Link::Offset),
                whole => return self.origins(whole),
            },
            Expression::Field(owner, member) => {
                let whole =
                    self.container(owner).map(|whole| Origin::Variable(whole, Link::Member));
                return Vec::from_iter(
                    [Origin::Variable(Key::Member(member.clone()), Link::Same)]
                        .into_iter()
                        .chain(whole),
                );
            }
            Expression::Call(callee, arguments) => return self.results(callee, arguments),
            _ => self.key(value).map_or(Origin::Other, |key| Origin::Variable(key, Link::Same)),
        };
        vec![origin]
    }

    /// Returns the origins of a value that is made from `pointer` as `link` says.
    fn moved(&self, pointer: &Expression, link: Link) -> Vec<Origin> {
        let moved = |origin| match origin {
            Origin::Variable(key, Link::Member) => Origin::Variable(key, Link::Member),
            Origin::Variable(key, _) => Origin::Variable(key, link),
            Origin::Literal if link == Link::Offset => Origin::Literal,
            _ => Origin::Other,
        };
        self.origins(pointer).into_iter().map(moved).collect()
    }

    fn results(&self, callee: &Expression, arguments: &[Expression]) -> Vec<Origin> {
        let name = match callee {
            Expression::Field(string, method) if matches!(method.as_str(), "c_str" | "data") => {
                return self.moved(string, Link::Offset);
            }
            Expression::Name(name) => name,
            _ => return vec![Origin::Foreign(Key::None)],
        };
        vec![match (name.trim_start_matches("std::"), arguments) {
            _ if self.functions.contains_key(name.as_str()) => {
                Origin::Variable(Key::Result(name.clone()), Link::Same)
            }
            (name, [text, ..]) if SEARCHING.contains(&name) => {
                return self.moved(text, Link::Search);
            }
            (name, _) if ALLOCATING.contains(&name) => Origin::Allocation,
            ("realloc", _) => Origin::Growth,
            _ => Origin::Foreign(Key::Result(name.clone())),
        }]
    }

    /// Returns the variables that have to be zero or more for an integer to be so too. Returns `None`
    /// if it may be negative whatever they are.
    pub(super) fn terms_of(&self, value: &Expression) -> Option<Vec<Key>> {
        let both = |[left, right]: [&Expression; 2]| {
            Some([self.terms_of(left)?, self.terms_of(right)?].concat())
        };
        match value {
            Expression::Integer(..)
            | Expression::Character(..0x80)
            | Expression::SizeOf(_)
            | Expression::SizeOfType(_)
            | Expression::Unary("!", _)
            | Expression::Binary("==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||", _)
            | Expression::Cast(TypeName::Integer(Integer::BYTE), _) => Some(Vec::new()),
            Expression::Name(name) if name == "yyleng" => Some(Vec::new()),
            Expression::Name(_) => Some(vec![self.key(value)?]),
            Expression::Binary("&", pair) => {
                self.terms_of(&pair[1]).or_else(|| self.terms_of(&pair[0]))
            }
            Expression::Binary("+" | "*" | "/" | "%" | ">>" | "|", pair)
            | Expression::Assign(Some("+"), pair) => both(pair.each_ref()),
            Expression::Conditional(parts) => both([&parts[1], &parts[2]]),
            Expression::Postfix(_, inner) => self.terms_of(inner),
            _ => match value.call()? {
                ("strlen" | "strspn" | "strcspn", _) => Some(Vec::new()),
                _ => None,
            },
        }
    }
}
