//! The nearest `TileShape` to some outlines.

use ferrids::assets::TileShape;
use glam::DVec2;

use crate::sort::Arrange;

/// A closed outline, in pixels of a cell.
pub type Outline = Vec<DVec2>;

/// The shape, unless none of them is in the cell, and whether it is true to about a pixel.
pub fn fit(outlines: &[Outline], cell: DVec2) -> (Option<TileShape>, bool) {
    // Shapes that are drawn freehand miss the corners by a fraction.
    let outlines: Vec<Outline> =
        outlines.iter().map(|it| it.iter().map(|point| point.round()).collect()).collect();
    let points = || outlines.iter().flatten().copied();
    let low = points().fold(DVec2::INFINITY, DVec2::min);
    let high = points().fold(DVec2::NEG_INFINITY, DVec2::max);
    let is_inside = low.min_element() >= -1.0 && (high - cell).max_element() <= 1.0;

    let section = |x: f64| section(&outlines, x, cell.y);
    let columns = (0..cell.x as u8).filter_map(|x| Some((x, section(f64::from(x) + 0.5)?)));
    let columns: Vec<_> = columns.collect();
    let (Some(&(left, _)), Some(&(last, _))) = (columns.first(), columns.last()) else {
        return (None, false);
    };
    let (start, width) = (f64::from(left), f64::from(last + 1 - left));
    let along =
        |ends: [f64; 2], x: u8| ends[0] + (ends[1] - ends[0]) * (f64::from(x - left) + 0.5) / width;
    // An edge slopes only if that is much nearer than a flat one that takes everything in.
    let edge = |side: usize, outermost: f64| {
        let error =
            |ends| columns.iter().map(|(x, it)| (along(ends, *x) - it[side]).abs()).sum::<f64>();
        let [near, far] = [0.25, 0.75].map(|part| section(start + part * width).map(|it| it[side]));
        let sloped = near.zip(far).map(|(near, far)| {
            [1.5 * near - 0.5 * far, 1.5 * far - 0.5 * near].map(|y| y.round().clamp(0.0, cell.y))
        });
        let flat = [outermost.clamp(0.0, cell.y); 2];
        sloped.filter(|&it| it[0] != it[1] && error(it) < error(flat) / 2.0).unwrap_or(flat)
    };
    let (top, bottom) = (edge(0, low.y), edge(1, high.y));
    let bottom = [0, 1].map(|end| bottom[end].max(top[end]));

    let mut wrong: f64 = (left..=last).map(|x| along(bottom, x) - along(top, x)).sum();
    for &(x, [from, to, filled]) in &columns {
        let shared = to.min(along(bottom, x)) - from.max(along(top, x)) - (to - from - filled);
        wrong += filled - 2.0 * shared.max(0.0);
    }
    let [top, bottom] = [top, bottom].map(|ends| ends.map(|y| y as u8));
    let shape = TileShape { left, right: last + 1, top, bottom, is_one_way: false };
    (Some(shape), is_inside && wrong <= (high - low).max_element() / 2.0)
}

/// Where an upright line first enters the outlines and last leaves them, and how much of it they cover.
fn section(outlines: &[Outline], x: f64, height: f64) -> Option<[f64; 3]> {
    let mut spans = Vec::new();
    for outline in outlines {
        let sides = outline.iter().zip(outline.iter().cycle().skip(1));
        let crossing = |(a, b): (&DVec2, &DVec2)| {
            let y = || (a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x)).clamp(0.0, height);
            ((a.x <= x) != (b.x <= x)).then(y)
        };
        let mut crossings: Vec<f64> = sides.filter_map(crossing).collect();
        crossings.arrange_by(f64::total_cmp);
        spans.extend(crossings.as_chunks::<2>().0.iter().filter(|[from, to]| from < to).copied());
    }
    spans.arrange_by(|a: &[f64; 2], b| a[0].total_cmp(&b[0]));
    let first = spans.first()?[0];
    let add = |[first, last, filled]: [f64; 3], &[from, to]: &[f64; 2]| {
        [first, last.max(to), filled + (to - from.max(last)).max(0.0)]
    };
    Some(spans.iter().fold([first, first, 0.0], add))
}
