//! Writes the levels of the collision workloads, which are too dull to keep.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

/// Bumpy ground that rises by 17 degrees along x, in squares of one unit, with a zigzag wall every six.
fn triangles() -> Vec<[[f64; 3]; 3]> {
    let corner = |x: i32, z: i32, up: f64| {
        let (bump, zigzag) = ((x * x * 7 + z * z * 3 + x * z).rem_euclid(5), x.rem_euclid(2));
        [
            x.into(),
            0.3 * f64::from(x) + 0.04 * f64::from(bump) + up,
            f64::from(z) + 0.15 * f64::from(zigzag),
        ]
    };
    let mut quads = Vec::new();
    for (x, z) in (-40..40).flat_map(|x| (-40..40).map(move |z| (x, z))) {
        quads
            .push([(x, z), (x, z + 1), (x + 1, z + 1), (x + 1, z)].map(|(x, z)| corner(x, z, 0.0)));
        for up in [0.0, 1.0].into_iter().filter(|_| z % 6 == 0) {
            quads.push(
                [(x, up), (x + 1, up), (x + 1, up + 1.0), (x, up + 1.0)]
                    .map(|(x, up)| corner(x, z, up)),
            );
        }
    }
    quads.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect()
}

/// A platform game's level of 128x24 tiles: hills, walls, ceilings and one-way platforms.
fn platforms(side: usize) -> String {
    const PART: [&str; 8] = [
        "################################",
        "                                ",
        "      ----          ###         ",
        "                                ",
        "   ---        /###`       ----  ",
        "             /#####`            ",
        "     /##`   /#######`     #     ",
        "################################",
    ];
    let number = |row: usize, column: usize| match column {
        0 | 127 => 1,
        _ => " #/`-".find(&PART[row % 8][column % 32..][..1]).unwrap(),
    };
    // With the smaller tiles, the rooms need twice the rows to be as tall.
    let rows = (0..24).flat_map(|row| {
        let repeats = if (1..4).contains(&(row % 8)) && row % 2 == 1 { 32 / side - 1 } else { 1 };
        std::iter::repeat_n(row, repeats)
    });
    let cells: Vec<_> =
        rows.flat_map(|row| (0..128).map(move |it| number(row, it).to_string())).collect();
    let shape = |id: u32, points: String, is_one_way: bool| {
        format!(
            r#"<tile id="{id}"><properties><property name="one_way" type="bool" value="{is_one_way}"/>
            </properties><objectgroup><object><polygon points="{points}"/></object></objectgroup></tile>"#
        )
    };
    let tiles = [
        shape(0, format!("0,0 {side},0 {side},{side} 0,{side}"), false),
        shape(1, format!("{side},0 {side},{side} 0,{side}"), false),
        shape(2, format!("0,0 {side},{side} 0,{side}"), false),
        shape(3, format!("0,0 {side},0 {side},4 0,4"), true),
    ];
    let (tiles, rows, cells) = (tiles.concat(), cells.len() / 128, cells.join(","));
    let picture = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/tiled_map/assets/tiles.png");
    let (size, tile) = (
        format!(r#"width="128" height="{rows}""#),
        format!(r#"tilewidth="{side}" tileheight="{side}""#),
    );
    format!(
        r#"<map orientation="orthogonal" {size} {tile}>
        <tileset firstgid="1" name="Ground" {tile}><image source="{picture}"/>{tiles}</tileset>
        <layer name="Ground" {size}><data encoding="csv">{cells}</data></layer></map>"#
    )
}

fn main() {
    let (folder, mut all, mut code) =
        (PathBuf::from(env::var("OUT_DIR").unwrap()), triangles(), String::new());
    // Each level is the part nearest the origin, so the hero meets the same triangles in all.
    let distance = |[a, b, c]: &[[f64; 3]; 3]| (a[0] + b[0] + c[0]).hypot(a[2] + b[2] + c[2]);
    all.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    for count in [100, 1_000, 10_000] {
        let (path, mut obj) = (folder.join(format!("{count}.obj")), String::new());
        for corners in &all[..count] {
            corners.iter().for_each(|[x, y, z]| writeln!(obj, "v {x} {y} {z}").unwrap());
            obj += "f -3 -2 -1\n";
        }
        fs::write(&path, obj).unwrap();
        write!(code, "ferrids_assets::include_collision!({path:?}),").unwrap();
    }
    fs::write(folder.join("levels.rs"), format!("[{code}]")).unwrap();
    let maps = [16, 8].map(|side| {
        let path = folder.join(format!("{side}.tmx"));
        fs::write(&path, platforms(side)).unwrap();
        format!("ferrids_assets::include_map!({path:?})")
    });
    fs::write(folder.join("maps.rs"), format!("[{}]", maps.join(","))).unwrap();
    println!("cargo::rerun-if-changed=build.rs");
}
