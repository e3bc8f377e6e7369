"""Writes brazier.glb, crystal.glb, gate.glb and lens.glb in assets/cast."""

from math import cos, pi, sin

from .gltf import Model
from .mesh import ZERO, Vec, paired, panel, placed, softened, tube, upright
from .paint import Canvas, Patch, atlas


def sun(c: Canvas, color: str, x: float, y: float, wide: float, tall: float, rays: int) -> None:
    """A star of blunt rays."""
    reach = [1 if n % 2 == 0 else 0.62 for n in range(2 * rays)]
    c.shape(
        color, *[(x + wide * r * sin(pi * n / rays), y + tall * r * cos(pi * n / rays)) for n, r in enumerate(reach)]
    )


def brazier() -> None:
    """A brass bowl of coals on a stone foot."""
    patch = Patch(0, 0, 32, 64, (32, 64))
    c = Canvas(patch, "#e8a838")
    c.band("#382830", 0, 0.17)
    for n in range(10):
        c.oval(["#6c5058", "#544048"][n % 2], (n * 0.37) % 1, 0.06 + 0.04 * (n % 3), 0.13, 0.022)
    for top, bottom, color in [
        (0.16, 0.18, "#885018"),
        (0.18, 0.27, "#ffe488"),
        (0.27, 0.29, "#a06420"),
        (0.42, 0.44, "#ffe488"),
        (0.44, 0.55, "#b87828"),
        (0.55, 0.6, "#686478"),
        (0.6, 0.78, "#b0acbc"),
        (0.76, 0.79, "#f0b840"),
        (0.79, 0.9, "#d0ccd4"),
        (0.9, 0.92, "#e8e4e4"),
        (0.92, 1, "#9894a8"),
    ]:
        c.band(color, top, bottom)
    for x in (0, 0.5, 1):
        c.shape("#a06420", (x, 0.3), (x + 0.13, 0.355), (x, 0.41), (x - 0.13, 0.355))
        c.shape("#fff0b0", (x, 0.32), (x + 0.07, 0.355), (x, 0.39), (x - 0.07, 0.355))
        c.line("#787490", 1.2, (x, 0.8), (x, 1))
        c.line("#8884a0", 3, (x + 0.25, 0.62), (x + 0.25, 0.74))
    model = Model({"Brazier": ("", ZERO)})
    rings = upright(
        (0, 0.43, 1),
        (0.14, 0.41, 0.9),
        (0.26, 0.2, 0.78),
        (0.66, 0.16, 0.55),
        (0.84, 0.43, 0.43),
        (1.1, 0.54, 0.23),
        (1.02, 0, 0),
    )
    # The inside is a tube of its own, so that the rim is a crease.
    faces = tube(8, rings[:-1], patch, repeats=2) + tube(8, rings[-2:], patch, repeats=2)
    model.attach(
        "Brazier", {model.material("Brazier", model.texture(atlas(c, colors=63))): softened(faces, (0, 0.4, 0))}
    )
    model.write("brazier.glb")


def crystal() -> None:
    """One tall crystal and three that lean from it."""
    shards: list[tuple[int, float, float, Vec, Vec]] = [
        (6, 1.42, 0.27, (0, -0.02, 0), (4, 10, -4)),
        (4, 0.98, 0.21, (0.14, -0.04, 0.04), (32, 75, 0)),
        (4, 0.8, 0.2, (-0.12, -0.05, 0.08), (38, -55, 0)),
        (4, 0.88, 0.2, (-0.02, -0.05, -0.12), (33, 195, 0)),
    ]
    faces = [
        face
        for sides, tall, wide, at, turn in shards
        for face in placed(
            tube(
                sides, upright((0, wide * 0.65, 0), (tall * 0.72, wide, 0), (tall, 0, 0)), Patch(0, 0, 1, 1), flat=True
            ),
            at,
            turn,
        )
    ]
    model = Model({"Crystal": ("", ZERO)})
    model.attach("Crystal", {model.material("Crystal", None, rough=0.1): faces})
    model.write("crystal.glb")


def gate() -> None:
    """Two layers of bars, for thickness, and a sun on each side."""
    bars, emblem = Canvas(Patch(0, 0, 32, 64)), Canvas(Patch(32, 0, 32, 32))
    for x in (3, 11, 19, 27):
        bars.band("#586080", 0, 58 / 64, x / 32, (x + 3) / 32)
        bars.band("#a0acc8", 0, 58 / 64, x / 32, (x + 1) / 32)
        bars.shape(
            "#8894b4",
            ((x - 1) / 32, 57 / 64),
            ((x + 1.5) / 32, 54 / 64),
            ((x + 4) / 32, 57 / 64),
            ((x + 1.5) / 32, 1.02),
        )
    for y in (0, 15, 31, 46):
        bars.band("#68708c", y / 64, (y + 5) / 64)
        bars.band("#b0bcd4", y / 64, (y + 1) / 64)
        bars.band("#383c58", (y + 4) / 64, (y + 5) / 64)
        for x in (4, 12, 20, 28):
            bars.band("#ffd060", (y + 2) / 64, (y + 3) / 64, x / 32, (x + 1) / 32)
    sun(emblem, "#b87020", 0.5, 0.5, 0.54, 0.54, 12)
    sun(emblem, "#ffc840", 0.5, 0.5, 0.48, 0.48, 12)
    emblem.oval("#a05c18", 0.5, 0.5, 0.3, 0.3)
    emblem.oval("#ffc850", 0.5, 0.5, 0.265, 0.265)
    emblem.oval("#ffe078", 0.5, 0.45, 0.2, 0.19)
    emblem.oval("#ffa848", 0.33, 0.57, 0.045, 0.035)
    emblem.line("#804010", 1.2, (0.32, 0.45), (0.38, 0.49), (0.45, 0.45))
    emblem.line("#804010", 1.2, (0.41, 0.6), (0.46, 0.64), (0.52, 0.64))
    emblem.mirror()
    faces = []
    for side in (1, -1):
        half = paired(placed(panel(2, 3, bars.patch), (1, 1.5, 0.03)))
        faces += placed(half + placed(panel(1.7, 1.7, emblem.patch), (0, 1.65, 0.09)), turn=(0, 90 - 90 * side, 0))
    model = Model({"Gate": ("", ZERO)})
    model.attach(
        "Gate",
        {
            model.material("Gate", model.texture(atlas(bars, emblem, colors=63)), sheet=True): softened(
                faces, (0, 0.6, 0)
            )
        },
    )
    model.write("gate.glb")


def lens() -> None:
    """A barrel of ribbed glass with bull's-eyes, between a brass foot and a brass dome. Each is a node."""
    glass, brass = (
        Canvas(Patch(0, 0, 32, 64), "#88d0e0", "#d8f8f8", "#88d0e0"),
        Canvas(Patch(32, 0, 32, 64), "#fff0a8", "#e8a838", "#f0b840", "#c88428"),
    )
    for y in (4, 9, 14, 48, 53, 58):
        glass.band("#ffffff", y / 64, (y + 1) / 64)
        glass.band("#58a0c0", (y + 1) / 64, (y + 2) / 64)
    for n, color in enumerate(["#58a0c0", "#ffffff", "#a8e4ec", "#68b0cc", "#ffffff", "#c0f0f4", "#80c4d8", "#ffffff"]):
        glass.oval(color, 0, 0.5, 0.84 - 0.09 * n, 0.26 - 0.028 * n)
    glass.band("#a06420", 0, 1, 28 / 32, 1)
    glass.band("#ffd060", 0, 1, 29 / 32, 1)
    for x in (0, 0.5, 1):
        brass.line("#b87828", 1.5, (x, 0.1), (x, 0.4))
    for top, bottom, color in [
        (0.38, 0.4, "#a06420"),
        (0.4, 0.47, "#ffe488"),
        (0.47, 0.52, "#885018"),
        (0.52, 0.6, "#ffe488"),
        (0.6, 0.62, "#a06420"),
        (0.78, 0.82, "#885018"),
        (0.93, 0.96, "#ffe488"),
    ]:
        brass.band(color, top, bottom)
    for x in (0.17, 0.5, 0.83):
        brass.oval("#a06420", x, 0.435, 0.05, 0.014)
        brass.oval("#a06420", x, 0.565, 0.05, 0.014)
    model = Model({"Lens": ("", ZERO), "Brass": ("Lens", ZERO), "Glass": ("Lens", ZERO)})
    texture = model.texture(atlas(glass, brass))
    foot = tube(12, upright((0, 0.9, 1), (0.28, 0.52, 0.8), (0.58, 0.84, 0.53)), brass.patch, repeats=4)
    dome = tube(
        12, upright((1.9, 0.9, 0.46), (2.18, 0.58, 0.27), (2.3, 0.16, 0.12), (2.6, 0, 0)), brass.patch, repeats=4
    )
    barrel = tube(
        12,
        upright((0.5, 0.72, 1), (0.9, 0.96, 0.73), (1.25, 1, 0.5), (1.6, 0.96, 0.27), (1.98, 0.74, 0)),
        glass.patch,
        repeats=6,
    )
    model.attach("Brass", {model.material("Brass", texture, sheet=True, rough=0.2): foot + dome})
    model.attach("Glass", {model.material("Glass", texture, rough=0.1): barrel})
    model.write("lens.glb")


if __name__ == "__main__":
    brazier()
    crystal()
    gate()
    lens()
