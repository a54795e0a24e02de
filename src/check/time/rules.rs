//! Refinements, relations, prerequisites and a plain `deny` hold at the end of every stage.
//!
//! Each stays one rule, so that a conflict names its line once, and a repair drops all of it.

use crate::check::Checker;
use crate::model::{Claim, NodeId, Rule, Term, TermId};
use crate::source::Span;
use crate::syntax::tree::Relation;

impl Checker<'_> {
    /// For each node that can be lost again, makes the formula that a `deny` without a stage demands.
    pub fn define_never_satisfied(&mut self) {
        let Some(stages) = &mut self.model.own_stages else { return };
        let terms = &mut self.model.terms;
        let mut never = Vec::new();
        for &node in stages.staged.iter().filter(|&&node| !self.time.lasts[node]) {
            let ever = terms.push(Term::Or(stages.states(node).map(NodeId::term).collect()));
            never.push((node, terms.push(Term::Not(ever))));
        }
        stages.never.extend(never);
    }

    pub(super) fn extend_rules_to_all_stages(&mut self) {
        for scenario in self.model.scenarios.indices() {
            let mut rules = std::mem::take(&mut self.model.scenarios[scenario].rules);
            for rule in &mut rules {
                rule.throughout = rule.throughout.or_else(|| self.throughout(rule));
            }
            self.model.scenarios[scenario].rules = rules;
        }
    }

    /// `None` for a rule that is about the end alone.
    fn throughout(&mut self, rule: &Rule) -> Option<TermId> {
        let span = rule.span?;
        let in_stages = match rule.claim {
            Claim::Mark(..) | Claim::Mandatory(_) | Claim::Constraint(_) => return None,
            Claim::Prerequisite { node, when: true, formula } => self.needs(node, formula, span)?,
            Claim::Relation(Relation::Requires, a, b) => self.needs(a, b.term(), span)?,
            Claim::Prerequisite { node, when: false, formula } => {
                let either = self.model.terms.push(Term::Or([node.term(), formula].into()));
                self.in_each_stage(either, span)?
            }
            Claim::Exclusive { formula, .. } => self.in_each_stage(formula, span)?,
            Claim::Relation(relation, a, b) => {
                let formula = self.relation_formula(relation, a, b);
                self.in_each_stage(formula, span)?
            }
        };
        Some(self.model.terms.push(Term::And(in_stages.into())))
    }

    fn in_each_stage(&mut self, formula: TermId, span: Span) -> Option<Vec<TermId>> {
        (0..=self.stages().last()).map(|stage| self.read_in(formula, stage, span)).collect()
    }

    /// That a node has what it needs in each stage, and a long task at the end of its first too.
    fn needs(&mut self, node: NodeId, needed: TermId, span: Span) -> Option<Vec<TermId>> {
        let lead = self.stages().length(node) - 1;
        let mut demands = Vec::new();
        // What lasts is there later too, so the plainer rule will do. Solvers get more out of it.
        let lasts = lead > 0 && self.formula_lasts(needed);
        if !lasts {
            let implication = self.implication(node.term(), needed);
            demands = self.in_each_stage(implication, span)?;
        }
        for finish in (lead..=self.stages().last()).filter(|_| lead > 0) {
            let mut enough = self.read_in(needed, finish - lead, span)?;
            if !lasts {
                let was_finished = self.stages().at(node, finish - 1).term();
                enough = self.model.terms.push(Term::Or([was_finished, enough].into()));
            }
            self.count_expansions(2, span)?;
            demands.push(self.implication(self.stages().at(node, finish).term(), enough));
        }
        Some(demands)
    }

    /// Whether a formula plainly stays true once it is.
    fn formula_lasts(&self, formula: TermId) -> bool {
        let terms = &self.model.terms;
        let part_lasts = |part: TermId| match terms[part] {
            _ if !terms.facts(part).is_staged => true,
            Term::Node(node) => self.time.lasts[node],
            _ => false,
        };
        let is_joined = matches!(terms[formula], Term::And(_) | Term::Or(_));
        part_lasts(formula) || is_joined && terms[formula].operands().all(part_lasts)
    }

    fn implication(&mut self, premise: TermId, conclusion: TermId) -> TermId {
        let unless = self.model.terms.push(Term::Not(premise));
        self.model.terms.push(Term::Or([unless, conclusion].into()))
    }

    fn relation_formula(&mut self, relation: Relation, a: NodeId, b: NodeId) -> TermId {
        let ends = [a.term(), b.term()];
        match relation {
            Relation::Contributes | Relation::Requires | Relation::Causes => {
                self.implication(ends[0], ends[1])
            }
            Relation::Mutual => self.model.terms.push(Term::Iff(ends)),
            Relation::Conflicts => {
                let both = self.model.terms.push(Term::And(ends.into()));
                self.model.terms.push(Term::Not(both))
            }
            Relation::Binds => {
                let targets = [a, b].into_iter().flat_map(|way| &self.model.nodes[way].above);
                let both = Term::And(targets.map(|target| target.term()).collect());
                let both = self.model.terms.push(both);
                let alike = self.model.terms.push(Term::Iff(ends));
                self.implication(both, alike)
            }
        }
    }
}
