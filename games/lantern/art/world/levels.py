"""The four places. Positions are in cells from the north-west corner, with fractions."""

import math

from . import props
from .mesh import WHITE, Point, add, shade
from .place import Place
from .terrain import Ground, Terrain

MOONLIGHT: Point = (-0.55, -0.75, 0.37)
TILED, SLATE, THATCH = (1, 0.5, 0.36), (0.42, 0.66, 0.85), (1, 0.8, 0.42)

HARBOUR = """
~~~~~~~~~~##########dd##
~rrr~~~~~###########dd##
~rrr~~~~~#HHHHHH####dd##
~rrr~~~~~HHHHHHHHHHHddH#
~~~~~~~~~HHdddddddddddH#
~~~~~~~~~HHddHHHHHHHddH#
~~~~~~~~~~HHHHHHHHHHddH#
~~~~~~~~GGGGGGGGGGGG^^G#
~~~~~~~GGGGGGGGGGGGGccG#
~~~~~~~GGGGGGGGGGGGGccG#
~~~~~~~GGcccccccccccccG#
~~~~~~~GGcccccccccGGGGG#
~~~~~~~~GcccccccccGGGG##
~~~~~~~~GGGGccGGGGGGGG##
~~~~~~~ggggg^^gggggggg##
~~~~~~~gggggqqggggggggg#
~~~~~~qqqqqqqqqqqqgggg~~
~~ppppqqqqqqqqqqqqggsss~
~~pp~~qqqqqqqqqqqqssss~~
~~pp~~~~~~pp~~~~~sssss~~
~ppp~~~~~~pp~~~~~~sss~~~
~ppp~~~~~~~~~~~~~~~~~~~~
"""


def harbour() -> Place:
    legend = {
        "s": Ground(0.4, "sand", "sand"),
        "q": Ground(1, "cobble", "bricks"),
        "g": Ground(1, "grass", "rock"),
        "p": Ground(1, "planks", "bark", kind="deck"),
        "c": Ground(2, "cobble", "bricks"),
        "G": Ground(2, "grass", "rock"),
        "H": Ground(3, "grass", "rock"),
        "d": Ground(3, "dirt", "rock"),
        "r": Ground(2, "grass", "rock", kind="wall"),
        "#": Ground(5.5, "grass", "rock", kind="wall"),
        "^": Ground(1, "bricks", "bricks"),
    }
    place = Place("harbour", Terrain(HARBOUR.split(), legend))
    place.sun("sun", (0.72, -0.58, -0.38))
    place.sun("moon", MOONLIGHT)
    place.camera("title", (2.3, 2.1, 47.4), (11, 9, 5), 60)
    place.camera("vista", (7, 3, 25), (7, 5, 5), 48)
    at = place.terrain.at
    for cell, width, tint in [
        ((8.6, 15.1), 3.6, TILED),
        ((15.6, 15.1), 4, SLATE),
        ((10.2, 8.9), 4, SLATE),
        ((13.2, 8.8), 4.4, TILED),
        ((16.2, 8.9), 3.6, THATCH),
        ((14.6, 2.95), 3.6, TILED),
    ]:
        props.house(place, at(*cell), width, tint)
    props.lighthouse(place, at(2.5, 2.5))
    for cell in [
        (10.9, 14.8),
        (18.3, 14.9),
        (21, 15.3),
        (7.9, 9.6),
        (18.5, 8.5),
        (19.6, 12.6),
        (10.2, 3.4),
        (17.6, 3.5),
    ]:
        props.tree(place, at(*cell), place.rng.uniform(0.9, 1.1), (1, 0.8, 0.6) if cell[0] in (18.3, 7.9) else WHITE)
    for column in range(10, 20):
        props.pine(place, at(column + 0.5, 1.5 if column < 16 else 2.3), place.rng.uniform(0.8, 1.15))
    for row in range(1, 16):
        props.pine(place, at(23.5 if row > 2 else 22.8, row + 0.4), place.rng.uniform(0.7, 1))
    for cell in [
        (11.6, 13.5),
        (14.4, 13.5),
        (8.4, 11.5),
        (11.7, 9.6),
        (14.8, 9.6),
        (22.5, 9.5),
        (19.5, 6.4),
        (13.4, 5.5),
    ]:
        props.bush(place, at(*cell))
    for cell in [(6.6, 16.4), (7, 16.35), (14.35, 15.6), (17.4, 18.5), (2.35, 17.35), (17.5, 10.25)]:
        props.barrel(place, at(*cell))
    for cell in [(17, 16.3), (17.5, 16.4), (7.4, 18.6), (9.35, 10.3)]:
        props.crate(place, at(*cell))
    props.crate(place, add(at(17.25, 16.35), y=0.9), 0.8)
    for cell, radius in [
        ((21.5, 17.5), 1),
        ((19.2, 20.6), 0.6),
        ((5, 3.8), 1.2),
        ((1, 4.6), 0.9),
        ((6, 12), 1.1),
        ((16, 21), 0.9),
    ]:
        props.boulder(place, at(*cell), radius)
    props.boat(place, at(12.7, 20.1), 8, (0.9, 0.4, 0.32))
    props.boat(place, at(5, 19.8), -20, (0.4, 0.7, 0.9))
    props.boat(place, at(4, 14.5), 60, (1, 0.85, 0.5))
    for start, end in [((8.4, 13.8), (11.8, 13.8)), ((14.2, 13.8), (17.5, 13.8)), ((10.4, 6.8), (15, 6.8))]:
        props.fence(place, at(*start), at(*end))
    for start, end in [((11, 9.8), (12.3, 9.7)), ((14.1, 9.7), (15.4, 9.8)), ((9.5, 15.9), (14.6, 15.9))]:
        props.string(place, "bunting", add(at(*start), y=2.1), add(at(*end), y=2.1), 0.35, 0.25)
    for index, spot in enumerate(place.spots("gGH", 130)):
        props.plant(place, "flowers" if index % 3 == 0 else "tuft", spot, place.rng.uniform(0.5, 0.75))
    props.gateway(place, at(21, 2.6))
    place.scatter("start", (12.6, 17.7))
    place.scatter("keeper", (11.7, 16.9))
    place.scatter("brazier", (2.4, 20.9), (13.2, 11.2), (11.9, 4.5))
    place.scatter("spark", (11, 20.5), (20.5, 19.3), (7.7, 8.5), (12, 2.6), (21, 12.6))
    place.scatter("gloom", (17, 11), (20.6, 9), (17, 4.6), (14.5, 5))
    place.scatter("exit", (21, 1.2))
    return place


MISTWOOD = """
###########dd###########
###########dd###########
##~~~~~##mmddmm##~~~~~##
#~~MMM~~mmmddmmm~~~~~~~#
#~MMMMM~mmmddmmm~~mmm~~#
#~MMMMmm~mmddddm==ddmm~#
#~~MMmmm~~mmmmm~~mmdmm~#
#~~~mdm~~~~~=~~~~~mdm~~#
#~~~~=~~~~~~=~~~~~~=~~~#
#~~~~=~~~~~~=~~mm~~=~~~#
#~~~~===~~mmdmm~~~~===~#
#~~~~~~=~mmmdmmm~~~~~=~#
#~mm~~~==dddddmm~~~mmdm#
#~mm~~~~~mmmdddppppdddm#
#~~=~~~~~~mmdmm~~~mmmmm#
#~~=~~~~~~~~p~~~~~mMMMm#
#~mmm~~~~~~~p~~~~~~MMM~#
#~mmmm~mmmmmdmm~~~~~~~~#
#~mdddpdddddddmm~~~~~~~#
#~mmmm~mmmmmdmmm~mm~~~~#
#~~mm~~~~mmmdmm~~mm~~~~#
#~~~~~~~~~mmmmm~~~~~~~~#
"""


def mistwood() -> Place:
    moss = (0.68, 0.9, 0.9)
    legend = {
        "m": Ground(0.6, "grass", "rock", moss),
        "M": Ground(1.4, "grass", "rock", moss),
        "d": Ground(0.6, "dirt", "rock", (0.85, 0.85, 0.9)),
        "p": Ground(0.6, "planks", "bark", kind="deck"),
        "=": Ground(0.6, "barrier", "barrier", kind="ghost"),
        "#": Ground(3.5, "grass", "rock", moss, "wall"),
    }
    place = Place("mistwood", Terrain(MISTWOOD.split(), legend))
    place.sun("moon", MOONLIGHT)
    at = place.terrain.at
    for cell in [
        (10.4, 17.4),
        (14.7, 17.7),
        (2.6, 16.6),
        (10.4, 10.6),
        (14.7, 11),
        (9, 3.6),
        (15, 3.5),
        (20.5, 4.5),
        (3.6, 3.6),
        (22.5, 12.5),
    ]:
        props.willow(place, at(*cell), place.rng.uniform(1.05, 1.3))
    for step in range(1, 21):
        for column in (0.5, 23.5):
            props.pine(place, at(column, step + 0.5), place.rng.uniform(0.8, 1.2))
    for column in [*range(1, 10), *range(14, 23)]:
        props.pine(place, at(column + 0.5, 1.4), place.rng.uniform(0.8, 1.2))
    for cell in [
        (11.4, 19.6),
        (13.7, 17.4),
        (8.2, 17.5),
        (4.6, 17.3),
        (11.4, 11.3),
        (14.3, 14.4),
        (18.6, 14.4),
        (6.6, 6.4),
        (4.6, 7.4),
        (10.4, 4.6),
        (13.6, 2.6),
        (18.4, 6.5),
        (3.6, 12.4),
        (20.4, 12.4),
        (15.5, 19.4),
    ]:
        props.mushrooms(place, at(*cell))
    for cell, radius in [((9.5, 19.5), 0.7), ((7.5, 5.5), 0.8), ((16.5, 15.5), 1), ((7, 15), 0.9), ((15.4, 12.3), 0.6)]:
        props.boulder(place, at(*cell), radius)
    for cell, height in [((9.4, 11.5), 1.7), ((9.4, 13.5), 1), ((11.5, 6.5), 2.2), ((13.5, 6.5), 1.2)]:
        props.pillar(place, at(*cell), height, 0.36)
    for index, spot in enumerate(place.spots("mM", 120)):
        props.plant(
            place, "reeds" if index % 3 == 0 else "tuft", spot, place.rng.uniform(0.55, 0.8) + (index % 3 == 0) * 0.4
        )
    for index, spot in enumerate(place.spots("~", 150)):
        if index % 3:
            props.lily(place, spot)
        else:
            props.plant(place, "reeds", spot, 1.4)
    props.gateway(place, at(12, 2.2))
    place.scatter("start", (12.5, 20.3))
    place.scatter("brazier", (3.4, 18.2), (4, 4.9), (20.5, 15.9))
    place.scatter("spark", (2.8, 12.8), (18, 20), (15.9, 9.5), (2.7, 4.8), (19.5, 5))
    place.scatter("gloom", (4.4, 19.2), (12.4, 12.2), (20.5, 14), (11, 4.6), (13.5, 5))
    place.scatter("moth", (8.5, 18.3), (5.6, 6.4), (16.8, 13.4), (12.5, 8.5))
    place.scatter("exit", (12, 0.8))
    return place


VAULT = """
########################
###########cc###########
###########cc###########
#######ffffccffff#######
###FF##ffffccffff##FF###
###FF##ffffccffff##FF###
###ff==f~~~~=~~~f==ff###
#######f~~~==~~~f#######
#######f~~~=~~~~f#######
#######ffffccffff#######
###########cc###########
##FFFF##fffccfff##fffff#
##FFFF##fffccfff##f~~~f#
##f^^f##fffccfff##f~f~f#
##fffffffffccffffff~=~f#
##ffffffffffffffffff=ff#
##ffff##ffffffff##fffff#
########fffccfff########
###########cc###########
#########ffccff#########
#########ffccff#########
#########ffccff#########
########################
########################
"""


def vault() -> Place:
    legend = {
        "f": Ground(1, "flagstones", "bricks"),
        "F": Ground(1.6, "flagstones", "bricks"),
        "c": Ground(1, "carpet", "bricks"),
        "^": Ground(0.6, "bricks", "bricks"),
        "=": Ground(1, "barrier", "barrier", kind="ghost"),
        "#": Ground(3.2, "bricks", "bricks", shade(WHITE, 0.3), "wall"),
    }
    place = Place("vault", Terrain(VAULT.split(), legend, wildness=0), sky=1.2)
    at = place.terrain.at
    for cell in [
        (9.5, 12.2),
        (14.5, 12.2),
        (9.5, 16.6),
        (14.5, 16.6),
        (8.5, 4.4),
        (15.5, 4.4),
        (2.5, 11.5),
        (5.5, 11.5),
    ]:
        props.pillar(place, at(*cell), 2.4)
    for column, row in [(10, 19), (14, 19), (9, 11), (15, 11), (4, 11), (9.5, 3), (14.5, 3), (20.5, 11)]:
        foot = (column * 2, 1.7, row * 2 + 0.04)
        place.prop("banner", foot).card("solid", "banner", foot, (1.1, 1.4), 0)
    for column, row in [(6.8, 14), (17, 14), (8, 3), (19, 11), (22, 11), (4, 4), (20, 4), (16, 3)]:
        place.plants.card("plants", "vines", (column * 2, 1.7, row * 2 + 0.05), (1.8, 1.5), 0)
    for cell in [
        (9.3, 19.3),
        (14.6, 21.5),
        (8.3, 17.6),
        (15.6, 11.3),
        (2.4, 16.5),
        (22.6, 11.4),
        (18.4, 16.6),
        (7.4, 9.5),
        (16.6, 9.5),
        (7.4, 3.4),
    ]:
        props.mushrooms(place, at(*cell))
    for cell in [(14.6, 19.3), (5.6, 16.6), (5.2, 16.7), (16.6, 3.4)]:
        props.barrel(place, at(*cell))
    for cell in [(9.35, 21.5), (22.5, 16.6), (8.35, 11.35)]:
        props.crate(place, at(*cell))
    props.gateway(place, at(12, 2.9))
    props.gateway(place, at(12, 10.9), "door")
    place.scatter("start", (12, 19.8))
    place.scatter("brazier", (4, 12), (20.5, 13.4), (12, 4.6))
    place.scatter("crystal", (8.9, 13.3), (15.1, 13.3), (10.3, 17.3))
    place.scatter("spark", (4, 4.8), (20, 4.8), (22.5, 12), (2.5, 14), (14.4, 20.4))
    place.scatter("gloom", (4, 15), (3, 16), (19, 15.5), (12, 14.5), (9.5, 4), (14.5, 5))
    place.scatter("moth", (21.5, 13), (10, 7.5), (14, 7.5))
    place.scatter("exit", (12, 1.5))
    return place


def lighthouse() -> Place:
    place = Place("lighthouse", Terrain([], {}))
    place.sun("sun", (-0.3, -0.5, 0.8))
    place.sun("moon", MOONLIGHT)
    place.camera("vista", (27, 14.6, 34), (24, 12.8, 24), 48)
    centre, radius, sides = (24, 12, 24), 9, 24
    mesh = place.prop("tower", centre)

    def rim(degrees: float, far: float) -> Point:
        return add(centre, math.sin(math.radians(degrees)) * far, 0, math.cos(math.radians(degrees)) * far)

    for near in range(1, radius):
        for side in range(sides):
            ring = [(side, near + 1), (side + 1, near + 1), (side + 1, near), (side, near)]
            points = [rim(step * 360 / sides, far) for step, far in ring]
            material = "carpet" if near == 2 else "bricks" if near in (1, 3, 8) else "flagstones"
            mesh.face(material, points, [(step / 2 * (1 + (near > 3)), -far / 2) for step, far in ring])
    for side in range(sides):
        props.fence(place, rim(side * 15, radius - 0.1), rim(side * 15 + 15, radius - 0.1), "railing", 4)
    for degrees in range(30, 360, 60):
        props.pillar(place, rim(degrees, radius - 0.2), 1.5)
    mesh.lathe("bricks", centre, [(1.5, 0, WHITE), (1.3, 0.4, WHITE), (0, 0.4, WHITE)], 12)
    mesh.lathe("barrier", centre, [(1.2, 0, WHITE), (1.2, 3, WHITE), (0, 4, WHITE)], 8)
    mesh.lathe("bricks", centre, [(6.5, -2.5, WHITE), (radius, -0.8, WHITE), (radius, 0, WHITE)], sides)
    props.tower(mesh, add(centre, y=-12.5), 6.5, 10, 12)
    place.marks[:0] = [(centre, radius, radius, True, "#e0d0ac"), (centre, 3, 3, True, "#c08070")]
    place.put("start", rim(0, 7))
    place.put("lens", add(centre, y=0.4))
    for degrees in (60, 180, 300):
        place.put("brazier", rim(degrees, 5.6))
    return place


PLACES = [harbour, mistwood, vault, lighthouse]
