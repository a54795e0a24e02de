//! Puts each tree into frames, as a *tip-over* drawing (Eades, Lin and Lin, *Two tree drawing conventions*).
//!
//! A shape's children are stacked if that stays within some height. Else they spread out below it, in
//! columns of that height. A low limit gives the usual top-down tree, and a high one an outline.

use serde::Serialize;

use super::cards::Card;
use super::forest::{Forest, Item};
use super::frames::{Frame, FrameId, Frames, Guide};
use super::geometry::{Point, snapped};

/// Between stacked children, and between columns.
const GAP: i32 = 12;
const COLUMN_GAP: i32 = 24;
/// From a column of children back to the line that joins them.
const SPINE: i32 = 18;
/// From the left of a shape to the line that leaves it for an indented stack.
const TRUNK: i32 = 24;
/// From a shape to the middle of its tag.
const TAG_BELOW: i32 = 14;
const TAG_BESIDE: i32 = 28;

#[derive(Clone, Copy)]
pub struct Manner {
    pub height: i32,
    /// Whether a stack stands to the right of its parent, and not under it.
    pub is_sideways: bool,
}

/// Where the parts of one item are.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Spot {
    pub card: FrameId,
    /// The frame of its children.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub body: Option<FrameId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tag: Option<Tag>,
    /// The line from its parent: a first `x` and `y`, and then each next `y` and `x` in turn.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<[Guide; 6]>,
    /// The frame of its whole tree, and the middle of its card in that.
    #[serde(skip)]
    pub tree: FrameId,
    #[serde(skip)]
    head: Point,
}

/// The middle of a tag, as `x` and `y`. Nothing makes room for it once its tree is folded, so it moves to the card.
#[derive(Clone, Copy, Serialize)]
pub struct Tag {
    pub open: [Guide; 2],
    pub folded: [Guide; 2],
}

struct Planter<'a> {
    frames: &'a mut Frames,
    spots: Vec<Spot>,
    manner: Manner,
}

/// One item that has children.
#[derive(Clone, Copy)]
struct Parent<'a> {
    item: &'a Item,
    card: &'a Card,
}

/// Adds the frames of all trees.
pub fn plant(frames: &mut Frames, forest: &Forest, cards: &[Card], manner: Manner) -> Vec<Spot> {
    let mut planter = Planter { frames, spots: vec![Spot::default(); cards.len()], manner };
    for (position, item) in forest.items.iter().enumerate().rev() {
        planter.spots[position] = planter.tree(Parent { item, card: &cards[position] });
    }
    planter.spots
}

impl Planter<'_> {
    fn tree(&mut self, parent: Parent) -> Spot {
        let Parent { item, card } = parent;
        if item.children.is_empty() {
            let spot = self.card(parent, Point::default());
            return Spot { tree: spot.card, ..spot };
        }
        let stack = self.height_of(&item.children);
        let is_sideways = self.manner.is_sideways || card.size.width < 3 * TRUNK + GAP;
        let is_far = |spot: Spot| spot.head.x > self.frames.size(spot.card).width;
        if matches!(item.children[..], [only] if is_far(self.spots[only])) {
            self.spread_below(parent)
        } else if is_sideways && stack <= self.manner.height {
            self.stacked_beside(parent)
        } else if card.size.height + stack <= self.manner.height {
            self.stacked_below(parent)
        } else {
            self.spread_below(parent)
        }
    }

    /// The frame of the item's own card. A folded one needs no margin to line up with its children.
    fn card(&mut self, Parent { item, card }: Parent, margin: Point) -> Spot {
        let margin = if item.is_folded { Point::default() } else { margin };
        let head = Point { x: margin.x + card.size.width / 2, y: margin.y + card.size.height / 2 };
        let card = self.frames.add(Frame { margin, ..Frame::fixed(card.size) });
        Spot { card, head, ..Spot::default() }
    }

    /// Left to right, with the first child level with its parent.
    fn stacked_beside(&mut self, parent: Parent) -> Spot {
        let item = parent.item;
        let drop = self.spots[item.children[0]].head.y - parent.card.size.height / 2;
        let own = self.card(parent, Point { x: 0, y: drop.max(0) });
        let lead = if item.tag.is_empty() { 30 } else { 72 };
        let body = self.body(item, self.stack(&item.children), Point { x: 0, y: (-drop).max(0) });
        let port = [Guide::end(own.card, 0), Guide::middle(own.card)];
        self.join_at_left(&item.children, port, port[1], Guide::start(body, -GAP));
        let tag =
            [Guide::end(own.card, if item.tag.is_empty() { GAP } else { TAG_BESIDE }), port[1]];
        self.whole(own, body, tag, Frame::row(vec![own.card, body], lead))
    }

    fn stacked_below(&mut self, parent: Parent) -> Spot {
        let item = parent.item;
        let own = self.card(parent, Point::default());
        let lead = if item.tag.is_empty() { GAP } else { 18 };
        let body = self.body(item, self.stack(&item.children), Point { x: 2 * TRUNK, y: 0 });
        let port = [Guide::start(own.card, TRUNK), Guide::end(own.card, 0)];
        self.join_at_left(&item.children, port, port[1], port[0]);
        let tag = [port[0], Guide::end(own.card, TAG_BELOW)];
        self.whole(own, body, tag, Frame::column(vec![own.card, body], lead))
    }

    /// The parent stands midway between the first column's line and the last one's.
    fn spread_below(&mut self, parent: Parent) -> Spot {
        let item = parent.item;
        let stacks = self.balanced(&item.children);
        let mut columns = Vec::new();
        let mut lines = Vec::new();
        let mut left = 0;
        for &stack in &stacks {
            let indent = if stack.len() > 1 { SPINE } else { 0 };
            let column =
                self.frames.add(Frame { margin: Point { x: indent, y: 0 }, ..self.stack(stack) });
            columns.push(column);
            lines.push(left + if stack.len() > 1 { 0 } else { self.spots[stack[0]].head.x });
            left += indent + self.frames.size(column).width + COLUMN_GAP;
        }
        let shift = snapped(lines[0].midpoint(lines[lines.len() - 1])) - parent.card.size.width / 2;
        let own = self.card(parent, Point { x: shift.max(0), y: 0 });
        let row = Frame::row(columns.clone(), COLUMN_GAP);
        let body = self.body(item, row, Point { x: (-shift).max(0), y: 0 });
        let port = [Guide::middle(own.card), Guide::end(own.card, 0)];
        let bus = Guide::start(body, -GAP);
        for (stack, column) in stacks.into_iter().zip(columns) {
            match *stack {
                [only] => self.join_at_top(only, port, bus),
                _ => self.join_at_left(stack, port, bus, Guide::start(column, -SPINE)),
            }
        }
        let lead = if item.tag.is_empty() { 30 } else { 42 };
        let tag = [port[0], Guide::end(own.card, TAG_BELOW)];
        self.whole(own, body, tag, Frame::column(vec![own.card, body], lead))
    }

    fn stack(&self, children: &[usize]) -> Frame {
        Frame::column(children.iter().map(|&child| self.spots[child].tree).collect(), GAP)
    }

    fn body(&mut self, item: &Item, frame: Frame, margin: Point) -> FrameId {
        self.frames.add(Frame { margin, is_folded: item.is_folded, ..frame })
    }

    fn whole(&mut self, own: Spot, body: FrameId, open: [Guide; 2], frame: Frame) -> Spot {
        let tag = Tag { open, folded: [Guide::start(own.card, TRUNK), Guide::end(own.card, 2)] };
        Spot { body: Some(body), tag: Some(tag), tree: self.frames.add(frame), ..own }
    }

    fn join_at_left(&mut self, children: &[usize], [x, y]: [Guide; 2], bus: Guide, spine: Guide) {
        for &child in children {
            let card = self.spots[child].card;
            self.spots[child].line =
                Some([x, y, bus, spine, Guide::middle(card), Guide::start(card, 0)]);
        }
    }

    fn join_at_top(&mut self, child: usize, [x, y]: [Guide; 2], bus: Guide) {
        let card = self.spots[child].card;
        let middle = Guide::middle(card);
        self.spots[child].line = Some([x, y, bus, middle, Guide::start(card, 0), middle]);
    }

    fn height_of(&self, children: &[usize]) -> i32 {
        children.iter().map(|&child| self.frames.size(self.spots[child].tree).height + GAP).sum()
    }

    /// As few columns as the height allows, and as even as they can be.
    fn balanced<'c>(&self, children: &'c [usize]) -> Vec<&'c [usize]> {
        let count = self.columns(children, self.manner.height).len();
        let mut too_low = 0;
        let mut enough = self.manner.height;
        while enough - too_low > GAP {
            let height = too_low.midpoint(enough);
            if self.columns(children, height).len() > count {
                too_low = height;
            } else {
                enough = height;
            }
        }
        self.columns(children, enough)
    }

    fn columns<'c>(&self, children: &'c [usize], height: i32) -> Vec<&'c [usize]> {
        let mut columns = Vec::new();
        let mut start = 0;
        let mut used = 0;
        for (position, &child) in children.iter().enumerate() {
            let needed = self.height_of(&[child]);
            if position > start && used + needed > height {
                columns.push(&children[start..position]);
                start = position;
                used = 0;
            }
            used += needed;
        }
        columns.push(&children[start..]);
        columns
    }
}
