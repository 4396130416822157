//! Drops the statements that cannot run, and the labels that nothing jumps to.
//!
//! It judges as rustc does, by the form of the code and never by the value of a condition.

use crate::rust::{Block, Label, Stmt, StmtKind, walk};

/// Returns whether control can reach the end of the block.
pub(crate) fn drop_unreached(block: &mut Block) -> bool {
    let mut is_reached = true;
    for statement in std::mem::take(block) {
        if is_reached {
            is_reached = add_reached(statement, block);
        } else if let StmtKind::Comment { .. } = statement.kind {
            block.push(statement);
        }
    }
    is_reached
}

/// Adds what is left of `statement` to `block`. Returns whether control can come out of it.
fn add_reached(mut statement: Stmt, block: &mut Block) -> bool {
    let ends = Vec::from_iter(statement.blocks_mut().into_iter().map(drop_unreached));
    let goes_on = match &mut statement.kind {
        StmtKind::If { .. } | StmtKind::Match { .. } => ends.contains(&true),
        StmtKind::Loop { label, condition, body } => condition.is_some() || breaks(body, label),
        StmtKind::Labeled { label, body } => {
            let goes_on = ends[0] || breaks(body, label);
            drop_last_breaks(body, label);
            if !breaks(body, label) {
                block.append(body);
                return goes_on;
            }
            goes_on
        }
        StmtKind::Return(_) | StmtKind::Tail(_) | StmtKind::Diverge(_) => false,
        StmtKind::Break(_) | StmtKind::Continue(_) => false,
        _ => true,
    };
    block.push(statement);
    goes_on
}

fn breaks(body: &Block, label: &Label) -> bool {
    walk::has_statement(body, |kind| matches!(kind, StmtKind::Break(target) if target == label))
}

/// Drops each `break` to `label` that is the last thing which its labelled block does.
fn drop_last_breaks(body: &mut Block, label: &Label) {
    let Some(last) = walk::last_code(body) else { return };
    match &body[last].kind {
        StmtKind::Break(target) if target == label => drop(body.remove(last)),
        StmtKind::If { .. } | StmtKind::Match { .. } => {
            body[last].blocks_mut().into_iter().for_each(|branch| drop_last_breaks(branch, label));
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::action;

    #[test]
    fn nothing_follows_an_endless_loop_or_a_return() {
        let ported = action("", "for (;;) { if (input() < 1) return 7; } ECHO;");
        assert_eq!(
            ported,
            "{ loop { if lex.input().map_or(0, i32::from) < 1 { return Token::Code(7); } } }"
        );
    }

    #[test]
    fn a_label_stays_only_if_a_jump_needs_it() {
        let ported = action("", "do { ECHO; if (yyleng > 3) { ECHO; break; } } while (0);");
        assert_eq!(ported, "{ lex.echo(); if lex.text().len() > 3 { lex.echo(); } }");
    }
}
