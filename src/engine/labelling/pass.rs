//! One pass over the buckets, with labels in the entries that can end under the ceiling.
//!
//! Invariant: each wanted solution is matched, in every entry that it passes through, by a label that
//! is nowhere above its own part and that can end in the same way.

use std::cmp::Reverse;

use super::algebra::{Algebra, Loss, Window};
use super::labels::Labels;
use super::reach::Reach;
use super::trails::{Trail, Trails};
use super::{ENTRIES_PER_STEP, STEPS_PER_VAR, Vector, Weighed, weighted};
use crate::engine::budget::Meter;
use crate::engine::elimination::Factor;
use crate::engine::verdict::Stop;

/// The steps to fill an entry, besides those for its labels.
const STEPS_PER_ENTRY: u64 = 2;

/// Which solutions a pass is to find.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    /// The most for each of the last dimensions. The others are the objectives.
    pub limits: &'a [i64],
    /// The most for the weighted sum, with each limit counted as used up.
    pub ceiling: i64,
    /// If set, a set of more labels is thinned evenly, but keeps at least half as many.
    pub beam: Option<usize>,
}

/// The wanted solutions that no solution dominates.
pub struct Harvest {
    /// Each one's amount of the objectives, in lexicographic order.
    pub scores: Vec<Vector>,
    /// With a loss, what was left out may dominate these.
    pub loss: Loss,
    own_trails: Vec<Trail>,
    trails: Trails,
}

/// What a step leaves.
struct Message {
    /// The entries that have labels, in the order of their indexes.
    entries: Vec<Entry>,
    reach: Reach,
}

struct Entry {
    index: usize,
    labels: Labels,
}

/// A message in the bucket that takes it up.
struct Child<'a> {
    message: Message,
    /// For each of its variables, the bit that it has in the bucket's index.
    bits: Vec<usize>,
    /// The least weighted sum in each entry.
    costs: &'a [u64],
    /// For the bucket's labels, once this message is in them.
    window: Window,
}

struct Pass<'a> {
    weighed: &'a Weighed,
    wanted: Wanted<'a>,
    /// How far the ceiling is above the least weighted sum.
    slack: u64,
    algebra: Algebra<'a>,
    /// By step, until each is taken up.
    messages: Vec<Option<Message>>,
}

impl Harvest {
    /// The state of every variable in the solution at a position.
    pub fn states(&self, position: usize) -> Vec<bool> {
        self.trails.states(self.own_trails[position])
    }

    /// The result of a pass in which no solution is wanted.
    pub fn empty() -> Self {
        Self {
            scores: Vec::new(),
            loss: Loss::None,
            own_trails: Vec::new(),
            trails: Trails::new(1),
        }
    }
}

impl Weighed {
    /// Finds the solutions that are wanted and not dominated.
    pub fn harvest(&self, wanted: Wanted, meter: &mut Meter) -> Result<Harvest, Stop> {
        let Ok(slack) = u64::try_from(wanted.ceiling - self.least) else {
            return Ok(Harvest::empty());
        };
        let objectives = self.weights.len() - wanted.limits.len();
        let algebra =
            Algebra::new(&self.weights, objectives, self.narrow.own.len(), wanted.beam, meter);
        let mut pass = Pass { weighed: self, wanted, slack, algebra, messages: Vec::new() };
        let Some(labels) = pass.run()? else {
            return Ok(Harvest { loss: pass.algebra.loss, ..Harvest::empty() });
        };
        let mut trails = pass.algebra.trails;
        Ok(Harvest {
            scores: labels.vectors().map(|amounts| amounts[..objectives].into()).collect(),
            loss: pass.algebra.loss,
            own_trails: (0..labels.count())
                .map(|label| trails.join(labels.origin(label)))
                .collect(),
            trails,
        })
    }
}

impl<'a> Pass<'a> {
    fn run(&mut self) -> Result<Option<Labels>, Stop> {
        let steps = 0..self.weighed.excesses.len();
        let own_reaches = Vec::from_iter(steps.map(|step| self.own_reach(step)));
        let base = Reach::of([self.weighed.narrow.base.clone()].into_iter());
        let all = own_reaches.iter().fold(base, |all, own| all.and(own));
        for (step, reach) in own_reaches.into_iter().enumerate() {
            let message = self.eliminate(step, reach, &all)?;
            if message.entries.is_empty() {
                return Ok(None);
            }
            self.messages.push(Some(message));
        }
        self.add_parts()
    }

    /// The reach of the states of a step's variable that can end under the ceiling.
    fn own_reach(&self, step: usize) -> Reach {
        let own = &self.weighed.narrow.own[self.weighed.tables.order.steps[step][0]];
        let states = [false, true].into_iter();
        let open = states.filter(|&state| self.weighed.price(step, state) <= self.slack);
        Reach::of(open.map(|state| own[usize::from(state)].clone()))
    }

    fn take(&mut self, factor: &Factor) -> Option<Message> {
        self.messages[factor.from?].take()
    }

    /// The message of a step whose own variable has this reach.
    fn eliminate(&mut self, step: usize, mut reach: Reach, all: &Reach) -> Result<Message, Stop> {
        let tables = &self.weighed.tables;
        let vars = &tables.order.steps[step];
        let mut children = Vec::new();
        for factor in &tables.buckets[step] {
            let Some(message) = self.take(factor) else { continue };
            let bits = factor.scope.iter().filter_map(|var| vars.iter().position(|own| own == var));
            reach = reach.and(&message.reach);
            let window = reach.window(all, self.wanted.limits);
            children.push(Child {
                message,
                bits: bits.collect(),
                costs: tables.entries(factor),
                window,
            });
        }

        let excesses = &self.weighed.excesses[step];
        self.algebra.meter.spend((STEPS_PER_VAR + excesses.len() / ENTRIES_PER_STEP / 4) as u64)?;
        let mut window = reach.window(all, self.wanted.limits);
        let mut entries: Vec<Entry> = Vec::new();
        for (joint, &excess) in excesses.iter().enumerate() {
            let Some(room) = self.slack.checked_sub(excess) else { continue };
            window.ceiling = room as i64;
            let Some(mut labels) = self.combine(step, joint, &mut children, &mut window.ceiling)?
            else {
                continue;
            };
            let index = joint >> 1;
            if let Some(if_false) = entries.pop_if(|last| last.index == index) {
                let Some(either) = self.algebra.either(if_false.labels, labels, &window)? else {
                    continue;
                };
                labels = either;
            }
            entries.push(Entry { index, labels });
        }
        Ok(Message { entries, reach })
    }

    /// The labels for one state of a step's variable and neighbours. The ceiling starts as the room
    /// above their least weighted sum, and rises by that sum.
    fn combine(
        &mut self,
        step: usize,
        joint: usize,
        children: &mut [Child],
        ceiling: &mut i64,
    ) -> Result<Option<Labels>, Stop> {
        self.algebra.meter.spend(STEPS_PER_ENTRY)?;
        let var = self.weighed.tables.order.steps[step][0];
        let state = joint & 1;
        let trail = if state == 1 { Trail::of(var) } else { Trail::EMPTY };
        let mut labels = Labels::only(self.weighed.narrow.own[var][state].clone(), trail);
        *ceiling += self.weighed.tables.own[var][state] as i64;
        for child in children {
            let index = child.bits.iter().rev().fold(0, |index, bit| index << 1 | joint >> bit & 1);
            let entries = &child.message.entries;
            let Ok(position) = entries.binary_search_by_key(&index, |entry| entry.index) else {
                return Ok(None);
            };
            *ceiling += child.costs[index] as i64;
            child.window.ceiling = *ceiling;
            let Some(sums) =
                self.algebra.both(&labels, &entries[position].labels, &child.window)?
            else {
                return Ok(None);
            };
            labels = sums;
        }
        Ok(Some(labels))
    }

    /// The sum of the independent parts' labels.
    fn add_parts(&mut self) -> Result<Option<Labels>, Stop> {
        let Weighed { narrow, weights, tables, .. } = self.weighed;
        let mut parts = Vec::new();
        for factor in &tables.leftovers {
            let entry = self.take(factor).and_then(|mut message| message.entries.pop());
            parts.push(Summand::new(entry.expect("each part has labels").labels, weights));
        }
        // The sum stays small for longest if the parts that are least in doubt come first.
        parts.sort_by_key(|part| Reverse((part.runner_up, part.labels.count())));

        let limits = self.wanted.limits;
        // With one limit that need not be used up, the parts to come can each take their least of it.
        self.algebra.has_no_dead_ends |= limits.len() == 1 && weights.last() == Some(&0);
        let mut sum = Labels::only(narrow.base.clone(), Trail::EMPTY);
        let mut reach = Reach::of(sum.vectors());
        let all = parts.iter().fold(reach.clone(), |all, part| all.and(&part.reach));
        let mut ceiling = self.wanted.ceiling - parts.iter().map(|part| part.least).sum::<i64>();
        for part in parts {
            reach = reach.and(&part.reach);
            ceiling += part.least;
            let window = Window { ceiling, ..reach.window(&all, limits) };
            let Some(larger) = self.algebra.both(&sum, &part.labels, &window)? else {
                return Ok(None);
            };
            sum = larger;
        }

        let mut window = Window { ceiling, ..all.window(&all, limits) };
        window.floor[weights.len() - limits.len()..].copy_from_slice(limits);
        self.algebra.union(&[sum], &window)
    }
}

/// The labels of an independent part.
struct Summand {
    labels: Labels,
    reach: Reach,
    /// The least weighted sum, and how far the next is above it.
    least: i64,
    runner_up: i64,
}

impl Summand {
    fn new(labels: Labels, weights: &[i64]) -> Self {
        let mut costs = Vec::from_iter(labels.vectors().map(|label| weighted(weights, &label)));
        costs.sort_unstable();
        let runner_up = costs.get(1).map_or(i64::MAX, |next| next - costs[0]);
        Self { reach: Reach::of(labels.vectors()), least: costs[0], runner_up, labels }
    }
}
