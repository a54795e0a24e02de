//! The statements that hold formulas: constraints, prerequisites, expectations and objectives.

use rustc_hash::FxHashMap;

use super::expression::Place;
use super::{Checker, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Claim, Expect, Instance, InstanceId, Item, Mode, NamespaceId, Objective, display_name,
};
use crate::source::Span;
use crate::syntax::functions::{Builtin, Function};
use crate::syntax::one_line;
use crate::syntax::tree::{ExprId, ExprKind, Property, Sense, Statement, StatementKind};

impl Checker<'_> {
    /// Adds their rules, expectations and objectives to the scenarios.
    pub(super) fn check_formulas(&mut self) {
        self.check_prerequisites();
        let mut first_objectives = FxHashMap::default();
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
                    let first = *first_objectives.entry(scope).or_insert(span);
                    if first != span {
                        self.report(second_objective(span, first));
                    }
                    self.model.scenarios[scope.scenario].objective =
                        self.objective(place, span, sense, value);
                }
                StatementKind::Element(_)
                | StatementKind::Refines { .. }
                | StatementKind::Attribute { .. }
                | StatementKind::Let { .. }
                | StatementKind::Var { .. }
                | StatementKind::Import { .. }
                | StatementKind::Scenario(_)
                | StatementKind::Relation { .. }
                | StatementKind::Prefer { .. }
                | StatementKind::Mark { .. } => {}
            }
        }
        self.check_requested_objective();
    }

    fn check_prerequisites(&mut self) {
        for (node, body) in self.bodies.clone() {
            let instance = self.model.nodes[node].instance;
            let place = Place { instance, body_of: Some(node) };
            for property in body {
                if let &Property::Prerequisite { span, when, formula } = property
                    && let Some(formula) = self.formula(place, formula)
                {
                    let claim = Claim::Prerequisite { node, when, formula };
                    self.add_rule(Scope::top_level(instance), span, claim);
                }
            }
        }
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
        let (mode, items) = if let ExprKind::Call(name, items) = &expr.kind
            && let Some(mode) = Function::named(&self.name(*name)).and_then(mode_of)
        {
            self.function(expr.span, *name, items.len())?;
            (mode, &items[..])
        } else {
            (Mode::Lex, &[value][..])
        };
        let items: Vec<_> = items.iter().map(|&item| self.item(place, mode, sense, item)).collect();
        Some(Objective { mode, items: items.into_iter().collect::<Option<_>>()?, span: Some(span) })
    }

    fn item(&mut self, place: Place, mode: Mode, sense: Sense, item: ExprId) -> Option<Item> {
        let (sense, item) = match self.expr(place, item).kind {
            ExprKind::Directed(own, inner) => (own, inner),
            _ => (sense, item),
        };
        let term = self.number(place, item)?;
        let expr = self.expr(place, item);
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
                    .map(|&part| display_name(&self.name(part)).into_owned())
                    .collect();
                parts.join(".")
            }
            _ => one_line(self.text(expr.span)),
        };
        Some(Item { name, sense, term })
    }
}

/// How a function combines the items of an objective, if that is what it does.
fn mode_of(function: &Function) -> Option<Mode> {
    use Builtin::*;
    match function.builtin {
        Lex => Some(Mode::Lex),
        Pareto => Some(Mode::Pareto),
        Each => Some(Mode::Each),
        Requires | Causes | Alt | OneOf | AtMostOne | AtLeastOne | Count | Min | Max | Abs
        | Total | Sum => None,
    }
}

fn second_objective(span: Span, first: Span) -> Diagnostic {
    Diagnostic::at(Code::TwoObjectives, span, "there is an objective here already")
        .label(first, "the first objective")
        .help("rank several with `lex(a, b)`, or compare them with `pareto(a, b)`")
}
