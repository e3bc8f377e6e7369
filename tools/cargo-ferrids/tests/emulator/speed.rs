//! What a small program links, and the profiler's sums.

use std::fs;

use object::{Object, ObjectSymbol};

use crate::harness::*;

#[test]
fn lit_cube_is_small_and_has_no_floating_point() {
    let rom = fs::read(example("lit_cube").rom).unwrap();
    let size = crate::boot::word(&rom, 0x2C);
    assert!(size < 32 * 1024, "{size}");

    let elf = fs::read(target_folder().join("ferrids/lit_cube.elf")).unwrap();
    let elf = object::File::parse(&*elf).unwrap();
    let names: Vec<&str> = elf.symbols().filter_map(|symbol| symbol.name().ok()).collect();
    assert!(names.contains(&"_start"));
    let marks = ["__aeabi_f", "__aeabi_d", "2f", "2d", "sf3", "df3", "sf2", "df2"];
    let is_float = |name: &&&str| {
        name.contains("float")
            || name.starts_with("__") && marks.iter().any(|mark| name.contains(mark))
    };
    assert_eq!(names.iter().find(is_float), None);
}

#[test]
fn the_profiler_agrees_with_the_scanlines_and_counts_dropped_frames() {
    let run = example("profiler").frames(80);
    let figure = |log: &str, name: &str| -> f64 {
        let row = log.lines().rev().find_map(|line| line.strip_prefix(name)).expect(log);
        row.trim().split([' ', '/']).next().unwrap().parse().unwrap()
    };
    let Outcome { log, bottom, .. } = run.go();
    let near = |name, lines: f64| (figure(&log, name) / 2130.0 - lines).abs() < 1.0;
    assert!(near(" update", 79.0) && near("  physics", 53.0), "{log}");
    let draw = figure(&log, " draw");
    assert!(near("cpu", 80.0 + draw / 2130.0), "{log}");
    // The engine sets the pace of drawing, so it is busy for about that long.
    assert!((figure(&log, "geometry") - draw).abs() < 20_000.0 && draw > 40_000.0, "{log}");
    // 48 urchins of 64 faces, of which half or a little more face the camera.
    assert!((1536.0..2000.0).contains(&figure(&log, "polygons")) && figure(&log, "dropped") == 0.0);
    assert!(bottom.count(|color| color == [31; 3]) > 1000);
    assert!(figure(&run.holding("A").go().log, "dropped") >= 31.0);
}
