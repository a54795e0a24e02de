//! Lowers a setting's nodes, rules and terms to a circuit, each term once and only when asked for.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Circuit, Linear, Lit};
use crate::ids::IndexVec;
use crate::model::{
    Claim, Item, Model, NodeId, Realization, Rule, Setting, Sort, Term, TermId, VarId,
};
use crate::number::Number;
use crate::syntax::tree::{Comparison, Mark, Relation, Sense};

/// What stands in the circuit for a model's free choices.
pub struct Inputs {
    /// By node; only those of unrefined elements are read.
    pub leaves: IndexVec<NodeId, Lit>,
    pub vars: IndexVec<VarId, Linear>,
}

impl Inputs {
    /// A new variable for each choice.
    pub fn fresh(setting: &Setting, circuit: &mut Circuit) -> Self {
        let model = setting.model;
        let problem = &mut circuit.problem;
        let leaves = model
            .nodes
            .iter()
            .map(|node| if node.is_leaf() { problem.add_var(Sort::Bool) } else { Lit::FALSE });
        let leaves = leaves.collect();
        Self { leaves, vars: model.vars.iter().map(|&sort| problem.add_var(sort).into()).collect() }
    }

    /// A constant for each choice, as a realization has made it.
    pub fn fixed(model: &Model, realization: &Realization) -> Self {
        let leaves = model.nodes.indices().map(|node| Lit::TRUE.is(realization.satisfies(node)));
        let vars = realization.vars(model).into_iter().map(Linear::from);
        Self { leaves: leaves.collect(), vars: vars.collect() }
    }
}

/// The link between a setting and a circuit.
pub struct Lowering<'s> {
    setting: &'s Setting<'s>,
    pub circuit: Circuit,
    /// Whether each node is satisfied.
    pub nodes: IndexVec<NodeId, Lit>,
    pub vars: IndexVec<VarId, Linear>,
    /// Whether each of the setting's rules holds: this is how a constraint keeps its origin.
    /// After them comes the [`Self::background`].
    pub rules: Vec<Lit>,
    /// For each rule, how many gates there were once it was lowered.
    gates_after: Vec<usize>,
    /// For each term that is lowered: its literal, or `TRUE` for a number.
    lowered: IndexVec<TermId, Option<Lit>>,
    /// The numbers that are neither constants nor sums.
    numbers: FxHashMap<TermId, Linear>,
}

impl<'s> Lowering<'s> {
    /// Lowers the nodes and the rules into a circuit of their own.
    pub fn new(setting: &'s Setting<'s>) -> Self {
        let mut circuit = Circuit::default();
        let inputs = Inputs::fresh(setting, &mut circuit);
        Self::onto(setting, circuit, inputs)
    }

    /// Lowers into a circuit that may hold other things already.
    pub fn onto(setting: &'s Setting<'s>, circuit: Circuit, inputs: Inputs) -> Self {
        let mut lowering = Self::of_nodes(setting, circuit, inputs);
        lowering.lower_rules();
        lowering
    }

    /// Lowers the nodes alone.
    pub fn of_nodes(setting: &'s Setting<'s>, mut circuit: Circuit, inputs: Inputs) -> Self {
        let model = setting.model;
        let Inputs { leaves: mut nodes, vars } = inputs;
        for &id in model.bottom_up.iter().filter(|&&id| !model.nodes[id].is_leaf()) {
            let below = model.nodes[id].below.iter().map(|&node| nodes[node]);
            nodes[id] =
                if model.nodes[id].is_element() { circuit.or(below) } else { circuit.and(below) };
        }
        let mut lowered: IndexVec<TermId, _> = nodes.iter().copied().map(Some).collect();
        lowered.resize(model.terms.all().len(), None);
        Self {
            setting,
            circuit,
            nodes,
            vars,
            rules: Vec::new(),
            gates_after: Vec::new(),
            lowered,
            numbers: FxHashMap::default(),
        }
    }

    /// Puts a sum in the place of a numeric term that nothing has needed yet.
    pub fn replace(&mut self, term: TermId, sum: Linear) {
        self.lowered[term] = Some(Lit::TRUE);
        self.numbers.insert(term, sum);
    }

    /// Fills [`Self::rules`].
    pub fn lower_rules(&mut self) {
        for rule in &self.setting.rules {
            let holds = self.rule(rule);
            self.rules.push(holds);
            self.gates_after.push(self.circuit.problem.gates.len());
        }
        for task in &self.setting.model.lasting {
            let lasts = self.circuit.implies(self.nodes[task.earlier], self.nodes[task.later]);
            self.rules.push(lasts);
        }
        self.rules.extend(self.setting.model.never_satisfied().map(|node| !self.nodes[node]));
    }

    /// What must hold though no rule says so: that tasks last from stage to stage, and that an
    /// element without a way, or a long task before it can be finished, is denied.
    pub fn background(&self) -> &[Lit] {
        &self.rules[self.setting.rules.len()..]
    }

    /// The rule that first needed a gate of arithmetic; `None` if the gate came after all rules.
    pub fn rule_behind(&self, gate: usize) -> Option<&'s Rule> {
        self.setting.rules.get(self.gates_after.partition_point(|&count| count <= gate))
    }

    /// Lowers a further rule, with another literal in the place of one of its formulas.
    pub fn rule_with(&mut self, rule: &Rule, formula: TermId, stand_in: Lit) -> Lit {
        self.lowered[formula] = Some(stand_in);
        self.rule(rule)
    }

    fn rule(&mut self, rule: &Rule) -> Lit {
        if let Some(formula) = rule.throughout {
            return self.formula(formula);
        }
        match rule.claim {
            Claim::Mark(node, mark) => self.nodes[node].is(mark == Mark::Assert),
            Claim::Mandatory(node) => self.nodes[node],
            Claim::Relation(relation, a, b) => self.relation(relation, a, b),
            Claim::Prerequisite { node, when, formula } => {
                let formula = self.formula(formula);
                self.circuit.implies(self.nodes[node].is(when), formula)
            }
            Claim::Constraint(formula) | Claim::Exclusive { formula, .. } => self.formula(formula),
        }
    }

    fn relation(&mut self, relation: Relation, left: NodeId, right: NodeId) -> Lit {
        let a = self.nodes[left];
        let b = self.nodes[right];
        let circuit = &mut self.circuit;
        match relation {
            Relation::Contributes | Relation::Requires | Relation::Causes => circuit.implies(a, b),
            Relation::Mutual => circuit.iff(a, b),
            Relation::Conflicts => !circuit.and([a, b]),
            // A refinement that holds satisfies its own target, which leaves two clauses.
            Relation::Binds => {
                let [target_a, target_b] =
                    [left, right].map(|way| self.nodes[self.setting.model.target(way)]);
                let clauses = [circuit.or([!target_b, !a, b]), circuit.or([!target_a, !b, a])];
                circuit.and(clauses)
            }
        }
    }

    /// The sum to minimize for an objective's item.
    pub fn objective(&mut self, item: &Item) -> Linear {
        let sum = self.number(item.term);
        if item.sense == Sense::Maximize { sum.times(&Number::from(-1)) } else { sum }
    }

    /// Lowers a numeric term, as a sum of the circuit's variables.
    pub fn number(&mut self, term: TermId) -> Linear {
        self.formula(term);
        self.flatten(term)
    }

    /// Lowers a term after all that it needs, without recursion.
    pub fn formula(&mut self, root: TermId) -> Lit {
        let terms = &self.setting.model.terms;
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            let before = stack.len();
            if self.lowered[term].is_none() {
                stack.extend(
                    terms[term].operands().filter(|&operand| self.lowered[operand].is_none()),
                );
                if stack.len() > before {
                    continue;
                }
                self.lowered[term] = Some(self.lower(term));
            }
            stack.pop();
        }
        self.lit(root)
    }

    fn lit(&self, term: TermId) -> Lit {
        self.lowered[term].expect("operands are lowered first")
    }

    fn lits(&self, terms: &[TermId]) -> Vec<Lit> {
        terms.iter().map(|&term| self.lit(term)).collect()
    }

    fn lower(&mut self, id: TermId) -> Lit {
        let setting = self.setting;
        let terms = &self.setting.model.terms;
        let number = match terms[id] {
            Term::Bool(truth) => return Lit::TRUE.is(truth),
            Term::Node(node) => return self.nodes[node],
            Term::InScenario(scenario) => return Lit::TRUE.is(setting.inherits[scenario]),
            Term::Var(var, Sort::Bool) => {
                return !self.circuit.at_most_zero(&self.vars[var], false);
            }
            Term::Not(formula) => return !self.lit(formula),
            Term::And(ref formulas) => return self.circuit.and(self.lits(formulas)),
            Term::Or(ref formulas) => return self.circuit.or(self.lits(formulas)),
            Term::Iff([a, b]) => return self.circuit.iff(self.lit(a), self.lit(b)),
            Term::Compare(comparison, [a, b]) => return self.compare(comparison, a, b),
            Term::If([condition, a, b]) if terms.facts(id).is_bool => {
                return self.circuit.either(self.lit(condition), self.lit(a), self.lit(b));
            }
            Term::Moved(ref states) => {
                let differs = |&node: &NodeId| self.nodes[node].is(!setting.was_satisfied(node));
                return self.circuit.or(states.iter().map(differs));
            }
            Term::Number(_) | Term::Sum(_) => return Lit::TRUE,
            Term::If([condition, a, b]) => match (&terms[a], &terms[b]) {
                (Term::Number(a), Term::Number(b)) => {
                    Linear::new(b.clone(), [(self.lit(condition), a - b)])
                }
                _ => {
                    let a = self.flatten(a);
                    let b = self.flatten(b);
                    self.circuit.choose(self.lit(condition), a, b)
                }
            },
            Term::Var(var, _) => self.vars[var].clone(),
            Term::Count(ref formulas) => Linear::count(self.lits(formulas)),
            Term::Min(ref numbers) => self.extreme(numbers, true),
            Term::Max(ref numbers) => self.extreme(numbers, false),
            Term::Changed(ref nodes) => Linear::count(
                nodes.iter().map(|&node| self.nodes[node].is(!setting.was_satisfied(node))),
            ),
            Term::Added(ref nodes) => Linear::count(
                nodes
                    .iter()
                    .filter(|&&node| !setting.was_satisfied(node))
                    .map(|&node| self.nodes[node]),
            ),
        };
        self.numbers.insert(id, number);
        Lit::TRUE
    }

    fn compare(&mut self, comparison: Comparison, a: TermId, b: TermId) -> Lit {
        let difference = self.flatten(a).minus(&self.flatten(b));
        let mut at_most = |strict| self.circuit.at_most_zero(&difference, strict);
        match comparison {
            Comparison::Less => at_most(true),
            Comparison::AtMost => at_most(false),
            Comparison::Greater => !at_most(false),
            Comparison::AtLeast => !at_most(true),
            Comparison::Equal | Comparison::Unequal => {
                let sides = [at_most(false), !at_most(true)];
                self.circuit.and(sides).is(comparison == Comparison::Equal)
            }
        }
    }

    /// The least or the greatest of some numbers, as a balanced tree of choices.
    fn extreme(&mut self, numbers: &[TermId], least: bool) -> Linear {
        if let [only] = numbers {
            return self.flatten(*only);
        }
        let (left, right) = numbers.split_at(numbers.len() / 2);
        let left = self.extreme(left, least);
        let right = self.extreme(right, least);
        let left_is_less = self.circuit.at_most_zero(&left.minus(&right), false);
        self.circuit.choose(left_is_less.is(least), left, right)
    }

    /// Multiplies out nested sums. Each is visited once, after all that use it, however often it is shared.
    fn flatten(&self, root: TermId) -> Linear {
        let terms = &self.setting.model.terms;
        let mut sums = BTreeMap::from([(root, Number::ONE)]);
        let mut lits = Vec::new();
        while let Some((sum, scale)) = sums.pop_last() {
            let alone = [(Number::ONE, sum)];
            let parts = match &terms[sum] {
                Term::Sum(parts) => parts,
                _ => &alone[..],
            };
            for (factor, part) in parts {
                let scale = factor * &scale;
                match (self.numbers.get(part), &terms[*part]) {
                    (Some(known), _) => lits.extend(known.lits(&scale)),
                    (None, Term::Number(number)) => lits.push((Lit::TRUE, number * &scale)),
                    (None, _) => *sums.entry(*part).or_default() += &scale,
                }
            }
        }
        Linear::new(Number::ZERO, lits)
    }
}
