//! Status, optimum, leanness and conflicts.

use std::collections::BTreeSet;

use cgm::Status;
use cgm::reason::Reasoner;

use super::brute::World;
use super::paths::assert_each_answered;
use super::{Case, for_each_case};

#[test]
fn the_answer_is_that_of_brute_force() {
    let paths = for_each_case(600, |case, solver| {
        let outcome = Reasoner::new(case.setting, solver).solve(usize::MAX);
        let optimal = case.truth.optimal();
        if optimal.is_empty() {
            assert_eq!(outcome.status, Status::Unrealizable);
            assert!(
                case.truth
                    .is_minimal_conflict(case.rules(&outcome.conflict.unwrap().rules), |_| true)
            );
            return;
        }
        assert_eq!(outcome.status, Status::Optimal);
        let found: Vec<&World> =
            outcome.realizations.iter().map(|realization| case.world(realization)).collect();
        if case.spec.mode == "each" {
            assert_eq!(found.len(), case.spec.items.len());
            for (item, world) in found.iter().enumerate() {
                assert_eq!(
                    Some(&world.scores[item]),
                    optimal.iter().map(|best| &best.scores[item]).min()
                );
                assert_lean(case, world, |other| other.scores[item] == world.scores[item]);
            }
        } else {
            let front: BTreeSet<_> = optimal.iter().map(|world| &world.scores).collect();
            assert_eq!(
                Vec::from_iter(found.iter().map(|world| &world.scores)),
                Vec::from_iter(front)
            );
            found
                .iter()
                .for_each(|world| assert_lean(case, world, |other| other.scores == world.scores));
        }
        if let Some(ties) = outcome.ties {
            assert_eq!(ties, optimal.len().into());
        }
    });
    assert_each_answered(&paths);
}

/// Fails if one flip gives a world that is as good, and leaner.
pub fn assert_lean(case: &Case, world: &World, is_as_good: impl Fn(&World) -> bool) {
    let spec = case.spec;
    let with_role = |roles: &[&str]| {
        (0..spec.nodes.len())
            .filter(|&id| roles.contains(&spec.role(id)))
            .map(|id| 1 << id)
            .sum::<u64>()
    };
    let means = with_role(&["task", "assumption"]);
    let requirements = with_role(&["requirement"]);
    for leaf in (0..spec.nodes.len()).filter(|&id| spec.nodes[id].below.is_empty()) {
        let nodes = case.truth.follow(world.nodes ^ 1 << leaf);
        if case
            .truth
            .realizations()
            .any(|other| (other.nodes, other.vars) == (nodes, world.vars) && is_as_good(other))
        {
            let lost = world.nodes & !nodes;
            let gained = nodes & !world.nodes;
            assert!(lost & means == 0 || lost & requirements != 0, "N{leaf} is not needed");
            assert!(
                gained & requirements == 0 || gained.count_ones() > 1,
                "N{leaf} is free to have"
            );
        }
    }
}
