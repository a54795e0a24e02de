//! Of the lean optimal realizations, the one nearest to an old plan.
//!
//! The distance is the number of leaves and requirements that differ, and is minimized after the
//! objective. This is variable neighbourhood search: first with every old choice kept, then with
//! those on which the two plans agree (as in path relinking), and last with none. Nearness needs no
//! proof, so each solve has few steps. The plan in hand is always lean and optimal.

use crate::engine::{Engine, Solver, Values};
use crate::lower::{Linear, Lit};
use crate::model::{Model, Node, Realization, Role};
use crate::reason::lean::Keep;
use crate::reason::optimize::Optimum;
use crate::reason::solve::BestPlans;
use crate::reason::{Outcome, Reasoner, Status};

/// The steps of each method in one solve.
const STEPS: u64 = 4_000_000;
/// How many solves a neighbourhood gets, if its nearest ties are not lean.
const MOST_TRIES: usize = 64;
/// A large model gets fewer: all tries together go through about so many nodes.
const NODES_IN_TRIES: usize = 2_000;

/// An old plan in the terms of the new version.
struct Aim {
    /// For each element that counts: that it is as it was. A new one was denied.
    wishes: Vec<Lit>,
    /// The wishes that are about elements of both versions.
    old_choices: Vec<Lit>,
}

impl Aim {
    fn distance(&self, values: &Values) -> usize {
        self.wishes.iter().filter(|wish| !wish.holds(values)).count()
    }
}

impl Reasoner<'_> {
    /// Replaces each plan by its tie nearest to the old one at its position. It tells whether any changed.
    pub fn move_near(&mut self, best: &mut BestPlans, old: &Model, before: &Outcome) -> bool {
        let is_unique = best.outcome.ties.as_ref().is_some_and(|ties| ties.is_one());
        if is_unique || [before.status, best.outcome.status] != [Status::Optimal; 2] {
            return false;
        }
        let mut has_moved = false;
        for (position, optimum) in best.optima.iter_mut().enumerate() {
            let aim = self.aim(old, &before.realizations[position]);
            let first_distance = aim.distance(&optimum.solution.values);
            self.search_near(optimum, &aim, aim.old_choices.clone());
            let agreed = aim.wishes.iter().filter(|wish| wish.holds(&optimum.solution.values));
            let agreed = agreed.copied().collect();
            self.search_near(optimum, &aim, agreed);
            self.search_near(optimum, &aim, Vec::new());
            if aim.distance(&optimum.solution.values) < first_distance {
                best.outcome.realizations[position] = self.realize(&optimum.solution.values);
                has_moved = true;
            }
        }
        has_moved
    }

    fn aim(&self, old: &Model, plan: &Realization) -> Aim {
        let is_telling = |node: &Node| node.is_leaf() || node.role == Role::Requirement;
        let model = self.setting.model;
        let mut aim = Aim { wishes: Vec::new(), old_choices: Vec::new() };
        for node in model.nodes_where(Node::is_element) {
            let twin =
                old.find_node(&model.name(node)).filter(|&twin| old.nodes[twin].is_element());
            if is_telling(&model.nodes[node]) || twin.is_some_and(|it| is_telling(&old.nodes[it])) {
                let wish = self.lowering.nodes[node].is(twin.is_some_and(|it| plan.satisfies(it)));
                aim.wishes.push(wish);
                aim.old_choices.extend(twin.map(|_| wish));
            }
        }
        aim
    }

    /// No proof is asked of it, so even under `--engine z3` it may use every method.
    fn quick_solver(&self) -> Solver {
        let Solver { engine, budget, trace, .. } = self.solver;
        if *engine == Engine::Auto {
            return self.solver.capped(STEPS);
        }
        Solver { trace: trace.clone(), ..Solver::new(Engine::Auto, budget.clone()) }.capped(STEPS)
    }

    /// Looks for a nearer lean tie among the solutions in which some literals hold.
    fn search_near(&mut self, optimum: &mut Optimum, aim: &Aim, mut kept: Vec<Lit>) {
        let solver = self.quick_solver();
        let scores = self.scores_of(optimum);
        let own = self.objectives_of(optimum).to_vec();
        let mut objectives = own.clone();
        objectives.push(Linear::count(aim.wishes.iter().map(|&wish| !wish)));
        let tries = NODES_IN_TRIES / self.setting.model.nodes.len().max(1);
        for _ in 0..tries.clamp(1, MOST_TRIES) {
            let distance = aim.distance(&optimum.solution.values);
            if distance == 0 || solver.budget.is_spent() {
                return;
            }
            let verdict = solver.solve(self.query(&self.rules_and(&kept), &objectives));
            let Some(found) = verdict.solution().map(|found| &found.values) else { return };
            let is_tie = |values: &Values| self.query(&[], &own).scores(values) == scores;
            if !is_tie(found) || aim.distance(found) >= distance {
                return;
            }
            let mut lean = found.clone();
            self.make_lean(&mut lean, &[], Keep::Lex(&own));
            let lean_distance = aim.distance(&lean);
            if lean_distance < distance && is_tie(&lean) {
                optimum.solution.values = lean;
            }
            if lean_distance <= aim.distance(found) {
                return;
            }
            let states = self.leaves().into_iter().map(|leaf| leaf.is(leaf.holds(found)));
            kept.push(!self.lowering.circuit.and(states));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::reason::testing::{ask, satisfied};

    /// The plan of a new version that is nearest to the best of an old one.
    fn nearest(old: &str, new: &str) -> String {
        ask(old, |old_reasoner, old_model| {
            let before = old_reasoner.solve(1);
            ask(new, |reasoner, model| {
                let mut best = reasoner.best_plans(usize::MAX);
                reasoner.move_near(&mut best, old_model, &before);
                satisfied(model, &best.outcome.realizations[0])
            })
        })
    }

    #[test]
    fn a_tie_goes_to_the_old_choice() {
        let tie = "task A; task B; task C; oneof(A, B, C); minimize 0;";
        for choice in ["A", "B", "C"] {
            assert_eq!(nearest(&format!("{tie} assert {choice};"), tie), choice);
        }
    }

    #[test]
    fn what_is_no_longer_needed_leaves_and_no_more() {
        let new = "task A; task B; task C; constraint A or B and C; minimize 0;";
        assert_eq!(nearest(&format!("{new} assert A, B, C;"), new), "B C");
    }
}
