//! The model drawn through a recorded list, on the right, is black. Right: both are lit.

use ferrids::assets::ModelPart;
use ferrids::heapless::Vec;
use ferrids::prelude::*;

pub fn main(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    ds.renderer.set_clear_color(Rgb15::BLUE);
    let (mut shape, mut scenery) = (Vec::<u32, 32>::new(), Vec::<u32, 64>::new());
    let shape = DisplayList::record(&mut shape, |gl| {
        gl.begin(Primitive::Triangles, |p| {
            p.normal(normal!(0, 0, 1));
            p.vertices([vertex!(0, 0.4, 0), vertex!(-0.4, -0.4, 0), vertex!(0.4, -0.4, 0)]);
        });
    });
    let parts = [ModelPart::new(shape.unwrap(), None, 31, false)];
    let model = ds.textures.load_model(&ModelData::new(&parts, &[], F32::ONE, None)).unwrap();
    let scenery = DisplayList::record(&mut scenery, |gl| gl.draw_model(&model)).unwrap();
    gl.light(LightId::L0, Rgb15::WHITE, normal!(0, 0, -1));
    loop {
        gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
        gl.load_identity();
        gl.translate(Vec3::X * fx!(-0.5));
        gl.draw_model(&model);
        gl.translate(Vec3::X);
        gl.call_list(scenery);
        gl.flush();
        wait_for_vblank();
    }
}
