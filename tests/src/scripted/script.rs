//! What the actions are told to do, and what they see.

use crate::random::Dice;

#[derive(Clone, Copy, Debug)]
pub enum Request {
    /// Keeps one new character more than this, if there are so many.
    Less(usize),
    /// Keeps only the first character of the text that `more` has kept, if there is any.
    LessIntoKept,
    /// `less(0)`, which can stall. The model does not have it.
    GiveAllBack,
    More,
    Reject,
    /// Adds so many characters, if there are so many.
    Bump(usize),
    Input,
    Unput(&'static str),
    Include(&'static str),
    Emit,
    Report,
    /// Takes so many bytes, which may cut a character or pass the end.
    Take(usize),
    Begin(usize),
    Push(usize),
    Pop,
    Stop,
    Panic,
}

/// What one action does. It also yields its rule's number, if the flag is set.
#[derive(Clone, Debug, Default)]
pub struct Action {
    pub requests: Vec<Request>,
    pub yields: bool,
    /// The mode in which the parser then scans the action's token again.
    pub rescan: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Action {
        rule: usize,
        text: String,
        mode: usize,
        depth: usize,
        source: usize,
    },
    Input(Option<char>),
    /// The hook `after` has seen this token.
    After(usize),
    Token(usize),
    Reported,
    /// The parser has called `rescan`, with this result.
    Rescan(bool),
    Unmatched(String),
    Truncated(String),
    Misuse,
    Stalled,
    Panic,
}

/// What the model knows when an action starts, and the real action cannot find out.
#[derive(Clone, Copy, Default)]
pub struct Hint {
    /// The length of the text that `more` has kept.
    pub kept: usize,
    /// Whether an action that has rejected the match had called `more`.
    pub keeps_again: bool,
    /// Which call of `begin` or `push` has entered the mode, counted from 1. It is 0 if none has.
    pub opener: usize,
    /// The action's `rescan`, unless the model cannot follow it.
    pub rescan: Option<usize>,
}

/// The number of the rule `taken`.
pub const TAKEN: usize = 8;

/// The token that `Request::Emit` yields.
pub const EMITTED: usize = 100;

const PIECES: [&str; 14] =
    ["a", "ab", "b", "if", "zz", "é", "€", "🦀", " ", "  ", "\n", "+", "+=", "()"];

pub fn input(dice: &mut Dice) -> String {
    (0..dice.pick(&[1, 4, 20, 120])).map(|_| dice.pick(&PIECES)).collect()
}

/// The actions in the order that they run, the first last. Any after those only yield.
pub fn script(dice: &mut Dice, may_reject: bool, may_stall: bool) -> Vec<Action> {
    let request = |dice: &mut Dice| match dice.below(32) {
        0..3 => Request::Less(dice.below(3)),
        3..6 => Request::More,
        6..10 if may_reject => Request::Reject,
        10..12 => Request::Bump(dice.below(4)),
        12..14 => Request::Input,
        14 => Request::Include(dice.pick(&["", "a", "é\nab +", "if a"])),
        15 => Request::Emit,
        16 => Request::Begin(dice.below(2)),
        17..19 => Request::Push(dice.below(2)),
        19..21 => Request::Pop,
        21..24 => Request::Panic,
        24 if dice.one_in(20) => Request::Stop,
        25 if may_stall => Request::GiveAllBack,
        26 => Request::Report,
        27..30 => Request::Take(dice.pick(&[0, 1, 2, 3, 9])),
        _ => Request::Unput(dice.pick(&PIECES)),
    };
    let most = dice.pick(&[2, 5]);
    let action = |dice: &mut Dice| {
        // With other requests this one could stall.
        if dice.one_in(12) {
            return Action { requests: vec![Request::LessIntoKept], yields: true, rescan: None };
        }
        let count = if dice.one_in(2) { dice.below(most) } else { 0 };
        let requests = (0..count).map(|_| request(dice)).collect();
        let rescan = dice.one_in(8).then(|| dice.below(2));
        Action { requests, yields: !dice.one_in(4), rescan }
    };
    (0..dice.pick(&[3, 30, 200])).map(|_| action(dice)).collect()
}

/// The length in bytes of the first `count` characters, or of all if there are fewer.
pub fn length_of(text: &str, count: usize) -> usize {
    text.chars().take(count).map(char::len_utf8).sum()
}
