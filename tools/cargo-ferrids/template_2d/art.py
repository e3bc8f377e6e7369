"""Draws and composes everything in assets/. It needs Pillow."""

import math
import struct
import wave
import zlib
from pathlib import Path

from PIL import Image, ImageDraw

ASSETS = Path(__file__).with_name("assets")
INK, WHITE, RUST, FUR = "#382030", "#fff8e8", "#b84820", "#f08830"
GRASS, LEAF, SOIL, STONE = "#70d050", "#389848", "#986038", "#784828"
GOLD, AMBER, WOOD, HILL = "#f8e050", "#d08818", "#d8a060", "#78c0a8"


def canvas(width: int = 16, height: int = 16) -> tuple[Image.Image, ImageDraw.ImageDraw]:
    picture = Image.new("RGBA", (width, height))
    return picture, ImageDraw.Draw(picture)


def fox(bob: int, back: int, front: int, tail: int, lift: int = 0) -> Image.Image:
    """It faces right. `back` and `front` move its feet."""
    picture, pen = canvas()
    for x in (6 + back, 9 + front):
        pen.rectangle((x, 12, x + 1, 15 - lift), INK)
    pen.polygon([(5, 12), (1, 11 + tail), (0, 7 + tail), (3, 8 + tail), (6, 10)], RUST)
    pen.rectangle((0, 7 + tail, 1, 8 + tail), WHITE)
    pen.ellipse((4, 7 + bob, 11, 13), FUR)
    pen.rectangle((9, 9 + bob, 10, 12), WHITE)
    for x in (6, 10):
        pen.polygon([(x, 4 + bob), (x, bob), (x + 2, 3 + bob)], RUST)
    pen.ellipse((5, 2 + bob, 13, 8 + bob), FUR)
    pen.polygon([(9, 7 + bob), (14, 6 + bob), (12, 8 + bob), (9, 8 + bob)], WHITE)
    pen.point([(11, 4 + bob), (11, 5 + bob), (14, 6 + bob)], INK)
    return picture


def aseprite(frames: list[tuple[Image.Image, int]], tags: list[tuple[str, int, int]]) -> bytes:
    """Each frame has its milliseconds, and each tag its first and last frame."""

    def chunk(kind: int, data: bytes) -> bytes:
        return struct.pack("<IH", len(data) + 6, kind) + data

    def text(name: str) -> bytes:
        return struct.pack("<H", len(name)) + name.encode()

    colors = sorted({color for picture, _ in frames for _, color in picture.getcolors()})
    palette = b"".join(struct.pack("<H4B", 0, *color) for color in colors)
    listed = b"".join(struct.pack("<HH13x", first, last) + text(name) for name, first, last in tags)
    chunks = [
        chunk(0x2019, struct.pack("<3I8x", len(colors), 0, len(colors) - 1) + palette),
        chunk(0x2004, struct.pack("<6HB3x", 3, 0, 0, 0, 0, 0, 255) + text("Fox")),
        chunk(0x2018, struct.pack("<H8x", len(tags)) + listed),
    ]
    body = b""
    for picture, time in frames:
        cel = struct.pack("<HhhBHh5xHH", 0, 0, 0, 255, 2, 0, 16, 16) + zlib.compress(picture.tobytes())
        data = b"".join(chunks := [*chunks, chunk(0x2005, cel)])
        body += struct.pack("<IHHH2xI", len(data) + 16, 0xF1FA, len(chunks), time, len(chunks)) + data
        chunks = []
    size = (128 + len(body), 0xA5E0, len(frames), 16, 16, 32, 1, 100, len(colors), 1, 1, 0, 0, 16, 16)
    return struct.pack("<I5HIH12xHBBhhHH84x", *size) + body


def earth(left: int, right: int) -> Image.Image:
    """Ground whose surface is so far down the tile at each side."""
    picture, pen = canvas()
    for x in range(16):
        top = math.floor(left + (right - left) * (x + 0.5) / 16)
        for y in range(max(top, 0), 16):
            is_pebble = (x // 2 * 5 + y // 2 * 3) % 11 == 0
            depth = y - top - (x % 4 < 2)
            pen.point((x, y), GRASS if depth < 3 else LEAF if depth < 5 else STONE if is_pebble else SOIL)
    return picture


def tiles() -> Image.Image:
    sheet, pen = canvas(128, 48)
    for index, sides in enumerate([(0, 0), (-16, -16), (16, 0), (0, 16), (0, -16), (-16, 0)]):
        sheet.paste(earth(*sides), (16 * index, 0))
    pen.rectangle((96, 0, 111, 4), WOOD)
    pen.line([(96, 4), (111, 4), (111, 1)], STONE)
    pen.rectangle((114, 0, 115, 15), WHITE)
    pen.polygon([(116, 0), (126, 4), (116, 8)], "#e83848")
    for index, half in enumerate([5, 3, 1, 3]):
        x = 16 * index + 8
        pen.ellipse((x - half, 19, x + half - 1, 29), GOLD, AMBER)
        pen.line((x - 1, 22, x - 1, 26), WHITE if half > 1 else GOLD)
    for box in [(65, 23, 79, 31), (72, 18, 88, 31), (82, 23, 94, 31)]:
        pen.ellipse(box, WHITE)
    pen.rectangle((96, 16, 111, 31), HILL)
    pen.rectangle((112, 16, 127, 31), RUST, STONE)
    pen.line([(119, 16), (119, 23), (112, 23), (127, 23)], STONE)
    pen.polygon([(0, 47), (15, 32), (15, 47)], HILL)
    pen.polygon([(16, 32), (31, 47), (16, 47)], HILL)
    pen.polygon([(32, 47), (38, 41), (41, 41), (47, 47)], HILL)
    return sheet


# `#` is ground, `/` and `\` are slopes, `=` is a plank, `o` a coin and `F` the flag.
LEVEL = r"""
................................................................
................................................................
................................................................
.............................ooo................................
.............................===................................
..................................................oo............
........................===.......===............====...........
...........oo...............................o...................
........../###\.....===................oo...==..................
.....ooo./#####\......................####..................F...
###################..###########...##########....###############
###################..###########...##########....###############
###################..###########...##########....###############
""".split()
SKY = r"""
................................
................................
................................
..cd..................cd........
...........cd...................
............................cd..
......m..............m..........
.....<H>......m.....<H>.........
....<HHH>....<H>...<HHH>....m...
...<HHHHH>..<HHH>.<HHHHH>..<H>..
HHHHHHHHHHHHHHHHHHHHHHHHHHHHHHHH
HHHHHHHHHHHHHHHHHHHHHHHHHHHHHHHH
HHHHHHHHHHHHHHHHHHHHHHHHHHHHHHHH
""".split()


def layer(number: int, name: str, rows: list[str], numbers: dict[str, int], more: str = "") -> str:
    def tile(x: int, y: int) -> int:
        below = {"#": 2, "/": 5, "\\": 6}.get(rows[y - 1][x]) if rows[y][x] == "#" and "#" in numbers else 0
        return below or numbers.get(rows[y][x], 0)

    cells = ",\n".join(",".join(str(tile(x, y)) for x in range(64)) for y in range(13))
    return (
        f' <layer id="{number}" name="{name}" width="64" height="13"{more}>\n'
        f'  <data encoding="csv">\n{cells}\n</data>\n </layer>\n'
    )


def level() -> str:
    def slope(number: int, points: str) -> str:
        shape = f'<object id="1" x="0" y="0"><polygon points="{points}"/></object>'
        return f'  <tile id="{number}">\n   <objectgroup draworder="index">{shape}</objectgroup>\n  </tile>\n'

    def flag(number: int, name: str) -> str:
        value = f'<property name="{name}" type="bool" value="true"/>'
        return f'  <tile id="{number}">\n   <properties>{value}</properties>\n  </tile>\n'

    turns = "".join(f'<frame tileid="{number}" duration="120"/>' for number in range(8, 12))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<map version="1.10" orientation="orthogonal" renderorder="right-down" width="64" height="13"'
        ' tilewidth="16" tileheight="16" infinite="0" nextlayerid="5" nextobjectid="4">\n'
        ' <tileset firstgid="1" name="Meadow" tilewidth="16" tileheight="16" tilecount="24" columns="8">\n'
        '  <image source="tiles.png" width="128" height="48"/>\n'
        + flag(0, "solid") + flag(1, "solid") + slope(2, "0,16 16,0 16,16") + slope(3, "0,0 16,16 0,16")
        + flag(4, "solid") + flag(5, "solid") + flag(6, "one_way")
        + f'  <tile id="8" type="coin">\n   <animation>{turns}</animation>\n  </tile>\n'
        + flag(15, "solid").replace('"15"', '"15" type="brick"') + " </tileset>\n"
        + layer(1, "Sky", [2 * row for row in SKY], {"c": 13, "d": 14, "H": 15, "<": 17, ">": 18, "m": 19}, ' parallaxx="0.5"')
        + layer(2, "Ground", LEVEL, {"#": 1, "/": 3, "\\": 4, "=": 7, "F": 8})
        + layer(3, "Coins", LEVEL, {"o": 9})
        + ' <objectgroup id="4" name="Things">\n'
        '  <object id="1" name="start" x="24" y="146" width="10" height="14"/>\n'
        '  <object id="2" name="flag" x="960" y="0" width="16" height="160"/>\n'
        '  <object id="3" name="den" x="440" y="146" width="10" height="14"/>\n'
        " </objectgroup>\n</map>\n"
    )


def song() -> bytes:
    """A MOD of one pattern. The tune has a word for each two rows, and `-` holds the note."""
    tune = "E2 G2 C3 G2 A2 - G2 - F2 A2 C3 A2 G2 - E2 - D2 F2 A2 F2 E2 G2 C3 E3 D3 B2 G2 B2 C3 - - -".split()
    bass = "C1 G1 C1 G1 F1 C2 C1 G1 D1 A1 C1 G1 G1 D2 C1 G1".split()
    shapes = [[70] * 8 + [-24] * 24, [round(100 * (abs(at - 16) / 8 - 1)) for at in range(32)]]

    def cell(words: list[str], rows: int, row: int, sample: int) -> bytes:
        word = words[row // rows]
        if row % rows or word == "-":
            return struct.pack(">HH", 0, 0xA02)
        period = round(856 / 2 ** (int(word[1]) - 1 + "C.D.EF.G.A.B".index(word[0]) / 12))
        return struct.pack(">HH", period, sample << 12)

    file = struct.pack("20s", b"meadow")
    file += b"".join(struct.pack(">22xHBBHH", 16, 0, volume, 0, 16) for volume in (40, 60))
    file += struct.pack(">22xHBBHH", 0, 0, 0, 0, 1) * 29 + struct.pack("BB128x4s", 1, 127, b"M.K.")
    for row in range(64):
        file += 2 * cell(tune, 2, row, 1) + 2 * cell(bass, 4, row, 2)
    return file + b"".join(struct.pack("32b", *shape) for shape in shapes)


def chime() -> None:
    with wave.open(str(ASSETS / "coin.wav"), "wb") as file:
        file.setparams((1, 1, 11025, 0, "NONE", ""))
        pitches = [1047] * 600 + [1568] * 2000
        levels = (90 * math.exp(-at / 800) * math.sin(2 * math.pi * hz * at / 11025) for at, hz in enumerate(pitches))
        file.writeframes(bytes(128 + round(level) for level in levels))


IDLE = [(fox(0, 0, 0, 0), 500), (fox(1, 0, 0, 1), 500)]
RUN = [(fox(*pose), 90) for pose in [(0, -2, 2, -1), (1, 0, 0, 0), (0, 2, -2, 1), (1, 0, 0, 0)]]
JUMP = [(fox(0, -2, 2, 3, 1), 100)]
(ASSETS / "hero.aseprite").write_bytes(aseprite(IDLE + RUN + JUMP, [("idle", 0, 1), ("run", 2, 5), ("jump", 6, 6)]))
tiles().save(ASSETS / "tiles.png", optimize=True)
IDLE[0][0].resize((32, 32), Image.NEAREST).save(ASSETS / "icon.png", optimize=True)
(ASSETS / "level.tmx").write_text(level())
(ASSETS / "music.mod").write_bytes(song())
chime()
