"""Writes workshop.glb in a current Blender, and workshop_old.glb in Blender 3.4:

    blender --background --factory-startup --python tests/host/level/workshop.py
"""

from math import radians
from pathlib import Path
from typing import Any, Optional, Sequence

import bpy

Triple = tuple[float, float, float]

bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene
scene.render.resolution_x, scene.render.resolution_y = 256, 192
scene["title"], scene["bounces"], scene["polygons"] = "The workshop", 0, 0


def place(
    name: str,
    data: Any = None,
    at: Triple = (0, 0, 0),
    turn: Triple = (0, 0, 0),
    scale: Triple = (1, 1, 1),
    parent: Any = None,
    collection: Any = None,
    **properties: Any,
) -> Any:
    made = bpy.data.objects.new(name, data)
    (collection or scene.collection).objects.link(made)
    made.location, made.scale, made.parent = at, scale, parent
    made.rotation_euler = [radians(degrees) for degrees in turn]
    for key, value in properties.items():
        made[key] = value
    return made


def picture(name: str, width: int, colors: Sequence[Triple]) -> Any:
    """Squares of 8 pixels, in rows from the bottom."""
    height = len(colors) * 64 // width
    made = bpy.data.images.new(name, width, height)
    squares = (colors[y // 8 * width // 8 + x // 8] for y in range(height) for x in range(width))
    made.pixels = [channel for color in squares for channel in (*color, 1)]
    made.pack()
    return made


def material(name: str, image: Any = None, glows: bool = False, **properties: Any) -> Any:
    made = bpy.data.materials.new(name)
    made.use_nodes = made.use_backface_culling = True
    inputs = made.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value = (0, 0, 0, 1) if glows else (0.5, 0.5, 0.5, 1)
    if image:
        texture = made.node_tree.nodes.new("ShaderNodeTexImage")
        texture.image = image
        glow = inputs.get("Emission Color") or inputs["Emission"]
        made.node_tree.links.new(texture.outputs[0], glow if glows else inputs["Base Color"])
        inputs["Emission Strength"].default_value = float(glows)
    for key, value in properties.items():
        made[key] = value
    return made


def mesh(points: Sequence[Triple], edges: Sequence[Sequence[int]], surface: Optional[Any] = None, u: float = 1) -> Any:
    made = bpy.data.meshes.new("mesh")
    made.from_pydata(points, edges, [range(4)] if surface else [])
    if surface:
        made.materials.append(surface)
        for loop, uv in zip(made.uv_layers.new().data, [(0, 0), (u, 0), (u, 1), (0, 1)]):
            loop.uv = uv
    return made


SQUARE = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]
RED, GREEN, BLUE, WHITE = (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)
stone, quarters = material("stone"), picture("quarters", 16, [RED, GREEN, BLUE, WHITE])
tile = mesh(SQUARE, [], stone)
for x in range(-7, 8, 2):
    place("floor", tile, (x, 0, 0))
water = material("water", quarters, scroll=[0.5, 0.25], solid=False)
fire = material("fire", picture("sheet", 24, [RED, GREEN, BLUE]), True, frames=3, fps=10, group="fire", shines=False)
place("water", mesh(SQUARE, [], water), (-6, -4, 0))
place("rug", mesh(SQUARE, [], material("rug", quarters)), (-3, -4, 0))
place("hearth", mesh(SQUARE, [], fire, 1 / 3), (0, -4, 0))
ramp = mesh([(0, -1, 0), (2, -1, 1), (2, 1, 1), (0, 1, 0)], [], material("wood"))
place("ramp", ramp, (4.5, -4, 0))
place("ramp", ramp, (4, -4, 0), scale=(-1, 1, 1))
place("roof", tile, (-7, 0, 2), (180, 0, 0), (1.1, 1.1, 1))
place("awning", tile, (-3, 0, 2), (180, 0, 0), (1.1, 1.1, 1), shadow=False)
place("barrier", tile, (1, 0, 2), scale=(1.1, 1.1, 1), visible=False)
place("pit", mesh([(1, 1, 0), (3, 1, 0), (3, 2, 1), (1, 2, 1)], [], stone), (4, 0, 0), visible=False, solid=False)

kit = bpy.data.collections.new("kit")
place("shelf", tile, (0, 0, 1), collection=kit)
place("spawn", None, (0, 0, 2), collection=kit)
for x, marks in [(-6, {}), (-3, {"solid": False})]:
    instance = place("kit", None, (x, 4, 0), **marks)
    instance.instance_type, instance.instance_collection = "COLLECTION", kit

sun, torch = bpy.data.lights.new("sun", "SUN"), bpy.data.lights.new("torch", "POINT")
sun.energy, torch.energy, sun["group"] = 2, 20, "sun"
place("sun", sun, (0, 0, 9))
post = place("post", None, (7, -2, 0), (0, 0, 90), (2, 2, 2), group="torches")
place("torch", torch, (1, 0, 0.5), parent=post)

place("start", None, (1, 2, 3), (0, 0, 30), awake=True, speed=2.0, tint=[1.0, 0.5], stats={"hp": 3}, home=post)
for name in ["bat.10", "bat", "bat.2", "bat.001"]:
    place(name)
place("boss", None, scale=(-1, 1, 1), **{"class": "bat"})
place("exit", None, (0, 5, 1), (0, 0, 45), (2, 0.5, 1))
patrol = place("patrol", None, (1, 0, 0))
for name, y in [("stop.10", 3), ("stop.1", 1), ("stop.2", 2)]:
    place(name, None, (0, y, 0), parent=patrol)
place("rail", mesh([(1, 0, 0), (0, 0, 0), (1, 1, 0)], [(2, 0), (0, 1)]), (0, 0, 1))
place("ring", mesh(SQUARE, [(0, 1), (2, 3), (1, 2), (3, 0)]))

view, top = bpy.data.cameras.new("view"), bpy.data.cameras.new("top")
view.clip_start, view.clip_end, view.angle = 1, 40, radians(60)
top.type, top.ortho_scale = "ORTHO", 16
place("view", view, (4, -14, 8), (60, 0, 15))
place("top", top, (0, 0, 10))

out = Path(__file__).with_name("workshop.glb" if bpy.app.version[0] > 3 else "workshop_old.glb")
bpy.ops.export_scene.gltf(
    filepath=str(out), export_lights=True, export_cameras=True, export_extras=True, use_mesh_edges=True
)
