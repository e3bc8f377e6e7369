"""Writes assets/ui/hud.png, marks.png, sign.png and icon.png, placed pixel by pixel, and effects.png.

A drawing is its rows, parted by spaces. It is centred in its frame and given a dark outline.
"""

import numpy as np
from PIL import Image

from .paint import INK, OUT, Canvas, Field, rgb, save, step

COLORS = {
    "k": INK, "w": "ffffff",
    "p": "ff98a0", "r": "e83848", "R": "a01838",  # reds
    "c": "fff4b8", "y": "ffd848", "o": "f89020", "O": "d05018",  # flames
    "g": "e0b048", "b": "b07828", "B": "6b3f18",  # brass
    "l": "b8b8d8", "m": "7878a0", "d": "484068", "D": "2c2448",  # iron and shadow
    "e": "68d8c0", "t": "28a098", "T": "186068",  # teal
    "s": "ffd8b0", "S": "e89878", "n": "3860a8",  # skin, and the Keeper's coat
}  # fmt: skip

HEART = """
..rrr...rrr.. .rpprr.rrrrr. rpwwprrrrrrrR rpwprrrrrrrrR rpprrrrrrrrrR rrrrrrrrrrrRR
.rrrrrrrrrRR. ..rrrrrrrRR.. ...RrrrrRR... ....RrrRR.... .....RRR..... ......R......"""
NO_HEART = """
..mmm...mmm.. .mDDDm.mDDDm. mDDDDDmDDDDDm mDddDDDDDdddm mDddddddddddm mDddddddddddm
.mdddddddddm. ..mdddddddm.. ...mdddddm... ....mdddm.... .....mdm..... ......m......"""
LANTERN = """
...ggb... ..g...b.. ...ggb... ..gcggb.. gcggggbbB .BOoyoOB. .boycyoB. .gycwcyb.
.gywwwyb. .gywwwyb. .boycyoB. .BOoooOB. ..gggbB.. .gcggbbB."""
SPARK = """
......y...... ......c...... .....ycy..... ..c..ycy..c.. ....ocwco.... ..yycwwwcyy.. yccwwwwwwwccy
..ooywwwyoo.. ....oycyo.... ..y..oco..y.. .....oyo..... ......y...... ......o......"""
BUTTON = """
....wwwww.... ..wwcccccww.. .wccckkkcccy. .wcckkckkccy. wcckkccckkccy wcckkccckkccy wcckkkkkkkccy
wcckkccckkccy .yckkccckkcg. .yccccccccyg. ..gyyyyyygg.. ....ggggg.... .....ggg..... ......g......"""
MORE = "cwwcccccy yyyyyyyyo .yyyyyyo. ..yyyyo.. ...yyo... ....o...."
DROP = """
....y.... ....y.... ...yyo... ...cyo... ..ycyyo.. .ycyyyyo. .ywyyyyo. ywwyyyyoO
ywcyyyyoO yyyyyyooO oyyyyoooO .ooooooO. ..OOOOO.."""
HALF_DROP = """
....m.... ....m.... ...mDm... ...mDm... ..mDDdm.. .mDddddm. .mlddddm. cwwcccccy
ywcyyyyoO yyyyyyooO oyyyyoooO .ooooooO. ..OOOOO.."""
NO_DROP = """
....m.... ....m.... ...mDm... ...mDm... ..mDDdm.. .mDddddm. .mlddddm. mDldddddm
mDddddddm mdddddddm mdddddddm .mdddddm. ..mmmmm.."""
CARD = """
...llllllll ..lgDgDgDgm .llgDgDgDgm lllmmmmmmmm lmnnnnnnnmd lmnnnnnnnmd lmnwwwwwnmd
lmnnnnnnnmd lmnwwwnnnmd lmnnnnnnnmd lmnnnnnnnmd lmmmmmmmmmd mdddddddddd"""
GOOD_CARD = """
...llllllll ..lgDgDgDgm .llgDgDgDgm lllmmmmmmmm lmtttttttmd lmttttttwmd lmtttttwwmd
lmwtttwwtmd lmwwtwwttmd lmtwwwtttmd lmttwttttmd lmmmmmmmmmd mdddddddddd"""
BAD_CARD = """
...llllllll ..lgDgDgDgm .llgDgDgDgm lllmmmmmmmm lmrrrrrrrmd lmrwrrrwrmd lmrrwrwrrmd
lmrrrwrrrmd lmrrwrwrrmd lmrwrrrwrmd lmrrrrrrrmd lmmmmmmmmmd mdddddddddd"""
SAVING = """
.ccc..cc..c...c.c.c..c..ccc c....c..c.c...c.c.cc.c.c... .cc..cccc..c.c..c.c.cc.c.cc
...c.c..c..c.c..c.c..c.c..c ccc..c..c...c...c.c..c..cc."""
SAVED = """
.ccc..cc..c...c.cccc.ccc. c....c..c.c...c.c....c..c .cc..cccc..c.c..ccc..c..c
...c.c..c..c.c..c....c..c ccc..c..c...c...cccc.ccc."""
NOT = "c..c..cc..ccccc cc.c.c..c...c.. c.cc.c..c...c.. c..c.c..c...c.. c..c..cc....c.."
WICK = """
.......eet.... .....eettTT... ....eetttT.... ...eettttTT... ..eetTTTTttT.. .eetBBbBBBttT. .etBBsBssBBtT.
.etsskssksstT. .etsskssksstT. .ttSssssssStT. ..tTssRRssTT.. ...rrSssSrR... ..rprrrrrrRRr. ...RRRRRR..rR."""
BOWL = "lllllmmmmmdd .mlmmmmmddd. ..mmmmmddd.. ....mmdd.... .....md..... ...lmmmdd..."
UNLIT = "............ " * 6 + "....dD.d.... ..dDmdDmdD.. " + BOWL
LIT = """
......o..... .....oo..... ..o..oyo.... ..o.oyyo.o.. ..ooycyyoo.. .OoycwcyyoO. .OoycwwcyoO. .OoywwwwyoO.
ccggggggbbbB .gcggggbbBB. ..bgggbbBB.. ....gbBB.... .....gB..... ...gggbbB..."""
SHUT = """
....llllmm.... ..lllmmmmmmd.. .llmDgDDgDmmd. .lmDDgDDgDDmd. lmgDDgDDgDDgmd lmbbbbbbbbbbmd mdgDDrrrRDDgdd
lmgDDrkkRDDgmd lmgDDrrkRDDgmd mdbbbRRRRbbbdd lmgDDgDDgDDgmd lmgDDgDDgDDgmd lmbDDbDDbDDbmd"""
OPEN = """
....llllmm.... ..lllmmmmmmd.. .llmkbkkbkmmd. .lmkooooookmd. lmkoyyyyyyokmd lmkoyccccyokmd mdkoycwwcyokdd
lmkoycwwcyokmd lmkoycwwcyokmd mdkoycwwcyokdd lmkycwwwwcykmd lmkcwwwwwwckmd lmkcwwwwwwckmd"""
PIN = """
..rrrrr.. .rpprrrR. rpwwrrrrR rpwprrrrR rrrrrrrRR rrrrrrrRR .rrrrrRR. ..RRRRR..
...lwm... ...lwm... ....l.... ....l.... ....l.... ....m...."""
KEEPER = """
.....cyyo..... ....cyyyyo.... ...cyyyyyoo... ...ooooooOO... .cyyyyyyyyyoo. yyoBBBBBBBBooO ..wwwwsswwwl..
..wsksssskSl.. ..wssSSSSsSl.. ..wwwwSSwwwl.. .nwwwlwwlwwln. .nnwwwwwwwlnn. ..nnlwwwwlnn.. .....llll....."""
FLAME_A = """
.....o... ....oo... ...ooo... ...oyoo.. ..ooyyo.. .ooyyyoo. .oyycyyo. OoyccyyoO
OoycwcyoO OoywwwyoO OoywwwyoO .OoywyoO. ..OOoOO.."""
FLAME_B = """
......... ...o..... ...oo.... ..ooyo... ..oyyoo.o .ooyyyoo. .oyycyyoO OoyyccyoO
OoycwwyoO OoywwwyoO OoycwwyoO .OoywyoO. ..OOoOO.."""
GREAT_LANTERN = """
........gcgb........ .......gb..gb....... .......g....b....... .......gb..bB....... ........ggbB........
.......gccgbB....... ......gccggbbB...... ....ggccggggbbbB.... ..ggcccggggggbbbbB.. .gccggggggggggbbbbB.
.BBBBBBBBBBBBBBBBBB. ...gOObooooooBOOb... ..gOOboooyyoooBOOb.. ..gOoboyyycyyoBoOb.. .gOoboyyycwyyyoBoOb.
.gOcboyycwwcyyoBoOb. .cocbyycwwwcyyyBoob. .cocbyycwwwwcyyBoob. .goybycwwwwwwcyByob. .goybycwwwwwwcyByob.
.gOobycwwccwwcyBoOb. .gOoboycwyywcyoBoOB. ..gOoboycoocyoBoOB.. ..bOOboooBBoooBOOB.. ...bOObooBBooBOOB...
...gccggggggbbbbB... ....BBbbbbbbBBBB.... ...ggccgggggbbbbB... ..gccggggggggbbbBB.. ..bbbbbbbbbbBBBBBB.."""


def frame(drawing: str, size: int = 16) -> Field:
    """A drawing in the middle of a square frame, with its outline."""
    rows = drawing.split()
    picture = np.zeros((size, size, 4), np.float32)
    left, top = (size + 1 - len(rows[0])) // 2, (size - len(rows)) // 2
    for y, row in enumerate(rows):
        for x, key in enumerate(row):
            if key != ".":
                picture[top + y, left + x] = (*rgb(COLORS[key]), 1)
    solid = np.pad(picture[..., 3] > 0, 1)
    beside = solid[:-2, 1:-1] | solid[2:, 1:-1] | solid[1:-1, :-2] | solid[1:-1, 2:]
    picture[beside & ~solid[1:-1, 1:-1]] = (*rgb(INK), 1)
    return picture


def sign(*drawings: str) -> Field:
    """Drawings one under another, from the top of a frame of 32 pixels."""
    rows = [row.center(27, ".") for drawing in drawings for row in [*drawing.split(), ""]]
    return frame(" ".join(rows + ["." * 27] * (30 - len(rows))), 32)


def effects() -> None:
    """Writes the white particles, which keep their soft alpha."""
    c = Canvas(32, 32, seed=4)
    x, y = np.abs(c.x - 16), np.abs(c.y - 16)
    far = np.hypot(x, y)
    fade = step(far, 15, 8)
    rays = np.maximum(step(np.sqrt(x) + np.sqrt(y), 4.5, 3.1), c.halo(16, 16, 6) * 0.85)
    lobes = [(16, 16, 8, 8), (9.5, 18, 5.5, 5.5), (13, 10.5, 6, 6), (21, 12, 5.5, 5.5), (22.5, 19, 5.5, 5.5)]
    puff = c.blur(c.ovals([*lobes, (15.5, 22, 5.5, 5.5)]), 1.2) * (0.5 + 0.6 * c.noise(9, 9))
    cells = [(c.halo(16, 16, 9.5) * 0.75 + c.halo(16, 16, 4) * 0.3) * fade, rays, puff, step(far, 15, 7)]
    for tongue in (
        "C5 22 10 19 9.5 13 Q12 14 13 16 C12 9 16 8 17 2 C23 10 25 16 25 22",
        "C6 16 14 13 12.5 3 C18 6 19 11 19.5 14 Q22 12 22.5 9 C23 15 25 17 25 22",
        "C6 18 9 16 11 9 Q13 11 14 12.5 C16 9 19 8 20.5 4 C20 13 25 15 25 22",
    ):
        flame = c.blur(c.shape(f"M16 30 Q7.5 30 7 23 {tongue} Q24.5 30 16 30"), 0.6)
        cells.append(flame * (0.6 + 0.6 * c.halo(16, 23, 7, 11)))
    cells.append(np.exp(-(((far - 12.6) / 1.15) ** 2)) + step(far, 7, 13) * step(far, 13, 12) * 0.15)
    small = [np.pad(cell.reshape(32, 4, 32, 4).mean((1, 3))[1:-1, 1:-1], 1) for cell in cells]
    alpha = (np.clip(np.block([small[:4], small[4:]]), 0, 1) * 255).round().astype(np.uint8)
    Image.fromarray(np.dstack([np.full_like(alpha, 255)] * 3 + [alpha])).save(OUT / "effects.png", optimize=True)


if __name__ == "__main__":
    hud = (HEART, NO_HEART, LANTERN, SPARK, BUTTON, MORE, DROP, HALF_DROP, NO_DROP)
    marks = (WICK, UNLIT, LIT, SHUT, OPEN, PIN, KEEPER, FLAME_A, FLAME_B, SPARK)
    save(np.hstack([frame(drawing) for drawing in hud]), "hud", 31)
    save(np.hstack([frame(drawing) for drawing in marks]), "marks", 31)
    save(np.hstack([sign(CARD, SAVING), sign(GOOD_CARD, SAVED), sign(BAD_CARD, NOT, SAVED)]), "sign", 15)
    save(frame(GREAT_LANTERN, 32), "icon", 15)
    effects()
