//! What the emitter is given.

use super::dispatch::Dispatch;
use crate::actions::record::Actions;
use crate::actions::signature::Signature;
use crate::automata::scanner::Cut;
use crate::captures::Program;
use crate::grammar::Grammar;
use crate::shortcuts::Shortcuts;
use crate::syntax::Spec;
use crate::tables::Tables;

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
