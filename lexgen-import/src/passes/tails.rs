//! Makes each `return` at the very end of a function the value of its block.

use crate::rust::{Block, StmtKind, walk};

pub(super) fn make_tails(block: &mut Block) {
    let Some(last) = walk::last_code(block) else { return };
    match &mut block[last].kind {
        StmtKind::Return(Some(value)) => block[last].kind = StmtKind::Tail(value.take()),
        StmtKind::Return(None) => {
            block.remove(last);
            make_tails(block);
        }
        StmtKind::If { .. } | StmtKind::Match { .. } => {
            block[last].blocks_mut().into_iter().for_each(make_tails);
        }
        _ => {}
    }
}
