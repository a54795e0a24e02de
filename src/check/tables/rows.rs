//! Which rows a `for` is written out for: `where` leaves some out, and `by` joins the rest.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::reading::Mentions;
use crate::check::place::{Ban, Place};
use crate::check::size::Size;
use crate::check::{Checker, Site};
use crate::model::{InstanceId, Loop, LoopId, LoopRow, RowId};
use crate::syntax::tree::{ExprId, For, Property, StatementKind};
use crate::table::{RecordId, fold};

impl<'a> Checker<'a> {
    /// The rows of a `for`; none if it has an error, or takes the model past a limit.
    pub fn rows_of(&mut self, site: Site<'a>, each: &'a For) -> Vec<RowId> {
        let span = site.statement.span;
        if !self.loops.contains_key(&span) {
            let id = self.add_loop(site, each);
            self.loops.insert(span, id);
        }
        let Some(id) = self.loops[&span] else { return Vec::new() };
        let rows = self.model.loops[id].rows.clone();
        let block = Size {
            nodes: each.body.iter().map(|statement| statement.kind.node_count()).sum(),
            statements: each.body.len(),
            bytes: each.body.iter().map(|statement| statement.span.range().len()).sum(),
            copies: 0,
        };
        // A copy goes through the cells again, however many rows they were joined into.
        let table = self.readings[id].table.file;
        let cells = Size { bytes: self.program.sources[table].text.len(), ..Size::default() };
        if self.grow(block.times(rows.len()).plus(cells), each.path) { rows } else { Vec::new() }
    }

    fn add_loop(&mut self, site: Site<'a>, each: &'a For) -> Option<LoopId> {
        let reading = self.program.files[each.path.file].readings.get(&each.path)?;
        let filter = each.filter.map(|filter| self.tree(site.instance)[filter].span);
        let filter = Size { bytes: filter.map_or(0, |span| span.range().len()), ..Size::default() };
        if !self.grow(filter.times(reading.table.records().len()), each.path) {
            return None;
        }
        let span = site.statement.span;
        let id = self.model.loops.push(Loop {
            span,
            path: each.path,
            reading: reading.clone(),
            rows: Vec::new(),
        });
        self.readings.push(reading);
        let mut groups = FxHashMap::default();
        for record in reading.table.records() {
            let row = self.model.rows.push(LoopRow { of: id, records: smallvec![record] });
            let site = Site { row: Some(row), ..site };
            let errors = self.in_rows.len();
            let is_kept = self.at(site, |checker| {
                checker.passes(site, each, record) && checker.keep(row, &mut groups)
            });
            // An error still needs its row.
            if !is_kept && self.in_rows.len() == errors {
                self.model.rows.pop();
            }
        }
        Some(id)
    }

    /// Whether a row passes the `where`, if there is one.
    fn passes(&mut self, site: Site<'a>, each: &'a For, record: RecordId) -> bool {
        let verdict = each.filter.map_or(Some(true), |filter| self.filter(site, filter));
        match verdict {
            Some(true) => {}
            Some(false) => self.note_left_out(site, each, record),
            None => self.doubts.any_name = true,
        }
        verdict == Some(true)
    }

    fn filter(&mut self, site: Site<'a>, filter: ExprId) -> Option<bool> {
        let place = Place::of(site).without_names(Ban::RowFilter);
        self.condition_on_cells(place, filter)
    }

    /// Adds a row to its loop. False if `by` joins it to an earlier one, or leaves it out.
    fn keep(&mut self, row: RowId, groups: &mut FxHashMap<String, RowId>) -> bool {
        if let Some(by) = self.reading(row).by {
            let Some(cell) = self.one_cell(row, by) else {
                self.doubts.any_name = true;
                return false;
            };
            if cell.text.is_empty() {
                return false;
            }
            let first = *groups.entry(fold(cell.text)).or_insert(row);
            if first != row {
                let record = self.model.rows[row].records[0];
                self.model.rows[first].records.push(record);
                return false;
            }
        }
        self.model.loops[self.model.rows[row].of].rows.push(row);
        true
    }

    /// Leaves each use of a name in a `for` once, whether the block was written out often or never.
    pub fn record_uses_in_loops(&mut self) {
        if self.loops.is_empty() {
            return;
        }
        for instance in self.model.instances.indices() {
            self.record_uses_in(instance);
        }
        let mut references = std::mem::take(&mut self.model.references);
        let mut seen = FxHashSet::default();
        references.retain(|&(span, symbol)| self.is_cell(span) || seen.insert((span, symbol)));
        self.model.references = references;
    }

    fn record_uses_in(&mut self, instance: InstanceId) {
        let tree = self.tree(instance);
        for statement in &tree.statements {
            let StatementKind::For(each) = &statement.kind else { continue };
            for path in Mentions::of(tree, statement).paths {
                if self.name(path.0[0]) != self.name(each.row) {
                    self.record_uses(instance, &path.0);
                }
            }
            for property in each.body.iter().flat_map(|inner| inner.kind.properties()) {
                if let &Property::Set { attribute, .. } = property {
                    self.record_uses(instance, &[attribute]);
                }
            }
        }
    }
}
