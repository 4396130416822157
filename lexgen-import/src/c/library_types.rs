//! Types that need no declaration.

use super::tree::{Integer, TypeName};

/// Returns what a typedef of C's library, of POSIX or of flex stands for.
pub(crate) fn library_type(name: &str) -> Option<TypeName> {
    let (bits, is_signed) = match name.trim_start_matches("std::") {
        "string" => return Some(TypeName::String),
        "_Bool" => return Some(TypeName::Bool),
        "int8_t" => (8, true),
        "uint8_t" | "u_int8_t" | "u_char" => (8, false),
        "int16_t" => (16, true),
        "uint16_t" | "u_int16_t" | "u_short" => (16, false),
        "int32_t" => (32, true),
        "uint32_t" | "u_int32_t" | "u_int" | "uint" => (32, false),
        "int64_t" | "ssize_t" | "ptrdiff_t" | "intptr_t" | "intmax_t" | "off_t" | "time_t" => {
            (64, true)
        }
        "uint64_t" | "u_int64_t" | "size_t" | "yy_size_t" | "uintptr_t" | "uintmax_t"
        | "u_long" | "ulong" => (64, false),
        _ => return None,
    };
    Some(TypeName::Integer(Integer { bits, is_signed }))
}
