//! `X@Q2`: a term as it is read at the end of a stage.
//!
//! A reading is the same term with each node replaced by its state there. Each is made once, so a `let` stays shared.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::loops::{Start, Variable};
use crate::check::place::Place;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Term, TermId, Terms};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::Path;
use crate::words::{clipped, closest, single_spaced};

/// The readings so far.
#[derive(Default)]
pub struct Readings {
    made: FxHashMap<Reading, TermId>,
    /// In the order of their making, since an attempt at a definition may be undone.
    order: Vec<Reading>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reading {
    term: TermId,
    stage: usize,
}

/// The text that should name a stage, and where it comes from.
struct Written<'a> {
    text: Cow<'a, str>,
    span: Span,
}

impl Readings {
    /// How many there are.
    pub fn count(&self) -> usize {
        self.order.len()
    }

    /// Forgets all but the first so many.
    pub fn truncate(&mut self, count: usize) {
        for reading in self.order.drain(count..) {
            self.made.remove(&reading);
        }
    }

    /// The readings that are comparisons, each with its stage.
    pub(super) fn comparisons(&self, terms: &Terms) -> impl Iterator<Item = (TermId, usize)> {
        let all = self.made.iter().map(|(reading, &term)| (term, reading.stage));
        all.filter(|&(term, _)| matches!(terms[term], Term::Compare(..)))
    }
}

impl<'a> Checker<'a> {
    /// The stage that a word, a loop's variable or a cell names.
    pub fn stage(&mut self, place: Place, path: &'a Path) -> Option<usize> {
        self.ensure_names_allowed(place, path.span())?;
        if self.model.own_stages.is_none() {
            return self.own_stage_names(path.span()).and(None);
        }
        let last = self.stages().last();
        if self.is_passed_over(place, path) {
            return Some(last);
        }
        let written = self.written_stage(place, path)?;
        let is_word = self.start_of(place.round, path).is_none();
        let stages = self.model.own_stages.as_mut()?;
        match stages.named(&written.text) {
            Some(stage) => {
                stages.uses.extend(is_word.then_some((written.span, stage)));
                Some(stage)
            }
            None if place.is_moot && !is_word => Some(last),
            None => {
                self.report(self.no_such_stage(&written, is_word));
                None
            }
        }
    }

    fn written_stage(&mut self, place: Place, path: &'a Path) -> Option<Written<'a>> {
        let span = path.span();
        match self.start_of(place.round, path) {
            Some(Start { variable: Variable::Cell(cell), rest: [] }) => {
                let cell = self.cell(place, cell)?;
                if self.is_empty(cell) {
                    let help = "leave such rows out, as in `for row in ... where row.Due != \"\"`";
                    self.report(self.empty_cell(cell, "a stage").help(help));
                    return None;
                }
                self.one_cell(cell).map(|cell| Written { text: cell.text.into(), span: cell.span })
            }
            Some(Start { variable: Variable::Text(text), rest: [] }) => {
                Some(Written { text: self.string_at(text), span })
            }
            Some(Start { variable: Variable::Number(number), rest: [] }) => {
                Some(Written { text: number.to_string().into(), span })
            }
            None if path.as_word().is_some() => Some(Written { text: self.name(span), span }),
            _ => {
                let message = "a stage is a name, a loop's variable or a cell";
                let help = "the stage comes last, as in `Login.cost@Q2`";
                self.report(Diagnostic::at(Code::WrongKind, span, message).help(help));
                None
            }
        }
    }

    fn no_such_stage(&self, written: &Written, is_word: bool) -> Diagnostic {
        let stages = self.stages();
        let shown = clipped(&single_spaced(&written.text), 40);
        let message = format!("there is no stage named `{shown}`");
        let error = Diagnostic::at(Code::UnknownName, written.span, message);
        match closest(&written.text, stages.names.iter().map(|stage| &*stage.name)) {
            Some(meant) if is_word => {
                error.fix_with_guess(meant, written.span, spelling::written(meant))
            }
            _ => error.help(stages.listing()),
        }
    }

    /// The term of `value@stage`, given the term of the value.
    pub fn dated(&mut self, place: Place, value: Option<TermId>, path: &'a Path) -> Option<TermId> {
        let stage = self.stage(place, path)?;
        let reading = self.read_in(value?, stage, path.span())?;
        Some(self.pinned(reading))
    }

    /// A term that is the same in whichever stage it is read.
    fn pinned(&mut self, term: TermId) -> TermId {
        let terms = &mut self.model.terms;
        let facts = terms.facts(term);
        if !facts.is_staged {
            return term;
        }
        let same = if facts.is_bool {
            Term::And([term].into())
        } else {
            Term::Sum([(Number::ONE, term)].into())
        };
        let same = terms.push(same);
        terms.set_staged(same, false);
        same
    }

    /// A term as it is at the end of a stage. `None` past the limit, which is reported at the span.
    pub(super) fn read_in(&mut self, root: TermId, stage: usize, span: Span) -> Option<TermId> {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            if self.known_reading(term, stage).is_some() {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            let original = &self.model.terms[term];
            pending
                .extend(original.operands().filter(|&it| self.known_reading(it, stage).is_none()));
            if pending.len() == waiting {
                let reading =
                    original.with_operands(|it| self.known_reading(it, stage).unwrap_or(it));
                self.count_expansions(reading.operands().count(), span)?;
                let reading = self.model.terms.push_reading(term, reading);
                self.time.readings.made.insert(Reading { term, stage }, reading);
                self.time.readings.order.push(Reading { term, stage });
            }
        }
        self.known_reading(root, stage)
    }

    fn known_reading(&self, term: TermId, stage: usize) -> Option<TermId> {
        match self.model.terms[term] {
            _ if stage == self.stages().last() || !self.model.terms.facts(term).is_staged => {
                Some(term)
            }
            Term::Node(node) => Some(self.stages().at(node, stage).term()),
            _ => self.time.readings.made.get(&Reading { term, stage }).copied(),
        }
    }
}
