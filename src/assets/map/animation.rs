//! Which frame a layer's animated tiles are on.

use super::MapLayer;
use super::records::{animation, extra, run};
use crate::assets::TilePixels;

impl<'a> MapLayer<'a> {
    /// For each animation that is on another frame at the second time than at the first, in
    /// milliseconds: the first of the hardware's tiles that it redraws, and their pixels.
    pub(crate) fn redrawn(
        &self,
        times: [u32; 2],
    ) -> impl Iterator<Item = (usize, &'a [TilePixels])> {
        let tables = self.tables;
        let animations = run(tables.animations, tables.extra(1 + self.index), extra::ANIMATIONS);
        animations.iter().filter_map(move |record| {
            let ends = run(tables.times, record, animation::TIMES);
            let period = (*ends.last()? as u32).max(1);
            let [before, frame] = times.map(|time| {
                let time = if period == i32::MAX as u32 { time } else { time % period };
                ends.partition_point(|&end| end as u32 <= time).min(ends.len() - 1)
            });
            let [first, count] = [0, 1].map(|field| record[animation::TILES + field] as usize);
            let frames = tables.pixels.get(record[animation::PIXELS] as usize..)?;
            let pixels = frames.get(frame.checked_mul(count)?..)?.get(..count)?;
            (frame != before).then_some((first, pixels))
        })
    }
}
