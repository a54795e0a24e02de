//! The statements that hold formulas: constraints, prerequisites, expectations and objectives.

use rustc_hash::FxHashMap;

use super::names::Name;
use super::place::Place;
use super::{Body, Checker, Scope, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Claim, Expect, Item, Mode, Objective};
use crate::source::Span;
use crate::syntax::functions::{Builtin, Function};
use crate::syntax::one_line;
use crate::syntax::tree::{ExprId, ExprKind, Property, Sense, StatementKind};

/// Where the first objective of each scope stands.
type Objectives = FxHashMap<Scope, Span>;

impl<'a> Checker<'a> {
    /// Adds their rules, expectations and objectives to the scenarios.
    pub(super) fn check_formulas(&mut self) {
        for body in self.bodies.clone() {
            self.at(body.site, |checker| checker.check_prerequisites(body));
        }
        let mut objectives = Objectives::default();
        for site in self.claims.clone() {
            self.at(site, |checker| checker.check_formula(site, &mut objectives));
        }
    }

    fn check_formula(&mut self, site: Site<'a>, objectives: &mut Objectives) {
        let span = site.statement.span;
        let place = self.place(site);
        match site.statement.kind {
            StatementKind::Constraint(condition) if self.is_requested(site.instance) => {
                self.select_elements(place, condition)
            }
            StatementKind::Constraint(formula) => self.constraint(site, formula),
            StatementKind::Sugar(call) => self.sugar(site, call),
            StatementKind::Expect(claim) => {
                // After an error the model is never solved, so any term will do.
                let claim = claim.map(|formula| self.formula(place, formula).unwrap_or_default());
                let expect = Expect { claim, span, round: site.round };
                self.model.scenarios[site.scenario].expectations.push(expect);
            }
            StatementKind::Objective { sense, value } if self.is_requested(site.instance) => {
                self.model.requested_objective = self.objective(place, span, sense, value);
            }
            StatementKind::Objective { sense, value } => {
                let first = *objectives.entry(site.scope()).or_insert(span);
                if first != span {
                    self.report(second_objective(span, first));
                }
                self.model.scenarios[site.scenario].objective =
                    self.objective(place, span, sense, value);
            }
            StatementKind::Element(_)
            | StatementKind::Refines { .. }
            | StatementKind::With { .. }
            | StatementKind::Attribute { .. }
            | StatementKind::TextAttribute { .. }
            | StatementKind::Let { .. }
            | StatementKind::Set { .. }
            | StatementKind::Var { .. }
            | StatementKind::Import { .. }
            | StatementKind::Stages(_)
            | StatementKind::Scenario(_)
            | StatementKind::For(_)
            | StatementKind::Relation { .. }
            | StatementKind::Prefer { .. }
            | StatementKind::Mark { .. } => {}
        }
    }

    /// Each name that a cell lists is a rule of its own, so that a conflict can tell which it needs.
    fn check_prerequisites(&mut self, Body { node, site, properties }: Body<'a>) {
        let place = Place { body_of: Some(node), ..self.place(site) };
        for property in properties {
            let &Property::Prerequisite { span, when, formula } = property else { continue };
            for formula in self.formulas(place, &[formula]).unwrap_or_default() {
                self.add_rule(site, span, Claim::Prerequisite { node, when, formula });
            }
        }
    }

    fn constraint(&mut self, site: Site, formula: ExprId) {
        if let Some(formula) = self.formula(self.place(site), formula) {
            self.add_rule(site, site.statement.span, Claim::Constraint(formula));
        }
    }

    fn sugar(&mut self, site: Site, call: ExprId) {
        if let ExprKind::Call(name, _) = self.tree(site.instance)[call].kind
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
        self.constraint(site, call);
    }

    fn objective(
        &mut self,
        place: Place,
        span: Span,
        sense: Sense,
        value: ExprId,
    ) -> Option<Objective> {
        let expr = self.tree(place.instance).ungrouped(value);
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
                let names = self.one_name(place, path)?;
                Vec::from_iter(names.iter().map(Name::for_programs)).join(".")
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
        | Total | Sum | Default | Known | Has => None,
    }
}

fn second_objective(span: Span, first: Span) -> Diagnostic {
    Diagnostic::at(Code::TwoObjectives, span, "there is an objective here already")
        .label(first, "the first objective")
        .help("rank several with `lex(a, b)`, or compare them with `pareto(a, b)`")
}
