//! Light from the sky, from glowing faces and from other faces, which changes slowly from place to
//! place. It is worked out for small cells, whose rays are traced once and serve every bounce.

use glam::{DVec3, Vec3A};

use crate::color::{LEVEL, to_srgb};
use crate::glow::Glow;
use crate::sheet::{Piece, Sheet};
use crate::view::{View, find_buried};
use crate::world::{Spot, World};
use crate::{Stage, each};

/// For a cell of the mean size.
const RAYS: [f64; 2] = [64.0, 160.0];
/// Small levels get more for each cell, up to so many in all.
const SPARE_RAYS: f64 = 1.3e6;
/// A change across a cell, in sRGB, that is too much to blend.
const SHARP: f32 = 8.0 * LEVEL;
/// Light that the console would show as black.
const DARK: f32 = 2e-4;

struct Cell {
    view: View,
    /// The lamps' light, by group.
    lamps: Vec<Vec3A>,
    color: Vec3A,
    corners: [DVec3; 3],
    wedges: [u32; 3],
    /// Whether a glow changes so fast across it that each sample must find its own.
    is_sharp: bool,
}

/// Tables have an entry for each group of each cell or wedge.
pub(crate) struct Cells {
    sources: Glow,
    buried: Vec<bool>,
    list: Vec<Cell>,
    groups: usize,
    /// All the light that falls on each cell.
    falling: Vec<Vec3A>,
    /// What leaves each cell, short of the last bounce.
    leaving: Vec<Vec3A>,
    /// What falls on each wedge from the sky and from bounces.
    soft: Vec<Vec3A>,
    /// What falls on each wedge from glowing faces.
    glow: Vec<Vec3A>,
}

/// Points that stand for equal parts of a triangle: three round the middle, and the middle.
pub(crate) fn spread([a, b, c]: [DVec3; 3]) -> [DVec3; 4] {
    let middle = (a + b + c) / 3.0;
    [a, b, c, middle].map(|corner| middle.lerp(corner, 0.577))
}

impl Cell {
    fn new(sheet: &Sheet<'_>, world: &World<'_>, glow: &Glow, piece: &Piece, rays: u32) -> Self {
        let (side, corners) = (&sheet.sides.list[piece.side as usize], sheet.corners(piece));
        let surface = &world.scene.surfaces[side.triangle.surface];
        let (mut lamps, mut color) = (vec![Vec3A::ZERO; world.scene.groups], Vec3A::ZERO);
        let points = spread(corners).map(|point| side.corner(point));
        for (corner, at) in points[..3].iter().zip(0..) {
            world.add_lamps(&side.spot(corner), piece.cell * 3 + at, &mut lamps);
            // The mean is the steadier guess at a texture that repeats.
            let paint = world.paint(surface, corner).0.midpoint(world.tint(surface).mean);
            color += (surface.color * corner.color).as_vec3a() * paint / 3.0;
        }
        lamps.iter_mut().for_each(|light| *light /= 3.0);
        let view = View::new(sheet, world, glow, &side.spot(&points[3]), rays, piece.cell);
        Self {
            view,
            lamps,
            color: color.min(Vec3A::ONE),
            corners,
            wedges: piece.wedges,
            is_sharp: false,
        }
    }
}

impl Cells {
    /// Makes a cell of each piece, and lights it.
    pub(crate) fn new(
        sheet: &mut Sheet<'_>,
        world: &World<'_>,
        sources: Glow,
        stage: &Stage<'_>,
    ) -> Self {
        let (scene, wedges, count) = (world.scene, sheet.make_wedges(), sheet.pieces.len());
        sheet.pieces.iter_mut().zip(0..).for_each(|(piece, index)| piece.cell = index);
        let is_needed = scene.bounces > 0 || scene.sky != DVec3::ZERO;
        let rays =
            if is_needed { (SPARE_RAYS / count as f64).clamp(RAYS[0], RAYS[1]) } else { 12.0 };
        let mean = sheet.pieces.iter().map(|piece| sheet.weight(piece)).sum::<f64>() / count as f64;
        let list = stage.each(count, &|at| {
            let piece = &sheet.pieces[at];
            let share = (sheet.weight(piece) / mean).sqrt().clamp(0.4, 1.2);
            Cell::new(sheet, world, &sources, piece, ((rays * share) as u32).max(12))
        });

        let (mut leaving, mut gathered, mut falling) = (Vec::new(), Vec::new(), Vec::new());
        for bounce in 0..=scene.bounces {
            if bounce > 0 {
                let colors =
                    list.iter().flat_map(|cell| std::iter::repeat_n(cell.color, scene.groups));
                leaving = colors.zip(&falling).map(|(color, &light)| color * light).collect();
            }
            gathered = each(count, &|at| list[at].view.gather(world, &leaving)).concat();
            let own = list.iter().flat_map(|cell| cell.lamps.iter().zip(&cell.view.glow));
            falling = own.zip(&gathered).map(|((a, b), c)| *a + *b + *c).collect::<Vec<Vec3A>>();
        }
        let mut cells = Self {
            sources,
            buried: Vec::new(),
            list,
            groups: scene.groups,
            falling,
            leaving,
            soft: Vec::new(),
            glow: Vec::new(),
        };
        let is_dark: Vec<bool> = (0..count as u32).map(|cell| cells.is_dark(cell)).collect();
        let views: Vec<&View> = cells.list.iter().map(|cell| &cell.view).collect();
        cells.buried = find_buried(sheet, &views, &is_dark);
        // What was gathered is noisy, so it is averaged twice. A glow may be sharp.
        let once = cells.average(sheet, wedges, &gathered);
        for (cell, light) in cells.list.iter().zip(gathered.chunks_mut(scene.groups)) {
            for (group, light) in light.iter_mut().enumerate() {
                let corners = cell.wedges.map(|wedge| once[wedge as usize * scene.groups + group]);
                *light = corners.iter().sum::<Vec3A>() / 3.0;
            }
        }
        cells.soft = cells.average(sheet, wedges, &gathered);
        let glow: Vec<Vec3A> = cells.list.iter().flat_map(|cell| cell.view.glow.clone()).collect();
        cells.glow = cells.average(sheet, wedges, &glow);
        cells.list.iter_mut().for_each(|cell| cell.view.cells = Vec::new());
        cells
    }

    /// Marks up to so many cells across which a glow changes most.
    pub(crate) fn sharpen(&mut self, most: usize) {
        let mut found = Vec::new();
        for (index, cell) in self.list.iter().enumerate() {
            let all = self.light(index as u32).iter().sum::<Vec3A>();
            let rest = all - cell.view.glow.iter().sum::<Vec3A>();
            let [a, b, c] = cell.wedges.map(|wedge| {
                let glow = self.glow[wedge as usize * self.groups..][..self.groups].iter();
                to_srgb((rest + glow.sum::<Vec3A>()) * cell.color).min(Vec3A::ONE)
            });
            let change = (a.max(b).max(c) - a.min(b).min(c)).max_element();
            found.extend((change > SHARP).then_some((change.to_bits(), index)));
        }
        found.sort_unstable();
        found.iter().rev().take(most).for_each(|it| self.list[it.1].is_sharp = true);
    }

    /// From the cells' light to the wedges'.
    fn average(&self, sheet: &Sheet<'_>, wedges: usize, light: &[Vec3A]) -> Vec<Vec3A> {
        let (mut sums, mut weights) = (vec![Vec3A::ZERO; wedges * self.groups], vec![0.0; wedges]);
        for (piece, light) in sheet.pieces.iter().zip(light.chunks(self.groups)) {
            let trust = if self.is_buried(piece.cell) { 1e-3 } else { 1.0 };
            let weight = (sheet.weight(piece).sqrt() as f32 * trust).max(1e-20);
            for wedge in piece.wedges.map(|wedge| wedge as usize) {
                weights[wedge] += weight;
                let own = sums[wedge * self.groups..].iter_mut();
                own.zip(light).for_each(|(sum, light)| *sum += *light * weight);
            }
        }
        for (sums, weight) in sums.chunks_mut(self.groups).zip(weights) {
            sums.iter_mut().for_each(|sum| *sum /= weight);
        }
        sums
    }

    /// All that falls on a cell, by group.
    pub(crate) fn light(&self, cell: u32) -> &[Vec3A] {
        &self.falling[cell as usize * self.groups..][..self.groups]
    }

    pub(crate) fn is_dark(&self, cell: u32) -> bool {
        self.light(cell).iter().sum::<Vec3A>().max_element() < DARK
    }

    /// Whether no one can see a cell, such as the floor under a crate.
    pub(crate) fn is_buried(&self, cell: u32) -> bool {
        self.buried[cell as usize]
    }

    pub(crate) fn is_sharp(&self, cell: u32) -> bool {
        self.list[cell as usize].is_sharp
    }

    pub(crate) fn view(&self, cell: u32) -> &View {
        &self.list[cell as usize].view
    }

    /// Adds all but the lamps' own light, at a spot in a cell.
    pub(crate) fn add_soft(
        &self,
        sheet: &Sheet<'_>,
        world: &World<'_>,
        cell: u32,
        spot: &Spot,
        seed: u32,
        groups: &mut [Vec3A],
    ) {
        let Cell { corners, wedges, is_sharp, .. } = &self.list[cell as usize];
        let mut add = |light: &[Vec3A], share: f32| {
            groups.iter_mut().zip(light).for_each(|(sum, light)| *sum += *light * share);
        };
        let [a, b, c] = corners.map(|corner| corner - spot.position);
        let areas = [b.cross(c), c.cross(a), a.cross(b)].map(|cross| cross.length() + 1e-30);
        for (&wedge, area) in wedges.iter().zip(areas) {
            let (at, share) =
                (wedge as usize * self.groups, (area / areas.iter().sum::<f64>()) as f32);
            add(&self.soft[at..], share);
            add(&self.glow[at..], if *is_sharp { 0.0 } else { share });
        }
        if *is_sharp {
            add(&View::new(sheet, world, &self.sources, spot, 16, seed).glow, 1.0);
        }
    }

    /// The light at a point in the air, by group: each lamp's in full, and the mean of the rest from
    /// all round. `sheet` must be as it was when the cells were made.
    pub(crate) fn probe(
        &self,
        sheet: &Sheet<'_>,
        world: &World<'_>,
        position: DVec3,
        seed: u32,
    ) -> Vec<Vec3A> {
        let mut groups = vec![Vec3A::ZERO; self.groups];
        let mut spot = Spot { position, ..Spot::default() };
        world.add_lamps(&spot, seed, &mut groups);
        let ways = [[1., 1., 1.], [1., -1., -1.], [-1., 1., -1.], [-1., -1., 1.]];
        for (way, at) in ways.into_iter().zip(0..) {
            spot.normal = DVec3::from(way).normalize();
            let view = View::new(sheet, world, &self.sources, &spot, 24, seed * 4 + at);
            let found = view.gather(world, &self.leaving).into_iter().zip(&view.glow);
            groups.iter_mut().zip(found).for_each(|(sum, (a, b))| *sum += (a + *b) / 4.0);
        }
        groups
    }
}
