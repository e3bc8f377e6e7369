//! Every type that a game can name has an example in its doc.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// Types that need none, besides errors and iterators.
const EXEMPT: &[&str] = &[
    // Their errors' docs cover these.
    "FrameErrorKind",
    "ListErrorKind",
];

/// Raw registers' layouts, for which the example of `regs` serves.
const EXEMPT_FILES: [&str; 3] =
    ["src/regs/blocks.rs", "src/register_value/display.rs", "src/register_value/system.rs"];

struct Type {
    name: String,
    file: String,
    has_example: bool,
    in_public_module: bool,
}

#[derive(Default)]
struct Crate {
    types: Vec<Type>,
    /// Every word of every `pub use`.
    reexported: BTreeSet<String>,
    errors_and_iterators: BTreeSet<String>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The type that a line declares. Two macros of `math` take a bare name.
fn declared<'a>(line: &'a str, code_before: &str) -> Option<&'a str> {
    let keywords = ["pub struct ", "pub enum ", "pub trait ", "pub unsafe trait "];
    let rest = keywords.iter().find_map(|keyword| line.strip_prefix(keyword));
    let rest = rest.or(matches!(code_before, "fixed! {" | "matrix! {").then_some(line))?;
    words(rest).next().filter(|_| !rest.starts_with('$'))
}

/// Whether rustdoc compiles one of the blocks in these lines.
fn has_example(doc: &[&str]) -> bool {
    let fences = doc.iter().filter_map(|line| line.strip_prefix("/// ```"));
    fences.step_by(2).any(|kind| matches!(kind, "" | "rust" | "no_run" | "should_panic"))
}

impl Crate {
    /// Reads a module and those in it, as rustfmt lays them out. Hidden ones are left out.
    fn read(&mut self, file: &str, is_public: bool) {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let source = fs::read_to_string(root.join(file)).expect(file);
        let folder =
            file.trim_end_matches("/lib.rs").trim_end_matches("/mod.rs").trim_end_matches(".rs");
        let (mut lines, mut above, mut code_before) = (source.lines(), Vec::new(), "");
        while let Some(indented) = lines.next() {
            let line = indented.trim();
            if line.starts_with("//") || line.starts_with("#[") {
                above.push(line);
                if line.starts_with("#[") && !line.contains(']') {
                    lines.find(|line| line.ends_with(")]"));
                }
                continue;
            }
            let is_hidden = above.contains(&"#[doc(hidden)]");
            let is_module = words(line).take(3).any(|word| word == "mod");
            if is_module && line.ends_with('{') && (is_hidden || !line.starts_with("pub mod ")) {
                let end = indented.replace(line, "}");
                lines.find(|line| *line == end);
            } else if is_hidden {
                // A game is not meant to name it.
            } else if is_module && line.ends_with(';') {
                let name = words(line).last().unwrap();
                let paths = [format!("{folder}/{name}.rs"), format!("{folder}/{name}/mod.rs")];
                if let Some(path) = paths.iter().find(|path| root.join(path).exists()) {
                    self.read(path, is_public && line.starts_with("pub mod "));
                }
            } else if line.starts_with("pub use ") {
                let mut text = line.to_owned();
                while !text.ends_with(';') {
                    text += lines.next().unwrap();
                }
                self.reexported.extend(words(&text).map(String::from));
            } else if let Some(name) = declared(line, code_before) {
                let (name, file, has_example) = (name.into(), file.into(), has_example(&above));
                self.types.push(Type { name, file, has_example, in_public_module: is_public });
            } else if let Some((start, name)) = line.split_once(" for ")
                && start.starts_with("impl")
                && matches!(words(start).last(), Some("Error" | "Iterator"))
            {
                self.errors_and_iterators.extend(words(name).next().map(String::from));
            }
            above.clear();
            code_before = line;
        }
    }
}

#[test]
fn every_public_type_has_an_example() {
    let mut ferrids = Crate::default();
    ferrids.read("src/lib.rs", true);
    let Crate { mut types, reexported, errors_and_iterators } = ferrids;
    types.retain(|it| it.in_public_module || reexported.contains(&it.name));

    // One for each way to be declared or exported, so that the scan cannot go blind unnoticed.
    for name in ["Ds", "Gl", "F32", "Mat4", "PolygonAttr", "Serves", "Texture"].iter().chain(EXEMPT)
    {
        assert!(types.iter().any(|it| it.name == *name), "the scan did not find `{name}`");
    }

    let lacking: Vec<String> = types
        .iter()
        .filter(|it| !it.has_example && !errors_and_iterators.contains(&it.name))
        .filter(|it| !EXEMPT.contains(&&*it.name) && !EXEMPT_FILES.contains(&&*it.file))
        .map(|it| format!("`{}` in {}", it.name, it.file))
        .collect();
    assert!(lacking.is_empty(), "these need an example in their docs:\n{}", lacking.join("\n"));
}
