//! Work on every core, with results in a fixed order.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// Called from any thread with the work done so far, and the work in all.
pub type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);

/// What `work` gives for each number below `count`.
pub(crate) fn each<T: Send>(count: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let batch = (count / 128).clamp(4, 256);
    let batches: Vec<_> =
        (0..count.div_ceil(batch)).map(|_| std::sync::Mutex::new(Vec::new())).collect();
    share_out(batches.len(), &|index| {
        let done = (index * batch..count.min((index + 1) * batch)).map(work).collect();
        *batches[index].lock().expect("only this thread has it") = done;
    });
    let mut all = Vec::with_capacity(count);
    batches.into_iter().for_each(|batch| all.append(&mut batch.into_inner().unwrap_or_default()));
    all
}

/// Not generic, since rayon is slow to compile.
fn share_out(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(work);
}

/// A part of the bake, and the shares of the whole that are done before and after it.
pub(crate) struct Stage<'a> {
    pub progress: Progress<'a>,
    pub from: f64,
    pub to: f64,
}

impl Stage<'_> {
    pub(crate) const QUIET: Self = Self { progress: &|_, _| (), from: 0.0, to: 0.0 };

    pub(crate) fn report(&self, share: f64) {
        (self.progress)(
            (1000.0 * (self.from + (self.to - self.from) * share.min(1.0))) as u64,
            1000,
        );
    }

    /// As [`each`], with reports.
    pub(crate) fn each<T: Send>(&self, count: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
        const STEP: usize = 512;
        let done = AtomicUsize::new(0);
        each(count, &|index| {
            if index % STEP == STEP - 1 {
                self.report((done.fetch_add(STEP, Ordering::Relaxed) + STEP) as f64 / count as f64);
            }
            work(index)
        })
    }
}
