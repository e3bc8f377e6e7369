//! Saving, in the background.

use ferrids::println;
use ferrids::storage::StorageError;
use ferrids::task::Job;

use crate::progress::{Progress, SAVES};

/// What the player is shown of a save: the frames of sign.png.
#[derive(Clone, Copy)]
pub enum Sign {
    Saving,
    Saved,
    NotSaved,
}

#[derive(Default)]
pub struct Saver {
    /// What "Continue" goes on from, whether or not the card has taken it.
    pub latest: Option<Progress>,
    /// Why the last load or save failed.
    pub trouble: Option<StorageError>,
    job: Option<Job<Result<(), StorageError>>>,
    /// Frames for which the last save's outcome is still to show.
    showing: u32,
}

impl Saver {
    /// It waits for the card, so call it in a job.
    pub fn open() -> Self {
        let loaded = SAVES.load(0);
        Self { latest: loaded.unwrap_or(None), trouble: loaded.err(), ..Self::default() }
    }

    pub fn save(&mut self, progress: Progress) {
        println!("Saving");
        self.latest = Some(progress);
        let earlier = self.job.take();
        self.job = Some(Job::start(move || {
            // This keeps them in order. If that one fails, this one has all that it had.
            earlier.map(Job::wait);
            SAVES.save(0, &progress)
        }));
    }

    /// Once a frame.
    pub fn update(&mut self) {
        self.showing = self.showing.saturating_sub(1);
        if let Some(job) = self.job.take_if(|job| job.is_done()) {
            self.trouble = job.wait().err();
            self.showing = if self.trouble.is_some() { 150 } else { 40 };
            match self.trouble {
                None => println!("Saved."),
                Some(error) => println!("Not saved: {error}"),
            }
        }
    }

    pub fn sign(&self) -> Option<Sign> {
        match (&self.job, self.showing, self.trouble) {
            (Some(_), ..) => Some(Sign::Saving),
            (_, 0, _) => None,
            (_, _, None) => Some(Sign::Saved),
            (_, _, Some(_)) => Some(Sign::NotSaved),
        }
    }
}
