"""Writes assets/cast/gloom.glb: a hopping blob of ink with horns and glowing eyes."""

from .gltf import Bones, Key, Model, Pose, ease, squash, wave
from .mesh import Ring, paired, panel, placed, tube, upright
from .paint import CLEAR, Canvas, Patch, atlas

SIZE = 32, 32
SKIN, HORN = Patch(0, 0, 12, 32, SIZE), Patch(12, 0, 4, 32, SIZE)
EYE, MOUTH = Patch(16, 0, 16, 16, SIZE), Patch(16, 16, 16, 8, SIZE)
BONES: Bones = {"Body": ("", (0, 0, 0)), "Horn.L": ("Body", (0.17, 0.46, 0)), "Horn.R": ("Body", (-0.17, 0.46, 0))}


def paint() -> bytes:
    """Its one texture."""
    skin = Canvas(SKIN, "#a070e8", "#7844c4", "#5c30a4", "#48248c", "#301868")
    for x, y in [(0.62, 0.3), (0.88, 0.42), (0.7, 0.55), (0.98, 0.2)]:
        skin.oval("#9060dc", x, y, 0.07, 0.045)
    eye = Canvas(EYE)
    eye.oval("#ffb820", 0.5, 0.5, 0.48, 0.5)
    eye.oval("#fff460", 0.5, 0.47, 0.4, 0.42)
    eye.oval("#301040", 0.4, 0.55, 0.13, 0.25)
    eye.shape(CLEAR, (0, 0), (0.95, 0), (0, 0.36))
    mouth = Canvas(MOUTH)
    mouth.oval("#180828", 0.5, 0.1, 0.5, 0.85)
    mouth.shape("#fff8d8", (0.14, 0), (0.4, 0), (0.28, 0.7))
    mouth.mirror()
    return atlas(skin, Canvas(HORN, "#fff0ff", "#d0a0f8", "#7844c4"), eye, mouth, colors=63)


def horns(flop: float, size: float = 1) -> Pose:
    """Both horns, spread by an angle."""
    return {"Horn.L": Key((0, 0, -flop), scale=squash(1, size)), "Horn.R": Key((0, 0, flop), scale=squash(1, size))}


def idle(t: float) -> Pose:
    """Wobbles like a jelly."""
    return {
        "Body": Key((0, 12 * wave(t), 4 * wave(t, 0.25)), scale=squash(1 + 0.08 * wave(2 * t))),
        **horns(11 * wave(2 * t, 0.2)),
    }


def hop(t: float) -> Pose:
    """Squats, springs and lands."""
    air = max(0.0, 1 - ((t - 0.56) / 0.34) ** 2)
    tall = ease(t, (0, 0.72), (0.1, 0.64), (0.32, 1.32), (0.58, 0.98), (0.86, 1.16), (1, 0.72))
    return {
        "Body": Key((14 * wave(t, 0.56) * air, 0, 0), (0, 0.36 * air, 0), squash(tall)),
        **horns(8 + 24 * wave(t, 0.05)),
    }


def burn(t: float) -> Pose:
    """Puffs up in alarm, and spins away to a wisp."""
    size = ease(t, (0, 1), (0.22, 1.25), (1, 0))
    return {
        "Body": Key(
            (0, 500 * max(0, t - 0.25) ** 2, 0),
            (0, 0.6 * t * t, 0),
            squash(ease(t, (0, 1), (0.2, 0.8), (0.7, 2)), size),
        ),
        **horns(ease(t, (0, 0), (0.2, 35), (0.6, -20))),
    }


def main() -> None:
    """Writes the file."""
    model = Model(BONES)
    texture = model.texture(paint())
    blob = tube(
        8,
        upright((0, 0, 1), (0, 0.33, 1), (0.15, 0.385, 0.75), (0.41, 0.3, 0.38), (0.53, 0.17, 0.16), (0.57, 0, 0)),
        SKIN,
        "Body",
    )
    horn = tube(
        4,
        [
            Ring((0.16, 0.44, 0), 0.095, 1, turn=(0, 0, -35)),
            Ring((0.28, 0.57, 0), 0.062, 0.5, turn=(0, 0, -35)),
            Ring((0.26, 0.74, 0.02), 0, 0),
        ],
        HORN,
        "Horn.L",
    )
    eye = placed(panel(0.22, 0.23, EYE, "Body"), (0.135, 0.335, 0.288), (-17, 22.5, 0))
    mouth = placed(panel(0.2, 0.085, MOUTH, "Body"), (0, 0.175, 0.385), (-12, 0, 0))
    model.skin(
        "Gloom",
        {
            model.material("Ink", texture): blob + paired(horn),
            model.material("Eyes", texture, glow=1): paired(eye) + mouth,
        },
    )
    for name, seconds, pose_at in [("Idle", 1.2, idle), ("Hop", 0.5, hop), ("Burn", 0.4, burn)]:
        model.clip(name, seconds, pose_at)
    model.write("gloom.glb")


if __name__ == "__main__":
    main()
