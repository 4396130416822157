//! Which modes of the two specs are compared with each other.

use lexgen_automata::grammar::Grammar;

use crate::console::Failure;
use crate::input;
use crate::spec_input::SpecInput;

pub(super) enum Pairing<'a> {
    /// For each pair, the mode's number in the old spec and in the new one.
    Pairs(Vec<[usize; 2]>),
    /// Only one of the specs has a mode with this name.
    Unpaired(&'a str),
}

/// Pairs all the modes by their names.
pub(super) fn pair_all<'a>([old, new]: [&'a Grammar; 2]) -> Pairing<'a> {
    let mut pairs = Vec::new();
    for (in_old, mode) in old.modes.iter().enumerate() {
        match new.mode_named(&mode.name.text) {
            Some(in_new) => pairs.push([in_old, in_new]),
            None => return Pairing::Unpaired(&mode.name.text),
        }
    }
    match new.modes.iter().find(|mode| old.mode_named(&mode.name.text).is_none()) {
        Some(mode) => Pairing::Unpaired(&mode.name.text),
        None => Pairing::Pairs(pairs),
    }
}

/// Pairs the two modes with this name. Since logos needs an enum for each mode, a spec with only one
/// mode is paired with whichever mode of the other spec is named.
pub(super) fn pair_one(
    grammars: [&Grammar; 2],
    name: &str,
    specs: &[SpecInput; 2],
) -> Result<[usize; 2], Failure> {
    let find = |side: usize| input::mode(grammars[side], name, &specs[side].name());
    Ok(match grammars.map(|grammar| grammar.modes.len()) {
        [1, _] => [0, find(1)?],
        [_, 1] => [find(0)?, 0],
        _ => [find(0)?, find(1)?],
    })
}
