"""Writes assets/ui/portraits.png: Wick, Keeper Brindle and the Snuffer, each 48x48 in a 64x64 frame."""

import numpy as np

from .paint import Canvas, Field, ramp, save, sharpen


def backdrop(*colors: str) -> Canvas:
    """A portrait's canvas, lightest at the lower right."""
    c = Canvas(48, 48, 8)
    c.fill(np.ones_like(c.x), ramp(c.halo(42, 36, 34), colors))
    return c


def framed(c: Canvas) -> Field:
    """Adds the brass frame, and gives the finished 64x64 cell."""
    depth = c.depth(0, 0, 48, 48, 5)
    c.fill((depth < 4).astype(np.float32), "1c0e0c")
    c.brass(((depth > 1) & (depth < 3)).astype(np.float32), edge=0)
    picture = sharpen(c.reduced(), 0.45)
    picture[..., 3] = depth[4::8, 4::8] > 0
    return np.pad(picture, ((0, 16), (0, 16), (0, 0)))


def wick() -> Field:
    """The apprentice, in hood and scarf."""
    c = backdrop("201c48", "48306c", "b06850", "f0a850")
    c.cel(c.shape("M5 48 Q8 38 18 37 L32 37 Q41 39 43 48"), "208888", "145060", "60d0b8")
    hood = "M7 28 C6 20 10 15 13 11 Q9 9 5 13 C5 4 16 2 24 5 C36 8 42 18 42 28 C42 43 7 43 7 28"
    c.cel(c.shape(hood), "28a098", "186470", "78e0c0", depth=3)
    c.fill(c.line("M13 11 Q15 10.5 17 12", 1, 0.4), "145060")
    opening = c.oval(25.5, 27, 14, 12.8)
    c.fill(c.grow(opening, 1.1), "58c8b0")
    c.fill(opening, "103040")
    face = c.cel(c.oval(26, 28.3, 12, 10.5), "ffd8b0", "e8a080", "fff0d0", 0.5)
    hair = c.shape(
        "M12 30 C10 10 41 9 39.5 29 Q36.5 26 35 21 Q33 23 30 23.3 Q30.5 21.5 29.5 20 "
        "Q26 23.8 22 23.5 Q23.3 22 23 20.5 Q20 23 17 23.5 Q15 26 14.5 31"
    )
    c.fill(c.shift(hair, 0, 1.2) * face, "e09878")
    c.cel(hair * opening, "98502c", "68301c", edge=0.4, depth=1.2)
    c.fill(c.line("M20 19 Q22 17.3 25 17 M28 17 Q31 17 33 18.5", 0.4, 1.2, 0.4), "d88840")
    for x in (21, 32):
        c.fill(c.oval(x, 28, 2.9, 3.2), "fffaf0")
        eye = c.fill(c.oval(x + 0.1, 28, 2.1, 3.1), "301828")
        c.fill(eye * c.oval(x, 30.6, 1.7, 1.5), "b86828")
        c.fill(c.line(f"M{x - 3} 26.6 Q{x} 23.4 {x + 3} 26.6", 0.6, 1.2, 0.6), "301828")
        c.fill(c.box(x, 26, x + 1.4, 27.8), "ffffff")
    c.fill((c.halo(17.7, 32.6, 2.8, 1.7) + c.halo(35, 32.6, 2.4, 1.7)) * face, "ff7878", 0.75)
    c.fill(c.oval(27, 31.5, 1, 0.6), "e08868")
    mouth = c.fill(c.shape("M22.8 32.9 Q26.6 35 30.4 32.9 C29.5 38 23.8 38 22.8 32.9"), "782030")
    c.fill(mouth * c.oval(26.6, 36.7, 2, 1.3), "f07878")
    c.cel(c.shape("M16 39 Q9 36 2 39 L2 45 Q9 40 16 43"), "c82838", "881830", "f86858")
    c.cel(c.shape("M13 37 Q25 42 38 37 Q41 40 37 43 Q25 48 13 43 Q10.5 40 13 37"), "e03840", "981830", "ff8868")
    c.fill(c.line("M16 41 Q25 44 34 41.5", 0.3, 1, 0.3), "981830")
    c.light(c.halo(46, 42, 12), "ffb040", 0.5)
    return framed(c)


def keeper() -> Field:
    """The old keeper, in his sou'wester."""
    c = backdrop("182448", "285078", "5890a0", "a8c0a8")
    c.cel(c.shape("M0 48 L1 40 Q6 33 16 33 L34 33 Q44 34 47 41 L48 48"), "3058a0", "203068", "6890d0")
    c.cel(c.shape("M4 27 Q5 14 24 13 Q42 13 44 25 Q36 30 24 29 Q12 32 4 27"), "a86818", "784010")
    c.cel(c.ovals([(12.5, 26, 2.4, 3), (37, 26, 2, 3)]), "f0a880", "c87060")
    face = c.cel(c.oval(25, 25, 11.5, 11), "f8c098", "d88868", edge=0.5)
    c.fill(c.halo(25, 15, 30, 4.5) * face, "a05848")
    c.fill((c.halo(18, 28, 3, 2) + c.halo(33, 28, 3, 2)) * face, "f06860", 0.8)
    beard = (
        "M13 25 Q15 31 20 30.5 L31 30.5 Q35.5 30 37 25 Q41 31 38.5 35 Q39 40 34.5 41 Q33 45 29 44.5 "
        "Q26 48 22 44.5 Q17 45 15.5 41 Q11 40 11.5 35 Q9 31 13 25"
    )
    c.cel(c.shape(beard), "f0ece8", "a8a8c8", "ffffff", depth=2.4)
    c.fill(c.line("M18 37 Q18 40 20 42 M25 39.5 Q24.5 42 26 44 M32 37.5 Q32 40 30.5 42", 0.4, 0.9, 0.3), "a8a8c8")
    c.fill(c.oval(26, 35, 3, 2), "702830")
    whiskers = "M26 29.5 C20 28 19 33 15 32.5 C17 37 24 36 26 33 C28 36 35 37 36.5 32.5 C33 33 32 28 26 29.5"
    c.fill(c.grow(c.shift(c.shape(whiskers), 0, 0.4), 0.6), "8080a8")
    c.cel(c.shape(whiskers), "ffffff", "d0d0e0", edge=0, depth=1)
    c.fill(c.oval(26, 28.4, 3.7, 3.2), "a04840")
    c.cel(c.oval(26, 28, 3.2, 2.7), "f89078", "d86058", "ffd8b8", 0, 1.4)
    for x in (20, 31):
        c.fill(c.oval(x, 24.2, 1.4, 1.9), "281828")
        c.fill(c.box(x, 23, x + 1, 24), "ffffff")
    brows = c.line("M22.5 20.3 Q19 19 15.5 22.3 M28.5 20.3 Q32 19 35.5 22.3", 2.2, 2.8, 1)
    c.cel(brows, "ffffff", "c8c8e0", edge=0.4, depth=0.8)
    c.cel(c.shape("M13 15 C12 1 37 1 36.5 15"), "f8c030", "c88018", "fff098", depth=3)
    c.fill(c.line("M24 5 Q21 8 21 13 M27 5 Q31 8 31 13", 0.7), "c88018")
    brim = "M3.5 26 C5 14 14 11.5 26 11.5 C36 11.5 43 14 44.5 23 C38 14.5 16 13.5 3.5 26"
    c.cel(c.shape(brim), "ffd040", "d89020", "fff8b0", depth=1.5)
    c.brass(c.ovals([(8.5, 42, 1.4, 1.4), (41, 42, 1.4, 1.4)]), edge=0.4)
    return framed(c)


def snuffer() -> Field:
    """The great moth, with its plumes and burning eyes."""
    c = backdrop("301858", "583080", "8850a8", "b878c0")
    for flip in (False, True):
        c.place(24, 0, 1, flip)
        c.cel(c.shape("M4 28 Q12 12 26 11 L26 48 L4 48"), "402470", "281850", "b890e0")
        for radius, color in ((5, "201038"), (3.7, "e068c0"), (2.3, "ffd8a0"), (1.1, "201038")):
            c.fill(c.oval(18.5, 22, radius, radius * 1.2), color)
    c.place(24, 37)
    turn = np.linspace(0, 2 * np.pi, 45)
    reach = np.where(np.arange(45) % 2, 0.76, 1.0)
    for size, color, shade in ((20, "7860a8", "483478"), (16, "b8a0d8", "7860a8")):
        ruff = list(zip(np.cos(turn) * reach * size, np.sin(turn) * reach * size * 0.68))
        c.cel(c.polygons([ruff]), color, shade, edge=0.5)
    c.place(24, 0)
    head = "M0 14 L2 12 L3.5 15 Q9 15 11 20 L14 21 L12.3 24 L14.5 28 L11.5 29 Q10 37 0 41"
    half = c.shape(head)
    skull = c.cel(np.maximum(half, half[:, ::-1]), "281844", "180c2c", "7050a8")
    c.fill(c.halo(0, 18, 6, 4) * skull, "503880")
    for flip in (False, True):
        c.place(24, 0, 1, flip)
        barbs = " ".join(
            f"M{x} {y} L{x - 1} {y - 3.5} M{x} {y} L{x + 3} {y + 2}"
            for x, y in ((6, 11), (8.5, 8.6), (11.5, 7), (14.5, 6.3))
        )
        c.cel(np.maximum(c.line(barbs, 1.3, 0.6), c.line("M3.5 16 Q7 6 18 6", 1.6, 0.8)), "d0b8f0", "b098d8", edge=0.6)
        c.light(c.halo(6.5, 26, 4.6, 3.8), "ff4060", 0.55)
        eye = c.shape("M2 28 Q4 24 11 21 C12 29 7 31.5 2 28")
        c.fill(eye, ramp(c.halo(6.5, 26.5, 4.5), ("f06818", "ffc830", "fffcc8")))
        c.fill(c.oval(6.5, 26.3, 0.7, 2.4) * eye, "401020")
        c.fill(c.shape("M0 34.5 L1.5 33.3 L3 34.5 L6 32.5 L3.3 37 L1.5 35.5 L0 37.3"), "e8a0f0")
    c.place()
    return framed(c)


if __name__ == "__main__":
    save(np.hstack([wick(), keeper(), snuffer()]), "portraits", 100)
