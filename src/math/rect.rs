//! Upright rectangles.

use core::ops::{Add, Div, Range, Sub};

use super::{F32, Vec2};

/// An upright rectangle: a hit box, a button, a part of a picture. A `Rect<i32>` is in whole pixels.
///
/// It has its left and top edges, but not its right and bottom ones, so two that only touch do not
/// overlap. One with no width or height, or less than none, is empty.
///
/// ```
/// use ferrids::{math::Rect, vec2};
///
/// const BUTTON: Rect<i32> = Rect::new(8, 160, 64, 24);
/// assert!(BUTTON.contains((8, 170)) && !BUTTON.contains((72, 170)));
///
/// let hero = Rect::at(vec2!(30.5, 40), (12, 16));
/// let coin = Rect::around(vec2!(44, 48), (8, 8));
/// assert!(hero.overlaps(coin));
/// assert_eq!(hero.intersection(coin).unwrap().size, vec2!(2.5, 8));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias("rectangle", "aabb"))]
#[repr(C)]
pub struct Rect<T = F32> {
    /// The top left corner.
    pub position: Vec2<T>,
    /// The width and the height.
    pub size: Vec2<T>,
}

impl<T: Copy> Rect<T> {
    /// From its left and top edges, and its size.
    #[inline]
    pub const fn new(x: T, y: T, width: T, height: T) -> Self {
        Self { position: Vec2::new(x, y), size: Vec2::new(width, height) }
    }

    /// From its top left corner and its size.
    #[inline]
    pub fn at(position: Vec2<T>, size: impl Into<Vec2<T>>) -> Self {
        Self { position, size: size.into() }
    }

    /// The x of its left edge.
    #[inline]
    pub const fn left(&self) -> T {
        self.position.x
    }

    /// The y of its top edge.
    #[inline]
    pub const fn top(&self) -> T {
        self.position.y
    }
}

impl<T> Rect<T>
where
    T: Copy + Default + Ord + Add<Output = T> + Sub<Output = T> + Div<i32, Output = T>,
{
    /// From its centre and its size.
    #[inline]
    pub fn around(center: Vec2<T>, size: impl Into<Vec2<T>>) -> Self {
        let size = size.into();
        Self { position: center - size / 2, size }
    }

    /// From two opposite corners, in any order.
    #[inline]
    pub fn between(corner: Vec2<T>, opposite: Vec2<T>) -> Self {
        let position = corner.min(opposite);
        Self { position, size: corner.max(opposite) - position }
    }

    /// The x just past it.
    #[inline]
    pub fn right(&self) -> T {
        self.position.x + self.size.x
    }

    /// The y just below it.
    #[inline]
    pub fn bottom(&self) -> T {
        self.position.y + self.size.y
    }

    /// The bottom right corner, which is just outside it.
    #[inline]
    pub fn end(&self) -> Vec2<T> {
        self.position + self.size
    }

    /// The middle, rounded up and to the left.
    #[inline]
    pub fn center(&self) -> Vec2<T> {
        self.position + self.size / 2
    }

    /// Whether it has no area.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.size.x <= T::default() || self.size.y <= T::default()
    }

    /// Whether a point is in it.
    #[inline]
    pub fn contains(&self, point: impl Into<Vec2<T>>) -> bool {
        let Vec2 { x, y } = point.into();
        (self.left()..self.right()).contains(&x) && (self.top()..self.bottom()).contains(&y)
    }

    /// Whether the two share any area.
    #[doc(alias("intersects", "touches"))]
    #[inline]
    pub fn overlaps(&self, other: impl Into<Self>) -> bool {
        self.intersection(other).is_some()
    }

    /// The area that the two share, if there is any.
    #[inline]
    pub fn intersection(&self, other: impl Into<Self>) -> Option<Self> {
        let other = other.into();
        let (position, end) = (self.position.max(other.position), self.end().min(other.end()));
        (position.x < end.x && position.y < end.y).then(|| Self { position, size: end - position })
    }

    /// The smallest that holds both. An empty one adds nothing.
    #[inline]
    #[must_use]
    pub fn union(&self, other: impl Into<Self>) -> Self {
        match other.into() {
            other if other.is_empty() => *self,
            other if self.is_empty() => other,
            other => Self::between(self.position.min(other.position), self.end().max(other.end())),
        }
    }

    /// Moved by an offset.
    #[inline]
    #[must_use]
    pub fn translate(&self, offset: impl Into<Vec2<T>>) -> Self {
        Self { position: self.position + offset.into(), size: self.size }
    }

    /// With each edge moved out by a margin, or in by a negative one.
    #[doc(alias = "inflate")]
    #[inline]
    #[must_use]
    pub fn grow(&self, margin: T) -> Self {
        let margin = Vec2::splat(margin);
        Self { position: self.position - margin, size: self.size + margin + margin }
    }

    /// Moved as little as it takes to lie within `bounds`. On an axis where it is the larger, it is
    /// centred on them.
    #[inline]
    #[must_use]
    pub fn clamp(&self, bounds: impl Into<Self>) -> Self {
        let bounds = bounds.into();
        let (spare, none) = (bounds.size - self.size, Vec2::default());
        let low = bounds.position + spare.min(none) / 2;
        Self { position: self.position.clamp(low, low + spare.max(none)), size: self.size }
    }
}

impl Rect<i32> {
    /// Its columns and its rows.
    #[inline]
    pub(crate) fn spans(self) -> (Range<i32>, Range<i32>) {
        let span = |start: i32, size: i32| start..start.saturating_add(size);
        (span(self.position.x, self.size.x), span(self.position.y, self.size.y))
    }

    /// The same area in [`F32`]s. Panics if it is out of their range.
    #[inline]
    #[track_caller]
    pub const fn to_fixed(self) -> Rect {
        Rect { position: self.position.to_fixed(), size: self.size.to_fixed() }
    }
}

impl Rect {
    /// Every pixel that it covers any part of.
    #[inline]
    pub fn pixels(self) -> Rect<i32> {
        let position = self.position.floor();
        let end = (self.end() - Vec2::splat(F32::EPSILON)).floor() + Vec2::splat(1);
        Rect { position, size: if self.is_empty() { Vec2::splat(0) } else { end - position } }
    }
}

/// x, y, width and height.
impl<T: Copy> From<(T, T, T, T)> for Rect<T> {
    #[inline]
    fn from((x, y, width, height): (T, T, T, T)) -> Self {
        Self::new(x, y, width, height)
    }
}

/// x, y, width and height.
impl<T: Copy> From<[T; 4]> for Rect<T> {
    #[inline]
    fn from([x, y, width, height]: [T; 4]) -> Self {
        Self::new(x, y, width, height)
    }
}

impl<T> From<Rect<T>> for (T, T, T, T) {
    #[inline]
    fn from(Rect { position, size }: Rect<T>) -> Self {
        (position.x, position.y, size.x, size.y)
    }
}

impl<T> From<Rect<T>> for [T; 4] {
    #[inline]
    fn from(Rect { position, size }: Rect<T>) -> Self {
        [position.x, position.y, size.x, size.y]
    }
}

/// What it spans across and down, as a map gives its bounds.
impl<T: Copy + Sub<Output = T>> From<(Range<T>, Range<T>)> for Rect<T> {
    #[inline]
    fn from((across, down): (Range<T>, Range<T>)) -> Self {
        Self::new(across.start, down.start, across.end - across.start, down.end - down.start)
    }
}

/// As [`Rect::to_fixed`].
impl From<(Range<i32>, Range<i32>)> for Rect {
    #[inline]
    #[track_caller]
    fn from(spans: (Range<i32>, Range<i32>)) -> Self {
        Rect::<i32>::from(spans).to_fixed()
    }
}

/// As [`Rect::to_fixed`].
impl From<Rect<i32>> for Rect {
    #[inline]
    #[track_caller]
    fn from(pixels: Rect<i32>) -> Self {
        pixels.to_fixed()
    }
}

/// As [`Rect::pixels`].
impl From<Rect> for Rect<i32> {
    #[inline]
    fn from(area: Rect) -> Self {
        area.pixels()
    }
}
