"""Writes assets/ui/heading.png, the display face, and logo.png. Both are lettered with a broad pen."""

import numpy as np
from PIL import Image

from .paint import OUT, Canvas, Field, Point, ramp, save, sharpen, trace

# The path of the pen. Capitals run from y 0 to the baseline at 13, and small letters from 4.
STROKES = {
    " ": "",
    "A": "M0 13 Q2 13 3 10 L6.5 0 L11 13 L12.5 13 M3.5 8.5 L9 8.5 M3.5 0.5 L6.5 0",
    "B": "M2 0 L2 13 M0 0 L5 0 C10 0 10 6 4 6 C11.5 6 11 13 5 13 L0 13",
    "C": "M10 2.5 L10 1 C5 -2 1 2 1 6.5 C1 13 7 14.7 10.5 11.3",
    "D": "M2 0 L2 13 M0 0 L5 0 C13 0 13 13 5 13 L0 13",
    "E": "M2 0 L2 13 M0 0 L9 0 L9 1.5 M2 6 L7 6 M0 13 L8 13 Q9.5 13 9.5 11",
    "F": "M2 0 L2 13 M0 0 L9 0 L9 1.5 M2 6 L7 6 M0 13 L4 13",
    "G": "M10 2.5 L10 1 C5 -2 1 2 1 6.5 C1 13 7 14.2 10 12 L10 7 M7.5 7 L11.5 7",
    "H": "M2 0 L2 13 M10 0 L10 13 M2 6 L10 6 M0 0 L3.5 0 M8.5 0 L12 0 M0 13 L3.5 13 M8.5 13 L12 13",
    "I": "M2 0 L2 13 M0 0 L4 0 M0 13 L4 13",
    "J": "M2 0 L6 0 M4 0 L4 12 Q4 16 0 16",
    "K": "M2 0 L2 13 M0 0 L3.5 0 M0 13 L3.5 13 M10.5 0 Q8 0 3 7 M4.5 5.5 Q9 13 11.5 13",
    "L": "M2 0 L2 13 M0 0 L4 0 M0 13 L7.5 13 Q9 13 9 11",
    "M": "M0 13 L3.5 13 M2 13 L2 0 M0 0 L2.5 0 L7.5 11 L13 0 L15 0 M13 0 L13 13 M11.5 13 L15 13",
    "N": "M0 13 L3.5 13 M2 13 L2 0 M0 0 L2.5 0 L11 13 L11 0 M9.5 0 L13 0",
    "O": "M6.5 0 C-0.8 0 -0.8 13 6.5 13 C13.8 13 13.8 0 6.5 0",
    "P": "M2 0 L2 13 M0 13 L4 13 M0 0 L5 0 C11 0 10.5 8 4 7",
    "Q": "M6.5 0 C-0.8 0 -0.8 13 6.5 13 C13.8 13 13.8 0 6.5 0 M6 13 Q10 17 13 15.5",
    "R": "M2 0 L2 13 M0 13 L3.5 13 M0 0 L5 0 C11 0 10 7 3 7 M5.5 7 Q9 13 11.5 13",
    "S": "M8 2.5 L8 1 C2 -2.5 -1.5 4 4.5 6.2 C11.5 9 7.5 15.3 1 12.2 L1 10.5",
    "T": "M0.5 2 Q0.5 0 2.5 0 L11.5 0 L11.5 1.5 M6 0 L6 13 M4 13 L8 13",
    "U": "M0 0 L3.5 0 M2 0 L2 8 C2 14.7 10 14.7 10 8 L10 0 M8.5 0 L12 0",
    "V": "M0 0 L3.5 0 M1.7 0 L6.3 13 L11 0 M9.5 0 L12.5 0",
    "W": "M0 0 L3.5 0 M1.7 0 L5 13 L8.5 2 L12 13 L15.5 0 M14 0 L17 0",
    "X": "M0 0 L3 0 M2 0 L10 13 M9 13 L12 13 M10 0 L2 13 M0 13 L3 13 M9 0 L11.5 0",
    "Y": "M0 0 L3 0 M1.7 0 L6 7.5 L10.3 0 M9 0 L12 0 M6 7.5 L6 13 M4 13 L8 13",
    "Z": "M1 2 L1 0 L9 0 L1 13 L9.5 13 L9.5 11",
    "a": "M1.5 5 Q7 2.5 7 7 L7 12 Q7 13.5 8.7 12.7 M7 8 C-1 8 -0.5 15.7 7 11.7",
    "b": "M0.5 0.5 L2 0 L2 12 C9.5 16 11.5 0 2 5.2",
    "c": "M7 5.3 C3.5 2.3 1 5.5 1 8.5 C1 13 5 14 7.3 11.8",
    "d": "M5.5 0.5 L7 0 L7 12 Q7 13.5 8.7 12.7 M7 4.7 C-1.2 1 -0.8 17 7 11.6",
    "e": "M1.3 8.4 L7 8 C7 2.3 1 3 1 8.5 C1 13 5 14 7.3 11.8",
    "f": "M6.5 0.5 Q2 -1.3 2 4 L2 13 M0.3 4 L5.3 4 M0.5 13 L4 13",
    "g": "M7 4 L7 13 C7 17.5 3 17.5 1.3 16 M7 4.7 C-1.2 1 -0.8 16 7 11",
    "h": "M0.5 0.5 L2 0 L2 13 M2 6.5 Q8 1.3 8 7 L8 12 Q8 13.5 9.7 12.7 M0.7 13 L3.3 13",
    "i": "M0.5 4.5 L2 4 L2 12 Q2 13.5 3.9 12.7 M2 0.2 L2 1",
    "j": "M1.5 4.5 L3 4 L3 14 Q3 17 0.5 17 M3 0.2 L3 1",
    "k": "M0.5 0.5 L2 0 L2 13 M8 4 Q6 4.5 2.5 9 M4.3 7.7 Q7 13 9 13 M0.7 13 L3.3 13",
    "l": "M0.5 0.5 L2 0 L2 12 Q2 13.5 3.9 12.7",
    "m": "M0.5 4.5 L2 4 L2 13 M2 6.5 Q7 1.3 7 7 L7 13 M7 6.5 Q12 1.3 12 7 L12 12 Q12 13.5 13.7 12.7",
    "n": "M0.5 4.5 L2 4 L2 13 M2 6.5 Q8 1.3 8 7 L8 12 Q8 13.5 9.7 12.7 M0.7 13 L3.3 13",
    "o": "M4.5 4 C-0.2 4 -0.2 13 4.5 13 C9.2 13 9.2 4 4.5 4",
    "p": "M0.5 4.5 L2 4 L2 17 M0.5 17 L4 17 M2 12 C9.5 16 11.5 0 2 5.5",
    "q": "M7 4 L7 17 M5.5 17 L8.7 17 M7 4.7 C-1.2 1 -0.8 17 7 11.6",
    "r": "M0.5 4.5 L2 4 L2 13 M2 7.3 Q5 2.8 7 4.7 M0.7 13 L3.7 13",
    "s": "M6 4.8 C1.5 2.3 -0.7 6.8 3.6 8.3 C8.5 10.2 5.5 14.7 0.8 12.2",
    "t": "M2 1.5 L2 11 Q2 14.3 5.7 12.3 M0.3 4 L5.3 4",
    "u": "M0.5 4.5 L2 4 L2 10 Q2 15.7 8 10.7 M8 4 L8 12 Q8 13.5 9.7 12.7",
    "v": "M0.3 4 L1.5 4 L4.7 13 Q8.5 7 8 4",
    "w": "M0.3 4 L1.5 4 L4 13 L7 5 L9.7 13 Q13 7 12.5 4",
    "x": "M0.3 4 L1.7 4 L7 13 L8.5 13 M7.7 4 L1 13",
    "y": "M0.3 4 L1.5 4 L5 12.5 M8.3 4 C7 9 4.5 17 0.7 17",
    "z": "M1 5 L1 4 L7 4 L1 13 L7 13 L7 12",
    "0": "M4.5 0 C-0.2 0 -0.2 13 4.5 13 C9.2 13 9.2 0 4.5 0",
    "1": "M0.7 2.3 L4 0 L4 13 M1 13 L7 13",
    "2": "M1 2.5 C3 -2 10.5 0 7 6 L1 13 L8 13 L8 11.7",
    "3": "M1 1.5 C7 -3 11 4.5 3.5 6 C11.5 6 8 16 1 12",
    "4": "M7 13 L7 0 L0.5 9 L9.3 9",
    "5": "M7.7 0 L2 0 L1.6 5.7 C11 2.5 9.5 16.5 1 12",
    "6": "M7 0 C-1.5 1 0 13 4.5 13 C9.5 13 9.5 2.5 1.3 6.7",
    "7": "M1 1.7 L1 0 L8 0 Q4 7 3.5 13",
    "8": "M4.5 0 C0.3 0 0.5 4.5 4.5 6.2 C9.5 8.5 8.8 13 4.5 13 C0 13 -0.3 8.3 4.5 6.2 C8.5 4.3 8.5 0 4.5 0",
    "9": "M2 13 C10.5 12 9 0 4.5 0 C-0.5 0 -0.5 10.5 7.7 6.3",
    ".": "M1 12.2 L1 13",
    ",": "M2 12 Q2.3 14 0.7 15.3",
    ":": "M1 12.2 L1 13 M1 5 L1 5.8",
    "!": "M1 0 L1 8.5 M1 12.2 L1 13",
    "?": "M1 1.7 C4 -2.5 10.5 1.5 5 5.7 Q4 6.5 4 8.5 M4 12.2 L4 13",
    "'": "M2 0 Q2.3 2 0.7 3.5",
    "-": "M0.5 8 L4.5 8",
}
GREAT_L = "M-1.6 -2.2 Q-0.5 -4 2 -3.6 L5.2 -3.6 M2.4 -3.6 L2.4 11 Q2.4 14.5 -1.5 15.7"
CELL = (20, 20)


def pen(canvas: Canvas, path: str, broad: float = 1.1, thin: float = 0.42) -> Field:
    """The mask of a path written with a slanted oval nib of those radii."""
    turn = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    nib = (broad * np.cos(turn) + 1j * thin * np.sin(turn)) * np.exp(-0.45j)
    shapes: list[list[Point]] = []
    for run in trace(path):
        points = [complex(x, y) for x, y in run]
        for a, b in zip(points, points[1:]):
            side = nib[(nib * np.conj((b - a) * 1j)).real.argmax()]
            for shape in (a + nib, b + nib, (a + side, b + side, b - side, a - side)):
                shapes.append([(point.real, point.imag) for point in shape])
    return canvas.polygons(shapes)


def heading() -> None:
    """Writes the glyphs in the order of STROKES, ten to a row."""
    sheet = Image.new("RGBA", (CELL[0] * 10, CELL[1] * 7))
    for index, path in enumerate(STROKES.values()):
        canvas = Canvas(*CELL, scale=12)
        canvas.place(1, 1.5)
        canvas.fill(pen(canvas, path, 1.06, 0.34), "ffffff")
        cover = np.clip((canvas.reduced()[..., 3] - 0.14) / 0.72, 0, 1)
        alpha = ((cover * 3).round() * 85).astype(np.uint8)
        glyph = np.dstack([np.full_like(alpha, 255)] * 3 + [alpha])
        sheet.paste(Image.fromarray(glyph), (index % 10 * CELL[0], index // 10 * CELL[1]))
    sheet.save(OUT / "heading.png", optimize=True)


def word(canvas: Canvas, letters: str, x: float, y: float, size: float, broad: float) -> Field:
    """The mask of a word whose capitals' top left is at (x, y)."""
    mask = np.zeros_like(canvas.x)
    for letter in letters:
        canvas.place(x, y, size)
        mask = np.maximum(mask, pen(canvas, STROKES[letter], broad, 0.5))
        x += (max(across for run in trace(STROKES[letter]) for across, _ in run) + 1.7) * size
    canvas.place()
    return mask


def gild(canvas: Canvas, mask: Field, top: float, bottom: float, bevel: float) -> None:
    """Paints lettering in bevelled gold."""
    tone = np.interp(canvas.y, np.linspace(top, bottom, 5), [0.95, 0.84, 0.7, 0.48, 0.6])
    gold = ("5a2408", "b45410", "f09820", "ffd858", "fffce0")
    canvas.fill(mask, ramp(tone + canvas.relief(mask, bevel) * 0.36, gold))


def lantern(canvas: Canvas) -> None:
    """Paints a lit lantern, 20 wide and 36 tall, that hangs from the placed origin."""
    canvas.brass(canvas.oval(0, 3.5, 3.8) - canvas.oval(0, 3.5, 2.2))
    glass = canvas.shape("M-7 13 L7 13 Q11 22 6 30 L-6 30 Q-11 22 -7 13")
    canvas.fill(canvas.grow(glass, 1.2), "1c0e0c")
    canvas.fill(glass, ramp(canvas.halo(0, 23, 8, 10), ("b03c10", "f08018", "ffc040", "ffe890")))
    canvas.fill(canvas.shape("M0.7 14.5 C0 19 4 20.5 3.5 25 C3 29.5 -3.5 29.5 -3.5 24.5 Q-3.3 19 0.7 14.5"), "ffffff")
    canvas.fill(canvas.oval(0, 27, 1.3, 2), "ffc040")
    canvas.fill(canvas.line("M-4.5 13 Q-7.3 22 -4 30 M4.5 13 Q7.3 22 4 30", 0.9), "7a3810")
    canvas.brass(canvas.shape("M-2.5 6.5 L2.5 6.5 Q4 10 10 12 L10 14 L-10 14 L-10 12 Q-4 10 -2.5 6.5"))
    canvas.brass(canvas.shape("M-7 29.5 L7 29.5 L6 32 L8.5 33.5 L8.5 35 L-8.5 35 L-8.5 33.5 L-6 32"))
    metal = canvas.alpha * (1 - glass)
    canvas.fill(metal * canvas.halo(7, 22, 4.5, 40), "502008", 0.7)
    canvas.fill(canvas.line("M-9 12.3 L9 12.3 M-6 32 L6 32", 0.6), "6b3010")
    canvas.fill(canvas.line("M-1.8 7.6 Q-2.8 10 -5.5 11.2 M-5.5 33.6 L-2 33.6", 1), "fff8d0")


def logo() -> None:
    """Writes the title: two lines, a flourish, and a lantern on a scrolled bracket."""
    c = Canvas()
    small = np.maximum(word(c, "The", 60, 9, 1.45, 1.25), word(c, "Last", 123, 9, 1.45, 1.25))
    large = word(c, "antern", 48, 29, 2.72, 1.32)
    c.place(26, 24, 2.9)
    large = np.maximum(large, pen(c, GREAT_L, 1.6, 0.5))
    c.place()
    tail = c.line(
        "M22 70 C40 66 52 76 80 75.5 C110 75 124 71 150 72.5 C180 74 196 80 210 75 C217 72 212 66 208 70",
        4,
        7,
        3.5,
        2.2,
        2.2,
        2.4,
        1.4,
    )
    large = np.maximum(large, tail)
    bracket = c.line("M190 23 C185 27 182 19 188 18 C198 16 200 26 207 16 C213 5 228 3 229 13", 1.3, 2.6, 2.4, 1.8)
    stars = np.zeros_like(small)
    for x, y, size in ((247, 20, 3.6), (241, 72, 4), (198, 8, 3.4), (17, 42, 4.4), (52, 23, 3)):
        c.place(x, y, size)
        stars += c.shape("M0 -1.2 Q0.15 -0.15 1 0 Q0.15 0.15 0 1.2 Q-0.15 0.15 -1 0 Q-0.15 -0.15 0 -1.2")
    c.place()
    letters = np.maximum(np.maximum(small, large), bracket)
    backing = c.grow(c.grow(letters, 1.3), 1.3)
    c.fill(np.maximum(backing, c.shift(backing, 0.5, 1.5)), "180c28")
    c.fill(c.grow(stars, 1), "582418")
    c.fill(c.grow(letters, 1.5), ramp(c.halo(228, 40, 120), ("5c1c28", "a03c14")))
    c.fill(c.shift(letters, 0.25, 1), "401408")
    gild(c, small, 8, 31, 0.5)
    gild(c, bracket, 0, 44, 0.5)
    gild(c, large, 30, 70, 0.75)
    c.fill(stars, "fff4c0")
    lamp = Canvas()
    lamp.place(229, 11, 1.42)
    lantern(lamp)
    lamp.light(lamp.halo(0, 23, 8), "ffb040", 0.45)
    outline = c.grow(lamp.alpha, 1.2)
    c.fill(np.maximum(outline, c.shift(outline, 0.5, 1.2)), "180c28")
    c.fill(lamp.alpha, lamp.color)
    save(sharpen(c.reduced(), 0.3), "logo", 120)


if __name__ == "__main__":
    logo()
    heading()
