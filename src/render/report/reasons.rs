//! Why each item is out, and what more room in a limit would buy.

use super::vocabulary::{Vocabulary, items};
use crate::answer::{Binds, Case, Clash, Loosened, Plan, Solved};
use crate::engine::Proof;
use crate::model::{NodeId, Role};
use crate::reason::{Alternative, Finding, Purchase, Reason};
use crate::render::{Align, Blocks, Look, Table, Text, Tone, faint};
use crate::words::{abridged, counted, grouped, sentence};

/// The most items of one scenario that get a reason.
pub const MOST_LEFT_OUT: usize = 1000;
const MOST_RULES: usize = 30;
const MOST_REMEDIES: usize = 3;
const MOST_CHANGES: usize = 12;

/// A row for each item that is left out, the nearest misses first.
pub fn blocks(case: &Case, vocabulary: &Vocabulary) -> Blocks {
    let solved = &case.solved;
    if solved.realizations.len() > 1 {
        return in_no_plan(solved, vocabulary);
    }
    let mut blocks = Blocks::default();
    let plan = solved.plan(0);
    let mut nodes = plan.left_out(vocabulary.tracks);
    let rest = nodes.split_off(nodes.len().min(MOST_LEFT_OUT)).len();
    if nodes.is_empty() {
        return blocks;
    }
    nodes.sort_by_key(|node| {
        let reason = case.reasons.get(node).map(|finding| &finding.reason);
        let price = match reason {
            Some(Reason::Chosen(alternative)) => Some(&alternative.price),
            _ => None,
        };
        (
            plan.model.nodes[*node].role != Role::Requirement,
            reason.is_none(),
            price.is_none(),
            price,
        )
    });
    let head = ["Left out", "Why", "What else would change"];
    let mut table = Table { look: Look::Records, ..Table::with_head(&[Align::Left], head) };
    for &node in &nodes {
        let [why, changes] = match case.reasons.get(&node).map(|finding| &finding.reason) {
            Some(Reason::Forced(conflict)) => {
                [forbidden(Clash::new(plan.model, conflict)), Text::default()]
            }
            Some(Reason::Chosen(it)) => [
                priced(solved, vocabulary, node, it),
                differences(plan, vocabulary, it, Some(node)),
            ],
            None => [Tone::Doubt.text("Not worked out"), Text::default()],
        };
        table.row([vocabulary.heading(node), why + remedies(case, node), changes]);
    }
    blocks.heading("Why the rest is out");
    blocks.line(faint(
        "Each is compared with the best plan that has it, and the nearest misses come first.",
    ));
    blocks.table(table).rest(rest).remarks(caveats(case, nodes.len()));
    blocks
}

/// The looser bounds whose best plans have a node.
fn remedies(case: &Case, node: NodeId) -> Text {
    let helpful = case
        .purchases
        .iter()
        .filter(|it| it.better.doubt.is_none() && it.better.other.satisfies(node));
    let bounds = helpful.filter_map(|it| loosened(case, it)).map(|it| it.words());
    let bounds = items(bounds, MOST_REMEDIES);
    if bounds.0.is_empty() {
        bounds
    } else {
        Tone::Good.text("It gets in with any of: ").below() + bounds
    }
}

fn loosened(case: &Case, Purchase { rule, limit, better }: &Purchase) -> Option<Loosened> {
    Loosened::new(case.solved.model(), rule, *limit, better.other.value(limit.used))
}

fn caveats(case: &Case, listed: usize) -> Vec<String> {
    let mut caveats = Vec::new();
    let is_open =
        |finding: &&Finding| matches!(&finding.reason, Reason::Chosen(it) if it.doubt.is_some());
    let open = case.reasons.values().filter(is_open).count() + listed - case.reasons.len();
    if open > 0 {
        let count = counted(open, "reason");
        caveats.push(format!("The effort ended before {count} had a proof. --timeout allows more, and cgm explain works out one."));
    }
    if case.reasons.values().any(|finding| finding.proof == Proof::Numeric) {
        caveats.push(
            "Some of these are proved in floating point. The plans' own numbers are exact.".into(),
        );
    }
    caveats
}

fn forbidden(clash: Clash) -> Text {
    let rules = items(clash.in_words(), MOST_RULES);
    let lead = if rules.0.is_empty() { "No plan can have it." } else { "Ruled out by: " };
    Tone::Bad.text(lead) + rules + faint(clash.doubt().map(sentence).unwrap_or_default()).below()
}

fn priced(
    solved: &Solved,
    vocabulary: &Vocabulary,
    node: NodeId,
    alternative: &Alternative,
) -> Text {
    let tracks = vocabulary.tracks;
    let stage = vocabulary.track(node).and_then(|track| {
        tracks.when_text(track, &tracks.when(track, |copy| alternative.other.satisfies(copy)))
    });
    let with_it = stage.map_or("it".into(), |stage| format!("it in {stage}"));
    let price = vocabulary.price(solved, &alternative.price);
    let words = if solved.setting.objective.items.is_empty() {
        Text::from("A plan could have it; none is preferred.")
    } else if price.0.is_empty() {
        Text::from(format!("A tie: a plan with {with_it} is just as good."))
    } else if alternative.is_better() {
        Tone::Doubt.text(format!("A better plan has {with_it}: ")) + price
    } else {
        Text::from(format!("With {with_it}, ")) + price
    };
    let is_open = alternative.doubt.is_some() || !solved.open.is_empty();
    words + Tone::Doubt.text(if is_open { "the best so far" } else { "" }).below()
}

/// How another plan differs, but for one node.
fn differences(
    plan: Plan,
    vocabulary: &Vocabulary,
    alternative: &Alternative,
    but: Option<NodeId>,
) -> Text {
    let mut changes =
        vocabulary.elements.changes(|it| plan.satisfies(it), |it| alternative.other.satisfies(it));
    changes.retain(|change| Some(change.element.track.last()) != but);
    if changes.is_empty() {
        faint("No task")
    } else {
        vocabulary.differences(&changes, MOST_CHANGES)
    }
}

/// Of several plans, an item is out only if none has it.
fn in_no_plan(solved: &Solved, vocabulary: &Vocabulary) -> Blocks {
    let mut blocks = Blocks::default();
    let tracks = vocabulary.tracks;
    let all = tracks.with_role(Role::Requirement).chain(tracks.with_role(Role::Task));
    let never =
        all.map(|track| track.last()).filter(|&it| solved.plans().all(|plan| !plan.satisfies(it)));
    let never = items(never.map(|node| vocabulary.caption(node)), MOST_LEFT_OUT);
    if !never.0.is_empty() {
        blocks.heading(format!("In none of the {} plans", grouped(solved.realizations.len())));
        blocks.line(never).remarks(["Another plan with the same figures may have one. cgm explain says what each would cost."]);
    }
    blocks
}

/// A row for each limit for which a looser bound was found to buy something.
pub fn purchases(case: &Case, vocabulary: &Vocabulary) -> Blocks {
    let mut blocks = Blocks::default();
    let solved = &case.solved;
    let head = ["With this bound", "What it buys", "What changes"];
    let mut table = Table { look: Look::Records, ..Table::with_head(&[Align::Left], head) };
    for purchase in &case.purchases {
        let better = &purchase.better;
        let Some(loosened) = loosened(case, purchase) else { continue };
        let doubt = Tone::Doubt.text(if better.doubt.is_some() { "or more" } else { "" });
        let gain = vocabulary.price(solved, &better.price) + doubt.below();
        table.row([
            loosened.words().into(),
            gain,
            differences(solved.plan(0), vocabulary, better, None),
        ]);
    }
    if !case.purchases.is_empty() {
        blocks.heading("What more room would buy");
        blocks.line(faint(
            "Each row loosens one limit, and keeps all the others. The gains do not add up.",
        ));
        blocks.table(table).remarks(without_purchase(case));
    }
    blocks
}

/// The remark on the limits that bind, and have no row.
fn without_purchase(case: &Case) -> Option<String> {
    let mut limits = case.solved.chosen_limits(Binds::Yes);
    limits.retain(|limit| case.purchases.iter().all(|purchase| purchase.rule != limit.rule));
    let captions = abridged(limits.iter().map(|limit| &limit.caption), MOST_CHANGES);
    let lead = "These bind too, but may need far more room to buy anything, or were not tried";
    (!limits.is_empty()).then(|| format!("{lead}: {captions}."))
}
