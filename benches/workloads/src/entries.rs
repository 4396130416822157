//! How a build script hands the scanners that it writes to the program that times them.

/// The source of some scanners, each in a module of its own, and of a list of their entries.
#[derive(Default)]
pub struct EntryList {
    modules: String,
    entries: String,
}

impl EntryList {
    /// `source` has to define `scan`, which is generic over the consumer.
    pub fn add(&mut self, tool: &str, name: &str, source: &str) {
        let tool_id = tool.replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_lowercase();
        let module = format!("{name}_by_{tool_id}");
        let scanners = format!("[{module}::scan::<false>, {module}::scan::<true>]");
        // Much of the source is other tools' output, which clippy would object to.
        self.modules += &format!("#[allow(clippy::all)] mod {module} {{ {source} }}\n");
        self.entries +=
            &format!("Entry {{ tool: {tool:?}, name: {name:?}, scanners: {scanners} }},\n");
    }

    /// Writes the file `file_name` in `OUT_DIR`. The list in it is a static called `list_name`.
    pub fn write(&self, file_name: &str, list_name: &str) {
        let EntryList { modules, entries } = self;
        let source = format!("{modules} pub static {list_name}: &[Entry] = &[{entries}];");
        let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
        std::fs::write(folder.join(file_name), source).unwrap();
    }
}
