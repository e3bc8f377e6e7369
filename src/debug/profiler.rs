//! Where each frame's time goes.

use core::cell::RefCell;
use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use core::{fmt, mem};

use crate::gl::Gl;
use crate::gx::{MAX_POLYGONS, MAX_VERTICES};
use crate::regs;
use crate::seam::Local;
use crate::system::{Stopwatch, TICKS_PER_FRAME, frame_count};
use crate::video::Gpu;

const MOST_SCOPES: usize = 12;

static DRAWING: Local<AtomicBool> = Local::new(AtomicBool::new(false));
static SAMPLES: Local<AtomicU32> = Local::new(AtomicU32::new(0));
static BUSY_SAMPLES: Local<AtomicU32> = Local::new(AtomicU32::new(0));

/// Shows where a frame's time goes: it times the frame and named parts of it, and gives a
/// [`Profile`] for every 32 frames.
///
/// It takes a [`Stopwatch`], and so two of the four timers. An emulator's timing is not a
/// console's, so take its figures there as a guide.
///
/// ```no_run
/// # use ferrids::{debug::Profiler, prelude::*, system::Stopwatch};
/// # fn run(ds: Ds) {
/// let mut gl = Gl::new(ds.gpu);
/// let profiler = Profiler::new(Stopwatch::new(ds.timers.t0, ds.timers.t1));
/// loop {
///     profiler.frame(&mut gl, |gl| {
///         profiler.scope("physics", || { /* update */ });
///         profiler.scope("draw", || { /* draw */ });
///     });
///     gl.flush();
///     wait_for_vblank();
///     if let Some(profile) = profiler.take_profile() {
///         ferrids::println!("{profile}");
///     }
/// }
/// # }
/// ```
pub struct Profiler {
    watch: Stopwatch,
    state: RefCell<State>,
}

#[derive(Default)]
struct State {
    /// With ticks in all, and not yet for each frame.
    sums: Profile,
    frames: u32,
    depth: u8,
    last_frame: Option<u32>,
    ready: Option<Profile>,
}

/// What 32 frames took, from [`Profiler::take_profile`]. It prints as a table that fits a
/// [`Console`](crate::video::Console).
///
/// Times are in ticks of the 33.5 MHz clock, of which a frame has [`TICKS_PER_FRAME`]. They are
/// means, which hide one slow frame: look at [`worst_cpu`](Self::worst_cpu) and
/// [`dropped`](Self::dropped) too.
///
/// ```
/// use ferrids::{debug::Profile, system::TICKS_PER_FRAME};
///
/// fn has_room_to_spare(profile: &Profile) -> bool {
///     profile.dropped == 0 && profile.worst_cpu < TICKS_PER_FRAME / 10 * 9
/// }
/// # assert!(has_room_to_spare(&Profile::default()));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Profile {
    /// The processor's time in [`Profiler::frame`], with any waits for the geometry engine.
    pub cpu: u32,
    /// The longest that one frame took of that.
    pub worst_cpu: u32,
    /// The geometry engine's busy time. The hardware does not count it, so it is from some 270
    /// samples, and good to a few percent of a frame.
    pub geometry: u32,
    /// The most polygons stored in a frame, of 2,048.
    pub polygons: u32,
    /// The most vertices stored in a frame, of 6,144.
    pub vertices: u32,
    /// How many frames were missed.
    pub dropped: u32,
    scopes: heapless::Vec<Scope, MOST_SCOPES>,
}

/// A part of a frame that [`Profiler::scope`] timed. Its time includes that of the scopes inside
/// it, so add up only those of one depth.
///
/// ```
/// use ferrids::debug::Profile;
///
/// fn untimed_ticks(profile: &Profile) -> u32 {
///     let outermost = profile.scopes().iter().filter(|scope| scope.depth == 0);
///     profile.cpu.saturating_sub(outermost.map(|scope| scope.ticks).sum())
/// }
/// # assert_eq!(untimed_ticks(&Profile::default()), 0);
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Scope {
    /// Its name.
    pub name: &'static str,
    /// How many scopes it is inside.
    pub depth: u8,
    /// Its time, with that of the scopes inside it.
    pub ticks: u32,
}

impl Profiler {
    const FRAMES: u32 = 32;

    /// Also takes the interrupt of the stopwatch's first timer, 511 times a second.
    pub fn new(mut watch: Stopwatch) -> Self {
        watch.on_carry(|_| {
            let busy = DRAWING.load(Relaxed) && regs::GXSTAT.read().busy();
            SAMPLES.store(SAMPLES.load(Relaxed).wrapping_add(1), Relaxed);
            BUSY_SAMPLES.store(BUSY_SAMPLES.load(Relaxed).wrapping_add(busy.into()), Relaxed);
        });
        Self { watch, state: RefCell::default() }
    }

    /// Runs all of a frame's work up to its flush, then waits for the geometry engine's counts.
    pub fn frame<R>(&self, gl: &mut Gl<Gpu>, work: impl FnOnce(&mut Gl<Gpu>) -> R) -> R {
        let (frame, start) = (frame_count(), self.watch.ticks());
        DRAWING.store(true, Relaxed);
        let result = work(gl);
        let ticks = self.watch.ticks().wrapping_sub(start);
        let stored = gl.ram_count();
        DRAWING.store(false, Relaxed);

        let state = &mut *self.state.borrow_mut();
        let (sums, last) = (&mut state.sums, state.last_frame.replace(frame));
        sums.cpu = sums.cpu.saturating_add(ticks);
        sums.worst_cpu = sums.worst_cpu.max(ticks);
        sums.polygons = sums.polygons.max(stored.polygons());
        sums.vertices = sums.vertices.max(stored.vertices());
        sums.dropped += last.map_or(0, |last| frame.wrapping_sub(last).saturating_sub(1));
        state.frames += 1;
        if last.is_none() {
            take_samples();
        } else if state.frames == Self::FRAMES {
            state.frames = 0;
            state.ready = Some(Self::means(mem::take(sums)));
        }
        result
    }

    fn means(mut profile: Profile) -> Profile {
        let (busy, samples) = take_samples();
        let span = u64::from(TICKS_PER_FRAME) * u64::from(Self::FRAMES + profile.dropped);
        profile.geometry =
            (span * u64::from(busy) / u64::from(samples.max(1))) as u32 / Self::FRAMES;
        profile.cpu /= Self::FRAMES;
        profile.scopes.iter_mut().for_each(|scope| scope.ticks /= Self::FRAMES);
        profile
    }

    /// Times `work`. Calls with one name add up, and may nest. Names past the twelfth are not timed.
    ///
    /// Each call adds about 100 ticks to the frame, so time a loop, and not each turn of it.
    pub fn scope<R>(&self, name: &'static str, work: impl FnOnce() -> R) -> R {
        let index = self.enter(name);
        let start = self.watch.ticks();
        let result = work();
        let ticks = self.watch.ticks().wrapping_sub(start);
        let state = &mut *self.state.borrow_mut();
        state.depth -= 1;
        if let Some(scope) = state.sums.scopes.get_mut(index) {
            scope.ticks = scope.ticks.saturating_add(ticks);
        }
        result
    }

    fn enter(&self, name: &'static str) -> usize {
        let State { sums: Profile { scopes, .. }, depth, .. } = &mut *self.state.borrow_mut();
        let index = scopes.iter().position(|scope| scope.name == name).unwrap_or(scopes.len());
        if index == scopes.len() {
            let _ = scopes.push(Scope { name, depth: *depth, ticks: 0 });
        }
        *depth += 1;
        index
    }

    /// The latest profile, once.
    pub fn take_profile(&self) -> Option<Profile> {
        self.state.borrow_mut().ready.take()
    }
}

fn take_samples() -> (u32, u32) {
    critical_section::with(|_| {
        let counts = (BUSY_SAMPLES.load(Relaxed), SAMPLES.load(Relaxed));
        BUSY_SAMPLES.store(0, Relaxed);
        SAMPLES.store(0, Relaxed);
        counts
    })
}

impl Profile {
    /// Each scope, in the order that they first ran.
    pub fn scopes(&self) -> &[Scope] {
        &self.scopes
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |indent: usize, name: &str, ticks: u32| {
            let (width, tenths) = (16 - indent, ticks / (TICKS_PER_FRAME / 1000));
            writeln!(
                f,
                "{:indent$}{name:width$.width$}{ticks:8}{:4}.{}%",
                "",
                tenths / 10,
                tenths % 10
            )
        };
        row(0, "cpu", self.cpu)?;
        for scope in &self.scopes {
            row(1 + usize::from(scope.depth.min(7)), scope.name, scope.ticks)?;
        }
        row(0, "worst", self.worst_cpu)?;
        row(0, "geometry", self.geometry)?;
        let Self { polygons, vertices, dropped, .. } = self;
        write!(
            f,
            "polygons{polygons:16}/{MAX_POLYGONS}\nvertices{vertices:16}/{MAX_VERTICES}\ndropped{dropped:17}"
        )
    }
}
