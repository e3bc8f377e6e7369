//! What the ARM7 makes of the console that a loader hands it.

use ferrids_arm7::{Command, Ending, Status};

use crate::console::*;

#[test]
fn it_names_the_model_and_leaves_it_lit_and_able_to_sound() {
    for setup in SETUPS {
        let Console { chips, page, .. } = Console::new(setup);
        assert_eq!(page.device.get(), setup.0);
        assert_eq!(chips.power.control, 0b1101, "{setup:?}");
        assert_eq!([0x500, 0x504].map(|at| chips.peek(0x0400_0000 + at, 2)), [0x807F, 0x200]);
        let has_codec = ![DS.0, LITE.0].contains(&setup.0);
        assert_eq!(chips.peek(0x0400_4700, 2), if has_codec { 0x8008 } else { 0 });
    }
}

#[test]
fn a_dsi_is_unmuted_at_the_rate_that_the_loader_chose() {
    let mut chips = Chips::new(DSI);
    chips.poke(0x0400_4700, &[0x00, 0xE0]);
    chips.poke(0x0400_4170, &[0xFF; 4]);
    chips.poke(0x0400_0218, &[0xFF; 4]);
    let chips = Console::start(chips).chips;
    assert_eq!(chips.peek(0x0400_4700, 2), 0xA008);
    assert_eq!([chips.peek(0x0400_4170, 4), chips.peek(0x0400_0218, 4)], [0, 0]);
}

#[test]
fn settings_come_from_the_flash_or_else_from_the_loaders_copy() {
    for setup in SETUPS {
        assert_eq!(Console::new(setup).page.settings.get().language(), 3);
        let mut chips = Chips::new(setup);
        chips.flash.0.fill(0xFF);
        chips.poke(0x02FF_FC80 + 0x64, &[5]);
        assert_eq!(Console::start(chips).page.settings.get().language(), 5);
    }
}

#[test]
fn both_modes_of_the_clock_give_hours_of_24() {
    let mut console = Console::new(DS);
    for (hour, expected) in [(0x00, 0), (0x11, 11), (0x40, 12), (0x52, 12), (0x51, 23), (0x63, 23)]
    {
        console.chips.clock.time[4] = hour;
        assert_eq!(console.frames(8).time, [26, 12, 31, expected, 59, 8]);
    }
}

#[test]
fn x_y_and_the_lid_are_reported() {
    for setup in SETUPS {
        let mut console = Console::new(setup);
        for (lines, keys) in [(0x3F, 0), (0x3E, Status::X), (0x3D, Status::Y), (0xBF, Status::LID)]
        {
            console.chips.keys = lines;
            assert_eq!(console.frames(1).keys, keys, "{setup:?}");
        }
    }
}

#[test]
fn a_command_reaches_its_channels_registers() {
    let mut console = Console::new(DS);
    let (control, source) = (0x9040_007F, 0x0200_1234);
    let load =
        Command::Load { channel: 5, timer: 0xFE00, loop_start: 2, control, source, length: 9 };
    console.page.commands.send(load).unwrap();
    console.page.commands.send(Command::Mix { channel: 5, volume: 3, pan: 4 }).unwrap();
    console.interrupt(1 << 16);
    let registers = [0, 4, 8, 12].map(|at| console.chips.peek(0x0400_0450 + at, 4));
    assert_eq!(registers, [0x9004_0003, source, 0x2_FE00, 9]);
    let status = console.page.status.get();
    assert_eq!((status.playing, status.commands_done), (1 << 5, 2));
}

#[test]
fn a_capture_stops_writing_to_memory_with_its_channels_or_the_game() {
    let mut console = Console::new(DS);
    let send = |console: &mut Console, command| {
        console.page.commands.send(command).unwrap();
        console.interrupt(1 << 16);
        (console.chips.peek(0x0400_0508, 2), console.page.status.get().capturing)
    };
    let capture = |repeat| Command::Capture { repeat, words: 8, address: 0x0200_1000 };
    assert_eq!(send(&mut console, capture(false)), (0x8484, true));
    let registers = [0, 4, 8, 12].map(|at| console.chips.peek(0x0400_0510 + at, 4));
    assert_eq!(registers, [0x0200_1000, 8, 0x0200_1020, 8]);
    assert_eq!(send(&mut console, Command::Stop { channels: 0xFFF5 }), (0x8484, true));
    assert_eq!(send(&mut console, Command::Stop { channels: 8 }), (0, false));
    assert_eq!(send(&mut console, capture(true)), (0x8080, true));
    console.request(|requests| requests.ending = Some(Ending::Stopped));
    assert_eq!(console.chips.peek(0x0400_0508, 2), 0);
}
