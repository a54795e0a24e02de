//! Finds what the user names from outside the text, or says what is wrong with the name.

use super::{Model, NodeId, OwnStages, ScenarioId};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::spelling;
use crate::words::{abridged, closest};

impl Model {
    /// The node that the user named from outside the text, as `A` or as `A@Q2`.
    pub fn node_named(&self, name: &str) -> Result<NodeId, Diagnostic> {
        self.declared_node_named(name).or_else(|error| self.state_named(name).unwrap_or(Err(error)))
    }

    /// Whether a name from outside the text has a stage after it.
    pub fn is_dated(&self, name: &str) -> bool {
        name.contains('@') && self.declared_node_named(name).is_err()
    }

    /// `None` if the name is not like `A@Q2`.
    fn state_named(&self, name: &str) -> Option<Result<NodeId, Diagnostic>> {
        if let Some((stages, (name, stage))) = self.own_stages.as_ref().zip(self.split_stage(name))
        {
            return Some(self.declared_node_named(name).map(|node| stages.at(node, stage)));
        }
        let (name, stage) = name.rsplit_once('@')?;
        self.declared_node_named(name).ok()?;
        let error = Diagnostic::new(Code::Usage, format!("there is no stage named `{stage}`"));
        Some(Err(match &self.own_stages {
            Some(stages) => error.help(stages.listing()),
            None => error.note("`@` needs a model's own `stages`"),
        }))
    }

    /// Backticks may be left out, unless that leaves several nodes.
    fn declared_node_named(&self, name: &str) -> Result<NodeId, Diagnostic> {
        if let Some(node) = self.find(name).and_then(|it| self.symbols[it].meaning.node()) {
            return Ok(node);
        }
        let wanted = spelling::normal(&spelling::unquoted(name));
        let named = || self.named_nodes();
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

impl OwnStages {
    /// "the stages are Q1, Q2".
    pub fn listing(&self) -> String {
        format!("the stages are {}", abridged(self.names.iter().map(|stage| &stage.name), 12))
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
