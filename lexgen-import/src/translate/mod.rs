//! C becomes a Rust tree, statement by statement.
//!
//! A function here returns the tree for a piece of C, or the reason why its meaning cannot be kept.
//! In an action, the statement around such a piece becomes a call of a stub. A helper becomes a stub
//! as a whole.
//!
//! | modules | what they translate |
//! |---|---|
//! | `rules`, `ends`, `driver`, `functions` | whole bodies: actions, hooks, `main` and helpers |
//! | `statements`, `loops`, `switch`, `returns`, `declarations` | statements |
//! | `expressions`, `assignments`, `variables`, `groups` | expressions, and the names in them |
//! | `calls`, `flex`, `library`, `output`, `strings` | calls |
//! | `stubs`, `externals` | what is left to port |
//!
//! They share a `Body`, which is the state of one action or function. Some types show only from how
//! a name is used further on, so the program is translated again until those `Guesses` are settled.

mod assignments;
mod body;
mod calls;
mod comments;
mod context;
mod declarations;
mod driver;
mod ends;
mod expressions;
mod externals;
mod features;
mod flex;
mod functions;
mod groups;
mod guesses;
mod library;
mod loops;
mod output;
mod returns;
mod rules;
mod scope;
mod statements;
mod strings;
mod stubs;
mod switch;
mod variables;

use std::collections::BTreeMap;

use body::{Findings, Round};
pub(crate) use context::Context;
use guesses::Guesses;

use crate::rust::Function;
use crate::todo::Todo;
use crate::types::Types;

/// Each round can only add to the guesses. No real spec needs half as many rounds as this.
const MAX_ROUNDS: usize = 16;

/// What a translation has to tell its user, beside what its functions do.
pub(crate) struct Remarks {
    /// The guesses that have to be checked.
    pub(crate) todos: Vec<Todo>,
    /// The spec's functions that could not be translated, each with the reason.
    pub(crate) failures: BTreeMap<String, String>,
}

pub(crate) fn translate(context: &Context) -> (Vec<Function>, Remarks) {
    let mut known = Guesses::default();
    let mut rounds = 1;
    loop {
        let types =
            Types::new(&context.symbols, context.facts, &context.pointers, &known.number_types);
        let round = Round { context, types, known: &known };
        let mut findings = Findings::new(known.clone());
        let mut functions = rules::all(&round, &mut findings);
        functions.extend(driver::all(&round, &mut findings, &functions));
        functions::add_helpers(&round, &mut findings, &mut functions);

        let mut learned = findings.guesses;
        if learned == known || rounds == MAX_ROUNDS {
            return (
                functions,
                Remarks { todos: known.todos(context), failures: learned.stubbed_helpers },
            );
        }
        // A helper may have failed only for want of a type that is known now.
        if learned.has_other_types_than(&known) && 2 * rounds < MAX_ROUNDS {
            learned.stubbed_helpers.clear();
        }
        known = learned;
        rounds += 1;
    }
}
