//! A font's kerning of pairs.

use rustc_hash::FxHashSet;
use ttf_parser::gpos::{Device, PairAdjustment, PositioningSubtable};
use ttf_parser::{Face, GlyphId, Tag, kern};

use crate::font::kerning::Pairs;
use crate::sort;

/// In the font's units: from GPOS, or if that has no kerning, from the older table.
pub fn read(font: &Face<'_>, glyphs: &[(char, GlyphId)]) -> Pairs {
    from_gpos(font, glyphs).unwrap_or_else(|| from_kern(font, glyphs))
}

/// Whether it has `kerx`, or a state machine in `kern`.
pub fn has_unread(font: &Face<'_>) -> bool {
    let mut tables = font.tables().kern.into_iter().flat_map(|kern| kern.subtables);
    font.raw_face().table(Tag::from_bytes(b"kerx")).is_some()
        || tables.any(|table| table.has_state_machine)
}

fn adjustment(
    font: &Face<'_>,
    table: &PairAdjustment<'_>,
    (first, second): (GlyphId, GlyphId),
) -> Option<i32> {
    let (before, after) = match table {
        PairAdjustment::Format1 { coverage, sets } => {
            sets.get(coverage.get(first)?)?.get(second)?
        }
        PairAdjustment::Format2 { classes, matrix, .. } => {
            matrix.get((classes.0.get(first), classes.1.get(second)))?
        }
    };
    let varied = |device: Option<Device<'_>>| {
        let Device::Variation(it) = device? else { return None };
        let place = font.variation_coordinates();
        font.tables().gdef?.glyph_variation_delta(it.outer_index, it.inner_index, place)
    };
    // A font may shorten the first glyph's advance, or move the second.
    let changes =
        [before.x_advance_device, after.x_placement_device].into_iter().filter_map(varied);
    Some(i32::from(before.x_advance) + i32::from(after.x_placement) + changes.sum::<f32>() as i32)
}

fn from_gpos(font: &Face<'_>, glyphs: &[(char, GlyphId)]) -> Option<Pairs> {
    let gpos = font.tables().gpos?;
    // Each script has a feature of its own, and many are the same.
    let features = gpos.features.into_iter().filter(|it| it.tag == Tag::from_bytes(b"kern"));
    let features = sort::distinct(features.map(|feature| Vec::from_iter(feature.lookup_indices)));
    let mut pairs = Pairs::new();
    for lookups in &features {
        // A feature's lookups add up. Within a lookup, the first table that has the pair counts.
        let mut sums = Pairs::new();
        for lookup in lookups.iter().filter_map(|&index| gpos.lookups.get(index)) {
            let tables = lookup.subtables.into_iter().filter_map(|table| match table {
                PositioningSubtable::Pair(table) => Some(table),
                _ => None,
            });
            let tables: Vec<_> = tables.collect();
            for &(first, id) in glyphs {
                let tables: Vec<_> =
                    tables.iter().filter(|it| it.coverage().contains(id)).collect();
                for &(second, next) in glyphs.iter().take_while(|_| !tables.is_empty()) {
                    let units = tables.iter().find_map(|table| adjustment(font, table, (id, next)));
                    if let Some(units) = units.filter(|&units| units != 0) {
                        *sums.entry((first, second)).or_default() += units;
                    }
                }
            }
        }
        sums.extend(pairs);
        pairs = sums;
    }
    (!features.is_empty()).then_some(pairs)
}

fn from_kern(font: &Face<'_>, glyphs: &[(char, GlyphId)]) -> Pairs {
    let mut pairs = Pairs::new();
    let tables = font.tables().kern.into_iter().flat_map(|kern| kern.subtables);
    for table in tables.filter(|it| it.horizontal && !it.has_cross_stream && !it.variable) {
        // Thousands of Japanese glyphs have no pairs, and need not each meet every other.
        let firsts: Option<FxHashSet<_>> = match &table.format {
            kern::Format::Format0(list) => {
                Some(list.pairs.into_iter().map(|it| it.left().0).collect())
            }
            _ => None,
        };
        for &(first, id) in glyphs {
            let has_pairs = firsts.as_ref().is_none_or(|firsts| firsts.contains(&id.0));
            for &(second, next) in glyphs.iter().take_while(|_| has_pairs) {
                if let Some(units) = table.glyphs_kerning(id, next) {
                    *pairs.entry((first, second)).or_default() += i32::from(units);
                }
            }
        }
    }
    pairs
}
