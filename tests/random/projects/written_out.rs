//! A project as one plain model, straight from the language reference: no copy, text, `set` or stage is left.

use std::collections::{BTreeMap, BTreeSet};

use cgm::number::Number;

use super::project::{
    CONSTANTS, Constant, File, LOAD, Node, PENALTY, PREDEFINED, Project, REWARD, Set, Subtotal,
    Term,
};
use crate::random::brute::{World, apply};
use crate::random::spec::{self, ATTRIBUTES, Expr, Rule, Spec};

/// The plain model, and how its parts are named in the project.
pub struct WrittenOut {
    pub spec: Spec,
    /// The path of each of the spec's nodes.
    names: Vec<String>,
    /// Each total, `let` and predefined name, by its path.
    pub values: Vec<(String, Expr)>,
    /// The features that show only once copies are made.
    pub features: Vec<&'static str>,
}

impl WrittenOut {
    /// Writes out a project in its chosen scenario, with its command line.
    pub fn new(project: &Project) -> Self {
        let mut writer = Writer::new(project);
        writer.write_attributes();
        writer.write_rules();
        writer.write_objective();
        let values = writer.values();
        Self { spec: writer.spec, names: writer.names, values, features: writer.features }
    }

    /// The elements and labelled refinements that a world satisfies.
    pub fn satisfied(&self, world: &World) -> BTreeSet<&str> {
        let names = self.names.iter().enumerate();
        let shown = names.filter(|(id, name)| world.has(*id) && !name.contains('#'));
        shown.map(|(_, name)| name.as_str()).collect()
    }
}

/// A term, with the copy whose names it uses.
type Placed<'a> = (String, &'a Term);

struct Writer<'a> {
    project: &'a Project,
    files: BTreeMap<String, &'a File>,
    /// The spec's nodes, each with its copy.
    nodes: Vec<(String, &'a Node)>,
    names: Vec<String>,
    /// Each constant's declared value, and then the `set`s of it, the strongest last.
    constants: BTreeMap<Constant, Vec<Placed<'a>>>,
    spec: Spec,
    features: Vec<&'static str>,
}

impl<'a> Writer<'a> {
    fn new(project: &'a Project) -> Self {
        let copies = project.main.copies();
        let mut nodes = Vec::new();
        for (copy, file) in &copies {
            nodes.extend(file.nodes.iter().map(|node| (copy.clone(), node)));
        }
        // In a spec, what is below comes later.
        nodes.reverse();
        let mut writer = Self {
            project,
            files: copies.into_iter().collect(),
            names: nodes.iter().map(|(copy, node)| format!("{copy}{}", node.name)).collect(),
            nodes,
            constants: BTreeMap::new(),
            spec: Spec::default(),
            features: Vec::new(),
        };
        writer.write_graph();
        writer.gather_constants();
        writer
    }

    fn note(&mut self, feature: &'static str, is_used: bool) {
        if is_used {
            self.features.push(feature);
        }
    }

    fn id(&self, copy: &str, name: &str) -> usize {
        let path = format!("{copy}{name}");
        self.names.iter().position(|other| *other == path).unwrap()
    }

    fn write_graph(&mut self) {
        for (copy, node) in &self.nodes {
            let below = node.below.iter().map(|name| self.id(copy, name)).collect();
            self.spec.nodes.push(spec::Node { keyword: node.keyword, below, sets: Vec::new() });
        }
    }

    fn gather_constants(&mut self) {
        let project = self.project;
        for (copy, file) in project.main.copies() {
            for (index, value) in file.constants.iter().enumerate() {
                let constant = Constant { copy: copy.clone(), index };
                self.constants.insert(constant, vec![(copy.clone(), value)]);
            }
            self.gather_sets(&copy, &file.scope.sets);
        }
        for scenario in &project.scenarios {
            self.gather_sets("", &scenario.sets);
        }
        self.gather_sets("", &project.command_line);
    }

    fn gather_sets(&mut self, copy: &str, sets: &'a [Set]) {
        for set in sets {
            let values = self.constants.get_mut(&seen_from(copy, &set.constant)).unwrap();
            values.push((copy.into(), &set.value));
        }
    }

    fn final_value(&self, constant: &Constant) -> Number {
        let mut value = Number::ZERO;
        for (copy, term) in &self.constants[constant] {
            value = self.replacement(copy, term, constant, &value);
        }
        value
    }

    /// The right side of a `set`, in which the constant that it replaces has its old value.
    fn replacement(&self, copy: &str, term: &Term, replaced: &Constant, old: &Number) -> Number {
        match term {
            Term::Number(number) => number.clone(),
            Term::Constant(constant) if seen_from(copy, constant) == *replaced => old.clone(),
            Term::Constant(constant) => self.final_value(&seen_from(copy, constant)),
            Term::Apply(name, operands) => {
                let values =
                    operands.iter().map(|term| self.replacement(copy, term, replaced, old));
                apply(name, values.collect())
            }
            _ => unreachable!("a constant is made of constants"),
        }
    }

    fn write_attributes(&mut self) {
        for (id, (copy, node)) in self.nodes.clone().into_iter().enumerate() {
            for (attribute, satisfied, denied) in &node.values {
                let satisfied = self.expr(&copy, satisfied);
                let denied = denied.as_ref().map(|denied| self.expr(&copy, denied));
                self.spec.nodes[id].sets.push((*attribute, satisfied, denied));
            }
        }
    }

    /// All the rules become one constraint, since a spec has room for few.
    fn write_rules(&mut self) {
        let project = self.project;
        let mut rules = Vec::new();
        for (copy, file) in project.main.copies() {
            rules.extend(file.scope.rules.iter().map(|rule| self.expr(&copy, rule)));
            for pair in file.stages.windows(2) {
                rules.extend(self.tasks_stay(&copy, pair[0], pair[1]));
            }
            self.note("stages in a copy", !copy.is_empty() && !file.stages.is_empty());
        }
        let mut marks = self.marks(&project.main);
        for scenario in &project.scenarios {
            rules.extend(scenario.rules.iter().map(|rule| self.expr("", rule)));
            marks.extend(scenario.marks.clone());
        }
        for (name, mark) in marks {
            let node = Expr::Node(self.id("", &name));
            match mark {
                "assert" => rules.push(node),
                "deny" => rules.push(not(node)),
                _ => {}
            }
        }
        self.spec.rules.push((Rule::Constraint(Expr::Apply("and", rules)), false));
    }

    /// A task that is satisfied in one stage is satisfied in the next.
    fn tasks_stay(&self, copy: &str, earlier: &str, later: &str) -> Vec<Expr> {
        let mut rules = Vec::new();
        for name in self.files[copy].inner().names(|_| true) {
            let before = self.id(copy, &format!("{earlier}.{name}"));
            let after = self.id(copy, &format!("{later}.{name}"));
            if self.spec.role(before) == "task" {
                rules.push(Expr::Apply("implies", vec![Expr::Node(before), Expr::Node(after)]));
            }
        }
        rules
    }

    /// The marks that a file ends with: those of its copies, replaced by its own.
    fn marks(&mut self, file: &File) -> BTreeMap<String, &'static str> {
        let mut marks = BTreeMap::new();
        for alias in &file.aliases {
            for (name, mark) in self.marks(file.inner()) {
                let must_wait = mark == "assert" && file.is_earlier_stage(alias);
                self.note("assert in an earlier stage", must_wait);
                self.note("deny in a stage", mark == "deny" && file.is_earlier_stage(alias));
                if !must_wait {
                    marks.insert(format!("{alias}.{name}"), mark);
                }
            }
        }
        marks.extend(file.scope.marks.clone());
        marks
    }

    fn write_objective(&mut self) {
        let project = self.project;
        self.spec.mode = "lex";
        for (item, is_maximized) in &project.objective {
            let item = self.expr("", item);
            self.spec.items.push((item, *is_maximized));
        }
        if project.objective.is_empty() {
            self.note("default objective over stages", !project.main.stages.is_empty());
            self.spec.items = PREDEFINED.map(|name| (self.predefined("", name), false)).into();
        }
    }

    fn values(&mut self) -> Vec<(String, Expr)> {
        let mut values = Vec::new();
        for (copy, file) in self.project.main.copies() {
            for (attribute, name) in ATTRIBUTES.iter().enumerate() {
                values.push((format!("{copy}{name}"), self.total(&copy, attribute)));
            }
            for name in PREDEFINED {
                values.push((format!("{copy}{name}"), self.predefined(&copy, name)));
            }
            for index in 0..CONSTANTS.len() {
                let constant = Constant { copy: copy.clone(), index };
                values.push((constant.name(), number(self.final_value(&constant))));
            }
            for (name, term) in &file.lets {
                values.push((format!("{copy}{name}"), self.expr(&copy, term)));
            }
        }
        values
    }

    fn expr(&mut self, copy: &str, term: &Term) -> Expr {
        match term {
            Term::Number(value) => number(value.clone()),
            Term::Constant(constant) => number(self.final_value(&seen_from(copy, constant))),
            Term::Node(name) => Expr::Node(self.id(copy, name)),
            Term::Own(name, attribute) => Expr::Own(self.id(copy, name), *attribute),
            Term::Total(inner, attribute) => self.total(&format!("{copy}{inner}"), *attribute),
            Term::PlainSum(attribute) => self.plain_sum(copy, *attribute),
            Term::Subtotal(subtotal) => self.subtotal(copy, subtotal),
            Term::Predefined(inner, name) => self.predefined(&format!("{copy}{inner}"), name),
            Term::Apply(name, operands) => {
                Expr::Apply(name, operands.iter().map(|term| self.expr(copy, term)).collect())
            }
        }
    }

    fn total(&mut self, copy: &str, attribute: usize) -> Expr {
        let file = self.files[copy];
        match &file.load {
            Some(redefined) if attribute == LOAD => self.expr(copy, redefined),
            _ => self.plain_sum(copy, attribute),
        }
    }

    fn plain_sum(&mut self, copy: &str, attribute: usize) -> Expr {
        let own = self.nodes_in(&[copy.into()]).into_iter();
        let mut terms: Vec<Expr> = own.map(|id| Expr::Own(id, attribute)).collect();
        for inner in self.counted_directly(copy) {
            terms.push(self.total(&inner, attribute));
        }
        sum(terms)
    }

    fn subtotal(&mut self, copy: &str, subtotal: &Subtotal) -> Expr {
        let within = format!("{copy}{}", subtotal.copy);
        let mut selected = self.nodes_in(&self.counted(&within));
        if let Some(goal) = &subtotal.under {
            let below = self.under(self.id(copy, goal));
            selected.retain(|id| below.contains(id));
        }
        if let Some(filter) = &subtotal.filter {
            selected.retain(|&id| filter.passes(self.nodes[id].1));
        }
        selected.retain(|&id| self.nodes[id].1.sets(subtotal.attribute));
        if !selected.is_empty() {
            let file = self.files[&within];
            self.note("under", subtotal.filter.is_none());
            self.note("where", subtotal.under.is_none());
            self.note("under and where", subtotal.under.is_some() && subtotal.filter.is_some());
            self.note("subtotal in a copy", !subtotal.copy.is_empty());
            self.note(
                "subtotal across copies",
                selected.iter().any(|&id| self.nodes[id].0 != within),
            );
            self.note("subtotal over stages", !file.stages.is_empty());
            self.note(
                "subtotal of a redefined total",
                subtotal.attribute == LOAD && file.load.is_some(),
            );
        }
        sum(selected.into_iter().map(|id| Expr::Own(id, subtotal.attribute)).collect())
    }

    /// A node and all that is below it.
    fn under(&mut self, top: usize) -> BTreeSet<usize> {
        let mut found = BTreeSet::new();
        let mut waiting = vec![top];
        while let Some(id) = waiting.pop() {
            let below = &self.spec.nodes[id].below;
            if found.insert(id) {
                waiting.extend(below);
            } else {
                self.note("shared subgoal", !below.is_empty());
            }
        }
        found
    }

    fn predefined(&mut self, copy: &str, name: &str) -> Expr {
        let counted = self.counted(copy);
        let nodes = self.nodes_in(&counted).into_iter();
        match name {
            "Weight" => Expr::Apply("-", vec![self.total(copy, PENALTY), self.total(copy, REWARD)]),
            "numSatTasks" => {
                sum(nodes.filter(|&id| self.spec.role(id) == "task").map(Expr::Node).collect())
            }
            "numUnsatRequirements" => {
                let requirements = nodes.filter(|&id| self.spec.role(id) == "requirement");
                sum(requirements.map(|id| not(Expr::Node(id))).collect())
            }
            _ => sum(counted.iter().flat_map(|copy| self.unmet_preferences(copy)).collect()),
        }
    }

    fn unmet_preferences(&self, copy: &str) -> Vec<Expr> {
        let mut unmet = Vec::new();
        for (better, worse) in &self.files[copy].scope.preferences {
            let better = Expr::Node(self.id(copy, better));
            let worse = Expr::Node(self.id(copy, worse));
            unmet.push(Expr::Apply("and", vec![worse, not(better)]));
        }
        unmet
    }

    /// The direct copies that a namespace's totals count: all but the earlier stages.
    fn counted_directly(&self, copy: &str) -> Vec<String> {
        let file = self.files[copy];
        let counted = file.aliases.iter().filter(|alias| !file.is_earlier_stage(alias));
        counted.map(|alias| format!("{copy}{alias}.")).collect()
    }

    /// A namespace, and the copies that it counts at any depth.
    fn counted(&self, copy: &str) -> Vec<String> {
        let mut counted = vec![copy.to_owned()];
        for inner in self.counted_directly(copy) {
            counted.extend(self.counted(&inner));
        }
        counted
    }

    fn nodes_in(&self, copies: &[String]) -> Vec<usize> {
        (0..self.nodes.len()).filter(|&id| copies.contains(&self.nodes[id].0)).collect()
    }
}

/// The constant that a copy's file means, named from the main file.
fn seen_from(copy: &str, constant: &Constant) -> Constant {
    Constant { copy: format!("{copy}{}", constant.copy), index: constant.index }
}

fn number(value: Number) -> Expr {
    Expr::Constant(format!("({value})"), value)
}

fn not(formula: Expr) -> Expr {
    Expr::Apply("not", vec![formula])
}

fn sum(mut terms: Vec<Expr>) -> Expr {
    terms.push(number(Number::ZERO));
    Expr::Apply("+", terms)
}
