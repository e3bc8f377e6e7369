//! One test of each outcome, to test `cargo ferrids test` itself.

#![no_std]
#![no_main]

ferrids::test_main!();

#[ferrids::test]
fn passes() {
    ferrids::println!("unseen");
}

#[ferrids::test]
fn fails() {
    ferrids::println!("seen");
    assert_eq!(core::hint::black_box(1), 2);
}

#[ferrids::test]
fn hangs() {
    loop {
        core::hint::spin_loop();
    }
}

#[ferrids::test]
#[should_panic(expected = "overflow")]
fn panics() {
    ferrids::println!("{}", core::hint::black_box(u8::MAX) + 1);
}

#[ferrids::test]
#[should_panic]
fn does_not_panic() {}

#[ferrids::test]
#[ignore = "the runner must count this one"]
fn skipped() {}
