"""Makes vault.glb, as an artist would by hand: `blender --background --python vault.py`.

With `-- FILE.blend` after that, it also saves a file to open in Blender.
"""

import math
import random
import sys
from pathlib import Path
from typing import Any, Callable

import bpy

Point = tuple[float, float, float]
Color = tuple[float, float, float]


def add(name: str, data: Any, place: Point = (0, 0, 0), **properties: Any) -> Any:
    item = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(item)
    item.location = place
    for key, value in properties.items():
        item[key] = value
    return item


def image(name: str, width: int, paint: Callable[[int, int], tuple[float, ...]]) -> Any:
    """It is 32 high. Its rows start from the bottom."""
    made = bpy.data.images.new(name, width, 32, alpha=True)
    made.pixels = [value for y in range(32) for x in range(width) for value in (*paint(x, y), 1)[:4]]
    made.pack()
    return made


def material(name: str, color: Any, glow: float = 0, **properties: Any) -> Any:
    """`color` is a colour or an image. A plain one that glows is dark green while its light is off."""
    made = bpy.data.materials.new(name)
    made.use_nodes = made.use_backface_culling = True
    nodes, links = made.node_tree.nodes, made.node_tree.links
    inputs = nodes["Principled BSDF"].inputs
    inputs["Roughness"].default_value = 1
    inputs["Emission Strength"].default_value = glow
    inputs["Base Color"].default_value = (0.05, 0.4, 0.35, 1)
    socket = (inputs.get("Emission Color") or inputs["Emission"]) if glow else inputs["Base Color"]
    if isinstance(color, tuple):
        socket.default_value = (*color, 1)
    else:
        texture = nodes.new("ShaderNodeTexImage")
        texture.image, texture.interpolation = color, "Closest"
        links.new(texture.outputs["Color"], socket)
        if glow:
            cut = nodes.new("ShaderNodeMath")
            cut.operation, made.blend_method = "ROUND", "CLIP"
            inputs["Base Color"].default_value = (0, 0, 0, 1)
            links.new(texture.outputs["Alpha"], cut.inputs[0])
            links.new(cut.outputs[0], inputs["Alpha"])
    for key, value in properties.items():
        made[key] = value
    return made


def mesh(name: str, faces: list[list[Point]], look: Any) -> Any:
    """A texture repeats every two metres."""
    made, numbers = bpy.data.meshes.new(name), iter(range(1000))
    made.from_pydata([point for face in faces for point in face], [], [[next(numbers) for _ in face] for face in faces])
    made.materials.append(look)
    uvs = made.uv_layers.new().data
    for face in made.polygons:
        flat = max(range(3), key=lambda axis: abs(face.normal[axis]))
        for corner in face.loop_indices:
            uvs[corner].uv = [along / 2 for axis, along in enumerate(made.vertices[corner].co) if axis != flat]
    return made


def box(low: Point, high: Point, sides: str = "tfblr") -> list[list[Point]]:
    """Its top, front, back, left and right. A capital faces inward."""
    (x0, y0, z0), (x1, y1, z1) = low, high
    faces = {
        "t": [(x0, y0, z1), (x1, y0, z1), (x1, y1, z1), (x0, y1, z1)],
        "f": [(x0, y0, z0), (x1, y0, z0), (x1, y0, z1), (x0, y0, z1)],
        "b": [(x1, y1, z0), (x0, y1, z0), (x0, y1, z1), (x1, y1, z1)],
        "l": [(x0, y1, z0), (x0, y0, z0), (x0, y0, z1), (x0, y1, z1)],
        "r": [(x1, y0, z0), (x1, y1, z0), (x1, y1, z1), (x1, y0, z1)],
    }
    return [faces[side.lower()][:: -1 if side.isupper() else 1] for side in sides]


def lamp(name: str, kind: str, place: Point, color: Color, power: float, **properties: Any) -> Any:
    data = bpy.data.lights.new(name, kind)
    data.color, data.energy, data.shadow_soft_size = color, power, 0
    return add(name, data, place, **properties)


def stones(tint: Color, height: int) -> Callable[[int, int], Color]:
    def paint(x: int, y: int) -> Color:
        x = (x + y // height % 2 * 8) % 32
        shade = 0.68 if x % 16 == 0 or y % height == 0 else random.Random(x // 16 + y // height * 7).uniform(0.88, 1)
        return (tint[0] * shade, tint[1] * shade, tint[2] * shade)

    return paint


def ripples(x: int, y: int) -> Color:
    crest = math.sin(y * math.tau / 8 + 2 * math.sin(x * math.tau / 16 + y // 8 * 2)) > 0.8
    return (0.7, 0.9, 1) if crest else (0.2, 0.5, 0.8)


def flames(x: int, y: int) -> tuple[float, ...]:
    """Four frames, side by side."""
    phase, up = x // 32 * math.tau / 4, y / 32
    reach = 15 * math.sqrt(up + 0.2) * (1 - up) * (1.5 + 0.25 * math.sin(9 * up - phase))
    out = abs(x % 32 - 15.5 - 4 * up * math.sin(6 * up - phase)) / reach + up / 2
    return (1, 0.95, 0.5) if out < 0.55 else (1, 0.65, 0.1) if out < 0.9 else (0.95, 0.3, 0.05, float(out < 1.3))


bpy.ops.wm.read_homefile(use_empty=True)
paving = material("paving", image("paving", 32, stones((0.86, 0.84, 0.8), 16)))
bricks = material("bricks", image("bricks", 32, stones((0.88, 0.74, 0.62), 8)))
iron = material("iron", (0.2, 0.18, 0.17))
brass = material("brass", (0.9, 0.6, 0.1))
water = material("water", image("water", 32, ripples), scroll=[0.25, 0.0], solid=False)
fire = material("fire", image("fire", 128, flames), 1, frames=4, fps=10, solid=False, shadow=False, shines=False)
crystal = material("crystal", (0.15, 0.9, 0.7), 1, group="crystals", shadow=False, shines=False)

banks = box((-6, -5, -0.4), (6, 0.5, 0), "tb") + box((-6, 2, -0.4), (6, 6, 0), "tf")
add("floor", mesh("floor", banks + box((-1, 0.5, -0.4), (1, 2, 0), "tlr"), paving))
add("walls", mesh("walls", box((-6, -5, -0.4), (6, 6, 3), "FBLR"), bricks))
pillar = mesh("pillar", box((-0.35, -0.35, 0), (0.35, 0.35, 2.4)), bricks)
for place in ((-4.5, -0.2, 0), (3.5, -0.2, 0), (-2.2, 3.6, 0), (2.2, 3.6, 0)):
    add("pillar", pillar, place)
for left in (-6, 1):
    add("water", mesh("water", box((left, 0.5, -0.4), (left + 5, 2, -0.3), "t"), water))
    # Only solid: it keeps the wizard out of the water.
    add("fence", mesh("fence", box((left, 0.5, -0.4), (left + 5, 2, 2)), iron), visible=False).hide_render = True

add("brazier", mesh("brazier", box((-0.3, -0.3, 0), (0.3, 0.3, 0.6)), iron), (-2.4, -0.8, 0), shadow=False)
cards = box((-0.5, 0, 0), (0.5, 0, 1.2), "fb") + box((0, -0.5, 0), (0, 0.5, 1.2), "lr")
flame = add("flame", mesh("flame", cards, fire), (-2.4, -0.8, 0.6))
for number, corner in enumerate(flame.data.uv_layers[0].data):
    corner.uv = [(0, 0), (0.25, 0), (0.25, 1), (0, 1)][number % 4]
lamp("fire", "POINT", (-2.4, -0.8, 1.3), (1, 0.5, 0.16), 130, group="fire", radius=0.15)
lamp("moon", "SUN", (0, 0, 6), (0.45, 0.55, 1), 0.35).rotation_euler = (0.5, 0.5, 0)

ring = [(0.3 * math.cos(step * math.tau / 4), 0.3 * math.sin(step * math.tau / 4), 0.5) for step in range(5)]
facets = [face for a, b in zip(ring, ring[1:]) for face in ([a, b, (0, 0, 1.5)], [b, a, (0, 0, 0)])]
gem = mesh("crystal", facets, crystal)
for x in (-4, 4):
    add("crystal", gem, (x, 4.6, 0))
    lamp("glow", "POINT", (x, 4.6, 1.1), (0.15, 1, 0.7), 100, group="crystals")

add("slab", mesh("slab", box((-0.7, -0.7, 0), (0.7, 0.7, 0.06)), brass), (0, 3.6, 0))
plate = add("plate", None, (0, 3.6, 0.5), says="The crystals wake.")
plate.empty_display_type, plate.scale = "CUBE", (0.8, 0.8, 1)
add("start", None, (0, -1.5, 0)).empty_display_type = "ARROWS"
route = bpy.data.meshes.new("route")
corners = [(4.8, -1.5, 1.2), (4.8, 2.8, 1), (1.5, 1.3, 0.7), (1.8, -1.8, 1)]
route.from_pydata(corners, [(0, 1), (1, 2), (2, 3), (3, 0)], [])
add("route", route, speed=0.03)
add("view", bpy.data.cameras.new("view"), (0, -11, 14)).rotation_euler = (0.72, 0, 0)

scene = bpy.context.scene
scene.camera, scene["sky"] = bpy.data.objects["view"], [0.01, 0.012, 0.03]
scene.render.resolution_x, scene.render.resolution_y = 256, 192
bpy.ops.export_scene.gltf(
    filepath=str(Path(__file__).with_suffix(".glb")),
    export_lights=True,
    export_cameras=True,
    export_extras=True,
    use_mesh_edges=True,
)
if "--" in sys.argv:
    bpy.ops.wm.save_as_mainfile(filepath=str(Path(sys.argv[-1]).resolve()))
