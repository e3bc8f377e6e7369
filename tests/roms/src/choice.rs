type Main = fn(ferrids::Ds) -> !;

/// The program whose name a test has written into the ROM.
fn chosen(programs: &[(&str, Main)]) -> Main {
    static NAME: [u8; 32] = *b"<the name of the chosen program>";
    let name = core::hint::black_box(&NAME).trim_ascii();
    programs.iter().find(|it| it.0.as_bytes() == name).expect("no program has that name").1
}
