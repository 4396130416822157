//! Types that need no declaration.

use super::tree::{Integer, TypeName};

/// The typedefs of C's library, and those that many projects have under the same name.
pub(crate) fn library_type(name: &str) -> Option<TypeName> {
    let integer = |bits, is_signed| Some(TypeName::Integer(Integer { bits, is_signed }));
    match name {
        "string" | "std::string" => return Some(TypeName::String),
        "size_t" | "std::size_t" | "yy_size_t" | "uintptr_t" | "uintmax_t" | "u_long" | "ulong"
        | "gsize" => return integer(64, false),
        "ssize_t" | "ptrdiff_t" | "intptr_t" | "intmax_t" | "off_t" | "time_t" => {
            return integer(64, true);
        }
        "u_int" | "uint" | "guint" => return integer(32, false),
        "gint" | "gboolean" => return integer(32, true),
        "u_char" | "guchar" => return integer(8, false),
        "gchar" => return Some(TypeName::Char),
        _ => {}
    }
    let stem = name.trim_end_matches("_t");
    let (word, bits) = stem.split_at(stem.find(|c: char| c.is_ascii_digit())?);
    let bits = bits.parse().ok().filter(|bits| matches!(bits, 8 | 16 | 32 | 64))?;
    match word {
        "int" | "gint" | "s" => integer(bits, true),
        "uint" | "guint" | "u" | "u_int" | "__u" => integer(bits, false),
        _ => None,
    }
}
