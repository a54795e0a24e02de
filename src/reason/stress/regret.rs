//! The maximum regret of a plan: the most by which a rival beats it under one set of estimates.
//!
//! One solve chooses the rival and the errors together. With a linear objective alone, each error is a
//! linear function of the rival's choices, so that solve has the shape of the model itself (as in
//! Averbakh and Lebedev, *Interval data minmax regret network optimization problems*).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Trial;
use super::cone::{Cone, fewest, only};
use super::estimates::{Error, Errors, EstimateId};
use super::forces::{Force, OnSum, grouped};
use super::unknowns::Unknowns;
use crate::engine::{Open, Proof, Solution, Values, Why, Wishes};
use crate::ids::IndexVec;
use crate::lower::{Circuit, Inputs, Linear, Lowering};
use crate::model::{Item, NodeId, Realization, Rule, VarId};
use crate::number::Number;
use crate::reason::lean::Keep;
use crate::reason::{Reasoner, Steering};

/// How much a plan may lose.
#[derive(Debug)]
pub struct Regret {
    /// What the rival gains; 0 without one.
    pub reached: Number,
    /// Set unless that is proved to be the most. Its bound is one that no regret passes.
    pub open: Option<Open>,
    pub proof: Proof,
    pub rival: Option<Rival>,
}

/// A realization of other estimates that beats the plan under those.
#[derive(Debug)]
pub struct Rival {
    /// With its values under the errors.
    pub realization: Realization,
    /// The plan's first item under the errors.
    pub plan_score: Number,
    /// Its own first item under the estimates as written.
    pub written_score: Number,
    /// The rules that it breaks under the estimates as written.
    pub misfits: Vec<Rule>,
    /// All the errors, with those that decide first.
    pub errors: Vec<Error>,
    /// How many of them are enough for it to be a realization and beat the plan.
    pub deciding: usize,
}

/// The forces on the rival's score less the plan's, which is wanted low.
struct OnGap {
    linear: Vec<Force>,
    nested: Vec<Force>,
}

impl Regret {
    /// Whether time ran out.
    pub fn is_stopped(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.why == Why::Stopped)
    }

    /// The least number that no regret passes, if there is one and it is proved.
    pub fn worst(&self) -> Option<&Number> {
        match &self.open {
            None => Some(&self.reached),
            Some(open) => open.bound.as_ref().filter(|_| open.why == Why::Unattained),
        }
    }

    fn none(open: Option<Open>, proof: Proof) -> Self {
        Self { reached: Number::ZERO, open, proof, rival: None }
    }
}

impl Trial<'_> {
    fn item(&self) -> &Item {
        &self.setting.objective.items[0]
    }

    /// In a narrow model, the rival is as near to the plan as its regret allows; that is free there.
    pub(super) fn regret(&self, is_narrow: bool) -> Regret {
        let on_gap = self.on_gap();
        let on_rules = self.forces.on_formulas(self.setting.rules.iter().filter_map(Rule::formula));
        let forces = grouped(on_gap.linear.iter().chain(&on_gap.nested).cloned().chain(on_rules));
        if forces.is_empty() && self.gap.is_none() {
            return Regret::none(None, Proof::Exact);
        }
        let (mut search, unknowns) = self.search_for_rival(&forces);
        let levels = if is_narrow && unknowns.are_ends() { 2 } else { 1 };
        let required = search.rules_and(&unknowns.margins);
        let query = search.query(&required, &search.objectives[..levels]);
        let verdict = self.solver.search(query, Wishes { gap: self.gap, ..Wishes::default() });
        let open = verdict.open().filter(|open| open.level == 0);
        let open = open
            .map(|open| Open { bound: open.bound.as_ref().map(|bound| -bound), ..open.clone() });
        let Some(Solution { values, proof, .. }) = verdict.solution() else {
            assert!(!verdict.is_proof(), "a plan is not its own rival");
            return Regret::none(Some(Open::stopped(0, None)), Proof::Exact);
        };
        let nearer = open.as_ref().and_then(|open| search.example_near(open, &unknowns));
        let mut values = nearer.unwrap_or_else(|| values.clone());
        search.make_lean(&mut values, &unknowns.margins, Keep::Lex(&search.objectives));
        let reached = -&search.objectives[0].value(&values);
        if !reached.is_positive() {
            return Regret::none(open, *proof);
        }
        let errors = unknowns.errors(&values);
        let found = search.realize_under(&values, self, &errors);
        let rival = self.rival(&found, &errors, &on_gap, &reached);
        Regret { reached, open, proof: *proof, rival: Some(rival) }
    }

    fn on_gap(&self) -> OnGap {
        let OnSum { linear, mut nested } =
            self.forces.on_sum(&[(self.item().signed(&Number::ONE), self.item().term)]);
        let states = |force: &Force| self.estimates.all[force.estimate].states(self.plan);
        let of_plan = Vec::from_iter(nested.iter().map(|force| force.opposed(&states(force))));
        nested.extend(of_plan);
        let relative = |force: Force| {
            let states = states(&force);
            force.relative_to(&states)
        };
        OnGap { linear: linear.into_iter().map(relative).collect(), nested }
    }

    /// The model under errors. Its objectives are the rival's score less the plan's, and their distance.
    fn search_for_rival(
        &self,
        forces: &BTreeMap<EstimateId, Vec<Force>>,
    ) -> (Reasoner<'_>, Unknowns) {
        let setting = self.setting;
        let mut circuit = Circuit::default();
        let inputs = Inputs::fresh(setting, &mut circuit);
        let mut rival = Lowering::of_nodes(setting, circuit, inputs);
        let mut unknowns = Unknowns::default();
        for (&id, forces) in forces {
            unknowns.add(&mut rival, id, &self.estimates.all[id], forces);
        }
        unknowns.apply(&mut rival, self.estimates);
        rival.lower_rules();
        let rival_score = rival.objective(self.item());

        let inputs = Inputs::fixed(setting.model, self.plan);
        let mut plan = Lowering::of_nodes(setting, std::mem::take(&mut rival.circuit), inputs);
        unknowns.apply(&mut plan, self.estimates);
        let gap = rival_score.minus(&plan.objective(self.item()));
        rival.circuit = plan.circuit;

        let leaves = setting.model.nodes_where(|node| node.is_leaf());
        let distance =
            Linear::count(leaves.map(|leaf| rival.nodes[leaf].is(!self.plan.satisfies(leaf))));
        let objectives = vec![gap, distance];
        (
            Reasoner {
                steering: Steering::default(),
                setting,
                solver: self.solver,
                lowering: rival,
                objectives,
            },
            unknowns,
        )
    }

    /// Checks a rival exactly, and leaves out the errors that it can do without.
    fn rival(
        &self,
        found: &Realization,
        errors: &Errors,
        on_gap: &OnGap,
        regret: &Number,
    ) -> Rival {
        let terms = &self.setting.model.terms;
        let item = self.item();
        let demands = self.demands(found);
        let of_item = Cone::new(terms, self.estimates, [item.term]);
        let of_rules =
            Cone::new(terms, self.estimates, demands.iter().map(|demand| demand.formula));
        let score =
            |choices, errors: &Errors| of_item.under(choices, errors).value(item.term).clone();
        let gain =
            |errors: &Errors| item.signed(&(&score(self.plan, errors) - &score(found, errors)));
        let misfits = |errors: &Errors| {
            let there = of_rules.under(found, errors);
            Vec::from_iter(demands.iter().filter(|demand| !there.holds(demand.formula)))
        };
        assert!(gain(errors) == *regret, "a regret was lowered wrongly");

        let as_written = misfits(&Errors::new());
        let effects = self.effects(on_gap, found, errors);
        let weights = self.weights(as_written.iter().map(|demand| demand.formula), found);
        let mut ranked = Vec::from_iter(errors.keys().copied());
        ranked.sort_by_cached_key(|id| {
            Reverse((effects[id].clone(), weights.get(id).map(|weight| weight * &errors[id].abs())))
        });
        let is_linear = on_gap.nested.is_empty();
        let is_additive = is_linear && demands.is_empty();
        if is_additive {
            ranked.retain(|id| !effects[id].is_zero());
        } else {
            let are_as_bad =
                |errors: &Errors| gain(errors) == *regret && misfits(errors).is_empty();
            ranked = fewest(errors, &ranked, false, are_as_bad);
        }
        let decide = |errors: &Errors| gain(errors).is_positive() && misfits(errors).is_empty();
        let deciding = fewest(errors, &ranked, is_additive, decide);
        let errors = only(errors, &ranked);
        let is_deciding = only(&errors, &deciding);
        ranked.sort_by_key(|id| !is_deciding.contains_key(id));

        let error = |id: &EstimateId| Error {
            effect: is_linear.then(|| effects[id].clone()),
            ..self.estimates.error(*id, &errors)
        };
        Rival {
            realization: self.realized(
                |leaf| found.satisfies(leaf),
                &found.vars(self.setting.model),
                &errors,
            ),
            plan_score: score(self.plan, &errors),
            written_score: score(found, &Errors::new()),
            misfits: as_written.iter().map(|demand| demand.rule).collect(),
            errors: ranked.iter().map(error).collect(),
            deciding: deciding.len(),
        }
    }

    /// What each error adds to the regret through the linear part, and at most through each other sum.
    fn effects(&self, on_gap: &OnGap, rival: &Realization, errors: &Errors) -> Errors {
        let mut effects = Errors::from_iter(errors.keys().map(|&id| (id, Number::ZERO)));
        let effect = |force: &Force| {
            let states = self.estimates.all[force.estimate].states(rival);
            Some(-&(&force.at(&states) * errors.get(&force.estimate)?))
        };
        for force in on_gap.linear.iter().chain(&on_gap.nested) {
            if let Some((sum, effect)) = effects.get_mut(&force.estimate).zip(effect(force)) {
                *sum += &effect;
            }
        }
        effects
    }

    /// Checks some choices on the model itself, under errors, and panics rather than pass on wrong ones.
    fn realized(
        &self,
        leaf: impl Fn(NodeId) -> bool,
        vars: &IndexVec<VarId, Number>,
        errors: &Errors,
    ) -> Realization {
        let adjust = |term, value| self.estimates.adjust(errors, term, value);
        let realization = self.setting.evaluate_adjusted(leaf, vars, adjust);
        realization.expect("a rival is not a realization of its estimates")
    }
}

impl Reasoner<'_> {
    /// Where no regret is the greatest, a solution whose regret shows that: within a hundredth of the
    /// bound, or without one, above 0.
    fn example_near(&mut self, open: &Open, unknowns: &Unknowns) -> Option<Values> {
        if !open.why.rules_out_optimum() {
            return None;
        }
        let nearly = &Number::from(-99) / &Number::from(100);
        let least = open.bound.as_ref().map_or(Number::ZERO, |bound| bound * &nearly);
        let is_near = self.item_at_most(0, &least, true);
        let found = self.any(&[&unknowns.margins[..], &[is_near]].concat()).ok()??;
        Some(found.values)
    }

    fn realize_under(&self, values: &[Number], trial: &Trial, errors: &Errors) -> Realization {
        let Lowering { nodes, vars, .. } = &self.lowering;
        let vars = vars.iter().map(|var| var.value(values)).collect();
        trial.realized(|leaf| nodes[leaf].holds(values), &vars, errors)
    }
}
