//! Which rounds a `for` has: `where` leaves some values out, and `by` joins the rows that are left.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::joins::Candidates;
use crate::check::place::{Ban, Place};
use crate::check::size::Size;
use crate::check::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Loop, LoopId, Loops, MatrixCell, Round, RoundId, RoundValue, RowCell};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::{Domain, For, Names, Path, Statement, StatementKind, nested};
use crate::table::{RecordId, fold};
use crate::words::grouped;

/// After so many rounds with an error, a loop that is not one table's is given up.
const MOST_FAILED: usize = 1_000;

/// The state of the pass.
pub struct Unroller<'a> {
    pub checker: Checker<'a>,
    pub left_out: FxHashSet<String>,
    pub matrix_cells: Vec<MatrixCell>,
    /// What counts against [`limits::ROUNDS`].
    tried: usize,
}

/// A `for` whose rounds are being found.
#[derive(Clone, Copy)]
pub struct Open<'a> {
    pub id: LoopId,
    pub site: Site<'a>,
    pub each: &'a For,
    pub values: Values<'a>,
}

/// All that a loop's variable could stand for.
#[derive(Clone, Copy)]
pub enum Values<'a> {
    Rows { count: usize },
    Numbers { first: i64, count: usize },
    Texts(&'a [Span]),
}

impl Values<'_> {
    /// How many values there are.
    pub fn count(self) -> usize {
        match self {
            Self::Rows { count } | Self::Numbers { count, .. } => count,
            Self::Texts(texts) => texts.len(),
        }
    }

    fn get(self, position: usize) -> RoundValue {
        match self {
            Self::Rows { .. } => RoundValue::Row(smallvec![RecordId::new(position)]),
            Self::Numbers { first, .. } => RoundValue::Number(first + position as i64),
            Self::Texts(texts) => RoundValue::Text(texts[position]),
        }
    }
}

impl<'a> Unroller<'a> {
    /// The checker must have an instance for each file whose loops are asked for.
    pub fn new(checker: Checker<'a>) -> Self {
        Self { checker, left_out: FxHashSet::default(), matrix_cells: Vec::new(), tried: 0 }
    }

    /// Finds the rounds of an outermost `for`, and of all inside it.
    pub fn unroll(&mut self, site: Site<'a>) {
        self.unroll_within(site, None);
    }

    fn unroll_within(&mut self, site: Site<'a>, outer: Option<LoopId>) {
        let Some(each) = site.statement.as_for() else { return };
        let Some(open) = self.open(site, each, outer) else { return };
        let outer_rounds = match outer {
            Some(outer) => {
                self.checker.model.loops[outer].rounds.iter().copied().map(Some).collect()
            }
            None => vec![None],
        };
        let (first, held) = (self.loops().rounds.len(), self.checker.held.len());
        if self.find_rounds(open, &outer_rounds).is_none() {
            self.checker.doubts.any_name = true;
            self.loops().all[open.id].rounds = Vec::new();
            // A loop past a limit has millions of rounds, which only a diagnostic would still need.
            if self.checker.held.len() == held {
                self.matrix_cells.retain(|cell| cell.round.index() < first);
                self.loops().rounds.truncate(first);
                self.loops().rounds.shrink_to_fit();
            }
        }
        for statement in &each.body {
            self.unroll_within(Site { statement, ..site }, Some(open.id));
        }
    }

    /// The loops, which nothing shares yet.
    pub fn loops(&mut self) -> &mut Loops {
        Arc::make_mut(&mut self.checker.model.loops)
    }

    /// Adds a loop without rounds, unless its head has an error.
    fn open(&mut self, site: Site<'a>, each: &'a For, outer: Option<LoopId>) -> Option<Open<'a>> {
        let checker = &mut self.checker;
        let head = &each.head;
        let file = &checker.program.files[head.variable.file];
        let reading = head.domain.table().and_then(|path| file.readings.get(&path));
        let errors = checker.misused_variable(site, each);
        let is_sound = errors.is_empty();
        checker.diagnostics.extend(errors);
        let values = match &head.domain {
            // The loader has reported a table that it could not read.
            Domain::Table(_) => Some(Values::Rows { count: reading?.table.records().len() }),
            Domain::Numbers(ends) => checker.range_of(*ends),
            Domain::Texts(_, texts) => Some(Values::Texts(texts)),
            Domain::Stages(word) => checker.own_stage_names(*word).map(Values::Texts),
        };
        let Some(values) = values.filter(|_| is_sound) else {
            checker.doubts.any_name = true;
            return None;
        };
        let mut added =
            Loop::new(site.statement.span, &checker.name(head.variable), head.domain.span(), outer);
        added.reading = reading.cloned();
        added.filter = head.filter.map(|filter| checker.tree(site.instance)[filter].span);
        checker.readings.push(reading.map(|reading| &**reading));
        Some(Open { id: self.loops().all.push(added), site, each, values })
    }

    /// `None` if the loop passes a limit, or is given up.
    fn find_rounds(&mut self, open: Open<'a>, outer_rounds: &[Option<RoundId>]) -> Option<()> {
        let head = &open.each.head;
        let candidates = self.candidates(open, outer_rounds);
        let tries = candidates.total();
        let block = block_size(open.each);
        let is_sure = head.filter.is_none() && head.by.is_none();
        let sure_size = if is_sure { block.times(tries) } else { Size::default() };
        self.checker
            .grow(sure_size.plus(self.table_size(open)), head.domain.span())
            .then_some(())?;
        self.count_tries(open, tries)?;

        let mut is_taken = vec![false; if head.filter.is_some() { open.values.count() } else { 0 }];
        let is_lone_table = outer_rounds == [None] && head.domain.table().is_some();
        let most_held =
            self.checker.held.len() + if is_lone_table { usize::MAX / 2 } else { MOST_FAILED };
        for (number, &outer) in outer_rounds.iter().enumerate() {
            let mut groups = FxHashMap::default();
            for position in candidates.of(number) {
                let Tried { passes, is_kept } = self.try_round(open, outer, position, &mut groups);
                if passes && let Some(is_taken) = is_taken.get_mut(position) {
                    *is_taken = true;
                }
                let fits = is_sure || !is_kept || self.checker.grow(block, head.domain.span());
                if !fits || self.checker.doubts.any_name && self.checker.held.len() > most_held {
                    return None;
                }
            }
        }
        self.note_left_out(open, &is_taken);
        Some(())
    }

    /// A copy goes through the cells again, however many rows they were joined into.
    fn table_size(&self, open: Open) -> Size {
        let table = self.checker.readings[open.id].map(|reading| reading.table.file);
        let bytes = table.map_or(0, |table| self.checker.program.sources[table].text.len());
        Size { bytes, ..Size::default() }
    }

    fn count_tries(&mut self, open: Open, tries: usize) -> Option<()> {
        /// A `where` counts once more for so many bytes.
        const SHORT_FILTER: usize = 200;
        let head = &open.each.head;
        let filter = self.checker.model.loops[open.id].filter;
        let length = filter.map_or(0, |span| span.range().len());
        if self.checker.model.loops[open.id].outer.is_none() && head.domain.table().is_some() {
            let size = Size { bytes: length, ..Size::default() }.times(tries);
            return self.checker.grow(size, head.domain.span()).then_some(());
        }
        let was_within = self.tried <= limits::ROUNDS;
        self.tried = self.tried.saturating_add(tries.saturating_mul(1 + length / SHORT_FILTER));
        if was_within && self.tried > limits::ROUNDS {
            let message =
                format!("the loops try more than the limit of {} rounds", grouped(limits::ROUNDS));
            let help = "where `==` or `has` ties an inner loop to an outer one, only the matches are tried";
            self.checker.report(
                Diagnostic::at(Code::ModelTooLarge, head.domain.span(), message).help(help),
            );
        }
        (self.tried <= limits::ROUNDS).then_some(())
    }

    /// Adds a round that no loop lists yet.
    pub fn new_round(&mut self, open: Open, outer: Option<RoundId>, position: usize) -> RoundId {
        let rounds = &mut self.loops().rounds;
        // Doubling would take twice the memory of the most rounds that are allowed.
        if rounds.len() == rounds.raw.capacity() {
            rounds.raw.reserve_exact(rounds.len() / 4 + 16);
        }
        rounds.push(Round { of: open.id, outer, value: open.values.get(position) })
    }

    fn try_round(
        &mut self,
        open: Open<'a>,
        outer: Option<RoundId>,
        position: usize,
        groups: &mut FxHashMap<String, RoundId>,
    ) -> Tried {
        let round = self.new_round(open, outer, position);
        let site = Site { round: Some(round), ..open.site };
        let held = self.checker.held.len();
        self.checker.model.matrix_cells.clear();
        let place = Place::of(site).without_names(Ban::RowFilter);
        let verdict = match open.each.head.filter {
            Some(filter) => {
                self.checker.at(site, |checker| checker.condition_on_cells(place, filter))
            }
            None => Some(true),
        };
        self.checker.doubts.any_name |= verdict.is_none();
        let is_kept = verdict == Some(true) && self.is_first_of_group(site, round, groups);
        if is_kept {
            self.loops().all[open.id].rounds.push(round);
            self.matrix_cells.append(&mut self.checker.model.matrix_cells);
        } else if self.checker.held.len() == held {
            // Only a diagnostic would still need the round.
            self.loops().rounds.pop();
        }
        Tried { passes: verdict != Some(false), is_kept }
    }

    /// False if `by` joins a row to an earlier one, or leaves it out.
    fn is_first_of_group(
        &mut self,
        site: Site<'a>,
        row: RoundId,
        groups: &mut FxHashMap<String, RoundId>,
    ) -> bool {
        let reading = self.checker.readings[self.checker.model.loops[row].of];
        let Some(used) = reading.and_then(|reading| reading.by) else { return true };
        let Some(cell) = self.checker.at(site, |checker| {
            checker.ensure_value(RowCell { row, used }).and_then(|it| checker.one_cell(it))
        }) else {
            self.checker.doubts.any_name = true;
            return false;
        };
        if cell.text.is_empty() {
            return false;
        }
        let first = *groups.entry(fold(cell.text)).or_insert(row);
        let record = self.checker.model.loops[row].records()[0];
        if first != row
            && let RoundValue::Row(records) = &mut self.loops().rounds[first].value
        {
            records.push(record);
        }
        first == row
    }

    /// Notes the values that the `where` has left out in every outer round.
    fn note_left_out(&mut self, open: Open<'a>, is_taken: &[bool]) {
        let never_taken = (0..is_taken.len()).filter(|&position| !is_taken[position]);
        let refines =
            |statement: &Statement| matches!(statement.kind, StatementKind::Refines { .. });
        let is_inner = self.checker.model.loops[open.id].outer.is_some();
        if is_inner && nested(&open.each.body).any(refines) {
            let rounds =
                Vec::from_iter(never_taken.clone().map(|it| self.new_round(open, None, it)));
            self.loops().all[open.id].never_taken = rounds;
        }
        let Some(reading) = self.checker.readings[open.id] else { return };
        let subjects = nested(&open.each.body).flat_map(|statement| subjects_of(&statement.kind));
        for used in subjects.filter_map(|subject| reading.use_at(subject[0].name)) {
            let cells = never_taken
                .clone()
                .flat_map(|it| reading.table.cells(RecordId::new(it), used.column));
            self.left_out.extend(cells.map(|cell| self.checker.name(cell.span).into_owned()));
        }
    }

    /// The values to try in each outer round.
    fn candidates(&mut self, open: Open<'a>, outer_rounds: &[Option<RoundId>]) -> Candidates {
        let all =
            || Candidates::All { values: open.values.count(), outer_rounds: outer_rounds.len() };
        let pays = outer_rounds.len() > 1 && open.values.count() <= limits::STATEMENTS;
        pays.then(|| self.hash_join(open, outer_rounds)).flatten().unwrap_or_else(all)
    }
}

/// What came of one value in one outer round.
struct Tried {
    /// Whether the `where` has not left it out.
    passes: bool,
    /// Whether it is a round of its own.
    is_kept: bool,
}

impl Checker<'_> {
    fn range_of(&mut self, ends: [Span; 2]) -> Option<Values<'static>> {
        let [first, last] = ends.map(|end| {
            let written = self.text(end).split_whitespace().collect::<String>();
            let whole = Number::parse_fraction(&written).and_then(|number| number.to_i64());
            if whole.is_none() {
                let message = "the end of a range is a whole number of at most 18 digits";
                self.report(Diagnostic::at(Code::BadLoop, end, message));
            }
            whole
        });
        let count = (i128::from(last?) - i128::from(first?) + 1).max(0);
        Some(Values::Numbers { first: first?, count: count.try_into().unwrap_or(usize::MAX) })
    }
}

/// What one round adds, without the rounds of the loops inside it.
fn block_size(each: &For) -> Size {
    let own = each.body.iter().filter(|statement| statement.as_for().is_none());
    Size {
        nodes: own.clone().map(|statement| statement.kind.node_count()).sum(),
        statements: each.body.len().max(1),
        bytes: own.map(|statement| statement.span.range().len()).sum(),
        copies: 0,
    }
}

/// The names that a statement declares, or gives a body.
fn subjects_of(kind: &StatementKind) -> impl Iterator<Item = &Path> {
    let target = match kind {
        StatementKind::With { target: Names::Path(target), .. } => Some(target),
        _ => None,
    };
    kind.declared().chain(target)
}
