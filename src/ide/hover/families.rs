//! Hover on a name with indices that stands for many: how many there are, and what the plan has of them.

use super::{Hover, MOST_NAMES};
use crate::model::{Family, SymbolId, TextId};
use crate::syntax::{one_line, spelling};
use crate::words::{abridged, clipped, counted, first_few, grouped};

/// The most members that are listed.
const MOST_LISTED: usize = 20;

impl Hover<'_> {
    pub(super) fn about_family(&self, member: SymbolId) -> Vec<String> {
        let analysis = self.analysis;
        let model = analysis.model();
        let Some(family) = model.family_of(member) else { return Vec::new() };
        let declarations =
            analysis.innermost(family.span).into_iter().flat_map(|it| it.kind.declared());
        let mut written = declarations.filter(|name| name[0].name == family.span);
        let written = written.next().map(|name| one_line(analysis.sources().text(name.span())));
        let heading =
            format!("{} {}", analysis.noun(member), written.unwrap_or(family.name.to_string()));
        let mut paragraphs =
            vec![self.markup.code(&clipped(&heading, 200)), self.doc_comment(Some(family.span))];
        paragraphs.extend(self.members_in_plan(family));
        paragraphs.extend((0..family.arity).map(|position| self.indices_at(family, position)));
        paragraphs
    }

    /// The count, and then the members that are satisfied, or not zero.
    fn members_in_plan(&self, family: &Family) -> [String; 2] {
        let model = self.analysis.model();
        let all = counted(family.members.len(), "name");
        let Some(shown) = self
            .results
            .shown
            .as_ref()
            .filter(|shown| !shown.states.is_empty() || !shown.values.is_empty())
        else {
            return [self.markup.strong(&all), String::new()];
        };
        let line = |symbol: SymbolId| match model.symbols[symbol].meaning.node() {
            Some(node) => self.state_of(node)?.then(|| self.name(node)),
            None => {
                let value = self
                    .analysis
                    .value_of(shown, symbol)
                    .filter(|value| !["0", "false"].contains(value))?;
                Some(self.markup.text(&format!("{} = {value}", model.symbol_label(symbol))))
            }
        };
        let lines = Vec::from_iter(family.members.iter().filter_map(|member| line(member.symbol)));
        let are_nodes =
            family.members.iter().all(|it| model.symbols[it.symbol].meaning.node().is_some());
        let state = if are_nodes { "satisfied" } else { "not zero" };
        let summary = format!("{} of {all} {state}", grouped(lines.len()));
        let items = first_few(lines, MOST_LISTED).into_iter().map(|line| format!("- {line}"));
        [self.markup.strong(&summary), Vec::from_iter(items).join("\n")]
    }

    /// "Index 2: P1, P2".
    fn indices_at(&self, family: &Family, position: usize) -> String {
        let model = self.analysis.model();
        let spelt = |text: TextId| spelling::index(&model.texts[text].spelling);
        let texts = abridged(family.texts_at(position).into_iter().map(spelt), MOST_NAMES);
        self.markup.text(&format!("Index {}: {texts}", position + 1))
    }
}
