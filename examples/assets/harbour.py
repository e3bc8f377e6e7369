"""Writes harbour.xm, the `music` example's song, and sixteen.xm, the benchmark's."""

import math
import random
import struct
from pathlib import Path

KEY_OFF = 97
random.seed(15)


def cycle(harmonics, length=64):
    wave = [
        sum(level * math.sin(2 * math.pi * n * at / length) for n, level in enumerate(harmonics, 1))
        for at in range(length)
    ]
    peak = max(map(abs, wave))
    return [value / peak for value in wave]


def instrument(name, wave, looped, envelope=(), sustain=None, fade=0, vibrato=(0, 0, 0), pan=128):
    """A looped wave is one cycle of 64 frames. Any other is at twice 8,363 frames a second."""
    points = [number for point in envelope for number in point]
    header = struct.pack("<I22sBHI96x", 263, name.encode(), 0, 1, 40)
    header += struct.pack("<24H48x", *points, *[0] * (24 - len(points)))
    flags = bool(envelope) | (sustain is not None) << 1
    header += struct.pack("<14BH22x", len(envelope), 0, sustain or 0, 0, 0, 0, 0, 0, flags, 0, 0, *vibrato, fade)
    frames = [round(120 * value) for value in wave]
    header += struct.pack("<IIIBbBBbB22x", len(frames), 0, len(frames) * looped, 64, 0, looped, pan, 12, 0)
    return header + bytes((now - before) & 255 for before, now in zip([0] + frames, frames))


def noise(length, decay, tone=0.0):
    return [
        math.exp(-at / decay) * ((1 - tone) * random.uniform(-1, 1) + tone * math.sin(at * 0.075))
        for at in range(length)
    ]


KICK = [math.exp(-at / 900) * math.sin(0.02 * at + 22 * (1 - math.exp(-at / 260))) for at in range(3000)]
INSTRUMENTS = [
    instrument("flute", cycle([1, 0.35, 0.22, 0.06, 0.05]), True, [(0, 20), (3, 64), (14, 50), (30, 0)], 2, 600, (30, 7, 26)),
    instrument("harp", cycle([1, 0.5, 0.3, 0.18, 0.1, 0.05]), True, [(0, 64), (4, 34), (14, 14), (36, 0)]),
    instrument("strings", cycle([1 / n**1.4 for n in range(1, 9)]), True, [(0, 8), (20, 64), (50, 0)], 1, 300, (0, 4, 17)),
    instrument("bass", cycle([1, 0.6, 0.25, 0.12]), True, [(0, 64), (8, 48), (44, 0)]),
    instrument("kick", KICK, False),
    instrument("snare", noise(2600, 520, 0.35), False, pan=112),
    instrument("hat", noise(800, 150), False, pan=168),
]
FLUTE, HARP, STRINGS, BASS, KICK, SNARE, HAT = range(1, 8)


def note(name):
    return 1 + 12 * int(name[-1]) + "C C# D D# E F F# G G# A A# B".split().index(name[:-1])


def cell(key=0, number=0, volume=None, effect=0, parameter=0):
    return key, number, 0 if volume is None else 0x10 + volume, effect, parameter


def write(name, channels, patterns, orders, restart, tempo):
    file = struct.pack("<17s20sB20sH", b"Extended Module: ", name.encode(), 26, b"ferrids", 0x104)
    file += struct.pack("<I8H256s", 276, len(orders), restart, channels, len(patterns), len(INSTRUMENTS), 1, 6, tempo, bytes(orders))
    for cells in patterns:
        data = b""
        for fields in (cells.get((row, channel), cell()) for row in range(64) for channel in range(channels)):
            data += bytes([0x80 | sum(1 << bit for bit in range(5) if fields[bit]), *filter(None, fields)])
        file += struct.pack("<IBHH", 9, 0, 64, len(data)) + data
    Path(__file__).with_name(name + ".xm").write_bytes(file + b"".join(INSTRUMENTS))


CHORDS = {
    "D": "D2 F#3 A3 D4", "A": "A1 E3 A3 C#4", "Bm": "B1 F#3 B3 D4", "G": "G1 G3 B3 D4",
    "Em": "E2 G3 B3 E4", "F#m": "F#2 F#3 A3 C#4",
}


def section(chords, tune="", drums=False):
    """Four bars. The tune has a word for each two rows: a note, - to hold, or . to rest."""
    cells = {}
    for bar, chord in enumerate(chords.split()):
        root, *triad = map(note, CHORDS[chord].split())
        start = 16 * bar
        for voice, key in enumerate(triad):
            cells[start, 4 + voice] = cell(key, STRINGS, 13, 8, 48 + 80 * voice)
        for step, voice in enumerate([0, 1, 2, 3, 4, 3, 2, 1]):
            key = triad[voice % 3] + 12 * (1 + voice // 3)
            cells[start + 2 * step, 2 + step % 2] = cell(key, HARP, 24 - 5 * (step % 2), 8, 64 + 128 * (step % 2))
        for row, up in [(0, 0), (6, 0), (8, 7), (14, 12)] if drums else [(0, 0)]:
            cells[start + row, 7] = cell(root + up, BASS, 44)
        for row in range(0, 16, 4):
            # A marker on each beat: 1 for the bar's first, and 2 for the others.
            cells[start + row, 8] = cell(0, 0, None, 14, 0xF2 if row else 0xF1)
            if drums:
                cells[start + row, 8] = cell(49, SNARE if row % 8 else KICK, 30 if row % 8 else 52, *cells[start + row, 8][3:])
                cells[start + row + 2, 9] = cell(56, HAT, 14)
    for step, word in enumerate(tune.split()):
        if word != "-":
            cells[2 * step, 0] = cell(KEY_OFF) if word == "." else cell(note(word), FLUTE, 40)
            if step < 30:
                cells[2 * step + 3, 1] = cell(KEY_OFF) if word == "." else cell(note(word), FLUTE, 10, 8, 208)
    cells.setdefault((63, 1), cell(KEY_OFF))
    return cells


write("harbour", 10, [
    section("D G D A"),
    section("D A Bm G", "F#4 - A4 - D5 - - E5  C#5 - - A4 E4 - - .  D4 - F#4 - B4 - C#5 D5  B4 - - A4 G4 - - .", True),
    section("D A G A", "F#4 - A4 - D5 - E5 F#5  E5 - - C#5 A4 - - .  B4 - D5 B4 G4 - A4 B4  A4 - - - - - . -", True),
    section("Bm F#m G D", "F#5 - - E5 D5 - B4 -  C#5 - - A4 F#4 - - .  G4 B4 D5 - G5 - F#5 E5  F#5 - - D5 A4 - - .", True),
    section("Em A D D", "G4 - B4 - E5 - D5 -  C#5 - B4 - A4 - C#5 -  D5 - - - - - - -  - - . - - - - -", True),
], [0, 1, 2, 3, 4], 1, 108)

# Every channel changes its pitch, volume and pan in most ticks, and starts a note in every fourth row.
busy = {}
for row in range(64):
    for channel in range(16):
        key = 37 + (5 * channel + row // 4 * 7) % 24
        starts = (row + channel) % 4 == 0 or row == 0
        busy[row, channel] = (key * starts, HARP * starts, 0xD5 + 0x10 * (channel % 2), 4, 0x68)
write("sixteen", 16, [busy], [0], 0, 125)
