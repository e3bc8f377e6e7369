"""Writes assets/ambience/*.ogg: stereo loops of 40 seconds to stream beneath the songs.

Every filter, echo and call wraps around the end, so the loops have no seam.
"""

import io
import struct
import zlib
from pathlib import Path

import numpy as np
import soundfile

from .dsp import (
    RATE,
    TAU,
    Wave,
    band,
    clock,
    curve,
    fade,
    hertz,
    mix,
    noise,
    reverb,
    rms,
    strike,
    tone,
    whoosh,
)

FOLDER = Path(__file__).parents[2] / "assets" / "ambience"
SECONDS = 40
TIME = clock(SECONDS)
FRAMES = len(TIME)


def wide(low: float, high: float, seed: int) -> Wave:
    """Stereo noise, whose sides have something in common."""
    shared = noise(FRAMES, low, high, seed)
    return np.stack([0.6 * shared + 0.8 * noise(FRAMES, low, high, seed + side) for side in (100, 200)])


def panned(wave: Wave, pan: float | Wave) -> Wave:
    """`pan` is from -1, the left, to 1."""
    angle = (pan + 1) * np.pi / 4
    return np.stack([wave * np.cos(angle), wave * np.sin(angle)])


def place(track: Wave, at: float, wave: Wave, pan: float) -> None:
    track[:, (round(at * RATE) + np.arange(len(wave))) % FRAMES] += panned(fade(wave), pan)


def distant(track: Wave, level: float, decay: float) -> Wave:
    return track + level * np.stack([reverb(track[side] + 0.5 * track[1 - side], decay, side) for side in (0, 1)])


def drift(speed: float, seed: int) -> Wave:
    """Wanders between -1 and 1."""
    wave = noise(FRAMES, 0.02, speed, seed, 4)
    return np.asarray(wave / np.abs(wave).max())


def closed(pitch: Wave) -> Wave:
    """Nudges a frequency so that the loop holds whole cycles of it."""
    cycles = pitch.sum() / RATE
    return np.asarray(pitch * round(cycles) / cycles)


def gull(pitch: float, seconds: float) -> Wave:
    t = clock(seconds)
    cry = pitch * curve(t, 0.7, 1.12, 1.08, 1, 0.92, 0.83, 0.7)
    rasp = 1 + 0.3 * np.sin(TAU * 70 * t)
    return np.asarray(tone(cry, [0.6, 1, 0.5, 0.2]) * rasp * curve(t, 0, 1, 0.9, 0.7, 0.4, 0))


def harbour() -> Wave:
    random = np.random.default_rng(1)
    swell, foam, life = (np.zeros((2, FRAMES)) for _ in range(3))
    t = clock(9)
    for n, at in enumerate((1, 7.4, 14.6, 20.5, 27.8, 34.2)):
        size, pan = random.uniform(0.7, 1), 0.35 * (-1) ** n
        place(swell, at, size * curve(t, 0, 0.3, 1, 0.7, 0.35, 0.15, 0.05, 0), pan)
        place(foam, at + 1.9, size * strike(t, 1.5, 0.7) * curve(t, 1, 1, 0), -pan)
    for at in random.uniform(0, SECONDS, 46):
        lap = clock(0.14)
        pitch = random.uniform(260, 620) * curve(lap, 1, 1.9)
        place(life, at, random.uniform(0.1, 0.45) * tone(pitch) * strike(lap, 0.03, 0.008), random.uniform(-0.8, 0.8))
    for at, calls, level, pan in (
        (4.5, 4, 0.9, -0.6),
        (13, 1, 0.45, 0.7),
        (19, 3, 0.6, 0.5),
        (30.5, 5, 0.8, 0.2),
        (33, 2, 0.35, -0.8),
    ):
        note = random.uniform(950, 1200)
        for n in range(calls):
            place(
                life,
                at + 0.3 * n + 0.4 * (n > 0),
                1.8 * level * 0.85**n * gull(note * 0.97**n, 0.22 if n else 0.55),
                pan,
            )
    return (
        wide(110, 750, 1) * (0.22 + 1.4 * swell) + wide(700, 3200, 2) * (0.04 + 1.7 * foam) + distant(life, 0.3, 0.25)
    )


def mistwood() -> Wave:
    random = np.random.default_rng(2)
    life = np.zeros((2, FRAMES))
    for pitch, count, level, pan in (3950, 62, 0.55, -0.7), (4250, 47, 0.35, 0.75), (3520, 29, 0.22, 0.1):
        t = clock(0.13)
        chirp = tone(pitch * curve(t, 1.01, 0.99)) * np.sin(np.pi * 4 * t / t[-1]) ** 2 * curve(t, 0.6, 1, 0.7)
        for n in range(count):
            mood = 0.6 + 0.4 * np.sin(TAU * 2 * n / count + pitch)
            if mood > 0.26:
                place(life, n * SECONDS / count + 0.2 + random.uniform(0, 0.04), level * mood * chirp, pan)
    for at in 1.5, 6, 12.5, 15, 21, 24, 31.5, 36:
        throat, pan = random.uniform(450, 950), random.uniform(-0.8, 0.8)
        t = clock(0.15)
        croak = band(tone(curve(t, 46, 64), [1] * 40), 0.8 * throat, 1.25 * throat, 3) * curve(t, 0, 1, 0.8, 0)
        croak = np.tanh(0.6 * croak / rms(croak)) * random.uniform(0.5, 1)
        for n in range(random.integers(2, 4)):
            place(life, at + 0.75 * n, mix(0.34, (0, 0.7 * croak), (0.18, croak)), pan)
    for at, level, pan in (8.5, 0.8, -0.45), (27, 0.6, 0.55):
        for after, seconds in (0, 0.5), (1, 0.16), (1.25, 0.16), (1.55, 0.8):
            t = clock(seconds)
            hoot = hertz(66) * curve(t, 0.94, 1.02, 1, 0.99, 0.93)
            place(life, at + after, level * fade(tone(hoot, [1, 0.12, 0.04]), 0.06, seconds / 2), pan)
    return distant(life, 0.35, 0.3) + 0.2 * wide(120, 700, 3) * (1 + 0.5 * drift(0.15, 4))


def vault() -> Wave:
    """The drone is on B, the key of the song above it."""
    random = np.random.default_rng(3)
    drips = np.zeros((2, FRAMES))
    t = clock(0.2)
    for count, pitch, level, pan in (13, 1250, 5, -0.6), (8, 830, 6, 0.5), (5, 1900, 3.5, 0.85), (7, 1560, 2, -0.1):
        for n in range(count):
            at = (n + random.uniform(0.2, 0.7)) * SECONDS / count
            drop = tone(pitch * random.uniform(0.93, 1.07) * (1.5 - 0.7 * np.exp(-t / 0.02))) * strike(t, 0.022, 0.001)
            place(drips, at, level * drop, pan)
            place(drips, at + 0.33, 0.28 * level * drop, -pan)
    drone = 0.3 * wide(70, 330, 5) * (1 + 0.4 * drift(0.1, 6))
    for n, (note, level) in enumerate([(35, 0.4), (47, 0.5), (54, 0.25), (59, 0.16), (66, 0.07)]):
        hum = tone(closed(np.full(FRAMES, hertz(note)))) * (1 + 0.6 * drift(0.15, 10 + n))
        drone += level * panned(hum, 0.5 * drift(0.08, 20 + n))
    return drone + distant(drips, 0.6, 0.5)


def lighthouse() -> Wave:
    gust = 0.5 + 0.5 * drift(0.22, 7)
    wind = wide(90, 520, 8) * (0.3 + 0.7 * gust) + 0.5 * wide(600, 2400, 9) * gust**2.5
    for n, (pitch, width, level) in enumerate([(420, 22, 0.8), (690, 16, 0.55), (1130, 24, 0.3)]):
        force = np.roll(gust, n * RATE // 2) + 0.04 * drift(2, 30 + n)
        howl = whoosh(closed(pitch * (0.7 + 0.65 * force)), width, 40 + n)
        wind += level * panned(howl * force**2, 0.8 * drift(0.12, 50 + n))
    return wind


def with_fixed_serial(ogg: bytes) -> bytes:
    """Replaces the encoder's random serial number, so that the file is the same each time."""
    mirror = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
    pages = bytearray()
    while ogg:
        head = 27 + ogg[26]
        size = head + sum(ogg[27:head])
        page, ogg = bytearray(ogg[:size]), ogg[size:]
        page[14:18], page[22:26] = b"Wick", bytes(4)
        # Ogg's checksum is zlib's with the bits in the other order, and not inverted.
        check = zlib.crc32(page.translate(mirror), 0xFFFFFFFF) ^ 0xFFFFFFFF
        page[22:26] = struct.pack(">I", check).translate(mirror)
        pages += page
    return bytes(pages)


def encode(frames: Wave) -> bytes:
    data = io.BytesIO()
    with soundfile.SoundFile(data, "w", RATE, 2, "VORBIS", format="OGG", compression_level=1.0) as file:
        for block in np.array_split(frames, SECONDS):
            file.write(block)
    return data.getvalue()


def seam(ogg: bytes) -> float:
    """The step from the last decoded frame to the first."""
    frames, _ = soundfile.read(io.BytesIO(ogg))
    return float(np.abs(frames[0] - frames[-1]).max())


def write(name: str, track: Wave, level: float) -> None:
    """`level` is the RMS in dB."""
    # Less treble and a little less width make the file smaller.
    track = np.stack([band(side, 50, 4600, 24) for side in 0.6 * track + 0.4 * track.mean(axis=0)])
    frames = (track * 10 ** (level / 20) / rms(track)).T
    # The codec is least exact at the ends, so try several starts and keep the smoothest join.
    takes = [encode(np.roll(frames, start * RATE, axis=0)) for start in range(0, SECONDS, 5)]
    (FOLDER / f"{name}.ogg").write_bytes(with_fixed_serial(min(takes, key=seam)))


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    for make, decibels in (harbour, -32), (mistwood, -34), (vault, -34), (lighthouse, -31):
        write(make.__name__, make(), decibels)
