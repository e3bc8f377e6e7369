//! A loaded libretro core. Cores keep their state in statics, so there is one at a time.

use std::ffi::{CString, c_char, c_uint, c_void};
use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Error, Result, anyhow, ensure};
use libloading::Library;
use tempfile::TempDir;

use super::frontend::{self, Frontend, frontend};
use super::silence::silently;
use super::sockets;
#[cfg(target_os = "linux")]
use super::statics::Statics;

#[repr(C)]
struct GameInfo {
    path: *const c_char,
    data: *const u8,
    size: usize,
    meta: *const c_char,
}

/// `retro_system_av_info`
#[derive(Default)]
#[repr(C)]
struct AvInfo {
    sizes: [c_uint; 4],
    aspect: f32,
    frame_rate: f64,
    sample_rate: f64,
}

/// Calls a function of libretro.h, given its parameters' and result's types.
macro_rules! call {
    ($library:expr, $name:literal($($value:expr => $type:ty),*) $(-> $result:ty)?) => {{
        // SAFETY: the signature is libretro.h's, and pointers stay valid while the core is loaded.
        let function = unsafe { $library.get::<unsafe extern "C" fn($($type),*) $(-> $result)?>($name) };
        // SAFETY: as above.
        function.map(|function| silently(|| unsafe { function($($value),*) })).context($name)
    }};
}

pub struct Core {
    library: Library,
    /// A core may keep pointers into these.
    _game: (Vec<u8>, CString),
    /// Cores write a save file beside the ROM, so they get a copy in here.
    _folder: TempDir,
    state: Vec<u8>,
    /// Main RAM, in a core that does not show it.
    found_ram: Option<*mut [u8]>,
}

impl Core {
    /// Loads a core's library, to see that it can be. From then on, this thread has no sockets.
    pub fn open(path: &Path) -> Result<Library> {
        sockets::deny();
        // SAFETY: the user installed this library as an emulator to be run.
        let library = silently(|| unsafe { Library::new(path) });
        library.map_err(|error| {
            let cause = format!("{:#}", Error::new(error));
            let advice = if cause.contains("libGL.so") {
                ". It needs OpenGL's library, though it opens no window: install libgl1 (on \
                 Fedora, libglvnd-glx; on Arch, libglvnd)"
            } else {
                ""
            };
            anyhow!("cannot load {}: {cause}{advice}. {}", path.display(), super::cores::NO_NEED)
        })
    }

    pub fn start(core: &Path, rom: Vec<u8>) -> Result<Self> {
        let folder = TempDir::new()?;
        let rom_path = folder.path().join("game.nds");
        fs::write(&rom_path, &rom)?;
        let c_string = |path: &Path| CString::new(path.as_os_str().as_encoded_bytes());
        *frontend() = Frontend::default();
        frontend().folder = c_string(folder.path())?;

        // A copy under a new name has fresh statics, even where the system never unloads a library.
        static USED: AtomicBool = AtomicBool::new(false);
        let copy = folder.path().join(core.file_name().context("the core has no file name")?);
        let copied = USED.swap(true, Ordering::Relaxed) && fs::copy(core, &copy).is_ok();
        let library = copied.then(|| Self::open(&copy).ok()).flatten();
        let library = library.map_or_else(|| Self::open(core), Ok)?;
        #[cfg(target_os = "linux")]
        statics(&library).inspect(Statics::prefer_huge_pages);

        let name = c_string(&rom_path)?;
        let game = GameInfo {
            path: name.as_ptr(),
            data: rom.as_ptr(),
            size: rom.len(),
            meta: c"".as_ptr(),
        };
        call!(library, "retro_set_environment"(frontend::environment as _ => *const c_void))?;
        call!(library, "retro_set_video_refresh"(frontend::video as _ => *const c_void))?;
        call!(library, "retro_set_audio_sample"(frontend::audio_sample as _ => *const c_void))?;
        call!(library, "retro_set_audio_sample_batch"(frontend::audio as _ => *const c_void))?;
        call!(library, "retro_set_input_poll"(frontend::poll_input as _ => *const c_void))?;
        call!(library, "retro_set_input_state"(frontend::input as _ => *const c_void))?;
        call!(library, "retro_init"())?;
        let loaded = call!(library, "retro_load_game"(&game => *const GameInfo) -> bool)?;
        ensure!(loaded, "{} refused the ROM", core.display());
        Ok(Self {
            library,
            _game: (rom, name),
            _folder: folder,
            state: Vec::new(),
            found_ram: None,
        })
    }

    pub fn run_frame(&mut self) -> Result<()> {
        call!(self.library, "retro_run"())
    }

    pub fn sample_rate(&self) -> Result<f64> {
        let mut info = AvInfo::default();
        call!(self.library, "retro_get_system_av_info"(&mut info => *mut AvInfo))?;
        Ok(info.sample_rate)
    }

    /// The console's main RAM, if the core shows it or it was found.
    pub fn main_ram(&mut self) -> Result<Option<&mut [u8]>> {
        const SYSTEM_RAM: c_uint = 2;
        if let Some(ram) = self.found_ram {
            // SAFETY: it is among the core's statics, which only calls that borrow `self` touch.
            return Ok(Some(unsafe { &mut *ram }));
        }
        let data = call!(self.library, "retro_get_memory_data"(SYSTEM_RAM => c_uint) -> *mut u8)?;
        let size = call!(self.library, "retro_get_memory_size"(SYSTEM_RAM => c_uint) -> usize)?;
        // SAFETY: the core owns this memory, and touches it only in calls that borrow `self`.
        Ok((!data.is_null() && size > 0)
            .then(|| unsafe { std::slice::from_raw_parts_mut(data, size) }))
    }

    /// Looks in the core's own memory for `size` bytes of main RAM, with `landmark` at `offset`.
    #[cfg(target_os = "linux")]
    pub fn search_for_ram(&mut self, landmark: &[u8], offset: usize, size: usize) {
        let start = statics(&self.library).and_then(|all| all.find(landmark, offset, size));
        self.found_ram = start.map(|start| std::ptr::slice_from_raw_parts_mut(start, size));
    }

    #[cfg(not(target_os = "linux"))]
    pub fn search_for_ram(&mut self, _landmark: &[u8], _offset: usize, _size: usize) {}

    /// A saved state, which has main RAM somewhere in it.
    pub fn state(&mut self) -> Result<&mut [u8]> {
        if self.state.is_empty() {
            self.state = vec![0; call!(self.library, "retro_serialize_size"() -> usize)?];
        }
        let (data, size) = (self.state.as_mut_ptr(), self.state.len());
        let saved = call!(self.library, "retro_serialize"(data => *mut u8, size => usize) -> bool)?;
        ensure!(saved, "the core shows neither its memory nor a saved state");
        Ok(&mut self.state)
    }
}

#[cfg(target_os = "linux")]
fn statics(library: &Library) -> Option<Statics> {
    // SAFETY: only the function's address is used.
    Statics::beside(*unsafe { library.get::<*const c_void>("retro_run") }.ok()?)
}

impl Drop for Core {
    fn drop(&mut self) {
        // A core without these has nothing to clean up.
        let _ = call!(self.library, "retro_unload_game"());
        let _ = call!(self.library, "retro_deinit"());
    }
}
