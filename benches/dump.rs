//! Prints a checked, unsimplified model as JSON, for `peers.py` to encode for other solvers.

use cgm::check::{Program, check};
use cgm::model::{Claim, NodeId, ScenarioId, Setting, Term};
use cgm::source::{Disk, Source, read};
use serde_json::{Value, json};

fn main() {
    let path = std::env::args().nth(1).expect("the model's path");
    let source = Source::new(
        &path,
        Some(path.clone().into()),
        read(path.as_ref()).expect("the model can be read"),
    );
    let checked = check(Program::load(source, &Disk));
    let model = checked.valid().expect("the model has no errors");
    let setting = Setting::of(model, ScenarioId::TOP_LEVEL, &[]);
    let term = |term: &Term| -> Value {
        let (kind, detail) = match term {
            Term::Node(id) if model.nodes[*id].is_leaf() => ("var", json!("Bool")),
            Term::Node(id) => {
                return json!([
                    if model.nodes[*id].is_element() { "or" } else { "and" },
                    *model.nodes[*id].below,
                    null
                ]);
            }
            Term::Var(_, sort) => ("var", json!(format!("{sort:?}"))),
            Term::Bool(truth) => ("truth", json!(truth)),
            Term::InScenario(scenario) => ("truth", json!(*scenario == ScenarioId::TOP_LEVEL)),
            Term::Number(number) => ("number", json!(number.to_string())),
            Term::Sum(parts) => ("sum", parts.iter().map(|part| part.0.to_string()).collect()),
            Term::Compare(comparison, _) => ("compare", json!(comparison.as_str())),
            Term::Not(_) => ("not", Value::Null),
            Term::And(_) => ("and", Value::Null),
            Term::Or(_) => ("or", Value::Null),
            Term::Iff(_) => ("iff", Value::Null),
            Term::If(_) => ("if", Value::Null),
            Term::Count(_) => ("count", Value::Null),
            Term::Min(_) => ("min", Value::Null),
            Term::Max(_) => ("max", Value::Null),
            Term::Changed(_) | Term::Added(_) | Term::Moved(_) => ("since", Value::Null),
        };
        json!([kind, Vec::from_iter(term.operands()), detail])
    };
    // Each clause is a list of terms with the state that satisfies it.
    let clauses = setting.rules.iter().flat_map(|rule| {
        use cgm::syntax::tree::{Mark, Relation};
        let is = |node: NodeId, state: bool| (node.term(), state);
        let implies = |a, b| vec![is(a, false), is(b, true)];
        match rule.throughout.map_or(rule.claim, Claim::Constraint) {
            Claim::Mark(node, mark) => vec![vec![is(node, mark == Mark::Assert)]],
            Claim::Mandatory(node) => vec![vec![is(node, true)]],
            Claim::Constraint(formula) | Claim::Exclusive { formula, .. } => {
                vec![vec![(formula, true)]]
            }
            Claim::Prerequisite { node, when, formula } => {
                vec![vec![is(node, !when), (formula, true)]]
            }
            Claim::Relation(Relation::Conflicts, a, b) => vec![vec![is(a, false), is(b, false)]],
            Claim::Relation(Relation::Mutual, a, b) => vec![implies(a, b), implies(b, a)],
            Claim::Relation(Relation::Binds, a, b) => [(a, b), (b, a)]
                .map(|(a, b)| [vec![is(model.target(b), false)], implies(a, b)].concat())
                .into(),
            Claim::Relation(_, a, b) => vec![implies(a, b)],
        }
    });
    let lasting = model
        .lasting
        .iter()
        .map(|task| vec![(task.earlier.term(), false), (task.later.term(), true)]);
    let never = model.never_satisfied().map(|node| vec![(node.term(), false)]);
    let dump = json!({
        "nodes": model.nodes.len(),
        "terms": Vec::from_iter(model.terms.all().iter().map(term)),
        "clauses": Vec::from_iter(clauses.chain(lasting).chain(never)),
        "mode": format!("{:?}", setting.objective.mode),
        "objectives": Vec::from_iter(setting.objective.items.iter().map(|item| (item.term, item.sense))),
    });
    println!("{dump}");
}
