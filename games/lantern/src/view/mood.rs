//! The light of each time and place.

use ferrids::prelude::*;

use crate::place::Place;

#[derive(Clone, Copy)]
pub struct Mood {
    pub name: &'static str,
    /// These four scale the scenery's baked groups.
    pub sky: Rgb15,
    pub sun: Rgb15,
    pub moon: Rgb15,
    pub lamps: Rgb15,
    /// The sky, from the bottom up. Fog has the horizon's colour.
    pub horizon: Rgb15,
    pub band: Rgb15,
    pub zenith: Rgb15,
    pub sea: Rgb15,
    /// How much flames show, from 0 at noon to 1 in the dark.
    pub night: F32,
    /// Above the horizon, in degrees.
    pub sun_height: F32,
}

const AFTERNOON: Mood = Mood {
    name: "Evening",
    sky: rgb!(15, 16, 21),
    sun: rgb!(23, 19, 11),
    moon: Rgb15::BLACK,
    lamps: rgb!(2, 2, 2),
    horizon: rgb!(31, 26, 18),
    band: rgb!(22, 24, 26),
    zenith: rgb!(9, 17, 28),
    sea: rgb!(7, 22, 25),
    night: fx!(0.1),
    sun_height: fx!(12),
};
const SUNSET: Mood = Mood {
    name: "Sunset",
    sky: rgb!(11, 10, 15),
    sun: rgb!(24, 14, 4),
    lamps: rgb!(14, 14, 14),
    horizon: rgb!(31, 17, 9),
    band: rgb!(24, 11, 15),
    zenith: rgb!(7, 7, 18),
    sea: rgb!(14, 13, 20),
    night: fx!(0.45),
    sun_height: fx!(4),
    ..AFTERNOON
};
const DUSK: Mood = Mood {
    name: "Dusk",
    sky: rgb!(7, 6, 14),
    sun: rgb!(5, 2, 3),
    moon: rgb!(1, 2, 4),
    lamps: Rgb15::WHITE,
    horizon: rgb!(16, 8, 13),
    band: rgb!(8, 5, 15),
    zenith: rgb!(2, 2, 9),
    sea: rgb!(6, 7, 16),
    night: fx!(0.9),
    sun_height: fx!(-3),
};
const NIGHT: Mood = Mood {
    name: "Night",
    sky: rgb!(3, 4, 10),
    sun: Rgb15::BLACK,
    moon: rgb!(4, 6, 11),
    horizon: rgb!(3, 4, 10),
    band: rgb!(2, 3, 9),
    zenith: rgb!(0, 1, 5),
    sea: rgb!(3, 6, 14),
    night: F32::ONE,
    sun_height: fx!(-12),
    ..DUSK
};
const MIST: Mood = Mood {
    name: "Midnight",
    sky: rgb!(4, 6, 10),
    moon: rgb!(4, 7, 10),
    horizon: rgb!(6, 11, 14),
    sea: rgb!(2, 7, 10),
    ..NIGHT
};
const CAVE: Mood = Mood {
    name: "Deep dark",
    sky: rgb!(3, 3, 7),
    moon: Rgb15::BLACK,
    horizon: rgb!(0, 0, 2),
    sea: rgb!(1, 3, 8),
    ..NIGHT
};
const STORM: Mood = Mood {
    name: "Last hour",
    sky: rgb!(4, 4, 8),
    moon: rgb!(4, 5, 8),
    horizon: rgb!(5, 4, 11),
    band: rgb!(3, 2, 8),
    ..NIGHT
};
const DAWN: Mood = Mood {
    name: "Dawn",
    sky: rgb!(15, 12, 16),
    sun: rgb!(22, 14, 6),
    horizon: rgb!(31, 24, 15),
    band: rgb!(29, 20, 21),
    zenith: rgb!(12, 17, 28),
    sea: rgb!(15, 20, 27),
    night: fx!(0.3),
    sun_height: fx!(6),
    ..AFTERNOON
};

impl Mood {
    /// Each whole hour is one of the place's moods, and the rest are blends.
    pub fn at(place: Place, hour: F32) -> Self {
        let moods: &[Self] = match place {
            Place::Harbour => &[AFTERNOON, SUNSET, DUSK, NIGHT],
            Place::Mistwood => &[MIST],
            Place::Vault => &[CAVE],
            Place::Lighthouse => &[STORM, Self { name: "Dawn", ..DUSK }, DAWN],
        };
        let [from, to] =
            [0, 1].map(|later| &moods[(hour.floor() as usize + later).min(moods.len() - 1)]);
        let part = hour - F32::from_int(hour.floor());
        let blend = |color: fn(&Self) -> Rgb15| color(from).lerp(color(to), part);
        Self {
            name: if part < fx!(0.5) { from.name } else { to.name },
            sky: blend(|mood| mood.sky),
            sun: blend(|mood| mood.sun),
            moon: blend(|mood| mood.moon),
            lamps: blend(|mood| mood.lamps),
            horizon: blend(|mood| mood.horizon),
            band: blend(|mood| mood.band),
            zenith: blend(|mood| mood.zenith),
            sea: blend(|mood| mood.sea),
            night: from.night.lerp(to.night, part),
            sun_height: from.sun_height.lerp(to.sun_height, part),
        }
    }
}
