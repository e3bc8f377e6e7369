//! The source keeps to the layers in `lib.rs`, and reaches the hardware only through the seam.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

/// A module's path from the crate's root.
type Module = Vec<String>;

struct Import {
    path: Vec<String>,
    name: String,
    is_public: bool,
}

struct Source {
    file: String,
    /// Without comments, strings and tests.
    text: String,
    imports: Vec<Import>,
    /// Every other word, or path of words.
    paths: Vec<Vec<String>>,
}

static SOURCES: LazyLock<BTreeMap<Module, Source>> = LazyLock::new(|| {
    let mut sources = BTreeMap::new();
    read_folder(Path::new("src"), &mut sources);
    sources
});

fn read_folder(folder: &Path, sources: &mut BTreeMap<Module, Source>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let file = path.to_str().unwrap().replace('\\', "/");
        if path.is_dir() {
            read_folder(&path, sources);
        } else if let Some(stem) = file.strip_suffix(".rs").filter(|it| !it.ends_with("/tests")) {
            let names = stem.split('/').skip(1).filter(|name| !["mod", "lib"].contains(name));
            sources.insert(names.map(String::from).collect(), parse(&file));
        }
    }
}

fn parse(file: &str) -> Source {
    let whole = fs::read_to_string(file).unwrap().replace("'\"'", "");
    let mut rest = whole.split("\nmod tests {").next().unwrap();
    let mut text = String::new();
    while let Some(start) = [rest.find('"'), rest.find("//")].into_iter().flatten().min() {
        text += &rest[..start];
        let (closer, mut is_escaped) =
            (if rest[start..].starts_with('"') { '"' } else { '\n' }, false);
        let end = rest[start + 1..].find(|letter| {
            let is_end = letter == closer && (!is_escaped || closer == '\n');
            is_escaped = letter == '\\' && !is_escaped;
            is_end
        });
        rest = &rest[start + 1 + end.unwrap() + usize::from(closer == '"')..];
    }
    text += rest;

    let (mut imports, mut other, mut lines) = (Vec::new(), String::new(), text.lines());
    while let Some(line) = lines.next() {
        match line
            .trim()
            .split_once("use ")
            .filter(|(before, _)| before.is_empty() || before.starts_with("pub"))
        {
            Some((visibility, start)) if !visibility.contains(" fn ") => {
                let mut tree = start.to_string();
                while !tree.contains(';') {
                    tree += lines.next().unwrap();
                }
                flatten(&[], tree.trim_end_matches(';'), !visibility.is_empty(), &mut imports);
            }
            _ => other += &format!("{line}\n"),
        }
    }
    let words = other.split(|letter: char| !letter.is_alphanumeric() && !"_:$".contains(letter));
    let paths = words.map(|word| split(word.trim_matches(':'))).collect();
    Source { file: file.into(), text, imports, paths }
}

fn split(path: &str) -> Vec<String> {
    path.split("::").map(|name| name.trim().to_string()).filter(|name| !name.is_empty()).collect()
}

fn flatten(prefix: &[String], tree: &str, is_public: bool, imports: &mut Vec<Import>) {
    let Some((head, branches)) = tree.split_once('{') else {
        let (path, alias) =
            tree.split_once(" as ").map_or((tree, None), |(path, alias)| (path, Some(alias)));
        let mut path = [prefix, &split(path)].concat();
        path.pop_if(|last| last == "self");
        let name = alias.unwrap_or(path.last().unwrap()).trim().into();
        return imports.push(Import { path, name, is_public });
    };
    let (prefix, mut depth) = ([prefix, &split(head)].concat(), 0);
    let is_between = |letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ',' && depth == 0
    };
    let branches: Vec<&str> = branches[..branches.rfind('}').unwrap()].split(is_between).collect();
    for branch in branches.into_iter().filter(|branch| !branch.trim().is_empty()) {
        flatten(&prefix, branch, is_public, imports);
    }
}

/// The module that defines what a path names, through any re-exports, and whether it names that module itself.
fn resolve(from: &Module, path: &[String]) -> Option<(Module, bool)> {
    let Some((first, rest)) = path.split_first() else { return Some((from.clone(), true)) };
    let child = [&from[..], std::slice::from_ref(first)].concat();
    let source = &SOURCES[from];
    let imported = source.imports.iter().find(|it| it.name == *first && it.path[0] != *first);
    match first.as_str() {
        "crate" => resolve(&Vec::new(), rest),
        "super" => resolve(&from.split_last()?.1.to_vec(), rest),
        "self" => resolve(from, rest),
        _ if SOURCES.contains_key(&child) => resolve(&child, rest),
        _ if let Some(import) = imported => resolve(from, &[&import.path[..], rest].concat()),
        _ if source.paths.iter().any(|path| path == std::slice::from_ref(first)) => {
            Some((from.clone(), false))
        }
        _ => source.imports.iter().rev().filter(|it| it.name == "*").find_map(|glob| {
            let (module, _) = resolve(from, &glob.path[..glob.path.len() - 1])?;
            resolve(&module, path).filter(|_| module != *from)
        }),
    }
}

/// The modules whose items a module uses. Only to pass a name on is not to use it.
fn used_by(module: &Module) -> BTreeSet<Module> {
    let source = &SOURCES[module];
    let is_used = |it: &&Import| {
        !it.is_public || source.paths.iter().any(|path| path.first() == Some(&it.name))
    };
    let imported = source.imports.iter().filter(is_used).map(|import| &import.path);
    let paths = imported.chain(source.paths.iter().filter(|path| path.len() > 1));
    let items = paths.filter_map(|path| resolve(module, path)).filter(|(_, is_module)| !is_module);
    items.map(|(home, _)| home).filter(|home| home != module && !home.is_empty()).collect()
}

#[test]
fn a_module_uses_only_those_before_it_in_the_table() {
    let root = fs::read_to_string("src/lib.rs").unwrap();
    let table = root.split("//! | Layer |").nth(1).unwrap().split("//!\n").next().unwrap();
    let order: Vec<&str> = table.split('`').skip(1).step_by(2).collect();
    let rank = |module: &Module| {
        order
            .iter()
            .position(|name| *name == module[0])
            .unwrap_or_else(|| panic!("{module:?} is in no layer"))
    };
    let mut named_early = Vec::new();
    for (module, source) in SOURCES.iter().filter(|(module, _)| !module.is_empty()) {
        for used in used_by(module) {
            assert!(rank(&used) <= rank(module), "{} uses {}", source.file, SOURCES[&used].file);
        }
        for import in source.imports.iter().filter(|it| it.path[0] == "crate" && it.path.len() > 2)
        {
            if rank(&import.path[1..].to_vec()) > rank(module) {
                assert!(import.is_public, "{} imports {}", source.file, import.path.join("::"));
                named_early.push(import.name.as_str());
            }
        }
    }
    let released =
        ["Recorder", "Simulator", "LightGroup", "Scenery", "ScenerySetup", "SceneryStats"];
    assert_eq!(named_early, released);
}

#[test]
fn no_files_use_each_other_however_many_steps_apart() {
    let mut left: BTreeMap<&Module, BTreeSet<Module>> =
        SOURCES.keys().map(|it| (it, used_by(it))).collect();
    assert!(
        left.values().map(BTreeSet::len).sum::<usize>() > 1000,
        "the imports were not understood"
    );
    // Whatever uses nothing that is left, or is used by nothing that is left, is in no circle.
    while let Some(outside) = left.iter().find_map(|(module, used)| {
        let is_inside = used.iter().any(|it| left.contains_key(it))
            && left.values().any(|it| it.contains(*module));
        (!is_inside).then_some(*module)
    }) {
        left.remove(outside);
    }
    assert_eq!(Vec::from_iter(left.keys().map(|module| &SOURCES[*module].file)), [""; 0]);
}

fn files_with(words: &[&str], allowed: &[&str]) -> Vec<&'static str> {
    let found =
        SOURCES.values().filter(|source| words.iter().any(|word| source.text.contains(word)));
    let files = found.map(|source| &source.file["src/".len()..]);
    files.filter(|file| !allowed.iter().any(|start| file.starts_with(start))).collect()
}

#[test]
fn only_the_seam_and_the_runtime_know_which_side_they_are_on() {
    // The maths unit lies below the seam, and storage picks a backend. The model leaves two things out of a ROM.
    let allowed = [
        "lib.rs",
        "seam/mod.rs",
        "rt/",
        "math/unit.rs",
        "storage/rom/mod.rs",
        "storage/rom/place.rs",
        "storage/sd/mod.rs",
        "model/clip.rs",
        "model/diagnostic.rs",
    ];
    assert_eq!(files_with(&["(ds)", "(ds,"], &allowed), [""; 0]);
}

#[test]
fn the_drivers_have_no_other_way_to_the_hardware() {
    // What only a ROM has: a loader's leavings, a game card and a DLDI driver.
    let allowed = [
        "seam/",
        "rt/",
        "math/unit.rs",
        "system/arguments.rs",
        "storage/rom/card.rs",
        "storage/rom/image.rs",
        "storage/sd/dldi.rs",
    ];
    assert_eq!(files_with(&["asm!", "_volatile(", "volatile_register"], &allowed), [""; 0]);
}
