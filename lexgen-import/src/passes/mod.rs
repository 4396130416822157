//! The passes that make the translated tree into Rust that compiles without a warning.
//!
//! | pass | what it does |
//! |---|---|
//! | `rust::unreached` | drops the statements that cannot run; it runs first, and again before `lets` |
//! | `token_values` | gives each token the parts of `yylval` that its action has set |
//! | `borrows` | moves into variables what the borrow checker would refuse, or evaluate out of order |
//! | `hazards` | lists the uses of the match and of the input that flex would answer otherwise |
//! | `stubs` | makes one function for all the calls of a stub |
//! | `lets` | drops the stores that nothing reads, places each `let`, and finds which need `mut` |
//! | `tails` | makes a last `return` the value of its block |

pub(crate) mod borrows;
mod hazards;
mod lets;
mod scanner_effects;
mod stubs;
mod tails;
mod token_values;

pub(crate) use token_values::{Payload, Payloads};

use crate::rust::{Callee, Expr, Function, Request, unreached, walk};
use crate::translate::Context;

/// The functions of a port, and what the passes have found out about them as a whole.
pub(crate) struct Module {
    pub(crate) functions: Vec<Function>,
    pub(crate) payloads: Payloads,
    /// Whether it is a program that scans its input as that arrives.
    pub(crate) is_streamed: bool,
}

impl Module {
    /// Returns the values that a token carries.
    pub(crate) fn payload(&self, token: &str) -> &[Payload] {
        self.payloads.get(token).map_or(&[], Vec::as_slice)
    }
}

pub(crate) fn run(mut functions: Vec<Function>, context: &Context) -> Module {
    for function in &mut functions {
        unreached::drop_unreached(&mut function.body);
    }
    let payloads = token_values::attach(&mut functions, context);

    let adds_text = any_request(&functions, |request| {
        use Request::*;
        matches!(request, Unput | UnputFromEnd | Include | ScanAgain)
    });
    for function in &mut functions {
        borrows::hoist(function, adds_text);
    }
    hazards::list(&mut functions, context);
    stubs::define(&mut functions, context.source);

    for function in &mut functions {
        unreached::drop_unreached(&mut function.body);
        lets::drop_dead_stores(&mut function.body);
        lets::place(&mut function.body);
        function.mutable = lets::mutable_variables(function);
        tails::make_tails(&mut function.body);
    }

    // A stream can neither be added to nor be read ahead by an action.
    let reads_ahead = any_request(&functions, |request| request == Request::Input);
    let is_streamed = context.is_program() && !adds_text && !reads_ahead;
    Module { functions, payloads, is_streamed }
}

fn any_request(functions: &[Function], test: impl Fn(Request) -> bool) -> bool {
    let is_wanted =
        |part: &Expr| matches!(part, Expr::Call(Callee::Request(request), _) if test(*request));
    functions.iter().any(|function| walk::has_expression(&function.body, is_wanted))
}
