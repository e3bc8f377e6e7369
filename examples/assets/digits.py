"""Writes digits.lz: the digits and a colon, each 40x56 at 1 bit, in the BIOS's LZ77. Needs ndspy."""

import pathlib

import ndspy.lz10

LAMPS = """
.###. ..##. ####. ####. ##.## ##### .###. ##### .###. .###. .....
##.## .###. ...## ...## ##.## ##... ##... ...## ##.## ##.## .....
##.## ..##. ...## ...## ##.## ####. ####. ...## ##.## ##.## ..#..
##.## ..##. .###. .###. ##### ...## ##.## ..##. .###. .#### .....
##.## ..##. ##... ...## ...## ...## ##.## ..##. ##.## ...## ..#..
##.## ..##. ##... ...## ...## ...## ##.## .##.. ##.## ...## .....
.###. .#### ##### ####. ...## ####. .###. .##.. .###. .###. .....
""".strip().splitlines()
# A lamp's rows, with the leftmost pixel in bit 0.
LAMP = [0x3E, 0x7F, 0x7F, 0x7F, 0x7F, 0x7F, 0x3E, 0x00]

bits = bytes(
    row if cell == "#" else 0
    for glyph in range(11)
    for line in LAMPS
    for row in LAMP
    for cell in line.split()[glyph]
)
pathlib.Path(__file__).with_suffix(".lz").write_bytes(ndspy.lz10.compress(bits))
