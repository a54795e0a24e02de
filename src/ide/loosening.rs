//! A repair's bound that is enough, as an edit to the number that gives the bound.

use super::Analysis;
use crate::answer::Repair;
use crate::diagnostic::{Edit, Fix};
use crate::figures::Notation;
use crate::model::{InstanceId, Rule, Setting, SymbolId};
use crate::number::Number;
use crate::source::{FileId, Span};
use crate::syntax::tree::{Statement, StatementKind, nested};

impl Analysis {
    /// `None` unless one number in the document gives that bound, and nothing else.
    pub(super) fn loosening_fix(&self, repair: &Repair) -> Option<Fix> {
        let rule = &repair.rules[0];
        let limit = repair.enough.as_ref()?.limit;
        let loosened = repair.loosened()?;
        if rule.instance != InstanceId::ROOT || rule.round.is_some() {
            return None;
        }
        let terms = &repair.then.model().terms;
        let [left, right] = terms.written_sides(limit.demand.formula)?;
        let is_left = terms[limit.demand.formula].operands().next() == Some(limit.bound);
        let side = if is_left { left } else { right };
        let places = self.only_use_at(side).map_or(vec![side], |constant| self.values_of(constant));

        let percent = (&loosened.to * &100.into()).to_string();
        let is_percent = loosened.notation == Notation::Percent && !percent.contains('/');
        let text = if is_percent { percent + "%" } else { loosened.to.to_string() };
        let is_number = |&span: &Span| {
            let digits = self.sources().text(span).trim_start_matches('-');
            span.file == FileId::ROOT && Number::parse(digits).is_ok()
        };
        let mut edits =
            places.into_iter().filter(is_number).map(|span| Edit { span, text: text.clone() });
        // Of a `let` and its `set`s, checking the edited text shows which one is in force.
        let edit = edits.find(|edit| {
            self.edited(std::slice::from_ref(edit)).bound_of(repair, rule)
                == Some(loosened.to.clone())
        })?;
        Some(Fix::rewrite(format!("loosen {}", loosened.words()), [edit]))
    }

    /// The constant that is named at a place, if it is used nowhere else.
    fn only_use_at(&self, place: Span) -> Option<SymbolId> {
        let uses = &self.model().let_uses;
        let symbol = uses.iter().find(|used| used.span == place)?.symbol;
        uses.iter().all(|used| used.symbol != symbol || used.span == place).then_some(symbol)
    }

    /// Where the document gives a constant a value.
    fn values_of(&self, constant: SymbolId) -> Vec<Span> {
        let tree = self.tree(FileId::ROOT);
        let value = |statement: &Statement| match &statement.kind {
            StatementKind::Let { name, value } | StatementKind::Set { name, value } => {
                let named = self.model().find(self.sources().text(name.span()));
                (named == Some(constant)).then(|| tree[*value].span)
            }
            _ => None,
        };
        nested(&tree.statements).filter_map(value).collect()
    }

    /// The bound that a repair's rule has in this version of the document.
    fn bound_of(&self, repair: &Repair, rule: &Rule) -> Option<Number> {
        let earlier = &repair.then.setting;
        let setting = Setting::of(self.checked.valid()?, earlier.scenario, &[]);
        let position =
            earlier.as_written(earlier.scenario).rules.iter().position(|it| it == rule)?;
        let limit = setting.rules.get(position)?.only_limit(&setting.model.terms)?;
        setting.model.terms.constant(limit.bound).cloned()
    }
}
