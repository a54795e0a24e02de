//! Points and rectangles, in pixels. As in SVG, `y` grows downwards.

/// The gap between neighbours in a row.
pub const GAP: f64 = 16.0;

/// Its `x` and its `y`.
pub type Point = (f64, f64);

/// Given by its centre.
#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Rectangle {
    /// Its least `x`.
    pub fn left(self) -> f64 {
        self.x - self.width / 2.0
    }

    /// Its greatest `x`.
    pub fn right(self) -> f64 {
        self.x + self.width / 2.0
    }

    /// Its least `y`.
    pub fn top(self) -> f64 {
        self.y - self.height / 2.0
    }

    /// Its greatest `y`.
    pub fn bottom(self) -> f64 {
        self.y + self.height / 2.0
    }
}

/// The length of the straight line between two points.
pub fn distance((x0, y0): Point, (x1, y1): Point) -> f64 {
    (x1 - x0).hypot(y1 - y0)
}

/// The point that is so far from `from`, on the way to `to`.
pub fn towards(from: Point, to: Point, length: f64) -> Point {
    let share = length / distance(from, to).max(1e-6);
    let (x0, y0) = from;
    let (x1, y1) = to;
    (x0 + (x1 - x0) * share, y0 + (y1 - y0) * share)
}
