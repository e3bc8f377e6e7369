//! Carries the code in dirty_loader.s and menu_parts.s, for a test to cut out and graft on to other ROMs.

#![no_std]
#![no_main]

#[cfg(target_os = "none")]
core::arch::global_asm!(include_str!("dirty_loader.s"), options(raw));
#[cfg(target_os = "none")]
core::arch::global_asm!(include_str!("menu_parts.s"), options(raw));

#[ferrids::entry]
fn main(_: ferrids::Ds) -> ! {
    #[cfg(target_os = "none")]
    {
        unsafe extern "C" {
            static dirty_loader: u8;
            static menu_parts: u8;
        }
        core::hint::black_box([&raw const dirty_loader, &raw const menu_parts]);
    }
    ferrids::debug::exit(ferrids::debug::Exit::Success)
}
