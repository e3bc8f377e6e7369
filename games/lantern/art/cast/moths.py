"""Writes assets/cast/moth.glb and snuffer.glb: the little moths, and the great one that they follow."""

from collections.abc import Sequence

from .gltf import Bones, Key, Model, Pose, ease, squash, wave
from .mesh import Face, Ring, Vec, card, paired, panel, placed, tube, upright
from .paint import CLEAR, Canvas, Patch, Point, atlas

NIGHT = "#281444"
FORE: list[Point] = [
    (0, 0.62),
    (0.2, 0.33),
    (0.48, 0.11),
    (0.78, 0.01),
    (1, 0),
    (0.99, 0.2),
    (0.92, 0.34),
    (0.96, 0.5),
    (0.85, 0.6),
    (0.86, 0.78),
    (0.72, 0.8),
    (0.66, 0.98),
    (0.5, 0.91),
    (0.38, 1),
    (0.2, 0.93),
    (0, 0.95),
]
HIND: list[Point] = [
    (0, 0.02),
    (0.4, 0),
    (0.8, 0.08),
    (0.98, 0.3),
    (0.91, 0.46),
    (0.92, 0.66),
    (1, 1),
    (0.72, 0.8),
    (0.56, 0.88),
    (0.44, 0.72),
    (0.26, 0.72),
    (0.14, 0.44),
    (0, 0.26),
]


def wing_paint(patch: Patch, outline: Sequence[Point], root: Point) -> Canvas:
    """Bands that follow the outline in towards the root, and veins."""
    c = Canvas(patch, "#e0c8f4")
    for part, color in [
        (0.93, "#482880"),
        (0.85, "#8058c4"),
        (0.74, "#9870d8"),
        (0.5, "#e098d0"),
        (0.45, "#6840a8"),
        (0.28, "#482880"),
    ]:
        c.shape(color, *[(root[0] + (x - root[0]) * part, root[1] + (y - root[1]) * part) for x, y in outline])
    for x, y in outline[4:-2:2]:
        c.line("#482880", patch.wide / 80, root, (x, y))
    c.line("#b898e4", patch.wide / 24, *outline[:5])
    c.cut(outline)
    return c


def spot_paint(patch: Patch) -> Canvas:
    """A glowing eye spot."""
    c = Canvas(patch)
    for radius, color in [(0.5, NIGHT), (0.42, "#ff7840"), (0.33, "#ffe060"), (0.22, "#fffcd0")]:
        c.oval(color, 0.5, 0.5, radius, radius)
    c.oval(NIGHT, 0.5, 0.5, 0.09, 0.22)
    return c


def feeler_paint(patch: Patch) -> Canvas:
    """A feathered antenna that curves from the bottom left."""
    c = Canvas(patch)
    stem = [(0.08 + 0.75 * (n / 6) ** 2, 1 - 0.9 * n / 6) for n in range(7)]
    for x, y in stem[2:]:
        c.line("#c8a8f0", 2, (x - 0.22, y - 0.14), (x, y), (x + 0.34, y + 0.02))
    c.line("#f4e8ff", 1.5, *stem)
    return c


def wing(patch: Patch, box: tuple[float, float, float, float], inner: float, outer: float, bone: str) -> list[Face]:
    """An upright strip of a picture that fills a box of left, bottom, right and top."""
    left, bottom, right, top = box
    return [
        card(
            [
                ((left + (right - left) * u, top + (bottom - top) * v, 0), u, v, bone)
                for u, v in [(inner, 1), (outer, 1), (outer, 0), (inner, 0)]
            ],
            patch,
        )
    ]


def spots(patch: Patch, size: float, x: float, y: float, bone: str) -> list[Face]:
    """An eye spot just off each side of a wing."""
    return [face for z in (-0.045, 0.045) for face in placed(panel(size, size, patch, bone), (x, y, z * size))]


def moth() -> None:
    """Writes moth.glb. It is built upright like its master, and then laid forward."""
    size = 64, 32
    fore, hind, fur = Patch(0, 0, 32, 20, size), Patch(32, 0, 20, 20, size), Patch(52, 0, 12, 20, size)
    spot, feeler, eye = Patch(0, 20, 12, 12, size), Patch(12, 20, 12, 12, size), Patch(24, 20, 8, 8, size)
    coat = Canvas(fur, "#482880", "#8058c4", "#9870d8")
    coat.band("#f0e0ff", 0.3, 0.48)
    for y in (0.6, 0.78):
        coat.band("#482880", y, y + 0.08)
    bead = Canvas(eye)
    bead.oval("#ffe860", 0.5, 0.5, 0.5, 0.5)
    model = Model(
        {
            "Body": ("", (0, 0, 0)),
            "Wing.L": ("Body", (0.03, 0, 0)),
            "Wing.R": ("Body", (-0.03, 0, 0)),
            "Hind.L": ("Body", (0.03, 0, 0)),
            "Hind.R": ("Body", (-0.03, 0, 0)),
        }
    )
    texture = model.texture(
        atlas(
            wing_paint(fore, FORE, (0, 0.8)),
            wing_paint(hind, HIND, (0, 0.1)),
            coat,
            spot_paint(spot),
            feeler_paint(feeler),
            bead,
            colors=63,
        )
    )
    trunk = tube(
        6, upright((-0.26, 0, 1), (-0.1, 0.07, 0.7), (0.06, 0.09, 0.38), (0.16, 0.075, 0.15), (0.21, 0, 0)), fur, "Body"
    )
    wings = (
        wing(fore, (0.03, -0.05, 0.45, 0.28), 0, 1, "Wing.L")
        + placed(wing(hind, (0.03, -0.31, 0.34, 0.01), 0, 1, "Hind.L"), (0, 0, 0.015))
        + placed(panel(0.16, 0.2, feeler, "Body"), (0.09, 0.23, -0.13), (-65, 0, 0))
    )
    glow = (
        spots(spot, 0.17, 0.3, 0.13, "Wing.L")
        + placed(spots(spot, 0.11, 0.21, -0.13, "Hind.L"), (0, 0, 0.015))
        + placed(panel(0.085, 0.085, eye, "Body"), (0.05, 0.2, -0.035), (-120, 0, -25))
    )
    lying: Vec = (90, 0, 0)
    model.skin(
        "Moth",
        {
            model.material("Dust", texture, glow=0.15, sheet=True): placed(paired(wings) + trunk, turn=lying),
            model.material("Spots", texture, glow=1, sheet=True): placed(paired(glow), turn=lying),
        },
    )

    def fly(t: float) -> Pose:
        pose = {"Body": Key((-3 + 7 * wave(t, 0.2), 0, 0), (0, -0.04 * wave(t, 0.08), 0))}
        for side, sign in (("L", 1), ("R", -1)):
            pose |= {
                f"Wing.{side}": Key((0, 0, sign * (12 + 40 * wave(t)))),
                f"Hind.{side}": Key((0, 0, sign * (6 + 34 * wave(t, 0.1)))),
            }
        return pose

    model.clip("Fly", 0.3, fly)
    model.write("moth.glb")


SNUFFER: Bones = {
    "Body": ("", (0, 1.3, 0)),
    "Head": ("Body", (0, 1.65, 0.05)),
    "Hat": ("Head", (0, 2.2, 0.05)),
    "Tail": ("Body", (0, 0.8, 0)),
    **{
        f"{name}.{side}": (parent if parent == "Body" else f"{parent}.{side}", (sign * x, y, z))
        for side, sign in (("L", 1), ("R", -1))
        for name, parent, x, y, z in [
            ("Wing", "Body", 0.25, 1.5, -0.25),
            ("Tip", "Wing", 1.15, 1.5, -0.25),
            ("Hind", "Body", 0.2, 1.3, -0.32),
            ("Arm", "Body", 0.36, 1.35, 0.2),
        ]
    },
}


def wings_pose(beat: float, tip: float, hind: float, lift: float, claws: float) -> Pose:
    """Both sides, in degrees. The wings beat forward, and the claws reach up."""
    pose: Pose = {}
    for side, sign in (("L", 1), ("R", -1)):
        pose |= {
            f"Wing.{side}": Key((-14, -sign * beat, sign * lift)),
            f"Tip.{side}": Key((0, -sign * tip, 0)),
            f"Hind.{side}": Key((-10, -sign * hind, sign * lift / 2)),
            f"Arm.{side}": Key((-claws, sign * claws / 3, 0)),
        }
    return pose


def fly(t: float) -> Pose:
    """Hovers on slow beats."""
    return {
        "Body": Key((6 + 4 * wave(t, 0.1), 0, 0), (0, 0.13 * wave(t, 0.15), 0)),
        "Head": Key((-8 + 5 * wave(t, 0.3), 0, 0)),
        "Hat": Key((4 * wave(t, 0.45), 0, 3 * wave(t, 0.2))),
        "Tail": Key((16 * wave(t, 0.35), 0, 9 * wave(t, 0.1))),
        **wings_pose(
            -4 + 28 * wave(t), 26 * wave(t, 0.16), -10 + 22 * wave(t, 0.12), -11 * wave(t, 0.04), 14 * wave(t, 0.3)
        ),
    }


def dive(t: float) -> Pose:
    """Plunges with its wings swept back and shivering, and its claws out."""
    return {
        "Body": Key((52, 0, 4 * wave(t)), scale=squash(1.08)),
        "Head": Key((-36, 0, 0)),
        "Hat": Key((-8 + 3 * wave(2 * t), 0, 0)),
        "Tail": Key((22 + 9 * wave(2 * t), 0, 14 * wave(t))),
        **wings_pose(
            -30 + 5 * wave(2 * t), -18 + 12 * wave(2 * t, 0.2), -36 + 8 * wave(2 * t, 0.3), -18, 72 + 6 * wave(2 * t)
        ),
    }


def stunned(t: float) -> Pose:
    """Slumps and reels, with its hat over one eye."""
    return {
        "Body": Key((8 + 5 * wave(t), 0, 6 * wave(t, 0.25)), (0, -0.42, 0), squash(0.9)),
        "Head": Key((10 * wave(t, 0.12), 0, 15 * wave(t, 0.37))),
        "Hat": Key((12, 0, 24 + 6 * wave(t, 0.5)), (-0.07, -0.05, 0.04)),
        "Tail": Key((62, 0, 10 * wave(t))),
        **wings_pose(12 + 4 * wave(2 * t), 24 + 8 * wave(2 * t, 0.2), -42, -26 + 3 * wave(t), -28),
    }


def hurt(t: float) -> Pose:
    """Recoils so hard that its hat jumps."""
    hit, late = ease(t, (0, 0), (0.15, 1), (0.45, 0.8), (0.8, -0.15), (1, 0)), ease(t, (0.05, 0), (0.4, 1), (0.85, 0))
    return {
        "Body": Key(
            (6 - 30 * hit, 0, 9 * wave(3 * t) * (1 - t)),
            (0, 0.15 * hit, 0),
            squash(ease(t, (0, 1), (0.1, 0.82), (0.35, 1.14), (1, 1))),
        ),
        "Head": Key((-8 - 12 * late, 20 * wave(2 * t) * (1 - t), 0)),
        "Hat": Key((0, 0, -22 * late), (0, 0.45 * late, 0)),
        "Tail": Key((-42 * late, 0, 0)),
        **wings_pose(34 * hit, 40 * late, 22 * late, 18 * hit, 65 * hit),
    }


def snuffer() -> None:
    """Writes snuffer.glb."""
    fore, hind = Patch(0, 0, 64, 36), Patch(0, 36, 40, 28)
    robe, hood, ruff, brass = Patch(0, 0, 24, 32), Patch(24, 0, 8, 32), Patch(0, 32, 16, 16), Patch(32, 0, 12, 32)
    spot, feeler, eyes = Patch(44, 0, 20, 20), Patch(44, 20, 20, 28), Patch(0, 48, 32, 16)
    claw, hook = Patch(16, 32, 8, 16), Patch(32, 48, 16, 16)
    cloth = Canvas(robe, "#382068", "#6840a8", "#583498", "#301c5c")
    for y in (0.28, 0.44, 0.6, 0.76):
        cloth.line("#b088e0", 1.4, *[(n / 4, y + 0.06 * (1 - n % 2)) for n in range(5)])
    cowl = Canvas(hood, "#482880", "#6840a8", "#7850bc")
    cowl.band("#c8a8f0", 0.66, 0.78)
    cowl.band("#0c0418", 0.78, 1)
    fur = Canvas(ruff, "#8868c0", "#d8c4f4", "#fff4ff")
    fur.line("#a888d8", 1, (0.5, 0), (0.5, 0.6))
    fur.cut([(0, 0), (1, 0), (1, 1), (0.55, 0.62), (0.45, 0.62), (0, 1)])
    cone = Canvas(brass, "#fff0a8", "#f0b840", "#d09028", "#e8b040")
    cone.shape("#ffe890", (0.2, 0), (0.32, 0), (0.32, 0.8), (0.2, 0.8))
    for y, color in [(0.4, "#885018"), (0.74, "#885018"), (0.8, "#fff0a8"), (0.93, "#503018")]:
        cone.band(color, y, y + 0.06)
    glare = Canvas(eyes)
    glare.oval("#ff9830", 0.25, 0.34, 0.2, 0.36)
    glare.oval("#fff880", 0.255, 0.32, 0.165, 0.3)
    glare.oval(NIGHT, 0.29, 0.38, 0.03, 0.19)
    glare.shape(CLEAR, (0.06, 0), (0.5, 0), (0.5, 0.42))
    glare.line("#ff9830", 1.3, (0.26, 0.8), (0.34, 0.94), (0.42, 0.82), (0.5, 0.95))
    glare.mirror()
    loop = Canvas(hook)
    loop.oval("#f0b840", 0.5, 0.5, 0.5, 0.5)
    loop.oval(CLEAR, 0.5, 0.5, 0.28, 0.28)

    model = Model(SNUFFER)
    wings = model.texture(atlas(wing_paint(fore, FORE, (0, 0.8)), wing_paint(hind, HIND, (0, 0.1)), colors=63))
    texture = model.texture(
        atlas(
            cloth,
            cowl,
            fur,
            cone,
            spot_paint(spot),
            feeler_paint(feeler),
            glare,
            loop,
            Canvas(claw, "#fff4ff", "#9870d8", "#482880"),
        )
    )
    body = tube(
        10,
        [
            Ring((0, 0, -0.22), 0, 1, "Tail"),
            Ring((0, 0.3, -0.04), 0.2, 0.8, "Tail"),
            Ring((0, 0.75, 0.04), 0.46, 0.52),
            Ring((0, 1.15, 0.03), 0.52, 0.28),
            Ring((0, 1.65, 0), 0.3, 0),
        ],
        robe,
        "Body",
        deep=0.85,
    )
    body += tube(12, upright((1.12, 0.78, 1), (1.46, 0.66, 0.5), (1.66, 0.3, 0)), ruff, "Body", deep=0.85, repeats=6)
    body += placed(
        tube(
            10,
            upright(
                (-0.2, 0, 1),
                (-0.26, 0.39, 0.82),
                (-0.42, 0.43, 0.74),
                (-0.28, 0.54, 0.58),
                (0.08, 0.52, 0.35),
                (0.36, 0.3, 0.15),
                (0.46, 0, 0),
            ),
            hood,
            "Head",
            deep=0.86,
        ),
        (0, 1.88, 0.1),
        (-96, 0, 0),
    )
    hat = tube(10, upright((0.06, 0, 1), (0, 0.47, 0.92), (0.11, 0.34, 0.72), (0.72, 0, 0)), brass, "Hat")
    body += placed(hat + placed(panel(0.22, 0.22, hook, "Hat"), (0, 0.74, 0)), (0, 2.22, 0.08), (-12, 0, -7))
    arm = tube(
        4,
        [
            Ring((0, 0, 0), 0.11, 1),
            Ring((0.16, 0.4, 0), 0.1, 0.55),
            Ring((0.1, 0.62, 0.04), 0.09, 0.3),
            Ring((-0.1, 0.85, 0.2), 0, 0),
        ],
        claw,
        "Arm.L",
    )
    body += paired(
        placed(arm, (0.36, 1.25, 0.2), (105, 0, 0))
        + placed(panel(0.6, 0.85, feeler, "Head"), (0.64, 2.52, 0.2), (-8, 0, -14))
    )
    box = 0.25, 1.15, 2.5, 2.8
    sails = placed(wing(fore, box, 0, 0.4, "Wing.L") + wing(fore, box, 0.4, 1, "Tip.L"), (0, 0, -0.25)) + placed(
        wing(hind, (0.2, 0.1, 1.85, 1.45), 0, 1, "Hind.L"), (0, 0, -0.32)
    )
    glow = paired(
        placed(spots(spot, 0.8, 1.7, 2.08, "Tip.L"), (0, 0, -0.25))
        + placed(spots(spot, 0.52, 1.2, 0.85, "Hind.L"), (0, 0, -0.32))
    )
    glow += placed(panel(0.7, 0.42, eyes, "Head"), (0, 1.89, 0.44), (-6, 0, 0))
    model.skin(
        "Snuffer",
        {
            model.material("Robe", texture, sheet=True): body,
            model.material("Wings", wings, glow=0.2, sheet=True): paired(sails),
            model.material("Eyes", texture, glow=1, sheet=True): glow,
        },
    )
    for name, seconds, pose_at in [
        ("Fly", 1.0, fly),
        ("Dive", 0.4, dive),
        ("Stunned", 1.4, stunned),
        ("Hurt", 0.5, hurt),
    ]:
        model.clip(name, seconds, pose_at)
    model.write("snuffer.glb")


if __name__ == "__main__":
    moth()
    snuffer()
