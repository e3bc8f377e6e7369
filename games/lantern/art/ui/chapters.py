"""Writes assets/ui/chapter1.png to chapter4.png and ending.png, the storybook's pictures."""

import numpy as np

from . import scenery as draw
from .paint import Canvas, Field, ramp, save, sharpen, step
from .scenery import Spot


def finish(c: Canvas, name: str) -> None:
    """Adds the paper's tooth, darkens the corners and the foot, and saves."""
    c.color *= (0.97 + c.noise(2, 2, 1) * 0.06)[..., None]
    c.fill(step(np.hypot((c.x - 128) / 128, (c.y - 85) / 110), 0.85, 1.5), "100820", 0.5)
    c.fill(step(c.y + (c.noise(30, 8) - 0.5) * 5, 137, 157), "080810")
    save(sharpen(c.reduced(), 0.35), name, dither=0.85)


def harbour() -> None:
    """Tallow Harbour at sunset."""
    c = Canvas(seed=3)
    draw.sky(c, 102, "30286c", "74408c", "d06078", "f89858", "ffd078")
    draw.stars(c, 150, step(c.y, 35, 0))
    c.light(draw.rays(c, 148, 92, 15) * c.halo(148, 92, 100), "ffc070", 0.2)
    c.light(c.halo(148, 92, 48, 32), "ffd070", 0.8)
    c.fill(c.oval(148, 91, 14), "fffad8")
    draw.clouds(c, [(55, 34, 46), (172, 20, 30), (250, 54, 30)], "80448c", "ff9880")
    draw.clouds(c, [(112, 62, 26), (178, 76, 20), (30, 60, 28)], "d86878", "ffd890")
    c.fill(draw.rough(c, "M40 104 Q80 78 104 93 Q116 91 134 103 M170 104 Q190 90 256 88 L256 104"), "b85878")
    draw.beam(c, 213, 31, -0.03, "ffe0a0", 0.5)
    draw.lighthouse(c, (213, 82, 0.87), "48285c", 0.15, "ffd890", True)
    draw.rock(
        c, "M174 106 L186 96 L192 85 Q214 78 236 85 L244 93 L260 95 L260 106", "2c1c48", "68386c", "ffa870", (-1, -1)
    )
    draw.house(c, (235, 85, 0.55), "a06880", "40244c", "ffa870", True)
    draw.rock(c, "M-5 60 Q30 62 52 80 Q80 90 106 104 L-5 106", "48285c", "784070", "f89070", (1, -1))
    for x, y, size in ((12, 66, 0.75), (33, 73, 0.7), (52, 83, 0.7), (72, 93, 0.6), (89, 101, 0.55)):
        draw.house(c, (x, y, size), "a86080", "54285c", "ffa070")
    draw.water(c, 103, "38286c", "ffe8a0", 148)
    draw.boat(c, (182, 121, 0.95), "301c40", "a03850")
    draw.boat(c, (122, 108, 0.45), "583060", "884068")
    for x, y, size, wall in (
        (10, 99, 1.15, "805078"),
        (38, 104, 1.0, "986068"),
        (60, 113, 0.9, "685080"),
        (19, 124, 1.3, "784860"),
    ):
        draw.house(c, (x, y, size), wall, "301c44", "f88860")
    draw.rock(c, "M-5 127 L30 125 L42 114 L68 116 L78 130 L84 160 L-5 160", "140c28", "382448", "c86860", (1, -1))
    pier = c.line("M78 134 L78 160 M102 134 L102 160 M129 125 L129 160 M52 125 L52 160", 3.6)
    pier = c.fill(np.maximum(pier, c.box(0, 132, 134, 137)), "201430")
    c.fill(c.rim(pier, 0.8, -1), "e88858")
    c.fill(c.line("M52 126 Q66 133 80 126 M80 124 L80 132", 1.1), "201430")
    draw.gulls(c, [(132, 44, 1.1), (146, 51, 0.8), (120, 37, 0.7), (180, 56, 0.7)], "482858")
    draw.wick(c, (106, 132, 1.1), glow=0.7)
    finish(c, "chapter1")


def tree(c: Canvas, place: Spot, color: str, lit: str, flip: bool = False) -> None:
    """Paints a twisted tree, 100 tall at size 1, hung with moss."""
    c.place(*place, flip)
    wood = c.line("M0 4 C10 -25 -10 -42 0 -64 Q7 -80 2 -100", 17, 10, 8, 5)
    limbs = "M-1 -54 C14 -74 30 -62 50 -84 M0 -66 Q-18 -70 -26 -90 M2 -12 Q8 0 24 4 M2 -14 Q-6 0 -20 4 M3 -78 Q18 -82 25 -98"
    wood = np.maximum(wood, c.line(limbs, 7, 4, 1.5))
    wood = np.maximum(wood, c.line("M26 -69 Q42 -64 52 -68 Q58 -71 55 -75 M0 -36 Q14 -38 18 -48", 3, 1))
    leaves, moss = [], ""
    for x, y, reach in ((0, -102, 30), (40, -92, 24), (-26, -90, 20)):
        for dx, dy, size in c.random.uniform((-1, -1, 1.5), (1, 1, 4), (70, 3)):
            leaves.append((x + dx * reach, y + dy * 10 * (1.15 - dx * dx), size * 1.5, size))
        for dx, drop in c.random.uniform((-0.9, 10), (0.9, 36), (11, 2)):
            root = x + dx * reach
            moss += f"M{root:f} {y} Q{root + 2:f} {y + drop / 2:f} {root:f} {y + drop:f} "
    whole = c.fill(np.maximum(np.maximum(wood, c.ovals(leaves)), c.line(moss, 2.4, 1.5, 0.4)), color)
    side = -1 if flip else 1
    c.fill(wood * step(c.noise(1.6, 14, 2), 0.55, 0.7) * c.rim(whole, side * 7, 0), lit, 0.25)
    c.fill(c.rim(whole, side * 0.8, 0.2), lit, 0.65)
    c.place()


def marsh() -> None:
    """Mistwood under the moon."""
    c = Canvas(seed=5)
    draw.sky(c, 108, "0c1438", "183058", "2c6078", "68a8a8")
    draw.stars(c, 300, step(c.y, 90, 10))
    c.light(c.halo(146, 44, 52), "78c0d0", 0.6)
    moon = c.fill(c.oval(146, 44, 22), "f0f8e0")
    c.fill(moon * step(c.noise(11, 10), 0.5, 0.62), "b8d8d0", 0.6)
    c.fill(c.blur(c.rim(moon, -3, 2), 1) * moon, "a0c8d0", 0.7)
    draw.clouds(c, [(176, 62, 28), (104, 36, 22)], "407088", "c0e8e0", (0, -1.4), 0.85)
    x: float
    for x, size, flip in ((70, 0.42, False), (112, 0.3, True), (150, 0.24, False), (186, 0.38, True)):
        tree(c, (x, 106, size), "3c7488", "58949c", flip)
    draw.mist(c, 102, 12, "88c0c0", 0.7)
    tree(c, (44, 108, 0.68), "204860", "5898a0")
    tree(c, (216, 108, 0.62), "204860", "5898a0", True)
    draw.grass(c, [(x, 109, 9) for x in (*range(20, 96, 6), *range(180, 240, 6))], "204860")
    draw.water(c, 108, "0c2440", "c8f0e8", 146)
    draw.mist(c, 110, 7, "90c8c8", 0.55)
    for index in range(13):
        x, y = 96 + index * 6.6, 126 - np.sin(index / 12 * np.pi) * 7
        fade = float(np.clip(1.35 - index / 9, 0.12, 1))
        plank = c.line(f"M{x} {y + 1.5:f} L{x + 3} {y + 1.2:f}", 3)
        rail = c.line(
            f"M{x} {y - 8:f} Q{x + 3} {y - 6:f} {x + 6.6} {118 - np.sin((index + 1) / 12 * np.pi) * 7:f} M{x} {y:f} L{x} {y - 9:f}",
            0.9,
        )
        c.light(c.halo(x + 2, y + 2, 7), "ffa030", fade * 0.35)
        c.fill(np.maximum(plank, rail * 0.75), "ffd878", fade)
    draw.rock(c, "M-5 120 Q50 116 70 126 L94 126 L102 140 L90 160 L-5 160", "06101c", "143040", "58a090", (0.5, -1))
    draw.rock(c, "M260 118 Q215 118 182 127 L172 142 L190 160 L260 160", "06101c", "143040", "58a090", (-0.5, -1))
    c.fill(c.ovals([(118, 138, 7, 1.6), (131, 142, 5, 1.3), (160, 136, 6, 1.4)]), "286860")
    tree(c, (12, 128, 1.2), "081424", "40808c")
    tree(c, (252, 128, 1.15), "081424", "40808c", True)
    draw.grass(
        c,
        [(38, 130, 26), (48, 142, 20), (228, 132, 28), (186, 146, 20), (218, 140, 18), (104, 150, 16)],
        "06101c",
        True,
    )
    draw.gloom(c, (202, 123, 1), "80a0d0", True)
    draw.motes(c, 26, (25, 60, 235, 128), "c8f060")
    draw.wick(c, (80, 127, 1.1))
    finish(c, "chapter2")


def crystals(c: Canvas, place: Spot, colors: tuple[str, str, str, str], turn: float = 0) -> None:
    """Paints a glowing cluster, 40 tall at size 1. The colours run from dark to light."""
    c.place(*place)
    c.light(c.halo(np.sin(turn) * 16, -np.cos(turn) * 16, 32), colors[2], 0.4)
    for lean, length, half in (
        (-0.42, 29, 4),
        (0.38, 32, 4.4),
        (-0.03, 43, 5.8),
        (-0.9, 18, 3.2),
        (0.85, 19, 3.4),
        (0.2, 15, 3),
    ):
        way = np.exp(1j * (lean + turn + c.random.normal(0, 0.05)))
        far = np.hypot(c.x - place[0], c.y - place[1]) / place[2] / length
        neck = length - half * 1.7
        for left, right, tone in ((-1, -0.35, 0.3), (-0.35, 0.45, 0.08), (0.45, 1, -0.18)):
            a, b = (neck - (1.5 if abs(side) < 1 else 0) for side in (left, right))
            shaft = [(left * half * 0.7, 0), (left * half, a), (right * half, b), (right * half * 0.7, 0)]
            for face, lift in ((shaft, 0), ([shaft[1], (0, length), shaft[2]], 0.2)):
                points = [complex(x + lean * 5, -y) * way for x, y in face]
                mask = c.fill(
                    c.polygons([[(p.real, p.imag) for p in points]]), ramp(far * 0.62 + tone + lift + 0.06, colors)
                )
                c.fill(c.rim(mask, -0.5, -0.5), colors[3], 0.35)
    c.place()


def arch(c: Canvas, half: float, top: float, color: str, lit: str) -> None:
    """Paints a wall of masonry with a pointed arch through it."""
    left, right, spring = 140 - half, 140 + half, top + half * 0.95
    hole = c.shape(
        f"M{left} 192 L{left} {spring} Q{left} {top + half * 0.25} 140 {top} Q{right} {top + half * 0.25} {right} {spring} L{right} 192"
    )
    course = half / 9 + 2
    row = np.floor(c.y / course)
    along = (c.x + row % 2 * course) / (course * 2)
    joints = (c.y % course < 0.8) | (along % 1 * course * 2 < 0.8)
    stone = np.sin(row * 12.9 + np.floor(along) * 78.2) * 0.05 + c.noise(5, 5) * 0.14
    c.fill(
        1 - hole,
        ramp(c.blur(hole, half / 6) * 0.9 + stone - joints * 0.13 + 0.12, ("06060f", color, lit), (0, 0.25, 1)),
    )
    ring = c.grow(hole, course) - hole
    spokes = np.where(c.y < spring, np.arctan2(c.y - spring, c.x - 140) * half, c.y) % (course * 1.2) < 0.9
    c.fill(ring, ramp(0.2 + stone * 1.2 + c.relief(ring, 0.5) * 0.15 - spokes * 0.3, (color, lit)))
    c.fill(c.grow(hole, 0.9) - hole, lit, 0.8)


def vault() -> None:
    """The Glass Vault's crystals."""
    c = Canvas(seed=8)
    ice, rose = ("182878", "2878d0", "58d8f0", "f0ffff"), ("381060", "8830b8", "e870d8", "ffe8ff")
    c.fill(np.ones_like(c.x), ramp(c.halo(140, 85, 50, 60), ("182058", "3060a0", "68c0d8")))
    arch(c, 36, 36, "243c80", "58a8d0")
    arch(c, 64, 12, "1c2458", "4878b8")
    arch(c, 102, -22, "141434", "484890")
    c.light(draw.rays(c, 140, 84, 13) * c.halo(140, 84, 70), "70d0ff", 0.22)
    crystals(c, (140, 110, 1.5), ice)
    crystals(c, (104, 113, 0.42), rose, -0.15)
    crystals(c, (192, 112, 0.62), rose, 0.1)
    draw.rock(c, "M106 116 L118 106 L162 106 L176 116", "141c48", "284080", "80e0f8", (0, -1))
    draw.water(c, 113, "0c1038", "a0f0ff", 140)
    draw.mist(c, 113, 5, "68a8e0", 0.4)
    crystals(c, (30, 2, 0.95), ice, 2.7)
    crystals(c, (228, 0, 0.8), rose, -2.75)
    roof = "M-5 -5 L-5 26 L8 14 L14 30 L20 8 L44 6 L52 22 L58 5 L76 2 L80 11 L86 -5 M180 -5 L190 14 L196 3 L236 6 L244 32 L250 14 L260 20 L260 -5"
    draw.rock(c, roof, "06060f", "181838", "4868b0", (0.5, 1))
    crystals(c, (14, 128, 1.3), rose, 0.25)
    crystals(c, (240, 134, 1.4), ice, -0.25)
    draw.rock(c, "M-5 122 L30 124 L50 131 L98 130 L110 144 L104 165 L-5 165", "080818", "242450", "8880d0", (0.5, -1))
    draw.rock(c, "M260 126 L226 128 L190 132 L176 146 L190 165 L260 165", "080818", "242450", "68b8e8", (-0.5, -1))
    draw.gloom(c, (201, 132, 0.95), "80b0f0", True)
    draw.motes(c, 22, (50, 25, 225, 110), "68c8ff")
    draw.sparkles(c, [(138, 47, 6), (163, 68, 3.5), (117, 74, 3), (27, 75, 4.5), (224, 77, 4.5), (46, 37, 3)], "a0e8ff")
    draw.wick(c, (72, 131, 1.1))
    finish(c, "chapter3")


def both(mask: Field) -> Field:
    """A mask with its reflection about the middle of the picture."""
    return np.maximum(mask, mask[:, ::-1])


def moth(c: Canvas) -> None:
    """Paints the Snuffer, with wings spread across the sky."""
    c.place(128, 41)
    lower = "M4 8 L78 14 Q92 28 80 38 Q72 38 70 48 Q60 46 56 56 Q54 72 64 82 Q44 76 42 58 Q16 48 4 8"
    upper = "M4 -2 C30 -30 72 -42 116 -34 Q106 -26 110 -16 Q98 -12 101 0 Q88 1 88 14 Q76 11 70 23 Q34 22 4 12"
    veins = "M8 4 Q50 -34 112 -33 M8 4 Q60 -22 108 -16 M8 6 Q60 -4 99 0 M8 8 Q50 8 86 13 M8 10 Q50 20 78 37 M8 12 Q40 28 56 54"
    far = np.hypot(c.x - 128, (c.y - 46) * 1.2) + c.noise(5, 5) * 9
    for path, reach in ((lower, 88), (upper, 112)):
        wing = both(c.shape(path))
        c.fill(c.blur(wing, 2.5), "08040f", 0.9)
        tones = ("10081c", "281444", "482470", "20103c", "683890", "281444")
        c.fill(wing, ramp(far / reach, tones, (0.15, 0.4, 0.72, 0.78, 0.9, 1.05)))
        c.fill(wing * both(c.line(veins, 1.8, 0.7)), "10081c", 0.75)
        c.fill(wing * step(c.blur(wing, 2), 0.9, 0.82), "180c2c", 0.85)
        c.fill(wing * c.grow(1 - wing, 0.8), "b080e0", 0.8)
    for x, y, size in ((66, -11, 1), (50, 33, 0.55)):
        c.light(both(c.halo(x, y, 20 * size)), "e040a0", 0.45)
        for radius, color in ((12, "140820"), (10, "c850b8"), (7.8, "401858"), (6, "ffc878")):
            c.fill(both(c.oval(x, y, radius * size * 1.15, radius * size)), color)
        c.fill(both(c.oval(x, y, 2 * size, 5 * size)), "200828")
    turn = np.linspace(0, 2 * np.pi, 41)
    reach_of_fur = np.where(np.arange(41) % 2, 0.75, 1.0)
    c.fill(c.oval(0, 26, 12, 24), "180c2c")
    c.light(c.halo(0, 28, 17, 16), "9878e0", 0.85)
    c.cel(
        c.polygons([list(zip(np.cos(turn) * reach_of_fur * 24, 1 + np.sin(turn) * reach_of_fur * 19))]),
        "7058a0",
        "403068",
        "b098d8",
    )
    barbs = " ".join(
        f"M{x} {y} L{x - 2} {y - 5} M{x} {y} L{x + 5} {y + 2}"
        for x, y in ((7, -22), (10, -26), (14, -29), (18, -31), (23, -32))
    )
    c.cel(
        both(np.maximum(c.line("M4 -13 Q8 -32 29 -32", 2, 0.8), c.line(barbs, 1.3, 0.5))), "c8b0e8", "a890d0", edge=0.6
    )
    c.cel(both(c.shape("M0 -15 Q10 -16 13 -8 L16 -6 L13 -3 L15 1 L11 2 Q8 9 0 13")), "201038", "100820", "7050a8")
    c.light(both(c.halo(7, -3, 8)), "ff5030", 0.6)
    c.fill(both(c.shape("M2 -1 Q5 -6 12 -8 C12 0 7 2 2 -1")), "ffe058")
    c.fill(both(c.oval(7, -3, 0.7, 2.4)), "501020")
    c.fill(both(c.shape("M0 5.5 L1.5 4.5 L3 5.5 L6 3.5 L3.3 8 L1.5 6.5 L0 8.3")), "e8a0f0")
    c.place()


def storm() -> None:
    """The Snuffer round the dead lighthouse."""
    c = Canvas(seed=11)
    draw.sky(c, 122, "100828", "281850", "503078", "a05890")
    swirl = np.sin(
        np.hypot(c.x - 128, (c.y - 48) * 1.5) / 7 + np.arctan2(c.y - 48, c.x - 128) * 2 + c.noise(30, 18) * 5
    )
    c.light(step(swirl, 0, 0.5) * 0.13 + c.halo(128, 55, 85, 60) * 0.55, "9878d8")
    draw.clouds(c, [(22, 104, 44), (236, 100, 42), (84, 116, 26)], "38245c", "b078c0", (0, -1.4))
    bolt = c.line("M240 54 L230 72 L236 78 L222 98 L226 102 L217 122 M231 85 L243 98 L241 108", 1.6, 0.7)
    c.light(c.blur(bolt, 3), "c0a0ff", 4)
    c.fill(bolt, "f8f0ff")
    moth(c)
    draw.water(c, 122, "140c30", "c8a0f0", 215)
    draw.lighthouse(c, (128, 125, 0.92), "382c68", 0.45, "d8c8ff", False)
    legs = c.line("M112 54 Q100 66 118 77 M110 66 Q102 84 122 90", 3, 2.4, 0.9)
    c.cel(both(legs), "281444", "10081c", "9870c8", 0.4)
    draw.rock(c, "M88 142 L104 128 L112 122 L146 122 L160 130 L178 142", "0c0820", "302050", "a080d0", (-0.5, -1))
    draw.mist(c, 134, 6, "8060b0", 0.5)
    draw.rock(c, "M-5 122 L24 128 L62 130 L76 142 L84 165 L-5 165", "080414", "281840", "c07860", (0.5, -1))
    draw.rock(c, "M260 120 L244 126 L236 136 L214 138 L200 165 L260 165", "080414", "201438", "8060b0", (-0.5, -1))
    rain = " ".join(f"M{x:f} {y:f} L{x - 5:f} {y + 9:f}" for x, y in c.random.uniform((0, 0), (260, 140), (70, 2)))
    c.light(c.line(rain, 0.5), "b0a0f0", 0.2)
    draw.wick(c, (48, 131, 1.05))
    finish(c, "chapter4")


def dawn() -> None:
    """The lighthouse burning as the sun comes back."""
    c = Canvas(seed=14)
    draw.sky(c, 106, "3860b0", "70a0d8", "e0b8c8", "ffc090", "ffe098")
    c.light(draw.rays(c, 66, 102, 17) * c.halo(66, 102, 150), "fff0b8", 0.36)
    c.light(c.halo(66, 102, 55, 38), "ffe080", 0.9)
    c.fill(c.oval(66, 101, 18), "fffff0")
    draw.clouds(c, [(36, 42, 40), (238, 70, 40), (122, 16, 24)], "c8a0c8", "fff0d0")
    draw.clouds(c, [(128, 78, 28), (8, 82, 24)], "f0a8a0", "fffad8")
    c.fill(draw.rough(c, "M96 108 Q122 92 140 98 Q170 88 256 92 L256 108 M-5 96 Q14 96 30 108 L-5 108"), "b888b0")
    draw.water(c, 106, "3068a8", "fff8d0", 66)
    draw.boat(c, (34, 124, 0.8), "483058", "e86860")
    draw.boat(c, (102, 112, 0.42), "705080", "fff0e0")
    draw.beam(c, 194, 34, -0.04, "fff0b0", 0.9)
    draw.house(c, (222, 111, 1.05), "d8b0a8", "684068", "ffd8a0", True)
    draw.lighthouse(c, (194, 111, 1.3), "68487c", 0, "fff8d0", True)
    c.light(draw.rays(c, 194, 34, 12) * c.halo(194, 34, 24), "fff0b0", 0.55)
    cliff = draw.rock(
        c,
        "M94 165 L106 138 L104 127 Q150 126 170 114 Q205 106 260 113 L260 165",
        "281c44",
        "785070",
        "ffc890",
        (-1, -1),
    )
    turf = cliff * (1 - c.shift(draw.rough(c, "M80 170 L90 125 Q150 126 170 114 Q205 106 260 113 L260 170", 5), 0, 9))
    c.fill(turf, ramp(c.noise(9, 2.5) * 0.6 + c.blur(c.rim(cliff, 0, -4), 1) * 0.6, ("204850", "488858", "c8d070")))
    draw.grass(c, [(108, 129, 6), (172, 116, 5), (182, 114, 5), (210, 113, 5), (244, 114, 7)], "689850")
    draw.keeper(c, (162, 122, 1.05))
    draw.wick(c, (124, 129, 1.0), True, 0.5)
    draw.gulls(c, [(96, 56, 1.2), (112, 50, 0.9), (82, 64, 0.7), (236, 20, 0.9)], "ffffff")
    draw.sparkles(c, [(170, 22, 3), (216, 48, 2.5), (164, 52, 2.5)], "ffe090")
    finish(c, "ending")


if __name__ == "__main__":
    harbour()
    marsh()
    vault()
    storm()
    dawn()
