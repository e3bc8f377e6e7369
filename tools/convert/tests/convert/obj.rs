//! OBJ and MTL: what they mean, however they are spelled, and what is refused.

use ferrids::gx::{Command, Material};
use ferrids::list::DisplayList;
use ferrids::math::Rgb15;
use ferrids_convert::Sources;
use ferrids_convert::model::{self, Model, Options};
use glam::DVec3;

use crate::replay::{area, places, polygons};
use crate::{folder, png};

const SQUARE: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";

fn convert_with(
    files: &[(&str, &[u8])],
    options: &Options,
) -> (Result<Model, String>, Vec<String>) {
    let (folder, mut sources) = (folder(files), Sources::default());
    let model = model::convert(&folder.path().join(files[0].0), options, &mut sources);
    (model.map_err(|error| format!("{error:#}")), sources.warnings)
}

fn convert(obj: &str) -> Result<Model, String> {
    convert_with(&[("a.obj", obj.as_bytes())], &Options::default()).0
}

fn commands(model: &Model) -> Vec<Command> {
    DisplayList::new(&model.list).unwrap().stream().entries().map(|entry| entry.command).collect()
}

#[test]
fn spelling_and_encoding_change_nothing() {
    let obj =
        format!("# café\nmtllib a.mtl\n{SQUARE}vt 0 0\nvt 1 0.5\nusemtl rosé\nf 1/1 2/2 3/1 4/2\n");
    let mtl = "newmtl rosé\nKd 1 0.5 0\nmap_Kd maps/Café noir.png\n";
    let build = |respell: &dyn Fn(&str) -> Vec<u8>| {
        let files = [
            ("a.obj", &respell(&obj)[..]),
            ("a.mtl", &respell(mtl)),
            ("maps/Café noir.png", &png(8, 16, [9, 99, 9, 255])),
        ];
        let (model, warnings) = convert_with(&files, &Options::default());
        assert_eq!(warnings, [""; 0]);
        let model = model.unwrap();
        (model.list, model.textures)
    };
    let replace = |from: &'static str, to: &'static str| {
        move |text: &str| text.replace(from, to).into_bytes()
    };
    type Spelling<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let spellings: [Spelling; 14] = [
        &|text| format!("\u{FEFF}{text}").into(),
        &|text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        &|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        &|text| text.chars().map(|character| character as u8).collect(),
        &|text| text.trim_end().into(),
        &replace("\n", "\r\n"),
        &replace("\n", "\r"),
        &replace(" 0", "\t 0"),
        &replace(" 0", " \\\r\n 0"),
        &replace("0.5", "0,5"),
        &replace("maps/Café noir.png", ".\\MAPS\\CAFÉ NOIR.PNG"),
        &replace("maps/Café", "-s 1 1 1 -blendu on maps/Café"),
        &replace("1/1 2/2 3/1 4/2", "-4/-2 -3/-1 -2/-2 -1/-1 # a square"),
        &replace("a.mtl", "C:\\Art\\A.MTL"),
    ];
    let expected = build(&|text| text.into());
    assert_eq!(expected.1.len(), 1);
    for (index, spelling) in spellings.into_iter().enumerate() {
        assert_eq!(build(spelling), expected, "spelling {index}");
    }
}

#[test]
fn materials_become_registers_once_and_bring_their_alpha() {
    let obj =
        format!("mtllib a.mtl\n{SQUARE}usemtl a\nf 1 2 3\nusemtl b\nf 3 2 1\nusemtl a\nf 1 3 4\n");
    let mtl = b"newmtl a\nKd 1 0 0\nKa 0 0.2 0\nKs 0 0 1\nKe 0.5\nnewmtl b\nKd 0 1 0\nKa 1 1 1\nKs 0 0 1\nKe 0.5\nd 0.5\n";
    let model =
        convert_with(&[("a.obj", obj.as_bytes()), ("a.mtl", mtl)], &Options::default()).0.unwrap();
    let first = Material {
        ambient: Rgb15::new(0, 6, 0),
        specular: Rgb15::BLUE,
        emission: Rgb15::gray(16),
        ..Material::matte(Rgb15::RED)
    };
    let second = Material { diffuse: Rgb15::GREEN, ambient: Rgb15::new(0, 8, 0), ..first };
    let sent: Vec<_> = commands(&model)
        .into_iter()
        .filter(|command| matches!(command, Command::DifAmb(_) | Command::SpeEmi(_)))
        .collect();
    let (dif_amb, spe_emi) = first.to_registers();
    assert_eq!(
        sent,
        [
            Command::DifAmb(dif_amb),
            Command::SpeEmi(spe_emi),
            Command::DifAmb(second.to_registers().0)
        ]
    );
    assert_eq!(model.parts.iter().map(|part| part.alpha).collect::<Vec<_>>(), [31, 16]);
}

#[test]
fn flat_quads_stay_quads_where_strips_of_triangles_would_take_fewer_words() {
    // A smooth egg of eight sides and five bands, with triangles at its ends.
    let mut obj = String::new();
    for (ring, radius) in (0..).zip([0.0, 0.6, 0.8, 0.7, 0.5, 0.0]) {
        for side in 0..8 {
            let (sin, cos) = (45.0 * f64::from(side)).to_radians().sin_cos();
            let (x, y, z) = (radius * sin, 0.3 * f64::from(ring), radius * cos);
            obj += &format!("v {x} {y} {z}\nvn {sin} 0.{ring} {cos}\n");
        }
    }
    for face in 0..40 {
        let next = face / 8 * 8 + (face + 1) % 8;
        let corners = [face, next, next + 8, face + 8].map(|at| format!(" {0}//{0}", at + 1));
        obj += &format!("f{}\n", corners.concat());
    }
    assert_eq!(convert(&obj).unwrap().cost.polygons, 40);
}

#[test]
fn a_flat_square_is_one_quad_with_one_normal_and_short_vertices() {
    // A word for each of BEGIN, NORMAL and four vertices, two of command numbers, and END's dummy.
    let cost = convert(&format!("{SQUARE}f 1 2 3\nf 1 3 4")).unwrap().cost;
    assert_eq!((cost.polygons, cost.vertices, cost.words), (1, 4, 9));
    assert_eq!(
        convert("v 0 0 0\nv 1 0 0\nv 1 1 0.1\nv 0 1 0\nf 1 2 3 4").unwrap().cost.polygons,
        2
    );
}

#[test]
fn a_concave_face_keeps_its_shape_from_any_corner() {
    for start in 0..6 {
        let face: String = (0..6).map(|corner| format!(" {}", (start + corner) % 6 + 1)).collect();
        let model =
            convert(&format!("v 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nf{face}"))
                .unwrap();
        let areas: Vec<f64> =
            polygons(&model.list).iter().map(|polygon| area(&places(polygon)).z).collect();
        assert!(areas.iter().all(|&area| area > 0.0) && areas.iter().sum::<f64>() == 3.0);
    }
}

#[test]
fn normals_are_shared_within_a_smoothing_group_only() {
    let roof = |groups: [&str; 2]| {
        let obj = format!(
            "{SQUARE}v 1 0 -1\nv 1 1 -1\ns {}\nf 1 2 3 4\ns {}\nf 2 5 6 3",
            groups[0], groups[1]
        );
        let ridge = polygons(&convert(&obj).unwrap().list)
            .concat()
            .into_iter()
            .filter(|sent| sent.position == DVec3::X);
        ridge.map(|sent| (sent.normal.x * 10.0).round()).sum::<f64>()
    };
    assert_eq!([["1", "1"], ["1", "2"], ["off", "0"]].map(roof), [14.0, 10.0, 10.0]);
}

#[test]
fn vertex_colours_are_shown_or_lit() {
    let obj = b"v 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 1 0 0 0 0.5\nf 1 2 3";
    let mut colors: Vec<_> =
        polygons(&convert_with(&[("a.obj", obj)], &Options::default()).0.unwrap().list)[0]
            .iter()
            .map(|sent| sent.color)
            .collect();
    colors.sort();
    assert_eq!(colors, [[0, 0, 16], [0, 31, 0], [31, 0, 0]]);
    let lit =
        convert_with(&[("a.obj", obj)], &Options { light_colors: true, ..Options::default() })
            .0
            .unwrap();
    let pairs = commands(&lit)
        .windows(2)
        .filter(|pair| matches!(pair, [Command::DifAmb(_), Command::Normal(_)]))
        .count();
    assert_eq!(pairs, 3);
}

#[test]
fn a_large_model_is_scaled_by_a_power_of_two_and_its_normals_are_not() {
    let model = convert("v 0 0 0\nv 100 0 0\nv 0 100 0\nf 1 2 3").unwrap();
    assert_eq!(model.scale, 1.0 / 32.0);
    assert!(polygons(&model.list)[0].iter().all(|sent| sent.normal.z > 0.99));
}

#[test]
fn what_is_missing_or_skipped_is_a_warning() {
    let many = "f 1 2 3\n".repeat(2100);
    let obj = format!("mtllib gone.mtl\nmtllib a.mtl\n{SQUARE}usemtl a\nl 1 2\n{many}");
    let (model, warnings) = convert_with(
        &[("a.obj", obj.as_bytes()), ("a.mtl", b"newmtl a\nmap_Kd gone.png")],
        &Options::default(),
    );
    assert!(model.is_ok());
    for cause in [
        "gone.mtl is missing",
        "gone.png is missing",
        "lines are skipped",
        "2100 polygons",
        "6300 vertices",
    ] {
        assert!(
            warnings.iter().any(|warning| warning.contains(cause) && warning.contains("a.obj")),
            "{warnings:?}"
        );
    }
}

#[test]
fn bad_input_names_the_file_and_the_cause() {
    let cases = [
        ("v 0 nan 0", "line 5: NaN is not a usable number"),
        ("v 0 1e300 0", "line 5: 1e300 is not a usable number"),
        ("v 0 -1.#IND 0", "line 5: `-1.#IND` is not a number"),
        ("v 1 2", "line 5: expected 3 numbers"),
        ("f 1 2", "line 5: a face needs 3 corners"),
        ("f 1 2 5", "line 5: vertex index 5 is out of range"),
        ("f 1 2 -5", "line 5: index -5 is out of range"),
        ("f 0 1 2", "line 5: index 0 is out of range"),
        ("vn 0 0 1\nf 1//1 2//2 3//1", "line 6: normal index 2 is out of range"),
        ("f 1 2 99999999999999999999", "is not a face's corner"),
        ("", "it has no faces"),
        ("f 1 1 2", "no face has any area"),
        ("v 1e9 0 0\nf 1 5 3", "absurd size"),
    ];
    for (ending, cause) in cases {
        let error = convert(&format!("{SQUARE}{ending}")).err().unwrap();
        assert!(error.contains("a.obj") && error.contains(cause), "{error}");
    }
    let obj = format!("{SQUARE}f 1 2 3");
    let too_big = convert_with(
        &[("a.obj", obj.as_bytes())],
        &Options { scale: Some(8.0), ..Options::default() },
    );
    assert!(too_big.0.err().unwrap().contains("a scale of up to 7.999"));
}
