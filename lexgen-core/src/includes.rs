//! Reads the files that a spec includes, and adds them to its [`Source`]. This comes before the
//! spec is parsed, so that no pass touches a file.

use std::io;
use std::path::{Component, Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::source::{FIRST_INCLUDED_OFFSET, IncludedFile, Name, Source, Span};
use crate::syntax::file::included;

/// The caller's way to read the file at a path.
pub(crate) type ReadFile<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

const MAX_DEPTH: usize = 32;
const MAX_FILES: usize = 1000;
const MAX_TOTAL_BYTES: usize = 8 << 20;
const MAX_ERRORS: usize = 100;

/// Adds the files that the spec file at `path` includes to its `source`.
pub fn read_includes(source: &mut Source, path: &Path, read: ReadFile) {
    let directives = included::directives_of_spec(source);
    let loader = Loader::new(read, vec![normalized(path)]);
    loader.add_to(source, &directives, folder_of(path));
}

/// Adds the files that a macro call's `directives` name to `source`. Their paths start at `folder`.
pub(crate) fn read_includes_of_call(
    source: &mut Source,
    directives: &[Name],
    folder: &Path,
    read: ReadFile,
) {
    Loader::new(read, Vec::new()).add_to(source, directives, folder);
}

struct Loader<'a> {
    read: ReadFile<'a>,
    /// The files whose directives are being followed, the outermost first.
    open_files: Vec<PathBuf>,
    files: Vec<IncludedFile>,
    total_bytes: usize,
    errors: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    fn new(read: ReadFile<'a>, open_files: Vec<PathBuf>) -> Loader<'a> {
        Loader { read, open_files, files: Vec::new(), total_bytes: 0, errors: Vec::new() }
    }

    fn add_to(mut self, source: &mut Source, directives: &[Name], folder: &Path) {
        for directive in directives {
            self.follow(directive, folder, directive.span);
        }
        source.included = self.files;
        source.include_errors = Some(self.errors);
    }

    /// Adds the file that a directive names, and those that it includes in turn. `outermost` is the
    /// directive in the spec itself.
    fn follow(&mut self, directive: &Name, folder: &Path, outermost: Span) {
        let path = folder.join(&directive.text);
        let identity = normalized(&path);
        if self.errors.len() >= MAX_ERRORS {
            return;
        }
        if let Some(index) = self.open_files.iter().position(|open| *open == identity) {
            return self.errors.push(cycle_error(directive.span, &self.open_files[index..]));
        }
        // Two files may well include the same third one, whose definitions then count once.
        if self.files.iter().any(|file| file.identity == identity) {
            return;
        }
        let bytes = match self.read_within_limits(&path, directive.span) {
            Ok(bytes) => bytes,
            Err(error) => return self.errors.push(error),
        };

        let source = Source::new(identity.to_string_lossy(), &bytes);
        // The gap of one byte keeps the end of a file apart from the start of the next.
        let start = match self.files.last() {
            Some(last) => last.start + last.source.text.len() + 1,
            None => FIRST_INCLUDED_OFFSET,
        };
        let file = IncludedFile {
            path: path.clone(),
            identity: identity.clone(),
            bytes,
            source,
            start,
            directive: outermost,
        };
        let inner_directives = included::read(&file).directives;
        self.files.push(file);

        self.open_files.push(identity);
        for inner in &inner_directives {
            self.follow(inner, folder_of(&path), outermost);
        }
        self.open_files.pop();
    }

    fn read_within_limits(&mut self, path: &Path, span: Span) -> Result<Vec<u8>, Diagnostic> {
        let error = |message: String| Diagnostic::error(span, message);
        if self.open_files.len() >= MAX_DEPTH {
            return Err(error(format!("files include each other more than {MAX_DEPTH} deep")));
        }
        if self.files.len() >= MAX_FILES {
            return Err(error(format!("a spec can include at most {MAX_FILES} files")));
        }
        let bytes = (self.read)(path).map_err(|why| {
            error(format!("cannot read {}: {why}", normalized(path).display())).help(
                "a path starts at the folder of the file that has it, or in `lexgen!` at that of Cargo.toml",
            )
        })?;
        self.total_bytes += bytes.len();
        if self.total_bytes > MAX_TOTAL_BYTES {
            let mebibytes = MAX_TOTAL_BYTES >> 20;
            return Err(error(format!(
                "the included files are larger than {mebibytes} MiB in all"
            )));
        }
        Ok(bytes)
    }
}

/// `cycle` is the files from the one that is included again to the one that includes it.
fn cycle_error(span: Span, cycle: &[PathBuf]) -> Diagnostic {
    let mut chain = String::new();
    for path in cycle {
        chain += &format!("{} → ", path.display());
    }
    let first = cycle[0].display();
    Diagnostic::error(span, format!("{first} includes itself"))
        .label(format!("{chain}{first}"))
        .help("remove this directive: a definition can use those of every file that the spec includes")
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// Removes each `.`, and each `..` with the folder before it, so that a file has one name.
pub fn normalized(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => _ = result.pop(),
            _ => result.push(component),
        }
    }
    if result.as_os_str().is_empty() { ".".into() } else { result }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads the first of some files as the spec. Returns the files that it includes, and the errors.
    fn load(files: &[(&str, &str)]) -> (Vec<String>, Vec<String>) {
        let read = |path: &Path| {
            let file = files.iter().find(|(name, _)| Path::new(name) == normalized(path));
            file.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::Error::other("it is missing"))
        };
        let mut source = Source::new(files[0].0, files[0].1.as_bytes());
        read_includes(&mut source, Path::new(files[0].0), &read);
        let names = source.included.iter().map(|file| file.source.name.clone());
        let errors = source.include_errors.iter().flatten();
        let errors =
            errors.map(|error| format!("{}: {}", source.position(error.span), error.message));
        (names.collect(), errors.collect())
    }

    #[test]
    fn a_file_that_is_reached_twice_is_read_once() {
        let (names, errors) = load(&[
            ("src/a.l", "%include \"sub/b.l\"\n%include \"./c.l\"\n%%\n"),
            ("src/sub/b.l", "%include \"../c.l\"\n"),
            ("src/c.l", "C c\n"),
        ]);
        assert_eq!(names, ["src/sub/b.l", "src/c.l"]);
        assert!(errors.is_empty());
    }

    #[test]
    fn a_cycle_and_a_missing_file_are_errors_at_their_directives() {
        let (_, errors) = load(&[
            ("a.l", "%include \"b.l\"\n%%\n"),
            ("b.l", "%include \"a.l\"\n%include \"c.l\"\n"),
        ]);
        assert_eq!(
            errors,
            ["b.l:1:11: a.l includes itself", "b.l:2:11: cannot read c.l: it is missing"]
        );
    }

    #[test]
    fn a_chain_that_never_repeats_a_name_still_ends() {
        let text = b"%include \"deeper/a.l\"\n";
        let mut source = Source::new("a.l", text);
        read_includes(&mut source, Path::new("a.l"), &|_| Ok(text.to_vec()));
        assert!(source.include_errors.unwrap()[0].message.ends_with("more than 32 deep"));
    }
}
