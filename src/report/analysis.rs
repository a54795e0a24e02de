//! The text and JSON of `cgm analyze`.

use serde_json::json;

use super::style::{DOUBT, PLAIN, Page, first};
use super::{Subject, json};
use crate::model::NodeId;
use crate::reason::{Analysis, End};
use crate::words::{counted, grouped};

impl Subject<'_> {
    fn names(&self, nodes: &[NodeId]) -> Vec<String> {
        nodes.iter().map(|&node| self.setting.model.name(node).into_owned()).collect()
    }

    pub fn analysis(&self, page: &mut Page, analysis: &Analysis, most: usize) {
        let backbone = &analysis.backbone;
        if let Some(count) = &analysis.count {
            page.line(format!(
                "  {} realization{}",
                grouped(count),
                if count.is_one() { "" } else { "s" }
            ));
        }
        for (title, nodes) in
            [("Core, in every realization", &backbone.core), ("Dead, in none", &backbone.dead)]
        {
            let labels = nodes.iter().map(|&node| self.setting.model.label(node));
            page.heading(format!("{title}: {}", counted(nodes.len(), "element")))
                .flow(first(labels, most.saturating_mul(4)));
        }
        page.heading(format!(
            "Redundant, each following from the others: {}",
            counted(analysis.redundant.len(), "rule")
        ));
        for rule in first(analysis.redundant.iter().map(|rule| self.rule_with_place(rule)), most) {
            page.line(format!("  {rule}"));
        }
        let rows = analysis.ranges.iter().map(|(attribute, [least, most])| {
            (
                PLAIN,
                vec![
                    self.setting.model.symbol_label(*attribute),
                    end_text(least, "above"),
                    "to".into(),
                    end_text(most, "below"),
                ],
            )
        });
        if rows.len() > 0 {
            page.heading("Ranges").table(&rows.collect::<Vec<_>>());
        }
        if !analysis.is_complete() {
            let unknown =
                analysis.ranges.iter().filter(|(_, ends)| ends.contains(&End::Unknown)).count();
            let missing = [
                (backbone.unsettled.len(), "element"),
                (analysis.untested, "rule"),
                (unknown, "range"),
            ];
            let missing: Vec<String> = missing
                .iter()
                .filter(|part| part.0 > 0)
                .map(|part| counted(part.0, part.1))
                .collect();
            page.end()
                .put(DOUBT, format!("Stopped early. Not settled: {}.", missing.join(", ")))
                .end();
        }
    }

    pub fn analysis_json(&self, document: &mut json::Outcome, analysis: &Analysis) {
        let ranges = analysis.ranges.iter().map(|(attribute, [least, most])| {
            (
                self.setting.model.symbol_name(*attribute).into_owned(),
                json!({ "min": end_json(least), "max": end_json(most) }),
            )
        });
        document.set("core", self.names(&analysis.backbone.core));
        document.set("dead", self.names(&analysis.backbone.dead));
        document.set("unsettled", self.names(&analysis.backbone.unsettled));
        document.set("redundant", self.members(&analysis.redundant));
        document.set("untestedRules", analysis.untested);
        document.set("ranges", ranges.collect::<serde_json::Map<_, _>>());
        document.set("complete", analysis.is_complete());
        if let Some(count) = &analysis.count {
            document.set("count", count.to_string());
        }
    }
}

fn end_text(end: &End, side: &str) -> String {
    match end {
        End::Reached { value, .. } => value.to_string(),
        End::Approached(bound) => format!("just {side} {bound}"),
        End::Unbounded => "unbounded".into(),
        End::Unknown => "unknown".into(),
    }
}

fn end_json(end: &End) -> serde_json::Value {
    match end {
        End::Reached { value, numeric } => {
            json!({ "status": "optimal", "value": value.to_string(), "proof": if *numeric { "numeric" } else { "exact" } })
        }
        End::Approached(bound) => json!({ "status": "unattained", "value": bound.to_string() }),
        End::Unbounded => json!({ "status": "unbounded" }),
        End::Unknown => json!({ "status": "unknown" }),
    }
}
