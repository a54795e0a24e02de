//! Renames a symbol or a scenario, unless that would change what any name means.

use super::Analysis;
use super::names::{Occurrence, Target};
use crate::model::SymbolId;
use crate::report::style::is_unsafe;
use crate::syntax::spelling;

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
        let clash = match target {
            _ if self.declaration(target).is_none() => {
                return Err("A predefined name cannot be renamed.".into());
            }
            Target::Scenario(index) => self
                .model()
                .scenario_named(&format!("`{name}`"))
                .is_ok_and(|other| other != index)
                .then_some(self),
            Target::Symbol(_) => {
                self.namesakes(target, others).into_iter().find_map(|(owner, target)| {
                    [self].into_iter().chain(others).find(|model| {
                        owner
                            .counterparts(target, model)
                            .into_iter()
                            .any(|twin| model.is_taken(twin, &name))
                    })
                })
            }
        };
        match clash {
            Some(model) => Err(format!("The name {name} is taken in {}.", model.sources()[0].name)),
            None => Ok((self.references(target, others), spelling::written(&name).into())),
        }
    }

    /// Whether a name means something else beside a symbol, or would join it to another total.
    fn is_taken(&self, symbol: SymbolId, name: &str) -> bool {
        let own = &self.model().symbols[symbol];
        let beside = self.model().namespace_of(own.instance).get(name);
        *own.name != *name && (beside.is_some() || self.totals_with(symbol, name).next().is_some())
    }
}
