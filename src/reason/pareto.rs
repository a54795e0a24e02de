//! The whole trade-off front, unsupported points too, by Sylva and Crema's method.
//!
//! The `lex` optimum among what no known point dominates is the next point. So the points come in
//! the order of the first item, and each is proved as it is found.

use super::Reasoner;
use super::optimize::{Optima, Optimum};
use crate::engine::Stop;
use crate::lower::Lit;
use crate::number::Number;

/// What one point dominates. Later points are no better on the first item, so only the others count.
struct Region {
    /// The point's scores after the first.
    corner: Vec<Number>,
    /// The literal for "better than the corner on some item".
    outside: Lit,
}

impl Region {
    fn is_dominated_by(&self, corner: &[Number]) -> bool {
        corner.iter().zip(&self.corner).all(|(theirs, own)| theirs <= own)
    }
}

impl Reasoner<'_> {
    /// Adds up to `limit` points to `optima`.
    pub(super) fn front(&mut self, limit: usize, optima: &mut Optima) -> Result<(), Stop> {
        let mut excluded: Vec<Region> = Vec::new();
        let mut ideal = Vec::new();
        loop {
            let outside = Vec::from_iter(excluded.iter().map(|region| region.outside));
            if optima.list.len() == limit {
                optima.limited = self.any(&outside)?.is_some();
                return Ok(());
            }
            let Some(point) = self.optimum(outside, 0..self.objectives.len())? else {
                return Ok(());
            };
            let corner = self.scores_of(&point).split_off(1);
            let is_stopped = point.is_stopped();
            self.add_point(point, optima);
            if is_stopped {
                return Ok(());
            }
            if optima.list.len() == 1 {
                ideal = self.ideal_point(&mut optima.list[0])?;
            }
            // Reaching every other item's own optimum ends the front without a hard proof that nothing is left.
            if corner == ideal {
                return Ok(());
            }
            excluded.retain(|region| !region.is_dominated_by(&corner));
            excluded.push(self.region(corner, &ideal));
        }
    }

    /// The point stands for all that score as it does, of which the solver knew only those outside the regions.
    fn add_point(&mut self, mut point: Optimum, optima: &mut Optima) {
        point.within = self.scoring_as(&point);
        point.solution.ties = None;
        optima.list.push(point);
    }

    fn region(&mut self, corner: Vec<Number>, ideal: &[Number]) -> Region {
        let mut better = Vec::new();
        for (item, (score, least)) in (1..).zip(corner.iter().zip(ideal)) {
            if score > least {
                better.push(self.item_at_most(item, score, true));
            }
        }
        Region { corner, outside: self.lowering.circuit.or(better) }
    }

    /// The optimum of each item after the first, on its own. The first point takes over their proofs.
    fn ideal_point(&self, first: &mut Optimum) -> Result<Vec<Number>, Stop> {
        let mut ideal = Vec::new();
        for item in 1..self.objectives.len() {
            let best = self.optimum(Vec::new(), item..item + 1)?;
            let best = best.filter(|best| !best.is_stopped()).ok_or(Stop::OutOfTime)?;
            first.solution.proof = first.solution.proof.max(best.solution.proof);
            ideal.extend(self.scores_of(&best));
        }
        Ok(ideal)
    }
}

#[cfg(test)]
mod tests {
    use crate::reason::testing::{ask, satisfied};

    #[test]
    fn a_point_that_no_weighted_sum_finds_is_on_the_front() {
        let text = "attribute cost; attribute time; oneof(A, B, C, D); minimize pareto(cost, time);
            task A { cost = 1; time = 9; } task B { cost = 6; time = 6; }
            task C { cost = 9; time = 1; } task D { cost = 7; time = 7; }";
        ask(text, |reasoner, model| {
            let front = reasoner.solve(usize::MAX).realizations;
            assert_eq!(
                Vec::from_iter(front.iter().map(|point| satisfied(model, point))),
                ["A", "B", "C"]
            );
            assert!(reasoner.solve(2).limited && !reasoner.solve(3).limited);
        });
    }
}
