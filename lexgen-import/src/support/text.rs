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

/// Writes all the bytes, and then a NUL, from `offset` on.
pub fn sprintf(buffer: &mut Vec<u8>, offset: usize, bytes: impl AsRef<[u8]>) {
    put_all(buffer, offset, &[bytes.as_ref(), &[0]].concat());
}

/// The same as `sprintf`, where at most `size` bytes are written.
pub fn snprintf(buffer: &mut Vec<u8>, offset: usize, size: usize, bytes: impl AsRef<[u8]>) {
    if let Some(room) = size.checked_sub(1) {
        sprintf(buffer, offset, bytes.as_ref().get(..room).unwrap_or(bytes.as_ref()));
    }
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

/// The index of the first `byte` from `start` on. The NUL at the end counts.
pub fn strchr(text: &[u8], start: usize, byte: u8) -> Option<usize> {
    (start..=start + strlen(after(text, start))).find(|&index| at(text, index) == byte)
}

/// The index of the last `byte` from `start` on.
pub fn strrchr(text: &[u8], start: usize, byte: u8) -> Option<usize> {
    (start..=start + strlen(after(text, start))).rfind(|&index| at(text, index) == byte)
}

/// The index of the first `part` from `start` on.
pub fn strstr(text: &[u8], start: usize, part: &[u8]) -> Option<usize> {
    let mut indices = start..=start + strlen(after(text, start));
    indices.find(|&index| after(text, index).starts_with(string(part)))
}

/// A copy of the text from an index on, if there is an index.
pub fn copy_from(text: &[u8], index: Option<usize>) -> Option<Vec<u8>> {
    index.map(|index| after(text, index).to_vec())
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

/// Unlike the other tests, this is defined for every number.
pub fn isascii(code: i32) -> bool {
    (0..0x80).contains(&code)
}

/// As in glibc, a negative `char` becomes its byte. -1 is `EOF`, and stays.
pub fn toupper(code: i32) -> i32 {
    if matches!(code, -128..=-2 | 0..=255) {
        (code as u8).to_ascii_uppercase().into()
    } else {
        code
    }
}

/// As in glibc, a negative `char` becomes its byte. -1 is `EOF`, and stays.
pub fn tolower(code: i32) -> i32 {
    if matches!(code, -128..=-2 | 0..=255) {
        (code as u8).to_ascii_lowercase().into()
    } else {
        code
    }
}

/// Whether a token's number is that of a visible character or of white space.
pub fn is_character(code: i32) -> bool {
    matches!(code, 9..=13 | 32..=126)
}

/// How many line ends the text has.
pub fn newlines(text: &[u8]) -> i32 {
    text.iter().filter(|&&byte| byte == b'\n').count() as i32
}
