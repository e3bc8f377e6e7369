"""Writes a model of the cast, with its bones and clips, as a GLB file in assets/cast."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import cos, pi, radians, sin
from pathlib import Path

import numpy as np

from glb import Glb, Json

from .mesh import ZERO, Array, Face, Vec

FOLDER = Path(__file__).parents[2] / "assets" / "cast"
KEYS_A_SECOND = 30


@dataclass(frozen=True)
class Key:
    """A bone's change from rest. A `level` turn is measured in the world, as for a thing that hangs."""

    turn: Vec = ZERO
    move: Vec = ZERO
    scale: Vec = (1, 1, 1)
    level: bool = False


Pose = dict[str, Key]
Bones = Mapping[str, tuple[str, Vec]]
Parts = Mapping[int, Sequence[Face]]


def wave(t: float, lag: float = 0) -> float:
    """A sine with a period of one."""
    return sin(2 * pi * (t - lag))


def ease(t: float, *keys: tuple[float, float]) -> float:
    """The value at `t` of a curve that comes to rest at each pair of a time and a value."""
    for (start, before), (end, after) in zip(keys, keys[1:]):
        if t <= end:
            part = max(0, (t - start) / (end - start))
            return before + (after - before) * part * part * (3 - 2 * part)
    return keys[-1][1]


def squash(tall: float, size: float = 1) -> Vec:
    """A scale that changes height and keeps volume."""
    return size * tall**-0.5, size * tall, size * tall**-0.5


def _quaternion(turn: Vec) -> Array:
    (a, ca), (b, cb), (c, cc) = [(sin(radians(v) / 2), cos(radians(v) / 2)) for v in turn]
    return np.array(
        [a * cb * cc + ca * b * c, ca * b * cc - a * cb * c, ca * cb * c - a * b * cc, ca * cb * cc + a * b * c]
    )


def _product(p: Array, q: Array) -> Array:
    return np.append(p[3] * q[:3] + q[3] * p[:3] + np.cross(p[:3], q[:3]), p[3] * q[3] - p[:3] @ q[:3])


class Model(Glb):
    """A file being built. `bones` gives each node's parent, and its place in the world, with the root first."""

    def __init__(self, bones: Bones) -> None:
        super().__init__()
        self.bones, self.names = bones, list(bones)
        self.scene["nodes"].append(0)
        for name in bones:
            children = [at for at, child in enumerate(bones) if bones[child][0] == name]
            node = {"name": name, "translation": self._offset(name).tolist()}
            self.put("nodes", node | ({"children": children} if children else {}))

    def _offset(self, name: str) -> Array:
        parent, at = self.bones[name]
        return np.array(at, float) - (self.bones[parent][1] if parent else ZERO)

    def material(
        self, name: str, texture: int | None, *, glow: float = 0, sheet: bool = False, rough: float = 1
    ) -> int:
        """Adds a white material. A `sheet` is double-sided, and what is less `rough` has a highlight."""
        surface: Json = {"metallicFactor": 0} if rough == 1 else {"roughnessFactor": rough}
        material: Json = {"name": name, "pbrMetallicRoughness": surface}
        if texture is not None:
            surface["baseColorTexture"] = {"index": texture}
            material["alphaMode"] = "MASK"
        if glow:
            material |= {"emissiveFactor": [glow] * 3, "emissiveTexture": {"index": texture}}
        if sheet:
            material["doubleSided"] = True
        return self.put("materials", material)

    def _mesh(self, parts: Parts, skinned: bool) -> int:
        primitives = []
        for material, faces in parts.items():
            corners = [face[at] for face in faces for n in range(2, len(face)) for at in (0, n - 1, n)]
            attributes = {
                "POSITION": self.accessor([c.place for c in corners]),
                "NORMAL": self.accessor([c.normal for c in corners]),
            }
            if "baseColorTexture" in self.json["materials"][material]["pbrMetallicRoughness"]:
                attributes["TEXCOORD_0"] = self.accessor([c.uv for c in corners])
            if skinned:
                attributes["JOINTS_0"] = self.accessor([[self.names.index(c.bone), 0, 0, 0] for c in corners], "u1")
                attributes["WEIGHTS_0"] = self.accessor([[1, 0, 0, 0]] * len(corners))
            primitives.append({"attributes": attributes, "material": material})
        return self.put("meshes", {"primitives": primitives})

    def attach(self, node: str, parts: Parts) -> None:
        """Gives a node a rigid mesh, in its own coordinates."""
        self.json["nodes"][self.names.index(node)]["mesh"] = self._mesh(parts, False)

    def skin(self, name: str, parts: Parts) -> None:
        """Adds a mesh whose corners follow their bones."""
        count = 1 + max(self.names.index(c.bone) for faces in parts.values() for face in faces for c in face)
        binds = [[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1] for _, (x, y, z) in self.bones.values()]
        skin = self.put("skins", {"joints": list(range(count)), "inverseBindMatrices": self.accessor(binds[:count])})
        self.scene["nodes"].append(self.put("nodes", {"name": name, "mesh": self._mesh(parts, True), "skin": skin}))

    def _turn(self, pose: Pose, name: str) -> Array:
        key = pose.get(name, Key())
        above, parent = _quaternion(ZERO), self.bones[name][0]
        while key.level and parent:
            above, parent = _product(self._turn(pose, parent), above), self.bones[parent][0]
        return _product(above * [-1, -1, -1, 1], _quaternion(key.turn))

    def clip(self, name: str, seconds: float, pose_at: Callable[[float], Pose]) -> None:
        """Samples a function of the time, which goes from 0 to 1."""
        steps = min(48, max(16, round(seconds * KEYS_A_SECOND)))
        poses = [pose_at(step / steps) for step in range(steps + 1)]
        times = self.accessor([[seconds * step / steps] for step in range(steps + 1)])
        samplers: list[dict[str, int]] = []
        channels = []
        for bone in poses[0]:
            turns = [self._turn(pose, bone) for pose in poses]
            for at in range(1, len(turns)):
                turns[at] *= 1 if turns[at] @ turns[at - 1] >= 0 else -1
            tracks = [
                ("rotation", np.array(turns), _quaternion(ZERO)),
                ("translation", np.array([pose[bone].move for pose in poses]) + self._offset(bone), self._offset(bone)),
                ("scale", np.array([pose[bone].scale for pose in poses]), np.ones(3)),
            ]
            for path, keys, rest in tracks:
                if not np.allclose(keys, rest):
                    channels.append(
                        {"sampler": len(samplers), "target": {"node": self.names.index(bone), "path": path}}
                    )
                    samplers.append({"input": times, "output": self.accessor(keys)})
        self.put("animations", {"name": name, "samplers": samplers, "channels": channels})

    def write(self, name: str) -> None:
        """Writes the file."""
        self.save(FOLDER / name)
