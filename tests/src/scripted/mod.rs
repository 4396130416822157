//! Actions that make random requests, and panic at random, held to a model.

mod lexers;
mod model;
mod script;

use crate::random::Dice;
use model::Model;
use script::Event;

/// It says how many actions ran.
pub fn check(dice: &mut Dice) -> usize {
    let may_reject = dice.one_in(2);
    let events =
        if may_reject { lexers::rejecting::events } else { lexers::with_shortcuts::events };
    let input = script::input(dice);
    let actions = script::script(dice, may_reject, false);
    let mut model = Model::run(&input, actions.clone());
    model.kept.reverse();
    let found = events(&input, actions.clone(), model.kept.clone());
    let same = found.iter().zip(&model.events).take_while(|(a, b)| a == b).count();
    let before = &found[same.saturating_sub(3)..same];
    assert_eq!(
        found.get(same),
        model.events.get(same),
        "after {before:?}\non {input:?}\n{actions:?}"
    );

    // With stalls there is no model, but the scan has to end, and each match has to have its text.
    for event in events(&input, script::script(dice, may_reject, true), Vec::new()) {
        if let Event::Action { text, .. } | Event::Unmatched(text) = event {
            assert!(!text.is_empty() && str::from_utf8(text.as_bytes()).is_ok(), "{input:?}");
        }
    }
    model.kept.len()
}
