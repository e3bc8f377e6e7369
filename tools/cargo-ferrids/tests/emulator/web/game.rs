// A game with all that a page must pass on. It is built for the browser, and into the test for the host.

use ferrids::prelude::*;
use ferrids::println;
use ferrids::sound::Duty;
use ferrids::storage::save::Saves;
use ferrids::task::Job;
use ferrids::video::Bitmap;

pub const SAVES: Saves<u32> = Saves::new("web test", 1);

pub fn play(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    ds.sub.backgrounds.add_bank(ds.vram.c);
    let mut paper = Bitmap::new(&mut ds.sub.backgrounds, Layer::L3).unwrap();
    let mut count = SAVES.load(0).unwrap().unwrap_or(0);
    println!("found {count}, and {:?}", ds.files.open("crate.mtl").map(|file| file.size()));
    let mut turn = deg!(0);
    loop {
        gl.load_identity();
        gl.rotate_z(turn);
        gl.begin(Primitive::Triangles, |p| {
            p.color(Rgb15::RED);
            p.vertex(vertex!(0, 0.9, 0));
            p.color(Rgb15::BLUE);
            p.vertices([vertex!(-0.9, -0.5, 0), vertex!(0.9, -0.5, 0)]);
        });
        gl.flush();
        wait_for_vblank();
        ds.input.update();
        let input = &ds.input;
        for (name, _) in input.keys().iter_names().filter(|(_, key)| input.pressed(*key)) {
            println!("{name}");
        }
        if let Some((x, y)) = input.touch() {
            paper.set_pixel(x, y, Rgb15::YELLOW);
        }
        if input.held(Keys::RIGHT) {
            turn += deg!(5);
        }
        if input.pressed(Keys::B) {
            ds.sound.play_square(440, Duty::OneQuarter, Mix::FULL).unwrap();
        }
        if input.pressed(Keys::Y) {
            ds.sound.play_stream(22_050, (0..200).cycle().map(|step| [16 * step; 2])).unwrap();
        }
        if input.pressed(Keys::START) {
            count += 1;
            Job::start(move || println!("saved {count}: {:?}", SAVES.save(0, &count)));
        }
        if input.pressed(Keys::L) {
            println!("year {}", ferrids::system::now().year);
        }
        assert!(!input.pressed(Keys::SELECT), "<b>out of luck</b>");
    }
}
