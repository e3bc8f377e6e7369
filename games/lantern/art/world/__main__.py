"""Writes assets/world/. Run it from the art folder, as `python3 -m world`."""

from pathlib import Path

from . import cutouts, levels, textures

folder = Path(__file__).resolve().parents[2] / "assets" / "world"
folder.mkdir(parents=True, exist_ok=True)
pictures = textures.paint_all() | {"details": textures.png(cutouts.sheet())}
# The levels hold their own textures. The game draws the sea and the bridges of light itself.
for name in ("water", "flagstones"):
    (folder / f"{name}.png").write_bytes(pictures[name])
for build in levels.PLACES:
    place = build()
    place.write(folder, pictures)
    print(place.name, sum(len(faces) for item in place.objects for faces in item.mesh.faces.values()), "polygons")
