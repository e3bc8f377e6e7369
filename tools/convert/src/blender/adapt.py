"""Changes the open scene, which is never saved, so that the glTF exporter keeps what Cycles shows."""

import math
from typing import Any, Callable, Iterator

import bpy

# Takes `warning`, or `light` for a warning that only a level needs, and the text.
Report = Callable[[str, str], None]

# Nodes whose colour the exporter keeps.
COLOR_SOURCES = {"TEX_IMAGE", "VERTEX_COLOR", "ATTRIBUTE", "RGB"}
# Nodes that change a colour, and that it passes over.
COLOR_CHANGES = {"VALTORGB", "HUE_SAT", "BRIGHTCONTRAST", "CURVE_RGB", "GAMMA", "INVERT"}


def adapt(report: Report) -> list[Any]:
    """Gives the images that are used."""
    scene = bpy.context.scene
    if bpy.context.mode != "OBJECT" and bpy.ops.object.mode_set.poll():
        bpy.ops.object.mode_set(mode="OBJECT")
    keep_rendered(scene)
    make_instances_real(scene)
    objects, materials = set(), set()
    graph = bpy.context.evaluated_depsgraph_get()
    for instance in graph.object_instances:
        item = instance.object.original
        if not item.hide_render:
            objects.add(item)
            materials |= {slot.material for slot in item.material_slots if slot.material}
            if instance.object.type == "MESH":
                # Modifiers may add some.
                materials |= {material.original for material in instance.object.data.materials if material}
    for item in by_name(objects):
        if item.type == "LIGHT":
            keep_lamp(item, report)
        elif not item.visible_shadow:
            default(item, "shadow", False)
    keep_world(scene, report)
    return by_name({image for material in by_name(materials) for image in keep_material(material, report)})


def by_name(blocks: set[Any]) -> list[Any]:
    return sorted(blocks, key=lambda block: block.name_full)


def default(block: Any, name: str, value: Any) -> None:
    """The artist's own custom property wins."""
    if name not in block.keys():
        block[name] = value


def is_only_solid(item: Any) -> bool:
    """Whether it, its mesh, all of its materials or an ancestor has `visible` set to false."""

    def is_marked(block: Any) -> bool:
        return block is not None and str(block.get("visible")).strip().lower() in ("0", "0.0", "false", "no")

    materials = [is_marked(slot.material) for slot in item.material_slots]
    if is_marked(item.data) or materials and all(materials):
        return True
    while item is not None and not is_marked(item):
        item = item.parent
    return item is not None


def keep_rendered(scene: Any) -> None:
    """The exporter goes by the viewport, and takes collections that are switched off."""
    before = list(scene.objects)

    def prune(layer: Any) -> None:
        for name in [child.name for child in layer.children]:
            child = layer.children[name]
            if child.exclude or child.collection.hide_render:
                off.append((layer.collection, child.collection))
            else:
                shown.append(child.collection)
                prune(child)

    off: list[tuple[Any, Any]] = []
    shown: list[Any] = []
    prune(bpy.context.view_layer.layer_collection)
    for parent, collection in off:
        if parent.library is None and parent.override_library is None:
            parent.children.unlink(collection)
        else:
            collection.hide_render = True
    for collection in shown:
        collection.hide_viewport = False

    def bring_back(item: Any, is_hidden: bool) -> None:
        while item is not None:
            if item not in kept:
                scene.collection.objects.link(item)
                kept.add(item)
                item.hide_render = is_hidden
            if not is_hidden:
                item.hide_render = False
            item, is_hidden = item.parent, True

    kept = set(scene.objects)
    for item in before:
        # What is only solid, or a trigger, is hidden so that Cycles does not show it.
        if is_only_solid(item):
            if item in kept:
                bring_back(item, False)
        elif item in kept and not item.hide_render:
            bring_back(item.parent, True)
            for modifier in item.modifiers:
                if modifier.type == "ARMATURE":
                    bring_back(modifier.object, False)
    for item in bpy.data.objects:
        item.hide_viewport = False
        for modifier in item.modifiers:
            modifier.show_viewport = modifier.show_render


def make_instances_real(scene: Any) -> None:
    """Those of particles, geometry nodes, and a mesh's vertices or faces. The exporter has collections'."""
    graph = bpy.context.evaluated_depsgraph_get()
    meshes: dict[int, Any] = {}
    copies = []
    for instance in graph.object_instances:
        item, parent = instance.object, instance.parent
        if instance.is_instance and item.type == parent.type == "MESH" and not parent.original.hide_render:
            key = item.data.as_pointer()
            if key not in meshes:
                meshes[key] = item.data.copy()
                for index, material in enumerate(item.data.materials):
                    meshes[key].materials[index] = material and material.original
            copies.append((item.original, parent.original, meshes[key], instance.matrix_world.copy()))
    for source, parent, mesh, matrix in copies:
        copy = bpy.data.objects.new(source.name, mesh)
        scene.collection.objects.link(copy)
        copy.parent = parent
        copy.matrix_parent_inverse = parent.matrix_world.inverted_safe()
        copy.matrix_basis = matrix
        for name in source.keys() if source != parent else []:
            copy[name] = source[name]
        if source.parent == parent and parent.instance_type != "NONE":
            source.hide_render = True
    for parent in {copy[1] for copy in copies}:
        if parent.instance_type != "NONE" or parent.particle_systems:
            parent.hide_render = not parent.show_instancer_for_render
        parent.instance_type = "NONE"
        for modifier in [it for it in parent.modifiers if it.type == "PARTICLE_SYSTEM"]:
            parent.modifiers.remove(modifier)


def keep_lamp(item: Any, report: Report) -> None:
    lamp = item.data
    nodes = lamp.node_tree.nodes if lamp.node_tree else []
    if any(node.type not in ("EMISSION", "OUTPUT_LIGHT") for node in nodes):
        report("light", f"the nodes of the lamp `{item.name}` are left out")
    if lamp.type == "AREA":
        replace_area_lamp(item)
    elif lamp.type == "SUN":
        default(lamp, "angle", math.degrees(lamp.angle))
    elif lamp.shadow_soft_size > 0:
        default(lamp, "radius", lamp.shadow_soft_size)


def replace_area_lamp(item: Any) -> None:
    """By wide spot lamps of the same power: three along each side that is over half a metre."""
    area = item.data
    sides = (area.size, area.size_y if area.shape in ("RECTANGLE", "ELLIPSE") else area.size)
    scale = item.matrix_world.to_scale()
    xs, ys = ([-side / 3, 0, side / 3] if side * abs(by) > 0.5 else [0] for side, by in zip(sides, scale))
    spot = area.copy()
    spot.type = "SPOT"
    spot = bpy.data.lights[spot.name]
    spot.spot_size, spot.spot_blend = area.spread, 1
    # A spot's watts are those of a whole sphere. A soft cone passes half of what falls within it.
    spot.energy = area.energy * 4 / (1 - math.cos(spot.spot_size / 2)) / (len(xs) * len(ys))
    if bpy.app.version < (4, 0):
        spot.energy *= math.pi / 4
    item.data = spot
    for x in xs:
        for y in ys:
            if x or y:
                part = bpy.data.objects.new(f"part of {item.name}", spot)
                part.parent, part.location = item, (x, y, 0)
                for collection in item.users_collection:
                    (bpy.context.scene.collection if collection.library else collection).objects.link(part)


def source(socket: Any) -> Any:
    """The node that feeds a socket, if any."""
    node = socket.links[0].from_node if socket.links else None
    return source(node.inputs[0]) if node and node.type == "REROUTE" else node


def upstream(socket: Any) -> Iterator[Any]:
    """Every node that feeds a socket, with all that is in a group."""
    seen, pending = set(), [link.from_node for link in socket.links]
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            yield node
            pending += [link.from_node for each in node.inputs for link in each.links]
            if node.type == "GROUP" and node.node_tree:
                pending += node.node_tree.nodes


def surface(block: Any) -> Any:
    """The socket that takes a material's or a world's shader, if it has nodes."""
    has_nodes = block.node_tree and (bpy.app.version >= (5, 0) or block.use_nodes)
    output = block.node_tree.get_output_node("CYCLES") if has_nodes else None
    return output.inputs["Surface"] if output else None


def keep_world(scene: Any, report: Report) -> None:
    if scene.view_settings.exposure:
        default(scene, "exposure", scene.view_settings.exposure)
    if scene.world is None or "sky" in scene.keys():
        return
    color, socket = list(scene.world.color), surface(scene.world)
    if socket:
        shader = source(socket)
        if shader is None:
            return
        is_plain = shader.type in ("BACKGROUND", "EMISSION") and not shader.inputs["Strength"].links
        picker = source(shader.inputs["Color"]) if is_plain else None
        if not is_plain or picker and picker.type != "RGB":
            advice = "give it a plain colour, or give the scene the custom property `sky`"
            return report("light", f"the world is not one colour, so its light is left out; {advice}")
        value = (picker.outputs[0] if picker else shader.inputs["Color"]).default_value
        color = [channel * shader.inputs["Strength"].default_value for channel in value[:3]]
    if max(color) > 0:
        scene["sky"] = [float(channel) for channel in color]


def keep_material(material: Any, report: Report) -> list[Any]:
    """Gives its images."""
    socket = surface(material)
    if socket is None or not socket.links:
        return []
    shader, tree = source(socket), material.node_tree
    if shader and shader.type == "BSDF_DIFFUSE":
        matte, color = tree.nodes.new("ShaderNodeBsdfPrincipled"), shader.inputs["Color"]
        matte.inputs["Base Color"].default_value = color.default_value
        matte.inputs["Roughness"].default_value = 1
        for link in color.links:
            tree.links.new(link.from_socket, matte.inputs["Base Color"])
        tree.links.new(matte.outputs[0], socket)
    nodes = list(upstream(socket))
    shaders = [node for node in nodes if node.type == "BSDF_PRINCIPLED"]
    if not shaders and not any(node.type in COLOR_SOURCES | {"EMISSION", "BACKGROUND"} for node in nodes):
        report("warning", f"the shader of the material `{material.name}` is left out; use a Principled BSDF")
    for node in (node for shader in shaders for node in upstream(shader.inputs["Base Color"])):
        is_pattern = node.type.startswith("TEX_") and node.type not in ("TEX_IMAGE", "TEX_COORD")
        if is_pattern or node.type in COLOR_CHANGES:
            report("warning", f"the node `{node.name}` of the material `{material.name}` is left out; bake it to an image")
    return [node.image for node in nodes if node.type == "TEX_IMAGE" and node.image]
