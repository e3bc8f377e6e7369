"""Writes assets/ui/menu.png, the night behind the menus."""

import numpy as np

from . import scenery as draw
from .furniture import band, diamond, mirrored
from .paint import Canvas, save, sharpen, step


def border(c: Canvas) -> None:
    """Paints the brass frame and its scrolls."""
    depth = c.depth(0, 0, 256, 192)
    c.fill(step(depth, 14, 2), "080818", 0.55)
    c.fill(band(depth, -1, 3), "100c20")
    c.fill(band(depth, 7, 8), "886030", 0.8)
    scroll = c.line(
        "M7 7 C20 6 26 11 22 16 C19 19 14 15 18 13 M7 7 C6 20 11 26 16 22 C19 19 15 14 13 18", 2.4, 1.8, 1.2
    )
    scroll = np.maximum(
        scroll, c.line("M22 5 C28 13 36 12 35 8 M5 22 C13 28 12 36 8 35 M122 5 C116 12 110 3 100 7.5", 1.8, 1.2)
    )
    scroll = np.maximum(scroll, c.shape("M2 2 L15 3 Q10 6 13 13 Q6 10 3 15"))
    c.brass(np.maximum(band(depth, 3, 5), mirrored(np.maximum(scroll, scroll[::-1]))))
    for y in (5.5, 186.5):
        c.brass(diamond(c, 128, y, 8, 5))
        c.fill(diamond(c, 128, y, 4, 2.6), "e06018")
        c.fill(diamond(c, 127.5, y - 0.6, 1.6, 1), "ffe090")


def menu() -> None:
    """Paints the picture, and keeps the middle quiet."""
    c = Canvas(seed=21)
    draw.sky(c, 156, "0c0c28", "141840", "202458", "2c3470", "50508c")
    c.light(c.halo(128, 70, 150, 40) * step(c.noise(36, 22, 4), 0.35, 0.9), "6050b0", 0.2)
    draw.stars(c, 420, step(c.y, 156, 90) * (1 - c.blur(c.box(44, 12, 212, 146), 3) * 0.72))
    c.light(c.halo(28, 62, 24), "8098e0", 0.35)
    c.fill(c.oval(28, 62, 10) * (1 - c.oval(32.5, 59, 9)), "fff4d0")
    draw.sparkles(c, [(230, 48, 3.2), (20, 100, 2.4), (216, 68, 2), (38, 40, 2)], "a0b0ff")
    draw.clouds(c, [(26, 132, 34), (236, 122, 28)], "2c3068", "6870b0", (0, -1.2), 0.85)
    c.fill(draw.rough(c, "M-5 146 Q30 142 50 151 Q66 150 82 158 L-5 158"), "1c2048")
    draw.lighthouse(c, (229, 148, 0.85), "141434", 0.9, "7888c8", True)
    draw.water(c, 156, "0c1030", "7888c8", 30)
    c.light(c.halo(226, 172, 12, 12) * step(c.noise(8, 1.1, 2), 0.5, 0.7), "ffb050", 0.6)
    draw.rock(c, "M190 163 L206 155 L214 147 L244 146 L260 150 L260 164", "080818", "1c1c40", "5860a0", (-1, -1))
    draw.boat(c, (62, 170, 0.6), "0c0c20", "384078")
    town = c.ovals([(x + 0.4, y + 0.4, 0.7, 0.7) for x, y in ((16, 150), (21, 152), (27, 149), (34, 152), (43, 153))])
    c.fill(town, "ffc860")
    border(c)
    save(sharpen(c.reduced(), 0.25), "menu", dither=0.85)


if __name__ == "__main__":
    menu()
