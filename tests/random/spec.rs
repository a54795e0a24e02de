//! A model as plain data, and its text. Nothing here comes from the compiler but its numbers.

use std::fmt::Write;

use cgm::model::Request;
use cgm::number::Number;

#[derive(Clone, Debug)]
pub enum Expr {
    /// A literal's text, with its value.
    Constant(String, Number),
    Bool(bool),
    Node(usize),
    /// `node.attribute`
    Own(usize, usize),
    Total(usize),
    PlainSum(usize),
    Let(usize),
    Predefined(&'static str),
    /// The `var`s, each used so that a few values stand for all: see `VARS`.
    Var(usize),
    /// An operator or a function.
    Apply(&'static str, Vec<Expr>),
}

pub const ATTRIBUTES: [&str; 4] = ["Penalty", "Reward", "cost", "load"];
/// Each `var`'s declaration, its use, and how many values that use has.
pub const VARS: [(&str, &str, i64); 3] =
    [("b: bool", "b", 2), ("n: int", "max(0, min(n, 2))", 3), ("x: real", "(x > 0.5)", 2)];

#[derive(Clone, Debug, Default)]
pub struct Node {
    /// `None` for a refinement.
    pub keyword: Option<&'static str>,
    /// Later nodes: refinements, or sources.
    pub below: Vec<usize>,
    /// Attribute, value if satisfied, value if denied.
    pub sets: Vec<(usize, Expr, Option<Expr>)>,
}

#[derive(Clone, Debug)]
pub enum Rule {
    Mark(usize, &'static str),
    Mandatory(usize),
    Relation(usize, &'static str, usize),
    Prerequisite(usize, bool, Expr),
    Constraint(Expr),
}

#[derive(Clone, Debug, Default)]
pub struct Spec {
    pub nodes: Vec<Node>,
    pub vars: Vec<usize>,
    pub lets: Vec<Expr>,
    /// What `load`'s total is redefined as.
    pub load: Option<Expr>,
    /// Each with whether it stands in the scenario.
    pub rules: Vec<(Rule, bool)>,
    pub preferences: Vec<(usize, usize, bool)>,
    /// `lex`, `pareto` or `each`; empty for the default objective.
    pub mode: &'static str,
    /// Each with whether it is maximized.
    pub items: Vec<(Expr, bool)>,
    pub expected: Option<Expr>,
    pub uses_scenario: bool,
    pub earlier: Vec<usize>,
}

impl Expr {
    pub fn text(&self) -> String {
        match self {
            Self::Constant(text, _) => text.clone(),
            Self::Bool(truth) => truth.to_string(),
            Self::Node(node) => format!("N{node}"),
            Self::Own(node, attribute) => format!("N{node}.{}", ATTRIBUTES[*attribute]),
            Self::Total(attribute) => format!("total({})", ATTRIBUTES[*attribute]),
            Self::PlainSum(attribute) => format!("sum({})", ATTRIBUTES[*attribute]),
            Self::Let(index) => format!("let{index}"),
            Self::Predefined(name) => name.to_string(),
            Self::Var(var) => VARS[*var].1.into(),
            Self::Apply(name, operands) => applied(name, operands.iter().map(Self::text).collect()),
        }
    }
}

/// The text of an operator or a function with its operands.
pub fn applied(name: &str, texts: Vec<String>) -> String {
    match name {
        "if" => format!("(if {} then {} else {})", texts[0], texts[1], texts[2]),
        "not" | "neg" => format!("({} {})", name.replace("neg", "-"), texts[0]),
        "and" | "or" | "iff" | "implies" => format!("({})", texts.join(&format!(" {name} "))),
        _ if name.starts_with(char::is_alphabetic) => format!("{name}({})", texts.join(", ")),
        _ => format!("({})", texts.join(&format!(" {name} "))),
    }
}

impl Spec {
    pub fn request(&self) -> Request {
        let satisfied = self.earlier.iter().map(|node| format!("N{node}")).collect();
        let since = Some(cgm::model::Earlier { satisfied, ..Default::default() });
        Request { scenario: self.uses_scenario.then(|| "Inner".into()), marks: Vec::new(), since }
    }

    pub fn target(&self, refinement: usize) -> usize {
        self.nodes.iter().position(|node| node.below.contains(&refinement)).unwrap()
    }

    pub fn role(&self, id: usize) -> &'static str {
        let is_source = self.nodes.iter().any(|node| node.below.contains(&id));
        match self.nodes[id].keyword {
            None => "refinement",
            Some(keyword @ ("task" | "assumption")) => keyword,
            _ if !is_source => "requirement",
            _ if self.nodes[id].below.is_empty() => "task",
            _ => "intermediate",
        }
    }

    fn body(&self, id: usize) -> String {
        let mut body = String::new();
        for (attribute, satisfied, denied) in &self.nodes[id].sets {
            let denied = denied
                .as_ref()
                .map_or(String::new(), |denied| format!(" otherwise {}", denied.text()));
            writeln!(body, "{} = {}{denied};", ATTRIBUTES[*attribute], satisfied.text()).unwrap();
        }
        for (index, (rule, _)) in self.rules.iter().enumerate() {
            if let Rule::Prerequisite(node, when, formula) = rule
                && *node == id
            {
                writeln!(
                    body,
                    "{} {}; // rule {index}",
                    if *when { "requires" } else { "otherwise" },
                    formula.text()
                )
                .unwrap();
            }
        }
        if body.is_empty() { ";".into() } else { format!(" {{\n{body}}}") }
    }

    /// The top-level statements, in an order that does not matter.
    pub fn statements(&self) -> Vec<String> {
        let load = self.load.as_ref().map_or(String::new(), |total| format!(" = {}", total.text()));
        let mut outer = vec!["attribute cost;".to_owned(), format!("attribute load{load};")];
        outer.extend(self.vars.iter().map(|&var| format!("var {};", VARS[var].0)));
        outer.extend(
            self.lets
                .iter()
                .enumerate()
                .map(|(index, value)| format!("let let{index} = {};", value.text())),
        );
        for (id, node) in self.nodes.iter().enumerate() {
            let sources: Vec<String> =
                node.below.iter().map(|source| format!("N{source}")).collect();
            let mandatory = self
                .rules
                .iter()
                .position(|(rule, _)| matches!(rule, Rule::Mandatory(node) if *node == id));
            outer.push(match (node.keyword, mandatory) {
                (Some(keyword), Some(index)) => {
                    format!("mandatory {keyword} N{id} // rule {index}\n{}", self.body(id))
                }
                (Some(keyword), None) => format!("{keyword} N{id}{}", self.body(id)),
                (None, _) => format!(
                    "refines N{} {{ N{id}: {}{} }}",
                    self.target(id),
                    sources.join(", "),
                    self.body(id)
                ),
            });
        }
        let mut scopes = [outer, Vec::new()];
        for (index, (rule, in_scenario)) in self.rules.iter().enumerate() {
            let statement = match rule {
                Rule::Mandatory(_) | Rule::Prerequisite(..) => continue,
                Rule::Mark(node, mark) => format!("{mark} N{node}"),
                Rule::Relation(a, "mutually", b) => format!("N{a} contributes N{b} mutually"),
                Rule::Relation(a, relation, b) => format!("N{a} {relation} N{b}"),
                Rule::Constraint(
                    sugar @ Expr::Apply("oneof" | "alt" | "atmostone" | "causes", _),
                ) => sugar.text(),
                Rule::Constraint(formula) => format!("constraint {}", formula.text()),
            };
            scopes[usize::from(*in_scenario)].push(format!("{statement}; // rule {index}"));
        }
        for (better, worse, in_scenario) in &self.preferences {
            scopes[usize::from(*in_scenario)].push(format!("prefer N{better} over N{worse};"));
        }
        let items = self.items.iter().map(|(item, maximize)| {
            format!("{}{}", if *maximize { "maximize " } else { "" }, item.text())
        });
        if !self.mode.is_empty() {
            scopes[0].push(format!(
                "minimize {}({});",
                self.mode,
                items.collect::<Vec<_>>().join(", ")
            ));
        }
        let [mut outer, inner] = scopes;
        outer.push(format!("scenario Outer {{\n{}\n}}", inner.join("\n")));
        outer.push("scenario Inner extends Outer {}".into());
        outer.extend(
            self.expected.iter().map(|formula| format!("let expected = {};", formula.text())),
        );
        outer
    }

    pub fn text(&self) -> String {
        self.statements().join("\n") + "\n"
    }
}
