//! What the import needs to know of the names in C's library, before it translates any call.

/// The functions that write to their first argument.
pub(crate) const WRITING: [&str; 10] = [
    "strcpy", "strncpy", "strcat", "strncat", "sprintf", "snprintf", "memcpy", "memmove", "memset",
    "fgets",
];

/// The functions that return a pointer into their first argument, or null.
pub(crate) const SEARCHING: [&str; 3] = ["strchr", "strrchr", "strstr"];

pub(crate) const ALLOCATING: [&str; 4] = ["strdup", "strndup", "malloc", "calloc"];

/// The methods of `std::string` that change it.
pub(crate) const STRING_CHANGERS: [&str; 6] =
    ["append", "assign", "clear", "erase", "push_back", "pop_back"];

/// The other functions that write to some text, or that hand out a pointer into it.
const SHARING: &str = "sscanf realloc memchr memrchr strpbrk strtok strtok_r strsep strcasestr stpcpy \
    strtod strtof strtold strtol strtoll strtoul strtoull strtoimax strtoumax vsprintf vsnprintf \
    fread gets bzero bcopy index rindex";

/// Returns whether a function could not do its work on a copy of its argument.
pub(crate) fn keeps_or_writes_pointer(name: &str) -> bool {
    WRITING.contains(&name)
        || SEARCHING.contains(&name)
        || SHARING.split_whitespace().any(|sharing| sharing == name)
}

/// Returns whether C or C++ gives this name to a value.
pub(crate) fn is_variable(name: &str) -> bool {
    let is_listed = matches!(
        name,
        "NULL"
            | "nullptr"
            | "stdin"
            | "stdout"
            | "stderr"
            | "errno"
            | "this"
            | "cout"
            | "cerr"
            | "clog"
            | "endl"
    );
    is_listed || name.starts_with("std::") || name.starts_with("__")
}
