"""Runs in Blender: opens a .blend or an FBX file, and exports it as GLB.

Its arguments are the file's kind, its path, a folder, and the seconds that it may take. It writes
`out.glb` there, and `report.txt`, each line of which is a word and some text.
"""

import faulthandler
import os
import runpy
import sys
from typing import Any, Callable, Iterable

import bpy

KIND, PATH, FOLDER, SECONDS = sys.argv[sys.argv.index("--") + 1 :]

# Each version of the exporter takes those that it knows.
OPTIONS: dict[str, Any] = {
    "export_format": "GLB",
    "export_lights": True,
    "export_cameras": True,
    "export_extras": True,
    "export_apply": True,
    "export_frame_range": False,
    "export_all_vertex_colors": False,
    "use_mesh_edges": True,
    "use_renderable": True,
    "use_active_scene": True,
}


def report(word: str, text: str) -> None:
    """At once, since Blender may crash."""
    with open(os.path.join(FOLDER, "report.txt"), "a", encoding="utf-8", errors="replace") as file:
        file.write(f"{word} {' '.join(text.splitlines())}\n")


def known(operator: Any, options: dict[str, Any]) -> dict[str, Any]:
    names = operator.get_rna_type().properties.keys()
    return {name: value for name, value in options.items() if name in names}


def open_blend() -> None:
    bpy.ops.wm.open_mainfile(filepath=PATH, load_ui=False, use_scripts=False)
    if bpy.app.autoexec_fail:
        report("warning", f"its scripts are never run: {bpy.app.autoexec_fail_message}")
    data = bpy.data
    for library in data.libraries:
        report("file", whole_path(library.filepath))
    for blocks in (data.collections, data.objects, data.meshes, data.materials, data.node_groups, data.images):
        for block in blocks:
            path = whole_path(block.library.filepath) if block.library and block.users else PATH
            # Blender 3.4 does not say what is missing.
            if path != PATH and getattr(block, "is_missing", not os.path.isfile(path)):
                cause = "no longer has it" if os.path.isfile(path) else "is missing or cannot be read"
                raise LookupError(f"`{block.name}` is linked from {path}, which {cause}")


def open_fbx() -> None:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.context.scene.world = None
    if "fbx_import" in dir(bpy.ops.wm):
        bpy.ops.wm.fbx_import(filepath=PATH, anim_offset=0)
    elif KIND == "fbx-text":
        raise LookupError("FBX as text needs Blender 4.5 or later; export it as binary")
    else:
        bpy.ops.import_scene.fbx(filepath=PATH, anim_offset=0)
    if not bpy.data.objects:
        raise RuntimeError("it found no objects there")
    keep_takes()


def keep_takes() -> None:
    """The importers give an object only its first take. The exporter makes a clip of tracks of one name."""
    for action in list(bpy.data.actions):
        parts = [part for part in action.name.split("|") if part not in ("BaseLayer", "Base Layer", "Layer0")]
        take = parts[-1] if parts else action.name
        if hasattr(action, "slots"):
            owners = [(slot.name_display, slot) for slot in action.slots if slot.target_id_type == "OBJECT"]
        else:
            # Its name starts with its object's. Those of a camera's lens and of shape keys do too.
            moves = any(curve.data_path.endswith("location") for curve in action.fcurves)
            names = [name for name in bpy.data.objects.keys() if moves and action.name.startswith(name + "|")]
            owners = [(max(names, key=len), None)] if names else []
        if owners and take not in bpy.data.actions:
            action.name = take
        for name, slot in owners:
            if name in bpy.data.objects:
                animation = bpy.data.objects[name].animation_data_create()
                animation.action = None
                track = animation.nla_tracks.new()
                track.name = take
                strip = track.strips.new(take, int(action.frame_range[0]), action)
                if slot:
                    strip.action_slot = slot
                # As a stashed action, it moves nothing until it is exported.
                track.mute = True


def whole_path(path: str, library: Any = None) -> str:
    return os.path.normpath(bpy.path.abspath(path.replace("\\", "/"), library=library))


def find_images(images: Iterable[Any]) -> None:
    """One that has moved is looked for beside the file, and in `textures` there, in any letter case."""
    for image in images:
        if image.packed_file or image.source == "GENERATED" or not image.filepath:
            continue
        path = whole_path(image.filepath, image.library)
        report("file", path)
        if os.path.isfile(path):
            continue
        name, beside = os.path.basename(path), os.path.dirname(PATH)
        found = []
        for folder in (os.path.dirname(path), beside, os.path.join(beside, "textures")):
            report("file", os.path.join(folder, name))
            others = sorted(os.listdir(folder)) if os.path.isdir(folder) else []
            found += [os.path.join(folder, other) for other in others if other.lower() == name.lower()]
        if found:
            image.filepath = found[0]
            report("file", found[0])
        else:
            report("warning", f"the texture {path} is missing")


def main() -> None:
    report("version", "%d.%d" % bpy.app.version[:2])
    # Blender ends even if whoever started it is gone.
    faulthandler.dump_traceback_later(float(SECONDS) + 2, exit=True)
    bpy.context.preferences.filepaths.use_scripts_auto_execute = False
    adapt: Callable[..., list[Any]] = runpy.run_path(os.path.join(FOLDER, "adapt.py"))["adapt"]
    failure = "cannot open it, so it may be damaged"
    try:
        open_blend() if KIND == "blend" else open_fbx()
        failure = "cannot export it"
        find_images(adapt(report))
        export = bpy.ops.export_scene.gltf
        export(filepath=os.path.join(FOLDER, "out.glb"), **known(export, OPTIONS))
        report("done", "")
    except Exception as error:
        if type(error) is LookupError:
            return report("error", str(error))
        # An operator's error holds a whole traceback.
        lines = [line for line in str(error).splitlines() if line.strip() and not line.startswith("Location:")]
        cause = lines[-1].removeprefix("Error: ") if lines else repr(error)
        report("error", f"Blender {bpy.app.version_string} {failure}: {cause}")


main()
