//! From a mesh that is far too fine down to the budget, by taking out the points that matter least.

use glam::Vec3A;

use crate::change::Change;
use crate::color::LEVEL;
use crate::fit::Fit;
use crate::judge::Judge;
use crate::sides::is_quad;
use crate::{Stage, each};

/// A point is not worth its polygons if it saves less squared error than this, for each square unit
/// of a polygon of the mean size.
const WORTHLESS: f32 = 6e-6;

/// Gives the pairs of pieces that are drawn as quads, or `None` if the budget cannot be met.
pub(crate) fn simplify(
    fit: &mut Fit<'_>,
    budget: usize,
    max_bend: f64,
    stage: &Stage<'_>,
) -> Option<Vec<[u32; 2]>> {
    let start = fit.pieces().len();
    let area: f32 = fit.lists.iter().flatten().map(|sample| sample.weight).sum();
    let worthless = (WORTHLESS * area / budget as f32).max(1e-30);
    // What a point is worth, which rises as they run out.
    let (mut price, mut polish) = (worthless, [0.3, 0.1, 0.2, 0.05].into_iter().peekable());
    for round in 0.. {
        let count = fit.pieces().len();
        stage.report(((start - count) as f64 / start.saturating_sub(budget).max(1) as f64).powi(2));
        fit.join_wedges(if count < 2 * budget { 0.9 } else { 0.4 } * LEVEL);
        fit.settle(2);
        let mut excess = count;
        if count < 3 * budget {
            let quads = pair_up(fit, price, max_bend);
            excess = (count - quads.len()).saturating_sub(budget);
            if excess == 0 {
                let Some(&share) = polish.peek() else { return Some(quads) };
                if !remove(fit, 0, worthless, &mut price) {
                    flip(fit, price);
                    shift(fit, share, price);
                    polish.next();
                }
                continue;
            }
        }
        // Smaller steps near the end leave room for the rest of the mesh to adapt.
        let most = if count < 3 * budget { (excess * 3 / 2 + 2).min(count / 7 + 2) } else { count };
        let has_removed = remove(fit, most, worthless, &mut price);
        if count < 6 * budget || round % 2 == 1 || !has_removed {
            fit.settle(1);
            flip(fit, price);
        }
        if count < 2 * budget && excess > budget / 16 {
            shift(fit, [0.3, 0.15][round % 2], price);
        }
        if !has_removed {
            if price > area * 1e3 {
                break;
            }
            price *= 16.0;
        }
    }
    None
}

fn judge<'a>(fit: &'a Fit<'a>, price: f32) -> Judge<'a> {
    Judge { fit, sliver: 8.0 * price }
}

/// The points that cutting has added, and that are still there.
fn added(fit: &Fit<'_>) -> Vec<u32> {
    let all = fit.sheet.sides.points.len() as u32..fit.sheet.points.len() as u32;
    all.filter(|&point| !fit.sheet.points[point as usize].pieces.is_empty()).collect()
}

fn sorted(changes: Vec<Option<Change>>) -> Vec<Change> {
    let mut changes: Vec<Change> = changes.into_iter().flatten().collect();
    changes.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    changes
}

/// Marks pieces as taken, unless one of them is already.
fn claim(taken: &mut [bool], pieces: &[u32]) -> bool {
    let is_free = pieces.iter().all(|&at| !taken[at as usize]);
    pieces.iter().filter(|_| is_free).for_each(|&at| taken[at as usize] = true);
    is_free
}

/// Makes changes that have no piece in common.
fn make(fit: &mut Fit<'_>, changes: &[Change]) {
    let lists = each(changes.len(), &|at| changes[at].deal(fit));
    changes.iter().zip(lists).for_each(|(change, lists)| change.make(fit, lists));
}

/// Takes out some of the cheapest points, up to `most` pieces, and any that are worthless. Returns
/// whether that was enough to be worth another round.
fn remove(fit: &mut Fit<'_>, most: usize, worthless: f32, price: &mut f32) -> bool {
    let (points, judge) = (added(fit), judge(fit, *price));
    let mut changes = sorted(each(points.len(), &|at| judge.remove(points[at])));
    let (mut taken, mut saved, mut rank) = (vec![false; fit.lists.len()], 0, 0);
    let cheaper = changes.len() * if most < points.len() { 3 } else { 6 } / 10 + 1;
    changes.retain(|change| {
        rank += 1;
        let is_wanted = saved < most && rank <= cheaper || change.cost < worthless;
        let is_made = is_wanted && claim(&mut taken, &change.old);
        saved += if is_made { change.saving() } else { 0 };
        is_made
    });
    if let Some(middling) = changes.get(changes.len() * 3 / 4) {
        *price = price.max(middling.cost);
    }
    make(fit, &changes);
    changes.len() > if most == 0 { points.len() / 50 } else { 0 }
}

fn flip(fit: &mut Fit<'_>, price: f32) {
    let (pieces, judge) = (fit.pieces(), judge(fit, price));
    let mut changes = sorted(each(pieces.len(), &|at| judge.flip(pieces[at])));
    let mut taken = vec![false; fit.lists.len()];
    changes.retain(|change| claim(&mut taken, &change.old));
    make(fit, &changes);
}

/// Offers every added point a move. Those that share no piece go at once.
fn shift(fit: &mut Fit<'_>, share: f64, price: f32) {
    let mut waiting = added(fit);
    while !waiting.is_empty() {
        let mut taken = vec![false; fit.lists.len()];
        let is_free =
            |point: &mut u32| claim(&mut taken, &fit.sheet.points[*point as usize].pieces);
        let (points, judge) =
            (waiting.extract_if(.., is_free).collect::<Vec<_>>(), judge(fit, price));
        let changes = sorted(each(points.len(), &|at| judge.shift(points[at], share)));
        make(fit, &changes);
    }
}

/// Pairs pieces whose colours are so nearly in one plane that a quad costs less than a point is
/// worth. The console blends a quad's colours along each row of pixels, and knows no diagonal.
fn pair_up(fit: &Fit<'_>, price: f32, max_bend: f64) -> Vec<[u32; 2]> {
    let (sheet, pieces) = (&fit.sheet, fit.pieces());
    let offers = |index: usize| {
        let at = pieces[index];
        [0, 1, 2].map(|edge| {
            let own = sheet.pieces[at as usize].turned(edge);
            let [a, b, c] = own.points;
            let (first, last) = (own.patch as usize, sheet.sides.list.len() - 1);
            // The halves of a bent quad are two patches.
            let is_bent = sheet.sides.list[first].starts_quad
                && sheet.sides.list[last.min(first + 1)].patch > own.patch;
            let inner = sheet.find(own.patch, [b, a]).filter(|it| it.0 > at);
            let (next, far) =
                inner.or_else(|| sheet.find(own.patch + 1, [b, a]).filter(|_| is_bent))?;
            let other = sheet.pieces[next as usize].turned(far);
            let points = [b, c, a, other.points[2]];
            let is_own = points.iter().all(|&point| (point as usize) < sheet.sides.points.len());
            let corners = points.map(|point| sheet.position(point));
            if own.wedges[..2] != [other.wedges[1], other.wedges[0]] || !is_quad(corners, max_bend)
            {
                return None;
            }
            let wedges = [own.wedges[1], own.wedges[2], own.wedges[0], other.wedges[2]];
            // What each diagonal shows where they cross.
            let crossing = |at: usize| -> Vec3A {
                let area = |at: usize| {
                    let corner = |step: usize| corners[(at + step) % 4];
                    (corner(1) - corner(0)).cross(corner(3) - corner(0)).length() as f32
                };
                let [from, to] = [at, at + 2].map(|at| fit.colors[wedges[at] as usize]);
                from.lerp(to, area(at) / (area(at) + area(at + 2)))
            };
            let (twist, area) =
                (crossing(0) - crossing(1), sheet.weight(&own) + sheet.weight(&other));
            let cost = twist.length_squared() * area as f32 / 8.0;
            let is_fair =
                cost <= 0.7 * price && (is_own || twist.abs().max_element() < 1.5 * LEVEL);
            is_fair.then_some((!is_own, cost.to_bits(), [at, next]))
        })
    };
    let mut offers: Vec<_> = each(pieces.len(), &offers).into_iter().flatten().flatten().collect();
    offers.sort_unstable();
    let mut taken = vec![false; fit.lists.len()];
    offers.into_iter().map(|offer| offer.2).filter(|pair| claim(&mut taken, pair)).collect()
}
