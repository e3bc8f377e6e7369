"""Follows the steps of docs/blender.md, and draws its pictures: `blender --background --python room.py -- FOLDER`.

It saves room.blend in that folder. It needs Blender 4.0 or later, and `FERRIDS_TOOL` to name cargo-ferrids.
"""

import os
import subprocess
import sys
from math import radians
from pathlib import Path
from typing import Any

import bpy

# As a Python module, Blender has this only after `bpy`.
import bmesh

HERE, BLEND = Path(__file__).resolve().parent, Path(sys.argv[-1]).resolve() / "room.blend"
Triple = tuple[float, float, float]


def added(name: str, location: Triple, rotation: Triple = (0, 0, 0), scale: Triple = (1, 1, 1)) -> Any:
    item = bpy.context.object
    item.name, item.location, item.scale = name, location, scale
    item.rotation_euler = [radians(angle) for angle in rotation]
    return item


def paint(item: Any, color: str) -> Any:
    """Gives the inputs of a new material, whose colour is in hex."""
    material = bpy.data.materials.new(color)
    material.use_nodes = True
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value = linear(color) + [1]
    inputs["Roughness"].default_value, inputs["Specular IOR Level"].default_value = 1, 0
    material.use_backface_culling = True
    item.data.materials.append(material)
    return inputs


def linear(color: str) -> list[float]:
    channels = [byte / 255 for byte in bytes.fromhex(color)]
    return [it / 12.92 if it <= 0.04045 else ((it + 0.055) / 1.055) ** 2.4 for it in channels]


def render(name: str, samples: int, sky: float = 0) -> None:
    """A bright sky shows the shapes while there are no lamps."""
    color = scene.world.node_tree.nodes["Background"].inputs["Color"]
    color.default_value = (sky, sky, sky, 1)
    scene.cycles.samples, scene.render.filepath = samples, str(HERE / name)
    bpy.ops.render.render(write_still=True)
    color.default_value = (0, 0, 0, 1)


def preview(name: str, *options: str) -> None:
    command = ["preview", str(BLEND), "--level", "--camera", "view", "--out", str(HERE / name), *options]
    subprocess.run([os.environ["FERRIDS_TOOL"], *command], check=True)


# 1. An empty scene
bpy.ops.wm.read_factory_settings()
bpy.ops.object.select_all(action="SELECT")
bpy.ops.object.delete()
scene = bpy.context.scene
scene.render.engine, scene.view_settings.view_transform = "CYCLES", "Standard"
scene.render.resolution_x, scene.render.resolution_y = 256, 192
scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (0, 0, 0, 1)
# Only for small files.
scene.render.dither_intensity, scene.render.image_settings.color_mode = 0, "RGB"
scene.render.image_settings.compression = 100
for name in dir(scene.render):
    if name.startswith("use_stamp_"):
        setattr(scene.render, name, False)

# 2. The room
bpy.ops.mesh.primitive_cube_add()
room = added("room", (0, 0, 1.5), scale=(4, 3, 1.5))
shell = bmesh.new()
shell.from_mesh(room.data)
bmesh.ops.delete(shell, geom=[it for it in shell.faces if it.normal.z > 0.5 or it.normal.y < -0.5], context="FACES")
bmesh.ops.reverse_faces(shell, faces=shell.faces)
shell.to_mesh(room.data)
bpy.ops.mesh.primitive_cube_add()
crate = added("crate", (-1.2, 0.3, 0.6), (0, 0, 25), (0.6, 0.6, 0.6))
bpy.ops.mesh.primitive_cube_add()
pillar = added("pillar", (1.6, 1.2, 1.3), scale=(0.3, 0.3, 1.3))
bpy.ops.object.camera_add()
scene.camera = added("view", (0, -8.5, 5), (65, 0, 0))
scene.camera.data.lens = 38
render("shapes.png", 8, sky=0.7)

# 3. Colours
paint(room, "C8C4B8")
paint(room, "D04030")
next(face for face in room.data.polygons if face.normal.x > 0.5).material_index = 1
paint(crate, "B88850")
paint(pillar, "E0E0E0")
render("colors.png", 8, sky=0.7)

# 4. Light
bpy.ops.object.light_add(type="POINT")
torch = added("torch", (-2.8, -1, 2))
torch.data.color, torch.data.energy = linear("FFD0A0"), 150
bpy.ops.object.light_add(type="SPOT")
beam = added("beam", (3, -2, 3.5), (40, 0, 25))
beam.data.color, beam.data.energy = linear("A0C0FF"), 500
beam.data.spot_size, beam.data.spot_blend = radians(50), 0.4
bpy.ops.mesh.primitive_plane_add()
sign = paint(added("sign", (-0.5, 2.95, 2), (90, 0, 0), (0.8, 0.3, 1)), "000000")
sign["Emission Color"].default_value, sign["Emission Strength"].default_value = linear("40FFA0") + [1], 4
render("cycles.png", 32)

# 6. Things
bpy.ops.object.empty_add(type="ARROWS")
added("start", (0, -2, 0))
bpy.ops.object.empty_add(type="CUBE")
added("exit", (-0.5, 2.5, 1), scale=(0.8, 0.5, 1.5))["to"] = "cellar"
torch["group"] = "torch"
bpy.ops.mesh.primitive_plane_add()
fence = added("fence", (0, -3, 1.5), (90, 0, 0), (4, 1.5, 1))
fence["visible"], fence.hide_render = False, True

# 5. On the DS
bpy.ops.wm.save_as_mainfile(filepath=str(BLEND))
# For the test of the chapter's Rust, which has no Blender.
stand_in = HERE.parents[1] / "tests/manual/assets/first_room.glb"
bpy.ops.export_scene.gltf(filepath=str(stand_in), export_lights=True, export_cameras=True, export_extras=True, export_texcoords=False)
preview("ds.png")
preview("direct.png", "--bounces", "0")
