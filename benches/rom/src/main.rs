//! Times each workload in ticks, and prints a table and then a line of JSON.

#![no_std]
#![no_main]

mod background;
mod bitmap;
mod card;
mod collision;
mod music;
mod rigs;
mod scenery;
mod text;
mod two_d;
mod wireless;
mod workloads;

use ferrids::debug::{self, Exit, Profiler};
use ferrids::prelude::*;
use ferrids::system::Stopwatch;
use ferrids::{print, println};
use workloads::WORKLOADS;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    let watch = Stopwatch::new(ds.timers.t0, ds.timers.t1);
    ds.sub.backgrounds.add_bank(ds.vram.h);
    let mut console = Console::new(&mut ds.sub.backgrounds, Layer::L0).unwrap();
    gl.light(LightId::L0, Rgb15::WHITE, normal!(0, 0, -1));
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0).with_cull(Cull::Back));

    let mut measure = |run: workloads::Run| {
        gl.load_identity();
        gl.flush();
        gl.finish_frame();
        let start = watch.ticks();
        let own = run(&mut gl, &watch);
        gl.finish();
        own.unwrap_or_else(|| watch.ticks() - start)
    };
    // The first pass fills the caches.
    let results: ferrids::heapless::Vec<u32, { WORKLOADS.len() }> =
        WORKLOADS.iter().map(|workload| [(); 2].map(|()| measure(workload.run))[1]).collect();

    println!("{:<16}{:>8}{:>8}{:>10}", "workload", "ferrids", "libnds", "speed-up");
    for (workload, &ticks) in WORKLOADS.iter().zip(&results) {
        writeln!(console, "{:<16}{ticks:>8}", workload.name);
        print!("{:<16}{ticks:>8}", workload.name);
        if let Some(libnds) = workload.libnds {
            let hundredths = (100 * libnds + ticks / 2) / ticks;
            print!("{libnds:>8}{:>7}.{:02}", hundredths / 100, hundredths % 100);
        }
        println!();
    }
    text::measure(
        &mut gl,
        &mut ds.sub.backgrounds,
        &mut ds.textures,
        (ds.vram.b, ds.vram.g),
        &watch,
    );
    bitmap::measure(&mut ds.main.backgrounds, ds.vram.c, &watch);
    scenery::measure(&mut gl, &mut ds.textures, &ds.files, &watch);
    collision::measure_2d(&watch);
    collision::measure(&watch);
    collision::measure_particles(&mut gl, &watch);
    card::measure(ds.files, &watch);
    music::measure(&mut ds.sound, &watch);
    two_d::sprites(&mut gl, &mut ds.textures, ds.vram.a, &watch);
    two_d::characters(&mut ds.sub.sprites, ds.vram.i, &watch);
    two_d::map(&mut ds.sub.backgrounds, console, &watch);
    let profiler = Profiler::new(Stopwatch::new(ds.timers.t2, ds.timers.t3));
    text::time("100_scopes", &watch, || (0..100).for_each(|_| profiler.scope("empty", || ())));
    wireless::measure(&watch);
    background::measure(ds.files, &watch);
    let compared = WORKLOADS.iter().zip(&results).filter(|(workload, _)| workload.libnds.is_some());
    for (index, (workload, ticks)) in compared.enumerate() {
        print!("{}\"{}\": {ticks}", if index == 0 { "{" } else { ", " }, workload.name);
    }
    println!("}}");
    debug::exit(Exit::Success)
}
