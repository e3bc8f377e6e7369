//! Frames that go to video memory as they are shown, and leave when their room is needed.
//!
//! Nothing that the screen shows is written over: pixels go where no sprite points, and colours wait
//! for the commit. A game that never calls [`Sprites::show`] has none of this code.

mod frames;
mod pixels;
mod rows;

use frames::Frames;
use rows::Rows;

use super::list::Entry;
use super::placed::Placement;
use super::state::{CacheHooks, State, state};
use super::style::Coloring;
use super::{SpriteStyle, Sprites};
use crate::assets::{AnimatedSpriteData, TilePixels};
use crate::math::{Rgb15, Vec2};
use crate::system::Global;
use crate::video::two_d::{Engine2d, EngineId};
use crate::video::{HEIGHT, VideoError, WIDTH};

struct Cache {
    frames: Frames,
    rows: Rows,
}

fn cache(engine: EngineId) -> &'static Global<Cache> {
    static CACHES: [Global<Cache>; 2] =
        [const { Global::new(Cache { frames: Frames::new(), rows: Rows::new() }) }; 2];
    &CACHES[engine as usize]
}

impl<E: Engine2d> Sprites<E> {
    /// Adds a frame to the next [`commit`](Self::commit), with its top left corner at `position`. The last
    /// argument is a [`Flip`](crate::assets::Flip) or a [`SpriteStyle`]. Panics if there is no such frame.
    ///
    /// It [covers](crate::video::DrawPriority) what was shown before it.
    ///
    /// Nothing has to be loaded. A frame is copied to video memory when it is first seen, and stays until its
    /// room is needed. So the banks must hold only the frames on screen, and those shown since. Equal palettes
    /// are stored once, and a commit has room for 16 of up to 15 colours. After an error, no part of the
    /// frame is shown.
    ///
    /// ```no_run
    /// # use ferrids::{assets::*, prelude::*};
    /// # fn run(mut ds: Ds, hero: AnimatedSpriteData) -> ferrids::Result {
    /// ds.main.sprites.add_bank(ds.vram.e.take());
    /// let mut pose = SpritePlayback::new(hero.animation_named("walk"));
    /// loop {
    ///     pose.tick();
    ///     ds.main.sprites.show(&hero, pose.frame(), (100, 80), Flip::None)?;
    ///     wait_for_vblank();
    ///     ds.main.sprites.commit();
    /// }
    /// # }
    /// ```
    #[track_caller]
    pub fn show<'a>(
        &mut self,
        data: &AnimatedSpriteData<'_>,
        frame: usize,
        position: impl Into<Vec2<i32>>,
        style: impl Into<SpriteStyle<'a>>,
    ) -> Result<(), VideoError> {
        show(E::ID, data, frame, position.into(), &style.into())
    }
}

#[track_caller]
fn show(
    engine: EngineId,
    data: &AnimatedSpriteData<'_>,
    frame: usize,
    position: Vec2<i32>,
    style: &SpriteStyle<'_>,
) -> Result<(), VideoError> {
    let (own, mut changed) = (data.palette(), heapless::Vec::<Rgb15, 255>::new());
    let mut parts = data.parts(frame, position, style.flip).filter(|part| {
        let (Vec2 { x, y }, (width, height)) = (part.position, part.size());
        -width < x && x < WIDTH as i32 && -height < y && y < HEIGHT as i32
    });
    if let Coloring::Palette(colors) = style.coloring {
        let (wanted, has) = (own.len(), colors.len());
        assert!(wanted <= has, "the sprite has {wanted} colours, and the palette {has}");
    }
    let Some(mut part) = parts.next() else { return Ok(()) };
    // Only an asset's own colours are known not to change.
    let (colors, is_constant) = match style.coloring {
        Coloring::Own => (own, true),
        Coloring::Palette(colors) => (&colors[..own.len()], false),
        Coloring::Changed(change) => {
            changed.extend(own.iter().map(|&color| change(color)));
            (&changed[..], false)
        }
    };
    let (rows, drawn_before) = state(engine).with(|state| {
        if state.cache.is_none() {
            start(state);
        }
        let before = state.rows.drawn;
        let rows = cache(engine).with(|it| it.rows.take(state, engine, colors, is_constant))?;
        Ok::<_, VideoError>((rows, before))
    })?;
    // A sprite of 16 colours names its row. The pixels of any other name theirs.
    let is_small = rows.is_power_of_two();
    let (pixel_rows, row_bits) =
        if is_small { (0, (rows.trailing_zeros() as u16) << 12) } else { (rows, 0) };
    let (across, down) = style.flip.axes();
    let mut added = 0;
    loop {
        let placement = Placement::at(part.position.x, part.position.y, part.shape)
            .with_look(!is_small, style.mode, style.mosaic)
            .with_flips(across, down);
        let tiles: &[TilePixels] = data.tiles(&part);
        let unfilled = state(engine).with(|state| {
            let found = state.list.check_room().and_then(|()| {
                cache(engine).with(|it| it.frames.take(state, engine, tiles, pixel_rows))
            });
            let (tile, unfilled) = found.inspect_err(|_| {
                state.list.sprites.truncate(state.list.sprites.len().saturating_sub(added));
                state.rows.drawn = drawn_before;
            })?;
            let image = tile | (style.priority as u16) << 10 | row_bits;
            let attributes = placement.attributes(image);
            let _ = state.list.sprites.push(Entry { attributes, covers_earlier: true });
            Ok::<_, VideoError>(unfilled)
        })?;
        // Interrupts need not wait for this.
        if let Some(memory) = unfilled {
            pixels::write(tiles, pixel_rows, memory);
        }
        let Some(next) = parts.next() else { return Ok(()) };
        (part, added) = (next, added + 1);
    }
}

#[cold]
fn start(state: &mut State) {
    state.cache = Some(CacheHooks {
        commit: |state, engine| cache(engine).with(|it| it.rows.commit(state, engine)),
        shrink: |state, engine| cache(engine).with(|it| it.frames.shrink(state, engine)),
    });
    // Another file may come to lie at the same address.
    #[cfg(heap)]
    crate::storage::asset::loaded::FORGET.set(|start, end| {
        for engine in [EngineId::Main, EngineId::Sub] {
            cache(engine).with(|it| {
                it.frames.forget(start..end);
                it.rows.forget_sources();
            });
        }
    });
}
