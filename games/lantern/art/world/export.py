"""Writes a place as a level: a GLB file with an object for each prop, lamp, camera and thing."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from glb import CLAMP, REPEAT, Glb, Json

from .mesh import WHITE, Color, Face, Mesh, Point

# Each material has the texture of its name, but for these. Then come the marks, as custom properties.
TEXTURES = {"plants": "details", "solid": "details", "glow": "details", "barrier": ""}
MARKS: dict[str, Json] = {
    "plants": {"solid": False, "shadow": False},
    "glow": {"solid": False, "shadow": False, "shines": False},
    "leaves": {"solid": False},
    "barrier": {"visible": False},
}
LIGHTS = "KHR_lights_punctual"


@dataclass(frozen=True)
class Lamp:
    """A point of so many candela, which ends at `reach`. Without a reach it is a sun, of so many lux."""

    group: str
    strength: float
    reach: float | None = None
    color: Color = WHITE


@dataclass
class Object:
    """Its place and its mesh are in the level's axes. With no mesh, lamp or camera, it is an empty."""

    kind: str
    at: Point = (0, 0, 0)
    # The way that a sun shines, or a camera looks.
    way: Point | None = None
    mesh: Mesh = field(default_factory=Mesh)
    lamp: Lamp | None = None
    # How far it sees, if it is a camera.
    far: float | None = None
    children: list["Object"] = field(default_factory=list)


def linear(color: Color) -> list[float]:
    """The scripts' colours are as they are seen, and glTF's are amounts of light."""
    return [round(c / 12.92 if c <= 0.04045 else ((min(c, 1) + 0.055) / 1.055) ** 2.4, 4) for c in color]


def aim(way: Point) -> list[float]:
    """The quaternion that turns -z this way, and stays upright."""
    yaw, pitch = math.atan2(-way[0], -way[2]) / 2, math.atan2(way[1], math.hypot(way[0], way[2])) / 2
    (sy, cy), (sp, cp) = ((math.sin(angle), math.cos(angle)) for angle in (yaw, pitch))
    return [round(part, 7) for part in (cy * sp, sy * cp, -sy * sp, cy * cp)]


def offset(point: Point, origin: Point) -> list[float]:
    return [round(round(float(a), 3) - round(float(b), 3), 3) + 0 for a, b in zip(point, origin)]


class Level(Glb):
    def __init__(self, name: str, properties: Json, pictures: Mapping[str, bytes]) -> None:
        super().__init__()
        self.pictures = pictures
        self.lights: list[Json] = []
        self.scene |= {"name": name, "extras": properties}
        self.json |= {"extensionsUsed": [LIGHTS], "extensions": {LIGHTS: {"lights": self.lights}}}
        self.counts: Counter[str] = Counter()
        self.textures: dict[str, int] = {}
        self.materials: dict[str, int] = {}
        self.meshes: dict[str, int] = {}

    def _material(self, name: str) -> int:
        if name not in self.materials:
            surface: Json = {"metallicFactor": 0}
            material: Json = {"name": name, "pbrMetallicRoughness": surface}
            picture = TEXTURES.get(name, name)
            if picture and picture not in self.textures:
                wrap = CLAMP if picture == "details" else REPEAT
                self.textures[picture] = self.texture(self.pictures[picture], wrap, picture)
            if picture:
                surface["baseColorTexture"] = {"index": self.textures[picture]}
            if picture == "details":
                material |= {"alphaMode": "MASK", "doubleSided": name != "solid"}
            if name == "glow":
                material |= {"emissiveFactor": [1, 1, 1], "emissiveTexture": surface["baseColorTexture"]}
            if name in MARKS:
                material["extras"] = MARKS[name]
            self.materials[name] = self.put("materials", material)
        return self.materials[name]

    def _primitive(self, material: str, faces: list[Face], origin: Point) -> Json:
        """A quad is two triangles in a row, which the converter joins again."""
        corners: dict[tuple[float, ...], int] = {}
        indices = []
        for face in faces:
            rows = [
                (*offset(point, origin), *np.round(normal, 4), round(u, 4), round(1 - v, 4), *linear(color))
                for point, color, (u, v), normal in face
            ]
            ring = [corners.setdefault(row, len(corners)) for row in rows]
            indices += [[ring[at]] for last in range(2, len(ring)) for at in (0, last - 1, last)]
        places, normals, uvs, colors = np.split(np.array(list(corners)), [3, 6, 8], axis=1)
        tables = {"POSITION": places, "NORMAL": normals, "TEXCOORD_0": uvs, "COLOR_0": colors}
        return {
            "attributes": {name: self.accessor(rows, bounds=rows is places) for name, rows in tables.items()},
            "indices": self.accessor(indices, "<u2", bounds=False),
            "material": self._material(material),
        }

    def _mesh(self, name: str, item: Object) -> int:
        """Props that are alike are linked copies."""
        parts = item.mesh.faces.items()
        shape = repr([(part, [(offset(c[0], item.at), c[1:3]) for f in faces for c in f]) for part, faces in parts])
        if shape not in self.meshes:
            primitives = [self._primitive(material, faces, item.at) for material, faces in parts]
            self.meshes[shape] = self.put("meshes", {"name": name, "primitives": primitives})
        return self.meshes[shape]

    def _light(self, name: str, lamp: Lamp) -> int:
        light: Json = {"name": name, "type": "point" if lamp.reach else "directional"}
        light |= {"color": linear(lamp.color), "intensity": lamp.strength}
        self.lights.append(light)
        return len(self.lights) - 1

    def _node(self, item: Object, origin: Point) -> int:
        """Objects are numbered as Blender does it: brazier, brazier.001, brazier.002."""
        number = self.counts[item.kind]
        self.counts[item.kind] += 1
        name = f"{item.kind}.{number:03}" if number else item.kind
        node: Json = {"name": name, "translation": offset(item.at, origin)}
        if item.way:
            node["rotation"] = aim(item.way)
        if item.mesh.faces:
            node["mesh"] = self._mesh(name, item)
        if lamp := item.lamp:
            node["extensions"] = {LIGHTS: {"light": self._light(name, lamp)}}
            # Blender would drop a range that was not a custom property.
            node["extras"] = {"group": lamp.group} | ({"range": lamp.reach} if lamp.reach else {"angle": 10})
        if item.far:
            lens = {"yfov": math.radians(45), "aspectRatio": 4 / 3, "znear": 0.5, "zfar": item.far}
            node["camera"] = self.put("cameras", {"name": name, "type": "perspective", "perspective": lens})
        if item.children:
            node["children"] = [self._node(child, item.at) for child in item.children]
        return self.put("nodes", node)

    def write(self, objects: list[Object], path: Path) -> None:
        self.scene["nodes"] = [self._node(item, (0, 0, 0)) for item in objects]
        self.save(path)
