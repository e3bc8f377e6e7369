//! `cargo ferrids inspect`

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

fn inspect(path: &Path, options: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_cargo-ferrids"))
        .arg("inspect")
        .arg(path)
        .args(options)
        .output()
        .unwrap()
}

fn inspect_bytes(bytes: &[u8]) -> (Option<i32>, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("list.bin"), bytes).unwrap();
    let output = inspect(&folder.path().join("list.bin"), &[]);
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn bytes(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

#[test]
fn the_csv_is_that_of_the_vectors() {
    for name in ["lighting", "overflow", "state"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/vectors").join(name);
        let output = inspect(&path.with_extension("bin"), &["--vertices"]);
        assert!(output.stdout == fs::read(path.with_extension("csv")).unwrap(), "{name}");
    }
}

#[test]
fn the_disassembly_has_commands_counts_and_diagnostics() {
    let (status, out, _) = inspect_bytes(&bytes(&[7, 0x2424_2140, 0, 0x100, 0x40, 0, 0x24, 0]));
    let parts = [
        "      1  0x000005  NORMAL         (0.5, 0, 0)\n",
        "      2  0x000006  VTX_10         (1, 0, 0)\n",
        "commands: 5\nwords:    7\npolygons: 1 (",
        "vertices: 3 (",
        "about 34 ",
        "warning: command 1: the normal is not of unit length",
    ];
    assert!(status == Some(0) && parts.iter().all(|part| out.contains(part)), "{out}");
}

#[test]
fn a_bad_list_is_an_error_with_its_offset() {
    let cases = [
        (vec![], "offset 0 "),
        (bytes(&[2, 0x20, 0])[..10].to_vec(), "offset 8 "),
        (bytes(&[9, 0x20, 0]), "offset 12 "),
        (bytes(&[1, 0xEE00]), "offset 5 "),
    ];
    for (list, offset) in cases {
        let (status, out, error) = inspect_bytes(&list);
        assert!(
            status == Some(1)
                && out.is_empty()
                && error.contains("list.bin")
                && error.contains(offset),
            "{error}"
        );
    }
}
