"""Writes assets/cast/wick.glb: the apprentice lamplighter, and his lantern."""

from .gltf import Bones, Model
from .mesh import (
    Face,
    Ring,
    Vec,
    backs,
    card,
    mirrored,
    paired,
    panel,
    placed,
    projected,
    softened,
    tube,
    upright,
)
from .paint import CLEAR, Canvas, Patch, atlas
from .wick_clips import CLIPS

FACE, HOOD, CAPE = Patch(0, 0, 32, 32), Patch(32, 0, 20, 32), Patch(0, 32, 32, 16)
TUNIC, TAIL, COLLAR = Patch(32, 32, 20, 16), Patch(52, 0, 12, 32), Patch(52, 32, 12, 8)
ARM, BOOT, BRASS = Patch(0, 48, 8, 16), Patch(8, 48, 12, 16), Patch(20, 48, 8, 16)
PANE, BAIL = Patch(28, 48, 12, 16), Patch(40, 48, 12, 12)
GOLD, INK = "#ffd060", "#2a1830"

# The arms rest straight out to the sides. The skin's bones come before the lantern's nodes.
HAND: Vec = (-0.5, 0.6, 0)
BONES: Bones = {
    "Root": ("", (0, 0, 0)),
    "Body": ("Root", (0, 0.32, 0)),
    "Head": ("Body", (0, 0.68, 0)),
    "Hood": ("Head", (0, 1.18, -0.17)),
    "Cape": ("Body", (0, 0.68, 0)),
    "Arm.L": ("Body", (0.15, 0.6, 0)),
    "Arm.R": ("Body", (-0.15, 0.6, 0)),
    "Hand.R": ("Arm.R", HAND),
    "Leg.L": ("Root", (0.1, 0.32, 0)),
    "Leg.R": ("Root", (-0.1, 0.32, 0)),
    "Scarf1": ("Body", (0.08, 0.68, -0.2)),
    "Scarf2": ("Scarf1", (0.08, 0.68, -0.44)),
    "Scarf3": ("Scarf2", (0.08, 0.68, -0.66)),
    "Bail": ("Hand.R", HAND),
    "LanternMesh": ("Bail", HAND),
    "Lantern": ("Bail", (-0.5, 0.33, 0)),
}


def face() -> Canvas:
    """Big eyes, rosy cheeks and a ginger fringe."""
    c = Canvas(FACE, "#f0b488", "#ffdcb4", "#ffe0bc", "#ffcca0")
    c.oval("#ffa890", 0.19, 0.71, 0.1, 0.06)
    c.oval("#ffffff", 0.295, 0.53, 0.115, 0.135)
    c.oval(INK, 0.31, 0.53, 0.095, 0.14)
    c.oval("#84482c", 0.315, 0.605, 0.055, 0.045)
    c.oval("#f8b08c", 0.5, 0.67, 0.035, 0.022)
    for x, y, wide in [(12, 23, 1), (13, 24, 1), (14, 25, 2)]:
        c.band("#984030", y / 32, (y + 1) / 32, x / 32, (x + wide) / 32)
    c.mirror()
    for x in (8, 20):
        c.band("#ffffff", 14 / 32, 16 / 32, x / 32, (x + 2) / 32)
    fringe = [
        (0, 0),
        (1, 0),
        (1, 0.68),
        (0.9, 0.42),
        (0.8, 0.25),
        (0.76, 0.33),
        (0.6, 0.2),
        (0.5, 0.36),
        (0.38, 0.21),
        (0.24, 0.33),
        (0.2, 0.26),
        (0.1, 0.42),
        (0, 0.68),
    ]
    c.shape("#dc9868", *[(x, y + 0.03) for x, y in fringe])
    c.shape("#b85820", *fringe)
    for across in (0.28, 0.5, 0.72):
        c.line("#ec8c38", 1.6, (across * 0.8 + 0.12, 0.09), (across, 0.23))
    return c


def clothes() -> list[Canvas]:
    """The hood, cape, tunic, scarf, sleeves and boots."""
    hood = Canvas(HOOD, "#60e0cc", "#3cccbc", "#2cb8b0", "#30bcb4", "#24a4a4")
    hood.band(GOLD, 0, 0.07)
    hood.band("#1c8890", 0.82, 0.85)
    hood.band("#ffe8a8", 0.85, 0.97)
    hood.band("#b87838", 0.97, 1)
    hood.band("#209ca0", 0.07, 0.82, 0.96, 1)
    cape = Canvas(CAPE, "#146c7c", "#24a4a4", "#38c4b8")
    for x in (0.4, 0.6, 0.8):
        cape.shape("#1c8c94", (x, 0.1), (x + 0.03, 0.8), (x - 0.03, 0.8))
    cape.band(GOLD, 13 / 16, 1)
    tunic = Canvas(TUNIC, "#e0c8a0", "#fff4d8", "#fff4d8")
    tunic.band("#8c5028", 8 / 16, 11 / 16)
    tunic.band(GOLD, 7 / 16, 12 / 16, 0, 0.1)
    tunic.band("#e8b878", 15 / 16, 1)
    tail = Canvas(TAIL, "#d82c34", "#ff4c40", "#ff5844")
    tail.band("#d02838", 0, 1, 0, 0.16)
    for y in (22, 26):
        tail.band("#ffe8b8", y / 32, (y + 2) / 32)
    for x in (0.33, 0.67):
        tail.shape(CLEAR, (x, 0.88), (x + 0.13, 1), (x - 0.13, 1))
    collar = Canvas(COLLAR, "#c02838", "#ff5844", "#f04038", "#b82434")
    collar.line("#d02c38", 1, (0, 0.7), (0.6, 0.3))
    arm = Canvas(ARM, "#ffdcb4", "#ffd0a4")
    arm.band("#fff4d8", 0.4, 1)
    arm.band("#e8b878", 0.4, 0.5)
    arm.band("#2cb8b0", 0.8, 1)
    boot = Canvas(BOOT, "#b06c38", "#a86030", "#94502c")
    boot.band("#50486c", 0, 0.22)
    boot.band("#e0a860", 0.22, 0.42)
    boot.band("#583020", 0.88, 1)
    return [hood, cape, tunic, tail, collar, arm, boot]


def lantern_paint() -> list[Canvas]:
    """Brass, a pane with its flame, and the ring that he holds."""
    brass = Canvas(BRASS, "#fff0a0", "#f0b038", "#b87020", "#f0b038")
    pane = Canvas(PANE, "#ffb030", "#ffd050", "#ffb838")
    pane.oval("#ffec90", 0.5, 0.55, 0.36, 0.4)
    pane.oval("#fffff0", 0.5, 0.62, 0.22, 0.22)
    pane.shape("#fffff0", (0.3, 0.56), (0.5, 0.15), (0.7, 0.56))
    pane.band("#c07820", 0, 1, 0, 1 / 12)
    pane.mirror()
    bail = Canvas(BAIL)
    bail.oval("#f0b038", 0.5, 0.5, 0.5, 0.5)
    bail.oval(CLEAR, 0.5, 0.5, 0.26, 0.26)
    return [brass, pane, bail]


def head() -> list[Face]:
    """A face that looks a little up, in a hood that sweeps back to a point."""
    dome = tube(10, upright((0, 0.27, 0), (0.085, 0.2, 0), (0.125, 0.1, 0), (0.135, 0, 0)), FACE, "Head", deep=0.9)
    dome = placed(projected(placed(dome, turn=(90, 0, 0)), FACE, 0.265, -0.245, 0.245), (0, 0.915, 0.14), (-10, 0, 0))
    brim: Vec = (-100, 0, 0)
    hood = tube(
        10,
        [
            Ring((0, 0.915, 0.14), 0.25, 1, turn=brim),
            Ring((0, 0.93, 0.215), 0.285, 0.95, turn=brim),
            Ring((0, 0.925, 0.13), 0.335, 0.82, turn=brim),
            Ring((0, 0.935, -0.06), 0.335, 0.64, turn=(-82, 0, 0)),
            Ring((0, 1.04, -0.16), 0.25, 0.45, turn=(-50, 0, 0)),
            Ring((0.01, 1.23, -0.2), 0.115, 0.28, "Hood", (-32, 0, -8)),
            Ring((0.06, 1.35, -0.29), 0.055, 0.14, "Hood", (-55, 0, -25)),
            Ring((0.19, 1.36, -0.42), 0, 0, "Hood"),
        ],
        HOOD,
        "Head",
        deep=0.92,
    )
    return softened(dome, (0, 0.7, 0.6)) + hood


def body() -> list[Face]:
    """All that is below the chin, but for the loose cloth."""
    tunic = tube(
        8, upright((0.27, 0, 1), (0.235, 0.235, 1), (0.4, 0.185, 0.55), (0.66, 0.14, 0)), TUNIC, "Body", deep=0.85
    )
    collar = tube(8, upright((0.59, 0.17, 1), (0.66, 0.255, 0.5), (0.75, 0.19, 0)), COLLAR, "Body", deep=0.95)
    leg = tube(
        5,
        [
            Ring((0.11, 0, 0.04), 0, 1),
            Ring((0.11, 0, 0.04), 0.095, 0.98),
            Ring((0.11, 0.08, 0.04), 0.095, 0.7),
            Ring((0.105, 0.13, 0), 0.065, 0.48),
            Ring((0.1, 0.34, 0), 0.07, 0),
        ],
        BOOT,
        "Leg.L",
        deep=1.3,
    )

    def arm(hand: str, long: float) -> list[Face]:
        rings = [
            Ring((0, -0.03, 0), 0.055, 1),
            Ring((0, long - 0.07, 0), 0.07, 0.42, hand),
            Ring((0, long + 0.02, 0), 0.066, 0.2, hand),
            Ring((0, long + 0.065, 0), 0, 0, hand),
        ]
        return placed(tube(5, rings, ARM, "Arm.L"), (0.15, 0.6, 0), (0, 0, -90))

    return softened(tunic, (0, 0.4, 0)) + collar + paired(leg) + arm("Arm.L", 0.28) + mirrored(arm("Hand.L", 0.35))


def cloth() -> list[Face]:
    """The cape, which is open at the front, and the scarf's tail."""
    cape = tube(
        10,
        [
            Ring((0, 0.38, -0.06), 0.32, 1, turn=(-14, 0, 0)),
            Ring((0, 0.54, -0.03), 0.265, 0.5, turn=(-14, 0, 0)),
            Ring((0, 0.67, 0), 0.17, 0, "Body", (-14, 0, 0)),
        ],
        CAPE,
        "Cape",
        deep=0.9,
    )
    faces = [quad for at, quad in enumerate(cape) if at % 10 not in (0, 9)]
    tail = []
    rows = [
        (-0.18, 0.06, 0.0, "Body"),
        (-0.44, 0.085, 0.33, "Scarf1"),
        (-0.66, 0.095, 0.64, "Scarf2"),
        (-0.9, 0.11, 1.0, "Scarf3"),
    ]
    for (z, half, v, bone), (z2, half2, v2, bone2) in zip(rows, rows[1:]):
        tail.append(
            card(
                [
                    ((0.08 - half, 0.68, z), 0, v, bone),
                    ((0.08 + half, 0.68, z), 1, v, bone),
                    ((0.08 + half2, 0.68, z2), 1, v2, bone2),
                    ((0.08 - half2, 0.68, z2), 0, v2, bone2),
                ],
                TAIL,
            )
        )
    return faces + backs(faces[:8]) + tail + backs(tail)


def lantern() -> tuple[list[Face], list[Face]]:
    """Its brass and its panes, hanging from the origin."""
    roof = tube(6, upright((-0.18, 0.165, 0.6), (-0.12, 0.07, 0.3), (-0.07, 0, 0)), BRASS)
    foot = tube(6, upright((-0.42, 0, 0.6), (-0.42, 0.125, 0.6), (-0.37, 0.1, 1)), BRASS)
    panes = tube(6, upright((-0.37, 0.1, 1), (-0.17, 0.14, 0)), PANE, repeats=3)
    ring = placed(panel(0.13, 0.13, BAIL), (0, -0.05, 0))
    return roof + foot + ring + backs(ring), panes


def main() -> None:
    """Writes the file."""
    model = Model(BONES)
    texture = model.texture(atlas(face(), *clothes(), *lantern_paint()))
    painted, glow = model.material("Wick", texture), model.material("Flame", texture, glow=1)
    model.skin("Wick", {painted: head() + body() + cloth()})
    brass, panes = lantern()
    model.attach("LanternMesh", {model.material("Brass", texture, glow=0.25): brass, glow: panes})
    for name, seconds, pose_at in CLIPS:
        model.clip(name, seconds, pose_at)
    model.write("wick.glb")


if __name__ == "__main__":
    main()
