//! Renames a symbol or a scenario, unless that would change what any name means.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::Analysis;
use super::names::{Occurrence, Target};
use crate::model::SymbolId;
use crate::report::style::is_unsafe;
use crate::source::{Source, Span};
use crate::syntax::spelling;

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
        if self.declaration(target).is_none() {
            return Err("A predefined name cannot be renamed.".into());
        }
        if let Some(model) = self.clashing_model(target, &name, others) {
            return Err(format!("The name {name} is taken in {}.", model.sources().root().name));
        }
        let places = self.references(target, others);
        let written = spelling::written(&name).into_owned();
        let texts = renamed(&places, &written);
        match [self].into_iter().chain(others).find(|model| !model.keeps_meanings(&texts)) {
            Some(model) => Err(format!(
                "The name {name} would hide another of that name in {}.",
                model.sources().root().name
            )),
            None => Ok((places, written)),
        }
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

    /// Whether each use of a name stands for the same symbol once the files have these texts.
    /// Only checking again tells, since a copy sees its importers' attributes under its own names.
    fn keeps_meanings(&self, texts: &Texts) -> bool {
        let root = self.sources().root();
        let text = texts.get(&root.identity()).unwrap_or(&root.text);
        let mut overlay = self.imported();
        overlay.extend(texts.iter().filter_map(|(file, text)| Some((file.clone()?, text.clone()))));
        let after =
            Analysis::new(Source::new(&root.name, root.path.clone(), text.clone()), &overlay);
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
        let own = &self.model().symbols[symbol];
        let beside = self.model().namespace_of(own.instance).get(name);
        *own.name != *name && (beside.is_some() || self.totals_with(symbol, name).next().is_some())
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
