//! Imports, names, types and the graph's rules: from files to a [`Model`].
//!
//! Each file here adds one pass to the `Checker`. No pass stops at an error.

mod calls;
mod cycles;
mod declare;
mod definitions;
mod expression;
mod formulas;
mod graph;
mod lints;
mod load;
mod marks;
mod omissions;
mod relations;
mod resolve;
mod scenarios;
mod suggest;
mod totals;
mod values;

use std::borrow::Cow;

use rustc_hash::FxHashSet;

pub use load::{Import, Program};

pub use crate::syntax::functions::{FUNCTIONS, Function};

use crate::diagnostic::{Code, Diagnostic, has_errors};
use crate::ids::IndexVec;
use crate::model::{Claim, InstanceId, Model, NodeId, Rule, ScenarioId, SymbolId};
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{Path, Property, Scenario, Statement, Tree, Way};

/// A model as far as it was understood, with its files and what is wrong in them.
#[derive(Debug)]
pub struct Checked {
    pub program: Program,
    pub model: Model,
    pub diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// The model, if it has no error, and so may be solved.
    pub fn valid(&self) -> Option<&Model> {
        (!has_errors(&self.diagnostics)).then_some(&self.model)
    }

    /// The warning for whoever solves a valid model that has no element.
    pub fn emptiness_warning(&self) -> Option<Diagnostic> {
        self.valid().filter(|model| model.nodes.is_empty())?;
        let source = self.program.sources.root();
        let warning = Diagnostic::at(Code::NoElement, Span::default(), "the model has no element");
        if source.text.trim().is_empty() {
            return Some(warning.note(format!("`{}` is empty", source.name)));
        }
        Some(warning.note("an element is a requirement, a goal, a task or an assumption"))
    }
}

/// Checks a program and builds its model.
pub fn check(mut program: Program) -> Checked {
    let diagnostics = std::mem::take(&mut program.diagnostics);
    let mut checker = Checker {
        program: &program,
        model: Model::default(),
        diagnostics,
        imports: IndexVec::new(),
        bodies: Vec::new(),
        blocks: Vec::new(),
        claims: Vec::new(),
        scopes: Vec::new(),
        marks: Vec::new(),
        definitions: definitions::Definitions::default(),
        doubts: Doubts::default(),
        suggestions: suggest::Suggestions::default(),
    };
    checker.declare();
    checker.link_refinements();
    checker.assign_roles();
    checker.order_bottom_up();
    checker.declare_scenarios();
    checker.check_relations();
    checker.check_marks();
    checker.define_values();
    checker.check_formulas();
    checker.lint();

    let Checker { mut model, mut diagnostics, .. } = checker;
    for scenario in &mut model.scenarios {
        scenario.rules.sort_by_key(|rule| (rule.instance, rule.span));
    }
    // A file that is copied many times has each of its mistakes once.
    let mut seen = FxHashSet::default();
    diagnostics.retain(|found| seen.insert((found.code, found.span(), found.message.clone())));
    diagnostics.sort_by_key(Diagnostic::span);
    Checked { program, model, diagnostics }
}

struct Checker<'a> {
    program: &'a Program,
    model: Model,
    diagnostics: Vec<Diagnostic>,
    /// For each instance, the instances that it imports, each with its statement.
    imports: IndexVec<InstanceId, Vec<(InstanceId, Span)>>,
    bodies: Vec<(NodeId, &'a [Property])>,
    blocks: Vec<Block<'a>>,
    /// The statements that declare nothing.
    claims: Vec<(Scope, &'a Statement)>,
    /// The named scenarios of the model's own file.
    scopes: Vec<&'a Scenario>,
    marks: Vec<(Scope, Rule)>,
    definitions: definitions::Definitions,
    doubts: Doubts<'a>,
    suggestions: suggest::Suggestions,
}

/// Where a statement stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Scope {
    instance: InstanceId,
    scenario: ScenarioId,
}

impl Scope {
    fn top_level(instance: InstanceId) -> Self {
        Self { instance, scenario: ScenarioId::TOP_LEVEL }
    }
}

/// A `refines` block.
struct Block<'a> {
    instance: InstanceId,
    target: &'a Path,
    /// Each way, with its node.
    ways: Vec<(NodeId, &'a Way)>,
}

/// What earlier errors have left uncertain, so that one mistake gives one error.
#[derive(Default)]
struct Doubts<'a> {
    /// Names in skipped text, which may have been declared or used there.
    skipped: FxHashSet<Cow<'a, str>>,
    /// Symbols that a misspelt or duplicate name may have meant.
    meant: FxHashSet<SymbolId>,
    /// Whether an unknown source may have meant any element.
    any_source: bool,
}

impl<'a> Checker<'a> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn add_rule(&mut self, scope: Scope, span: Span, claim: Claim) {
        let rule = Rule { claim, span: Some(span), instance: scope.instance };
        self.model.scenarios[scope.scenario].rules.push(rule);
    }

    fn text(&self, span: Span) -> &'a str {
        self.program.sources.text(span)
    }

    fn name(&self, span: Span) -> Cow<'a, str> {
        spelling::name(self.text(span))
    }

    fn tree(&self, instance: InstanceId) -> &'a Tree {
        &self.program.files[self.model.instances[instance].file].tree
    }

    /// A node's name without the prefix of its copy, so that all copies give the same message.
    fn local_name(&self, node: NodeId) -> &'a str {
        self.text(self.model.nodes[node].span).trim_matches('`')
    }

    /// Whether text that was not understood may have used the symbol.
    fn in_doubt(&self, symbol: SymbolId) -> bool {
        self.doubts.any_source
            || self.doubts.meant.contains(&symbol)
            || self.doubts.skipped.contains(&*self.model.symbols[symbol].name)
    }
}
