//! Makes a random project: its files and copies, and the statements that read no table.

use super::constants::statement;
use super::dice::Dice;
use super::project::{COST, File, LOAD, Node, PENALTY, Project, Scope, TEXTS, Term, quoted};
use super::written_out::WrittenOut;
use crate::random::brute::Truth;
use crate::random::spec::ATTRIBUTES;

/// The most that brute force is to take.
const MOST_LEAVES: usize = 9;
const MOST_NODES: usize = 64;
/// A file's tasks. Some need backticks, and some are contextual keywords.
const TASKS: [&str; 9] =
    ["Login", "SHOP-7", "Café", "Pay, later", "Book a room", "set", "with", "stages", "under"];

/// Writes one file, and notes what it means.
pub struct Generator<'a> {
    pub dice: &'a mut Dice,
    saved: &'a mut Vec<(String, Vec<u8>)>,
    /// Each file has a folder of its own, so that different tables have the same name.
    folder: String,
    pub file: File,
    pub statements: Vec<String>,
    /// Whether the file declares the text attributes itself.
    pub has_texts: bool,
}

impl Project {
    /// A project that is small enough for brute force. Most have several realizations.
    pub fn random(seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        let depth = dice.pick(&[0, 0, 1, 1, 1, 2, 2]);
        loop {
            let mut saved = Vec::new();
            let mut generator = Generator::new(&mut dice, &mut saved, String::new());
            generator.fill(depth, MOST_LEAVES - 1);
            let mut project = generator.finish_project();
            project.saved = saved;
            project.features = std::mem::take(&mut dice.features);
            if project.is_small() && (dice.one_in(8) || project.leaves_a_choice()) {
                return project;
            }
        }
    }

    fn is_small(&self) -> bool {
        self.main.leaves() <= MOST_LEAVES && self.main.names(|_| true).len() <= MOST_NODES
    }

    fn leaves_a_choice(&self) -> bool {
        Truth::new(&WrittenOut::new(self).spec).realizations().count() > 3
    }
}

impl<'a> Generator<'a> {
    fn new(dice: &'a mut Dice, saved: &'a mut Vec<(String, Vec<u8>)>, folder: String) -> Self {
        Self { dice, saved, folder, file: File::default(), statements: Vec::new(), has_texts: true }
    }

    /// Adds a statement to the file.
    pub fn say(&mut self, statement: impl Into<String>) {
        self.statements.push(statement.into());
    }

    /// Adds a file beside this one.
    pub fn save(&mut self, name: &str, bytes: Vec<u8>) {
        self.saved.push((format!("{}{name}", self.folder), bytes));
    }

    /// The file's own namespace, and every copy in it.
    pub fn copies(&self) -> Vec<String> {
        self.file.copies().into_iter().map(|(copy, _)| copy).collect()
    }

    /// The declared tasks, in copies too. There is at least one.
    pub fn tasks(&self) -> Vec<String> {
        self.file.names(|node| node.keyword == Some("task"))
    }

    /// What a new refinement may need.
    pub fn sources(&self) -> Vec<String> {
        let mut sources = self.tasks();
        sources
            .extend(self.file.names(|node| node.keyword == Some("goal") && !node.below.is_empty()));
        sources
    }

    /// Makes a file with copies to some depth, and about so many leaves in all.
    fn fill(&mut self, depth: usize, room: usize) {
        if depth > 0 {
            self.imports(depth, room);
        }
        self.constants();
        self.attributes();
        let most = room.saturating_sub(self.file.leaves()).min(5);
        let count =
            if depth == 0 { self.dice.within(most.div_ceil(2)..most + 1) } else { most.min(2) };
        let names = self.dice.some(&TASKS, count..count + 1);
        let by_hand =
            if self.has_texts { self.dice.within(0..count / 2 + 2).min(count) } else { count };
        for name in &names[..by_hand] {
            self.task(name);
        }
        self.backlog(&names[by_hand..]);
        for index in 0..self.dice.within(0..3) {
            self.goal(&format!("Goal{index}"));
        }
        if self.dice.one_in(3) {
            self.ways();
        }
        if room > 2 && self.dice.one_in(4) {
            self.requirement();
        }
        self.estimates(&names[by_hand..]);
        self.additions();
        self.rules();
    }

    fn imports(&mut self, depth: usize, room: usize) {
        let count = self.dice.pick(if room < 4 { &[1, 1, 2][..] } else { &[1, 2, 2, 3, 3] });
        let mut inner = Generator::new(self.dice, self.saved, format!("{}part/", self.folder));
        inner.fill(depth - 1, (room / count).saturating_sub(usize::from(count < 3)).max(1));
        let inner = inner.finish_file();
        self.file.aliases = ["a", "b", "c"][..count].into();
        for alias in self.file.aliases.clone() {
            self.say(format!("import \"part/main.cgm\" as {alias};"));
        }
        if count > 1 && !self.dice.one_in(4) {
            let stages = self.dice.some(&self.file.aliases, 2..4);
            self.dice.note("stages", true);
            self.dice.note("three stages", stages.len() == 3);
            self.dice.note("copy beside stages", stages.len() < count);
            self.dice.note("stage that holds copies", inner.inner.is_some());
            self.say(format!("stages {};", stages.join(", ")));
            self.file.stages = stages;
        }
        self.file.inner = Some(inner.into());
        self.has_texts = !self.dice.one_in(3);
    }

    fn attributes(&mut self) {
        self.say("attribute cost;");
        if self.dice.one_in(3) {
            let extra = self.scaled(Term::Total(String::new(), COST));
            let total = Term::binary(Term::PlainSum(LOAD), "+", extra);
            self.say(format!("attribute load = {};", total.text()));
            self.file.load = Some(total);
        } else {
            self.say("attribute load;");
        }
        if self.has_texts {
            self.say("attribute team: text \"Who builds it\";");
            self.say("attribute site: text;");
        }
    }

    /// Gives a node some of these attributes and some texts, and returns the lines that say so.
    fn body(&mut self, node: &mut Node, attributes: &[usize]) -> String {
        let mut body = String::new();
        for attribute in self.dice.some(attributes, 0..4) {
            let satisfied = self.amount();
            let denied = self.dice.one_in(6).then(|| self.amount());
            body += &format!("{} = {}", ATTRIBUTES[attribute], satisfied.text());
            if let Some(denied) = &denied {
                body += &format!(" otherwise {}", denied.text());
            }
            body += "; ";
            node.values.push((attribute, satisfied, denied));
        }
        for (index, name) in TEXTS.iter().enumerate() {
            if self.has_texts && !self.dice.one_in(3) {
                node.texts[index] = self.label();
                body += &format!("{name} = \"{}\"; ", node.texts[index]);
            }
        }
        body
    }

    fn task(&mut self, name: &str) {
        let mut node = Node::element("task", name);
        let body = self.body(&mut node, &[COST, LOAD]);
        self.say(format!("task {} {{ {body}}}", quoted(name)));
        self.file.nodes.push(node);
    }

    fn goal(&mut self, name: &str) {
        let mut ways = Vec::new();
        let mut lines = Vec::new();
        for index in 0..self.dice.within(1..4) {
            let has_label = self.dice.one_in(2);
            let label = format!("{}{name}Way{index}", if has_label { "" } else { "#" });
            let mut way = Node {
                name: label,
                below: self.dice.some(&self.sources(), 1..3),
                ..Node::default()
            };
            // Goals that build on each other share their subgoals.
            if name == "Goal1" && self.dice.one_in(2) && !way.below.contains(&"Goal0".into()) {
                way.below.push("Goal0".into());
            }
            if self.dice.one_in(15) {
                self.say(format!("assumption {name}Luck{index};"));
                self.file.nodes.push(Node::element("assumption", &format!("{name}Luck{index}")));
                way.below.push(format!("{name}Luck{index}"));
            }
            let head = if has_label { format!("{}: ", way.name) } else { String::new() };
            let sources = Vec::from_iter(way.below.iter().map(|source| quoted(source))).join(", ");
            lines.push(format!("{head}{sources} {{ {}}}", self.body(&mut way, &[COST, LOAD])));
            ways.push(way);
        }
        let is_exclusive = can_exclude_each_other(&ways) && !self.dice.one_in(3);
        self.dice.note("exclusively", is_exclusive && ways.len() > 1);
        if lines.len() > 1 && self.dice.one_in(3) {
            self.dice.note("exclusively over two blocks", is_exclusive);
            self.say(format!("refines {name} {{ {} }}", lines.remove(0)));
        }
        let adverb = if is_exclusive { " exclusively" } else { "" };
        self.say(format!("refines {name}{adverb} {{ {} }}", lines.join(" ")));
        let mut goal = Node::element("goal", name);
        let body = self.body(&mut goal, &[COST]);
        let is_mandatory = self.dice.one_in(8);
        if is_mandatory {
            self.file.scope.marks.insert(name.into(), "assert");
        }
        self.say(format!(
            "{}goal {name} {{ {body}}}",
            if is_mandatory { "mandatory " } else { "" }
        ));
        self.add_refined(goal, ways, is_exclusive);
    }

    /// Notes an element with all its refinements.
    pub fn add_refined(&mut self, mut element: Node, ways: Vec<Node>, is_exclusive: bool) {
        element.below = ways.iter().map(|way| way.name.clone()).collect();
        if is_exclusive {
            self.file.scope.rules.push(Term::of_nodes("atmostone", &element.below));
        }
        self.file.nodes.extend(ways);
        self.file.nodes.push(element);
    }

    /// One that no task makes up, so that a later stage can lose it.
    fn requirement(&mut self) {
        self.file.nodes.push(Node::element("requirement", "Thrifty"));
        let formula = self.formula();
        self.say(format!("requirement Thrifty {{ requires {}; }}", formula.text()));
        self.file.scope.rules.push(Term::binary(Term::Node("Thrifty".into()), "implies", formula));
    }

    /// Adds to some elements and labelled refinements through `with`.
    fn additions(&mut self) {
        for index in 0..self.file.nodes.len() {
            let name = self.file.nodes[index].name.clone();
            if name.starts_with('#') || !self.dice.uses("with", 5) {
                continue;
            }
            let penalty = self.amount();
            let mut body = format!("Penalty = {};", penalty.text());
            self.file.nodes[index].values.push((PENALTY, penalty, None));
            if self.dice.one_in(4) {
                let formula = self.formula();
                body += &format!(" requires {};", formula.text());
                self.file.scope.rules.push(Term::binary(
                    Term::Node(name.clone()),
                    "implies",
                    formula,
                ));
            }
            self.say(format!("with {} {{ {body} }}", quoted(&name)));
        }
    }

    fn rules(&mut self) {
        let mut scope = std::mem::take(&mut self.file.scope);
        let claims = self.claims(&mut scope);
        self.statements.extend(claims);
        self.file.scope = scope;
        if self.dice.one_in(2) {
            self.links();
        }
        if self.dice.one_in(4) {
            self.capacities();
        }
        for index in 0..3 {
            let value = self.subtotal();
            self.say(format!("let part{index} = {};", value.text()));
            self.file.lets.push((format!("part{index}"), value));
        }
    }

    /// Perhaps adds a mark and a constraint to a scope, and returns their statements.
    fn claims(&mut self, scope: &mut Scope) -> Vec<String> {
        let mut statements = Vec::new();
        let node = self.dice.pick(&self.sources());
        if self.dice.one_in(3) && !scope.marks.contains_key(&node) {
            let mark = self.dice.pick(&["assert", "assert", "deny", "free"]);
            statements.push(format!("{mark} {};", quoted(&node)));
            scope.marks.insert(node, mark);
        }
        if self.dice.one_in(3) {
            let formula = self.formula();
            statements.push(format!("constraint {};", formula.text()));
            scope.rules.push(formula);
        }
        statements
    }

    fn scenario(&mut self, head: &str) -> Scope {
        let mut scope = Scope { sets: self.sets(&self.copies()), ..Scope::default() };
        let mut statements = self.claims(&mut scope);
        statements.extend(scope.sets.iter().map(statement));
        self.dice.shuffle(&mut statements);
        self.say(format!("scenario {head} {{ {} }}", statements.join(" ")));
        scope
    }

    fn objective(&mut self) -> Vec<(Term, bool)> {
        let mut items = Vec::new();
        let mut texts = Vec::new();
        for _ in 0..self.dice.within(0..3) {
            let item = self.measure();
            let is_maximized = !self.dice.one_in(3);
            texts.push(format!("{}{}", if is_maximized { "maximize " } else { "" }, item.text()));
            items.push((item, is_maximized));
        }
        if !items.is_empty() {
            self.say(format!("minimize lex({});", texts.join(", ")));
        }
        items
    }

    fn finish_file(mut self) -> File {
        self.dice.shuffle(&mut self.statements);
        self.save("main.cgm", self.statements.join("\n").into());
        self.file
    }

    fn finish_project(mut self) -> Project {
        let mut scenarios = vec![self.scenario("Outer"), self.scenario("Inner extends Outer")];
        let in_force = self.dice.within(0..3);
        scenarios.truncate(in_force);
        let with_sets = scenarios.iter().filter(|scenario| !scenario.sets.is_empty()).count();
        self.dice.note("set in a scenario", with_sets > 0);
        self.dice.note("set in an extended scenario", with_sets == 2);
        let command_line = if self.dice.one_in(2) { self.sets(&self.copies()) } else { Vec::new() };
        self.dice.note("set on the command line", !command_line.is_empty());
        let objective = self.objective();
        Project {
            saved: Vec::new(),
            main: self.finish_file(),
            scenario: [None, Some("Outer"), Some("Inner")][in_force],
            scenarios,
            command_line,
            objective,
            features: Vec::new(),
        }
    }
}

/// Whether `exclusively` is allowed: no way's sources include another's.
pub fn can_exclude_each_other(ways: &[Node]) -> bool {
    let includes =
        |way: &Node, other: &Node| other.below.iter().all(|source| way.below.contains(source));
    ways.iter().all(|way| ways.iter().all(|other| way.name == other.name || !includes(way, other)))
}
