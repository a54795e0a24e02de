//! Keeps the shown scenario and the trial marks on their subjects when those are renamed.
//!
//! A rename may be typed, undone, or made in another file. So it is told from two valid versions of the
//! model: one name has gone, and a new one stands at its position, with the same title.

use super::Analysis;
use crate::model::Request;

/// The names of the last valid version, while the user has choices that name something.
#[derive(Default)]
pub struct Names {
    nodes: Vec<Named>,
    scenarios: Vec<Named>,
}

struct Named {
    name: String,
    title: Option<String>,
    /// The text of the cell that declares it. Another text there is another row, and no rename.
    cell: Option<String>,
}

impl Analysis {
    /// Gives the choices the names of this version, and keeps those for the next.
    pub fn follow_renames(&self, choices: &mut Request, last: &mut Names) {
        if *choices == Request::default() {
            *last = Names::default();
        } else if self.checked.valid().is_some() {
            let now = self.names();
            if let Some(scenario) = &mut choices.scenario {
                follow(scenario, &last.scenarios, &now.scenarios);
            }
            for (name, _) in &mut choices.marks {
                follow(name, &last.nodes, &now.nodes);
            }
            *last = now;
        }
    }

    fn names(&self) -> Names {
        let model = self.model();
        let nodes = model.named_nodes().map(|node| {
            let span = model.nodes[node].span;
            Named {
                name: model.name(node).into(),
                title: model.title(node).map(String::from),
                cell: self.is_cell(span).then(|| self.sources().text(span).into()),
            }
        });
        let scenarios = model.scenarios.iter().map(|scenario| Named {
            name: scenario.name.clone(),
            title: scenario.title.clone(),
            cell: None,
        });
        Names { nodes: nodes.collect(), scenarios: scenarios.collect() }
    }
}

fn follow(name: &mut String, before: &[Named], after: &[Named]) {
    let position = |list: &[Named], name: &str| list.iter().position(|named| named.name == name);
    if before.len() != after.len() || position(after, name).is_some() {
        return;
    }
    let Some(index) = position(before, name) else { return };
    let [old, new] = [&before[index], &after[index]];
    if old.title == new.title && old.cell == new.cell && position(before, &new.name).is_none() {
        name.clone_from(&new.name);
    }
}
