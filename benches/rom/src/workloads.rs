//! The workloads. docs/performance.md describes them, and says where libnds's figures come from.

use core::cell::{RefCell, UnsafeCell};
use core::hint::black_box;

use ferrids::critical_section::{self, Mutex};
use ferrids::gx::VertexPair;
use ferrids::heapless::Vec;
use ferrids::prelude::*;
use ferrids::regs;
use ferrids::system::Stopwatch;

use crate::rigs;

/// It is timed until the geometry engine is idle, unless it gives its own ticks.
pub type Run = fn(&mut Gl<Gpu>, &Stopwatch) -> Option<u32>;

pub struct Workload {
    pub name: &'static str,
    pub libnds: Option<u32>,
    pub run: Run,
}

macro_rules! workload {
    ($name:literal, $libnds:expr, |$gl:pat_param| $work:expr) => {
        Workload {
            name: $name,
            libnds: $libnds,
            run: |$gl, _| {
                $work;
                None
            },
        }
    };
}

#[cfg(feature = "shared")]
const TEAPOT: DisplayList = include_list!("../../../../shared/models/teapot_obj2dl.bin");

/// Ticks until the processor is free again.
#[cfg(feature = "shared")]
fn ticks_to_start_list(gl: &mut Gl<Gpu>, watch: &Stopwatch) -> Option<u32> {
    let start = watch.ticks();
    Some(gl.call_list_while(TEAPOT, || watch.ticks()) - start)
}

pub const WORKLOADS: &[Workload] = &[
    #[cfg(feature = "shared")]
    workload!("call_list", Some(31_777), |gl| gl.call_list(TEAPOT)),
    #[cfg(feature = "shared")]
    Workload { name: "call_list_cpu", libnds: Some(31_481), run: ticks_to_start_list },
    #[cfg(feature = "shared")]
    Workload {
        name: "second_list_cpu",
        libnds: None,
        run: |gl, watch| {
            gl.call_list(TEAPOT);
            ticks_to_start_list(gl, watch)
        },
    },
    workload!("immediate", Some(30_014), |gl| immediate(gl)),
    workload!("immediate_slice", None, |gl| {
        gl.begin(Primitive::Triangles, |p| p.lit_vertices(black_box(&MESH)));
    }),
    workload!("immediate_raw", None, |_| immediate_raw()),
    Workload {
        name: "recorded",
        libnds: None,
        run: |gl, watch| ticks_for_recording(gl, watch, DEFAULT),
    },
    Workload {
        name: "recorded_by_cpu",
        libnds: None,
        run: |gl, watch| {
            ticks_for_recording(gl, watch, Material { ambient: Rgb15::RED, ..DEFAULT })
        },
    },
    Workload { name: "rig", libnds: None, run: rigs::one },
    Workload { name: "rig_pose", libnds: None, run: rigs::pose_only },
    Workload { name: "rig_fading", libnds: None, run: rigs::fading },
    Workload { name: "six_rigs", libnds: None, run: rigs::six },
    workload!("look_at", Some(109_614), |gl| repeat(|i| {
        gl.load_identity();
        gl.look_at(point(i), Vec3::ZERO, Vec3::Y);
    })),
    workload!("rotate", Some(91_817), |gl| repeat(|i| {
        gl.load_identity();
        gl.rotate(Angle::from_bits(97 * i), point(0));
    })),
    workload!("normalize", Some(36_145), |_| repeat(|i| {
        point(i).normalize().to_array().into_iter().for_each(keep);
    })),
    workload!("sin", Some(12_515), |_| repeat(|i| keep(Angle::from_bits(A.get() + 97 * i).sin()))),
    workload!("div", Some(15_525), |_| repeat(|i| keep(fixed(A.get() + i) / fixed(C.get())))),
    workload!("div_large", Some(15_530), |_| repeat(|i| keep(
        fixed((A.get() << 12) + i) / fixed(C.get())
    ))),
    workload!("sqrt", Some(9_001), |_| repeat(|i| keep(fixed(C.get() + i).sqrt()))),
    workload!("integer_div", None, |_| repeat(|i| RESULT.set((C.get() << 8) / (B.get() + i)))),
    workload!("memcpy", None, |_| {
        let (source, mut target) = (&mut [0u32; 256], [0u32; 256]);
        (0..16).for_each(|_| black_box(&mut target[..]).copy_from_slice(black_box(source)));
    }),
    workload!("memset", None, |_| {
        let mut target = [0u8; 1024];
        (0..16).for_each(|byte| black_box(&mut target[..]).fill(byte));
    }),
];

/// A word of main RAM that the compiler must read or write each time.
struct Volatile(UnsafeCell<i32>);

// SAFETY: no interrupt handler uses one.
unsafe impl Sync for Volatile {}

impl Volatile {
    fn get(&self) -> i32 {
        // SAFETY: the cell is never borrowed.
        unsafe { self.0.get().read_volatile() }
    }

    fn set(&self, value: i32) {
        // SAFETY: as above.
        unsafe { self.0.get().write_volatile(value) }
    }
}

static A: Volatile = Volatile(UnsafeCell::new(1234));
static B: Volatile = Volatile(UnsafeCell::new(-5678));
static C: Volatile = Volatile(UnsafeCell::new(9012));
static RESULT: Volatile = Volatile(UnsafeCell::new(0));

fn fixed(bits: i32) -> F32 {
    F32::from_bits(bits)
}

fn point(i: i32) -> Vec3 {
    Vec3::new(fixed(A.get()), fixed(B.get()), fixed(C.get() + i))
}

fn keep(result: F32) {
    RESULT.set(result.to_bits());
}

fn repeat(step: impl FnMut(i32)) {
    (0..256).for_each(step);
}

static MESH: [(Normal, Vertex); 1536] = {
    let mut mesh = [(Normal::from_bits(0), vertex!(0, 0, 0)); 1536];
    let mut k = 0;
    while k < mesh.len() {
        let (x, y) = (k as i16 + 200 * (k % 3 == 1) as i16, 200 * (k % 3 == 2) as i16);
        let vertex = Vertex::new(V16::from_bits(x), V16::from_bits(y), V16::ZERO);
        mesh[k] = (Normal::from_bits(k as u32 * 77_777), vertex);
        k += 1;
    }
    mesh
};

fn immediate(gl: &mut Gl<impl Sink>) {
    gl.begin(Primitive::Triangles, |p| {
        for &(normal, vertex) in black_box(&MESH) {
            p.normal(normal);
            p.vertex(vertex);
        }
    });
}

/// As `Gl::new` leaves it.
const DEFAULT: Material = Material::matte(Rgb15::WHITE);

/// Ticks for a list that keeps its caller's ambient colour, called with `material` set.
fn ticks_for_recording(gl: &mut Gl<Gpu>, watch: &Stopwatch, material: Material) -> Option<u32> {
    static WORDS: Mutex<RefCell<Vec<u32, 5400>>> = Mutex::new(RefCell::new(Vec::new()));
    critical_section::with(|cs| {
        let mut words = WORDS.borrow_ref_mut(cs);
        let list = DisplayList::record(&mut *words, |gl| {
            gl.diffuse(Rgb15::GREEN);
            immediate(gl);
        })
        .unwrap();
        gl.material(&material);
        let start = watch.ticks();
        gl.call_list(list);
        gl.finish();
        let ticks = watch.ticks() - start;
        gl.material(&DEFAULT);
        Some(ticks)
    })
}

fn immediate_raw() {
    // SAFETY: the mesh is whole triangles.
    unsafe {
        regs::BEGIN_VTXS.write(Primitive::Triangles as u32);
        for &(normal, vertex) in black_box(&MESH) {
            regs::NORMAL.write(normal);
            vertex
                .to_words()
                .into_iter()
                .for_each(|word| regs::VTX_16.write(VertexPair::from_bits(word)));
        }
        regs::END_VTXS.write(0);
    }
}
