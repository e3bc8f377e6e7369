//! Meshes to collision trees.

use std::fmt::Write;

use ferrids::collision::{Collider, World};
use ferrids::math::Ray;
use ferrids::prelude::*;
use ferrids_convert::Sources;
use ferrids_convert::collision::{Collision, Options, convert};
use ferrids_convert::mesh::Mesh;

use crate::{folder, shared};

fn from_obj(obj: &str, change: impl FnOnce(&mut Options)) -> Result<Collision, String> {
    let (folder, mut options) = (folder(&[("a.obj", obj.as_bytes())]), Options::default());
    change(&mut options);
    convert(&folder.path().join("a.obj"), &options, &mut Sources::default())
        .map_err(|error| format!("{error:#}"))
}

#[test]
fn what_cannot_be_solid_is_dropped_or_refused() {
    let obj = "v 0 0 0\nv 1 0 0\nv 0 0 1\nv 2 0 0\nusemtl wet rock\nf 1 2 3\nf 3 2 1\nf 1 2 4\n";
    assert_eq!(from_obj(obj, |_| ()).unwrap().data().triangle_count(), 1);
    let refuses = |cause: &str, change: fn(&mut Options)| {
        let error = from_obj(obj, change).unwrap_err();
        assert!(error.contains("a.obj") && error.contains(cause), "{error}");
    };
    refuses("no material is called `rock`; it has wet rock", |it| it.without.push("rock".into()));
    refuses("left out", |it| it.without.push("*t*ro*".into()));
    refuses("the limit is 2048", |it| it.scale = 3000.0);
    refuses("no face has any area", |it| it.scale = 1e-5);
    refuses("above zero", |it| it.scale = f64::NAN);

    let mut many = String::from("v 0 0 0\nv 0 1 0\n");
    (1..=65_536).for_each(|n| writeln!(many, "v {} 0 {}\nf 1 2 -1", n % 256 + 1, n / 256).unwrap());
    assert!(from_obj(&many, |_| ()).unwrap_err().contains("over 65535 triangles"));
}

#[needs::shared_files]
fn each_triangle_of_other_people_s_models_is_where_it_is_drawn() {
    for name in ["suzanne.obj", "teapot.obj", "characters/fox.glb", "characters/rogue.glb"] {
        let path = shared("models").join(name);
        let mesh = Mesh::read(&path, &mut Sources::default()).unwrap();
        let mut options = Options::default();
        options.scale = 100.0 / mesh.bounds().map(|corner| corner.length()).iter().sum::<f64>();
        let solid = convert(&path, &options, &mut Sources::default()).unwrap();
        let colliders = [Collider::mesh(solid.data())];
        let large =
            mesh.triangles.iter().filter(|it| it.cross().length() * options.scale.powi(2) > 0.05);
        assert!(large.clone().count() > mesh.triangles.len() / 2, "{name}");
        for triangle in large {
            let middle = triangle.positions().iter().sum::<glam::DVec3>() / 3.0 * options.scale;
            let [from, to] = [0.02, -0.02].map(|out| middle + triangle.cross().normalize() * out);
            let [from, to] =
                [from, to].map(|point| Vec3::from(point.to_array().map(F32::from_f64)));
            let hit = World::new(&colliders).ray_cast(Ray::between(from, to), fx!(0.021));
            assert!(hit.is_some(), "{}: {middle}", path.display());
        }
        let has_names =
            (solid.data().find_surface("Main"), solid.data().find_surface("rogue_texture"))
                != (None, None);
        assert_eq!(has_names, path.extension().unwrap() != "obj", "{}", path.display());
    }
}
