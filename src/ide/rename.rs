//! Renames a symbol, a scenario or a loop's variable, unless that would change what any name means.
//!
//! A table belongs to the program that saves it, so a name that stands in one is never renamed.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Analysis;
use super::names::{Occurrence, Target};
use crate::model::SymbolId;
use crate::source::{Source, Span};
use crate::syntax::characters::is_unsafe;
use crate::syntax::spelling;
use crate::syntax::tree::Statement;

/// The new text of each file that a rename changes, by its identity; an unsaved one has none.
type Texts = HashMap<Option<PathBuf>, Arc<str>>;

impl Analysis {
    /// The places to change and the text for them, or the reason to refuse.
    pub fn rename<'a>(
        &'a self,
        target: Target,
        wanted: &str,
        others: &'a [Analysis],
    ) -> Result<(Vec<Occurrence<'a>>, String), String> {
        let bare = wanted
            .trim()
            .strip_prefix('`')
            .and_then(|rest| rest.strip_suffix('`'))
            .unwrap_or(wanted.trim());
        if bare.is_empty() || bare.contains(|c| c == '`' || is_unsafe(c)) {
            return Err("A name is one line of text, without backticks inside.".into());
        }
        let name = spelling::name(&format!("`{bare}`")).into_owned();
        self.ensure_renamable(target, others)?;
        if let Some(model) = self.clashing_model(target, &name, others) {
            return Err(format!("The name {name} is taken in {}.", model.sources().root().name));
        }
        let places = self.references(target, others);
        let written = spelling::written(&name).into_owned();
        let texts = renamed(&places, &written);
        for model in [self].into_iter().chain(others) {
            let file = &model.sources().root().name;
            let after = model.with_texts(&texts);
            let is_broken = model.checked.valid().is_some() && after.checked.valid().is_none();
            if !model.keeps_meanings(&after) {
                return Err(format!("The name {name} would hide another of that name in {file}."));
            }
            // `known` would no longer drop it.
            if model.checked.valid().is_some()
                && let Some(cell) = after.cell_naming_more_than(model)
            {
                let place = after.sources().place(cell);
                return Err(format!("The name {name} stands for something else in {place}."));
            }
            if is_broken {
                return Err(format!("The name {name} would cause an error in {file}."));
            }
        }
        Ok((places, written))
    }

    /// Fails, with the reason, if the target must keep its name whatever the new one.
    pub fn ensure_renamable(&self, target: Target, others: &[Analysis]) -> Result<(), String> {
        const ADVICE: &str =
            "Rename never rewrites a table: change it there, and then in the model.";
        let declaration = self.declaration(target).ok_or("A predefined name cannot be renamed.")?;
        if let Target::Stage(_) = target {
            return Err("A stage's name may also stand in cells, headings and indices, so change it by hand.".into());
        }
        if self.is_cell(declaration) {
            let place = self.sources().place(declaration);
            return Err(format!("This name comes from {place}. {ADVICE}"));
        }
        if self.uses(target).any(|it| self.is_in_list(it.span)) {
            return Err("This name is a text in the list of a `for`. Change it there, and then where it is used.".into());
        }
        for (owner, target) in self.namesakes(target, others) {
            for model in [self].into_iter().chain(others) {
                let symbols = FxHashSet::from_iter(owner.counterparts(target, model));
                if let Some((cell, _)) = model.cell_uses().find(|(_, used)| symbols.contains(used))
                {
                    let place = model.sources().place(cell);
                    let file = &model.sources().root().name;
                    return Err(format!(
                        "This name is used in {place}, which {file} reads. {ADVICE}"
                    ));
                }
            }
        }
        Ok(())
    }

    /// Whether a name is one of the strings that a `for` goes through.
    fn is_in_list(&self, name: Span) -> bool {
        let each = self.innermost(name).and_then(Statement::as_for);
        each.is_some_and(|each| each.head.domain.span().touches(name))
    }

    /// Each name in a cell that refers to a symbol.
    fn cell_uses(&self) -> impl Iterator<Item = (Span, SymbolId)> {
        self.model().references.iter().copied().filter(|&(span, _)| self.is_cell(span))
    }

    /// The first name in a cell that is a reference here, and none in an earlier version.
    fn cell_naming_more_than(&self, before: &Analysis) -> Option<Span> {
        let known = FxHashSet::from_iter(before.cell_uses().map(|(span, _)| span));
        self.cell_uses().map(|(span, _)| span).find(|span| !known.contains(span))
    }

    /// Whether the `for` of a variable uses a name for something else.
    fn is_used_beside(&self, variable: Span, name: &str) -> bool {
        let has_it = |span: Span| spelling::name(self.sources().text(span)) == name;
        let written = self.written_loops().find(|written| written.head.variable == variable);
        !has_it(variable) && written.is_some_and(|it| self.first_names(it).into_iter().any(has_it))
    }

    /// The first model in which the target, or one that is renamed with it, cannot have a name.
    fn clashing_model<'a>(
        &'a self,
        target: Target,
        name: &str,
        others: &'a [Analysis],
    ) -> Option<&'a Analysis> {
        if let Target::Scenario(index) = target {
            let named = self.model().scenario_named(&format!("`{name}`"));
            return named.is_ok_and(|other| other != index).then_some(self);
        }
        if let Target::Variable(variable) = target {
            return self.is_used_beside(variable, name).then_some(self);
        }
        for (owner, target) in self.namesakes(target, others) {
            for model in [self].into_iter().chain(others) {
                let symbols = owner.counterparts(target, model);
                if symbols.into_iter().any(|symbol| model.is_taken(symbol, name)) {
                    return Some(model);
                }
            }
        }
        None
    }

    /// The model once its files have these texts.
    fn with_texts(&self, texts: &Texts) -> Analysis {
        let root = self.sources().root();
        let text = texts.get(&root.identity()).unwrap_or(&root.text);
        let mut overlay = self.imported();
        overlay.extend(texts.iter().filter_map(|(file, text)| Some((file.clone()?, text.clone()))));
        Analysis::new(Source::new(&root.name, root.path.clone(), text.clone()), &overlay)
    }

    /// Whether each use of a name stands for the same symbol after a rename. Only checking again
    /// tells, since a copy sees its importers' attributes under its own names.
    fn keeps_meanings(&self, after: &Analysis) -> bool {
        // A name that has become that of a row spoils its `for`, or reads another cell.
        let cells = |of: &Analysis| {
            Vec::from_iter(
                of.model()
                    .loops
                    .all
                    .iter()
                    .map(|it| it.reading.as_ref().map(|reading| reading.uses.len())),
            )
        };
        if cells(self) != cells(after) {
            return false;
        }
        // Symbols keep their numbers, unless the rename parts two declarations of one name.
        if after.model().symbols.len() != self.model().symbols.len() {
            return true;
        }
        // A name that was unknown may be known now, so there may be more uses than before.
        let mut uses_after = after.model().references.iter().map(|&(_, symbol)| symbol);
        self.model().references.iter().all(|&(_, before)| uses_after.any(|after| after == before))
    }

    /// Whether a name means something else beside a symbol, or would join it to another total.
    fn is_taken(&self, symbol: SymbolId, name: &str) -> bool {
        let model = self.model();
        let namespace = model.namespace_of(model.symbols[symbol].instance);
        let is_beside = namespace.get(name).is_some() || namespace.families.contains_key(name);
        model.base_name(symbol) != name
            && (is_beside || self.totals_with(symbol, name).next().is_some())
    }
}

/// The texts with a new name at each of the places.
fn renamed(places: &[Occurrence], name: &str) -> Texts {
    let mut identities = HashMap::new();
    let mut files: HashMap<Option<PathBuf>, (&str, Vec<Span>)> = HashMap::new();
    for Occurrence { source, span, .. } in places {
        let file = identities.entry(&source.path).or_insert_with(|| source.identity());
        let (_, spans) = files.entry(file.clone()).or_insert((&source.text, Vec::new()));
        spans.push(*span);
    }
    files.into_iter().map(|(file, (text, spans))| (file, replaced(text, spans, name))).collect()
}

fn replaced(text: &str, mut spans: Vec<Span>, name: &str) -> Arc<str> {
    spans.sort_by_key(|span| span.start);
    let mut new = String::new();
    let mut copied = 0;
    for span in spans {
        new += &text[copied..span.range().start];
        new += name;
        copied = span.range().end;
    }
    (new + &text[copied..]).into()
}
