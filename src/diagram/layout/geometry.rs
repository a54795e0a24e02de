//! Points and rectangles, in whole pixels. As in SVG, `y` grows downwards.

use serde::Serialize;

/// Every corner and every middle of a shape is on a grid of this spacing, and links run along it.
pub const GRID: i32 = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(into = "[i32; 2]")]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(into = "[i32; 2]")]
pub struct Size {
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rectangle {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl From<Point> for [i32; 2] {
    fn from(Point { x, y }: Point) -> Self {
        [x, y]
    }
}

impl From<Size> for [i32; 2] {
    fn from(Size { width, height }: Size) -> Self {
        [width, height]
    }
}

impl Point {
    /// The length of the way to another, along the grid.
    pub fn distance(self, other: Self) -> i32 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    /// The point that is so far on the way to another, which is level with it or straight above or below.
    pub fn towards(self, other: Self, length: i32) -> Self {
        Self {
            x: self.x + (other.x - self.x).signum() * length,
            y: self.y + (other.y - self.y).signum() * length,
        }
    }
}

impl Size {
    /// The least that holds so much, and has its middle on the grid.
    pub fn around(width: f64, height: f64) -> Self {
        let step = f64::from(2 * GRID);
        let rounded = |length: f64| ((length / step).ceil() * step) as i32;
        Self { width: rounded(width), height: rounded(height) }
    }

    pub fn area(self) -> i64 {
        i64::from(self.width) * i64::from(self.height)
    }
}

impl Rectangle {
    pub fn new(corner: Point, size: Size) -> Self {
        let Point { x: left, y: top } = corner;
        Self { left, top, right: left + size.width, bottom: top + size.height }
    }

    pub fn between(a: Point, b: Point) -> Self {
        Self { left: a.x.min(b.x), top: a.y.min(b.y), right: a.x.max(b.x), bottom: a.y.max(b.y) }
    }

    pub fn centred(middle: Point, size: Size) -> Self {
        Self::new(Point { x: middle.x - size.width / 2, y: middle.y - size.height / 2 }, size)
    }

    pub fn size(self) -> Size {
        Size { width: self.right - self.left, height: self.bottom - self.top }
    }

    pub fn middle(self) -> Point {
        Point { x: self.left.midpoint(self.right), y: self.top.midpoint(self.bottom) }
    }

    /// The length of the way from a point to it.
    pub fn distance(self, point: Point) -> i32 {
        let x = point.x.clamp(self.left, self.right);
        let y = point.y.clamp(self.top, self.bottom);
        point.distance(Point { x, y })
    }
}

/// Down to a multiple of the grid.
pub fn snapped(length: i32) -> i32 {
    length - length.rem_euclid(GRID)
}
