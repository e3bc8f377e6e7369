//! What `Gl` sends, and what it refuses to.

use ferrids::gx::Command;
use ferrids::list::Recorder;
use ferrids::prelude::*;

fn sent(draw: impl FnOnce(&mut Gl<Recorder>)) -> Vec<Command> {
    let mut words = Vec::new();
    let list = DisplayList::record(&mut words, draw).unwrap();
    list.stream().entries().map(|entry| entry.command).collect()
}

#[test]
fn one_material_colour_keeps_its_neighbour() {
    let commands = sent(|gl| {
        gl.ambient(Rgb15::RED);
        gl.emission(Rgb15::GREEN);
        gl.use_shininess_table(true);
        gl.diffuse(Rgb15::BLUE);
        gl.specular(Rgb15::YELLOW);
    });
    let [.., Command::DifAmb(first), Command::SpeEmi(second)] = commands[..] else { panic!() };
    let (diffuse, ambient, specular, emission) =
        (Rgb15::BLUE, Rgb15::RED, Rgb15::YELLOW, Rgb15::GREEN);
    let expected = Material { diffuse, ambient, specular, emission, shininess_table: true };
    assert_eq!(Material::from_registers(first, second), expected);
}

#[test]
fn the_neighbour_that_a_list_set_is_kept_too() {
    let mut words = Vec::new();
    let list = DisplayList::record(&mut words, |gl| gl.diffuse_and_color(Rgb15::GREEN)).unwrap();
    let commands = sent(|gl| {
        gl.call_list(list);
        gl.ambient(Rgb15::RED);
    });
    let Command::DifAmb(last) = commands[1] else { panic!() };
    assert_eq!((last.diffuse(), last.sets_vertex_color()), (Rgb15::GREEN, false));
}

#[test]
fn a_primitive_must_end_on_a_whole_polygon() {
    let whole = [
        (Primitive::Triangles, &[0, 3, 6][..]),
        (Primitive::Quads, &[0, 4]),
        (Primitive::TriangleStrip, &[0, 3, 4, 5, 6]),
        (Primitive::QuadStrip, &[0, 4, 6]),
    ];
    for (primitive, counts) in whole {
        for count in 0..=6 {
            let draw =
                || sent(|gl| gl.begin(primitive, |p| p.vertices(vec![Vertex::ORIGIN; count])));
            assert_eq!(std::panic::catch_unwind(draw).is_ok(), counts.contains(&count));
        }
    }
}

#[test]
fn with_matrix_pops_the_stack_that_it_pushed() {
    let commands = sent(|gl| gl.with_matrix(|gl| gl.matrix_mode(MatrixMode::Texture)));
    assert_eq!(commands[2..], [Command::MatrixMode(MatrixMode::ModelView), Command::Pop(1)]);
}

#[test]
#[should_panic(expected = "matrix stack overflow")]
fn a_thirty_second_push_panics() {
    sent(|gl| (0..32).for_each(|_| gl.push_matrix()));
}

#[test]
#[should_panic(expected = "matrix stack underflow")]
fn a_pop_of_another_stack_panics() {
    sent(|gl| {
        gl.push_matrix();
        gl.in_mode(MatrixMode::Projection, |gl| gl.pop_matrix(1));
    });
}

#[test]
#[should_panic(expected = "overflow in a display list")]
fn a_list_with_no_room_to_push_panics() {
    sent(|gl| {
        (0..31).for_each(|_| gl.push_matrix());
        gl.call_list(DisplayList::new(&[2, 0x1211, 1]).unwrap());
    });
}

#[test]
fn lit_vertices_sends_what_a_loop_would() {
    for count in [0, 3, 4, 5, 6, 7, 8, 9] {
        let corner = |k| Vertex::new(V16::from_bits(k), V16::from_bits(-k), V16::from_bits(3 * k));
        let mesh: Vec<_> = (0..count).map(|k| (Normal::from_bits(k as u32), corner(k))).collect();
        let looped = sent(|gl| {
            gl.begin(Primitive::TriangleStrip, |p| {
                for &(normal, vertex) in &mesh {
                    p.normal(normal);
                    p.vertex(vertex);
                }
            });
        });
        assert_eq!(
            sent(|gl| gl.begin(Primitive::TriangleStrip, |p| p.lit_vertices(&mesh))),
            looped
        );
    }
}
