//! The whole trade-off front, unsupported points too.
//!
//! The `lex` optimum among what no known point dominates is the next point.

use super::Reasoner;
use super::optimize::{Optima, Optimum};
use crate::engine::Stopped;
use crate::lower::Lit;
use crate::number::Number;

impl Reasoner<'_> {
    pub(super) fn front(&mut self, limit: usize, optima: &mut Optima) -> Result<(), Stopped> {
        let (objectives, count) = (self.objectives.clone(), self.objectives.len());
        // Later points are no better on the first item, so only the others can set them apart.
        let mut corners: Vec<(Vec<Number>, Lit)> = Vec::new();
        let mut ideal = None;
        loop {
            let beyond = Vec::from_iter(corners.iter().map(|corner| corner.1));
            if optima.list.len() == limit {
                optima.limited = self.best(&beyond, &[])?.is_some();
                break;
            }
            let Some(point) = self.optimum(beyond, 0..count)? else { break };
            let (scores, is_stopped) = (self.scores_of(&point), point.solution.is_stopped());
            let within = self.scoring_as(&point);
            optima.list.push(Optimum { within, tables: None, ..point });
            if is_stopped {
                break;
            }
            // Reaching every other item's own optimum ends the front without a hard proof that nothing is left.
            let ideal = match &ideal {
                Some(known) => known,
                None => ideal.insert(self.ideal(optima)?),
            };
            if scores[1..] == ideal[..] {
                break;
            }
            let better = (1..count).filter(|&item| scores[item] > ideal[item - 1]);
            let better: Vec<Lit> =
                better.map(|item| self.at_most(&objectives[item], &scores[item], true)).collect();
            corners.retain(|(other, _)| !(1..count).all(|item| scores[item] <= other[item]));
            corners.push((scores, self.lowering.circuit.or(better)));
        }
        Ok(())
    }

    /// The optimum of each item after the first, on its own. The front's proof rests on these too.
    fn ideal(&self, optima: &mut Optima) -> Result<Vec<Number>, Stopped> {
        let best = (1..self.objectives.len()).map(|item| {
            let best = self
                .optimum(Vec::new(), item..item + 1)?
                .filter(|best| !best.solution.is_stopped())
                .ok_or(Stopped)?;
            optima.list[0].solution.exact &= best.solution.exact;
            Ok(self.objectives[item].value(&best.solution.values))
        });
        best.collect()
    }
}
