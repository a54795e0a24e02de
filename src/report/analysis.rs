//! The answer to `analyze`, as text and in the document.

use super::style::{DOUBT, PLAIN, Page, first};
use super::{Subject, document};
use crate::model::NodeId;
use crate::reason::{Analysis, End, Range, Status};
use crate::words::{counted, grouped};

impl Subject<'_> {
    /// With at most `most` lines of each list.
    pub fn analysis(&self, page: &mut Page, analysis: &Analysis, most: usize) {
        let model = self.setting.model;
        let backbone = &analysis.backbone;
        if let Some(count) = &analysis.count {
            let ending = if count.is_one() { "" } else { "s" };
            page.line(format!("  {} realization{ending}", grouped(count)));
        }
        for (title, nodes) in
            [("Core, in every realization", &backbone.core), ("Dead, in none", &backbone.dead)]
        {
            page.heading(format!("{title}: {}", counted(nodes.len(), "element")));
            page.flow(first(nodes.iter().map(|&node| model.label(node)), most.saturating_mul(4)));
        }
        let redundant = counted(analysis.redundant.len(), "rule");
        page.heading(format!("Redundant, each following from the others: {redundant}"));
        for rule in first(analysis.redundant.iter().map(|rule| self.rule_with_place(rule)), most) {
            page.line(format!("  {rule}"));
        }
        if !analysis.ranges.is_empty() {
            let rows = analysis.ranges.iter().map(|range| (PLAIN, self.range_cells(range)));
            page.heading("Ranges").table(&Vec::from_iter(rows));
        }
        if analysis.outcome.stopped {
            page.end()
                .put(DOUBT, format!("Stopped early. Not settled: {}.", unsettled(analysis)))
                .end();
        }
    }

    fn range_cells(&self, range: &Range) -> Vec<String> {
        let name = self.setting.model.symbol_label(range.attribute);
        vec![
            name,
            end_text(&range.least, Side::Low),
            "to".into(),
            end_text(&range.greatest, Side::High),
        ]
    }

    /// The fields that `analyze` adds to the document.
    pub fn analysis_fields(&self, analysis: &Analysis) -> document::Analysis {
        let model = self.setting.model;
        let names =
            |nodes: &[NodeId]| nodes.iter().map(|&node| model.name(node).into_owned()).collect();
        let ranges = analysis.ranges.iter().map(|range| {
            let ends =
                document::Range { min: end_fields(&range.least), max: end_fields(&range.greatest) };
            (model.symbol_name(range.attribute).into_owned(), ends)
        });
        document::Analysis {
            count: analysis.count.as_ref().map(ToString::to_string),
            core: names(&analysis.backbone.core),
            dead: names(&analysis.backbone.dead),
            unsettled: names(&analysis.backbone.unsettled),
            redundant: self.members(&analysis.redundant),
            untested_rules: analysis.untested,
            ranges: ranges.collect(),
        }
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

#[derive(Clone, Copy)]
enum Side {
    Low,
    High,
}

fn end_text(end: &End, side: Side) -> String {
    match (end, side) {
        (End::Reached { value, .. }, _) => value.to_string(),
        (End::Approached(bound), Side::Low) => format!("just above {bound}"),
        (End::Approached(bound), Side::High) => format!("just below {bound}"),
        (End::Unbounded, _) => "unbounded".into(),
        (End::Between { reached, bound: Some(bound) }, _) => {
            format!("between {} and {}", reached.min(bound), reached.max(bound))
        }
        (End::Between { reached, bound: None }, Side::Low) => format!("{reached} or less"),
        (End::Between { reached, bound: None }, Side::High) => format!("{reached} or more"),
    }
}

fn end_fields(end: &End) -> document::End {
    let with =
        |status| document::End { status, value: None, proof: None, reached: None, bound: None };
    match end {
        End::Reached { value, proof } => document::End {
            value: Some(value.to_string()),
            proof: Some(*proof),
            ..with(Status::Optimal)
        },
        End::Approached(bound) => {
            document::End { value: Some(bound.to_string()), ..with(Status::Unattained) }
        }
        End::Unbounded => with(Status::Unbounded),
        End::Between { reached, bound } => document::End {
            reached: Some(reached.to_string()),
            bound: bound.as_ref().map(ToString::to_string),
            ..with(Status::Unknown)
        },
    }
}
