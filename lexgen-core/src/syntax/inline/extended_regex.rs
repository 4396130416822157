//! Gets `regex-syntax` to parse two things that it refuses: look-around, and two groups of one name.
//!
//! Each time that its parser stops at one of them, that place is respelled and the text is parsed again.

use regex_syntax::ast::{self, ErrorKind};

use crate::syntax::LookAround;

/// This and a number are added to a repeated name, and are cut off afterwards.
const REPEATED_NAME_SUFFIX: &str = ".[again].";

/// Each respelling costs another parse of the whole regex, so their number is bounded.
const MAX_RESPELLINGS: usize = 500;

pub(super) struct ExtendedRegex {
    pub(super) tree: ast::Ast,
    /// The respelled text, which the tree's offsets are in.
    pub(super) text: String,
    /// The offsets of the groups that stand for a look-around. Their own flags mean nothing.
    pub(super) look_arounds: Vec<(usize, LookAround)>,
}

impl ExtendedRegex {
    pub(super) fn parse(text: &str, max_nesting: usize) -> Result<ExtendedRegex, Box<ast::Error>> {
        let mut builder = ast::parse::ParserBuilder::new();
        builder.nest_limit(max_nesting as u32);
        let mut text = text.to_owned();
        let mut look_arounds = Vec::new();
        let mut respellings = 0;
        loop {
            let error = match builder.build().parse(&text) {
                Ok(tree) => return Ok(ExtendedRegex { tree, text, look_arounds }),
                Err(error) if respellings == MAX_RESPELLINGS => return Err(error.into()),
                Err(error) => error,
            };
            let (start, end) = (error.span().start.offset, error.span().end.offset);
            match (error.kind(), LookAround::opened_by(&text[start..])) {
                (ErrorKind::GroupNameDuplicate { .. }, _) => {
                    text.insert_str(end, &format!("{REPEATED_NAME_SUFFIX}{respellings}"));
                }
                (ErrorKind::UnsupportedLookAround, Some((kind, length))) => {
                    // An opener of the same length keeps the columns in later errors right.
                    let opener = if length == "(?:".len() { "(?:" } else { "(?i:" };
                    text.replace_range(start..start + length, opener);
                    look_arounds.push((start, kind));
                }
                _ => return Err(error.into()),
            }
            respellings += 1;
        }
    }
}

/// Returns a capture's name as the user wrote it.
pub(super) fn written_name(name: &ast::CaptureName) -> &str {
    name.name.split(REPEATED_NAME_SUFFIX).next().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_real_opener_is_a_look_around() {
        let regex = ExtendedRegex::parse(r"(?<!a)[(?!]\(?=(?=b)", 10).unwrap();
        assert_eq!(
            regex.look_arounds,
            [(0, LookAround::NegativeBehind), (15, LookAround::PositiveAhead)]
        );
    }
}
