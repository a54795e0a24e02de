//! What `diff` says of a model and an edit of it.

use std::collections::BTreeSet;
use std::sync::Mutex;

use cgm::answer::Diffed;
use cgm::driver::{Overrides, Version, Versions};
use cgm::model::{Mode, Role, Setting};
use cgm::number::Number;
use cgm::reason::diff::{LostRequirement, Trend};
use cgm::source::{Disk, Source};
use fastrand::Rng;

use super::brute::{Truth, World, world_of};
use super::optimize::assert_lean;
use super::spec::{Expr, Node, Rule};
use super::{Case, Spec, for_each_case};
use crate::support::assert_reached;

fn versions(old: &str, new: &str) -> Versions<'static> {
    let load =
        |text| Version::load(Source::new("m.cgm", None, text), &Disk, "", &Overrides::default());
    Versions::new(Some(load(old)), load(new))
}

#[test]
fn a_diff_finds_what_is_lost_and_gained() {
    for_each_case(100, |case, solver| {
        let mut rng = fastrand::Rng::with_seed(case.seed);
        let mut spec = case.spec.clone();
        let count = spec.nodes.len();
        let kind = rng.u8(..4);
        match kind {
            0 => {}
            1 => _ = spec.rules.pop(),
            2 => spec.rules.push((Rule::Constraint(spec.expected.clone().unwrap()), false)),
            _ => {
                spec.nodes.push(Node {
                    keyword: Some("task"),
                    sets: vec![(2, Expr::Constant("3".into(), 3.into()), None)],
                    ..Node::default()
                });
                spec.rules.push((Rule::Relation(rng.usize(..count), "requires", count), false));
                spec.nodes
                    .iter_mut()
                    .filter(|node| node.keyword.is_none())
                    .take(1)
                    .for_each(|way| way.below.push(count));
            }
        }
        let mut statements = spec.statements();
        rng.shuffle(&mut statements);
        let versions = versions(case.text, &statements.join("\n\n"));
        let new = &versions.new.checked;
        let truth = Truth::new(&spec);
        let setting = Setting::new(new.valid().unwrap(), &spec.request()).unwrap();
        let diff = versions.diff(&spec.request(), solver, true).unwrap();
        assert!(kind != 0 || diff.changes.is_empty());
        assert!(kind != 2 || diff.changes.len() == 1);
        assert!(kind < 2 || !diff.changes.is_empty());

        let shared: u64 =
            (0..count).filter(|&id| spec.nodes[id].keyword.is_some()).map(|id| 1 << id).sum();
        let seen = |truth: &Truth| {
            truth.realizations().map(|world| world.nodes & shared).collect::<BTreeSet<u64>>()
        };
        for (example, mine, setting, theirs) in [
            (diff.lost, case.truth, case.setting, &truth),
            (diff.gained, &truth, &setting, case.truth),
        ] {
            match example.unwrap() {
                Some(example) => assert!(
                    !seen(theirs).contains(&(world_of(mine, setting, &example).nodes & shared))
                ),
                None => assert!(seen(mine).is_subset(&seen(theirs))),
            }
        }
    });
}

#[test]
fn the_verdict_and_the_nearest_plan_are_those_of_brute_force() {
    let met = Mutex::new(Vec::new());
    for_each_case(120, |case, solver| {
        let mut rng = Rng::with_seed(case.seed);
        let spec = edited(case.spec, &mut rng);
        let mut statements = spec.statements();
        rng.shuffle(&mut statements);
        let text = statements.join("\n");
        let versions = versions(case.text, &text);
        let Some(model) = versions.new.checked.valid() else { return };
        let setting = Setting::new(model, &spec.request()).unwrap();

        let diff = versions.diff(&spec.request(), solver, true).unwrap();

        let truth = Truth::new(&spec);
        let rejudged = Spec { mode: spec.mode, items: spec.items.clone(), ..case.spec.clone() };
        assert_eq!(diff.trend, trend(spec.mode, &Truth::new(&rejudged), &truth), "{text}");
        met.lock().unwrap().push((diff.trend, diff.is_other_tie));

        let edited = Case { spec: &spec, truth: &truth, setting: &setting, text: &text, ..*case };
        assert_fewest_lost(case, &edited, &diff);
        if diff.have_like_plans {
            let plans = diff
                .before
                .unwrap()
                .outcome
                .realizations
                .into_iter()
                .zip(diff.after.outcome.realizations);
            for (position, (before, after)) in plans.enumerate() {
                assert_nearest(&edited, position, case.world(&before), edited.world(&after));
            }
        }
    });
    let trends = [Trend::Better, Trend::Same, Trend::Worse, Trend::Unrealizable];
    let met = met.into_inner().unwrap();
    assert_reached(&met, &trends.map(|trend| (trend, false)));
    assert_reached(&met, &[(Trend::Same, true), (Trend::Worse, true)]);
}

/// Under `lex`, just so many requirements are no longer met as the best tie must give up.
fn assert_fewest_lost(old: &Case, new: &Case, diff: &Diffed) {
    let Some(plan) = diff.before.as_ref().unwrap().realizations.first() else { return };
    if [old, new].iter().any(|case| case.setting.objective.mode != Mode::Lex) {
        return;
    }
    let model = old.setting.model;
    let is_requirement = |lost: &&LostRequirement| model.nodes[lost.node].role == Role::Requirement;
    let bit = |node| 1u64 << model.name(node)[1..].parse::<u32>().unwrap();
    let met: u64 =
        model.with_role(Role::Requirement).filter(|&node| plan.satisfies(node)).map(bit).sum();
    let unmet = diff
        .lost_requirements
        .list
        .iter()
        .filter(is_requirement)
        .filter(|lost| lost.is_no_longer_met);
    let unmet: u64 = unmet.map(|lost| bit(lost.node)).sum();
    let losses = Vec::from_iter(new.truth.optimal().iter().map(|world| met & !world.nodes));
    let fewest = losses.iter().map(|lost| lost.count_ones()).min().unwrap_or(met.count_ones());
    assert!(!diff.lost_requirements.is_open);
    assert!(
        unmet.count_ones() == fewest && (losses.is_empty() || losses.contains(&unmet)),
        "{}",
        new.text
    );
}

/// The model after up to three edits: to its rules, its values, its tasks or its objective.
fn edited(old: &Spec, rng: &mut Rng) -> Spec {
    let mut spec = old.clone();
    for _ in 0..rng.u8(..4) {
        let count = spec.nodes.len();
        let node = rng.usize(..count);
        let amount = rng.i64(..).rem_euclid(4);
        let amount = Expr::Constant(amount.to_string(), amount.into());
        match rng.u8(..7) {
            0 => _ = spec.rules.pop(),
            1 => spec.rules.push((Rule::Constraint(Expr::Node(node)), false)),
            2 => {
                let denied = Expr::Apply("not", vec![Expr::Node(node)]);
                spec.rules.push((Rule::Constraint(denied), false));
            }
            3 => spec.nodes[node].sets = vec![(rng.usize(..3), amount, None)],
            4 => {
                let sets = vec![(0, amount, None)];
                spec.nodes.push(Node { keyword: Some("task"), sets, ..Node::default() });
                let either = Expr::Apply("or", vec![Expr::Node(node), Expr::Node(count)]);
                spec.rules.push((Rule::Constraint(either), false));
            }
            5 => spec.mode = "",
            _ => {
                spec.mode = rng.choice(["lex", "lex", "each"]).unwrap();
                spec.items = vec![(Expr::Total(rng.usize(..3)), rng.bool())];
            }
        }
    }
    spec
}

fn trend(mode: &str, old: &Truth, new: &Truth) -> Trend {
    let points = |truth: &Truth| -> BTreeSet<Vec<Number>> {
        let optimal = truth.optimal();
        let Some(first) = optimal.first().filter(|_| mode == "each") else {
            return optimal.iter().map(|world| world.scores.clone()).collect();
        };
        let least = |item: usize| optimal.iter().map(|world| world.scores[item].clone()).min();
        [(0..first.scores.len()).filter_map(least).collect()].into()
    };
    let before = points(old);
    let after = points(new);
    let matches = |new: &Vec<Number>, old: &Vec<Number>| match mode {
        "pareto" | "each" => new.iter().zip(old).all(|(new, old)| new <= old),
        _ => new <= old,
    };
    if after.is_empty() {
        Trend::Unrealizable
    } else if before == after {
        Trend::Same
    } else if before.iter().all(|old| after.iter().any(|new| matches(new, old))) {
        Trend::Better
    } else {
        Trend::Worse
    }
}

/// Fails unless a plan is optimal and lean, and no tie that has nothing to spare is nearer to the old one.
fn assert_nearest(case: &Case, position: usize, old: &World, plan: &World) {
    let spec = case.spec;
    let items = if spec.mode == "each" { position..position + 1 } else { 0..plan.scores.len() };
    let score = |world: &World| world.scores[items.clone()].to_vec();
    assert_eq!(case.truth.realizations().map(score).min(), Some(score(plan)));
    assert_lean(case, plan, |other| score(other) == score(plan));

    let ties = Vec::from_iter(case.truth.realizations().filter(|tie| score(tie) == score(plan)));
    let is_leaf = |id: &usize| spec.nodes[*id].below.is_empty();
    let has_spare = |world: &World| {
        let leaves = (0..spec.nodes.len()).filter(is_leaf);
        let mut spare =
            leaves.filter(|&leaf| world.has(leaf) != (spec.role(leaf) == "requirement"));
        spare.any(|leaf| {
            let nodes = case.truth.follow(world.nodes ^ 1 << leaf);
            ties.iter().any(|tie| tie.nodes == nodes)
        })
    };
    let distance = |world: &World| {
        let telling =
            (0..spec.nodes.len()).filter(|id| is_leaf(id) || spec.role(*id) == "requirement");
        telling.filter(|&id| world.has(id) != old.has(id)).count()
    };
    for tie in ties.iter().filter(|tie| !has_spare(tie)) {
        assert!(distance(plan) <= distance(tie), "{old:?} {plan:?} {tie:?}\n{}", case.text);
    }
}
