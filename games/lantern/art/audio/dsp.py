"""Oscillators, filters and echoes shared by the instruments, sounds and ambience. Writes nothing."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Wave = NDArray[np.float64]
RATE = 22050
TAU = 2 * np.pi


def hertz(note: float) -> float:
    """The frequency of a MIDI note."""
    return float(440 * 2 ** ((note - 69) / 12))


def clock(seconds: float) -> Wave:
    return np.arange(round(seconds * RATE), dtype=np.float64) / RATE


def rms(wave: Wave) -> float:
    return float(np.sqrt(np.mean(wave**2)))


def curve(time: Wave, *values: float) -> Wave:
    """Passes through evenly spaced values."""
    return np.asarray(np.interp(time, np.linspace(0, time[-1], len(values)), values))


def strike(time: Wave, decay: float, attack: float = 0.002) -> Wave:
    return np.asarray((1 - np.exp(-time / attack)) * np.exp(-time / decay))


def tone(pitch: Wave, harmonics: Sequence[float] = (1,)) -> Wave:
    """Follows a frequency for each frame, leaving out harmonics too high for the rate."""
    phase = TAU * np.cumsum(pitch) / RATE
    wave = np.zeros(len(pitch))
    for n, level in enumerate(harmonics, 1):
        wave += level * np.sin(n * phase) * np.clip((9500 - n * pitch) / 1000, 0, 1)
    return wave


def band(wave: Wave, low: float, high: float, order: int = 2) -> Wave:
    """A band-pass filter that wraps around, so that a loop stays seamless."""
    frequency = np.fft.rfftfreq(len(wave), 1 / RATE) + 1e-3
    gain = ((1 + (low / frequency) ** (2 * order)) * (1 + (frequency / high) ** (2 * order))) ** -0.5
    return np.fft.irfft(np.fft.rfft(wave) * gain, len(wave))


def noise(frames: int, low: float, high: float, seed: int, order: int = 2) -> Wave:
    """A loop of noise in a band, with an RMS of 1."""
    wave = band(np.random.default_rng(seed).standard_normal(frames), low, high, order)
    return wave / rms(wave)


def whoosh(centre: Wave, width: float, seed: int) -> Wave:
    """Noise about `width` hertz either side of a moving frequency."""
    phase = TAU * np.cumsum(centre) / RATE
    real, imaginary = (noise(len(centre), 0, width, seed + n) for n in (0, 1000))
    return np.asarray(real * np.cos(phase) + imaginary * np.sin(phase))


def fade(wave: Wave, start: float = 0.002, end: float = 0.02) -> Wave:
    """Eases both ends to silence."""
    time = np.arange(len(wave)) / RATE
    ramp = np.minimum(1, np.minimum(time / start, time[::-1] / end))
    return np.asarray(wave * np.sin(ramp * np.pi / 2) ** 2)


def mix(seconds: float, *parts: tuple[float, Wave]) -> Wave:
    """Adds waves, each from its own time."""
    total = np.zeros(round(seconds * RATE))
    for start, wave in parts:
        room = total[round(start * RATE) :]
        room[: len(wave)] += fade(wave, 0.0005, 0.008)[: len(room)]
    return total


def reverb(wave: Wave, decay: float, seed: int) -> Wave:
    """The wet sound of a room. Its tail wraps around to the start."""
    time = np.arange(len(wave), dtype=np.float64) / RATE
    response = noise(len(wave), 150, 3500, seed, 1) * strike(time, decay, 0.02)
    response /= np.sqrt(np.sum(response**2))
    return np.fft.irfft(np.fft.rfft(wave) * np.fft.rfft(response), len(wave))
