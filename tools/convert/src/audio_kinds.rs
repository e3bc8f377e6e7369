//! The kinds of recordings and songs that are not read, so that an error can name them.

/// A mark at a place in a file, and what such a file is.
type Kind = (usize, &'static [u8], &'static str);

const RECORDINGS: &[Kind] = &[
    (4, b"ftyp", "an MP4 or M4A file"),
    (0, b"\xFF\xF1", "an AAC file"),
    (0, b"\xFF\xF9", "an AAC file"),
    (0, b"ADIF", "an AAC file"),
    (0, b"\x30\x26\xB2\x75", "a WMA file"),
    (0, b"\x1A\x45\xDF\xA3", "a WebM or Matroska file"),
    (0, b"caff", "a Core Audio file"),
    (0, b".snd\0", "a Sun AU file"),
    (0, b"RIFX", "a big-endian WAV file"),
    (0, b"riff\x2E\x91", "a Wave64 file"),
    (0, b"wvpk", "a WavPack file"),
    (0, b"MAC \x96", "a Monkey's Audio file"),
    (0, b"TTA1", "a True Audio file"),
    (0, b"MPCK", "a Musepack file"),
    (0, b"#!AMR", "an AMR file"),
    (0, b"\x0B\x77", "an AC-3 file"),
    (0, b"qoaf", "a QOA file"),
    (0, b"Creative Voice File", "a VOC file"),
    (8, b"8SVX", "an Amiga 8SVX file"),
    (8, b"AVI ", "an AVI file"),
    (8, b"XWMA", "an xWMA file"),
    (8, b"sfbk", "a SoundFont"),
    (0, b"FSB5", "an FMOD bank"),
    (0, b"SDAT\xFF\xFE", "a DS game's sound archive"),
    (0, b"SWAV\xFF\xFE", "a DS game's sample"),
    (0, b"STRM\xFF\xFE", "a DS game's stream"),
    (68, b"AUDY", "an Audacity project"),
    (0, b"FLhd", "an FL Studio project"),
    (0, b"<REAPER_PROJECT", "a REAPER project"),
    (0, b"rFX ", "rFXGen's settings"),
];

/// Those that only their own programs play.
const SCORES: &[Kind] = &[
    (0, b"NESM\x1A", "an NSF file"),
    (0, b"NSFE", "an NSF file"),
    (0, b"GBS\x01", "a GBS file"),
    (0, b"SNES-SPC700", "an SPC file"),
    (0, b"Vgm ", "a VGM file"),
    (0, b"PSID\0", "a SID file"),
    (0, b"RSID\0", "a SID file"),
    (0, b"FamiTracker Module", "a FamiTracker song"),
    (0, b"Dn-FamiTracker Module", "a FamiTracker song"),
    (0, b"-Furnace module-", "a Furnace song"),
    (0, b".DelekDefleMask.", "a DefleMask song"),
    (0, b"SVOX", "a SunVox song"),
    (0, b"PTCOLLAGE", "a pxtone song"),
    (0, b"Org-0", "an Organya song"),
    (0, b"THX\0", "an AHX song"),
    (0, b"THX\x01", "an AHX song"),
    (0, b"HVL\0", "a HivelyTracker song"),
    (0, b"HVL\x01", "a HivelyTracker song"),
    (0, b"pico-8 cartridge", "a PICO-8 cartridge"),
    (0, b"SSEQ\xFF\xFE", "a DS game's sequence"),
];

/// Those that OpenMPT opens.
const MODULES: &[Kind] = &[
    (0, b"MThd", "a MIDI file"),
    (8, b"RMID", "a MIDI file"),
    (0, b"tpm.", "an MPTM song"),
    (0, b"MMD0", "a MED song"),
    (0, b"MMD1", "a MED song"),
    (0, b"MMD2", "a MED song"),
    (0, b"MMD3", "a MED song"),
    (0, b"MTM\x10", "a MultiTracker song"),
    (20, b"!Scream!", "a Scream Tracker 2 song"),
    (20, b"BMOD2STM", "a Scream Tracker 2 song"),
    (0, b"OKTASONG", "an Oktalyzer song"),
    (0, b"FAR\xFE", "a Farandole song"),
    (0, b"MAS_UTrack", "an UltraTracker song"),
    (0, b"DBM0", "a DigiBooster song"),
    (0, b"DIGI Booster", "a DigiBooster song"),
    (0, b"DMDL", "a Digitrakker song"),
    (0, b"DDMF", "an X-Tracker song"),
    (0, b"MT20", "a MadTracker song"),
    (0, b"PSM ", "a PSM song"),
    (0, b"PSM\xFE", "a PSM song"),
    (0, b"GDM\xFE", "a GDM song"),
    (0, b"ASYLUM Music", "an AMF song"),
    (0, b"AMShdr\x1A", "a Velvet Studio song"),
    (0, b"MUSE\xDE\xAD", "a J2B song"),
    (0, b"D.T.\0", "a Digital Tracker song"),
    (0, b"\xC1\x83\x2A\x9E", "an Unreal package"),
    (8, b"DSMF", "a DSIK song"),
    (44, b"PTMF", "a PolyTracker song"),
    (60, b"IM10", "an Imago Orpheus song"),
    (60, b"SONG", "a SoundFX song"),
    (1464, b"MTN\0", "a SoundTracker 2.6 song"),
    (1464, b"IT10", "an Ice Tracker song"),
];

/// What the file is, and what to do about it.
pub(crate) fn refusal(file: &[u8]) -> Option<String> {
    let find = |kinds: &[Kind]| {
        let matches = |(at, mark, _): &&Kind| file.get(*at..).is_some_and(|f| f.starts_with(mark));
        kinds.iter().find(matches).map(|kind| kind.2)
    };
    let (kind, advice) = if let Some(kind) = find(RECORDINGS).or_else(|| synthesizer(file)) {
        (kind, "export it as WAV, FLAC or Ogg Vorbis, for include_sound! or stream_file!")
    } else if let Some(kind) = find(SCORES) {
        (kind, "export it as WAV, for stream_file!")
    } else {
        let kind = find(MODULES).or(is_669(file).then_some("a 669 song"))?;
        (
            kind,
            "save it from OpenMPT as IT, for include_music!, or export it as WAV, for stream_file!",
        )
    };
    Some(format!("it is {kind}, which is not read; {advice}"))
}

/// The settings from which a program makes a sound have no mark.
fn synthesizer(file: &[u8]) -> Option<&'static str> {
    let text = String::from_utf8_lossy(&file[..file.len().min(2048)]);
    let is_numbers = text.trim().bytes().all(|byte| b"0123456789.,-".contains(&byte));
    match file {
        [100..=102, 0, 0, 0, 0..=3, 0, 0, 0, ..] if file.len() < 128 => Some("sfxr's settings"),
        _ if text.contains("\"wave_type\"") => Some("jsfxr's settings"),
        _ if is_numbers && text.matches(',').count() > 20 => Some("Bfxr's settings"),
        _ if text.contains("<lmms-project") => Some("an LMMS project"),
        _ => None,
    }
}

/// Its mark is two letters, so its counts of samples and patterns must make sense too.
fn is_669(file: &[u8]) -> bool {
    (file.starts_with(b"if") || file.starts_with(b"JN"))
        && matches!(file.get(110..113), Some([..=64, 1..=128, ..128]))
        && file.get(369..497).is_some_and(|lengths| lengths.iter().all(|&last_row| last_row < 64))
}
