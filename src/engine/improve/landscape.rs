//! A Boolean part in machine numbers, arranged for local search.
//!
//! Each inequality becomes an implication, a choice or a limit. A *choice* is a clause, and each of its
//! literals is a *way* to keep it. A variable that only stands for one way, as a refinement does, is not
//! searched at all: each choice takes the cheapest way whose needs hold.

use std::ops::Range;

use crate::engine::elimination::Packing;
use crate::engine::presolve::Part;
use crate::lower::{Gate, Linear, Lit, Lits, Milp, Problem, Row, Var};
use crate::model::Sort;
use crate::number::Number;

/// Costs and weights are scaled until their sums have at most so many bits, so that none is rounded.
const BITS: i64 = 52;

/// What a walk moves on.
pub struct Landscape {
    /// The variables that are searched.
    pub free: Vec<Var>,
    /// By literal: what it adds to the cost when it comes to hold. The cost packs all the objectives.
    pub costs: Vec<f64>,
    /// For each objective that varies, the least cost of a step in it.
    pub units: Vec<f64>,
    /// By literal: the literals that must hold with it.
    pub implied: Vec<Lits>,
    /// Each choice's ways, cheapest first. The way after them, which needs nothing, stands for none.
    pub choices: Vec<Range<usize>>,
    pub ways: Vec<Way>,
    /// By literal: the ways that need it.
    pub needed_by: Vec<Vec<usize>>,
    pub limits: Vec<Limit>,
    /// By literal: what it adds to each limit when it comes to hold.
    pub loads: Vec<Vec<Load>>,
    /// The implications and choices, for the SAT solver to find a place to start.
    pub clauses: Problem,
}

/// One way to keep a choice.
pub struct Way {
    pub choice: usize,
    pub cost: f64,
    pub needs: Lits,
    /// The literal that holds while the way is taken, if it has one of its own.
    pub own: Option<Lit>,
}

/// The weights of the literals that hold should add up to at most the bound.
pub struct Limit {
    pub lits: Vec<Lit>,
    pub bound: i64,
    /// A first guess at what a unit of it is worth.
    pub price: f64,
    /// About how much its load would vary if its literals were chosen by chance.
    pub spread: f64,
}

/// A literal's part in a limit.
#[derive(Clone, Copy)]
pub struct Load {
    pub limit: usize,
    pub change: i64,
}

impl Landscape {
    /// `None` if the part has numbers to choose.
    pub fn new(part: &Part) -> Option<Self> {
        if !part.problem.is_boolean() {
            return None;
        }
        let milp = Milp::new(&part.problem, &part.objectives, &Default::default()).ok()?;
        let mut landscape = Self::of_costs(part);
        let all_costs: f64 = landscape.costs.iter().filter(|cost| **cost > 0.0).sum();
        let mut clauses = Vec::new();
        for row in milp.rows.iter().map(|sum| Row::new(sum, false)) {
            match row.as_conjunction() {
                Some((false, lits)) => clauses.push(lits.iter().map(|&lit| !lit).collect()),
                Some((true, lits)) => {
                    clauses.extend(lits.iter().map(|&lit| Lits::from_elem(lit, 1)))
                }
                None => landscape.add_limit(&row, all_costs),
            }
        }
        let as_gate = |clause: &Lits| Gate::And {
            out: Lit::FALSE,
            inputs: clause.iter().map(|&lit| !lit).collect(),
        };
        landscape.clauses.gates = clauses.iter().map(as_gate).collect();
        landscape.add_clauses(&clauses);
        Some(landscape)
    }

    fn of_costs(part: &Part) -> Self {
        let vars = part.problem.sorts.len();
        let packed = Packing::sum_of(&part.objectives);
        let divisor = divisor_for(&packed.terms.iter().map(|(_, cost)| cost.abs()).sum());
        let mut costs = vec![0.0; 2 * vars];
        for (var, cost) in &packed.terms {
            let cost = (cost / &divisor).to_f64().round();
            costs[Lit::of(*var).index()] = cost;
            costs[(!Lit::of(*var)).index()] = -cost;
        }
        let places = Packing::new(&part.objectives).places().zip(&part.objectives);
        let varying = places.filter(|(_, objective): &(_, &Linear)| !objective.terms.is_empty());
        Self {
            free: Vec::new(),
            costs,
            units: varying.map(|(place, _)| (&place / &divisor).to_f64().max(1.0)).collect(),
            implied: vec![Lits::new(); 2 * vars],
            choices: Vec::new(),
            ways: Vec::new(),
            needed_by: vec![Vec::new(); 2 * vars],
            limits: Vec::new(),
            loads: vec![Vec::new(); 2 * vars],
            clauses: Problem { sorts: vec![Sort::Bool; vars], gates: Vec::new() },
        }
    }

    /// Large weights are rounded up, and the bound down, so what keeps the limit keeps the row.
    fn add_limit(&mut self, row: &Row, all_costs: f64) {
        let divisor = divisor_for(&row.total());
        let whole = |number: Number| number.to_i64().expect("the divisor makes it small");
        let limit = self.limits.len();
        let mut total = 0.0;
        for (lit, weight) in &row.terms {
            let change = whole((weight / &divisor).ceil());
            self.loads[lit.index()].push(Load { limit, change });
            self.loads[(!*lit).index()].push(Load { limit, change: -change });
            total += change as f64;
        }
        let lits = Vec::from_iter(row.terms.iter().map(|(lit, _)| *lit));
        let own_costs: f64 = lits.iter().map(|&lit| self.cost(lit).abs()).sum();
        let at_stake = if own_costs > 0.0 { own_costs } else { all_costs.max(1.0) };
        self.limits.push(Limit {
            bound: whole(row.bound.div_floor(&divisor)),
            price: at_stake / total,
            spread: total / (lits.len() as f64).sqrt(),
            lits,
        });
    }

    fn add_clauses(&mut self, clauses: &[Lits]) {
        let own_ways = self.own_ways(clauses);
        let way_of = |lit: Lit| own_ways[lit.var()].as_ref();
        let way = |lit: Lit, cost: f64| match way_of(lit) {
            Some(own) => Way { choice: 0, cost, needs: own.needs.clone(), own: Some(lit) },
            None => Way { choice: 0, cost: 0.0, needs: Lits::from_elem(lit, 1), own: None },
        };
        for clause in clauses {
            if clause.iter().any(|&lit| way_of(lit).is_some_and(|own| own.lit != lit)) {
                continue; // It is among the needs of a way.
            }
            match clause[..] {
                [a, b] if way_of(a).is_none() && way_of(b).is_none() => {
                    self.implied[(!a).index()].push(b);
                    self.implied[(!b).index()].push(a);
                }
                _ => self.add_choice(clause.iter().map(|&lit| way(lit, self.cost(lit))).collect()),
            }
        }
        for reward in own_ways.iter().flatten().filter(|own| !own.is_in_choice) {
            let forgone = self.cost(!reward.lit);
            let without = Way { choice: 0, cost: forgone, needs: Lits::new(), own: None };
            self.add_choice(vec![way(reward.lit, 0.0), without]);
        }
        self.free = (1..own_ways.len()).filter(|&var| own_ways[var].is_none()).collect();
    }

    fn add_choice(&mut self, mut ways: Vec<Way>) {
        let choice = self.choices.len();
        self.choices.push(self.ways.len()..self.ways.len() + ways.len());
        ways.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        ways.push(Way { choice, cost: 0.0, needs: Lits::new(), own: None });
        for way in ways {
            way.needs.iter().for_each(|need| self.needed_by[need.index()].push(self.ways.len()));
            self.ways.push(Way { choice, ..way });
        }
    }

    /// What a literal adds to the cost when it comes to hold.
    pub fn cost(&self, lit: Lit) -> f64 {
        self.costs[lit.index()]
    }

    /// By variable: the way that it stands for, if it is no more than that.
    fn own_ways(&self, clauses: &[Lits]) -> Vec<Option<OwnWay>> {
        let mut holders: Vec<Vec<&Lits>> = vec![Vec::new(); self.costs.len()];
        for clause in clauses {
            clause.iter().for_each(|lit| holders[lit.index()].push(clause));
        }
        let vars = self.costs.len() / 2;
        let mut own_ways: Vec<Option<OwnWay>> = (0..vars).map(|_| None).collect();
        let mut is_needed = vec![false; vars];
        let as_way = |lit: Lit| {
            let is_in_choice = match holders[lit.index()].len() {
                0 if self.cost(lit) < 0.0 => false,
                1 if self.cost(lit) >= 0.0 => true,
                _ => return None,
            };
            let need = |clause: &&Lits| match clause[..] {
                [a, b] => Some(if a == !lit { b } else { a }),
                _ => None,
            };
            let needs: Option<Lits> = holders[(!lit).index()].iter().map(need).collect();
            Some(OwnWay { lit, needs: needs?, is_in_choice })
        };
        // Later variables are defined by earlier ones, so they are the likelier to be ways.
        for var in (1..vars).rev().filter(|&var| self.loads[Lit::of(var).index()].is_empty()) {
            let has_free_needs =
                |way: &OwnWay| way.needs.iter().all(|need| own_ways[need.var()].is_none());
            let mut candidates = [Lit::of(var), !Lit::of(var)].into_iter().filter_map(as_way);
            if let Some(way) = candidates.find(has_free_needs).filter(|_| !is_needed[var]) {
                way.needs.iter().for_each(|need| is_needed[need.var()] = true);
                own_ways[var] = Some(way);
            }
        }
        own_ways
    }
}

/// A literal that is in no limit, and only implies some others.
struct OwnWay {
    lit: Lit,
    needs: Lits,
    /// Whether one clause gains by it. If not, the objective does.
    is_in_choice: bool,
}

/// What brings a sum within [`BITS`].
fn divisor_for(sum: &Number) -> Number {
    (sum / &Number::from(1 << BITS)).ceil().max(Number::ONE)
}
