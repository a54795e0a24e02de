//! Imports, names, types and the graph's rules: from files to a [`Model`].
//!
//! Each file here adds one pass to the `Checker`. No pass stops at an error.

mod alternatives;
mod bodies;
mod calls;
mod chains;
mod command_line;
mod constants;
mod cycles;
mod declare;
mod definitions;
mod exclusive;
mod expression;
mod formulas;
mod graph;
mod lints;
mod load;
mod loops;
mod marks;
mod mends;
mod names;
mod omissions;
mod paths;
mod place;
mod products;
mod program;
mod relations;
mod resolve;
mod scenarios;
mod sites;
mod size;
mod subtotals;
mod suggest;
mod symbols;
mod tables;
mod texts;
mod time;
mod titles;
mod together;
mod totals;
mod values;
mod variants;

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

pub use alternatives::Alternative;
pub use program::{Import, Program};
pub use together::Together;

pub use crate::syntax::functions::{FUNCTIONS, Function};

use self::sites::{Block, Body, Refinement, Scope, Site};
use crate::diagnostic::{Code, Diagnostic, has_errors};
use crate::ids::IndexVec;
use crate::model::{
    Claim, FamilyId, InstanceId, LoopId, Model, NodeId, Reading, Rule, ScenarioId, SymbolId,
    Variants,
};
use crate::source::{FileId, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{Scenario, Tree};

/// A model as far as it was understood, with its files and what is wrong in them.
#[derive(Debug)]
pub struct Checked {
    pub program: Program,
    pub model: Variants,
    pub diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// The model, if it has no error, and so may be solved.
    pub fn valid(&self) -> Option<&Variants> {
        (!has_errors(&self.diagnostics)).then_some(&self.model)
    }

    /// The warning for whoever solves a valid model that leaves nothing to choose.
    pub fn emptiness_warning(&self) -> Option<Diagnostic> {
        self.valid().filter(|model| model.is_empty())?;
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
    program.unrolled = loops::unroll(&program);
    let mut found = std::mem::take(&mut program.diagnostics);
    found.append(&mut program.unrolled.diagnostics);
    let (model, diagnostics) = variants::check_each(&program, found);
    Checked { program, model, diagnostics: distinct(diagnostics) }
}

/// In order of place. A file that is copied many times has each of its mistakes once.
fn distinct(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut seen = FxHashSet::default();
    diagnostics.retain(|found| seen.insert((found.code, found.span(), found.message.clone())));
    diagnostics.sort_by_key(Diagnostic::span);
    diagnostics
}

/// What comes of going through all the passes once.
struct Run {
    model: Model,
    diagnostics: Vec<Diagnostic>,
    size: size::Size,
    /// The first `set` of each scenario that has one, the top level too.
    first_sets: BTreeMap<ScenarioId, Span>,
}

struct Checker<'a> {
    program: &'a Program,
    /// The one of the program's alternatives that is in force.
    alternative: Option<FileId>,
    model: Model,
    diagnostics: Vec<Diagnostic>,
    /// The diagnostics that came up in a round. They wait here to be joined with those of the others.
    held: Vec<loops::Held>,
    size: size::Size,
    expansions: size::Expansions,
    /// For each instance, the instances that it imports, each with its statement.
    imports: IndexVec<InstanceId, Vec<(InstanceId, Span)>>,
    /// Where each node is declared.
    sites: IndexVec<NodeId, Site<'a>>,
    /// Where each attribute, `let` and `var` is declared.
    value_sites: FxHashMap<SymbolId, Site<'a>>,
    bodies: Vec<Body<'a>>,
    blocks: Vec<Block<'a>>,
    /// For each refinement, whether it has sources, and all were understood.
    is_whole: IndexVec<NodeId, bool>,
    /// The statements that declare nothing.
    claims: Vec<Site<'a>>,
    /// The named scenarios of the model's own file.
    scopes: Vec<&'a Scenario>,
    marks: Vec<(Site<'a>, Rule)>,
    /// A `free` for each stage, from one that names none. Any written mark goes over it.
    implied_marks: Vec<(Site<'a>, Rule)>,
    /// The nodes that a cell or a name with indices stands for, in a relation or a formula.
    tied_by_cells: Vec<NodeId>,
    /// The table of each loop that has one.
    readings: IndexVec<LoopId, Option<&'a Reading>>,
    families: names::Families,
    definitions: definitions::Definitions<'a>,
    constants: constants::Constants<'a>,
    texts: texts::Texts,
    subtotals: subtotals::Subtotals,
    time: time::Time<'a>,
    gaps: tables::Gaps<'a>,
    lookups: tables::Lookups,
    doubts: Doubts<'a>,
    suggestions: suggest::Suggestions,
}

/// What earlier errors have left uncertain, so that one mistake gives one error.
#[derive(Default)]
struct Doubts<'a> {
    /// Names in skipped text, which may have been declared or used there.
    skipped: FxHashSet<Cow<'a, str>>,
    /// Symbols that a misspelt or duplicate name may have meant.
    meant: FxHashSet<SymbolId>,
    /// Families that a wrong name or index may have meant a member of.
    families: FxHashSet<FamilyId>,
    /// Whether an unknown source may have meant any element.
    any_source: bool,
    /// Whether rounds that were not written out may declare any name.
    any_name: bool,
}

impl<'a> Checker<'a> {
    /// With the `set`s of a scenario in force; or with none, to check the model as it is written.
    fn new(program: &'a Program, sets_of: Option<ScenarioId>, found: Vec<Diagnostic>) -> Self {
        let unrolled = &program.unrolled;
        Self {
            program,
            alternative: None,
            model: Model {
                sources: program.sources.clone(),
                overrides: program.overrides.clone(),
                loops: unrolled.loops.clone(),
                matrix_cells: unrolled.matrix_cells.clone(),
                ..Model::default()
            },
            diagnostics: found,
            held: unrolled.held.clone(),
            size: program.size().plus(unrolled.size),
            expansions: size::Expansions::default(),
            imports: IndexVec::new(),
            sites: IndexVec::new(),
            value_sites: FxHashMap::default(),
            bodies: Vec::new(),
            blocks: Vec::new(),
            is_whole: IndexVec::new(),
            claims: Vec::new(),
            scopes: Vec::new(),
            marks: Vec::new(),
            implied_marks: Vec::new(),
            tied_by_cells: Vec::new(),
            readings: unrolled.loops.all.iter().map(|each| each.reading.as_deref()).collect(),
            families: names::Families::default(),
            definitions: definitions::Definitions::default(),
            constants: constants::Constants::of(sets_of),
            texts: texts::Texts::default(),
            subtotals: subtotals::Subtotals::default(),
            time: time::Time::default(),
            gaps: tables::Gaps::default(),
            lookups: unrolled.lookups.clone(),
            doubts: Doubts { any_name: unrolled.is_incomplete, ..Doubts::default() },
            suggestions: suggest::Suggestions::default(),
        }
    }

    fn run(mut self) -> Run {
        self.declare();
        self.list_sources();
        self.link_refinements();
        self.find_elements_without_way();
        self.assign_roles();
        self.order_bottom_up();
        self.declare_own_stages();
        self.add_free_terms();
        self.link_stages();
        self.add_bodies();
        self.declare_scenarios();
        self.check_exclusive();
        self.collect_sets();
        self.check_relations();
        self.define_never_satisfied();
        self.check_marks();
        self.collect_lengths();
        self.define_values();
        self.define_lengths();
        self.check_formulas();
        self.diagnostics.extend(self.subtotals.past_limit.take());
        self.model.matrix_cells.sort_unstable();
        self.model.matrix_cells.dedup();
        self.join_held_diagnostics();
        if self.constants.are_as_written() {
            self.check_sets();
            self.refuse_lets_as_indices();
            self.record_uses_in_loops();
            self.lint();
            self.warn_of_gaps();
            self.join_held_diagnostics();
        }
        self.write_out_stages();
        self.diagnostics.extend(self.expansions.past_limit.take());
        self.collect_titles();
        for scenario in &mut self.model.scenarios {
            scenario.rules.sort_by_key(|rule| (rule.instance, rule.span));
        }
        self.model.let_uses.sort_unstable();
        self.model.let_uses.dedup();
        let first_sets = self.constants.first_sets();
        Run { model: self.model, diagnostics: self.diagnostics, size: self.size, first_sets }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn add_rule(&mut self, site: Site, span: Span, claim: Claim) {
        self.model.scenarios[site.scenario].rules.push(site.rule(span, claim));
    }

    fn text(&self, span: Span) -> &'a str {
        self.program.sources.text(span)
    }

    /// The name at a span, of a model's file or of a table.
    fn name(&self, span: Span) -> Cow<'a, str> {
        if self.is_cell(span) { self.name_in_cell(span) } else { spelling::name(self.text(span)) }
    }

    fn tree(&self, instance: InstanceId) -> &'a Tree {
        &self.program.files[self.model.instances[instance].file].tree
    }

    /// A node's name without the prefix of its copy, so that all copies give the same message.
    fn local_name(&self, node: NodeId) -> String {
        if let Some(stage) = self.model.early_stage_name(node) {
            return format!("{}@{stage}", self.local_name(self.model.declared(node)));
        }
        let node = &self.model.nodes[node];
        match node.symbol {
            Some(symbol) => self.model.symbols[symbol].name.to_string(),
            None => self.text(node.span).trim_matches('`').into(),
        }
    }

    /// Whether text that was not understood may have used the symbol.
    fn in_doubt(&self, symbol: SymbolId) -> bool {
        self.doubts.any_source
            || self.doubts.any_name
            || self.doubts.meant.contains(&symbol)
            || self.doubts.skipped.contains(self.model.base_name(symbol))
            || self.model.symbols[symbol]
                .family
                .is_some_and(|it| self.doubts.families.contains(&it))
    }
}
