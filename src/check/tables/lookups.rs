//! `has(cell, text)`, and the warning about a listed text that was surely meant to be found.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::check::Checker;
use crate::check::loops::MOST_MARKED;
use crate::check::place::Place;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::RowCell;
use crate::source::Span;
use crate::syntax::tree::ExprId;
use crate::table::{Cell, fold};
use crate::words::{clipped, closest};

/// What people put between the items of a list, besides the separators.
const JOINTS: [char; 5] = [' ', '/', '&', '+', '|'];

/// What all the calls of `has` have seen, in folded case.
#[derive(Clone, Debug, Default)]
pub struct Lookups {
    sought: FxHashSet<String>,
    /// The items of the lists, each at its first place.
    listed: FxHashMap<String, Span>,
}

impl Checker<'_> {
    /// `has(cell, text)`.
    pub fn has_text(&mut self, place: Place, [cell, text]: [ExprId; 2]) -> Option<bool> {
        let cell = self.cell_argument(place, "has", cell);
        let sought = self.sought_text(place, text)?;
        Some(self.listed_texts(cell?).contains(&sought))
    }

    /// The text that `has` looks for.
    pub fn sought_text(&mut self, place: Place, text: ExprId) -> Option<String> {
        let sought = fold(&self.text_or_whole_number(place, text)?);
        if !self.lookups.sought.contains(&sought) {
            self.lookups.sought.insert(sought.clone());
        }
        Some(sought)
    }

    /// The texts that `has` looks among: each cell as a whole, and the items of its list.
    pub fn listed_texts(&mut self, RowCell { row, used }: RowCell) -> Vec<String> {
        let mut texts = Vec::new();
        for cell in SmallVec::<[Cell; 2]>::from_iter(self.filled(row, used.column)) {
            texts.push(fold(cell.text));
            for item in cell.pieces().map(|piece| piece.unquoted()) {
                let text = fold(item.text);
                if !self.lookups.listed.contains_key(&text) {
                    self.lookups.listed.insert(text.clone(), item.span);
                }
                texts.push(text);
            }
        }
        texts
    }

    /// One warning for the items that no `has` looks for, though they are nearly what one does.
    pub(super) fn near_misses(&mut self) -> Option<Diagnostic> {
        let Lookups { sought, listed } = std::mem::take(&mut self.lookups);
        let mut unsought =
            Vec::from_iter(listed.iter().filter(|(text, _)| !sought.contains(*text)));
        unsought.sort_by_key(|(_, span)| **span);
        let mut misses = unsought.into_iter().filter_map(|(text, &span)| {
            let warning = Diagnostic::at(
                Code::NearMiss,
                span,
                format!(
                    "no `has` looks for `{}`, so it counts for nothing",
                    clipped(self.text(span), 40)
                ),
            );
            if is_run_together(text, &sought) {
                return Some(
                    warning.help("put a comma or a semicolon between the items of a list"),
                );
            }
            // `Level 1` and `Level 2` are alike on purpose.
            let may_be_typo =
                !text.contains(char::is_numeric) && self.suggestions.afford(sought.len());
            let meant = may_be_typo.then(|| closest(text, sought.iter().map(String::as_str)))??;
            Some(warning.help_with_guess(meant))
        });
        let first = misses.next()?;
        Some(first.repeated_at(misses.take(MOST_MARKED).filter_map(|other| other.span())))
    }
}

/// Whether a text is several of those that are sought, as in `early/late`.
fn is_run_together(text: &str, sought: &FxHashSet<String>) -> bool {
    let mut words = text.split(JOINTS).filter(|word| !["", "and", "or"].contains(word));
    words.clone().count() > 1 && words.all(|word| sought.contains(word))
}
