//! Data as Rust source, in lines that a diff can show.

use std::fmt::Write;

use lexgen_runtime::engine::tables::Numbers;
use lexgen_runtime::engine::vector::ByteSet;
use rustc_hash::FxHashMap;

/// The bytes on one line of a table. Escaped, they are at most four times as long.
const BYTES_IN_A_LINE: usize = 48;

/// Collects the `static` items that hold arrays. A constant's data could be copied into each place
/// that uses it.
#[derive(Default)]
pub struct Statics {
    pub items: String,
    shared: FxHashMap<Vec<u8>, String>,
}

impl Statics {
    /// Adds an array, and gives an expression for it.
    pub fn numbers(&mut self, name: &str, Numbers { bytes, width }: Numbers) -> String {
        format!("Numbers {{ bytes: {}, width: {width} }}", self.bytes(name, bytes))
    }

    /// The same for a module inside this one. Equal arrays are added once, and get a number each.
    pub fn shared(&mut self, name: &str, Numbers { bytes, width }: Numbers) -> String {
        if !self.shared.contains_key(bytes) {
            let name = format!("{name}_{}", self.shared.len());
            self.bytes(&name, bytes);
            self.shared.insert(bytes.into(), name);
        }
        format!("Numbers {{ bytes: &super::{}, width: {width} }}", self.shared[bytes])
    }

    pub fn bytes(&mut self, name: &str, bytes: &[u8]) -> String {
        let out = &mut self.items;
        write!(out, "static {name}: [u8; {}] = *b\"", bytes.len()).ok();
        for line in bytes.chunks(BYTES_IN_A_LINE) {
            *out += "\\\n";
            for &byte in line {
                match byte {
                    0 => *out += "\\0",
                    b'!' | b'#'..=b'[' | b']'..=b'~' => out.push(char::from(byte)),
                    _ => out.extend(['\\', 'x', hexadecimal(byte >> 4), hexadecimal(byte & 0xF)]),
                }
            }
        }
        *out += "\";\n";
        format!("&{name}")
    }
}

fn hexadecimal(digit: u8) -> char {
    char::from(b"0123456789abcdef"[usize::from(digit)])
}

pub fn byte(byte: u8) -> String {
    format!("b'{}'", byte.escape_ascii())
}

pub fn byte_set(set: &ByteSet) -> String {
    let ranges =
        set.ranges().iter().map(|&(first, last)| format!("({}, {})", byte(first), byte(last)));
    let kind = if set.is_inverted { "outside" } else { "within" };
    format!("ByteSet::{kind}(&[{}])", Vec::from_iter(ranges).join(", "))
}

/// The items of an array, each on a line of its own.
pub fn list(items: impl IntoIterator<Item = String>, indent: &str) -> String {
    let lines = items.into_iter().map(|item| format!("{indent}    {item},\n"));
    format!("[\n{}{indent}]", String::from_iter(lines))
}
