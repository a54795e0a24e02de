//! `for`: a block that is checked once for each round, with its loops' values in it.
//!
//! A pass of its own finds all rounds, before any name is declared. So it runs once for all copies
//! and variants, and a model that would be too large is refused before any of it is written out.

mod errors;
mod joins;
mod rounds;
mod uses;
mod variables;
mod ways;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::errors::{Held, MOST_MARKED};
pub use self::variables::{CellPath, Start, Variable};
use super::size::{Size, WITH_LOOPS};
use super::tables::Lookups;
use super::{Checker, Program, Site};
use crate::diagnostic::Diagnostic;
use crate::model::{Instance, InstanceId, LoopId, Loops, MatrixCell, Namespace, NamespaceId};
use crate::source::{FileId, Span};
use crate::syntax::tree::{Statement, StatementKind, nested};

/// What the pass over the loops leaves for the others.
#[derive(Debug, Default)]
pub struct Unrolled {
    pub loops: Arc<Loops>,
    /// Whether any file has a `for`, even one with an error.
    has_loops: bool,
    /// The loop of each `for`, by its place.
    by_place: FxHashMap<Span, LoopId>,
    /// What the loops add to the model, with its copies.
    pub size: Size,
    pub diagnostics: Vec<Diagnostic>,
    pub held: Vec<Held>,
    /// The names that the rows which a `where` left out would have declared, or given a body.
    pub left_out: FxHashSet<String>,
    /// The cells of a matrix that each round's `where` has read.
    pub matrix_cells: Vec<MatrixCell>,
    pub lookups: Lookups,
    /// Whether an error has cost some rounds, which may declare any name.
    pub is_incomplete: bool,
}

/// Finds the rounds of every loop.
pub fn unroll(program: &Program) -> Unrolled {
    // A `where` reads no name, so a checker without any will do.
    let mut checker = Checker::new(program, None, Vec::new());
    checker.model.namespaces.push(Namespace::default());
    let mut unroller = rounds::Unroller::new(checker);
    let mut sizes = FxHashMap::default();
    let mut has_loops = false;
    for (file, parsed) in program.files.iter_enumerated() {
        let instance = Instance { file, namespace: NamespaceId::ROOT };
        let instance = unroller.checker.model.instances.push(instance);
        let before = unroller.checker.size;
        for statement in outermost_loops(&parsed.tree.statements, file) {
            has_loops = true;
            unroller.unroll(Site::top_level(instance, statement));
        }
        sizes.insert(file, unroller.checker.size.minus(before));
    }
    let rounds::Unroller { checker, left_out, matrix_cells, .. } = unroller;
    let Checker { model, diagnostics, held, doubts, lookups, .. } = checker;
    let by_place = model.loops.all.iter_enumerated().map(|(id, each)| (each.span, id)).collect();
    let mut unrolled = Unrolled {
        loops: model.loops,
        has_loops,
        by_place,
        size: Size::default(),
        diagnostics,
        held,
        left_out,
        matrix_cells,
        lookups,
        is_incomplete: doubts.any_name,
    };
    unrolled.count_copies(program, &sizes);
    unrolled
}

/// The `for`s that are in no other. Those of a scenario count only in the model's own file.
pub fn outermost_loops(statements: &[Statement], file: FileId) -> impl Iterator<Item = &Statement> {
    let candidates = statements.iter().flat_map(move |statement| match &statement.kind {
        StatementKind::Scenario(scenario) if file == FileId::ROOT => &scenario.body[..],
        _ => std::slice::from_ref(statement),
    });
    candidates.filter(|statement| statement.as_for().is_some())
}

impl Unrolled {
    /// Works out the size from that of each file's own loops. Past a limit, no round is written out.
    fn count_copies(&mut self, program: &Program, own: &FxHashMap<FileId, Size>) {
        let Some(largest) = self.loops.all.iter().max_by_key(|each| each.rounds.len()) else {
            return;
        };
        let size = with_copies(program, FileId::ROOT, own, &mut FxHashMap::default());
        let Err(error) = program.size().plus(size).ensure_within_limits(largest.domain, WITH_LOOPS)
        else {
            self.size = size;
            return;
        };
        if self.diagnostics.iter().all(|other| other.code != error.code) {
            self.diagnostics.push(error);
        }
        self.by_place.clear();
        self.is_incomplete = true;
    }
}

/// What the loops add to a namespace that is made from a file.
fn with_copies(
    program: &Program,
    file: FileId,
    own: &FxHashMap<FileId, Size>,
    known: &mut FxHashMap<FileId, Size>,
) -> Size {
    if let Some(&size) = known.get(&file) {
        return size;
    }
    let mut size = Size::default();
    for &seen in &program.files[file].sees {
        size = size.plus(own[&seen]);
        for statement in &program.files[seen].tree.statements {
            if let StatementKind::Import { path, alias: Some(_) } = statement.kind
                && let Some(&copy) = program.files[seen].imports.get(&path)
            {
                size = size.plus(with_copies(program, copy, own, known));
            }
        }
    }
    known.insert(file, size);
    size
}

impl<'a> Checker<'a> {
    /// The loop of a `for`, unless its head has an error.
    fn loop_at(&self, statement: &Statement) -> Option<LoopId> {
        self.program.unrolled.by_place.get(&statement.span).copied()
    }

    /// Does some work on a statement; for a `for`, on each statement of its block in each round.
    pub(super) fn write_out(&mut self, site: Site<'a>, work: &mut impl FnMut(&mut Self, Site<'a>)) {
        let Some(each) = site.statement.as_for() else {
            return self.at(site, |checker| work(checker, site));
        };
        let Some(id) = self.loop_at(site.statement) else { return };
        for &round in self.program.unrolled.loops.rounds_within(id, site.round) {
            for statement in &each.body {
                self.write_out(Site { round: Some(round), statement, ..site }, work);
            }
        }
    }

    /// Declares the families of a `for`, so that a pattern knows one that no round has a member of.
    pub(super) fn declare_families_in(&mut self, instance: InstanceId, outermost: &'a Statement) {
        let tree = self.tree(instance);
        let statements = nested(std::slice::from_ref(outermost));
        for name in statements.flat_map(|statement| statement.kind.declared()) {
            if let [segment] = &name[..]
                && segment.indices.is_some()
                && !self.is_variable(tree, segment.name)
            {
                self.declare_family(instance, segment.name, segment.indices().len());
            }
        }
    }
}
