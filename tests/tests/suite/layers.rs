//! The shape of the source: what imports what, and where `unsafe` is.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use syn::UseTree;
use syn::visit::{self, Visit};

/// A module's path within its crate.
type Module = Vec<String>;

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// Each module under `folder` with its source, without the tests.
fn modules(folder: &str) -> BTreeMap<Module, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
    let mut modules = BTreeMap::new();
    for path in sources(&root).iter().filter(|path| path.extension().unwrap() == "rs") {
        let relative = path.strip_prefix(&root).unwrap().with_extension("");
        let names = relative.iter().map(|name| name.to_str().unwrap().to_owned());
        let module = Module::from_iter(names.filter(|name| name != "mod" && name != "lib"));
        if !module.iter().any(|name| name == "tests" || name == "main") {
            modules.insert(module, std::fs::read_to_string(path).unwrap());
        }
    }
    modules
}

/// All the paths in a file.
#[derive(Default)]
struct Paths {
    prefix: Module,
    found: Vec<Module>,
}

impl Visit<'_> for Paths {
    fn visit_use_tree(&mut self, tree: &UseTree) {
        let name = match tree {
            UseTree::Path(path) => Some(&path.ident),
            UseTree::Name(name) => Some(&name.ident),
            UseTree::Rename(renamed) => Some(&renamed.ident),
            UseTree::Glob(_) | UseTree::Group(_) => None,
        };
        let depth = self.prefix.len();
        self.prefix.extend(name.map(ToString::to_string));
        if !matches!(tree, UseTree::Path(_) | UseTree::Group(_)) {
            self.found.push(self.prefix.clone());
        }
        visit::visit_use_tree(self, tree);
        self.prefix.truncate(depth);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.found.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

/// The module that defines what a path names, if that is one of `all`.
fn target(all: &BTreeMap<Module, String>, from: &Module, path: &[String]) -> Option<Module> {
    let ups = path.iter().take_while(|name| *name == "super").count();
    let (mut module, rest) = match path.first()?.as_str() {
        "crate" => (Module::new(), &path[1..]),
        "super" => (from[..from.len().checked_sub(ups)?].to_vec(), &path[ups..]),
        _ if all.contains_key(&[&from[..], &path[..1]].concat()) => (from.clone(), path),
        _ => return None,
    };
    for name in rest {
        let child = [&module[..], std::slice::from_ref(name)].concat();
        if all.contains_key(&child) {
            module = child;
        } else if all.contains_key(std::slice::from_ref(name)) && ups > 0 {
            // A layer's modules reach the layers below through their parent's imports.
            module = vec![name.clone()];
        } else {
            break;
        }
    }
    Some(module)
}

fn imports(folder: &str) -> BTreeMap<Module, BTreeSet<Module>> {
    let all = modules(folder);
    let of = |(module, source): (&Module, &String)| {
        let mut paths = Paths::default();
        paths.visit_file(&syn::parse_file(source).unwrap());
        let targets = paths.found.iter().filter_map(|path| target(&all, module, path));
        (module.clone(), targets.filter(|target| target != module).collect())
    };
    all.iter().map(of).collect()
}

/// What is left when modules that import none of the others are taken away, again and again.
fn in_cycles(mut imports: BTreeMap<Module, BTreeSet<Module>>) -> Vec<String> {
    loop {
        let left = BTreeSet::from_iter(imports.keys().cloned());
        let imported = BTreeSet::from_iter(imports.values().flatten().cloned());
        imports.retain(|module, targets| !targets.is_disjoint(&left) && imported.contains(module));
        if imports.len() == left.len() {
            return left.iter().map(|module| module.join("::")).collect();
        }
    }
}

#[test]
fn each_layer_of_the_runtime_imports_only_those_below() {
    let height = |module: &Module| {
        ["engine", "cursor", "interface", "tokens"]
            .iter()
            .position(|layer| module.first().is_some_and(|name| name == layer))
    };
    let mut downwards = 0;
    for (module, targets) in imports("lexgen-runtime/src/layers") {
        for target in targets.iter().filter(|_| !module.is_empty()) {
            assert!(height(target) <= height(&module), "{module:?} imports {target:?}");
            downwards += usize::from(height(target) < height(&module));
        }
    }
    assert!(downwards > 20, "only {downwards} imports between layers were seen");
}

#[test]
fn the_runtime_and_the_command_have_no_import_cycle() {
    for folder in ["lexgen-runtime/src/layers", "lexgen-cli/src"] {
        let imports = imports(folder);
        assert!(imports.values().flatten().count() > imports.len(), "{folder}");
        assert_eq!(in_cycles(imports), [""; 0], "{folder}");
    }
}

#[test]
fn unsafe_is_in_one_module() {
    let has_unsafe = |source: &str| source.contains("unsafe {") || source.contains("unsafe fn");
    let runtime = modules("lexgen-runtime/src/layers");
    let found = runtime.iter().filter(|(_, source)| has_unsafe(source));
    assert_eq!(Vec::from_iter(found.map(|(module, _)| module.join("::"))), ["engine::native"]);
}
