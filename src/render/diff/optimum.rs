//! The optimum before and after.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use crate::answer::{Baseline, Diffed, Plan, Solved};
use crate::figures::{exact, signed};
use crate::model::Mode;
use crate::reason::{Status, Trend};
use crate::render::status::NUMERIC_PROOF;
use crate::render::{Align, Blocks, Layout, Table, Text, Tone};
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, counted};

pub fn write(blocks: &mut Blocks, diffed: &Diffed, layout: Layout) {
    let new = &diffed.after;
    blocks.heading(headline(diffed));
    match (&diffed.before, &diffed.baseline) {
        (None, _) => _ = blocks.detail(gist(new, layout)),
        (Some(old), Baseline::Same) => comparison(blocks, old, diffed, layout),
        (Some(old), Baseline::Rejudged(rejudged)) => {
            comparison(blocks, rejudged, diffed, layout);
            blocks
                .detail("The objective has changed, and both versions are judged by the new one.");
            blocks.detail(format!("By its own, the old version had: {}", gist(old, layout)));
        }
        (Some(old), Baseline::Inexpressible(reason)) => {
            gists(blocks, old, new, layout);
            blocks.detail(format!(
                "The old version cannot express the new objective: {}",
                unquoted(reason)
            ));
        }
    }
    blocks.remarks(diffed.versions().any(|it| it.proof_note().is_some()).then_some(NUMERIC_PROOF));
}

fn headline(diffed: &Diffed) -> String {
    let verdict = match (diffed.trend, diffed.after.setting.objective.mode) {
        (Trend::New, _) => return "Optimum".into(),
        (Trend::Better, _) => "better",
        (Trend::Same, _) => "unchanged",
        (Trend::NoWorse, _) => "no worse",
        (Trend::Worse, Mode::Pareto) => "worse, as an old point is no longer matched",
        (Trend::Worse, _) => "worse",
        (Trend::Unrealizable, _) => "none, as the new version is unrealizable",
        (Trend::Incomparable, _) => "cannot be compared",
        (Trend::Unknown, _) => "not known to be better or worse, as the search was cut short",
    };
    let seems_good = matches!(diffed.trend, Trend::Better | Trend::Same | Trend::NoWorse);
    let caveat = if seems_good && diffed.has_losses() { ", but see what is lost" } else { "" };
    format!("Optimum: {verdict}{caveat}")
}

/// The new version against an old one that was solved by the same objective.
fn comparison(blocks: &mut Blocks, old: &Solved, diffed: &Diffed, layout: Layout) {
    let new = &diffed.after;
    if [old, new].iter().any(|it| it.status != Status::Optimal || it.limited) {
        gists(blocks, old, new, layout);
    } else if !new.is_front() {
        scores(blocks, old, new, layout);
    } else if diffed.trend == Trend::Same {
        blocks.detail(gist(new, layout));
    } else {
        gists(blocks, old, new, layout);
        points_only_in(blocks, "before", old, new, layout);
        points_only_in(blocks, "after", new, old, layout);
    }
}

fn gists(blocks: &mut Blocks, old: &Solved, new: &Solved, layout: Layout) {
    blocks.detail(format!("before: {}", gist(old, layout)));
    blocks.detail(format!("after:  {}", gist(new, layout)));
}

fn gist(solved: &Solved, layout: Layout) -> String {
    if solved.is_front() { solved.gist() } else { solved.gist_within(layout.most) }
}

/// The points of one front that the other lacks.
fn points_only_in(blocks: &mut Blocks, side: &str, own: &Solved, other: &Solved, layout: Layout) {
    let others = FxHashSet::from_iter(other.plans().map(Plan::scores));
    let only =
        Vec::from_iter(own.plans().map(Plan::scores).filter(|point| !others.contains(point)));
    if !only.is_empty() {
        blocks.detail(format!("{} only {side}:", counted(only.len(), "point")));
        blocks.series(only.iter().map(|point| format!("({point})")), layout.most);
    }
}

/// Each item's optimum in both versions, under `lex` or `each`.
fn scores(blocks: &mut Blocks, old: &Solved, new: &Solved, layout: Layout) {
    let head = ["Objective", "Before", "After", "Change"];
    let mut table = Table::with_head(&[Align::Left, Align::Right], head);
    for (index, item) in new.setting.objective.items.iter().enumerate() {
        let name = clipped(&item.label(), 60);
        let [before, after] =
            [old, new].map(|it| it.item_value(index).expect("both versions are optimal"));
        let difference = signed(&(after - before));
        let (tone, change) = match item.signed(after).cmp(&item.signed(before)) {
            Ordering::Less => (Tone::Good, format!("{difference}, better")),
            Ordering::Equal => (Tone::Faint, "unchanged".into()),
            Ordering::Greater => (Tone::Bad, format!("{difference}, worse")),
        };
        if layout.is_terminal {
            let onward =
                if before == after { String::new() } else { format!(" → {}", exact(after)) };
            let values = format!("{name} {}{onward}", exact(before));
            blocks.detail(Text::from(values) + tone.text(format!(" ({change})")));
        } else {
            table.row([name, exact(before), exact(after), change]);
        }
    }
    if !layout.is_terminal {
        blocks.table(table);
    }
}
