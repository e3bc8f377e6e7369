//! The runtime: from the loader's jump to `main`, and whatever ends the program.

#[cfg(ds)]
mod boot;
#[cfg(ds)]
mod crash;
pub(crate) mod error;
#[cfg(ds)]
mod exception;
#[cfg(ds)]
mod intrinsics;
#[cfg(all(ds, feature = "semihosting"))]
mod semihosting;
pub(crate) mod stack;
pub(crate) mod testing;
#[cfg(ds)]
mod trace;

use core::fmt::Write;

use crate::input::Input;
use crate::seam::{Socket, cpu};
use crate::sound::{Microphone, Sound};
use crate::storage::Files;
use crate::system::{Dma, Timers, arm7, interrupt};
use crate::video::two_d::console::TextGrid;
use crate::video::vram::Banks;
use crate::video::{Capture, Gpu, Main, Renderer, Screen, Sub, TextureMemory};

/// The console's hardware, handed to the [`entry`](crate::entry) function. Owning a field is the
/// right to use that part, so two drivers cannot fight over one.
///
/// There is only ever one. Video memory starts with no use, so give [`vram`](Self::vram)'s banks to
/// whatever needs them before you load anything. Use `take` on a bank, or on the [`gpu`](Self::gpu), and the
/// `Ds` can still be lent to a function. Once a field has been moved out, only the other fields can.
///
/// ```no_run
/// use ferrids::prelude::*;
///
/// fn run(mut ds: Ds) -> ! {
///     let mut gl = Gl::new(ds.gpu.take());
///     ds.textures.add_bank(ds.vram.a.take());
///     ds.textures.add_palette_bank(ds.vram.e.take());
///     loop {
///         update(&mut ds);
///         gl.flush();
///         wait_for_vblank();
///     }
/// }
///
/// fn update(ds: &mut Ds) {
///     ds.input.update();
///     ds.renderer.set_clear_color(if ds.input.held(Keys::A) { Rgb15::RED } else { Rgb15::BLUE });
/// }
/// ```
#[non_exhaustive]
pub struct Ds {
    /// The 3D geometry engine, for [`Gl::new`](crate::gl::Gl::new).
    pub gpu: Gpu,
    /// The 3D rendering engine's settings for a whole frame.
    pub renderer: Renderer,
    /// The memory for textures.
    pub textures: TextureMemory,
    /// Display capture.
    pub capture: Capture,
    /// The nine banks of video memory.
    pub vram: Banks,
    /// The 2D engine that shows the 3D picture. It starts on the top screen.
    pub main: Screen<Main>,
    /// The other 2D engine.
    pub sub: Screen<Sub>,
    /// The buttons, the touch screen and the lid.
    pub input: Input,
    /// The sixteen sound channels.
    pub sound: Sound,
    /// The microphone.
    pub microphone: Microphone,
    /// The four timers.
    pub timers: Timers,
    /// A DMA channel for copies and fills.
    pub dma: Dma,
    /// The files in the ROM.
    pub files: Files,
}

impl Ds {
    /// Brings the console up. Start-up calls this once, with interrupts masked.
    #[inline(always)]
    pub(crate) fn start() -> Self {
        let ds = Self::new();
        #[cfg(feature = "log")]
        crate::debug::logger::install();
        arm7::connect(crate::system::is_dsi_mode());
        interrupt::reset();
        cpu::unmask_interrupts();
        ds
    }

    /// Resets each device as it takes it.
    fn new() -> Self {
        crate::video::power_on();
        Self {
            gpu: Gpu::new(),
            renderer: Renderer::new(Socket::CONSOLE),
            textures: TextureMemory::new(),
            capture: Capture::new(),
            vram: Banks::new(),
            main: Screen::new(),
            sub: Screen::new(),
            input: Input::new(),
            sound: Sound::new(),
            microphone: Microphone::new(),
            timers: Timers::new(),
            dma: Dma(()),
            files: Files::new(),
        }
    }
}

/// What an interrupt runs on the host.
#[cfg(not(ds))]
pub(crate) fn on_interrupt() {
    // A handler is given the token of a critical section.
    if critical_section::with(|_| interrupt::dispatch()) {
        crate::system::sleep::attend();
        // SAFETY: this is the vector.
        unsafe { crate::system::threads::end_frame() };
    }
}

/// Takes the sub engine's screen from whoever has it, for a crash's message.
#[inline(always)]
pub(crate) fn show_crash(message: core::fmt::Arguments<'_>) {
    let _ = write!(TextGrid::seize_sub_screen(), "The game has stopped.\n\n{message}");
}

#[cfg(ds)]
#[doc(hidden)]
#[macro_export]
macro_rules! __entry {
    ($main:expr, $on_host:literal) => {
        const _: () = {
            #[unsafe(no_mangle)]
            fn __ferrids_main(ds: $crate::Ds) -> ! {
                let main: fn($crate::Ds) -> ! = $main;
                main(ds)
            }
        };
    };
    ($main:expr, $on_host:literal, $stack:expr $(, $guard:expr)?) => {
        ::core::arch::global_asm!(
            ".pushsection .stack.guard, \"aw\", %nobits",
            ".balign {guard}",
            ".space {guard}",
            ".popsection",
            ".pushsection .stack.body, \"aw\", %nobits",
            ".space {stack}",
            ".popsection",
            guard = const $crate::__private::guard_bytes($stack, &[$($guard)?]),
            stack = const $crate::__private::stack_bytes($stack),
        );
        const _: () = {
            #[unsafe(no_mangle)]
            fn __ferrids_main(ds: $crate::Ds) -> ! {
                let main: fn($crate::Ds) -> ! = $main;
                // SAFETY: the stack is reserved above, and start-up calls this once, from DTCM.
                unsafe { $crate::__private::run_on_large_stack(ds, main) }
            }
        };
    };
}

/// On the host a program is a `host::Machine`'s game, or a web page's. Started in any other way, it says how to run it.
#[cfg(not(ds))]
#[doc(hidden)]
#[macro_export]
macro_rules! __entry {
    ($main:expr, $on_host:literal, $stack:expr $(, $guard:expr)?) => {
        const _: usize = $crate::__private::stack_bytes($stack)
            + $crate::__private::guard_bytes($stack, &[$($guard)?]);
        $crate::__entry!($main, $on_host);
    };
    ($main:expr, $on_host:literal) => {
        const _: () = {
            $crate::__host_heap!();
            #[cfg(target_family = "wasm")]
            #[unsafe(export_name = "ferrids")]
            extern "C" fn __ferrids_start(job: u32) -> u32 {
                $crate::host::page_main($main, job)
            }
            #[cfg(not(target_family = "wasm"))]
            #[unsafe(export_name = "main")]
            extern "C" fn __ferrids_start() -> i32 {
                $crate::host::program_main($main, $on_host, cfg!(test))
            }
        };
    };
}

#[cfg(all(not(ds), feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __host_heap {
    () => {
        #[cfg(not(test))]
        #[global_allocator]
        static HEAP: $crate::host::Heap = $crate::host::Heap;
    };
}

#[cfg(all(not(ds), not(feature = "alloc")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __host_heap {
    () => {};
}
