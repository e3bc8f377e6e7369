#!/usr/bin/env python3
"""Writes wizard.glb (16 bones, 546 triangles, three clips) and glade.glb beside this file."""

import json
import struct
from math import cos, hypot, pi, radians, sin
from pathlib import Path


def add(a, b):
    return [x + y for x, y in zip(a, b)]


def sub(a, b):
    return [x - y for x, y in zip(a, b)]


def cross(a, b):
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def unit(a):
    return [x / hypot(*a) for x in a]


def turn(x=0, y=0, z=0):
    """The quaternion of turns in degrees, about z, then x, then y."""
    (a, A), (b, B), (c, C) = [(sin(radians(v) / 2), cos(radians(v) / 2)) for v in (x, y, z)]
    return [a * B * C + A * b * c, A * b * C - a * B * c, A * B * c - a * b * C, A * B * C + a * b * c]


class File:
    def __init__(self):
        lists = "accessors bufferViews materials meshes nodes".split()
        self.json = {"asset": {"version": "2.0"}, **{name: [] for name in lists}}
        self.data, self.colors = b"", []

    def put(self, table, item):
        self.json.setdefault(table, []).append(item)
        return len(self.json[table]) - 1

    def accessor(self, rows, code="f"):
        width, data = len(rows[0]), b"".join(struct.pack(f"<{len(row)}{code}", *row) for row in rows)
        view = self.put("bufferViews", {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)})
        self.data += data
        columns = list(zip(*struct.iter_unpack(f"<{width}{code}", data)))
        return self.put("accessors", {
            "bufferView": view, "count": len(rows), "componentType": {"f": 5126, "B": 5121}[code],
            "type": {1: "SCALAR", 16: "MAT4"}.get(width, f"VEC{width}"),
            "min": [min(c) for c in columns], "max": [max(c) for c in columns]})

    def material(self, color):
        if color not in self.colors:
            self.colors.append(color)
            linear = [((int(color[at:at + 2], 16) / 255 + 0.055) / 1.055) ** 2.4 for at in (0, 2, 4)]
            self.put("materials", {"pbrMetallicRoughness": {"baseColorFactor": linear + [1], "metallicFactor": 0}})
        return self.colors.index(color)

    def mesh(self, triangles):
        primitives = []
        for color in dict.fromkeys(color for color, _ in triangles):
            places, normals, bones = zip(*(c for own, corners in triangles if own == color for c in corners))
            attributes = {"POSITION": self.accessor(places), "NORMAL": self.accessor(normals)}
            if bones[0]:
                attributes["JOINTS_0"] = self.accessor([([NAMES.index(b) for b in bs] + [0] * 3)[:4] for bs in bones], "B")
                attributes["WEIGHTS_0"] = self.accessor([(list(bs.values()) + [0] * 3)[:4] for bs in bones])
            primitives.append({"attributes": attributes, "material": self.material(color)})
        return self.put("meshes", {"primitives": primitives})

    def write(self, name, roots):
        self.json.update(scene=0, scenes=[{"nodes": roots}], buffers=[{"byteLength": len(self.data)}])
        text = json.dumps(self.json, separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        body = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.data), b"BIN") + self.data
        Path(__file__).with_name(name).write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body)


def tube(sides, rings, axis="y", flat=False):
    """Rings go up the axis. Each is a centre, two radii, the colour after it, and its bones' weights."""
    def point(ring, side):
        centre, (wide, deep), *_ = rings[ring]
        angle = 2 * pi * (side + 0.5) / sides
        u, v = wide * sin(angle), deep * cos(angle)
        return add(centre, [u, 0, v] if axis == "y" else [u, -v, 0])

    def name(ring, side):
        return ring, side % sides if rings[ring][1][0] else 0

    faces, normals = [], {}
    for ring in range(len(rings) - 1):
        for side in range(sides):
            a, b, c, d = name(ring, side), name(ring, side + 1), name(ring + 1, side + 1), name(ring + 1, side)
            for face in [face for face in [(a, b, c), (a, c, d)] if len(set(face)) == 3]:
                p, q, r = [point(*corner) for corner in face]
                normal = unit(cross(sub(q, p), sub(r, p)))
                faces.append((rings[ring][2], face, normal))
                for corner in face:
                    normals[corner] = add(normals.get(corner, [0, 0, 0]), normal)
    return [(color, [(point(*c), normal if flat else unit(normals[c]), rings[c[0]][3]) for c in face])
            for color, face, normal in faces]


def ring(x, y, z, wide, color=None, bones=None, deep=None):
    return [x, y, z], (wide, wide if deep is None else deep), color, {bones: 1} if isinstance(bones, str) else bones


# Each bone's parent, and where its joint is. He faces +z.
BONES = {"Hips": (None, [0, 0.62, 0]), "Chest": ("Hips", [0, 0.78, 0]),
         "Head": ("Chest", [0, 1.1, 0]), "Hat": ("Head", [0, 1.68, -0.04])}
SIDES = {".L": 1, ".R": -1}
for s, x in SIDES.items():
    BONES |= {"Arm" + s: ("Chest", [0.25 * x, 1.03, 0]), "Forearm" + s: ("Arm" + s, [0.29 * x, 0.83, 0]),
              "Hand" + s: ("Forearm" + s, [0.3 * x, 0.6, 0]), "Thigh" + s: ("Hips", [0.11 * x, 0.6, 0]),
              "Shin" + s: ("Thigh" + s, [0.11 * x, 0.33, 0]), "Foot" + s: ("Shin" + s, [0.11 * x, 0.1, 0])}
NAMES = list(BONES)
ROBE, GOLD, SKIN, WHITE, DARK, LEATHER, HOSE = "4a62e8", "ffcc40", "ffc8a0", "ffffff", "201830", "96582c", "d04848"


def body():
    yield tube(8, [ring(0, 0.52, 0, 0, DARK, "Hips"), ring(0, 0.46, 0, 0.32, ROBE, "Hips", 0.28),
                   ring(0, 0.69, 0, 0.23, GOLD, "Hips", 0.2), ring(0, 0.76, 0, 0.23, ROBE, {"Hips": 0.7, "Chest": 0.3}, 0.2),
                   ring(0, 0.96, 0, 0.25, ROBE, "Chest", 0.19), ring(0, 1.09, 0, 0.19, ROBE, "Chest", 0.14),
                   ring(0, 1.14, 0, 0, None, "Chest")])
    head = [(1.08, 0), (1.11, 0.13), (1.18, 0.21), (1.28, 0.24), (1.38, 0.23), (1.45, 0.18), (1.48, 0)]
    yield tube(8, [ring(0, y, 0.01, r, SKIN, "Head") for y, r in head])
    yield tube(8, [ring(0, 1.44, 0, 0, ROBE, "Head"), ring(0, 1.42, 0, 0.42, ROBE, "Head"),
                   ring(0, 1.48, 0, 0.24, GOLD, "Head"), ring(0, 1.55, -0.01, 0.21, ROBE, "Head"),
                   ring(0, 1.68, -0.04, 0.15, ROBE, {"Head": 0.6, "Hat": 0.4}), ring(0, 1.82, -0.1, 0.09, ROBE, "Hat"),
                   ring(0, 1.88, -0.18, 0.05, GOLD, "Hat"), ring(0, 1.88, -0.33, 0, None, "Hat")])
    yield tube(6, [ring(0, 0.82, 0.28, 0, WHITE, "Head"), ring(0, 1.08, 0.19, 0.18, WHITE, "Head", 0.11),
                   ring(0, 1.24, 0.1, 0.25, None, "Head", 0.16)])
    yield tube(8, [ring(0, 1.26, 0.22, 0.065, "ff9c80", "Head"), ring(0, 1.24, 0.35, 0, None, "Head")], "z")
    for s, x in SIDES.items():
        arm, forearm, hand, thigh, shin, foot = [n + s for n in "Arm Forearm Hand Thigh Shin Foot".split()]
        yield tube(6, [ring(0.085 * x, 1.33, 0.228, 0.028, DARK, "Head", 0.042), ring(0.088 * x, 1.33, 0.245, 0, None, "Head")], "z")
        yield tube(6, [ring(0.3 * x, 0.65, 0, 0.115, GOLD, forearm), ring(0.3 * x, 0.69, 0, 0.11, ROBE, forearm),
                       ring(0.29 * x, 0.83, 0, 0.08, ROBE, {forearm: 0.6, arm: 0.4}), ring(0.26 * x, 1.03, 0, 0.09, ROBE, arm),
                       ring(0.2 * x, 1.1, 0, 0, None, arm)])
        yield tube(6, [ring(0.3 * x, y, 0, r, SKIN, hand) for y, r in [(0.51, 0), (0.55, 0.07), (0.63, 0.07), (0.72, 0)]])
        yield tube(6, [ring(0.11 * x, 0.08, 0, 0.065, LEATHER, shin), ring(0.11 * x, 0.22, 0, 0.085, HOSE, shin),
                       ring(0.11 * x, 0.33, 0, 0.075, HOSE, {shin: 0.6, thigh: 0.4}), ring(0.11 * x, 0.6, 0, 0.09, None, thigh)])
        yield tube(6, [ring(0.11 * x, 0.07, -0.11, 0, LEATHER, foot), ring(0.11 * x, 0.075, -0.05, 0.085, LEATHER, foot),
                       ring(0.11 * x, 0.06, 0.12, 0.085, LEATHER, foot, 0.065), ring(0.11 * x, 0.11, 0.26, 0, None, foot)], "z")


def stride(t, swing, knee, lean, bounce, elbow):
    """The hips' height and each bone's turn, at `t` radians through two steps."""
    pose = {"Hips": turn(lean / 2, -swing / 5 * sin(t)), "Chest": turn(lean / 2, swing / 3 * sin(t)),
            "Head": turn(-lean * 0.8 + 2 * sin(2 * t), -swing / 8 * sin(t)),
            "Hat": turn(-lean + swing / 3 * sin(2 * t - 1), 0, 8 * sin(t))}
    for s, x in SIDES.items():
        ahead, lift = x * sin(t), max(0, x * cos(t + 0.5))
        thigh, shin = -swing * ahead - lean / 2 - knee / 4 * lift, 6 + knee * lift
        pose |= {"Thigh" + s: turn(thigh), "Shin" + s: turn(shin), "Foot" + s: turn(-(thigh + shin + lean / 2) * 0.6)}
    pose |= {"Arm.L": turn(swing * sin(t), 0, 14), "Forearm.L": turn(-elbow + 10 * sin(t)), "Hand.L": turn(-10),
             "Arm.R": turn(-swing / 2.5 * sin(t), -15, -22), "Forearm.R": turn(-75), "Hand.R": turn(lean / 2, -38)}
    return bounce * cos(2 * t) - abs(bounce) / 2, pose


def idle(t):
    pose = {"Chest": turn(2 * sin(2 * t)), "Head": turn(-4, 24 * sin(t)), "Hat": turn(7 * sin(2 * t - 1), 0, 8 * cos(t)),
            "Arm.L": turn(0, 0, 14 + 3 * sin(2 * t)), "Forearm.L": turn(-15), "Arm.R": turn(-12, -25, -20),
            "Forearm.R": turn(-72 - 2 * sin(2 * t)), "Hand.R": turn(0, -32)}
    for s, x in SIDES.items():
        bend = 7 + 5 * sin(2 * t)
        pose |= {"Thigh" + s: turn(-bend, 8 * x, 4 * x), "Shin" + s: turn(2 * bend), "Foot" + s: turn(-bend)}
    return -0.006 - 0.005 * sin(2 * t), pose


def wizard():
    file = File()
    for name, (parent, at) in BONES.items():
        children = [NAMES.index(child) for child in NAMES if BONES[child][0] == name]
        node = {"name": name, "translation": sub(at, BONES[parent][1]) if parent else at}
        file.put("nodes", node | ({"children": children} if children else {}))
    binds = [[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1] for _, (x, y, z) in BONES.values()]
    file.put("skins", {"joints": list(range(16)), "inverseBindMatrices": file.accessor(binds)})
    triangles = sum(body(), [])
    assert (len(BONES), len(triangles)) == (16, 546), len(triangles)
    mesh = file.put("nodes", {"name": "Wizard", "mesh": file.mesh(triangles), "skin": 0})

    clips = [("Idle", 4, idle), ("Walk", 1, lambda t: stride(t, 28, 50, 4, 0.02, 20)),
             ("Run", 0.6, lambda t: stride(t, 48, 95, 20, -0.04, 75))]
    for name, seconds, pose_at in clips:
        heights, poses = zip(*(pose_at(2 * pi * key / 24) for key in range(25)))
        times = file.accessor([[seconds * key / 24] for key in range(25)])
        tracks = [("Hips", "translation", [add(BONES["Hips"][1], [0, y, 0]) for y in heights])]
        tracks += [(bone, "rotation", [pose[bone] for pose in poses]) for bone in poses[0]]
        file.put("animations", {
            "name": name, "samplers": [{"input": times, "output": file.accessor(keys)} for *_, keys in tracks],
            "channels": [{"sampler": at, "target": {"node": NAMES.index(bone), "path": path}}
                         for at, (bone, path, _) in enumerate(tracks)]})
    file.write("wizard.glb", [0, mesh])


def glade():
    file = File()

    def shape(sides, *rings, axis="y"):
        return tube(sides, [ring(*([0, h, 0] if axis == "y" else [0, 0, h]), r, color) for h, r, color in rings], axis, True)

    def node(name, mesh, degrees=0, distance=0, size=1):
        at = [distance * sin(radians(degrees)), 0, distance * cos(radians(degrees))]
        return file.put("nodes", {"name": name, "mesh": mesh, "translation": at, "scale": [size] * 3})

    wood, pine, pale, grass = "a06c3c", "2c9c58", "48b860", "78c850"
    staff = file.mesh(shape(5, (-0.76, 0.025, wood), (0.62, 0.035, GOLD), (0.72, 0.08, GOLD), (0.73, 0, None), axis="z")
                      + shape(4, (0.7, 0, "ff40e0"), (0.85, 0.11, "ff70ff"), (1.05, 0, None), axis="z"))
    tree = file.mesh(shape(5, (0, 0.2, wood), (0.7, 0.14, None))
                     + shape(7, (0.7, 0, pine), (0.6, 0.95, pine), (1.6, 0.35, pine), (1.5, 0.7, pale), (2.8, 0, None)))
    toadstool = file.mesh(shape(4, (0, 0.07, WHITE), (0.2, 0.05, None))
                          + shape(6, (0.18, 0.2, "f04038"), (0.29, 0.14, "f04038"), (0.34, 0, None)))
    ground = file.mesh(shape(20, (0, 14, grass), (0, 5.7, "e0c088"), (0, 4.3, grass), (0, 0, None)))
    plants = [node("Ground", ground)]
    for at in range(14):
        plants.append(node(f"Tree.{at}", tree, at * 360 / 14, 7.6 + at * 5 % 3, 1 + at * 3 % 4 / 8))
        plants.append(node(f"Toadstool.{at}", toadstool, at * 360 / 14 + 9, [6.1, 3.9][at % 2], 1 + at % 3 / 4))
    file.write("glade.glb", [file.put("nodes", {"name": "Glade", "children": plants}), node("Staff", staff)])


wizard()
glade()
