//! Strings and characters. A buffer is a `Vec` that is thought of as followed by zeros.

/// `text[index]`
pub fn at(text: &[u8], index: usize) -> u8 {
    text.get(index).copied().unwrap_or(0)
}

/// `text + offset`
pub fn after(text: &[u8], offset: usize) -> &[u8] {
    text.get(offset..).unwrap_or_default()
}

/// The text before the first NUL.
pub fn string(text: &[u8]) -> &[u8] {
    &text[..strlen(text)]
}

/// The length of the text before the first NUL.
pub fn strlen(text: &[u8]) -> usize {
    text.iter().position(|&byte| byte == 0).unwrap_or(text.len())
}

/// A copy of the text before the first NUL.
pub fn strdup(text: &[u8]) -> Vec<u8> {
    string(text).to_vec()
}

/// The same as `strdup`, of at most `length` bytes.
pub fn strndup(text: &[u8], length: usize) -> Vec<u8> {
    strdup(&text[..length.min(text.len())])
}

/// Exactly `length` bytes of the text.
pub fn first(text: &[u8], length: usize) -> Vec<u8> {
    (0..length).map(|index| at(text, index)).collect()
}

/// `buffer[index] = byte`
pub fn put(buffer: &mut Vec<u8>, index: usize, byte: u8) {
    put_all(buffer, index, &[byte]);
}

/// Writes `bytes` from `offset` on.
pub fn put_all(buffer: &mut Vec<u8>, offset: usize, bytes: &[u8]) {
    let end = offset + bytes.len();
    buffer.resize(buffer.len().max(end), 0);
    buffer[offset..end].copy_from_slice(bytes);
}

/// Writes the text and its NUL from `offset` on.
pub fn put_string(buffer: &mut Vec<u8>, offset: usize, text: &[u8]) {
    put_all(buffer, offset, string(text));
    put(buffer, offset + strlen(text), 0);
}

/// Writes the text and its NUL at the start.
pub fn strcpy(buffer: &mut Vec<u8>, text: &[u8]) {
    put_string(buffer, 0, text);
}

/// Writes the text and its NUL after the string that is there.
pub fn strcat(buffer: &mut Vec<u8>, text: &[u8]) {
    put_string(buffer, strlen(buffer), text);
}

/// Writes exactly `length` bytes from `offset` on: the text, and then NULs.
pub fn strncpy(buffer: &mut Vec<u8>, offset: usize, text: &[u8], length: usize) {
    put_all(buffer, offset, &first(string(text), length));
}

/// Negative if `left` sorts first, and zero if the two are equal.
pub fn strcmp(left: &[u8], right: &[u8]) -> i32 {
    string(left).cmp(string(right)) as i32
}

/// The same as `strcmp`, of at most `length` bytes.
pub fn strncmp(left: &[u8], right: &[u8], length: usize) -> i32 {
    strcmp(&strndup(left, length), &strndup(right, length))
}

/// The same as `strcmp`, of exactly `length` bytes.
pub fn memcmp(left: &[u8], right: &[u8], length: usize) -> i32 {
    first(left, length).cmp(&first(right, length)) as i32
}

/// The same as `strcmp`, whatever the case.
pub fn strcasecmp(left: &[u8], right: &[u8]) -> i32 {
    strcmp(&left.to_ascii_lowercase(), &right.to_ascii_lowercase())
}

/// The same as `strncmp`, whatever the case.
pub fn strncasecmp(left: &[u8], right: &[u8], length: usize) -> i32 {
    strncmp(&left.to_ascii_lowercase(), &right.to_ascii_lowercase(), length)
}

/// The text from the first `byte` on. The NUL at its end counts.
pub fn strchr(text: &[u8], byte: u8) -> Option<Vec<u8>> {
    let found = (0..=strlen(text)).find(|&index| at(text, index) == byte);
    found.map(|index| strdup(&text[index..]))
}

/// The text from the last `byte` on.
pub fn strrchr(text: &[u8], byte: u8) -> Option<Vec<u8>> {
    let found = (0..=strlen(text)).rfind(|&index| at(text, index) == byte);
    found.map(|index| strdup(&text[index..]))
}

/// The text from the first `part` on.
pub fn strstr(text: &[u8], part: &[u8]) -> Option<Vec<u8>> {
    let found = (0..=strlen(text)).find(|&index| text[index..].starts_with(string(part)));
    found.map(|index| strdup(&text[index..]))
}

/// The length of the run of bytes in `set` that the text starts with.
pub fn strspn(text: &[u8], set: &[u8]) -> usize {
    string(text).iter().take_while(|byte| string(set).contains(byte)).count()
}

/// The length of the run of bytes not in `set` that the text starts with.
pub fn strcspn(text: &[u8], set: &[u8]) -> usize {
    string(text).iter().take_while(|byte| !string(set).contains(byte)).count()
}

/// Unlike Rust's white space, C's has the vertical tab.
pub fn isspace(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0B
}

/// Whether it is a blank or a tab.
pub fn isblank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// Whether it is a blank or a visible character.
pub fn isprint(byte: u8) -> bool {
    byte == b' ' || byte.is_ascii_graphic()
}

/// Any other number than a letter's stays as it is.
pub fn toupper(code: i32) -> i32 {
    u8::try_from(code).map_or(code, |byte| byte.to_ascii_uppercase().into())
}

/// Any other number than a letter's stays as it is.
pub fn tolower(code: i32) -> i32 {
    u8::try_from(code).map_or(code, |byte| byte.to_ascii_lowercase().into())
}

/// How many line ends the text has.
pub fn newlines(text: &[u8]) -> i32 {
    text.iter().filter(|&&byte| byte == b'\n').count() as i32
}
