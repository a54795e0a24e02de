//! The sum and the union of sets of labels.
//!
//! Invariant: without a beam, a label goes only if another dominates it or it is out of the window.
//! Unless many limits are in play, all such labels do go, and the rest are in lexicographic order.

use std::cell::Cell;
use std::rc::Rc;

use super::dominance::{Vectors, is_at_most};
use super::labels::{Labels, Set, plus};
use super::trails::{Trail, Trails};
use super::{Vector, weighted};
use crate::engine::budget::Meter;
use crate::engine::verdict::Stop;
use crate::limits;

/// The memory for the labels of one run, and again for their trails.
const MOST_BYTES: usize = 96 << 20;
/// The candidates that may pile up, beyond twice those that are kept, before the dominated ones go.
const BATCH: usize = 1 << 16;
/// Enough labels to spread over a front that cannot be held.
const SMALL_BEAM: usize = 4 * limits::SPREAD_POINTS;
/// Thinning keeps a label in each of so many stretches of the first objective.
const CELLS: usize = 256;
/// With so many limits in play, a label seldom dominates another unless they use the same of each.
const MANY_LIMITS: usize = 4;

/// Which labels can still lead to a solution that is wanted.
pub struct Window {
    /// A label below this is raised to it, as the rest cannot use the room that it leaves.
    pub floor: Vector,
    pub cap: Vector,
    /// The most for the weighted sum.
    pub ceiling: i64,
}

/// What a beam has left out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    None,
    /// Labels that may have led nowhere.
    Labels,
    /// If all solutions under the ceiling are equally heavy, they have more points than the beam.
    Points,
}

/// Makes sets from sets, and counts the work.
pub struct Algebra<'a> {
    weights: &'a [i64],
    objectives: usize,
    pub meter: &'a mut Meter,
    pub trails: Trails,
    /// If set, a set of more labels is thinned to about so many, or half as many.
    beam: Option<usize>,
    /// Whether each label is sure to lead to a point of its own, if all are equally heavy.
    pub has_no_dead_ends: bool,
    pub loss: Loss,
    bytes_in_use: Rc<Cell<usize>>,
}

/// Labels of which some may be dominated, each with the two trails that make its own.
#[derive(Default)]
struct Candidates {
    amounts: Vec<i64>,
    origins: Vec<[Trail; 2]>,
    /// How many of the first have been sifted.
    sifted: usize,
}

impl<'a> Algebra<'a> {
    /// For a problem with so many variables.
    pub fn new(
        weights: &'a [i64],
        objectives: usize,
        vars: usize,
        beam: Option<usize>,
        meter: &'a mut Meter,
    ) -> Self {
        let trails = Trails::new(vars);
        Self {
            weights,
            objectives,
            meter,
            trails,
            beam,
            has_no_dead_ends: objectives == weights.len(),
            loss: Loss::None,
            bytes_in_use: Rc::default(),
        }
    }

    /// The sums of a label from each set; `None` if none is in the window.
    pub fn both(
        &mut self,
        a: &Labels,
        b: &Labels,
        window: &Window,
    ) -> Result<Option<Labels>, Stop> {
        let shift = plus(&a.shift, &b.shift);
        let trail = self.trails.join([a.trail, b.trail]);
        let (Some(first), Some(second)) = (&a.set, &b.set) else {
            let set = a.set.clone().or_else(|| b.set.clone());
            return Ok(is_at_most(&shift, &window.cap).then_some(Labels { shift, trail, set }));
        };
        let [few, many] = if a.count() < b.count() { [first, second] } else { [second, first] };
        let costs = |set: &Set| {
            Vec::from_iter(
                set.amounts.chunks(shift.len()).map(|label| weighted(self.weights, label)),
            )
        };
        let costs_of_few = costs(few);
        let costs_of_many = costs(many);
        let ceiling = window.ceiling - weighted(self.weights, &shift);

        // From the cheapest of the few on, ever fewer of the many stay under the ceiling.
        let mut cheapest_first = Vec::from_iter(0..few.trails.len());
        cheapest_first.sort_by_key(|&one| costs_of_few[one]);
        let mut partners = Vec::from_iter(0..many.trails.len());
        let mut sums = Candidates::default();
        for one in cheapest_first {
            let shift = plus(few.at(one), &shift);
            partners.retain(|&other| costs_of_few[one] + costs_of_many[other] <= ceiling);
            self.meter.spend(partners.len() as u64 / 4)?;
            for &other in &partners {
                let label = &many.amounts[other * shift.len()..][..shift.len()];
                self.offer(&mut sums, label, &shift, [few.trails[one], many.trails[other]], window);
            }
            if sums.origins.len() > 3 * sums.sifted + BATCH {
                self.sift(&mut sums)?;
            }
        }
        self.keep(sums, trail)
    }

    /// The labels of two alternatives.
    pub fn either(
        &mut self,
        a: Labels,
        b: Labels,
        window: &Window,
    ) -> Result<Option<Labels>, Stop> {
        if a.is_shifted(&b) && is_at_most(&a.shift, &b.shift) {
            return Ok(Some(a));
        }
        if a.is_shifted(&b) && is_at_most(&b.shift, &a.shift) {
            return Ok(Some(b));
        }
        self.union(&[a, b], window)
    }

    /// The labels of all these sets that are in the window, each compared with the others anew.
    pub fn union(&mut self, sets: &[Labels], window: &Window) -> Result<Option<Labels>, Stop> {
        let mut all = Candidates::default();
        for labels in sets {
            let zeros = Vector::from_elem(0, labels.shift.len());
            let amounts = labels.set.as_ref().map_or(&zeros[..], |set| &set.amounts);
            for (position, label) in amounts.chunks(zeros.len()).enumerate() {
                self.offer(&mut all, label, &labels.shift, labels.origin(position), window);
            }
        }
        self.keep(all, Trail::EMPTY)
    }

    /// Adds a shifted label, if it is in the window.
    fn offer(
        &self,
        all: &mut Candidates,
        label: &[i64],
        shift: &[i64],
        origin: [Trail; 2],
        window: &Window,
    ) {
        let start = all.amounts.len();
        let raised = label.iter().zip(shift).zip(&window.floor);
        all.amounts.extend(raised.map(|((amount, shift), &floor)| floor.max(amount + shift)));
        let label = &all.amounts[start..];
        if is_at_most(label, &window.cap) && weighted(self.weights, label) <= window.ceiling {
            all.origins.push(origin);
        } else {
            all.amounts.truncate(start);
        }
    }

    /// Leaves only those that are not dominated.
    fn sift(&mut self, all: &mut Candidates) -> Result<(), Stop> {
        let vectors = Vectors { amounts: &all.amounts, length: self.weights.len() };
        let varying = vectors.varying();
        let limits = varying.iter().filter(|&&dimension| dimension >= self.objectives).count();
        let mut minima = if limits >= MANY_LIMITS {
            self.meter.spend(2 * all.origins.len() as u64)?;
            vectors.minima_among_alike(self.objectives)
        } else {
            self.meter.spend(all.origins.len() as u64 * steps_to_compare(varying.len()))?;
            vectors.minima()
        };
        if self.beam.is_some_and(|beam| minima.len() > beam) {
            self.thin(&mut minima, vectors);
        }
        let mut amounts = Vec::with_capacity(minima.len() * vectors.length);
        for &position in &minima {
            amounts.extend_from_slice(vectors.at(position));
        }
        let origins = minima.iter().map(|&position| all.origins[position as usize]).collect();
        *all = Candidates { amounts, origins, sifted: minima.len() };

        // The next candidates will take several times the room of these.
        let bytes = self.bytes_in_use.get() + 4 * size_of_val(&all.amounts[..]);
        if bytes.max(self.trails.bytes()) > MOST_BYTES { Err(Stop::OutOfSteps) } else { Ok(()) }
    }

    /// Keeps every so many labels, and more where they are sparse. Once the points are known to be too many, a small beam will do.
    fn thin(&mut self, labels: &mut Vec<u32>, vectors: Vectors) {
        self.loss = self.loss.max(if self.has_no_dead_ends { Loss::Points } else { Loss::Labels });
        if self.loss == Loss::Points {
            self.beam = self.beam.min(Some(SMALL_BEAM));
        }
        let beam = self.beam.unwrap_or(usize::MAX);
        let interval = labels.len().div_ceil(beam);
        let first_amounts = || labels.iter().map(|&label| vectors.at(label)[0]);
        let range = first_amounts().max().unwrap_or(0) - first_amounts().min().unwrap_or(0);
        let cell_size = range / beam.min(CELLS) as i64 + 1;
        let cells = Vec::from_iter(first_amounts().map(|amount| amount / cell_size));
        let is_kept =
            |&rank: &usize| rank % interval == 0 || cells.get(rank + 1) != Some(&cells[rank]);
        *labels = (0..labels.len()).filter(is_kept).map(|rank| labels[rank]).collect();
    }

    /// The set of the candidates that are not dominated. They all have `trail` besides their own.
    fn keep(&mut self, mut all: Candidates, trail: Trail) -> Result<Option<Labels>, Stop> {
        self.sift(&mut all)?;
        let trails = Vec::from_iter(all.origins.into_iter().map(|origin| self.trails.join(origin)));
        Ok(match trails[..] {
            [] => None,
            [own] => Some(Labels::only(all.amounts.into(), self.trails.join([own, trail]))),
            _ => {
                let set = Set::new(all.amounts, trails, &self.bytes_in_use);
                let shift = Vector::from_elem(0, self.weights.len());
                Some(Labels { shift, trail, set: Some(Rc::new(set)) })
            }
        })
    }
}

/// What it takes to sort one label in, by the dimensions in which the labels differ.
fn steps_to_compare(dimensions: usize) -> u64 {
    match dimensions {
        ..=2 => 1,
        3 => 2,
        more => 5 * (more as u64 - 3),
    }
}
