"""The skies, seas, buildings and figures that chapters.py and menu.py paint with. It writes nothing."""

from collections.abc import Sequence

import numpy as np

from .paint import Canvas, Field, Point, ramp, rgb, step, trace

Spot = tuple[float, float, float]


def mix(a: str, b: str, share: float) -> str:
    """A colour that is `share` of the way from one to another."""
    return bytes(((rgb(a) * (1 - share) + rgb(b) * share) * 255).astype(np.uint8)).hex()


def sky(c: Canvas, horizon: float, *colors: str) -> None:
    """Covers the picture with a gradient that is a little streaky, as if brushed."""
    c.fill(np.ones_like(c.x), ramp(c.y / horizon + (c.noise(70, 7) - 0.5) * 0.08, colors))


def sparkles(c: Canvas, spots: Sequence[Spot], color: str) -> None:
    """Paints four-pointed stars, each a position and a size."""
    star = trace("M0 -1.2 Q0.1 -0.1 1 0 Q0.1 0.1 0 1.2 Q-0.1 0.1 -1 0 Q-0.1 -0.1 0 -1.2")[0]
    mask = c.polygons([[(x + 0.4 + a * size, y + 0.4 + b * size) for a, b in star] for x, y, size in spots])
    c.light(c.blur(mask, 2), color, 1.5)
    c.fill(mask, mix(color, "ffffff", 0.6))


def stars(c: Canvas, count: int, where: Field) -> None:
    """Scatters stars of one pixel, as bright as `where`."""
    points = np.zeros((c.height, c.width), np.float32)
    points[c.random.integers(0, c.height, count), c.random.integers(0, c.width, count)] = (
        c.random.uniform(0.4, 1, count) ** 3
    )
    c.light(points.repeat(c.scale, 0).repeat(c.scale, 1) * where, "f0f0ff")


def motes(c: Canvas, count: int, area: tuple[float, float, float, float], color: str) -> None:
    """Scatters glowing specks in a box."""
    spots = c.random.uniform((area[0], area[1], 0.45), (area[2], area[3], 1.05), (count, 3))
    mask = c.ovals([(int(x) + 0.4, int(y) + 0.4, size, size) for x, y, size in spots])
    c.light(c.blur(mask, 1.8), color, 6)
    c.fill(mask, mix(color, "ffffff", 0.6))


def clouds(c: Canvas, banks: Sequence[Spot], body: str, lit: str, light: Point = (0, 2), opacity: float = 1) -> None:
    """Paints flat-bottomed clouds, each a position and a half width, with an edge that catches the light."""
    puffs = []
    for x, y, reach in banks:
        puffs += [(x, y, reach * 1.25, 1.5), (x + reach * 0.45, y + 3, reach * 0.7, 1)]
        for along in np.linspace(-0.8, 0.8, 8):
            radius = reach * 0.19 * (1.15 - abs(along)) * c.random.uniform(0.6, 1.25)
            puffs.append((x + along * reach, y - radius * 0.7, radius * 1.7, radius))
    mask = c.ovals(puffs)
    c.fill(c.blur(mask, 0.3), body, opacity)
    c.fill(c.blur(c.rim(mask, light[0] * 2.5, light[1] * 2.5), 1.5) * mask, lit, opacity * 0.6)
    c.fill(c.rim(mask, light[0] * 0.6, light[1] * 0.6), lit, opacity * 0.9)


def water(c: Canvas, horizon: int, tint: str, glint: str, under: float) -> None:
    """Mirrors what is above the horizon in ripples, with a path of light at x `under`."""
    below = np.maximum(c.y - horizon, 0)
    ripple = c.noise(13, 1.3, 2)
    columns = np.clip((c.x + (ripple - 0.5) * (5 + below * 0.5)) * c.scale, 0, c.width * c.scale - 1).astype(int)
    rows = np.clip((horizon - below * 1.25 - 0.3) * c.scale, 0, None).astype(int)
    sea = c.fill((below > 0).astype(np.float32), c.color[rows, columns])
    c.fill(sea * (0.3 + step(below, 0, 45) * 0.45 + step(ripple, 0.42, 0.3) * 0.16), tint)
    path = np.exp(-(((c.x - under) / (11 + below * 0.6)) ** 2))
    c.light(sea * step(c.noise(8, 1.1, 2) + path * 0.36, 0.76, 0.86) * (0.22 + path * 0.75), glint)


def rough(c: Canvas, path: str, amount: float = 2.5) -> Field:
    """The mask of a shape whose edge is weathered."""
    return step(c.blur(c.shape(path), amount / 2) + (c.noise(6, 5, 2) - 0.5) * 0.75, 0.47, 0.53)


def rock(c: Canvas, path: str, dark: str, body: str, lit: str, light: Point) -> Field:
    """Paints a crag in facets, with a rim of light."""
    mask = rough(c, path)
    facets = np.floor(c.noise(13, 22, 3) * 6) / 6
    near = np.clip(c.blur(c.rim(mask, light[0] * 9, light[1] * 9), 4), 0, 1)
    c.fill(mask, ramp(facets * 0.7 + near * 0.5 - 0.15, (dark, body)))
    c.fill(mask * (c.shift(facets, -light[0], -light[1]) < facets) * (0.06 + near * 0.5), lit)
    c.fill(c.rim(mask, *light), lit, 0.9)
    return mask


def mist(c: Canvas, y: float, height: float, color: str, opacity: float) -> None:
    """Lays a drifting band of fog."""
    c.fill(np.exp(-np.minimum(((c.y - y) / height) ** 2, 30)) * step(c.noise(55, 7), 0.1, 0.85), color, opacity)


def rays(c: Canvas, x: float, y: float, count: int) -> Field:
    """A mask of uneven shafts of light from a point."""
    angle = np.arctan2(c.y - y, c.x - x)
    return step(np.sin(angle * count) + np.sin(angle * (count // 2 + 1) + 1) * 0.6, -0.1, 0.9)


def grass(c: Canvas, roots: Sequence[Spot], color: str, heads: bool = False) -> None:
    """Paints tufts, each a position and a height, with bulrushes' heads if asked."""
    blades, tips = "", ""
    for x, y, height in roots:
        for index, lean in enumerate(np.linspace(-0.4, 0.4, 5) + c.random.normal(0, 0.08, 5)):
            tall = height * c.random.uniform(0.6, 1)
            blades += f"M{x + lean * 5:f} {y} Q{x + lean * 6:f} {y - tall * 0.7:f} {x + lean * tall:f} {y - tall:f} "
            if heads and index in (1, 2):
                tips += f"M{x + lean * tall * 0.8:f} {y - tall * 0.87:f} L{x + lean * tall:f} {y - tall:f} "
    c.fill(np.maximum(c.line(blades, 1.6, 1, 0.3), c.line(tips, 2.4)), color)


def lighthouse(c: Canvas, place: Spot, shade: str, gloom: float, lit: str, burning: bool) -> None:
    """Paints the tower, 72 tall at size 1, with its lamp 59 up. It is `gloom` of the way to `shade`."""
    c.place(*place)
    across = (c.x - place[0]) / place[2]
    up = (place[1] - c.y) / place[2] + (across / 8) ** 2 * 0.9
    tower = c.fill(c.shape("M-11 4 Q-7.5 -22 -6.3 -50 L6.3 -50 Q7.5 -22 11 4"), mix("f8ecd8", shade, gloom))
    c.fill(tower * ((up + 1) % 20 > 11), mix("d03838", shade, gloom))
    c.fill(tower * step(across, -5, 7), shade, 0.68)
    c.fill(tower * step(up, 42, 50), shade, 0.6)
    glass = c.shape("M-5 -53 L-5 -64 L5 -64 L5 -53")
    c.fill(glass, "ffe080" if burning else mix(shade, lit, 0.3))
    iron = c.shape("M-6 -47 L-10 -51 L-10 -52.5 L10 -52.5 L10 -51 L6 -47 M-7.5 -63.5 Q-5 -69 0 -71 Q5 -69 7.5 -63.5")
    bars = "M-9.5 -56 L9.5 -56 M-9.5 -56 L-9.5 -52 M9.5 -56 L9.5 -52 M-7 -56 L-7 -52 M7 -56 L7 -52 M0 -70 L0 -76"
    frame = "M-5 -53 L-5 -64 M5 -53 L5 -64 M-1.8 -53 L-1.8 -64 M1.8 -53 L1.8 -64"
    c.fill(np.maximum(c.line(bars + frame, 0.8), np.maximum(iron, c.oval(0, -72, 1.4))), mix(shade, "080410", 0.45))
    c.fill(c.rim(np.maximum(tower, iron), -1, -0.3), lit, 0.85)
    c.fill(c.line("M-1 -24 L-1 -26.5 M-1 -41 L-1 -43", 2.2), "ffd070" if burning else mix(shade, "000000", 0.4))
    c.fill(c.line("M-1.5 3 L-1.5 -4", 4.4), mix(shade, "000000", 0.4))
    if burning:
        c.light(c.halo(0, -59, 17), "ffb040", 0.75)
        c.light(c.halo(0, -59, 5.5), "fffff0", 1.5)
    c.place()


def beam(c: Canvas, x: float, y: float, slope: float, color: str, strength: float) -> None:
    """Paints a lighthouse's two beams."""
    along = np.abs(c.x - x)
    off = np.abs(c.y - y - (c.x - x) * slope) / (3 + along * 0.14)
    c.light((step(off, 1.1, 0.8) * 0.6 + step(off, 0.6, 0.2) * 0.4) * np.exp(-along / 130), color, strength)


def house(c: Canvas, place: Spot, wall: str, roof: str, lit: str, flip: bool = False) -> None:
    """Paints a crooked cottage with lit windows."""
    c.place(*place, flip)
    walls = c.fill(c.shape("M-8 6 L-8.5 -11 L-3 -19 L10 -11 L9.5 6"), wall)
    c.fill(walls * c.shape("M2.5 7 L2.5 -14 L12 -14 L12 7"), roof, 0.5)
    c.fill(c.line("M-8 -9 L2.5 -9 M2.5 -10 L2.5 5", 0.7), roof, 0.7)
    top = c.shape(
        "M-10.5 -9.5 Q-6 -14 -3 -21 L4 -20 L4 -24 L7 -24 L7 -20 L8 -20 Q9 -14 12.5 -9.5 L2.5 -9 L-3 -17.5 L-9 -9"
    )
    c.fill(top, roof)
    c.fill(c.rim(top, 0.8, -0.8), lit, 0.85)
    windows = c.shape(
        "M-6 -7 L-3.5 -7 L-3.5 -3.3 L-6 -3.3 M-2 -7 L0.5 -7 L0.5 -3.3 L-2 -3.3 M5.5 -6.5 L7.5 -6.5 L7.5 -3.5 L5.5 -3.5"
    )
    c.light(c.halo(-2, -5, 6), "ff8020", 0.4)
    c.fill(np.maximum(windows, c.oval(-3, -12.3, 1.2)), "ffd868")
    c.place()


def boat(c: Canvas, place: Spot, hull: str, sail: str) -> None:
    """Paints a fishing boat under sail."""
    c.place(*place)
    c.fill(c.line("M-8 2 L8 2 M-5 4.3 L6 4.3 M-2 6.6 L3 6.6", 1), hull, 0.45)
    c.fill(c.shape("M-1 -22 Q-4 -12 -10 -6 L-1 -5.5 M1 -21 Q9 -13 10 -5.5 Q5 -7 1 -5.5"), sail)
    c.fill(c.shape("M-11 -4.5 Q0 -2 12 -5 Q10 0 7 1 L-8 1 M-0.5 -24 L5 -23 L0.5 -21.7 L0.5 0 L-0.5 0"), hull)
    c.place()


def gulls(c: Canvas, spots: Sequence[Spot], color: str) -> None:
    """Paints distant birds."""
    for spot in spots:
        c.place(*spot)
        c.fill(c.line("M0 0 Q-2 -3 -5 -1.5 M0 0 Q2 -3.5 5 -2.5", 1.3, 1, 0.4), color)
    c.place()


def wick(c: Canvas, place: Spot, flip: bool = False, glow: float = 1) -> None:
    """Paints Wick, 27 tall at size 1, holding up his lantern."""
    c.place(*place, flip)
    c.light(c.halo(10.5, -14, 30), "ff8828", 0.42 * glow)
    c.light(c.halo(10.5, -14, 12), "ffb848", 0.55 * glow)
    c.cel(c.line("M-1 -13 C-7 -16 -9 -9 -13 -12 Q-16 -14.5 -19 -12", 2, 3, 1.4), "e03840", "b02038", edge=0.5, depth=1)
    c.cel(c.line("M-2 -5 L-2.8 -1 L-1.4 -0.8 M2 -5 L2.4 -1 L4 -0.8", 2.2), "784020", "502818", edge=0.5, depth=1)
    c.cel(c.shape("M-3 -13 L3 -13 L4.6 -4.3 Q0 -3.3 -4.4 -4.3"), "f8e0b0", "c09878", edge=0.5)
    c.cel(c.line("M2 -11 Q6 -12 9 -18.5", 2), "f8e0b0", "d8b088", edge=0.5, depth=0.6)
    c.cel(c.shape("M-3 -14 L3.5 -13 Q1 -7.5 -7 -6.5 Q-5.5 -10 -3 -14"), "28a098", "186070", edge=0.5)
    hood = "M-5.5 -18 Q-6 -22 -10.5 -24.5 C-4 -28 6 -26 6 -18.5 C6 -11.5 -5 -11.5 -5.5 -18"
    c.cel(c.shape(hood), "28a098", "186070", "a0e8b8", 0.5)
    face = c.fill(c.oval(2.3, -17.8, 3.5, 3.7), "ffd8a8")
    c.fill(face * c.oval(1, -21.6, 5, 2), "884020")
    c.fill(c.ovals([(1.8, -17.8, 0.55, 0.95), (4.4, -17.9, 0.5, 0.95)]), "281420")
    c.fill(c.line("M-3.5 -13.5 Q0 -12 3.8 -13.2", 2.2), "e83840")
    c.fill(c.shape("M8 -16 L10.5 -19.5 L13 -16 L13.4 -13.5 L12.7 -10 L8.3 -10 L7.6 -13.5"), "884810")
    c.fill(c.shape("M8.7 -15.8 L12.3 -15.8 L12.6 -13.5 L12 -11.2 L9 -11.2 L8.4 -13.5"), "fff8c8")
    c.light(c.halo(10.5, -13.5, 4), "ffd870", 0.7)
    c.place()


def keeper(c: Canvas, place: Spot) -> None:
    """Paints Keeper Brindle, 33 tall at size 1, waving to the left."""
    c.place(*place)
    c.cel(c.line("M-3 -5 L-3 -1 L-5 -1 M3.5 -5 L3.5 -1 L2 -1", 3), "483038", "281820", edge=0.5)
    c.cel(c.line("M-5 -17 Q-10 -18 -12 -23", 4, 3.2), "4878c0", "3860a8", edge=0.5)
    c.cel(c.oval(-12.5, -25, 1.9), "ffd0a8", "ffd0a8", edge=0.5)
    coat = c.cel(c.shape("M-5 -20 C-10 -14 -9 -8 -8 -4 Q0 -2.5 8 -4 Q10 -15 5 -20"), "4070b8", "4070b8", edge=0.5)
    c.fill(c.rim(coat, 4, 1), "284080")
    c.fill(c.rim(coat, -1, 0), "a8c8e8")
    c.fill(c.ovals([(-3.5, -9.5, 0.8, 0.8), (-3.5, -6.3, 0.8, 0.8)]), "ffd858")
    c.cel(c.oval(4.5, -9, 1.7), "f8c098", "f8c098", edge=0.4)
    c.cel(c.line("M4.5 -18 Q9.5 -14 6.5 -10.5", 3.6), "3860a8", "3860a8", edge=0.5)
    c.cel(c.oval(-1, -23, 5), "f8c098", "f8c098", edge=0.5)
    beard = "M-6 -21.5 Q-1 -20 3.8 -23.5 Q5 -15 -2.5 -12.5 Q-8 -15 -6 -21.5"
    c.cel(c.shape(beard), "ffffff", "e0d8e8", edge=0.4, depth=1)
    c.fill(c.oval(-2.6, -21.4, 1.5, 1.2), "f07868")
    c.fill(c.ovals([(-4.2, -23.6, 0.55, 0.85), (-0.5, -23.6, 0.55, 0.85), (-2.5, -18, 1.2, 0.5)]), "381820")
    hat = "M-8 -25.3 L-5 -27 C-4 -33.5 4 -33.5 4.5 -27 L8.5 -21.5 Q0 -27 -8 -25.3"
    c.fill(c.rim(c.cel(c.shape(hat), "ffd848", "ffd848", edge=0.5), 2, 0.5), "d89020")
    c.place()


def gloom(c: Canvas, place: Spot, rim: str, flip: bool = False) -> None:
    """Paints a horned blob with glowing eyes."""
    c.place(*place, flip)
    body = c.shape("M-6 0 Q-8 -4 -5 -8 L-5.5 -13 L-2 -9.7 L2 -9.7 L5.5 -13 L5 -8 Q8 -4 6 0 Q0 1.5 -6 0")
    c.cel(body, "38205c", "20103c", rim, 0.4)
    eyes = c.shape("M-3.6 -6.8 L-0.3 -5.2 Q-3 -2 -3.6 -6.8 M4.8 -6.8 L1.5 -5.2 Q4.2 -2 4.8 -6.8")
    c.light(c.halo(0.6, -5, 5, 3), "ffa020", 0.3)
    c.fill(eyes, "ffe850")
    c.place()
