//! Several small numbers in one word, so that one multiplication interpolates them all.

/// `N` numbers that are not negative, each with nine bits to spare above it.
#[derive(Clone, Copy, Default)]
pub(super) struct Lanes<const N: usize>(u64);

impl<const N: usize> Lanes<N> {
    const WIDTH: usize = 64 / N;
    const LARGEST: u64 = (1 << (Self::WIDTH - 9)) - 1;

    #[inline(always)]
    pub(super) fn from_fn(value: impl Fn(usize) -> i32) -> Self {
        let (mut word, mut lane) = (0, 0);
        while lane < N {
            word |= (value(lane) as u64) << (lane * Self::WIDTH);
            lane += 1;
        }
        Self(word)
    }

    #[inline(always)]
    pub(super) fn get(self, lane: usize) -> i32 {
        (self.0 >> (lane * Self::WIDTH) & Self::LARGEST) as i32
    }

    /// Each number moved toward the other's by `parts` in `1 << bits`, and rounded down.
    #[inline(always)]
    pub(super) fn toward(self, other: Self, parts: u32, bits: u32) -> Self {
        // Lanes of the difference borrow from each other, and the sum pays that back.
        let moved = other.0.wrapping_sub(self.0).wrapping_mul(parts as u64);
        Self(
            (self.0 << bits).wrapping_add(moved) >> bits
                & Self::from_fn(|_| Self::LARGEST as i32).0,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::Lanes;

    fn check<const N: usize>(largest: i32) {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let mut number = |_| [0, largest, rng.i32(0..=largest)][rng.usize(..3)];
            let (from, to) = ([0; N].map(&mut number), [0; N].map(&mut number));
            let bits = rng.u32(8..=9);
            let parts = rng.i32(0..=1 << bits);
            let pack = |numbers: [i32; N]| Lanes::<N>::from_fn(|lane| numbers[lane]);
            let moved = pack(from).toward(pack(to), parts as u32, bits);
            for lane in 0..N {
                assert_eq!(
                    moved.get(lane),
                    from[lane] + (((to[lane] - from[lane]) * parts) >> bits)
                );
            }
        }
    }

    #[test]
    fn each_lane_moves_as_it_would_alone() {
        check::<3>(0x1FF);
        check::<2>(0xFFFF);
    }
}
