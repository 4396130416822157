//! Files, and the rest of a program's surroundings.

use super::text::{strcpy, string};

/// A `FILE *`. As with `yyin` and `yyout`, null stands for standard input and output.
#[derive(Clone, Debug, Default)]
pub enum File {
    #[default]
    Null,
    Stdin,
    Stdout,
    Stderr,
    Open(std::sync::Arc<std::fs::File>),
    /// What is left of a string that is being scanned.
    Text(std::sync::Arc<std::sync::Mutex<std::collections::VecDeque<u8>>>),
}

impl File {
    pub fn is_null(&self) -> bool {
        matches!(self, File::Null)
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) {
        match self {
            File::Open(file) => send(&**file, bytes.as_ref()),
            File::Stderr => send(std::io::stderr(), bytes.as_ref()),
            _ => send(std::io::stdout(), bytes.as_ref()),
        }
    }

    pub fn read_all(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        std::io::Read::read_to_end(&mut self.clone(), &mut bytes).ok();
        bytes
    }
}

impl PartialEq for File {
    fn eq(&self, other: &File) -> bool {
        match (self, other) {
            (File::Open(ours), File::Open(theirs)) => std::sync::Arc::ptr_eq(ours, theirs),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl std::io::Read for File {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if let File::Open(file) = self {
            return (&**file).read(buffer);
        }
        if let File::Text(text) = self {
            return text.lock().map_or(Ok(0), |mut text| text.read(buffer));
        }
        // A prompt has to be seen before the answer is waited for.
        fflush();
        std::io::stdin().read(buffer)
    }
}

/// A file that has this text to be read.
pub fn text_file(text: &[u8]) -> File {
    File::Text(std::sync::Arc::new(std::sync::Mutex::new(text.to_vec().into())))
}

/// Only standard output has a buffer.
pub fn fflush() {
    std::io::Write::flush(&mut std::io::stdout()).ok();
}

/// The file, or null if it cannot be opened.
pub fn fopen(path: &[u8], mode: &[u8]) -> File {
    let has = |letter| string(mode).contains(&letter);
    let opened = std::fs::File::options()
        .read(has(b'r') || has(b'+'))
        .write(!has(b'r') || has(b'+'))
        .append(has(b'a'))
        .truncate(has(b'w'))
        .create(!has(b'r'))
        .create_new(has(b'x'))
        .open(os_string(path));
    opened.map_or(File::Null, |file| File::Open(file.into()))
}

/// A string as the system takes it.
fn os_string(text: &[u8]) -> std::ffi::OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(string(text).to_vec());
    #[cfg(not(unix))]
    return String::from_utf8_lossy(string(text)).into_owned().into();
}

/// The next byte, or -1 at the end.
pub fn getc(file: &File) -> i32 {
    let mut byte = [0];
    std::io::Read::read_exact(&mut file.clone(), &mut byte).map_or(-1, |()| byte[0].into())
}

/// Reads a line, or `size - 1` bytes of it. It says whether there was any.
pub fn fgets(buffer: &mut Vec<u8>, size: usize, file: &File) -> bool {
    let mut line = Vec::new();
    while line.len() + 1 < size && line.last() != Some(&b'\n') {
        let Ok(byte) = u8::try_from(getc(file)) else { break };
        line.push(byte);
    }
    if !line.is_empty() {
        strcpy(buffer, &line);
    }
    !line.is_empty()
}

/// A C program dies of a closed pipe, and goes on after any other failure.
fn send(mut stream: impl std::io::Write, bytes: &[u8]) {
    if stream.write_all(bytes).is_err_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe) {
        std::process::exit(141);
    }
}

/// Writes to standard output.
pub fn print(bytes: impl AsRef<[u8]>) {
    send(std::io::stdout(), bytes.as_ref());
}

/// Writes to standard error.
pub fn eprint(bytes: impl AsRef<[u8]>) {
    send(std::io::stderr(), bytes.as_ref());
}

/// Writes the text, and why the system has last failed, to standard error.
pub fn perror(text: &[u8]) {
    let why = std::io::Error::last_os_error().to_string();
    let why = why.split(" (os error").next().unwrap_or_default();
    let colon = if string(text).is_empty() { "" } else { ": " };
    eprint([string(text), colon.as_bytes(), why.as_bytes(), b"\n"].concat());
}

/// The value of a variable of the environment.
pub fn getenv(name: &[u8]) -> Option<Vec<u8>> {
    std::env::var_os(os_string(name)).map(std::ffi::OsString::into_encoded_bytes)
}

/// `argv`, with the null at its end.
pub fn argv<T: From<Vec<u8>> + Default>() -> Vec<T> {
    let words = std::env::args_os().map(|word| word.into_encoded_bytes().into());
    words.chain([T::default()]).collect()
}
