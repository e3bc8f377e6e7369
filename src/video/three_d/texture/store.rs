//! Which texture or palette goes where.
//!
//! A new one keeps clear of dropped ones that the renderer may still read, and that can leave the free
//! memory in pieces. So when a load does not fit, the others are placed afresh in the order in which they
//! came, as they would have been at start-up, and are moved there.

use core::cell::RefCell;

use super::allocator::TextureAllocator;
use super::place::{Exposure, Kind, MAX_ALLOCATIONS, Memory, Place, Shape, Space};
use crate::seam::Socket;
use crate::video::VideoError;
use crate::video::vram::ANYWHERE;

/// Each of the four slots may have a captured frame, which takes no allocation.
const PLACES: usize = MAX_ALLOCATIONS + 4;

pub(super) struct Store {
    pub socket: Socket,
    pub allocator: RefCell<TextureAllocator>,
    /// For each space.
    places: [[Place; PLACES]; 2],
    /// The numbers of those that are in use, the oldest first.
    ages: [RefCell<heapless::Vec<u16, PLACES>>; 2],
    /// Where [`repack`](Self::repack) tries out the memory and each place's start, since the stack is small.
    trial: RefCell<(Memory, heapless::Vec<usize, PLACES>)>,
}

type MayMove = fn(&Place) -> bool;

impl Store {
    pub(super) const fn new(socket: Socket) -> Self {
        Self {
            socket,
            allocator: RefCell::new(TextureAllocator::new(socket)),
            places: [const { [const { Place::vacant() }; PLACES] }; 2],
            ages: [const { RefCell::new(heapless::Vec::new()) }; 2],
            trial: RefCell::new((Memory::new(), heapless::Vec::new())),
        }
    }

    pub(super) fn allocate(&self, shape: Shape) -> Result<&Place, VideoError> {
        /// The fewest first.
        const MOVABLE: [MayMove; 3] = [
            |it| it.exposure.get() == Exposure::Unused,
            |it| it.exposure.get() <= Exposure::Drawn,
            |it| it.exposure.get() <= Exposure::Drawn || it.is_astray.get(),
        ];
        let space = shape.space();
        let usual = shape.find(&self.allocator.borrow_mut().pool(space).allocator);
        let found = self.allocator.borrow_mut().allocate_sparing(shape);
        let start = found.or_else(|error| {
            let free = self.allocator.borrow_mut().pool(space).allocator.free_bytes(ANYWHERE);
            let might_fit = usual.is_none() && free >= shape.all_bytes();
            if !(might_fit && MOVABLE.iter().any(|&it| self.repack(space, it, Some(shape)))) {
                return Err(error);
            }
            shape.allocate(&mut self.allocator.borrow_mut().pool(space).allocator)
        })?;
        let is_astray = usual.is_some_and(|usual| usual != start) || self.has_strays(space);
        let place = self.adopt(shape, start);
        place.is_astray.set(is_astray);
        Ok(place)
    }

    /// Keeps account of memory that has been taken.
    pub(super) fn adopt(&self, shape: Shape, start: usize) -> &Place {
        let space = shape.space();
        shape.ranges(start).for_each(|range| self.allocator.borrow_mut().reuse(space, range));
        let mut places = (0..).zip(&self.places[space as usize]);
        let (number, place) = places.find(|it| it.1.users.get() == 0).expect("there are enough");
        let _ = self.ages[space as usize].borrow_mut().push(number);
        place.start.set(start);
        place.shape.set(shape);
        place.exposure.set(Exposure::Unused);
        place.users.set(1);
        place
    }

    /// Counts a handle as gone, and frees the memory with the last.
    pub(super) fn release(&self, place: &Place) {
        place.users.update(|users| users - 1);
        if place.users.get() == 0 {
            let (shape, space) = (place.shape.get(), place.shape.get().space());
            let places = &self.places[space as usize];
            let mut ages = self.ages[space as usize].borrow_mut();
            ages.retain(|&number| places[usize::from(number)].users.get() > 0);
            place.is_astray.set(false);
            for range in shape.ranges(place.start.get()) {
                self.allocator.borrow_mut().free(space, range, place.exposure.get());
            }
        }
    }

    /// Readies a place for a display list. It can never move after that, so it first goes to where it
    /// would have been at start-up.
    pub(super) fn fix(&self, place: &Place) {
        let may_move: MayMove = |it| it.is_astray.get() && it.exposure.get() <= Exposure::Drawn;
        if may_move(place) {
            self.repack(place.shape.get().space(), may_move, None);
        }
        place.is_astray.set(false);
        place.expose(Exposure::Recorded);
    }

    fn has_strays(&self, space: Space) -> bool {
        self.places[space as usize].iter().any(|place| place.is_astray.get())
    }

    /// Places afresh those that may move, unless they would not fit, or leave no room for `wanted`.
    #[inline(never)]
    fn repack(&self, space: Space, may_move: MayMove, wanted: Option<Shape>) -> bool {
        let ages = self.ages[space as usize].borrow();
        let all = ages.iter().map(|&number| &self.places[space as usize][usize::from(number)]);
        let moving = all.filter(|it| it.shape.get().kind != Kind::Banks && may_move(it));
        let mut allocator = self.allocator.borrow_mut();
        let (memory, starts) = &mut *self.trial.borrow_mut();
        memory.copy_from(&allocator.pool(space).allocator);
        for place in moving.clone() {
            place.shape.get().ranges(place.start.get()).for_each(|range| memory.free(range.start));
        }
        starts.clear();
        for place in moving.clone() {
            let Ok(start) = place.shape.get().allocate(memory) else { return false };
            let _ = starts.push(start);
        }
        if wanted.is_some_and(|shape| shape.find(memory).is_none()) {
            return false;
        }
        allocator.pool(space).allocator.copy_from(memory);
        let moves = moving.clone().zip(&*starts).flat_map(|(place, &start)| {
            let (shape, from) = (place.shape.get(), place.start.replace(start));
            shape.ranges(from).zip(shape.ranges(start).map(|to| to.start))
        });
        allocator.move_contents(space, moves);
        // One that is astray and stays may have kept the others from their places.
        let strays = self.places[space as usize].iter().filter(|it| it.is_astray.get());
        if strays.clone().all(may_move) {
            strays.for_each(|place| place.is_astray.set(false));
        }
        true
    }
}
