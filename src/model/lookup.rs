//! Finds what the user names from outside the text, or says what is wrong with the name.

use super::{Model, NodeId, ScenarioId};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::spelling;
use crate::words::{abridged, closest};

impl Model {
    /// The node that the user named from outside the text. Backticks may be left out, unless
    /// that leaves several nodes.
    pub fn node_named(&self, name: &str) -> Result<NodeId, Diagnostic> {
        if let Some(node) = self.find_node(name) {
            return Ok(node);
        }
        let wanted = spelling::normal(&spelling::unquoted(name));
        let named = || self.nodes_where(|node| node.symbol.is_some());
        let alike: Vec<NodeId> = named().filter(|&node| self.label(node) == wanted).collect();
        match alike[..] {
            [] if self.values().any(|(symbol, _)| self.symbol_label(symbol) == wanted) => {
                let message = format!("`{wanted}` is a value, and not an element or a refinement");
                let help = "to see what another value would cost, put a `constraint` on it in a scenario, and run `cgm compare`";
                Err(Diagnostic::new(Code::Usage, message).help(help))
            }
            [] => Err(no_such_node(&wanted, named().map(|node| self.label(node)).collect())),
            [only] => Ok(only),
            _ => {
                let names = abridged(alike.iter().map(|&node| self.name(node)), 10);
                Err(Diagnostic::new(Code::Usage, format!("`{wanted}` could mean several nodes"))
                    .help(format!("write one of these, with its backticks: {names}")))
            }
        }
    }

    /// The scenario that the user named. The error lists those that there are.
    pub fn scenario_named(&self, name: &str) -> Result<ScenarioId, Diagnostic> {
        let wanted = spelling::normal(name.trim_matches('`'));
        let named = || self.scenarios.iter_enumerated().skip(1);
        if let Some((id, _)) = named().find(|(_, scenario)| scenario.name == wanted) {
            return Ok(id);
        }
        let error = Diagnostic::new(Code::Usage, format!("there is no scenario named `{name}`"));
        if named().next().is_none() {
            return Err(error.note("there are no scenarios"));
        }
        let names = abridged(named().map(|(_, scenario)| &scenario.name), 10);
        Err(error.help(format!("the scenarios are {names}")))
    }
}

fn no_such_node(wanted: &str, labels: Vec<String>) -> Diagnostic {
    let message = format!("there is no element or refinement named `{wanted}`");
    let error = Diagnostic::new(Code::Usage, message);
    let labels = || labels.iter().map(String::as_str);
    let ending = format!(".{wanted}");
    let in_copy = labels().find(|label| label.ends_with(&ending));
    match in_copy.or_else(|| closest(wanted, labels())) {
        Some(meant) => error.help_with_guess(meant),
        None if wanted.contains('*') => error.help(
            "give one name; a pattern stands only in a file, as in a scenario's `deny Do[W1, *];`",
        ),
        None if wanted.contains(',') && !wanted.ends_with(']') => {
            error.help("give one name at a time, and repeat the option")
        }
        None => error,
    }
}
