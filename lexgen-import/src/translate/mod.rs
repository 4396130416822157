//! C becomes Rust, statement by statement. A method that gives `None` has met something whose
//! meaning it cannot keep, and the statement around that becomes a call of a function with a `todo!`.
//!
//! The program is translated a few times over, since some of what is needed early shows only later.
//! That is [`Knowledge`].

mod arithmetic;
mod assignments;
mod body;
mod borrows;
mod calls;
mod context;
mod conversions;
mod declarations;
mod declared_types;
mod driver;
mod expressions;
mod externals;
mod flex;
mod flex_names;
mod functions;
mod groups;
mod knowledge;
mod library;
mod loops;
mod printing;
mod rules;
mod scanning;
mod statements;
mod strings;
mod stubs;
mod switch;
mod symbols;
mod text;
mod tokens;
mod translator;
mod types;
mod value;
mod variables;

pub(crate) use context::Context;
use knowledge::Knowledge;
pub(crate) use rules::Translation;
use symbols::Symbols;
use translator::Translator;
pub(crate) use types::with_default;

use super::facts::Facts;

const MOST_PASSES: usize = 10;

pub(crate) fn translate(context: &Context) -> Translation {
    let facts = Facts::gather(context.program, &context.job.grammar);
    let symbols = Symbols::collect(context, &facts);
    let mut known = Knowledge::default();
    let mut passes = 1;
    loop {
        let mut translator =
            Translator::new(context, &facts, &symbols, &known, passes < MOST_PASSES);
        let translation = translator.program();
        if translator.learned == known || passes == MOST_PASSES {
            return translation;
        }
        known = translator.learned;
        passes += 1;
    }
}
