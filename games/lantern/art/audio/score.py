"""Turns tunes and chord names into a tracker's rows. Writes nothing itself.

Time is in eighth notes. A tune is bars split by `|`, of words such as `F#5:3`, a note of three
eighths, and `.:2`, a rest. Harmony has a word for each bar: `G`, `D/F#`, or `Asus,A` for two halves.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, product

from .instruments import BASS, BRUSH, KICK, SHAKER, TOM
from .xm import CHANNELS, KEY_OFF, SPEED, Cell, Instrument, module

ROWS = 4  # In an eighth note.
LETTERS = dict(zip("CDEFGAB", (0, 2, 4, 5, 7, 9, 11)))
QUALITIES = {
    "": (0, 4, 7), "m": (0, 3, 7), "sus": (0, 5, 7),
    "7": (0, 4, 7, 10), "m7": (0, 3, 7, 10), "M7": (0, 4, 7, 11),
}
DRUMS = {"K": (KICK, 1.0, 128), "T": (TOM, 0.8, 100), "B": (BRUSH, 0.75, 144), "s": (SHAKER, 0.3, 184)}


def pitch_class(name: str) -> int:
    return LETTERS[name[0]] + name.count("#") - name.count("b")


@dataclass(frozen=True)
class Chord:
    start: float
    length: float
    tones: tuple[int, ...]
    bass: int

    def above(self, low: int) -> list[int]:
        """Its notes from `low` up."""
        return [key for key in range(low, low + 36) if key % 12 in self.tones]


@dataclass(frozen=True)
class Note:
    start: float
    length: float
    key: int
    instrument: Instrument
    volume: float
    pan: int


class Song:
    """Parts are added to the latest section, in the key that they are written in."""

    def __init__(self, name: str, quarters_a_minute: int, bar: int, gain: float = 1, transpose: int = 0) -> None:
        self.name, self.bar, self.gain, self.transpose = name, bar, gain, transpose
        self.tempo = round(quarters_a_minute * 2 * ROWS * SPEED / 24)
        self.channels: list[list[Note]] = [[] for _ in range(CHANNELS)]
        self.chords: list[Chord] = []
        self.start = self.end = 0
        self.voicing: tuple[int, ...] = (57, 62, 66)

    def section(self, harmony: str) -> None:
        self.start = self.end
        for word in harmony.split():
            names = word.split(",")
            length = self.bar / len(names)
            for index, name in enumerate(names):
                symbol, _, bass = name.partition("/")
                quality = symbol[1:].lstrip("#b")
                tones = tuple((pitch_class(symbol) + step) % 12 for step in QUALITIES[quality])
                low = pitch_class(bass) % 12 if bass else tones[0]
                self.chords.append(Chord(self.end + index * length, length, tones, low))
            self.end += self.bar

    def chord_at(self, time: float) -> Chord:
        return next(chord for chord in reversed(self.chords) if chord.start <= time)

    def read(self, tune: str) -> Iterator[tuple[float, float, int]]:
        time = float(self.start)
        for bar in tune.split("|"):
            first = time
            for word in bar.split():
                name, _, eighths = word.partition(":")
                length = float(eighths or 1)
                if name != ".":
                    yield time, length, pitch_class(name) + 12 * (int(name[-1]) + 1)
                time += length
            assert time - first == self.bar, f"{self.name}: the bar {bar!r} has the wrong length"
        assert time == self.end, f"{self.name}: a tune does not fit its chords"

    def steps(self, figure: str, step: float) -> Iterator[tuple[float, float, str]]:
        """Repeats a figure of one letter a step, in which `-` holds and `.` rests."""
        for index in range(round((self.end - self.start) / step)):
            letter, rest = figure[index % len(figure)], figure[index % len(figure) + 1 :]
            if letter not in "-.":
                yield self.start + index * step, step * (1 + len(rest) - len(rest.lstrip("-"))), letter

    def melody(
        self, channels: Sequence[int], instrument: Instrument, tune: str, volume: float,
        pan: int = 120, shift: int = 0, delay: float = 0,
    ) -> None:
        """Notes take the channels in turn, so that they can ring. With `delay`, it is an echo."""
        for index, (time, length, key) in enumerate(self.read(tune)):
            level = volume * (1 if time % self.bar == 0 or length > 1 else 0.86)
            note = Note(time + delay, length, key + shift, instrument, level, pan)
            self.channels[channels[index % len(channels)]].append(note)

    def descant(self, channel: int, instrument: Instrument, tune: str, volume: float, pan: int) -> None:
        """Shadows the tune's long notes with the nearest note of the chord at least a third below."""
        for time, length, key in self.read(tune):
            if length >= 2:
                below = [low for low in self.chord_at(time).above(key - 12) if key - low in (3, 4, 5, 7, 8, 9)]
                self.channels[channel].append(Note(time, length, below[-1], instrument, volume, pan))

    def arpeggio(
        self, channels: Sequence[int], instrument: Instrument, figure: str, volume: float,
        low: int = 55, step: float = 1,
    ) -> None:
        """A digit counts up the chord from `low`. Low notes are on the left."""
        for index, (time, length, digit) in enumerate(self.steps(figure, step)):
            key = self.chord_at(time).above(low)[int(digit)]
            level = volume * (1 if time % self.bar == 0 else 0.86 - 0.1 * (index % 2))
            note = Note(time, length, key, instrument, level, min(216, 56 + 36 * int(digit)))
            self.channels[channels[index % len(channels)]].append(note)

    def pad(self, channels: Sequence[int], instrument: Instrument, volume: float) -> None:
        """Three voices that move as little as they can, and hold the notes that chords share."""
        held: list[tuple[Chord, tuple[int, ...]]] = []
        for chord in self.chords:
            if chord.start >= self.start:
                wanted = set(chord.tones[-3:])
                choices = [
                    keys for keys in product(range(52, 62), range(56, 66), range(60, 70))
                    if keys[0] + 1 < keys[1] < keys[2] - 1 and {key % 12 for key in keys} == wanted
                ]
                self.voicing = min(choices, key=lambda keys: sum(abs(a - b) for a, b in zip(keys, self.voicing)))
                held.append((chord, self.voicing))
        for voice, (channel, pan) in enumerate(zip(channels, (48, 208, 140))):
            for key, run in groupby(held, lambda pair: pair[1][voice]):
                chords = [chord for chord, _ in run]
                length = sum(chord.length for chord in chords)
                self.channels[channel].append(Note(chords[0].start, length, key, instrument, volume, pan))

    def bass(self, channel: int, figure: str, volume: float) -> None:
        """`1` is the bass note, `8` its octave, and `5` the chord's fifth."""
        for time, length, letter in self.steps(figure, 1):
            chord = self.chord_at(time)
            key = 40 + ((chord.tones[2] if letter == "5" else chord.bass) - 40) % 12 + 12 * (letter == "8")
            level = volume * (1 if time % self.bar == 0 else 0.8)
            self.channels[channel].append(Note(time, length, key, BASS, level, 128))

    def drums(self, channel: int, figure: str, volume: float, step: float = 1) -> None:
        for time, length, letter in self.steps(figure, step):
            instrument, level, pan = DRUMS[letter]
            self.channels[channel].append(Note(time, length, 60 - self.transpose, instrument, volume * level, pan))

    def pack(self) -> bytes:
        rows = self.end * ROWS
        instruments = list(dict.fromkeys(note.instrument for notes in self.channels for note in notes))
        cells: dict[tuple[int, int], Cell] = {}
        for channel, notes in enumerate(self.channels):
            starts = {round(note.start * ROWS): note for note in notes if note.start < self.end}
            order = sorted(starts)
            for row, following in zip(order, [*order[1:], rows + min(order, default=0)]):
                note = starts[row]
                volume = max(1, min(64, round(note.volume * self.gain)))
                number = instruments.index(note.instrument) + 1
                cells[row, channel] = (note.key + self.transpose - 11, number, 0x10 + volume, 8, note.pan)
                release = row + round(note.length * ROWS)
                if note.instrument.sustain is not None and release < following:
                    cells[min(release, rows - 1), channel] = (KEY_OFF, 0, 0, 0, 0)
                # The console does not ramp, so a note ducks just before the next one cuts it.
                last = (following - 1) % rows
                if note.instrument.loop and (last, channel) not in cells:
                    slide = max(1, min(15, round(volume * 0.75 / (SPEED - 1))))
                    cells[last, channel] = (0, 0, 0x60 + slide, 0, 0)
        return module(self.name, cells, instruments, rows, 4 * self.bar * ROWS, self.tempo)
