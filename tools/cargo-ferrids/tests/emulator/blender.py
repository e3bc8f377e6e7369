"""Runs in Blender, and makes the files of `blender.rs` in the current folder."""

import os
from typing import Any

import bpy


def cube(name: str, y: float) -> Any:
    bpy.ops.mesh.primitive_cube_add(size=1, location=(0, y, 0))
    bpy.context.object.name = name
    return bpy.context.object


def marker(name: str) -> str:
    """Harmless Python that shows that it ran."""
    return f"open({os.path.abspath(name)!r}, 'w').close()"


library, room = os.path.abspath("library.blend"), os.path.abspath("-a room.blend")
bpy.ops.wm.read_homefile(use_empty=True)
linked = cube("linked", 2)
linked.data.materials.append(bpy.data.materials.new("grey"))
bpy.data.libraries.write(library, {linked})
bpy.ops.wm.read_homefile(use_empty=True)
with bpy.data.libraries.load(library, link=True) as (_, wanted):
    wanted.objects = ["linked"]
bpy.context.scene.collection.objects.link(wanted.objects[0])

row = cube("row", 0)
row.modifiers.new("three", "ARRAY").count = 3
row.modifiers["three"].relative_offset_displace[0] = 2
for frame in (0, 12):
    row.location.z = frame
    row.keyframe_insert("location", frame=frame)
row.animation_data.action.name = "Rise"

skin = bpy.data.images.new("skin", 8, 8)
skin.generated_type, skin.file_format, skin.filepath_raw = "COLOR_GRID", "PNG", os.path.abspath("skin.png")
skin.save()
material = bpy.data.materials.new("skin")
material.use_nodes = True
tree = material.node_tree
picture = tree.nodes.new("ShaderNodeTexImage")
picture.image = bpy.data.images.load(os.path.abspath("skin.png"))
tree.links.new(picture.outputs["Color"], tree.nodes["Principled BSDF"].inputs["Base Color"])
row.data.materials.append(material)
bpy.ops.export_scene.fbx(filepath=os.path.abspath("a room.fbx"))

# The glTF exporter drops both this lamp and the world.
bpy.ops.object.light_add(type="AREA", location=(0, 0, 3))
bpy.context.object.data.color, bpy.context.object.data.energy = (1, 0, 0), 100
bpy.context.scene.world = bpy.data.worlds.new("blue")
bpy.context.scene.world.use_nodes = True
bpy.context.scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (0, 0, 1, 1)
bpy.ops.object.camera_add(location=(0, 2, 6))

hidden = cube("hidden", 4)
hidden.hide_render = True
hidden.driver_add("location", 0).driver.expression = f"{marker('driver ran')} or 0"
script = bpy.data.texts.new("start.py")
script.write(marker("text ran"))
script.use_module = True
bpy.ops.wm.save_as_mainfile(filepath=room, compress=True)

# A user who allows scripts, in a folder of preferences that the test made.
assert os.path.samefile(bpy.utils.user_resource("CONFIG"), "preferences")
bpy.context.preferences.filepaths.use_scripts_auto_execute = True
bpy.ops.wm.save_userpref()
bpy.ops.wm.open_mainfile(filepath=room, use_scripts=True)
bpy.context.scene.frame_set(2)
