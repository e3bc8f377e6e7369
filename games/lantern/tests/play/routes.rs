//! The way through each place, past every spark.

use game::place::Place;

use crate::bot::Step::{self, *};

#[rustfmt::skip]
const HARBOUR: &[Step] = &[
    Wait(60), Go(11.0, 18.6), Go(11.0, 20.3), Go(11.0, 18.0),
    Go(10.5, 17.5), Go(3.0, 17.5), Go(2.9, 20.6), Act, Go(3.0, 17.5), Go(14.0, 17.5), Go(18.5, 17.5),
    Go(20.4, 19.2), Go(18.8, 18.6), Leap(18.5, 17.4), Go(13.0, 17.0), Go(13.0, 11.7), Act,
    Go(12.0, 11.8), Go(8.6, 10.6), Go(8.6, 9.2), Go(7.8, 8.6), Go(8.6, 9.2), Go(8.6, 10.6), Go(17.0, 10.7),
    Go(20.8, 12.4), Go(21.0, 4.5), Go(12.4, 4.6), Act, Wait(150), Look("harbour_night"), Go(12.0, 2.8),
    Go(13.0, 4.5), Go(21.0, 4.5), Go(21.0, 1.0),
];
#[rustfmt::skip]
const MISTWOOD: &[Step] = &[
    Go(14.2, 19.9), Go(15.7, 19.8), Leap(18.0, 20.0), Go(17.3, 19.7), Leap(15.0, 19.6), Go(12.5, 18.5),
    Go(3.9, 18.4), Act, Go(4.1, 16.8), Go(3.5, 16.4), Go(3.5, 13.5), Go(2.9, 12.9),
    Go(3.5, 13.5), Go(3.5, 16.4), Go(4.6, 18.5), Go(12.5, 18.5), Go(12.5, 12.5), Go(7.5, 12.5),
    Go(7.5, 10.5), Look("mistwood_bridge"), Go(5.5, 10.5), Go(5.5, 6.5), Leap(4.4, 5.3), Act, Go(2.8, 5.4),
    Go(2.7, 4.9), Go(3.6, 5.7), Go(5.5, 6.6), Go(5.5, 10.5), Go(7.5, 10.5), Go(7.5, 12.5), Go(12.5, 12.5),
    Go(14.0, 11.7), Go(15.4, 11.7), Go(15.4, 11.0), Leap(15.5, 9.6), Go(16.0, 9.5), Go(15.4, 9.4), Go(15.4, 9.9), Leap(15.4, 11.6), Go(14.0, 11.8), Go(14.0, 13.5),
    Go(20.4, 13.5), Go(20.5, 14.5), Leap(20.5, 15.4), Act, Go(21.5, 13.5), Go(21.5, 10.5), Go(19.5, 10.5),
    Go(19.5, 5.2), Go(19.0, 5.5), Go(12.0, 5.5), Go(12.0, 0.6),
];
#[rustfmt::skip]
const VAULT: &[Step] = &[
    Go(14.3, 20.4), Go(12.0, 20.0), Go(12.0, 15.2), Go(4.0, 15.0), Go(2.6, 14.3), Go(4.0, 14.3), Go(4.0, 12.7),
    Act, Wait(30), Go(4.0, 15.0), Go(20.5, 15.3), Go(20.5, 14.0), Act, Go(20.5, 15.4), Go(22.5, 15.5),
    Go(22.5, 12.1), Go(22.5, 15.5), Go(15.0, 15.2), Go(15.0, 14.0), Act, Go(10.9, 16.7), Act, Go(9.3, 14.0), Act,
    Go(11.5, 14.4), Look("vault_crystals"), Go(11.5, 9.5), Go(7.5, 9.0), Go(7.5, 6.5), Go(4.0, 6.5), Leap(4.0, 4.9),
    Go(4.0, 6.5), Go(7.5, 6.5), Go(7.5, 5.4), Go(11.8, 5.2), Act, Go(16.5, 5.4), Go(16.5, 6.5), Go(20.0, 6.5),
    Leap(20.0, 4.9), Go(20.0, 6.5), Go(16.5, 6.5), Go(16.5, 5.4), Go(12.6, 5.3), Go(12.6, 1.2),
];
#[rustfmt::skip]
const ROUND: &[Step] = &[
    Go(14.3, 14.1), Act, Go(13.7, 11.0), Go(12.5, 9.7), Act, Go(10.3, 11.0), Go(10.0, 12.9), Act,
    Go(11.2, 14.2), Wait(20), Act,
];
#[rustfmt::skip]
const LIGHTHOUSE: &[Step] = &[
    Wait(71), Look("snuffer"), Go(12.5, 15.0), Wait(40), Fight(ROUND), Go(12.0, 13.1), Act,
    Wait(290), Look("dawn"), Go(12.0, 15.0),
];

pub fn route(place: Place) -> &'static [Step] {
    [HARBOUR, MISTWOOD, VAULT, LIGHTHOUSE][place as usize]
}
