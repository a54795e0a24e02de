//! A setting as SMT-LIB 2, with the `minimize` and `maximize` that Z3 and OptiMathSAT share.

use rustc_hash::FxHashMap;

use super::Names;
use crate::ids::IndexVec;
use crate::model::{Claim, Mode, NodeId, Rule, Setting, Sort, Term, TermId};
use crate::number::Number;
use crate::syntax::characters::{is_unsafe, safe};
use crate::syntax::tree::{Comparison, Mark, Relation};
use crate::words::clipped;

/// Bars do not make these a user's own: `|and|` is `and`.
const RESERVED: &str = "true false not and or xor ite distinct => = < <= > >= + - * / ^ ~ div mod rem abs \
    to_real to_int is_int divisible div0 mod0 rem0 /0 ^0 Bool Int Real _ ! as let exists forall match par lambda root-obj \
    BINARY DECIMAL HEXADECIMAL NUMERAL STRING assert echo exit pop push reset minimize maximize";
/// A term that is nested deeper than this gets a name.
const DEEPEST: usize = 8;

/// The whole script. It states the model as it is written, with no simplification.
pub fn write(setting: &Setting) -> String {
    let model = setting.model;
    let mut writer = Writer {
        setting,
        out: String::new(),
        names: Names::without(RESERVED.split_whitespace()),
        texts: IndexVec::new(),
    };
    writer.comment(&format!("{}: {}", setting.model.sources.root().name, setting.noun()));
    writer.comment("OptiMathSAT needs the flag -optimization=true; Z3 needs none.");
    if setting.objective.items.len() > 1 {
        let priority = match setting.objective.mode {
            Mode::Lex => "lex",
            Mode::Pareto => "pareto",
            Mode::Each => "box",
        };
        writer.line(format!("(set-option :opt.priority {priority})"));
    }
    let logic = if model.vars.contains(&Sort::Int) { "QF_LIRA" } else { "QF_LRA" };
    writer.line(format!("(set-logic {logic})"));
    writer.nodes();
    writer.terms();
    writer.lasting_tasks();
    writer.never(&setting.model.without_way, "No round of a loop refines these.");
    let too_early =
        Vec::from_iter(setting.model.own_stages.iter().flat_map(|stages| stages.too_early()));
    writer.never(&too_early, "These tasks take more stages than there have been.");
    for rule in &setting.rules {
        writer.rule(rule);
    }
    for item in &setting.objective.items {
        writer.line(format!("({} {})", item.sense.as_str(), writer.texts[item.term]));
    }
    if setting.objective.mode == Mode::Pareto && setting.objective.items.len() > 1 {
        writer.comment("The next two lines give one point of the front.");
        writer.comment("For every point, repeat them until the answer is unsat.");
    }
    writer.out + "(check-sat)\n(get-objectives)\n"
}

struct Writer<'a> {
    setting: &'a Setting<'a>,
    out: String,
    names: Names,
    /// What stands for each term so far; empty for one that nothing needs.
    texts: IndexVec<TermId, String>,
}

impl Writer<'_> {
    fn line(&mut self, text: String) {
        self.out += &(text + "\n");
    }

    fn comment(&mut self, text: &str) {
        self.line(format!("; {}", safe(&clipped(text, 200))));
    }

    fn symbol(&mut self, wanted: &str) -> String {
        let wanted = wanted.replace(|c| matches!(c, '|' | '\\') || is_unsafe(c), "_");
        // Solvers keep names that start with these for themselves.
        let guard = if wanted.starts_with(['@', '.', '-']) { "_" } else { "" };
        let name = self.names.unique(&format!("{guard}{wanted}"));
        let is_simple = name.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c));
        if is_simple && !name.starts_with(|c: char| c.is_ascii_digit()) {
            name
        } else {
            format!("|{name}|")
        }
    }

    fn declare(&mut self, wanted: &str, sort: &str) -> String {
        let name = self.symbol(wanted);
        self.line(format!("(declare-fun {name} () {sort})"));
        name
    }

    fn nodes(&mut self) {
        let model = self.setting.model;
        for (id, node) in model.nodes.iter_enumerated() {
            let name = if node.symbol.is_some() {
                model.name(id).into()
            } else {
                format!("{}.way", model.name(model.target(id)))
            };
            let name = self.declare(&name, "Bool");
            self.texts.push(name);
        }
        for (id, node) in model.nodes.iter_enumerated().filter(|(_, node)| !node.is_leaf()) {
            let operator = if node.is_element() { "or" } else { "and" };
            let below: Vec<TermId> = node.below.iter().map(|lower| lower.term()).collect();
            let below = self.joined(operator, &below, "");
            self.line(format!("(assert (= {} {below}))", self.texts[id.term()]));
        }
    }

    /// How often the rules and the objective need each term.
    fn uses(&self) -> IndexVec<TermId, usize> {
        let setting = self.setting;
        let terms = self.setting.model.terms.all();
        let mut uses = setting.model.per_term(0);
        let formulas = setting.rules.iter().filter_map(Rule::deciding_formula);
        let items = setting.objective.items.iter().map(|item| item.term);
        for term in formulas.chain(items) {
            uses[term] += 1;
        }
        for (id, term) in terms.iter_enumerated().rev() {
            if uses[id] > 0 {
                let repeats = if matches!(term, Term::Min(_) | Term::Max(_)) { 2 } else { 1 };
                for operand in term.operands() {
                    uses[operand] += repeats;
                }
            }
        }
        uses
    }

    fn terms(&mut self) {
        let model = self.setting.model;
        let uses = self.uses();
        let mut named = FxHashMap::default();
        for (symbol, term) in model.values() {
            named.entry(term).or_insert(symbol);
        }
        let mut depths = model.per_term(0);
        for (id, term) in model.terms.all().iter_enumerated().skip(model.nodes.len()) {
            let name = named.get(&id).map(|&symbol| model.symbol_name(symbol));
            let sort = if model.terms.facts(id).is_bool { "Bool" } else { "Real" };
            let depth = term.operands().map(|operand| depths[operand] + 1).max().unwrap_or(0);
            let text = match (term, name) {
                (Term::Var(_, Sort::Int), name) => {
                    format!("(to_real {})", self.declare(name.as_deref().unwrap_or("var"), "Int"))
                }
                (Term::Var(..), name) => self.declare(name.as_deref().unwrap_or("var"), sort),
                _ if uses[id] == 0 => String::new(),
                // A constant stays a literal, so that a product with it is plainly linear.
                (_, Some(name)) if depth > 0 => {
                    let value = self.term(term);
                    let name = self.declare(&name, sort);
                    self.line(format!("(assert (= {name} {value}))"));
                    name
                }
                _ if depth > DEEPEST || depth > 0 && uses[id] > 1 => {
                    let value = self.term(term);
                    self.define(sort, &value)
                }
                _ => {
                    depths[id] = depth;
                    self.term(term)
                }
            };
            self.texts.push(text);
        }
    }

    fn define(&mut self, sort: &str, value: &str) -> String {
        let name = self.symbol("term.part");
        self.line(format!("(define-fun {name} () {sort} {value})"));
        name
    }

    fn joined(&self, operator: &str, terms: &[TermId], empty: &str) -> String {
        apply(operator, terms.iter().map(|&term| self.texts[term].clone()).collect(), empty)
    }

    fn term(&mut self, term: &Term) -> String {
        let setting = self.setting;
        let texts = &self.texts;
        let one_if = |formula: TermId, holds: bool| {
            format!("(ite {} {})", texts[formula], if holds { "1.0 0.0" } else { "0.0 1.0" })
        };
        let sum = |parts: Vec<String>| apply("+", parts, "0.0");
        let was = |node: NodeId| setting.was_satisfied(node);
        match term {
            Term::Bool(truth) => truth.to_string(),
            Term::InScenario(scenario) => setting.inherits[*scenario].to_string(),
            Term::Number(value) => number(value),
            Term::Node(node) => texts[node.term()].clone(),
            Term::Var(..) => unreachable!("a `var` is declared, and has no definition"),
            Term::Not(formula) => format!("(not {})", texts[*formula]),
            Term::And(formulas) => self.joined("and", formulas, "true"),
            Term::Or(formulas) => self.joined("or", formulas, "false"),
            Term::Iff(sides) | Term::Compare(Comparison::Equal, sides) => {
                self.joined("=", sides, "")
            }
            Term::Compare(Comparison::Unequal, sides) => self.joined("distinct", sides, ""),
            Term::Compare(comparison, sides) => self.joined(comparison.as_str(), sides, ""),
            Term::If(parts) => self.joined("ite", parts, ""),
            Term::Sum(parts) => {
                sum(parts.iter().map(|(factor, term)| times(factor, &texts[*term])).collect())
            }
            Term::Count(formulas) => {
                sum(formulas.iter().map(|&formula| one_if(formula, true)).collect())
            }
            Term::Changed(nodes) => {
                sum(nodes.iter().map(|&node| one_if(node.term(), !was(node))).collect())
            }
            Term::Moved(nodes) => {
                let differs =
                    |&node: &NodeId| format!("(distinct {} {})", texts[node.term()], was(node));
                apply("or", nodes.iter().map(differs).collect(), "false")
            }
            Term::Added(nodes) => {
                let new = nodes.iter().filter(|&&node| !was(node));
                sum(new.map(|&node| one_if(node.term(), true)).collect())
            }
            Term::Min(numbers) => self.extreme("<=", numbers),
            Term::Max(numbers) => self.extreme(">=", numbers),
        }
    }

    fn extreme(&mut self, comparison: &str, numbers: &[TermId]) -> String {
        if let [only] = numbers {
            return self.texts[*only].clone();
        }
        let (left, right) = numbers.split_at(numbers.len() / 2);
        let a = self.extreme(comparison, left);
        let b = self.extreme(comparison, right);
        self.define("Real", &format!("(ite ({comparison} {a} {b}) {a} {b})"))
    }

    fn relation(&self, relation: Relation, a: NodeId, b: NodeId) -> String {
        let ends = [a.term(), b.term()];
        match relation {
            Relation::Contributes | Relation::Requires | Relation::Causes => {
                self.joined("=>", &ends, "")
            }
            Relation::Mutual => self.joined("=", &ends, ""),
            Relation::Conflicts => format!("(not {})", self.joined("and", &ends, "")),
            Relation::Binds => {
                let targets = [a, b].map(|way| self.setting.model.target(way).term());
                format!("(=> {} {})", self.joined("and", &targets, ""), self.joined("=", &ends, ""))
            }
        }
    }

    fn lasting_tasks(&mut self) {
        let lasting = &self.setting.model.lasting;
        if !lasting.is_empty() {
            self.comment("A task that is satisfied in a stage is satisfied in the next.");
        }
        for task in lasting {
            let earlier = &self.texts[task.earlier.term()];
            let later = &self.texts[task.later.term()];
            self.line(format!("(assert (=> {earlier} {later}))"));
        }
    }

    /// Denies some nodes, under a comment that says why.
    fn never(&mut self, nodes: &[NodeId], reason: &str) {
        if !nodes.is_empty() {
            self.comment(reason);
        }
        for node in nodes {
            self.line(format!("(assert (not {}))", self.texts[node.term()]));
        }
    }

    fn rule(&mut self, rule: &Rule) {
        let texts = &self.texts;
        let state = |node: NodeId, holds: bool| {
            if holds { texts[node.term()].clone() } else { format!("(not {})", texts[node.term()]) }
        };
        let formula = match rule.throughout.map_or(rule.claim, Claim::Constraint) {
            Claim::Mark(node, mark) => state(node, mark == Mark::Assert),
            Claim::Mandatory(node) => state(node, true),
            Claim::Constraint(formula) | Claim::Exclusive { formula, .. } => texts[formula].clone(),
            Claim::Prerequisite { node, when, formula } => {
                format!("(=> {} {})", state(node, when), texts[formula])
            }
            Claim::Relation(relation, a, b) => self.relation(relation, a, b),
        };
        self.comment(&self.setting.model.cite(rule).with_place());
        self.line(format!("(assert {formula})"));
    }
}

/// An operator on its operands. The standard wants two or more.
fn apply(operator: &str, mut operands: Vec<String>, empty: &str) -> String {
    match operands.len() {
        0 => empty.into(),
        1 => operands.remove(0),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

fn times(factor: &Number, text: &str) -> String {
    if *factor == Number::ONE { text.into() } else { format!("(* {} {text})", number(factor)) }
}

fn number(value: &Number) -> String {
    let digits = value.abs().to_string();
    let text = match digits.split_once('/') {
        Some((above, below)) => format!("(/ {above}.0 {below}.0)"),
        None if value.is_integer() => digits + ".0",
        None => digits,
    };
    if value.is_negative() { format!("(- {text})") } else { text }
}
