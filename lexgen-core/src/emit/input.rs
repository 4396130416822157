//! What the emitter is given.

use lexgen_automata::captures::Program;
use lexgen_automata::finite::scanner::Cut;
use lexgen_automata::grammar::Grammar;
use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::tables::Tables;

use super::dispatch::Dispatch;
use crate::actions::record::Actions;
use crate::actions::signature::Signature;
use crate::syntax::Spec;

/// All that the passes before have made of a spec.
pub struct Scanner<'a> {
    pub spec: &'a Spec,
    pub signature: &'a Signature,
    pub actions: &'a Actions,
    pub grammar: &'a Grammar,
    pub dispatch: &'a Dispatch,
    pub cuts: &'a [Cut],
    pub tables: &'a Tables,
    pub shortcuts: &'a Shortcuts,
    /// One for each of the dispatch's capturing rules.
    pub captures: &'a [Program],
}
