//! Rows and columns within each other: a slicing floorplan.
//!
//! A page folds a frame and places the rest again, so `assets/frames.js` has the same two passes.

use serde::Serialize;

use super::geometry::{Point, Rectangle, Size};

/// A position among the frames. A frame comes after its parts, and the last holds all.
pub type FrameId = usize;

#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Frame {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<FrameId>,
    #[serde(skip_serializing_if = "is_default")]
    pub is_row: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub gap: i32,
    /// The room around its parts.
    #[serde(skip_serializing_if = "is_default")]
    pub inset: i32,
    /// The room to its left, and above it.
    #[serde(skip_serializing_if = "is_default")]
    pub margin: Point,
    /// Its size, if it has no parts.
    #[serde(skip_serializing_if = "is_default")]
    pub own_size: Size,
    /// Whether it is as high as its row, or as wide as its column.
    #[serde(skip_serializing_if = "is_default")]
    pub stretches: bool,
    /// A folded frame takes no room.
    #[serde(skip)]
    pub is_folded: bool,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A coordinate that moves with a frame: the frame, 0 for its start, 1 for its middle or 2 for its end, and an offset.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Guide(FrameId, i32, i32);

#[derive(Clone, Default, Serialize)]
#[serde(transparent)]
pub struct Frames {
    all: Vec<Frame>,
    #[serde(skip)]
    sizes: Vec<Size>,
}

impl Frame {
    pub fn row(parts: Vec<FrameId>, gap: i32) -> Self {
        Self { parts, gap, is_row: true, ..Self::default() }
    }

    pub fn column(parts: Vec<FrameId>, gap: i32) -> Self {
        Self { parts, gap, ..Self::default() }
    }

    pub fn fixed(own_size: Size) -> Self {
        Self { own_size, ..Self::default() }
    }
}

impl Guide {
    pub fn start(frame: FrameId, offset: i32) -> Self {
        Self(frame, 0, offset)
    }

    pub fn middle(frame: FrameId) -> Self {
        Self(frame, 1, 0)
    }

    pub fn end(frame: FrameId, offset: i32) -> Self {
        Self(frame, 2, offset)
    }

    pub fn x(self, places: &[Rectangle]) -> i32 {
        let Self(frame, halves, offset) = self;
        places[frame].left + places[frame].size().width * halves / 2 + offset
    }

    pub fn y(self, places: &[Rectangle]) -> i32 {
        let Self(frame, halves, offset) = self;
        places[frame].top + places[frame].size().height * halves / 2 + offset
    }
}

impl Frames {
    /// The first pass: a frame is measured as it is added.
    pub fn add(&mut self, frame: Frame) -> FrameId {
        let mut size = frame.own_size;
        for (index, part) in self.unfolded(&frame).enumerate() {
            let gap = if index == 0 { 0 } else { frame.gap };
            let width = self.all[part].margin.x + self.sizes[part].width;
            let height = self.all[part].margin.y + self.sizes[part].height;
            size = if frame.is_row {
                Size { width: size.width + gap + width, height: size.height.max(height) }
            } else {
                Size { width: size.width.max(width), height: size.height + gap + height }
            };
        }
        let around = 2 * frame.inset;
        self.sizes.push(Size { width: size.width + around, height: size.height + around });
        self.all.push(frame);
        self.all.len() - 1
    }

    pub fn size(&self, frame: FrameId) -> Size {
        self.sizes[frame]
    }

    /// Forgets the frames from one on.
    pub fn truncate(&mut self, first: FrameId) {
        self.all.truncate(first);
        self.sizes.truncate(first);
    }

    pub fn next_id(&self) -> FrameId {
        self.all.len()
    }

    /// The second pass: the place of each frame. Those in a folded one have no size.
    pub fn places(&self) -> Vec<Rectangle> {
        let mut places = vec![Rectangle::default(); self.all.len()];
        if let Some((whole, &size)) = places.last_mut().zip(self.sizes.last()) {
            *whole = Rectangle::new(Point::default(), size);
        }
        for (id, frame) in self.all.iter().enumerate().rev() {
            let outer = places[id];
            let mut next = Point { x: outer.left + frame.inset, y: outer.top + frame.inset };
            for part in self.unfolded(frame).filter(|_| outer != Rectangle::default()) {
                let Frame { margin, stretches, .. } = self.all[part];
                let corner = Point { x: next.x + margin.x, y: next.y + margin.y };
                let mut place = Rectangle::new(corner, self.sizes[part]);
                if frame.is_row {
                    next.x = place.right + frame.gap;
                    place.bottom =
                        if stretches { outer.bottom - frame.inset } else { place.bottom };
                } else {
                    next.y = place.bottom + frame.gap;
                    place.right = if stretches { outer.right - frame.inset } else { place.right };
                }
                places[part] = place;
            }
        }
        places
    }

    fn unfolded(&self, frame: &Frame) -> impl Iterator<Item = FrameId> {
        frame.parts.iter().copied().filter(|&part| !self.all[part].is_folded)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folded_part_takes_no_room_and_no_gap() {
        let mut frames = Frames::default();
        let card = Frame::fixed(Size { width: 10, height: 4 });
        let parts =
            [false, true, false].map(|is_folded| frames.add(Frame { is_folded, ..card.clone() }));
        let row = frames.add(Frame { inset: 1, ..Frame::row(parts.into(), 2) });
        assert_eq!(frames.size(row), Size { width: 24, height: 6 });
        assert_eq!(frames.places()[parts[2]], Rectangle { left: 13, top: 1, right: 23, bottom: 5 });
    }
}
