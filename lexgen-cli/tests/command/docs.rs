//! Runs the `console` blocks of the README and the manual, and requires the output that they show.
//! A block with a file's name after its language is written to that file first.
//! `DOCS=overwrite` puts the real output in the pages.

use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Tag, TagEnd};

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

fn pages() -> Vec<PathBuf> {
    let files = std::fs::read_dir(in_repository("docs")).unwrap();
    let mut pages = Vec::from_iter(files.map(|entry| entry.unwrap().path()));
    pages.retain(|path| path.extension().unwrap() == "md");
    pages.extend(["README.md", "ARCHITECTURE.md"].map(|name| in_repository(name).into()));
    pages
}

/// The targets of a page's links, and the anchors that GitHub gives to its headings.
fn links_and_anchors(path: &Path) -> (Vec<String>, Vec<String>) {
    let page = std::fs::read_to_string(path).unwrap();
    let (mut links, mut anchors, mut text) = (Vec::new(), Vec::new(), String::new());
    for event in pulldown_cmark::Parser::new(&page) {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                links.push(dest_url.to_string());
            }
            Event::Start(Tag::Heading { .. }) => text.clear(),
            Event::Text(more) | Event::Code(more) => text += &more,
            Event::End(TagEnd::Heading(_)) => {
                text.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
                anchors.push(text.to_lowercase().replace(' ', "-"));
            }
            _ => {}
        }
    }
    (links, anchors)
}

#[test]
fn the_commands_in_the_docs_print_what_the_docs_show() {
    for path in pages() {
        replay(&path, "console");
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for path in pages() {
        for link in links_and_anchors(&path).0 {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_anchor = || links_and_anchors(&target).1.iter().any(|found| found == anchor);
            if !target.exists() || !(anchor.is_empty() || has_anchor()) {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn the_examples_in_rust_of_every_page_are_doctests() {
    let listed = std::fs::read_to_string(in_repository("tests/src/lib.rs")).unwrap();
    for path in pages() {
        let name = path.file_name().unwrap().display();
        if std::fs::read_to_string(&path).unwrap().contains("\n```rust\n") {
            assert!(listed.contains(&format!("/{name}\"")), "{name}");
        }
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
