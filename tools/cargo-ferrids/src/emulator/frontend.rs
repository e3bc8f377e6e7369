//! The callbacks that a libretro core calls. They take no context, so their state is a static.

use std::collections::HashMap;
use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use image::RgbImage;

use super::{Controls, Screens};

/// Both screens, the top one first.
const PICTURE: (i32, i32) = (256, 384);

/// Repeatable timing, no BIOS, a touch screen that takes positions, and a fixed sound to blow.
const SETTINGS: [(&CStr, &CStr); 12] = [
    (c"melonds_boot_directly", c"enabled"),
    (c"melonds_jit_enable", c"disabled"),
    (c"melonds_threaded_renderer", c"disabled"),
    (c"melonds_opengl_renderer", c"disabled"),
    (c"melonds_touch_mode", c"Touch"),
    (c"melonds_mic_input", c"Blow Noise"),
    (c"desmume_mic_mode", c"internal"),
    (c"desmume_cpu_mode", c"interpreter"),
    (c"desmume_num_cores", c"1"),
    (c"desmume_pointer_mouse", c"enable"),
    (c"desmume_pointer_type", c"touch"),
    (c"desmume_gfx_edgemark", c"enable"),
];

#[derive(Default)]
pub struct Frontend {
    /// Where the core may look for a BIOS and leave its saves.
    pub folder: CString,
    pub controls: Controls,
    /// Left and right in turn.
    pub audio: Vec<i16>,
    settings: HashMap<CString, CString>,
    is_32_bit: bool,
    frame: Vec<u8>,
    size: (u32, u32),
    pitch: usize,
}

pub fn frontend() -> MutexGuard<'static, Frontend> {
    static FRONTEND: LazyLock<Mutex<Frontend>> = LazyLock::new(Mutex::default);
    FRONTEND.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Frontend {
    /// DeSmuME has the microphone on L3, and no button that holds the lid closed.
    fn controls_for_core(&self) -> Controls {
        const L2: u16 = 1 << 12;
        const L3: u16 = 1 << 14;
        let mut controls = self.controls;
        if self.settings.contains_key(c"desmume_mic_mode") {
            let blow = if controls.buttons & L2 == 0 { 0 } else { L3 };
            controls.buttons = controls.buttons & !(L2 | L3) | blow;
        }
        controls
    }

    /// The last frame. The loops are plain, since tests run them unoptimised.
    pub fn picture(&self, screens: Screens) -> RgbImage {
        let (width, half) = (self.size.0, self.size.1 / 2);
        let (top, height) = match screens {
            Screens::Both => (0, 2 * half),
            Screens::Top => (0, half),
            Screens::Bottom => (half, half),
        };
        let mut picture = RgbImage::new(width, height);
        let rows = picture.chunks_exact_mut(3 * width.max(1) as usize);
        for (y, mut to) in (top as usize..).zip(rows) {
            let mut from = &self.frame[y * self.pitch..];
            while let [red, green, blue, rest @ ..] = to {
                if self.is_32_bit {
                    let [b, g, r, _, next @ ..] = from else { break };
                    (*red, *green, *blue, from) = (*r, *g, *b, next);
                } else {
                    let [low, high, next @ ..] = from else { break };
                    let pixel = (*high as u32) << 8 | *low as u32;
                    *red = (((pixel >> 11) * 255 + 15) / 31) as u8;
                    *green = (((pixel >> 5 & 63) * 255 + 31) / 63) as u8;
                    *blue = (((pixel & 31) * 255 + 15) / 31) as u8;
                    from = next;
                }
                to = rest;
            }
        }
        picture
    }
}

#[repr(C)]
struct Variable {
    key: *const c_char,
    value: *const c_char,
}

pub unsafe extern "C" fn environment(request: c_uint, data: *mut c_void) -> bool {
    const GET_SYSTEM_DIRECTORY: c_uint = 9;
    const SET_PIXEL_FORMAT: c_uint = 10;
    const GET_VARIABLE: c_uint = 15;
    const SET_VARIABLES: c_uint = 16;
    const GET_LOG_INTERFACE: c_uint = 27;
    const GET_SAVE_DIRECTORY: c_uint = 31;
    extern "C" fn ignore_log(_level: c_int, _format: *const c_char) {}

    let mut frontend = frontend();
    // SAFETY: libretro.h gives the type of `data` for each request. The strings that are handed
    // out live in the static until the core is gone.
    unsafe {
        match request {
            GET_SYSTEM_DIRECTORY | GET_SAVE_DIRECTORY => *data.cast() = frontend.folder.as_ptr(),
            GET_LOG_INTERFACE => *data.cast() = ignore_log as extern "C" fn(c_int, *const c_char),
            SET_PIXEL_FORMAT => {
                // 1 is XRGB8888, and 2 is RGB565.
                let format = *data.cast::<c_int>();
                frontend.is_32_bit = format == 1;
                return format != 0;
            }
            SET_VARIABLES => {
                let mut variable = data.cast::<Variable>();
                while !(*variable).key.is_null() {
                    // "Description; default|other|other"
                    let text = CStr::from_ptr((*variable).value).to_string_lossy();
                    let default = text.split("; ").nth(1).and_then(|all| all.split('|').next());
                    let default = CString::new(default.unwrap_or("")).unwrap_or_default();
                    frontend
                        .settings
                        .entry(CStr::from_ptr((*variable).key).into())
                        .or_insert(default);
                    variable = variable.add(1);
                }
            }
            GET_VARIABLE => {
                let variable = &mut *data.cast::<Variable>();
                let key = CStr::from_ptr(variable.key);
                let ours =
                    SETTINGS.iter().find(|setting| setting.0 == key).map(|setting| setting.1);
                let value = ours.or(frontend.settings.get(key).map(CString::as_c_str));
                variable.value = value.map_or(std::ptr::null(), CStr::as_ptr);
                return value.is_some();
            }
            _ => return false,
        }
    }
    true
}

pub unsafe extern "C" fn video(data: *const c_void, width: c_uint, height: c_uint, pitch: usize) {
    // A null frame repeats the last.
    if !data.is_null() && height > 0 {
        let mut frontend = frontend();
        let last_row = width as usize * if frontend.is_32_bit { 4 } else { 2 };
        let length = (height as usize - 1) * pitch + last_row;
        // SAFETY: the core passes a frame of this shape.
        unsafe { std::slice::from_raw_parts(data.cast(), length) }.clone_into(&mut frontend.frame);
        (frontend.size, frontend.pitch) = ((width, height), pitch);
    }
}

pub unsafe extern "C" fn audio(data: *const i16, frames: usize) -> usize {
    if !data.is_null() {
        // SAFETY: the core passes this many pairs.
        frontend().audio.extend(unsafe { std::slice::from_raw_parts(data, 2 * frames) });
    }
    frames
}

pub extern "C" fn audio_sample(left: i16, right: i16) {
    frontend().audio.extend([left, right]);
}

pub extern "C" fn poll_input() {}

pub extern "C" fn input(port: c_uint, device: c_uint, _index: c_uint, id: c_uint) -> i16 {
    const JOYPAD: c_uint = 1;
    const POINTER: c_uint = 6;
    // A pointer spans the whole picture, from -0x8000 to 0x7FFF. Aim at the pixel's centre.
    let scale = |pixel: i32, size: i32| ((2 * pixel + 1) * 0x8000 / size - 0x8000) as i16;

    let controls = frontend().controls_for_core();
    match (port, device, id, controls.touch) {
        (0, JOYPAD, 0..16, _) => (controls.buttons >> id & 1) as i16,
        (0, POINTER, 0, Some((x, _))) => scale(x.into(), PICTURE.0),
        (0, POINTER, 1, Some((_, y))) => scale(i32::from(y) + PICTURE.1 / 2, PICTURE.1),
        (0, POINTER, 2, Some(_)) => 1,
        _ => 0,
    }
}
