//! Data as Rust source, in lines that a diff can show.

use lexgen_runtime::engine::tables::Numbers;
use lexgen_runtime::engine::vector::ByteSet;
use rustc_hash::FxHashMap;

use super::layout::INDENT;

/// The bytes on one line of a table. Escaped, they are at most four times as long. The number is
/// fixed, so that a change to one byte changes one line.
const BYTES_PER_LINE: usize = 32;
const RANGES_PER_LINE: usize = 4;

/// Collects the `static` items that hold arrays. A constant would not do, since its data could be
/// copied into each place that uses it.
#[derive(Default)]
pub(crate) struct Statics {
    /// The source of all the items so far.
    pub(crate) items: String,
    /// The name of each array that `shared_numbers` has added.
    shared_names: FxHashMap<Vec<u8>, String>,
}

impl Statics {
    /// Adds an array of numbers, and returns an expression for it.
    pub(crate) fn numbers(&mut self, name: &str, Numbers { bytes, width }: Numbers) -> String {
        format!("Numbers {{ bytes: {}, width: {width} }}", self.bytes(name, bytes))
    }

    /// Adds an array of numbers unless an equal one is there, and returns an expression for it that
    /// holds in a child module. The `name` gets a number to make it unique.
    pub(crate) fn shared_numbers(
        &mut self,
        name: &str,
        Numbers { bytes, width }: Numbers,
    ) -> String {
        if bytes.is_empty() {
            return format!("Numbers {{ bytes: &[], width: {width} }}");
        }
        if !self.shared_names.contains_key(bytes) {
            let name = format!("{name}_{}", self.shared_names.len());
            self.bytes(&name, bytes);
            self.shared_names.insert(bytes.into(), name);
        }
        format!("Numbers {{ bytes: &super::{}, width: {width} }}", self.shared_names[bytes])
    }

    /// Adds an array of bytes, and returns an expression that refers to it.
    pub(crate) fn bytes(&mut self, name: &str, bytes: &[u8]) -> String {
        self.items +=
            &format!("\nstatic {name}: [u8; {}] = {};\n", bytes.len(), byte_string(bytes));
        format!("&{name}")
    }

    /// Adds an array of arrays of bytes, and returns an expression that refers to it.
    pub(crate) fn columns(&mut self, name: &str, columns: &[[u8; 128]]) -> String {
        let mut strings = Vec::new();
        for column in columns {
            strings.push(byte_string(column));
        }
        self.items += &format!(
            "\nstatic {name}: [[u8; 128]; {}] = [{}];\n",
            columns.len(),
            strings.join(", ")
        );
        format!("&{name}")
    }
}

/// Returns an expression for an array of bytes. It is written as a string, which rustc reads much
/// faster than a list of numbers.
pub(crate) fn byte_string(bytes: &[u8]) -> String {
    let mut out = String::from("*b\"");
    for line in bytes.chunks(BYTES_PER_LINE) {
        // After this backslash rustc skips all blanks, so a space in the data has to be escaped.
        out += "\\\n";
        out += INDENT;
        for &byte in line {
            push_escaped(&mut out, byte);
        }
    }
    out + "\""
}

fn push_escaped(out: &mut String, byte: u8) {
    const HEX_DIGITS: &[u8] = b"0123456789abcdef";
    match byte {
        0 => *out += "\\0",
        b'!' | b'#'..=b'[' | b']'..=b'~' => out.push(char::from(byte)),
        _ => {
            *out += "\\x";
            out.push(char::from(HEX_DIGITS[usize::from(byte >> 4)]));
            out.push(char::from(HEX_DIGITS[usize::from(byte & 0xF)]));
        }
    }
}

pub(crate) fn byte_literal(byte: u8) -> String {
    format!("b'{}'", byte.escape_ascii())
}

/// Returns a Rust pattern that matches these ranges, each given by its first and last byte.
pub(crate) fn byte_pattern(ranges: &[(u8, u8)]) -> String {
    let mut alternatives = Vec::new();
    for &(first, last) in ranges {
        if first == last {
            alternatives.push(byte_literal(first));
        } else {
            alternatives.push(format!("{}..={}", byte_literal(first), byte_literal(last)));
        }
    }
    alternatives.join(" | ")
}

/// Returns the expression that builds `set`.
pub(crate) fn byte_set(set: &ByteSet) -> String {
    let mut ranges = Vec::new();
    for &(first, last) in set.ranges() {
        ranges.push(format!("({}, {})", byte_literal(first), byte_literal(last)));
    }
    let constructor = if set.is_inverted { "outside" } else { "within" };
    let mut lines = Vec::new();
    for line in ranges.chunks(RANGES_PER_LINE) {
        lines.push(line.join(", "));
    }
    format!("ByteSet::{constructor}(&[{}])", lines.join(&format!(",\n{INDENT}{INDENT}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_is_a_string_whose_blanks_and_quotes_are_escaped() {
        let mut statics = Statics::default();
        assert_eq!(statics.bytes("A", b" a\"\\\0\xff"), "&A");
        assert_eq!(
            statics.items,
            "\nstatic A: [u8; 6] = *b\"\\\n    \\x20a\\x22\\x5c\\0\\xff\";\n"
        );
    }

    #[test]
    fn equal_shared_arrays_are_written_once() {
        let mut statics = Statics::default();
        let numbers = Numbers { bytes: b"xy", width: 1 };
        let first = statics.shared_numbers("STEPS", numbers);
        assert_eq!(first, "Numbers { bytes: &super::STEPS_0, width: 1 }");
        assert_eq!(statics.shared_numbers("MARKS", numbers), first);
    }

    #[test]
    fn ranges_of_bytes_become_a_pattern_and_a_set() {
        let ranges = [(b'\n', b'\n'), (b'0', b'9')];
        assert_eq!(byte_pattern(&ranges), r"b'\n' | b'0'..=b'9'");
        let set = byte_set(&ByteSet::outside(&ranges));
        assert_eq!(set, r"ByteSet::outside(&[(b'\n', b'\n'), (b'0', b'9')])");
    }
}
