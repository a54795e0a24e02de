//! What stands in brackets: a text or a whole number, which counts as its text.

use std::borrow::Cow;

use super::Index;
use crate::check::Checker;
use crate::check::place::{Ban, Place};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, Meaning};
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{ExprId, ExprKind};

impl<'a> Checker<'a> {
    /// The value of an index, or of the heading in `row[...]`.
    pub fn index(&mut self, place: Place, id: ExprId) -> Option<Index<'a>> {
        let place = place.without_names(Ban::Index);
        if let Some(cell) = self.as_cell(place, id) {
            let cell = self.cell(place, cell)?;
            let cell = self.filled_cell(cell, "an index")?;
            return Some(Index { text: normal(cell.with_plain_line_ends()), span: cell.span });
        }
        let expr = self.tree(place.instance).ungrouped(id);
        let span = expr.span;
        let text = match &expr.kind {
            ExprKind::Wildcard => return self.refuse_pattern(span),
            ExprKind::Path(path)
                if path.as_word().is_some() && self.start_of(place.round, path).is_none() =>
            {
                self.families.index_words.insert((place.instance, span));
                self.name(span)
            }
            _ => self.text_or_whole_number(place, id)?,
        };
        if text.trim().is_empty() {
            self.report(Diagnostic::at(Code::BadIndex, span, "an index cannot be empty"));
            return None;
        }
        Some(Index { text: normal(text), span })
    }

    /// The value of a text, or the digits of a whole number that the loops give.
    pub fn text_or_whole_number(&mut self, place: Place, id: ExprId) -> Option<Cow<'a, str>> {
        if self.may_be_text(place, id) {
            return self.text_value(place, id);
        }
        let ban = place.bans_names.unwrap_or(Ban::Text);
        let number = self.number_on_cells(place.without_names(ban), id)?;
        if number.is_integer() {
            return Some(number.to_string().into());
        }
        let message = format!("a text or a whole number is needed, but this is {number}");
        self.report(Diagnostic::at(Code::BadIndex, self.expr(place, id).span, message));
        None
    }

    fn refuse_pattern<T>(&mut self, star: Span) -> Option<T> {
        let error = Diagnostic::at(
            Code::BadIndex,
            star,
            "`*` gives a list of names, and no list fits here",
        );
        self.report(error.note(
            "a pattern stands in `sum`, `min`, `max`, `count`, `oneof`, `atmostone` or `atleastone`, \
             or for sources, marks, a side of a relation or a whole prerequisite",
        ));
        None
    }

    /// A word in brackets stands for itself. That would surprise whoever wrote the name of a `let`.
    pub fn refuse_lets_as_indices(&mut self) {
        for (instance, word) in std::mem::take(&mut self.families.index_words) {
            let Some(error) = self.let_as_index(instance, word) else { continue };
            // That no name has this index is the same mistake.
            self.diagnostics.retain(|it| it.labels.first().is_none_or(|label| label.span != word));
            self.diagnostics.push(error);
        }
    }

    fn let_as_index(&mut self, instance: InstanceId, word: Span) -> Option<Diagnostic> {
        let name = self.name(word);
        let symbol = self.lookup(instance, self.model.instances[instance].namespace, &name)?;
        if self.model.symbols[symbol].meaning != Meaning::Let {
            return None;
        }
        self.doubts.meant.insert(symbol);
        let symbol = &self.model.symbols[symbol];
        let error =
            Diagnostic::at(Code::BadIndex, word, format!("the `let` `{name}` cannot be an index"))
                .label(symbol.span?, "declared here")
                .note("no `set` may change which names there are");
        Some(error.fix(
            "for the word itself, put it in double quotes",
            word,
            spelling::quoted(&name),
        ))
    }
}

fn normal(text: Cow<str>) -> Cow<str> {
    if text.is_ascii() && text.trim().len() == text.len() {
        return text;
    }
    spelling::normal(text.trim()).into()
}
