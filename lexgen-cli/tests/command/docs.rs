//! Runs the `console` blocks of the README and the manual, and requires the output that they show.
//! A block with a file's name after its language is written to that file first.
//! `DOCS=overwrite` puts the real output in the pages.

use std::path::Path;

use crate::{Folder, in_repository};

/// The page, with what the commands in the blocks of this language really print.
fn replayed(page: &str, language: &str) -> String {
    let folder = Folder::empty();
    folder.shell(&format!("cp -r '{}' .", in_repository("examples"))).printed();
    let replay = |(number, block): (usize, &str)| {
        let (info, body) = block.split_once('\n').filter(|_| number % 2 == 1).unwrap_or_default();
        if let Some((_, name)) = info.split_once(' ') {
            folder.write(name, format!("{body}\n"));
        }
        if info != language {
            return block.to_owned();
        }
        let run = |line| {
            format!("\n$ {line}\n{}", folder.shell(&format!("exec 2>&1; {line}")).out)
                .trim_end()
                .to_owned()
        };
        body.lines()
            .filter_map(|line| line.strip_prefix("$ "))
            .map(run)
            .fold(info.into(), |all, more| all + &more)
    };
    Vec::from_iter(page.split("\n```").enumerate().map(replay)).join("\n```")
}

fn replay(path: &Path, language: &str) {
    let page = std::fs::read_to_string(path).unwrap();
    let real = replayed(&page, language);
    if std::env::var("DOCS").is_ok_and(|value| value == "overwrite") {
        std::fs::write(path, &real).unwrap();
    } else {
        let differing = real.lines().zip(page.lines()).find(|(real, shown)| real != shown);
        assert!(real == page, "{}: {differing:?}", path.display());
    }
}

#[test]
fn the_commands_in_the_docs_print_what_the_docs_show() {
    let pages =
        std::fs::read_dir(in_repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    for path in pages
        .filter(|path| path.extension().unwrap() == "md")
        .chain([in_repository("README.md").into()])
    {
        replay(&path, "console");
    }
}

#[test]
#[ignore = "it downloads a package"]
fn the_port_of_a_real_scanner_goes_as_the_manual_shows() {
    replay(in_repository("docs/from-flex.md").as_ref(), "shell-session");
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let drawn = Folder::empty().lexgen(&[
        "show",
        &in_repository("examples/float/float.l"),
        "--define=FLOAT",
        "--format=svg",
    ]);
    assert_eq!(drawn.printed(), std::fs::read_to_string(in_repository("docs/float.svg")).unwrap());
}
