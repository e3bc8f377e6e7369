//! Turns each page of the manual into a module. A block keeps its line numbers, so an error at
//! `text.md.rs:40` is at line 40 of docs/text.md.

use std::path::{Path, PathBuf};
use std::{env, fs};

const TEMPLATE: &str = "tools/cargo-ferrids/template";

/// A block's assets are those of the examples, of a new project and of this crate, by their names.
const ASSETS: [&str; 7] = [
    "examples/assets",
    "examples/text",
    "examples/tiled_map/assets",
    "examples/painter",
    "tests/host/level",
    "tests/manual/assets",
    "tools/cargo-ferrids/template/assets",
];

/// For any other name, the asset with the same ending stands in.
const STAND_INS: [&str; 10] = [
    "crate.obj",
    "crate.png",
    "harbour.bdf",
    "harbour.xm",
    "robot.aseprite",
    "room.toml",
    "story.txt",
    "tone.wav",
    "wizard.glb",
    "world.tmx",
];

const IMPORTS: &str = "use {crate::template::*, ferrids::prelude::*, ferrids_assets::*};";

fn main() {
    let (root, out) = (Path::new("../.."), PathBuf::from(env::var_os("OUT_DIR").unwrap()));
    for path in ["README.md", "docs", TEMPLATE].into_iter().chain(ASSETS) {
        println!("cargo::rerun-if-changed=../../{path}");
    }
    // Or each program's entry point would bring an allocator of its own.
    println!("cargo::rustc-cfg=test");
    let assets = out.join("assets");
    let _ = fs::remove_dir_all(&assets);
    ASSETS.iter().for_each(|folder| copy_folder(&root.join(folder), &assets));

    // A model is told by its bytes, so this needs no Blender.
    fs::rename(assets.join("first_room.glb"), assets.join("room.blend")).unwrap();

    let template = fs::read_to_string(root.join(TEMPLATE).join("src/lib.rs")).unwrap();
    let template: Vec<_> = template.lines().map(without_crate_parts).collect();
    let mut modules = format!("mod template {{\n{}\n}}\n", template.join("\n"));

    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let named = pages.map(|path| (path.file_stem().unwrap().display().to_string(), path));
    for (name, path) in named.chain([("project-README".into(), root.join("README.md"))]) {
        let code = gather(&fs::read_to_string(path).unwrap());
        add_stand_ins(&code, &assets);
        fs::write(out.join(format!("{name}.md.rs")), code).unwrap();
        let module = name.to_lowercase().replace('-', "_");
        modules += &format!("mod page_{module} {{ include!(\"{name}.md.rs\"); }}\n");
    }
    fs::write(out.join("pages.rs"), modules).unwrap();
}

/// A page's Rust, with a line for each of the page's.
fn gather(page: &str) -> String {
    let lines: Vec<_> = page.lines().collect();
    // What ends the last block, which stays open in case the next continues it.
    let (mut code, mut ending, mut is_rust) = (String::from(IMPORTS), String::new(), false);
    for (index, line) in lines.iter().enumerate() {
        // The test that follows a tutorial compiles such a piece in its place.
        let is_step = lines.get(index + 1).is_some_and(|next| next.starts_with("// After: "));
        if line.trim_start().starts_with("```rust") && !is_step {
            let block = lines[index + 1..].iter().take_while(|line| line.trim() != "```");
            let block = block.copied().collect::<Vec<_>>().join("\n");
            let comment = lines[index - 1].trim().strip_prefix("<!-- ");
            let comment = comment.and_then(|comment| comment.strip_suffix(" -->")).unwrap_or("");
            let given = comment.split_once("given ").map_or("", |(_, given)| given);
            if comment.starts_with("continued") {
                code += &format!("let _ = |{given}| -> crate::Outcome {{");
                ending.insert_str(0, "; Ok(()) };");
            } else if block.starts_with("// src/lib.rs") {
                code += &format!("{ending} pub mod game {{");
                ending = "}".into();
            } else if block.contains("#![no_std]") {
                code += &format!("{ending} mod line_{index} {{ use crate::page_tutorial::game;");
                ending = "}".into();
            } else {
                let parameters = format!("mut ds: Ds, mut gl: Gl<Gpu>, {given}");
                code += &format!("{ending} fn line_{index}({parameters}) -> crate::Outcome {{");
                ending = "; Ok(()) }".into();
            }
            is_rust = true;
        } else if line.trim() == "```" {
            is_rust = false;
        } else if is_rust {
            code += without_crate_parts(line);
        }
        code.push('\n');
    }
    code + &ending
}

/// Leaves out what only a crate's root may say, and what would hide a test from the compiler.
fn without_crate_parts(line: &str) -> &str {
    if line.starts_with("#![") || line.starts_with("//!") || line == "#[test]" { "" } else { line }
}

fn add_stand_ins(code: &str, assets: &Path) {
    for name in code.split("\"assets/").skip(1).filter_map(|rest| rest.split('"').next()) {
        let path = assets.join(name);
        let stand_in = STAND_INS.iter().find(|it| Path::new(it).extension() == path.extension());
        if let Some(stand_in) = stand_in.filter(|_| !path.exists()) {
            fs::copy(assets.join(stand_in), path).unwrap();
        }
    }
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}
