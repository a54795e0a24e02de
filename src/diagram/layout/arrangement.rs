//! Tries trees of several heights and rows of several widths, and keeps what is largest when it is fitted to a window.

use serde::Serialize;

use super::Sketch;
use super::cards::title_width;
use super::frames::{Frame, FrameId, Frames};
use super::geometry::Size;
use super::packing::{GAPS, pack};
use super::trees::{Manner, Spot, plant};

/// The room around a picture, where links may run, and inside a panel.
const INSET: i32 = 18;
/// Each height that is tried is so much more than the last. With few items, there is time for finer steps.
const HEIGHT_FACTOR: f64 = 1.15;
const FINE_HEIGHT_FACTOR: f64 = 1.04;
const FEW_ITEMS: usize = 200;
/// The widths that are tried, against that of a picture without gaps in the window's shape.
const WIDTH_FACTORS: [f64; 7] = [0.9, 1.0, 1.1, 1.2, 1.35, 1.5, 1.8];
/// Up to so many stages stand in one row, whatever the window.
const MOST_STAGES_IN_ROW: usize = 8;
/// The width of a packing in which nothing is piled up.
const ONE_ROW: i32 = i32::MAX;
/// Past this scale, a picture is no easier to read.
const LARGE_ENOUGH: f64 = 1.2;

/// Everything in frames.
#[derive(Clone, Default, Serialize)]
pub struct Arrangement {
    pub frames: Frames,
    /// A spot for each item.
    pub spots: Vec<Spot>,
    /// The frame of each panel.
    pub panels: Vec<FrameId>,
}

/// How the frames at the top are packed.
#[derive(Clone, Copy)]
struct Packing {
    width: i32,
    /// Whether the highest come first, and not the first that is declared.
    is_sorted: bool,
}

/// An arrangement without its last packing.
struct Attempt<'a> {
    sketch: &'a Sketch<'a>,
    manner: Manner,
    arrangement: Arrangement,
    /// For each panel, and last for none, the items at the top of its trees.
    roots: &'a [Vec<usize>],
    tops: Vec<FrameId>,
}

#[derive(Clone, Copy)]
struct Choice {
    merit: f64,
    manner: Manner,
    packing: Packing,
}

/// The best arrangement for each window.
pub fn arrange(sketch: &Sketch, windows: &[Size]) -> Vec<Arrangement> {
    let roots = &roots_by_panel(sketch);
    let mut best = vec![None::<Choice>; windows.len()];
    for manner in manners(sketch) {
        let mut attempt = Attempt::new(sketch, roots, manner);
        for (&window, best) in windows.iter().zip(&mut best) {
            for packing in attempt.packings(window) {
                let merit = attempt.merit(packing, window);
                if best.is_none_or(|best| merit > best.merit) {
                    *best = Some(Choice { merit, manner, packing });
                }
            }
        }
    }
    let made = |Choice { manner, packing, .. }| {
        let mut attempt = Attempt::new(sketch, roots, manner);
        attempt.finish(packing);
        attempt.arrangement
    };
    best.into_iter().flatten().map(made).collect()
}

/// Trees come before lone elements.
fn roots_by_panel(sketch: &Sketch) -> Vec<Vec<usize>> {
    let panels = sketch.diagram.panels.len();
    let mut all = Vec::from_iter(sketch.forest.roots());
    all.sort_by_key(|&root| sketch.forest.items[root].children.is_empty());
    let mut roots = vec![Vec::new(); panels + 1];
    for root in all {
        roots[sketch.shape(root).panel.unwrap_or(panels)].push(root);
    }
    roots
}

/// The lowest come first, so that of equally good pictures the usual top-down tree wins.
fn manners(sketch: &Sketch) -> Vec<Manner> {
    let area: i64 = sketch.cards.iter().map(|card| card.size.area()).sum();
    let side = (area as f64).sqrt();
    let has_trees = sketch.forest.items.iter().any(|item| item.branch.is_some());
    let has_choice = has_trees || !sketch.diagram.panels.is_empty();
    let factor = if sketch.cards.len() <= FEW_ITEMS { FINE_HEIGHT_FACTOR } else { HEIGHT_FACTOR };
    let heights = std::iter::successors(Some(100.0_f64.max(side / 8.0)), |it| Some(it * factor));
    let heights = heights.take_while(|&height| has_choice && height < 3.0 * side + 200.0);
    let mut manners = vec![Manner { height: 0, is_sideways: false }];
    for height in heights.map(|height| height as i32) {
        manners.push(Manner { height, is_sideways: false });
        manners.extend(has_trees.then_some(Manner { height, is_sideways: true }));
    }
    manners
}

impl<'a> Attempt<'a> {
    fn new(sketch: &'a Sketch, roots: &'a [Vec<usize>], manner: Manner) -> Self {
        let mut frames = Frames::default();
        let spots = plant(&mut frames, &sketch.forest, &sketch.cards, manner);
        let panels = &sketch.diagram.panels;
        let arrangement = Arrangement { frames, spots, panels: vec![0; panels.len()] };
        let mut attempt = Self { sketch, manner, arrangement, roots, tops: Vec::new() };
        attempt.tops = attempt.trees(panels.len());
        for panel in (0..panels.len()).filter(|&panel| panels[panel].holder.is_none()) {
            let frame = attempt.narrowest_panel(panel);
            attempt.tops.push(frame);
        }
        attempt
    }

    fn trees(&self, panel: usize) -> Vec<FrameId> {
        self.roots[panel].iter().map(|&root| self.arrangement.spots[root].tree).collect()
    }

    /// The panels within one, which follow it.
    fn inner_panels(&self, panel: usize) -> std::ops::Range<usize> {
        let later = self.sketch.diagram.panels[panel + 1..].iter();
        panel + 1..panel + 1 + later.take_while(|it| it.holder == Some(panel)).count()
    }

    /// A panel that is no higher than a tree may be, if it can be.
    fn narrowest_panel(&mut self, panel: usize) -> FrameId {
        let all = (panel..self.inner_panels(panel).end).flat_map(|it| self.trees(it));
        let sizes = Vec::from_iter(all.map(|tree| self.arrangement.frames.size(tree)));
        let in_one_row: i32 = sizes.iter().map(|size| size.width + GAPS.width).sum();
        let area: i64 = sizes.iter().map(|size| size.area()).sum();
        let first = self.arrangement.frames.next_id();
        let mut width = (area / i64::from(self.manner.height.max(1))).min(in_one_row.into()) as i32;
        loop {
            let frame = self.panel(panel, width);
            if self.arrangement.frames.size(frame).height <= self.manner.height
                || width >= in_one_row
            {
                return frame;
            }
            self.arrangement.frames.truncate(first);
            width += (width / 8).max(60);
        }
    }

    fn panel(&mut self, panel: usize, width: i32) -> FrameId {
        let title = title_width(&self.sketch.diagram.panels[panel]);
        let title = Frame::fixed(Size { width: title, height: 12 });
        let mut parts = vec![self.arrangement.frames.add(title)];
        let trees = self.trees(panel);
        parts.extend(
            (!trees.is_empty()).then(|| pack(&mut self.arrangement.frames, &trees, width, 0)),
        );
        parts.extend(self.inner_panels(panel).map(|inner| self.panel(inner, width)));
        let frame = Frame { inset: INSET, stretches: true, ..Frame::column(parts, 12) };
        self.arrangement.panels[panel] = self.arrangement.frames.add(frame);
        self.arrangement.panels[panel]
    }

    fn packings(&self, window: Size) -> Vec<Packing> {
        let panels = &self.sketch.diagram.panels;
        let has_stages = panels.iter().any(|panel| panel.is_stage);
        if self.tops.len() < 2 || has_stages && self.tops.len() <= MOST_STAGES_IN_ROW {
            return vec![Packing { width: ONE_ROW, is_sorted: false }];
        }
        let sizes = self.tops.iter().map(|&top| self.arrangement.frames.size(top));
        let widest = sizes.clone().map(|size| size.width).max().unwrap_or(0);
        let with_gaps =
            |size: Size| Size { width: size.width + GAPS.width, height: size.height + GAPS.height };
        let area: i64 = sizes.map(|size| with_gaps(size).area()).sum();
        let even = (area as f64 * f64::from(window.width) / f64::from(window.height)).sqrt();
        let mut widths = Vec::from(WIDTH_FACTORS.map(|factor| widest.max((even * factor) as i32)));
        widths.dedup();
        let may_sort =
            !has_stages && self.sketch.forest.items.iter().any(|item| item.branch.is_some());
        let orders = if may_sort { &[false, true][..] } else { &[false] };
        let with_order =
            |&is_sorted: &bool| widths.iter().map(move |&width| Packing { width, is_sorted });
        orders.iter().flat_map(with_order).collect()
    }

    /// The scale at which it fits, a little less for each way in which it is unusual.
    fn merit(&mut self, packing: Packing, window: Size) -> f64 {
        let first = self.arrangement.frames.next_id();
        let size = self.finish(packing);
        self.arrangement.frames.truncate(first);
        let across = f64::from(window.width) / f64::from(size.width);
        let down = f64::from(window.height) / f64::from(size.height);
        let misfit = (across / down).ln().abs();
        let flaws =
            [(packing.is_sorted, 0.94), (self.manner.is_sideways, 0.97), (misfit > 0.4, 0.9)];
        let discount: f64 =
            flaws.iter().filter(|(has, _)| *has).map(|(_, factor)| factor).product();
        across.min(down).min(LARGE_ENOUGH) * discount
    }

    fn finish(&mut self, Packing { width, is_sorted }: Packing) -> Size {
        let frames = &mut self.arrangement.frames;
        let mut tops = self.tops.clone();
        if is_sorted {
            // In steps, so that lone elements keep their order.
            tops.sort_by_key(|&top| -(frames.size(top).height / 120));
        }
        let packed = match width {
            ONE_ROW => frames.add(Frame::row(tops, GAPS.width)),
            _ => pack(frames, &tops, width, self.sketch.channel),
        };
        let whole = frames.add(Frame { inset: INSET, ..Frame::column(vec![packed], 0) });
        frames.size(whole)
    }
}
