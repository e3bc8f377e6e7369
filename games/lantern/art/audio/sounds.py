"""Writes assets/sounds/*.wav: the sound effects, mono and 16-bit at 22,050 Hz."""

from collections.abc import Callable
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
    strike,
    tone,
    whoosh,
)

FOLDER = Path(__file__).parents[2] / "assets" / "sounds"


def ring(pitch: float, decay: float, partials: list[tuple[float, float]]) -> Wave:
    """Something struck. Higher partials die sooner."""
    t = clock(6 * decay)
    wave = np.zeros(len(t))
    for ratio, level in partials:
        wave += level * tone(np.full(len(t), pitch * ratio)) * strike(t, decay / ratio**0.7, 0.001)
    return wave


def chime(note: int, decay: float) -> Wave:
    return ring(hertz(note), decay, [(1, 1), (2, 0.3), (2.76, 0.12), (4, 0.12), (5.4, 0.06)])


def wood(pitch: float, decay: float) -> Wave:
    return ring(pitch, decay, [(1, 1), (2, 0.2), (3.9, 0.25)])


def puff(low: float, high: float, decay: float, seed: int, attack: float = 0.002) -> Wave:
    t = clock(6 * decay)
    return noise(len(t), low, high, seed) * strike(t, decay, attack)


def bend(start: float, end: float, decay: float) -> Wave:
    t = clock(6 * decay)
    return tone(end + (start - end) * np.exp(-t / decay), [1, 0.35, 0.12]) * strike(t, decay)


def crackle(seconds: float, count: int, seed: int) -> Wave:
    """Embers that thin out."""
    times = np.random.default_rng(seed).uniform(0.02, 0.9, count) ** 1.4
    return mix(
        seconds, *[(at * seconds, (1 - at) * puff(1200, 5000, 0.003, seed + n, 0.0005)) for n, at in enumerate(times)]
    )


def brass(note: int, seconds: float) -> Wave:
    t = clock(seconds)
    pitch = hertz(note) * (1 - 0.015 * np.exp(-t / 0.02) + 0.005 * np.minimum(1, 2 * t) * np.sin(TAU * 5.5 * t))
    return fade(tone(pitch, [0.85**n / n**0.8 for n in range(1, 10)]) * np.exp(-t / 1.2), 0.015, 0.4 * seconds)


def room(wave: Wave, level: float, decay: float = 0.16) -> Wave:
    return wave + level * reverb(np.pad(wave, (0, 2 * RATE)), decay, 7)[: len(wave)]


def step() -> Wave:
    return mix(
        0.09, (0, bend(300, 150, 0.014)), (0, 0.5 * puff(300, 1800, 0.014, 1)), (0.025, 0.15 * puff(900, 3500, 0.01, 2))
    )


def jump() -> Wave:
    t = clock(0.2)
    hop = tone(curve(t, 290, 470, 620, 700), [1, 0.25, 0.1]) * strike(t, 0.07, 0.01)
    return hop + 0.16 * whoosh(curve(t, 800, 2200), 500, 3) * curve(t, 0, 1, 0.3, 0)


def land() -> Wave:
    return mix(0.18, (0, bend(240, 95, 0.03)), (0, 0.45 * puff(200, 1400, 0.028, 4)), (0.04, 0.06 * wood(1900, 0.02)))


def swing() -> Wave:
    t = clock(0.42)
    air = whoosh(curve(t, 400, 1500, 1100, 600, 380, 300), 380, 5) * curve(t, 0, 1, 0.75, 0.35, 0.12, 0.04, 0)
    flame = noise(len(t), 140, 520, 6) * (1 + 0.5 * np.sin(TAU * 34 * t)) * curve(t, 0, 0.7, 0.6, 0.2, 0)
    return np.asarray(air + flame + 1.2 * crackle(0.42, 14, 7))


def sputter() -> Wave:
    coughs = [
        (at, level * puff(300, 2200 * level, 0.016, 8 + n))
        for n, (at, level) in enumerate([(0, 1), (0.085, 0.75), (0.2, 0.5)])
    ]
    return mix(
        0.36,
        *coughs,
        (0, 0.6 * wood(820, 0.015)),
        (0.2, 0.6 * bend(340, 170, 0.03)),
        (0.03, 0.1 * puff(3000, 6000, 0.08, 11)),
    )


def ignite() -> Wave:
    t = clock(1.2)
    roar = whoosh(260 + 900 * strike(t, 0.18, 0.08), 300, 12) * strike(t, 0.24, 0.07)
    notes = [(0.2 + 0.09 * n, 0.55 * chime(note, 0.14 if n < 3 else 0.3)) for n, note in enumerate((81, 86, 88, 93))]
    return fade(
        room(mix(1.2, (0, roar), (0.02, 0.7 * bend(190, 90, 0.08)), (0, 0.5 * crackle(1.2, 28, 13)), *notes), 0.3),
        end=0.3,
    )


def burn() -> Wave:
    sizzle = 0.25 * puff(1500, 5500, 0.08, 14, 0.02)
    return mix(
        0.4,
        (0, bend(950, 150, 0.03)),
        (0, 0.5 * puff(300, 1600, 0.04, 15)),
        (0.02, sizzle),
        (0.07, 0.5 * bend(500, 1400, 0.035)),
        (0, 0.4 * crackle(0.4, 9, 16)),
    )


def hurt() -> Wave:
    t = clock(0.3)
    pitch = curve(t, 720, 640, 430, 320, 260) * (1 + 0.06 * np.sin(TAU * 30 * t))
    cry = tone(pitch, [1, 0.4, 0.45, 0.15, 0.2]) * strike(t, 0.11, 0.005)
    return mix(0.3, (0, cry), (0, 0.5 * puff(250, 2400, 0.025, 17)), (0, 0.6 * bend(220, 100, 0.035)))


def spark() -> Wave:
    return fade(mix(0.4, (0, 0.7 * chime(88, 0.04)), (0.06, chime(93, 0.085)), (0.18, 0.2 * chime(93, 0.06))), end=0.1)


def heart() -> Wave:
    notes = [(0.07 * n, chime(note, 0.08 + 0.03 * n)) for n, note in enumerate((74, 78, 81, 86))]
    return fade(room(mix(0.7, *notes), 0.25), end=0.2)


def gate() -> Wave:
    t = clock(1.2)
    grind = (
        noise(len(t), 110, 750, 18)
        * (1 + 0.55 * tone(curve(t, 17, 27, 22)))
        * curve(t, 0, 0.8, 1, 0.9, 1, 0.9, 0.8, 0, 0, 0)
    )
    random = np.random.default_rng(19)
    iron = [(1, 1), (1.47, 0.8), (2.09, 0.6), (2.56, 0.5)]
    links = [
        (0.03 + 0.068 * n + random.uniform(0, 0.02), 0.5 * ring(random.uniform(1300, 1900), 0.022, iron))
        for n in range(12)
    ]
    thud = [(0.88, 2 * bend(170, 75, 0.07)), (0.88, puff(150, 1200, 0.06, 20))]
    return fade(room(mix(1.2, (0, 0.45 * grind), *links, *thud), 0.3), end=0.12)


def talk() -> Wave:
    return fade(tone(curve(clock(0.03), 570, 600), [1, 0.4, 0.2]), 0.004, 0.018)


def move() -> Wave:
    return mix(0.07, (0, wood(hertz(81), 0.016)))


def accept() -> Wave:
    return mix(0.3, (0, wood(hertz(81), 0.03)), (0.065, chime(86, 0.055)))


def cancel() -> Wave:
    return mix(0.24, (0, wood(hertz(74), 0.03)), (0.07, wood(hertz(69), 0.04)))


def pin() -> Wave:
    return mix(
        0.14, (0, 0.5 * puff(900, 4500, 0.005, 21)), (0, bend(620, 380, 0.012)), (0.012, 0.5 * wood(hertz(90), 0.025))
    )


def splash() -> Wave:
    random = np.random.default_rng(22)
    drops = [
        (0.08 + 0.032 * n, 0.7 * 0.86**n * bend(pitch, 1.7 * pitch, 0.016))
        for n, pitch in enumerate(random.uniform(450, 1300, 14))
    ]
    water = [(0, 0.7 * puff(400, 3000, 0.05, 23, 0.005)), (0.05, 0.45 * puff(1200, 6000, 0.12, 24, 0.04))]
    return fade(mix(0.65, (0, bend(330, 130, 0.04)), *water, *drops), end=0.15)


def screech() -> Wave:
    t = clock(1.1)
    pitch = curve(t, 520, 1080, 1240, 1180, 1040, 800, 480) * (
        1 + 0.035 * np.sin(TAU * 13 * t) + 0.012 * noise(len(t), 20, 200, 25)
    )
    voices = (
        tone(pitch, [1, 0.6, 0.4, 0.2])
        + 0.7 * tone(pitch * 0.707, [1, 0.5, 0.4])
        + 0.5 * tone(pitch / 4, [1, 0.8, 0.6, 0.4])
    )
    wings = 1 + 0.45 * tone(curve(t, 58, 42, 24))
    cry = (voices + 0.5 * whoosh(2 * pitch, 600, 26)) * wings * curve(t, 0, 1, 1, 0.9, 0.7, 0.4, 0.1, 0)
    return fade(room(cry, 0.4), end=0.15)


def fanfare() -> Wave:
    """The theme's first notes, which land on its major chord."""
    tune = (0, 69, 0.24), (0.24, 74, 0.13), (0.36, 76, 0.13), (0.48, 81, 0.34), (0.82, 78, 1.1)
    parts = [(at, brass(note, seconds)) for at, note, seconds in tune]
    parts += [(0.48, 0.4 * brass(note, 0.34)) for note in (57, 64, 73)]
    parts += [(0.82, 0.42 * brass(note, 1.1)) for note in (50, 62, 69, 74)]
    parts += [(0.82 + 0.08 * n, 0.4 * chime(note, 0.25)) for n, note in enumerate((86, 90, 93, 98))]
    return fade(room(mix(2, *parts, (0.82, bend(150, hertz(38), 0.12))), 0.35, 0.22), end=0.25)


# The RMS of the loudest 50 ms, in dB. What is heard all the time sits lower.
LEVELS: dict[Callable[[], Wave], float] = {
    step: -22,
    jump: -15,
    land: -17,
    swing: -13,
    sputter: -17,
    ignite: -12,
    burn: -13,
    hurt: -12,
    spark: -14,
    heart: -13,
    gate: -12,
    talk: -20,
    move: -19,
    accept: -15,
    cancel: -15,
    pin: -17,
    splash: -14,
    screech: -12,
    fanfare: -11,
}


def finish(wave: Wave, level: float) -> Wave:
    """Removes rumble, eases the ends, sets the level, and rounds off any peak."""
    wave = fade(band(np.pad(wave, 2048), 60, 8000)[2048:-2048], 0.001, min(0.03, len(wave) / RATE / 4))
    window = RATE // 20
    loudest = np.sqrt(np.convolve(wave**2, np.ones(window) / window).max())
    return np.asarray(0.9 * np.tanh((wave * 10 ** (level / 20) / loudest) / 0.9))


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    for make, decibels in LEVELS.items():
        soundfile.write(FOLDER / f"{make.__name__}.wav", finish(make(), decibels), RATE, "PCM_16")
