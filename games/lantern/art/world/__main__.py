"""Writes assets/world/ and data/. Run it from the art folder, as `python3 -m world`."""

from pathlib import Path

from . import cutouts, levels, textures

project = Path(__file__).resolve().parent.parent.parent
folder = project / "assets" / "world"
for needed in (folder, project / "data"):
    needed.mkdir(parents=True, exist_ok=True)
textures.write(folder)
cutouts.write(folder)
for build in levels.PLACES:
    place = build()
    place.write(project)
    print(place.name, sum(map(len, place.mesh.faces.values())), "polygons")
