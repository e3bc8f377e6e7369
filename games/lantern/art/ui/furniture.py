"""Writes assets/ui/panel.png, map.png, button.png and button_lit.png: the wood and brass."""

import numpy as np

from .icons import COLORS, LIT, SPARK, frame
from .paint import Canvas, Field, ramp, rgb, save, sharpen, step

Box = tuple[int, int, int, int]

# The dialogue box's ornaments, in the colours of icons.py. A "?" keeps the border, and a "." is clear.
CORNER = """
.kkkkkk?????????? kccccgbk????????? kcyoOgbk????????? kcoOOgbgbkkgbkk?? kcOORgbkgggbkggk? kggggbkkkkkkkkk??
kbbbbk??????????? ?kkgkk??????????? ???bgk??????????? ???kgk??????????? ???kgk??????????? ???gbk???????????
???bkk??????????? ???kgk??????????? ???kgk??????????? ????k????????????"""
CREST = """
??????????????????kcc ?????????????????kcoy ????????????????kcoyc ??kkgbkkkkgggbkkkgOoy
?kggkbggggbkkbggbkbOo ??kkkkkkkkk??kkkkkkbg ???????????????????kk"""


def band(depth: Field, outer: float, inner: float) -> Field:
    """The mask of what lies between two depths."""
    return ((depth > outer) & (depth < inner)).astype(np.float32)


def mirrored(mask: Field) -> Field:
    """A mask with its reflection from left to right."""
    return np.maximum(mask, mask[:, ::-1])


def diamond(c: Canvas, x: float, y: float, across: float, down: float) -> Field:
    """The mask of a lozenge."""
    return (np.abs(c.x - x) / across + np.abs(c.y - y) / down < 1).astype(np.float32)


def rivet(c: Canvas, x: float, y: float, radius: float = 1.5) -> None:
    """Paints a round brass head."""
    c.brass(c.oval(x, y, radius), edge=0.6)


def panel() -> None:
    """Writes the dialogue box, pixel by pixel, since its border is so fine."""
    rows = np.full((54, 248), " ")
    for inset, key in enumerate("kgbki "):
        rows[inset : 54 - inset, inset : 248 - inset] = key
    rows[1, 1:-1] = "c"
    corner = np.array([list(row.replace("_", " ")) for row in CORNER.split()])
    for turned in (rows, rows[::-1], rows[:, ::-1], rows[::-1, ::-1]):
        np.copyto(turned[: corner.shape[0], : corner.shape[1]], corner, where=corner != "?")
    rows[3:-3, 3:40] = " "  # The portrait's frame lies here.
    rows[3:-3, 3] = rows[3, 3:40] = rows[-4, 3:40] = "k"
    crest = np.array([list(row + row[-2::-1]) for row in CREST.split()])
    for turned in (rows, rows[::-1]):
        np.copyto(turned[: crest.shape[0], 149 - crest.shape[1] // 2 :][:, : crest.shape[1]], crest, where=crest != "?")
    picture = np.zeros((192, 256, 4), np.float32)
    for key, color in {**COLORS, " ": "181830", "i": "383060"}.items():
        picture[136:190, 4:252][rows == key] = (*rgb(color), 1)
    save(picture, "panel", 15)


def button(name: str, face: tuple[str, ...], lit: bool) -> None:
    """Writes a menu's button, with the colours of its face from the edge to the middle."""
    c = Canvas(160, 28)
    depth = c.depth(0, 0, 160, 28)
    c.fill(np.ones_like(c.x), "58240c" if lit else "100c1c")
    inside = c.box(4, 4, 156, 24, 2)
    c.fill(inside, ramp(c.halo(80, 20, 75, 17), face))
    c.fill(c.rim(inside, 0, -1), face[-1], 0.8)
    c.fill(c.rim(inside, 0, 1), "ffb040" if lit else "100c20", 0.7)
    corner = mirrored(c.shape("M1 1 L10 1 Q9 5 5.5 5.5 Q5 9 1 10"))
    metal = np.maximum(band(depth, 1, 3), np.maximum(corner, corner[::-1]))
    metal = np.maximum(metal, mirrored(diamond(c, 4, 14, 3.5, 3.5)) * band(depth, 1, 99))
    c.brass(metal)
    if lit:
        c.light(metal, "ffd870", 0.55)
        c.light(c.blur(metal, 1.5) * inside, "ff9020", 0.9)
    else:
        c.fill(metal, "302038", 0.25)
    save(c.reduced(), name, dither=0.7)


def plaque(c: Canvas, box: Box, raised: bool = False) -> None:
    """Paints a brass-edged plate, sunk in the desk or standing on it."""
    left, top, right, bottom = box
    whole = c.box(*box, 4)
    face = c.box(left + 3, top + 3, right - 3, bottom - 3, 2)
    if raised:
        c.fill(c.blur(c.shift(whole, 0.5, 2), 0.75), "080408")
    c.fill(whole, "140a0a")
    c.brass(band(c.depth(*box, 4), 1, 3 if raised else 2.2), edge=0)
    if raised:
        tone = 0.72 - (c.y - top) / (bottom - top) * 0.5 + c.relief(face, 0.75) * 0.45
        c.fill(face, ramp(tone, ("081820", "104048", "1c6468", "308c88", "80d8c0")))
        for x in (left + 6.5, right - 6.5):
            rivet(c, x, (top + bottom) / 2, 1.2)
    else:
        c.fill(face, ramp((c.y - top) / (bottom - top), ("0c0814", "1c1428", "281c34")))
        c.fill(c.rim(face, 0.5, 1), "483448")


def compass(c: Canvas) -> None:
    """Paints the compass in its brass case."""
    c.place(221.5, 29.5)
    c.fill(c.blur(c.shift(c.oval(0, 0, 23), 1, 2), 1), "080408", 0.8)
    c.brass(c.oval(0, 0, 22.3) - c.oval(0, 0, 18.5), 0.75)
    dial = c.fill(c.oval(0, 0, 18), ramp(c.halo(2, 2, 19), ("886038", "d8b880", "f8e8c0")))
    c.fill(c.oval(0, 0, 12.3) - c.oval(0, 0, 11.6), "886038")
    ticks = np.exp(1j * np.arange(16) * np.pi / 8)
    c.fill(
        c.line(" ".join(f"M{t.real * 15:f} {t.imag * 15:f} L{t.real * 17:f} {t.imag * 17:f}" for t in ticks), 0.8),
        "684020",
    )
    for index in (1, 3, 5, 7, 0, 2, 4, 6):
        way = np.exp(1j * index * np.pi / 4)
        tip = way * (12 if index % 2 else 18)
        colors = ("e84840", "901828") if index == 6 else ("c89038", "684020") if index % 2 else ("58a0a0", "183048")
        for side, color in zip((-1, 1), colors):
            shoulder = way * (3 + 3.2j * side)
            c.fill(c.polygons([[(0, 0), (tip.real, tip.imag), (shoulder.real, shoulder.imag)]]), color)
    rivet(c, 0, 0, 2)
    c.light(c.rim(dial, -3, -3) - c.rim(dial, -1.5, -1.5), "ffffff", 0.3)
    c.place()


def desk() -> None:
    """Writes the touch screen in play."""
    c = Canvas(seed=7)
    grain = c.noise(2.5, 70) * 0.5 + np.sin(c.x * 1.3 + c.noise(22, 60, 2) * 26) * 0.08 + c.halo(215, 60, 90, 130) * 0.3
    c.fill(np.ones_like(c.x), ramp(grain, ("180c0c", "382018", "583420", "805030")))
    for x in (47, 110, 173, 236):
        c.fill(c.box(x, 0, x + 1, 192), "100808", 0.8)
        c.fill(c.box(x + 1, 0, x + 2, 192), "906038", 0.3)
    c.fill(step(c.depth(0, 0, 256, 192), 4, 0), "100808", 0.6)
    depth = c.depth(6, 6, 186, 186, 2) - step(c.noise(7, 7), 0.45, 1) * 1.8
    paper = band(depth, 0, 999) * (
        1 - c.shape("M5 61 L11 64 L5 64.5 M121 187 L124 181 L125.5 187 M187 40 L181 43 L187 43.5")
    )
    c.fill(c.blur(c.shift(paper, 1, 1.5), 0.8), "080404", 0.9)
    age = 0.6 + c.noise(40, 40, 5) * 0.3 + c.noise(1.5, 1.2, 1) * 0.05 - np.exp(-np.abs(depth) / 2) * 0.35
    age -= np.exp(-np.abs(depth) / 16) * 0.2
    for along in (c.x, c.y):
        age += np.exp(-np.abs(along - 96) / 3) * np.sign(along - 96) * 0.035
    c.fill(paper, ramp(age, ("583018", "a07040", "d0a870", "e8d0a0", "f8ecc8")))
    rule = band(c.depth(10, 10, 182, 182), 0, 1)
    c.fill(rule * paper, "784820", 0.65)
    for x, y, sx, sy in ((2, 2, 1, 1), (190, 2, -1, 1), (2, 190, 1, -1), (190, 190, -1, -1)):
        outline = ((0, 0), (18, 0), (18, 3), (14, 6), (10, 6.5), (9, 9), (6.5, 10), (6, 14), (3, 18), (0, 18))
        c.brass(c.polygons([[(x + (a + 1) * sx, y + (b + 1) * sy) for a, b in outline]]))
        rivet(c, x + 5.5 * sx, y + 5.5 * sy, 1.7)
    compass(c)
    for top, bottom in ((58, 89), (92, 123), (126, 155)):
        plaque(c, (190, top, 253, bottom))
    plaque(c, (190, 160, 253, 187), raised=True)
    for y in (73, 107):
        c.light(c.halo(204, y, 9), "f08020", 0.45)
    picture = sharpen(c.reduced(), 0.2)
    for top, drawing in ((65, LIT), (100, SPARK)):
        icon = frame(drawing)
        np.copyto(picture[top : top + 16, 196:212], icon, where=icon[..., 3:] > 0)
    save(picture, "map", dither=0.6)


if __name__ == "__main__":
    panel()
    desk()
    button("button", ("14102c", "201c44", "302c60"), lit=False)
    button("button_lit", ("50200c", "883c10", "b05c14"), lit=True)
