//! Errors in a circuit: each as a function of the realization where that is enough, and else as a variable.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::estimates::{Errors, Estimate, EstimateId, Estimates, Value};
use super::forces::{Force, Push};
use crate::lower::{Circuit, Linear, Lit, Lowering};
use crate::model::Sort;
use crate::number::Number;

/// The most stages whose states are gone through one by one, where a node may be met and lost again.
const MOST_STAGES: usize = 6;

type States = SmallVec<[bool; 8]>;

/// How the errors stand in one circuit. An estimate that is left out is as written.
#[derive(Default)]
pub struct Unknowns {
    all: BTreeMap<EstimateId, Unknown>,
    /// That each variable is within its margin.
    pub margins: Vec<Lit>,
}

enum Unknown {
    /// An end of its interval, which the states of its nodes choose.
    End {
        usual: Number,
        exceptions: Vec<Exception>,
    },
    Variable(Linear),
}

/// States in which an error is at the other end.
struct Exception {
    states: States,
    /// 1 if the nodes have these states, and else 0.
    indicator: Linear,
}

impl Unknowns {
    /// Adds an error that may be anywhere within its margin.
    pub fn add_variable(&mut self, circuit: &mut Circuit, id: EstimateId, estimate: &Estimate) {
        let error = Linear::from(circuit.problem.add_var(Sort::Real));
        for side in [error.clone(), error.times(&Number::from(-1))] {
            self.margins.push(circuit.at_most_zero(&side.over(&estimate.share), false));
        }
        self.all.insert(id, Unknown::Variable(error));
    }

    /// Adds an error that is where its forces push it, for the realization that a lowering chooses.
    pub fn add(
        &mut self,
        lowering: &mut Lowering,
        id: EstimateId,
        estimate: &Estimate,
        forces: &[Force],
    ) {
        let Some(mut pushes) = pushes(estimate, forces) else {
            return self.add_variable(&mut lowering.circuit, id, estimate);
        };
        pushes.retain(|(_, push)| *push != Push::Nowhere);
        let Some(&(_, usual)) = pushes.first() else { return };
        let unusual = pushes.into_iter().filter(|(_, push)| *push != usual);
        let exception = |(states, _): (States, Push)| Exception {
            indicator: indicator(lowering, estimate, &states),
            states,
        };
        let exceptions = unusual.map(exception).collect();
        let usual = usual.end(&estimate.share).expect("it pushes one way");
        self.all.insert(id, Unknown::End { usual, exceptions });
    }

    /// Whether the errors add no variable to the circuit.
    pub fn are_ends(&self) -> bool {
        self.margins.is_empty()
    }

    /// Puts the values that are off in place of those that are written.
    pub fn apply(&self, lowering: &mut Lowering, estimates: &Estimates) {
        for (&id, unknown) in &self.all {
            for (stage, value) in estimates.all[id].values.iter().enumerate() {
                let node = lowering.nodes[value.node];
                let sum = unknown.value(&mut lowering.circuit, node, stage, value);
                lowering.replace(value.term, sum);
            }
        }
    }

    /// The errors in a solution, but for those that are zero.
    pub fn errors(&self, values: &[Number]) -> Errors {
        let error = |unknown: &Unknown| match unknown {
            Unknown::Variable(error) => error.value(values),
            Unknown::End { usual, exceptions } => {
                let is_usual = exceptions.iter().all(|each| each.indicator.value(values).is_zero());
                if is_usual { usual.clone() } else { -usual }
            }
        };
        let errors = self.all.iter().map(|(&id, unknown)| (id, error(unknown)));
        errors.filter(|(_, error)| !error.is_zero()).collect()
    }
}

impl Unknown {
    /// A node's value with this error. The node's literal is a constant, or the one that chooses the end.
    fn value(&self, circuit: &mut Circuit, node: Lit, stage: usize, value: &Value) -> Linear {
        match self {
            Self::Variable(error) => {
                let off = |written: &Number| Linear::from(written.clone()).plus(written, error);
                circuit.choose(node, off(&value.satisfied), off(&value.denied))
            }
            Self::End { usual, exceptions } => {
                let off = |written: &Number| written + &(written * usual);
                let mut lits = vec![(node, off(&value.satisfied)), (!node, off(&value.denied))];
                let to_other_end = usual * &Number::from(-2);
                for Exception { states, indicator } in exceptions {
                    let state = if node.var() == 0 { node == Lit::TRUE } else { states[stage] };
                    lits.extend(indicator.lits(&(value.when(state) * &to_other_end)));
                }
                Linear::new(Number::ZERO, lits)
            }
        }
    }
}

/// Where an estimate is pushed in each of the states that its nodes can have; `None` if no end will do.
fn pushes(estimate: &Estimate, forces: &[Force]) -> Option<Vec<(States, Push)>> {
    let stages = estimate.values.len();
    let all: Vec<States> = if estimate.lasts {
        (0..=stages).map(|from| (0..stages).map(|stage| stage >= from).collect()).collect()
    } else if stages <= MOST_STAGES {
        let states = |bits: u32| (0..stages).map(|stage| bits >> stage & 1 == 1).collect();
        (0..1 << stages).map(states).collect()
    } else {
        return None;
    };
    let pushed = |states: States| {
        let push = Push::of(forces, &states);
        (push != Push::BothWays).then_some((states, push))
    };
    all.into_iter().map(pushed).collect()
}

/// For a node that lasts, this needs no gate: it is satisfied in one stage, less the one before.
fn indicator(lowering: &mut Lowering, estimate: &Estimate, states: &[bool]) -> Linear {
    let nodes = Vec::from_iter(estimate.values.iter().map(|value| lowering.nodes[value.node]));
    if !estimate.lasts {
        let agreeing = nodes.iter().zip(states).map(|(node, &state)| node.is(state));
        return lowering.circuit.and(agreeing).into();
    }
    let from = states.partition_point(|state| !state);
    let first = nodes.get(from).copied().unwrap_or(Lit::TRUE);
    let before = nodes[..from].last().copied().unwrap_or(Lit::FALSE);
    Linear::from(first).minus(&before.into())
}
