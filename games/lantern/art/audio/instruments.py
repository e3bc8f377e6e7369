"""Synthesises the songs' instruments. Writes nothing itself."""

from collections.abc import Sequence

import numpy as np

from .dsp import RATE, TAU, Wave, clock, fade, hertz, noise, strike, tone
from .xm import Instrument

# A partial's ratio to the note, its level when struck, and its level in the loop.
Partial = tuple[float, float, float]


def additive(
    name: str,
    root: int,
    period: int,
    cycles: tuple[int, int],
    partials: Sequence[Partial],
    envelope: tuple[tuple[int, int], ...],
    sustain: int | None = None,
    vibrato: tuple[int, int, int] = (0, 0, 0),
    chiff: float = 0,
    press: float = 0,
) -> Instrument:
    """An attack of `cycles[0]` periods that settles into a loop of `cycles[1]`.

    Each lasting partial is rounded to whole cycles of the loop, so that it has no seam.
    `press` rounds off the peaks, which makes it louder and brassier.
    """
    attack, loop = period * cycles[0], period * cycles[1]
    frame = np.arange(attack + loop, dtype=np.float64)
    left = np.clip(1 - frame / attack, 0, 1)
    random = np.random.default_rng(root + period)
    wave = np.zeros(len(frame))
    for ratio, first, last in partials:
        if last:
            ratio = round(ratio * cycles[1]) / cycles[1]
        level = last + (first - last) * left ** (1.5 + 0.45 * ratio)
        wave += level * np.sin(TAU * (ratio * frame / period + random.random()))
    wave += chiff * noise(len(frame), 500, 3000, root) * left**8
    if press:
        wave = np.tanh(press * wave / np.abs(wave).max())
    wave *= np.minimum(1, frame / 40)
    return Instrument(name, wave, period * hertz(root), root, loop, envelope, sustain, vibrato)


def ringing(ticks: int) -> tuple[tuple[int, int], ...]:
    """An envelope that dies away as a struck thing does."""
    steps = (0, 64), (0.06, 48), (0.16, 32), (0.32, 18), (0.55, 8), (1, 0)
    return tuple((round(ticks * at), level) for at, level in steps)


def ensemble(levels: Sequence[float], cycles: int) -> list[Partial]:
    """Each harmonic, with a quieter player a little sharp and another a little flat."""
    players = (0, 1.0), (1, 0.36), (-1, 0.36)
    return [
        (n + side * max(1, round(0.7 * n)) / cycles, level * share, level * share)
        for n, level in enumerate(levels, 1)
        for side, share in players
    ]


def vowel(frequency: float) -> float:
    """The resonances of a soft "oh"."""
    formants = (380, 260, 1.0), (800, 220, 0.4), (2600, 350, 0.05)
    return sum(level / (1 + ((frequency - at) / width) ** 2) for at, width, level in formants)


def drum(name: str, wave: Wave) -> Instrument:
    return Instrument(name, fade(wave, 0.001, 0.03), RATE, 60)


BOX = additive(
    "music box", 79, 40, (240, 8),
    [(1, 1, 1), (2, 0.22, 0.07), (3, 0.1, 0.02), (4, 0.18, 0), (6.27, 0.4, 0), (9.1, 0.1, 0)],
    ringing(105), chiff=0.03,
)
HARP = additive(
    "harp", 62, 104, (80, 2),
    [(n, abs(np.sin(0.27 * np.pi * n)) / n**1.25, 0.75 / n**2.6) for n in range(1, 13)],
    ringing(85), chiff=0.02,
)
FLUTE = additive(
    "flute", 76, 48, (96, 8),
    [(1, 0.8, 1), (2, 0.5, 0.3), (3, 0.22, 0.13), (4, 0.06, 0.04), (5, 0.03, 0.018)],
    ((0, 18), (2, 56), (6, 64), (30, 54), (34, 18), (42, 0)), 3, (28, 10, 30), 0.1,
)
HORN = additive(
    "horn", 69, 72, (40, 4),
    [(n, 1 / n**0.75, 1 / n**1.05 * 0.9**n) for n in range(1, 12)],
    ((0, 22), (2, 64), (14, 54), (18, 16), (26, 0)), 2, (36, 6, 26), press=1.7,
)
ACCORDION = additive(
    "accordion", 72, 56, (4, 160),
    ensemble([1, 0.55, 0.62, 0.26, 0.33, 0.13, 0.16, 0.06, 0.06], 160),
    ((0, 20), (2, 58), (10, 64), (13, 16), (17, 0)), 2,
)
STRINGS = additive(
    "strings", 62, 88, (2, 208),
    ensemble([0.9**n / n**1.1 for n in range(1, 14)], 208),
    ((0, 14), (6, 44), (20, 64), (34, 22), (56, 0)), 2, (20, 3, 23),
)
CHOIR = additive(
    "choir", 62, 88, (2, 208),
    ensemble([vowel(n * hertz(62)) for n in range(1, 12)], 208),
    ((0, 10), (9, 42), (28, 64), (44, 22), (70, 0)), 2, (30, 5, 27),
)
# The console's speakers are tiny, so the bass is carried by its overtones.
BASS = additive(
    "bass", 43, 256, (24, 1),
    [(n, 1 / n**0.9, level) for n, level in enumerate([1, 0.62, 0.32, 0.14, 0.06, 0.03, 0.01, 0], 1)],
    ((0, 64), (8, 50), (36, 30), (90, 12), (160, 0)),
)
BELL = additive(
    "glass bell", 79, 40, (200, 256),
    [(1, 1, 1), (2, 0.3, 0.16), (2.008, 0.14, 0.1), (3, 0.2, 0.06), (4.01, 0.2, 0.04), (2.76, 0.3, 0), (5.4, 0.25, 0)],
    ringing(150),
)

_T = clock(0.24)
KICK = drum("soft drum", tone(62 + 120 * np.exp(-_T / 0.025), [1, 0.35, 0.1]) * strike(_T, 0.06))
TOM = drum(
    "tom",
    tone(130 + 60 * np.exp(-_T / 0.03), [1, 0.3]) * strike(_T, 0.07)
    + 0.2 * noise(len(_T), 200, 1500, 1) * strike(_T, 0.02),
)
BRUSH = drum(
    "brush",
    0.5 * noise(len(_T), 700, 4500, 2) * strike(_T, 0.045) + tone(185 + 0 * _T) * strike(_T, 0.025),
)
SHAKER = drum("shaker", noise(2000, 3500, 7500, 3) * strike(_T[:2000], 0.018, 0.008))
