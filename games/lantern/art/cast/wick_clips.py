"""Wick's clips, for wick.py. Each is a pose at a time from 0 to 1. Writes nothing."""

from .gltf import Key, Pose, ease, squash, wave

# Where the lantern's ring is, from his hand, when he holds it up by its foot.
ALOFT = 0.45


def scarf(t: float, lift: float, flutter: float, aside: float = -18) -> Pose:
    """A ripple down the tail, which is `lift` degrees above the level."""
    return {
        f"Scarf{n + 1}": Key(
            (
                lift + (-n * 12 if lift < -20 else 0) + flutter * (0.6 + 0.5 * n) * wave(t, 0.22 * n),
                aside + flutter * 0.5 * (1 + 0.6 * n) * wave(t, 0.25 + 0.2 * n),
                0,
            ),
            level=True,
        )
        for n in range(3)
    }


def carry(
    forward: float = 28, up: float = 6, reach: float = 0, swing: float = 0, aside: float = 0, aloft: float = 0
) -> Pose:
    """The right arm, and the lantern that hangs from it."""
    return {
        "Arm.R": Key((0, forward, -up)),
        "Hand.R": Key(move=(-reach, 0, 0), level=True),
        "Bail": Key((swing, 0, aside), (0, ALOFT * aloft, 0)),
    }


def idle(t: float) -> Pose:
    """Breathes, and looks about."""
    look = ease(t, (0.1, 0), (0.22, -20), (0.42, -20), (0.58, 16), (0.78, 16), (0.92, 0))
    return {
        "Root": Key(scale=squash(1 + 0.022 * wave(2 * t))),
        "Body": Key((1.5 * wave(2 * t, 0.1), look / 5, -2)),
        "Head": Key((-4 + 2 * wave(2 * t, 0.2), look, -look / 6)),
        "Hood": Key((7 * wave(2 * t, 0.35), 0, 8 * wave(t, 0.1))),
        "Cape": Key((2 + 2 * wave(2 * t, 0.3), 0, 0)),
        "Arm.L": Key((0, -22, -48 + 4 * wave(2 * t, 0.15))),
        "Leg.L": Key((0, 14, 0)),
        "Leg.R": Key((0, -14, 0)),
        **carry(28, 8 + 3 * wave(2 * t, 0.15), 0, 6 * wave(2 * t, 0.4), 4 * wave(t)),
        **scarf(2 * t, -32, 9, -35),
    }


def run(t: float) -> Pose:
    """Two bounding steps."""
    step, air = wave(t), 0.5 - 0.5 * wave(2 * t, -0.25)
    pose = {
        "Root": Key(move=(0, 0.085 * air, 0), scale=squash(0.94 + 0.11 * air)),
        "Body": Key((15, 11 * step, 4 * wave(t, 0.25))),
        "Head": Key((-12 + 4 * wave(2 * t, 0.3), -8 * step, -3 * wave(t, 0.3))),
        "Hood": Key((-12 + 15 * wave(2 * t, 0.4), 0, 14 * wave(t, 0.35))),
        "Cape": Key((15 + 8 * wave(2 * t, 0.35), 0, 5 * step)),
        "Arm.L": Key((0, -10 + 55 * step, -28)),
        **carry(24 - 4 * step, 16 + 7 * wave(2 * t, 0.25), 0.02, 18 + 14 * wave(2 * t, 0.45), -6 + 7 * step),
        **scarf(2 * t, 6, 17, -14 + 12 * wave(t, 0.2)),
    }
    for name, side in (("Leg.L", 1), ("Leg.R", -1)):
        lift = max(0.0, side * wave(t, -0.25))
        pose[name] = Key((6 - 58 * side * step + 14 * lift, 0, 0), (0, 0.09 * lift, 0.07 * side * step))
    return pose


def jump(t: float) -> Pose:
    """Springs from a crouch into a leap, which holds."""
    out = ease(t, (0, 0), (0.7, 1.1), (1, 1))
    return {
        "Root": Key(scale=squash(ease(t, (0, 0.8), (0.3, 1.2), (1, 1.02)))),
        "Body": Key((14 - 14 * out, 0, 0)),
        "Head": Key((-10 * out, 0, 0)),
        "Hood": Key((ease(t, (0, 10), (0.4, -32), (1, 12)), 0, 0)),
        "Cape": Key((22 * out, 0, 0), scale=(1 + 0.15 * out, 1, 1)),
        "Arm.L": Key((0, 10 * out, -50 + 72 * out)),
        "Leg.L": Key((-55 * out, 0, 6), (0, 0.05 * out, 0.06 * out)),
        "Leg.R": Key((48 * out, 0, -6)),
        **carry(22, 5 + 22 * out, 0.05 * out, 12 * out, -22 * out),
        **scarf(t, ease(t, (0, -15), (0.4, -19), (1, 22)), 12),
    }


def swing(t: float) -> Pose:
    """Winds up to his right, then whirls the lantern across his front at the end of his reach."""
    sweep = ease(t, (0, 0), (0.18, -0.42), (0.6, 1), (0.7, 1), (1, 0))
    out = ease(t, (0, 0), (0.28, 1), (0.66, 1), (1, 0))
    late = ease(t, (0.05, 0), (0.3, -0.4), (0.72, 1), (1, 0.1))
    forward, twist = 28 + 62 * sweep, 82 * sweep
    return {
        "Root": Key(
            (0, twist * 0.4, 0), scale=squash(ease(t, (0, 1), (0.18, 0.86), (0.42, 1.08), (0.7, 0.94), (1, 1)))
        ),
        "Body": Key((8 * out, twist * 0.6, 0)),
        "Head": Key((-8 * out, -twist * 0.5, 0)),
        "Hood": Key((0, 0, 32 * late)),
        "Cape": Key((14 * out, -25 * late, 0), scale=(1 + 0.2 * out, 1, 1 + 0.1 * out)),
        "Arm.L": Key((0, 30 * sweep, -48 + 42 * out)),
        "Leg.L": Key((20 * out, 0, 12 * out)),
        "Leg.R": Key((-22 * out, 0, -12 * out)),
        "Arm.R": Key((0, forward, -6)),
        "Hand.R": Key((0, forward + twist - 28, 0), (-0.16 * out, 0, 0), level=True),
        "Bail": Key((0, 28 * out, -84 * out), scale=squash(1, 1 + 0.3 * out)),
        **scarf(t, -30 + 40 * out, 14, -25 + 75 * late),
    }


def hoist(t: float) -> Pose:
    """Dips, then tosses the lantern up on to his palm and stands on tiptoe."""
    up = ease(t, (0, 0), (0.16, -0.2), (0.36, 1.08), (0.48, 1), (0.8, 1), (1, 0))
    aloft = ease(t, (0.18, 0), (0.36, 1.15), (0.46, 1), (0.8, 1), (0.96, 0))
    return {
        "Root": Key(
            move=(0, 0.05 * max(0, up), 0),
            scale=squash(ease(t, (0, 1), (0.16, 0.83), (0.34, 1.15), (0.5, 1.07), (0.8, 1.07), (0.93, 0.95), (1, 1))),
        ),
        "Body": Key((-4 * up, 12 * up, -17 * up)),
        "Head": Key((-14 * up, -20 * up, -6 * up)),
        "Hood": Key((ease(t, (0.1, 0), (0.25, 18), (0.42, -24), (0.6, 8), (0.8, -4), (1, 0)), 0, 0)),
        "Cape": Key((10 * up, 0, 0)),
        "Arm.L": Key((0, 20 * up, -48 + 36 * up)),
        "Leg.L": Key((30 * up, 0, 16 * up)),
        "Leg.R": Key((12 * up, 0, 0)),
        **carry(28 - 6 * up, 8 + 24 * up, 0.2 * max(0, up), 0, 6 * wave(3 * t) * aloft, aloft),
        **scarf(2 * t, -30 + 25 * up, 14, -35),
    }


def hurt(t: float) -> Pose:
    """Is knocked back on his heels."""
    hit, late = (
        ease(t, (0, 0.2), (0.18, 1), (0.45, 0.85), (0.8, -0.15), (1, 0)),
        ease(t, (0, 0), (0.35, 1), (0.85, -0.3), (1, 0)),
    )
    return {
        "Root": Key(
            (-16 * hit, 0, 0), (0, 0.09 * max(0, hit), 0), squash(ease(t, (0, 0.8), (0.25, 1.1), (0.75, 0.88), (1, 1)))
        ),
        "Body": Key((-10 * hit, 0, 0)),
        "Head": Key((-14 * late, 16 * wave(2 * t) * (1 - t), 8 * hit)),
        "Hood": Key((38 * late, 0, 0)),
        "Cape": Key((14 * late, 0, 0)),
        "Arm.L": Key((0, -35 * hit, -48 + 75 * hit)),
        "Leg.L": Key((-48 * hit, 0, 14 * hit)),
        "Leg.R": Key((-22 * hit, 0, -14 * hit)),
        **carry(28, 8 + 24 * hit, 0, -50 * late, -25 * late),
        **scarf(2 * t, -19 + 50 * late, 20),
    }


def cheer(t: float) -> Pose:
    """Jumps for joy, with the lantern held high."""
    air = max(0.0, 1 - ((t - 0.58) / 0.34) ** 2)
    return {
        "Root": Key(
            move=(0, 0.3 * air, 0),
            scale=squash(ease(t, (0, 0.88), (0.12, 0.82), (0.32, 1.14), (0.6, 1.02), (0.88, 1.06), (1, 0.88))),
        ),
        "Body": Key((6 - 12 * air, 8 * wave(t), -6 * air)),
        "Head": Key((-4 - 12 * air, 0, 7 * wave(t, 0.1))),
        "Hood": Key((-26 * wave(t, 0.15), 0, 0)),
        "Cape": Key((12 + 12 * wave(t, 0.55), 0, 0)),
        "Arm.L": Key((0, -28, -15 + 58 * air), scale=(1 + 0.3 * air, 1, 1)),
        "Leg.L": Key((30 * air, 0, 26 * air)),
        "Leg.R": Key((30 * air, 0, -26 * air)),
        **carry(22, 18 + 22 * air, 0.06 + 0.1 * air, 0, 9 * wave(t, 0.3), 1),
        **scarf(t, -5, 24, -30),
    }


CLIPS = [
    ("Idle", 3.0, idle),
    ("Run", 0.5, run),
    ("Jump", 0.35, jump),
    ("Swing", 0.4, swing),
    ("Raise", 1.0, hoist),
    ("Hurt", 0.4, hurt),
    ("Cheer", 0.7, cheer),
]
