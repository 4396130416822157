//! The generator counts bytes of UTF-8, and the page counts units of UTF-16.

use serde::Serialize;

/// A part of an editor's text.
#[derive(Serialize)]
pub struct Range {
    from: usize,
    to: usize,
}

/// The offset in UTF-16 for each offset in the bytes of one text.
pub struct Offsets(Vec<usize>);

impl Offsets {
    /// An offset within a character, as a scanner of bytes can give, counts as that character's end.
    pub fn new(text: &str) -> Offsets {
        let mut offsets = vec![0];
        let mut units = 0;
        for character in text.chars() {
            units += character.len_utf16();
            offsets.resize(offsets.len() + character.len_utf8(), units);
        }
        Offsets(offsets)
    }

    pub fn range(&self, start: usize, end: usize) -> Range {
        let in_units = |offset: usize| self.0[offset.min(self.0.len() - 1)];
        Range { from: in_units(start), to: in_units(end) }
    }
}
