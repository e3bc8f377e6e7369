"""Writes assets/music/*.xm: six songs on the lantern theme.

The theme climbs 5-1-2-5, as a lantern is lifted, settles on 3, and then reaches a step higher.
"""

from pathlib import Path

from .instruments import ACCORDION, BELL, BOX, CHOIR, FLUTE, HARP, HORN, STRINGS
from .score import Song

FOLDER = Path(__file__).parents[2] / "assets" / "music"
PAD = 5, 6, 7
LOW, DRUM = 8, 9

ASK_CHORDS = "D Bm G D/F# Em Bm GM7 A"
ANSWER_CHORDS = "D Bm G D/F# G Bm A7 D"
BRIDGE_CHORDS = "Bm F#m G D Em Gm D/A A7"


def title() -> Song:
    """A lullaby in 3/4, for a music box and then a flute."""
    song = Song("title", 76, 6, gain=1.7)
    lift = "A4:2 D5 E5 A5:2 | F#5:4 E5 D5 | B4:2 D5 E5 B5:2 |"
    ask = lift + "A5:6 | G5:3 F#5 E5:2 | F#5:3 E5 D5:2 | B4:2 D5:2 F#5:2 | E5:6"
    answer = lift + "A5:4 D6:2 | B5:3 A5 G5:2 | F#5:3 D5 B4:2 | E5:2 G5:2 C#5:2 | D5:6"
    bridge = """F#5 G5 F#5:2 B5:2 | A5:3 F#5 C#5:2 | D5 E5 D5:2 G5:2 | F#5:3 D5 A4 . |
        B4:2 E5:2 G5:2 | Bb5:3 A5 G5:2 | F#5:2 A5:2 D5:2 | E5:4 C#5 ."""
    for chords, tune, full in (ASK_CHORDS, ask, False), (ANSWER_CHORDS, answer, True):
        song.section(chords)
        song.melody((0, 1), BOX, tune, 38)
        song.melody((2,), BOX, tune, 11, 216, delay=1.5)
        song.arpeggio((3, 4, 9), HARP, "012321" if full else "0-2-3-", 24)
        song.pad(PAD, STRINGS, 7 if full else 4)
        song.bass(LOW, "1-----", 26 if full else 20)
    song.section(BRIDGE_CHORDS)
    song.melody((0,), FLUTE, bridge, 27)
    song.melody((2,), FLUTE, bridge, 7, 216, delay=1.5)
    song.arpeggio((3, 4, 9), HARP, "012343", 24)
    song.pad(PAD, STRINGS, 8)
    song.bass(LOW, "1---5-", 28)
    song.section(ANSWER_CHORDS + " Gm/D Asus")
    answer += "| .:6 | .:6"
    song.melody((0,), FLUTE, answer, 25)
    song.melody((1,), BOX, answer.replace("| .:6 | .:6", "| .:2 Bb4:2 G4:2 | E4:2 D4:2 E4:2"), 20, 72, 12)
    song.descant(2, FLUTE, answer, 12, 184)
    song.arpeggio((3, 4, 9), HARP, "012321", 24)
    song.pad(PAD, STRINGS, 7)
    song.bass(LOW, "1-----", 27)
    return song


def harbour() -> Song:
    """A lilting 6/8 in C, for an accordion and a flute."""
    song = Song("harbour", 111, 6, gain=1.55, transpose=-2)
    lift = "A4:2 D5 E5:2 A5 | F#5:3 F#5 E5 D5 | B4:2 D5 G5 E5 B5 |"
    ask = lift + "A5:3 F#5:2 A5 | G5:2 F#5 E5:2 G5 | F#5:2 E5 D5:2 C#5 | B4 D5 G5 F#5:2 D5 | E5:5 ."
    answer = lift + "A5:3 D6:2 A5 | B5:2 A5 G5 A5 B5 | F#5:2 D5 B4:2 D5 | E5 F#5 G5 A4:2 C#5 | D5:5 ."
    reel = "B5 A5 G5 D5:2 G5 | A5 G5 F#5 D5:2 F#5 | G5 F#5 E5 B4:2 E5 |"
    bridge = f"""{reel} F#5:3 A5:2 . | B5 A5 G5 D5:2 G5 | A5:2 F#5 D6:2 A5 | G#5:2 E5 B5:2 G#5 | A5:5 . |
        {reel} F#5:2 C#5 A#4:2 C#5 | D5:2 F#5 B5:2 A5 | G5:2 D5 Bb4:2 D5 | F#5:2 D5 A5:2 F#5 | E5:3 C#5:2 ."""
    for chords, tune, lead, second in (
        (ASK_CHORDS, ask, ACCORDION, None),
        (ANSWER_CHORDS, answer, ACCORDION, ACCORDION),
        ("G D/F# Em D G D/F# E7 A G D/F# Em F# Bm Gm D/A A7", bridge, FLUTE, None),
        (ASK_CHORDS, ask, FLUTE, ACCORDION),
        (ANSWER_CHORDS, answer, ACCORDION, FLUTE),
    ):
        song.section(chords)
        song.melody((0,), lead, tune, 41 if lead is ACCORDION else 27)
        song.melody((1,), lead, tune, 8 if lead is ACCORDION else 6, 216, delay=2)
        if second:
            song.descant(2, second, tune, 19 if second is ACCORDION else 13, 64)
        song.bass(LOW, "1--5--", 30)
        if tune is bridge:
            song.arpeggio((2, 3, 4), HARP, "024321", 25)
            song.pad(PAD, STRINGS, 8)
            song.drums(DRUM, "K.sT.s", 22)
        else:
            song.arpeggio((3, 4), HARP, "023123", 23)
            for voice, channel in enumerate(PAD):
                song.arpeggio((channel,), ACCORDION, f"..{voice + 1}", 12, 53)
            song.drums(DRUM, "KssB.sK.sBss", 25)
    return song


def mistwood() -> Song:
    """Hushed, in E dorian: the major chord on A is the moonlight."""
    song = Song("mistwood", 69, 8, gain=1.85)
    theme = """B4:2 E5 F#5 B5:4 | G5:5 F#5 E5 . | C#5:2 E5 F#5 C#6:3 A5 | B5:6 .:2 |
        A5:3 G5 F#5:2 D5:2 | G5:3 F#5 D5:2 B4:2 | C#5:3 E5 A4:2 C#5:2 | E5:6 .:2"""
    bridge = """.:2 D5 G5 B5:3 A5 | A5:2 E5:2 C#5:4 | .:2 D5 F#5 B5:3 A5 | F#5:2 C#5:2 A4:4 |
        B4:2 D5:2 G5:3 F#5 | E5:3 F#5 A5:2 C#6:2 | D6:3 C#6 B5:2 F#5:2 | A5:4 F#5:2 .:2"""
    song.section("Em A/E")
    song.arpeggio((3, 4, 2), HARP, "0234.32.", 24, 52)
    song.pad(PAD, CHOIR, 7)
    song.bass(LOW, "1-------", 22)
    song.section("Em Em7 A Em D G A Em")
    song.melody((0,), FLUTE, theme, 22)
    song.melody((1,), FLUTE, theme, 7, 216, delay=1.5)
    song.melody((9,), FLUTE, theme, 3, 32, delay=3)
    song.arpeggio((3, 4, 2), HARP, "0234.32.", 23, 52)
    song.pad(PAD, CHOIR, 7)
    song.bass(LOW, "1-------", 24)
    song.section("G A Bm F#m G A Bm D")
    song.melody((0, 2), BOX, bridge, 34, 104)
    song.melody((1,), BOX, bridge, 11, 216, delay=1.5)
    song.arpeggio((3, 4), HARP, "0-2-34-2", 22, 52)
    song.pad(PAD, CHOIR, 10)
    song.bass(LOW, "1-----5-", 25)
    song.drums(DRUM, "K..T..s.K...s.s.", 15)
    song.section("Em A/E Em7 A/E")
    fireflies = "B5:2 E6 F#6 B6:4 | .:4 E6:2 C#6:2 | B4:2 E5 F#5 B5:4 | .:2 A5:2 E5:4"
    song.melody((0, 2), BOX, fireflies, 22, 72)
    song.melody((1,), BOX, fireflies, 9, 216, delay=1.5)
    song.arpeggio((3, 4, 9), HARP, "0-2-4-3-", 21, 52)
    song.pad(PAD, CHOIR, 7)
    song.bass(LOW, "1-------", 22)
    return song


def vault() -> Song:
    """Glass bells in B minor: the theme in pieces, each left to echo."""
    song = Song("vault", 66, 8, gain=1.9)
    theme = """F#5:2 B5 C#6 F#6:4 | D6:6 .:2 | G5:2 B5 C#6 G6:4 | F#6:6 .:2 |
        E6:3 D6 B5:4 | D6:3 C#6 F#5:4 | G5:2 B5:2 D6:4 | C#6:8"""
    bridge = """.:2 G5:2 B5:2 E6:2 | F#6:4 D6:4 | .:2 G5:2 C6:2 E6:2 | B5:8 |
        .:2 E5:2 G5:2 B5:2 | D6:4 F#5:4 | B5:4 C#6:4 | A#5:8"""
    for chords, tune, figure, choir in (
        ("Bm Bm GM7 GM7 Em Bm G F#sus", theme, "0-------0-----2-", 6),
        ("Em Bm/D CM7 G Em Bm F#sus F#", bridge, "0--2--4-", 8),
        ("Bm Bm", "B5:8 | .:4 F#4:4", "0---2---", 5),
    ):
        song.section(chords)
        song.melody((0, 1), BELL, tune, 34)
        song.melody((2,), BELL, tune, 12, 228, delay=1.5)
        song.melody((9,), BELL, tune, 6, 24, delay=3)
        song.arpeggio((3, 4), BELL, figure, 18, 57)
        song.pad(PAD, CHOIR, choir)
        song.bass(LOW, "1-------", 21)
    return song


def snuffer() -> Song:
    """The theme in D minor over a 3+3+2 drive."""
    song = Song("snuffer", 156, 8, gain=1.45)
    lift = "A4:2 D5 E5 A5:4 | F5:5 . E5 D5 | Bb4:2 D5 F5 Bb5:4 |"
    ask = lift + "A5:7 . | G5:3 F5 D5:2 G5:2 | F5:3 E5 D5:2 A4:2 | Bb4:3 Eb5:3 G5:2 | E5:4 C#5:3 ."
    answer = lift + "A5:4 C6:4 | Bb5:3 A5 G5:2 Bb5:2 | A5:3 F5 D5:2 F5:2 | E5:3 G5:3 C#5:2 | D5:6 .:2"
    bridge = """D5:3 F5:3 Bb5:2 | G5:3 E5:3 C5:2 | E5:3 A5:3 C6:2 | A5:3 F5:3 D5:2 |
        G5:3 Bb5:3 D6:2 | Bb5:3 G5:3 Eb5:2 | E5:3 A5:3 D5:2 | C#5:2 E5:2 G5:2 A5 ."""
    opening = "Dm Dm Bb F Gm Dm "
    song.section("Dm Eb/D Dm A")
    song.arpeggio((3, 4), HARP, "0202120202120232", 26, step=0.5)
    song.pad(PAD, STRINGS, 9)
    song.bass(LOW, "11811818", 33)
    song.drums(DRUM, "K..K..T." * 3 + "KTTBTTBB", 44)
    for chords, tune, lead, full in (
        (opening + "Eb A", ask, HORN, False),
        (opening + "A7 Dm", answer, HORN, True),
        ("Bb C Am Dm Gm Eb Asus A7", bridge, FLUTE, False),
        ("Bb C Am Dm Gm Eb Asus A7", bridge, HORN, True),
        (opening + "A7 Dm", answer, HORN, True),
    ):
        song.section(chords)
        song.melody((0,), lead, tune, 44 if lead is HORN else 28)
        song.melody((1,), lead, tune, 9, 216, delay=1.5)
        if full:
            song.descant(2, HORN, tune, 22, 64)
        song.arpeggio((3, 4), HARP, "0123432101234321" if tune is bridge else "3103103131031042", 20, step=0.5)
        song.pad(PAD, STRINGS, 10)
        if lead is HORN:
            song.bass(LOW, "11811818", 33)
            song.drums(DRUM, "K.s.B.K.s.K.B.ss" * 3 + "K.s.B.K.BBT.TTBB", 44, 0.5)
        else:
            song.bass(LOW, "1--1--8-", 38)
            song.drums(DRUM, "KssTssBs", 40)
    return song


def dawn() -> Song:
    """The theme broadened to 4/4, a tone higher than the title, for everyone."""
    song = Song("dawn", 102, 8, gain=1.5, transpose=2)
    lift = "A4:2 D5 E5 A5:4 | F#5:6 E5 D5 | B4:2 D5 E5 B5:4 |"
    ask = lift + "A5:7 . | G5:3 F#5 E5:2 G5:2 | F#5:3 E5 D5:4 | B4:2 D5:2 F#5:3 G5 | E5:7 ."
    answer = lift + "A5:4 D6:4 | B5:3 A5 G5:2 B5:2 | F#5:3 D5 B4:4 | E5:3 F#5 G5:2 C#5:2 | D5:7 ."
    bridge = """F#5 G5 F#5:2 B5:4 | A5:3 F#5 C#5:4 | D5 E5 D5:2 G5:4 | F#5:3 D5 A4:3 . |
        B4:2 E5:2 G5:4 | Bb5:3 A5 G5:4 | F#5:2 A5:2 D6:4 | C#6:4 A5:2 G5 ."""
    ending = answer + "| D5:2 F5:2 Bb5:4 | E5:2 G5:2 C6:4 | D6:8 | A5:6 .:2"
    for chords, tune, lead, full in (
        (ASK_CHORDS, ask, FLUTE, False),
        (ANSWER_CHORDS, answer, HORN, True),
        (BRIDGE_CHORDS, bridge, FLUTE, False),
        (ANSWER_CHORDS + " Bb C D D", ending, HORN, True),
    ):
        song.section(chords)
        if full:
            song.melody((0,), lead, tune, 42, 112, -12)
            song.melody((1,), FLUTE, tune, 25, 144)
            song.melody((2,), BELL, tune, 17, 196)
            song.drums(DRUM, "K.s.B.s.K.K.B.ss" * 3 + "K.s.B.s.K.T.TTBB", 32, 0.5)
        else:
            song.melody((0,), lead, tune, 28)
            song.melody((1,), lead, tune, 7, 216, delay=1.5)
            song.descant(2, HORN, tune, 15, 64)
            song.drums(DRUM, "K.s.T.ss", 22)
        song.arpeggio((3, 4), HARP, "0123454321234321" if full else "01234321", 23, step=0.5 if full else 1)
        song.pad(PAD, STRINGS, 11 if full else 9)
        song.bass(LOW, "1--15-8-" if full else "1---5---", 33)
    return song


SONGS = title, harbour, mistwood, vault, snuffer, dawn

if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    for compose in SONGS:
        (FOLDER / f"{compose.__name__}.xm").write_bytes(compose().pack())
