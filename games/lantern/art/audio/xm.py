"""Packs notes and instruments as a FastTracker 2 module. Writes nothing itself."""

import math
import struct
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

CHANNELS = 10
SPEED = 4
KEY_OFF = 97

# Key, instrument, volume column, effect, parameter.
Cell = tuple[int, int, int, int, int]
EMPTY: Cell = (0, 0, 0, 0, 0)


@dataclass(frozen=True, eq=False)
class Instrument:
    """A sample that sounds MIDI note `root` at `rate`. Its last `loop` frames repeat."""

    name: str
    wave: NDArray[np.float64]
    rate: float
    root: int
    loop: int = 0
    envelope: tuple[tuple[int, int], ...] = ()
    sustain: int | None = None
    vibrato: tuple[int, int, int] = (0, 0, 0)  # Sweep, depth, rate.

    def pack(self) -> bytes:
        points = [number for point in self.envelope for number in point]
        flags = bool(self.envelope) | (self.sustain is not None) << 1
        data = struct.pack("<I22sBHI96x", 263, self.name.encode(), 0, 1, 40)
        data += struct.pack("<24H48x", *points, *[0] * (24 - len(points)))
        data += struct.pack("<10B", len(self.envelope), 0, self.sustain or 0, 0, 0, 0, 0, 0, flags, 0)
        data += struct.pack("<4BH22x", 0, *self.vibrato, 0)
        semitones = 12 * math.log2(self.rate / 8363) + 60 - self.root
        relative = round(semitones)
        fine = 8 * round(16 * (semitones - relative))
        frames = np.round(32000 * self.wave / np.abs(self.wave).max()).astype(np.int64)
        size, loop = 2 * len(frames), 2 * self.loop
        start = size - loop if loop else 0
        data += struct.pack("<IIIBbBBbB22x", size, start, loop, 64, fine, 16 | bool(loop), 128, relative, 0)
        return data + bytes(np.diff(frames, prepend=0).astype("<i2").tobytes())


def module(
    name: str,
    cells: dict[tuple[int, int], Cell],
    instruments: list[Instrument],
    rows: int,
    pattern_rows: int,
    tempo: int,
) -> bytes:
    """The file for `cells`, which are keyed by row and channel."""
    patterns: list[bytes] = []
    orders: list[int] = []
    for first in range(0, rows, pattern_rows):
        count = min(pattern_rows, rows - first)
        data = bytearray()
        for row in range(first, first + count):
            for channel in range(CHANNELS):
                cell = cells.get((row, channel), EMPTY)
                data += bytes([0x80 | sum(1 << bit for bit in range(5) if cell[bit]), *filter(None, cell)])
        pattern = struct.pack("<IBHH", 9, 0, count, len(data)) + data
        if pattern not in patterns:
            patterns.append(pattern)
        orders.append(patterns.index(pattern))
    head = struct.pack("<17s20sB20sH", b"Extended Module: ", name.encode(), 26, b"The Last Lantern", 0x104)
    counts = len(orders), 0, CHANNELS, len(patterns), len(instruments)
    head += struct.pack("<I8H256s", 276, *counts, 1, SPEED, tempo, bytes(orders))
    return head + b"".join(patterns) + b"".join(instrument.pack() for instrument in instruments)
