//! Lists, prices, repairs, analysis and expectations.

use std::collections::BTreeSet;

use cgm::Status;
use cgm::model::{Expect, TermId};
use cgm::number::Number;
use cgm::reason::{Allowance, End, Explanation, Judgement, Reason, Reasoner, Which};
use cgm::source::{FileId, Span};
use cgm::syntax::tree::Expectation;

use super::brute::World;
use super::for_each_case;
use super::spec::{ATTRIBUTES, Expr};

#[test]
fn lists_are_complete() {
    for_each_case(80, |case, solver| {
        let any = case.setting.without_objective();
        for (setting, worlds) in
            [(case.setting, case.truth.optimal()), (&any, case.truth.realizations().collect())]
        {
            let all: BTreeSet<u64> = worlds.iter().map(|world| world.nodes).collect();
            let minimal = all
                .iter()
                .copied()
                .filter(|&nodes| !all.iter().any(|&other| other != nodes && other & !nodes == 0));
            for (minimal, expected) in
                [(false, Vec::from_iter(all.clone())), (true, minimal.collect())]
            {
                let limit = 40;
                let which = Which { any: false, all: true, minimal, limit: Some(limit) };
                let mut realizations = Vec::new();
                let outcome = Reasoner::new(setting, solver).list(which, |found| {
                    realizations.push(found);
                    std::ops::ControlFlow::Continue(())
                });
                let outcome = cgm::reason::Outcome { realizations, ..outcome };
                let mut listed = Vec::from_iter(
                    outcome.realizations.iter().map(|found| case.world(found).nodes),
                );
                listed.sort_unstable();
                assert_eq!(
                    (outcome.stopped, outcome.limited, listed.len()),
                    (false, expected.len() > limit, expected.len().min(limit))
                );
                assert!(
                    listed.is_sorted_by(|a, b| a < b)
                        && listed.iter().all(|nodes| expected.contains(nodes))
                );
            }
        }
    });
}

#[test]
fn prices_are_those_of_the_best_other_choice() {
    for_each_case(60, |case, solver| {
        let mut reasoner = Reasoner::new(case.setting, solver);
        let Some(shown) = reasoner.solve(1).realizations.pop().filter(|_| case.spec.mode != "each")
        else {
            return;
        };
        let world = case.world(&shown);
        let prices = reasoner.prices(&shown).unwrap();
        let optimal = case.truth.optimal();
        for id in 0..case.spec.nodes.len() {
            let is_flipped = |other: &World| other.has(id) != world.has(id);
            let best = case
                .truth
                .realizations()
                .filter(|other| is_flipped(other))
                .map(|other| &other.scores)
                .min();
            let expected: Option<Vec<Number>> =
                best.map(|best| best.iter().zip(&world.scores).map(|(a, b)| a - b).collect());
            prices.iter().for_each(|prices| assert_eq!(prices[case.node(id)], expected, "N{id}"));
            // Under `pareto`, each explanation finds the whole front.
            if case.spec.mode == "pareto" && id % 4 != 0 {
                continue;
            }
            let solved = reasoner.solve(1);
            let Explanation { outcome, reason } = reasoner.explain(solved, case.node(id));
            if case.world(&outcome.realizations[0]) != world {
                // Z3's choice among ties depends on what the thread asked it before.
                continue;
            }
            match reason.unwrap() {
                Reason::Forced(conflict) => {
                    assert!(case.truth.is_minimal_conflict(case.rules(&conflict.rules), is_flipped))
                }
                Reason::Chosen(alternative) => {
                    let other = case.world(&alternative.other);
                    let has_trade_off =
                        case.spec.mode == "pareto" && optimal.iter().any(|best| is_flipped(best));
                    assert!(is_flipped(other));
                    assert_eq!(alternative.is_trade_off, has_trade_off);
                    if has_trade_off {
                        assert!(optimal.contains(&other));
                    } else {
                        assert_eq!(Some(alternative.price), expected);
                    }
                }
            }
        }
    });
}

#[test]
fn many_reasons_at_once_have_the_least_price_and_then_the_fewest_changes() {
    for_each_case(60, |case, solver| {
        let mut reasoner = Reasoner::new(case.setting, solver);
        let Some(shown) = reasoner.solve(1).realizations.pop().filter(|_| case.spec.mode == "lex")
        else {
            return;
        };
        let world = case.world(&shown);
        let ids = 0..case.spec.nodes.len();
        let nodes = Vec::from_iter(ids.clone().map(|id| case.node(id)));
        let is_element = |id: &usize| case.setting.model.nodes[nodes[*id]].is_element();
        let rank = |other: &World| {
            let changes =
                ids.clone().filter(is_element).filter(|&id| other.has(id) != world.has(id));
            (other.scores.clone(), changes.count())
        };
        let findings = reasoner.reasons(&shown, &nodes, &mut Allowance(u64::MAX));
        for (id, finding) in findings.into_iter().enumerate() {
            let is_flipped = |other: &World| other.has(id) != world.has(id);
            let best = case.truth.realizations().filter(|other| is_flipped(other)).map(rank).min();
            match finding.unwrap().reason {
                Reason::Forced(conflict) => {
                    assert!(case.truth.is_minimal_conflict(case.rules(&conflict.rules), is_flipped))
                }
                Reason::Chosen(alternative) => {
                    let other = case.world(&alternative.other);
                    assert!(is_flipped(other) && alternative.doubt.is_none());
                    assert_eq!(Some(rank(other)), best, "N{id}");
                }
            }
        }
    });
}

#[test]
fn the_backbone_of_the_optima_is_what_all_of_them_agree_on() {
    for_each_case(60, |case, solver| {
        let optimal = case.truth.optimal();
        let backbone = Reasoner::new(case.setting, solver).survey_optima().backbone;
        let is_element = |id: &usize| case.setting.model.nodes[case.node(*id)].is_element();
        for id in (0..case.spec.nodes.len()).filter(is_element).filter(|_| !optimal.is_empty()) {
            let all = |state| optimal.iter().all(|world| world.has(id) == state);
            let found =
                [&backbone.core, &backbone.dead].map(|nodes| nodes.contains(&case.node(id)));
            assert_eq!(found, [all(true), all(false)], "N{id}");
        }
    });
}

#[test]
fn repairs_are_the_smallest() {
    for_each_case(250, |case, solver| {
        if case.truth.realizations().next().is_some() {
            return;
        }
        let mut reasoner = Reasoner::new(case.setting, solver);
        let conflict = reasoner.solve(1).conflict.unwrap();
        let sets: BTreeSet<u32> = case.truth.worlds.iter().map(|world| world.broken).collect();
        let minimal: Vec<u32> = sets
            .iter()
            .copied()
            .filter(|&set| !sets.iter().any(|&other| other != set && other & !set == 0))
            .collect();
        let mut sizes: Vec<usize> = minimal.iter().map(|set| set.count_ones() as usize).collect();
        sizes.sort_unstable();
        let repairs = reasoner.repairs(&conflict);
        assert_eq!(
            Vec::from_iter(repairs.iter().map(|repair| repair.rules.len())),
            sizes[..sizes.len().min(3)]
        );
        for repair in repairs {
            let dropped = case.rules(&repair.rules);
            let best = case
                .truth
                .worlds
                .iter()
                .filter(|world| world.broken & !dropped == 0)
                .map(|world| &world.scores)
                .min();
            let item = &case.setting.objective.items[0];
            assert!(minimal.contains(&dropped));
            assert_eq!(
                item.signed(repair.outcome.realizations[0].value(item.term)),
                best.unwrap()[0]
            );
        }
    });
}

#[test]
fn analysis_is_that_of_brute_force() {
    for_each_case(120, |case, solver| {
        let truth = case.truth;
        let analysis = Reasoner::new(case.setting, solver).analyze();
        if truth.realizations().next().is_none() {
            return assert_eq!(analysis.outcome.status, Status::Unrealizable);
        }
        assert!(!analysis.outcome.stopped);
        for (found, state) in [(&analysis.backbone.core, true), (&analysis.backbone.dead, false)] {
            let elements =
                (0..case.spec.nodes.len()).filter(|&id| case.spec.nodes[id].keyword.is_some());
            let expected =
                elements.filter(|&id| truth.realizations().all(|world| world.has(id) == state));
            assert_eq!(*found, Vec::from_iter(expected.map(|id| case.node(id))));
        }
        let needed = truth
            .worlds
            .iter()
            .filter(|world| world.broken.count_ones() == 1)
            .fold(0, |rules, world| rules | world.broken);
        assert_eq!(case.rules(&analysis.redundant), truth.in_force & !needed);
        analysis
            .count
            .iter()
            .for_each(|count| assert_eq!(*count, truth.realizations().count().into()));
        for range in &analysis.ranges {
            let attribute = ATTRIBUTES
                .iter()
                .position(|name| **name == *case.setting.model.symbol_name(range.attribute))
                .unwrap();
            let totals: BTreeSet<Number> = truth
                .realizations()
                .map(|world| truth.value(world, &Expr::Total(attribute)))
                .collect();
            let ends = [&range.least, &range.greatest]
                .map(|end| if let End::Reached { value, .. } = end { Some(value) } else { None });
            assert_eq!(ends, [totals.first(), totals.last()]);
        }
    });
}

#[test]
fn expectations_are_decided_rightly() {
    for_each_case(120, |case, solver| {
        let truth = case.truth;
        let model = case.setting.model;
        let formula = model.symbols[model.find("expected").unwrap()].term.unwrap();
        let holds = |world: &World| truth.holds(world, case.spec.expected.as_ref().unwrap());
        let is_realizable = truth.realizations().next().is_some();
        let optimal = truth.optimal();
        let claims = [
            (
                Expectation::Optimal(formula),
                is_realizable && optimal.iter().all(|world| holds(world)),
            ),
            (Expectation::Always(formula), is_realizable && truth.realizations().all(holds)),
            (Expectation::Possible(formula), truth.realizations().any(holds)),
            (Expectation::Realizable, is_realizable),
            (Expectation::Unrealizable, !is_realizable),
        ];
        let statements = (0..).zip(claims).map(|(place, (claim, _))| statement(place, claim));
        let statements = Vec::from_iter(statements);
        let judgements = Vec::from_iter(Reasoner::new(case.setting, solver).judge(&statements));
        assert_eq!(
            Vec::from_iter(
                judgements.iter().map(|judgement| matches!(judgement, Judgement::Holds))
            ),
            claims.map(|claim| claim.1)
        );
        if let Judgement::Counterexample(example) = &judgements[0] {
            assert!(optimal.contains(&case.world(example)) && !holds(case.world(example)));
        }
    });
}

fn statement(place: usize, claim: Expectation<TermId>) -> Expect {
    Expect { claim, span: Span::new(FileId::ROOT, place..place), round: None }
}

#[test]
fn the_rows_of_one_expectation_are_judged_as_each_alone() {
    for_each_case(120, |case, solver| {
        let model = case.setting.model;
        let expected = model.symbols[model.find("expected").unwrap()].term.unwrap();
        let rules = case.setting.rules.iter().filter_map(|rule| rule.formula());
        let formulas =
            Vec::from_iter(rules.chain(model.elements().map(|node| node.term())).chain([expected]));
        let kinds = [Expectation::Optimal, Expectation::Always, Expectation::Possible];
        let mut rows = Vec::new();
        for &formula in &formulas {
            rows.extend((0..).zip(kinds).map(|(place, kind)| statement(place, kind(formula))));
        }
        let verdicts = |rows: &[Expect]| {
            Vec::from_iter(
                Reasoner::new(case.setting, solver)
                    .judge(rows)
                    .map(|it| std::mem::discriminant(&it)),
            )
        };
        assert_eq!(verdicts(&rows), Vec::from_iter(rows.chunks(1).flat_map(verdicts)));
    });
}
