//! Actions that make random requests, and panic at random, held to a model.

mod lexers;
mod model;
mod script;

use crate::random::Dice;
use model::Model;
use script::{Action, Event, Hint, TAKEN};

/// It says how many actions ran.
pub fn check(dice: &mut Dice) -> usize {
    let may_reject = dice.one_in(2);
    let input = script::input(dice);
    let actions = script::script(dice, may_reject, false);
    let mut model = Model::run(&input, actions.clone(), !may_reject);
    model.hints.reverse();
    let found = events(may_reject, &input, actions.clone(), model.hints.clone());
    let same = found.iter().zip(&model.events).take_while(|(a, b)| a == b).count();
    let before = &found[same.saturating_sub(3)..same];
    assert_eq!(
        found.get(same),
        model.events.get(same),
        "after {before:?}\non {input:?}\n{actions:?}"
    );
    check_without_model(dice);
    model.hints.len()
}

/// With stalls there is no model, but the scan has to end, and each match has to have its text.
/// It says how many events there were.
pub fn check_without_model(dice: &mut Dice) -> usize {
    let may_reject = dice.one_in(2);
    let input = script::input(dice);
    let events = events(may_reject, &input, script::script(dice, may_reject, true), Vec::new());
    for event in &events {
        if let Event::Action { text, rule: ..TAKEN, .. } | Event::Unmatched(text) = event {
            assert!(!text.is_empty() && str::from_utf8(text.as_bytes()).is_ok(), "{input:?}");
        }
    }
    events.len()
}

fn events(may_reject: bool, input: &str, actions: Vec<Action>, hints: Vec<Hint>) -> Vec<Event> {
    if may_reject {
        lexers::rejecting::events(input, actions, hints)
    } else {
        lexers::with_shortcuts::events(input, actions, hints)
    }
}
