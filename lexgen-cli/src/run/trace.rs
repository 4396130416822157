//! Writes what `lexgen run --trace` adds to a match.

use std::io::{self, Write};

use lexgen_automata::finite::NO_STATE;
use lexgen_core::internal::quoted;
use lexgen_explain::trace::{Move, Trace, describe_rules};
use serde_json::{Value, json};

use crate::console::{self, DIM, GOOD};

pub fn write(trace: &Trace, out: &mut impl Write) -> io::Result<()> {
    let [dim, good] = if console::has_colour() { [DIM, GOOD] } else { Default::default() };
    for step in &trace.moves {
        let read = step.read.as_deref().map_or("end".into(), quoted);
        if step.state == NO_STATE {
            writeln!(out, "{dim}        {read:<6} no move{dim:#}")?;
            continue;
        }
        write!(
            out,
            "        {read:<6} → {:<4} alive: {}",
            step.state,
            describe_rules(&step.alive)
        )?;
        if !step.accepts.is_empty() {
            write!(out, "; {good}accepts: {}{good:#}", describe_rules(&step.accepts))?;
        }
        writeln!(out)?;
    }
    trace.reasons.iter().try_for_each(|reason| writeln!(out, "        {reason}"))
}

pub fn json(trace: &Trace) -> Value {
    let step = |step: &Move| {
        let read = step.read.as_deref().map(String::from_utf8_lossy);
        let state = if step.state == NO_STATE { None } else { Some(step.state) };
        json!({ "read": read, "state": state, "alive": step.alive, "accepts": step.accepts })
    };
    json!({ "moves": trace.moves.iter().map(step).collect::<Vec<_>>(), "reasons": trace.reasons })
}
