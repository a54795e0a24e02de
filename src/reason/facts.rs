//! A model as a bag of facts in one spelling, so that order and layout make no difference.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::check::Checked;
use crate::model::{InstanceId, Role};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{
    Expectation, ExprId, ExprKind, Operator, Path, Property, Relation, Statement, StatementKind,
    Tree,
};

/// A fact that was removed, added, or replaced by another on the same subject.
#[derive(Debug, PartialEq, Serialize)]
pub struct Change {
    pub old: Option<String>,
    pub new: Option<String>,
}

/// The texts of the facts, by what they are about.
type Facts = BTreeMap<String, Vec<String>>;

pub fn changes(versions: [&Checked; 2]) -> Vec<Change> {
    let [mut old, mut new] = versions.map(facts);
    new.keys().for_each(|subject| _ = old.entry(subject.clone()).or_default());
    let mut changes = Vec::new();
    for (subject, mut before) in old {
        let mut after = new.remove(&subject).unwrap_or_default();
        before.retain(|fact| {
            after
                .iter()
                .position(|other| other == fact)
                .map(|index| after.swap_remove(index))
                .is_none()
        });
        let count = before.len().max(after.len());
        changes.extend((0..count).map(|index| Change {
            old: before.get(index).cloned(),
            new: after.get(index).cloned(),
        }));
    }
    changes
}

fn facts(checked: &Checked) -> Facts {
    let mut facts = Facts::new();
    for (index, instance) in checked.model.instances.iter_enumerated() {
        let tree = &checked.program.files[instance.file].tree;
        let scope = match checked.model.namespaces[instance.namespace].prefix.strip_suffix('.') {
            Some(copy) => format!("in {copy}: "),
            None => String::new(),
        };
        let mut writer = Writer { checked, tree, scope, facts: &mut facts };
        let applying = tree.statements.iter().filter(|statement| {
            index == InstanceId::ROOT || statement.kind.applies_when_imported()
        });
        applying.for_each(|statement| writer.statement(statement));
    }
    // No statement says this: it follows from the file that the goal is declared in.
    for node in checked.model.nodes_where(|node| node.is_leaf() && node.role == Role::Intermediate)
    {
        let fact =
            format!("{} is intermediate, as an imported requirement", checked.model.name(node));
        facts.insert(fact.clone(), vec![fact]);
    }
    facts
}

struct Writer<'a> {
    checked: &'a Checked,
    tree: &'a Tree,
    /// The copy or scenario that the statements are in.
    scope: String,
    facts: &'a mut Facts,
}

impl Writer<'_> {
    fn about(&mut self, subject: &str, fact: &str) {
        self.facts
            .entry(format!("{}{subject}", self.scope))
            .or_default()
            .push(format!("{}{fact}", self.scope));
    }

    fn add(&mut self, fact: &str) {
        self.about(fact, fact);
    }

    fn name(&self, span: Span) -> String {
        spelling::written(&spelling::name(self.checked.program.sources.text(span))).into_owned()
    }

    fn path(&self, path: &Path) -> String {
        path.0.iter().map(|&part| self.name(part)).collect::<Vec<_>>().join(".")
    }

    fn title(&self, title: Option<Span>) -> String {
        title
            .map_or(String::new(), |title| format!(" {}", self.checked.program.sources.text(title)))
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Element(element) => {
                let name = self.name(element.name);
                self.about(
                    &name,
                    &format!("{} {name}{}", element.keyword.0.as_str(), self.title(element.title)),
                );
                if element.mandatory.is_some() {
                    self.about(&format!("{name} mark"), &format!("assert {name}"));
                }
                self.body(&name, &element.body);
            }
            StatementKind::Refines { target, ways } => {
                for way in ways {
                    let sources =
                        sorted(way.sources.iter().map(|source| self.path(source))).join(", ");
                    let label = way.label.map(|label| self.name(label));
                    let colon = label.as_ref().map_or(String::new(), |label| format!("{label}: "));
                    let fact = format!("refines {} {{ {colon}{sources}; }}", self.path(target));
                    let subject = label.unwrap_or_else(|| fact.clone());
                    self.about(&subject, &fact);
                    self.body(&subject, &way.body);
                }
            }
            StatementKind::Attribute { name, title, total } => {
                let (name, total) = (
                    self.name(*name),
                    total.map_or(String::new(), |total| format!(" = {}", self.expr(total))),
                );
                self.about(&name, &format!("attribute {name}{}{total}", self.title(*title)));
            }
            StatementKind::Let { name, value } => self.about(
                &self.name(*name),
                &format!("let {} = {}", self.name(*name), self.expr(*value)),
            ),
            StatementKind::Var { name, sort } => self.about(
                &self.name(*name),
                &format!("var {}: {}", self.name(*name), self.name(*sort)),
            ),
            // What it brings in is among the facts already.
            StatementKind::Import { .. } => {}
            StatementKind::Scenario(scenario) => {
                let name = format!("scenario {}", self.name(scenario.name));
                let parent = scenario
                    .parent
                    .map_or(String::new(), |parent| format!(" extends {}", self.name(parent)));
                self.about(&name, &format!("{name}{parent}{}", self.title(scenario.title)));
                let outer = std::mem::replace(&mut self.scope, format!("{name}: "));
                scenario.body.iter().for_each(|statement| self.statement(statement));
                self.scope = outer;
            }
            StatementKind::Relation { left, relation, right } => {
                let mut ends = [self.path(left), self.path(right)];
                if relation.is_symmetric() {
                    ends.sort();
                }
                let mutually = if *relation == Relation::Mutual { " mutually" } else { "" };
                self.add(&format!("{} {} {}{mutually}", ends[0], relation.as_str(), ends[1]));
            }
            StatementKind::Prefer { better, worse } => {
                self.add(&format!("prefer {} over {}", self.path(better), self.path(worse)))
            }
            StatementKind::Constraint(formula) | StatementKind::Sugar(formula) => {
                self.add(&format!("constraint {}", self.expr(*formula)))
            }
            StatementKind::Mark { mark, nodes } => {
                for name in nodes.iter().map(|node| self.path(node)).collect::<Vec<_>>() {
                    self.about(&format!("{name} mark"), &format!("{} {name}", mark.as_str()));
                }
            }
            StatementKind::Objective { sense, value } => {
                self.about("the objective", &format!("{} {}", sense.as_str(), self.expr(*value)))
            }
            StatementKind::Expect(claim) => {
                self.add(&match claim.map(|formula| self.expr(formula)) {
                    Expectation::Optimal(formula) => format!("expect {formula}"),
                    Expectation::Always(formula) => format!("expect always {formula}"),
                    Expectation::Possible(formula) => format!("expect possible {formula}"),
                    Expectation::Realizable => "expect realizable".into(),
                    Expectation::Unrealizable => "expect unrealizable".into(),
                })
            }
        }
    }

    fn body(&mut self, node: &str, body: &[Property]) {
        for property in body {
            match *property {
                Property::Set { attribute, satisfied, denied } => {
                    let subject = format!("{node}.{}", self.name(attribute));
                    let denied = denied.map_or(String::new(), |denied| {
                        format!(" otherwise {}", self.expr(denied))
                    });
                    self.about(&subject, &format!("{subject} = {}{denied}", self.expr(satisfied)));
                }
                Property::Prerequisite { when, formula, .. } => {
                    let subject = format!("{node} {}", if when { "requires" } else { "otherwise" });
                    self.about(&subject, &format!("{subject} {}", self.expr(formula)));
                }
            }
        }
    }

    /// An operand, in brackets unless it binds tighter than `binding`.
    fn operand(&self, id: ExprId, binding: u8) -> String {
        match &self.tree[id].kind {
            ExprKind::Group(inner) => self.operand(*inner, binding),
            kind if tightness(kind) <= binding => format!("({})", self.expr(id)),
            _ => self.expr(id),
        }
    }

    fn expr(&self, id: ExprId) -> String {
        let (expr, sources) = (&self.tree[id], &self.checked.program.sources);
        let operand = |id: &ExprId| self.operand(*id, tightness(&expr.kind));
        match &expr.kind {
            ExprKind::Number => {
                Number::parse(sources.text(expr.span)).unwrap_or_default().to_string()
            }
            ExprKind::Bool(_) | ExprKind::Invalid => sources.text(expr.span).into(),
            ExprKind::Path(path) => self.path(path),
            ExprKind::Group(inner) => self.expr(*inner),
            ExprKind::Not(inner) => format!("not {}", operand(inner)),
            ExprKind::Negate(inner) => format!("-{}", operand(inner)),
            ExprKind::Directed(sense, inner) => format!("{} {}", sense.as_str(), self.expr(*inner)),
            ExprKind::Compare(comparison, [a, b]) => {
                format!("{} {} {}", operand(a), comparison.as_str(), operand(b))
            }
            ExprKind::If([c, a, b]) => {
                format!("if {} then {} else {}", operand(c), operand(a), self.expr(*b))
            }
            ExprKind::Call(name, arguments) => {
                let (name, arguments) =
                    (self.name(*name), arguments.iter().map(|&argument| self.expr(argument)));
                let is_ordered = matches!(
                    name.trim_matches('`'),
                    "requires" | "causes" | "lex" | "pareto" | "each"
                );
                let arguments = if is_ordered { arguments.collect() } else { sorted(arguments) };
                format!("{}({})", name.trim_matches('`'), arguments.join(", "))
            }
            ExprKind::Chain(first, rest) => {
                let leading = match rest[0].0 {
                    Operator::Subtract => Operator::Add,
                    Operator::Divide => Operator::Multiply,
                    operator => operator,
                };
                let links = [(leading, *first)].into_iter().chain(rest.iter().copied());
                let links =
                    links.map(|(operator, id)| format!("{} {}", operator.as_str(), operand(&id)));
                // `+` sorts before `-`, and `*` before `/`, so the first link's sign can be left out.
                let links =
                    if leading == Operator::Implies { links.collect() } else { sorted(links) };
                links.join(" ").split_off(leading.as_str().len() + 1)
            }
        }
    }
}

fn tightness(kind: &ExprKind) -> u8 {
    match kind {
        ExprKind::If(_) => 0,
        ExprKind::Chain(_, rest) => match rest[0].0 {
            Operator::Iff => 1,
            Operator::Implies => 2,
            Operator::Or => 3,
            Operator::And => 4,
            Operator::Add | Operator::Subtract => 7,
            Operator::Multiply | Operator::Divide => 8,
        },
        ExprKind::Not(_) => 5,
        ExprKind::Compare(..) => 6,
        ExprKind::Negate(_) => 9,
        _ => 10,
    }
}

fn sorted(texts: impl Iterator<Item = String>) -> Vec<String> {
    let mut texts: Vec<String> = texts.collect();
    texts.sort_unstable();
    texts
}
