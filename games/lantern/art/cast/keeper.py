"""Writes assets/cast/keeper.glb: Keeper Brindle, in his sou'wester and blue coat."""

from .gltf import Bones, Key, Model, Pose, ease, squash, wave
from .mesh import Face, Ring, paired, placed, projected, softened, tube, upright
from .paint import Canvas, Patch, atlas

FACE, COAT, HAT = Patch(0, 0, 40, 24), Patch(0, 24, 40, 40), Patch(40, 0, 24, 20)
BEARD, ARM, BOOT, NOSE = Patch(40, 20, 24, 20), Patch(40, 40, 8, 24), Patch(48, 40, 8, 24), Patch(56, 40, 8, 8)
BONES: Bones = {
    "Root": ("", (0, 0, 0)),
    "Body": ("Root", (0, 0.25, 0)),
    "Head": ("Body", (0, 0.98, 0.02)),
    "Hat": ("Head", (0, 1.34, -0.02)),
    "Beard": ("Head", (0, 1.05, 0.16)),
    "Arm.L": ("Body", (0.28, 0.88, 0)),
    "Forearm.L": ("Arm.L", (0.52, 0.88, 0)),
    "Arm.R": ("Body", (-0.28, 0.88, 0)),
    "Forearm.R": ("Arm.R", (-0.52, 0.88, 0)),
}


def paint() -> bytes:
    """His one texture."""
    face = Canvas(FACE, "#e8a880", "#ffd4ac", "#ffc8a0")
    face.oval("#ff9c84", 0.24, 0.68, 0.1, 0.11)
    face.oval("#ffffff", 0.325, 0.48, 0.08, 0.13)
    face.oval("#202040", 0.335, 0.48, 0.064, 0.135)
    face.line("#c88060", 0.8, (0.24, 0.5), (0.19, 0.54))
    brow = [(0.44, 0.1), (0.35, 0.07), (0.24, 0.16), (0.15, 0.38), (0.3, 0.24), (0.43, 0.2)]
    face.shape("#a87868", *[(x, y + 0.045) for x, y in brow])
    face.shape("#ffffff", *brow)
    face.shape("#f0f0f8", (0, 0), (0.08, 0), (0.09, 0.6), (0.2, 0.85), (0.5, 0.8), (0.5, 1), (0, 1))
    face.mirror()
    for x in (12, 25):
        face.band("#ffffff", 9.5 / 24, 11.5 / 24, x / 40, (x + 1.5) / 40)
    coat = Canvas(COAT, "#3454b8", "#5080ec", "#4870dc", "#3858b8")
    coat.band("#243888", 0, 1, 0, 0.025)
    coat.band("#243888", 0.72, 1, 0.975, 1)
    for y in (0.36, 0.5, 0.82):
        coat.oval("#243888", 0.12, y + 0.02, 0.04, 0.05)
        coat.oval("#ffdc60", 0.12, y, 0.036, 0.045)
    coat.band("#6c3c24", 0.6, 0.71)
    coat.band("#ffdc60", 0.58, 0.73, 0, 0.09)
    coat.band("#6c3c24", 0.625, 0.685, 0, 0.05)
    coat.band("#284098", 0.77, 0.81, 0.24, 0.44)
    coat.band("#80a8ff", 0.95, 1)
    hat = Canvas(HAT, "#fff090", "#ffd840", "#ffc828", "#ffdc50", "#e8a820")
    for across in (0.01, 0.5, 0.99):
        hat.line("#e8a820", 1, (across, 0), (across, 0.5))
    hat.band("#c07020", 0.45, 0.55)
    hat.band("#fff090", 0.75, 0.82)
    beard = Canvas(BEARD, "#ffffff", "#ffffff", "#e8ecf8")
    for across in (0.08, 0.22, 0.36, 0.52):
        beard.line("#c8d0e8", 1, (across, 0.42), (across + 0.03, 0.65), (across, 0.92))
    arm = Canvas(ARM, "#5080ec", "#4870dc")
    arm.band("#ffcca4", 0, 0.3)
    arm.band("#ffdc60", 0.3, 0.38)
    arm.band("#284098", 0.38, 0.46)
    boot = Canvas(BOOT, "#383450", "#685c70", "#383044")
    return atlas(face, coat, hat, beard, arm, boot, Canvas(NOSE, "#ffb8a0", "#f88870"))


def head() -> list[Face]:
    """His face, whiskers and hat."""
    skull = projected(
        tube(
            8,
            [Ring((0, y, 0.03), r, 0) for y, r in [(0.97, 0.2), (1.15, 0.27), (1.42, 0.22)]],
            FACE,
            "Head",
            deep=0.92,
            phase=0.5,
        ),
        FACE,
        0.25,
        1.07,
        1.42,
    )
    skull = [
        face if face[0].normal[2] + face[1].normal[2] > -0.3 else projected([face], BEARD, 0.3, 0.9, 1.4)[0]
        for face in skull
    ]
    hat = tube(
        8,
        [
            Ring((0, 0, 0), 0.2, 1),
            Ring((0, -0.045, -0.06), 0.42, 0.8),
            Ring((0, 0.05, 0), 0.26, 0.55),
            Ring((0, 0.19, 0), 0.2, 0.22),
            Ring((0, 0.25, 0), 0, 0),
        ],
        HAT,
        "Hat",
    )
    beard = tube(
        6,
        [
            Ring((0, 0.66, 0.42), 0, 1),
            Ring((0, 0.8, 0.31), 0.2, 0.7),
            Ring((0, 0.98, 0.19), 0.31, 0.35),
            Ring((0, 1.13, 0.11), 0.27, 0, "Head"),
        ],
        BEARD,
        "Beard",
        deep=0.66,
    )
    nose = tube(5, upright((0, 0.05, 1), (0.07, 0.065, 0.5), (0.115, 0, 0)), NOSE, "Head")
    whisker = tube(4, upright((0, 0, 0), (0.11, 0.062, 0.15), (0.29, 0, 0.3)), BEARD, "Head")
    return (
        softened(skull + beard, (0, 0.6, 0))
        + placed(hat, (0, 1.37, -0.01), (-24, 0, 0))
        + placed(nose, (0, 1.17, 0.25), (90, 0, 0))
        + paired(placed(whisker, (-0.01, 1.12, 0.32), (0, 10, -104)))
    )


def body() -> list[Face]:
    """His coat, arms and boots."""
    coat = tube(
        10,
        [
            Ring((0, 0.17, 0.02), 0.44, 1),
            Ring((0, 0.48, 0.04), 0.46, 0.64),
            Ring((0, 0.78, 0.01), 0.39, 0.28),
            Ring((0, 1.02, 0), 0.19, 0),
        ],
        COAT,
        "Body",
        deep=0.86,
    )
    arm = tube(
        5,
        [
            Ring((0, -0.05, 0), 0.11, 1, "Arm.L"),
            Ring((0, 0.24, 0), 0.115, 0.7),
            Ring((0, 0.39, 0), 0.105, 0.3),
            Ring((0, 0.49, 0), 0.095, 0.15),
            Ring((0, 0.55, 0), 0, 0),
        ],
        ARM,
        "Forearm.L",
    )
    boot = tube(
        5,
        [Ring((0, 0, 0.08), 0.135, 1), Ring((0, 0.1, 0.08), 0.125, 0.5), Ring((0, 0.24, -0.03), 0.08, 0)],
        BOOT,
        "Root",
        deep=1.5,
    )
    return coat + paired(placed(arm, (0.28, 0.88, 0), (0, 0, -90)) + placed(boot, (0.17, 0, 0.04), (0, 18, 0)))


def arm_pose(side: str, up: float, forward: float, bend: float) -> Pose:
    """One arm, in degrees from straight out to the side."""
    sign = 1 if side == "L" else -1
    return {f"Arm.{side}": Key((0, -sign * forward, sign * up)), f"Forearm.{side}": Key((0, -sign * bend, 0))}


def idle(t: float) -> Pose:
    """Rocks on his heels, and watches the sea."""
    look = ease(t, (0.15, 0), (0.3, 22), (0.55, 22), (0.72, -8), (1, 0))
    return {
        "Body": Key((2.5 * wave(t), 0, 1.5 * wave(t, 0.25)), scale=squash(1 + 0.02 * wave(2 * t))),
        "Head": Key((-5 + 2 * wave(2 * t, 0.15), look, 0)),
        "Beard": Key((2 * wave(2 * t, 0.3), -look / 3, 0)),
        **arm_pose("L", -42 + 3 * wave(2 * t, 0.1), 5, 40),
        **arm_pose("R", -42 + 3 * wave(2 * t, 0.1), 5, 40),
    }


def talk(t: float) -> Pose:
    """Nods, wags his beard, and makes his point with one hand."""
    point = ease(t, (0, 0), (0.1, -0.15), (0.28, 1), (0.7, 0.85), (1, 0))
    jaw = 0.5 + 0.5 * wave(6 * t)
    return {
        "Body": Key((3 * point, 9 * point, 2 * wave(t)), scale=squash(1 + 0.02 * wave(3 * t))),
        "Head": Key((-7 + 5 * wave(3 * t, 0.1), -7 * point, 5 * wave(t, 0.1))),
        "Hat": Key((3 * wave(3 * t, 0.3), 0, 0)),
        "Beard": Key((-5 * jaw, 0, 0), (0, -0.035 * jaw, 0.01 * jaw)),
        **arm_pose("L", -40 + 6 * wave(2 * t), 8, 45),
        **arm_pose("R", -25 + 42 * point + 9 * wave(3 * t, 0.1), 22, 42 + 16 * wave(3 * t, 0.25)),
    }


def cheer(t: float) -> Pose:
    """Hops with both arms up, and his hat hops higher."""
    air = max(0.0, 1 - ((t - 0.55) / 0.3) ** 2)
    hat = max(0.0, 1 - ((t - 0.7) / 0.28) ** 2)
    tall = ease(t, (0, 0.88), (0.12, 0.85), (0.34, 1.1), (0.6, 1), (0.82, 1.04), (1, 0.88))
    return {
        "Root": Key(move=(0, 0.18 * air, 0), scale=squash(tall)),
        "Body": Key((3 - 9 * air, 0, 4 * wave(t))),
        "Head": Key((-4 - 10 * air, 0, 0)),
        "Hat": Key((0, 0, 9 * hat), (0, 0.07 * hat, 0)),
        "Beard": Key((-16 * hat, 0, 0)),
        **arm_pose("L", 48 * air, 15, 50 - 40 * air),
        **arm_pose("R", 48 * air, 15, 50 - 40 * air),
    }


def main() -> None:
    """Writes the file."""
    model = Model(BONES)
    model.skin("Keeper", {model.material("Keeper", model.texture(paint())): head() + body()})
    for name, seconds, pose_at in [("Idle", 4.0, idle), ("Talk", 1.6, talk), ("Cheer", 0.8, cheer)]:
        model.clip(name, seconds, pose_at)
    model.write("keeper.glb")


if __name__ == "__main__":
    main()
