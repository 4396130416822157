//! Reading specs from disk, and writing what is made of them without ever leaving half a file.

use std::fs;
#[cfg(feature = "library")]
use std::io::Write;
use std::io::{self, Read};
use std::path::Path;

/// A bound on what is read before a spec can state its own limit.
const MAX_SPEC_BYTES: u64 = 256 << 20;

/// Reads all of a spec, unless it is too large to be one.
pub fn read_spec(from: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if from.take(MAX_SPEC_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_SPEC_BYTES {
        return Err(io::Error::other("it is larger than 256 MiB"));
    }
    Ok(bytes)
}

/// Reads a file that a spec names. A pipe or a device is refused, since to open one can take for ever.
pub fn read_regular_file(path: &Path) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    read_spec(fs::File::open(path)?)
}

/// Replaces the file at `path` in one step. If it already holds `contents`, it is not touched.
/// Fails if `path` is one of the `inputs`.
#[cfg(feature = "library")]
pub fn write_output(path: &Path, contents: &[u8], inputs: &[impl AsRef<Path>]) -> io::Result<()> {
    // Through a link, the file to replace is the one that the link leads to.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == path)) {
        return Err(io::Error::other("that would overwrite the spec itself, or another input"));
    }
    let old = fs::metadata(&path).ok();
    match &old {
        // A device or a pipe has to be written to, not replaced.
        Some(old) if !old.is_file() => return fs::write(&path, contents),
        Some(_) if fs::read(&path).is_ok_and(|old| old == contents) => return Ok(()),
        _ => {}
    }
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let create = |path: &Path| fs::OpenOptions::new().write(true).create_new(true).open(path);
    let mut new = tempfile::Builder::new().prefix(".lexgen").make_in(folder, create)?;
    new.write_all(contents)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.persist(&path)?;
    Ok(())
}
