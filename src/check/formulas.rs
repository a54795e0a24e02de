//! The statements that hold formulas: constraints, prerequisites, expectations and objectives.

use rustc_hash::FxHashMap;

use super::expression::Place;
use super::{Checker, Function, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Claim, Expect, Instance, InstanceId, Item, Mode, NamespaceId, Objective, Rule, ScenarioId,
};
use crate::source::Span;
use crate::syntax::one_line;
use crate::syntax::tree::{ExprId, ExprKind, Property, Sense, Statement, StatementKind};

impl Checker<'_> {
    pub(super) fn check_formulas(&mut self) {
        for (node, body) in self.bodies.clone() {
            let instance = self.model.nodes[node].instance;
            for property in body {
                if let &Property::Prerequisite { span, when, formula } = property
                    && let Some(formula) =
                        self.formula(Place { instance, body_of: Some(node) }, formula)
                {
                    self.add_rule(
                        Scope { instance, scenario: ScenarioId::TOP_LEVEL },
                        span,
                        Claim::Prerequisite { node, when, formula },
                    );
                }
            }
        }
        let mut objectives = FxHashMap::default();
        for (scope, &Statement { span, ref kind }) in self.claims.clone() {
            let place = Place::at(scope.instance);
            match *kind {
                StatementKind::Constraint(formula) => self.constraint(scope, span, formula),
                StatementKind::Sugar(call) => self.sugar(scope, span, call),
                StatementKind::Expect(claim) => {
                    // After an error the model is never solved, so any term will do.
                    let claim =
                        claim.map(|formula| self.formula(place, formula).unwrap_or_default());
                    self.model.scenarios[scope.scenario].expectations.push(Expect { claim, span });
                }
                StatementKind::Objective { sense, value } => {
                    let first = *objectives.entry(scope).or_insert(span);
                    if first != span {
                        let error = Diagnostic::at(
                            Code::TwoObjectives,
                            span,
                            "there is an objective here already",
                        );
                        self.report(error.label(first, "the first objective").help(
                            "rank several with `lex(a, b)`, or compare them with `pareto(a, b)`",
                        ));
                    }
                    self.model.scenarios[scope.scenario].objective =
                        self.objective(place, span, sense, value);
                }
                _ => {}
            }
        }
        self.check_requested_objective();
    }

    /// The command line's objective is a file of its own that sees all that the model's file sees.
    fn check_requested_objective(&mut self) {
        let Some(file) = self.program.requested_objective else { return };
        let own = std::mem::replace(
            &mut self.model.instances[InstanceId::ROOT],
            Instance { file, namespace: NamespaceId::ROOT },
        );
        if let Some(&Statement { span, kind: StatementKind::Objective { sense, value } }) =
            self.tree(InstanceId::ROOT).statements.first()
        {
            self.model.requested_objective =
                self.objective(Place::at(InstanceId::ROOT), span, sense, value);
        }
        self.model.instances[InstanceId::ROOT] = own;
    }

    fn add_rule(&mut self, scope: Scope, span: Span, claim: Claim) {
        self.model.scenarios[scope.scenario].rules.push(Rule {
            claim,
            span: Some(span),
            instance: scope.instance,
        });
    }

    fn constraint(&mut self, scope: Scope, span: Span, formula: ExprId) {
        if let Some(formula) = self.formula(Place::at(scope.instance), formula) {
            self.add_rule(scope, span, Claim::Constraint(formula));
        }
    }

    fn sugar(&mut self, scope: Scope, span: Span, call: ExprId) {
        if let ExprKind::Call(name, _) = self.expr(Place::at(scope.instance), call).kind
            && let Some(function) =
                Function::named(&self.name(name)).filter(|function| !function.is_sugar())
        {
            let error = Diagnostic::at(
                Code::WrongType,
                name,
                format!("`{}` cannot stand alone as a statement", function.name),
            );
            return self.report(error.help("use it after `constraint`, `minimize` or `maximize`"));
        }
        self.constraint(scope, span, call);
    }

    fn objective(
        &mut self,
        place: Place,
        span: Span,
        sense: Sense,
        value: ExprId,
    ) -> Option<Objective> {
        let mut expr = self.expr(place, value);
        while let ExprKind::Group(inner) = expr.kind {
            expr = self.expr(place, inner);
        }
        let (mode, items) = match &expr.kind {
            ExprKind::Call(name, items)
                if Function::named(&self.name(*name)).is_some_and(Function::is_objective) =>
            {
                match self.function(expr.span, *name, items.len())?.name {
                    "pareto" => (Mode::Pareto, &items[..]),
                    "each" => (Mode::Each, &items[..]),
                    _ => (Mode::Lex, &items[..]),
                }
            }
            _ => (Mode::Lex, &[value][..]),
        };
        let items: Vec<_> = items.iter().map(|&item| self.item(place, mode, sense, item)).collect();
        Some(Objective { mode, items: items.into_iter().collect::<Option<_>>()?, span: Some(span) })
    }

    fn item(&mut self, place: Place, mode: Mode, sense: Sense, item: ExprId) -> Option<Item> {
        let (sense, item) = match self.expr(place, item).kind {
            ExprKind::Directed(own, inner) => (own, inner),
            _ => (sense, item),
        };
        let (term, expr) = (self.number(place, item)?, self.expr(place, item));
        if mode == Mode::Pareto && self.model.terms.facts(term).uses_var {
            let error = Diagnostic::at(
                Code::BadObjective,
                expr.span,
                "an item of `pareto` cannot depend on a `var`",
            );
            self.report(error.note("its front could have infinitely many points"));
        }
        let name = match &expr.kind {
            ExprKind::Path(path) => {
                let parts: Vec<_> = path
                    .0
                    .iter()
                    .map(|&part| crate::model::display_name(&self.name(part)).into_owned())
                    .collect();
                parts.join(".")
            }
            _ => one_line(self.text(expr.span)),
        };
        Some(Item { name, sense, term })
    }
}
