//! The words of `analyze`.

use super::status::{NUMERIC_PROOF, caveat};
use super::{Align, Blocks, Layout, Render, Table, Tone};
use crate::answer::Analyzed;
use crate::engine::Proof;
use crate::figures::exact;
use crate::reason::{Analysis, End};
use crate::words::{counted, grouped};

impl Render for Analyzed<'_> {
    fn blocks(&self, layout: Layout) -> Blocks {
        let Analysis { count, backbone, redundant, ranges, .. } = &self.analysis;
        let model = self.solved.model();
        let mut blocks = self.solved.status_blocks();
        if !self.solved.has_plans() {
            return blocks;
        }
        let noun = if self.is_among_optima { "optimal realization" } else { "realization" };
        if self.is_among_optima {
            blocks.detail(self.solved.gist());
        }
        if let Some(count) = count {
            let ending = if count.is_one() { "" } else { "s" };
            blocks.detail(format!("{} {noun}{ending}", grouped(count)));
        }
        if self.is_among_optima && self.solved.stopped {
            let open = counted(backbone.unsettled.len(), "element");
            blocks.gap().line(Tone::Doubt.text(format!("Stopped early. Not settled: {open}.")));
            return blocks;
        }
        let core = format!("Core, in every {noun}");
        for (title, nodes) in [(&*core, &backbone.core), ("Dead, in none", &backbone.dead)] {
            blocks.heading(format!("{title}: {}", counted(nodes.len(), "element")));
            blocks.series(nodes.iter().map(|&node| model.label(node)), layout.times(4));
        }
        if self.is_among_optima {
            return blocks;
        }
        let rules = counted(redundant.len(), "rule");
        blocks.heading(format!("Redundant, each following from the others: {rules}"));
        blocks.list(redundant.iter().map(|rule| model.cite(rule).with_place()), layout.most);
        let mut table = Table::new(&[Align::Left, Align::Right]);
        for range in ranges {
            let least = end(&range.least, "above", "less");
            table.row([
                model.symbol_label(range.attribute),
                least,
                "to".into(),
                end(&range.greatest, "below", "more"),
            ]);
        }
        if !ranges.is_empty() {
            let mut ends = ranges.iter().flat_map(|range| [&range.least, &range.greatest]);
            let is_numeric =
                ends.any(|end| matches!(end, End::Reached { proof: Proof::Numeric, .. }));
            blocks.heading("Ranges").table(table).remarks(is_numeric.then_some(NUMERIC_PROOF));
        }
        if self.solved.stopped {
            let unsettled = unsettled(&self.analysis);
            blocks
                .gap()
                .line(Tone::Doubt.text(format!("Stopped early. Not settled: {unsettled}.")));
        }
        blocks
    }
}

/// "2 rules, 1 range".
fn unsettled(analysis: &Analysis) -> String {
    let ranges = analysis.ranges.iter().filter(|range| range.is_open()).count();
    let counts = [
        (analysis.backbone.unsettled.len(), "element"),
        (analysis.untested, "rule"),
        (ranges, "range"),
    ];
    let missing = counts.into_iter().filter(|(count, _)| *count > 0);
    Vec::from_iter(missing.map(|(count, noun)| counted(count, noun))).join(", ")
}

/// One end of a range, with the words for towards the range and for away from it.
fn end(end: &End, inward: &str, outward: &str) -> String {
    match end {
        End::Reached { value, proof } => exact(value) + caveat(*proof),
        End::Approached(bound) => format!("just {inward} {}", exact(bound)),
        End::Unbounded => "unbounded".into(),
        End::Between { reached, bound: Some(bound) } => {
            format!("between {} and {}", exact(reached.min(bound)), exact(reached.max(bound)))
        }
        End::Between { reached, bound: None } => format!("{} or {outward}", exact(reached)),
    }
}
