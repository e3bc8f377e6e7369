//! The manual's links, contents and gallery. tests/manual checks its code.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn files_in(folder: &str, ending: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.to_str().unwrap().ends_with(ending)).collect()
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    read(page).split("```").step_by(2).collect()
}

/// Where a page's links and pictures lead, except to the web.
fn links(page: &Path) -> Vec<String> {
    let prose = prose(page);
    let targets = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
    targets.filter(|target| !target.contains("://")).map(String::from).collect()
}

/// Its headings, as both mdBook and a repository's web page spell them in a link.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    };
    prose(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut faults = Vec::new();
    for page in files_in("docs", ".md").into_iter().chain(["README.md".into()]) {
        for link in links(&page) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = || {
                !file.ends_with(".md") && !file.is_empty()
                    || anchors(&target).iter().any(|it| it == anchor)
            };
            // mdBook turns each `.md` into `.html`, which only its own pages have.
            let leaves_book = page.starts_with("docs")
                && file.ends_with(".md")
                && (file.contains('/') || file == "SUMMARY.md" || file == "README.md")
                && !page.ends_with("SUMMARY.md");
            if !target.exists() || !anchor.is_empty() && !has_anchor() || leaves_book {
                faults.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_contents_list_every_page_and_every_picture_is_shown() {
    let contents = links(Path::new("docs/SUMMARY.md"));
    let front = links(Path::new("docs/README.md"));
    let missing = contents[1..].iter().find(|page| !front.contains(page));
    assert_eq!(missing, None, "docs/README.md is the contents on the web");
    let mut linked = BTreeSet::new();
    for page in files_in("docs", ".md") {
        let name = page.file_name().unwrap().to_str().unwrap();
        let count = contents.iter().filter(|link| *link == name).count();
        assert_eq!(count, usize::from(name != "SUMMARY.md"), "docs/SUMMARY.md, for {name}");
        linked.extend(links(&page).into_iter().map(|link| Path::new("docs").join(link)));
    }
    linked.extend(links(Path::new("README.md")).into_iter().map(PathBuf::from));
    for picture in [files_in("docs/pictures", ""), files_in("docs/gallery", "")].concat() {
        // A picture test that failed leaves such files as `fog.new.png`.
        let is_scratch = picture.with_extension("").extension().is_some();
        assert!(is_scratch || linked.contains(&picture), "no page shows {}", picture.display());
    }
}

#[test]
fn no_block_of_rust_is_hidden_from_the_compiler_or_the_reader() {
    for page in files_in("docs", ".md") {
        for block in read(&page).split("```").skip(1).step_by(2) {
            let language = block.lines().next().unwrap();
            let is_known = ["rust", "sh", "text", "toml"].contains(&language);
            assert!(is_known, "{}: a block in `{language}`", page.display());
            let hides = block.contains("{{#") || language == "rust" && block.contains("\n# ");
            assert!(!hides, "{}: only mdBook would read this well:\n{block}", page.display());
        }
    }
}

#[test]
fn the_gallery_has_each_example_in_a_group_with_its_caption() {
    let gallery = read("docs/gallery.md");
    let sources = files_in("examples", "").into_iter().map(|path| {
        let name = path.file_stem().unwrap().display().to_string();
        (name, if path.is_dir() { path.join("main.rs") } else { path })
    });
    for (name, source) in sources.filter(|(_, source)| source.exists()) {
        let start = format!("| ![{name}]");
        let rows = Vec::from_iter(gallery.lines().filter(|row| row.starts_with(&start)));
        assert_eq!(rows.len(), 1, "put {name} in one group of docs/gallery.sh, and run that");
        let source = read(source);
        let about = source.lines().map_while(|line| line.strip_prefix("//! "));
        let keys = source.lines().filter_map(|line| line.strip_prefix("//! - "));
        let row = rows[0].replace("**", "");
        for words in about.chain(keys) {
            assert!(row.contains(words), "{name}'s caption is stale: run docs/gallery.sh --page");
        }
    }
}
