//! Packs frames into rows of some width, by next-fit shelf packing. Small ones stack up beside a high one.

use super::frames::{Frame, FrameId, Frames};
use super::geometry::Size;

/// The room between neighbours in a row, and between rows.
pub const GAPS: Size = Size { width: 30, height: 18 };

#[derive(Default)]
struct Shelf {
    piles: Vec<Pile>,
    size: Size,
}

struct Pile {
    parts: Vec<FrameId>,
    size: Size,
}

/// One frame that holds the parts in their order. A part that is too wide gets a row of its own.
/// The `channel` is more room between rows, for links to run in.
pub fn pack(frames: &mut Frames, parts: &[FrameId], width: i32, channel: i32) -> FrameId {
    let mut shelves = Vec::<Shelf>::new();
    for &part in parts {
        let size = frames.size(part);
        if !shelves.last_mut().is_some_and(|shelf| shelf.take(part, size, width)) {
            shelves.push(Shelf { piles: vec![Pile { parts: vec![part], size }], size });
        }
    }
    let mut rows = Vec::new();
    for shelf in shelves {
        let piles = shelf
            .piles
            .into_iter()
            .map(|pile| joined(frames, Frame::column(pile.parts, GAPS.height)));
        let row = Frame::row(piles.collect(), GAPS.width);
        rows.push(joined(frames, row));
    }
    joined(frames, Frame::column(rows, GAPS.height + channel))
}

/// A row or a column of one part is that part.
fn joined(frames: &mut Frames, frame: Frame) -> FrameId {
    match frame.parts[..] {
        [only] => only,
        _ => frames.add(frame),
    }
}

impl Shelf {
    /// Puts a part under the last one or beside it, if there is room.
    fn take(&mut self, part: FrameId, size: Size, width: i32) -> bool {
        let Some(pile) = self.piles.last_mut() else { return false };
        let piled = pile.size.height + GAPS.height + size.height;
        let widening = (size.width - pile.size.width).max(0);
        if piled <= self.size.height && self.size.width + widening <= width.max(self.size.width) {
            pile.parts.push(part);
            pile.size = Size { width: pile.size.width + widening, height: piled };
            self.size.width += widening;
            return true;
        }
        let has_room = self.size.width + GAPS.width + size.width <= width;
        if has_room {
            self.piles.push(Pile { parts: vec![part], size });
            self.size.width += GAPS.width + size.width;
            self.size.height = self.size.height.max(size.height);
        }
        has_room
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_parts_stack_up_beside_a_high_one() {
        let mut frames = Frames::default();
        let parts =
            [100, 30, 30, 30].map(|height| frames.add(Frame::fixed(Size { width: 50, height })));
        let packed = pack(&mut frames, &parts, 130, 0);
        assert_eq!(frames.size(packed), Size { width: 130, height: 148 });
    }
}
