//! The meaning of a model, straight from the language reference, by trying everything.

use cgm::model::{Realization, Setting};
use cgm::number::Number;

use super::spec::{Expr, Rule, Spec, VARS};

/// A state for every node and a value for every `var`, whether or not the rules hold.
#[derive(Debug, PartialEq)]
pub struct World {
    /// The satisfied nodes, as a bit set.
    pub nodes: u64,
    pub vars: [i64; 3],
    /// The rules in force that it breaks, as a bit set.
    pub broken: u32,
    /// The objective's items, negated where they are maximized.
    pub scores: Vec<Number>,
}

pub struct Truth<'a> {
    spec: &'a Spec,
    pub worlds: Vec<World>,
    /// The rules in force, as a bit set.
    pub in_force: u32,
}

impl World {
    pub fn has(&self, node: usize) -> bool {
        self.nodes >> node & 1 == 1
    }
}

impl<'a> Truth<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        let marked = |rule: &Rule| {
            if let Rule::Mark(node, _) | Rule::Mandatory(node) = rule { Some(*node) } else { None }
        };
        let is_replaced = |rule| {
            spec.uses_scenario
                && spec.rules.iter().any(|(other, inner)| {
                    *inner && marked(other).is_some() && marked(other) == marked(rule)
                })
        };
        let in_force = spec.rules.iter().enumerate().filter(|(_, (rule, inner))| {
            !matches!(rule, Rule::Mark(_, "free"))
                && if *inner { spec.uses_scenario } else { !is_replaced(rule) }
        });
        let mut truth = Self {
            spec,
            worlds: Vec::new(),
            in_force: in_force.map(|(index, _)| 1 << index).sum(),
        };
        let leaves: Vec<usize> =
            (0..spec.nodes.len()).filter(|&id| spec.nodes[id].below.is_empty()).collect();
        let sizes = [0, 1, 2].map(|var| if spec.vars.contains(&var) { VARS[var].2 } else { 1 });
        for (choice, values) in (0..1u64 << leaves.len())
            .flat_map(|choice| (0..sizes.iter().product()).map(move |values: i64| (choice, values)))
        {
            let chosen =
                leaves.iter().enumerate().map(|(bit, leaf)| (choice >> bit & 1) << leaf).sum();
            let vars =
                [values % sizes[0], values / sizes[0] % sizes[1], values / sizes[0] / sizes[1]];
            let mut world =
                World { nodes: truth.follow(chosen), vars, broken: 0, scores: Vec::new() };
            let broken =
                spec.rules.iter().enumerate().filter(|(_, (rule, _))| !truth.obeys(&world, rule));
            world.broken = broken.map(|(index, _)| 1 << index).sum::<u32>() & truth.in_force;
            world.scores = truth.scores(&world);
            truth.worlds.push(world);
        }
        truth
    }

    /// All the satisfied nodes, from the unrefined ones.
    pub fn follow(&self, mut nodes: u64) -> u64 {
        for (id, node) in
            self.spec.nodes.iter().enumerate().rev().filter(|(_, node)| !node.below.is_empty())
        {
            let mut below = node.below.iter().map(|below| nodes >> below & 1 == 1);
            let holds = if node.keyword.is_some() {
                below.any(|way| way)
            } else {
                below.all(|source| source)
            };
            nodes = nodes & !(1 << id) | u64::from(holds) << id;
        }
        nodes
    }

    fn obeys(&self, world: &World, rule: &Rule) -> bool {
        match *rule {
            Rule::Mark(node, mark) => world.has(node) == (mark == "assert"),
            Rule::Mandatory(node) => world.has(node),
            Rule::Relation(a, "mutually", b) => world.has(a) == world.has(b),
            Rule::Relation(a, "conflicts", b) => !(world.has(a) && world.has(b)),
            Rule::Relation(a, "binds", b) => {
                !(world.has(self.spec.target(a)) && world.has(self.spec.target(b)))
                    || world.has(a) == world.has(b)
            }
            Rule::Relation(a, _, b) => !world.has(a) || world.has(b),
            Rule::Prerequisite(node, when, ref formula) => {
                world.has(node) != when || self.holds(world, formula)
            }
            Rule::Constraint(ref formula) => self.holds(world, formula),
        }
    }

    fn scores(&self, world: &World) -> Vec<Number> {
        if self.spec.mode.is_empty() {
            return ["Weight", "numUnsatRequirements", "numUnsatPrefs", "numSatTasks"]
                .map(|name| self.value(world, &Expr::Predefined(name)))
                .into();
        }
        self.spec
            .items
            .iter()
            .map(
                |(item, maximize)| {
                    if *maximize { -&self.value(world, item) } else { self.value(world, item) }
                },
            )
            .collect()
    }

    pub fn holds(&self, world: &World, formula: &Expr) -> bool {
        !self.value(world, formula).is_zero()
    }

    pub fn value(&self, world: &World, expr: &Expr) -> Number {
        let spec = self.spec;
        let count = |counts: &dyn Fn(usize) -> bool| {
            Number::from((0..spec.nodes.len()).filter(|&id| counts(id)).count() as i64)
        };
        match expr {
            Expr::Constant(_, value) => value.clone(),
            Expr::Bool(truth) => (*truth).into(),
            Expr::Node(node) => world.has(*node).into(),
            Expr::Var(var) => world.vars[*var].into(),
            Expr::Let(index) => self.value(world, &spec.lets[*index]),
            Expr::Own(node, attribute) => {
                match spec.nodes[*node].sets.iter().find(|set| set.0 == *attribute) {
                    Some((_, value, _)) if world.has(*node) => self.value(world, value),
                    Some((_, _, Some(denied))) => self.value(world, denied),
                    _ => Number::ZERO,
                }
            }
            Expr::Total(3) if spec.load.is_some() => self.value(world, spec.load.as_ref().unwrap()),
            Expr::Total(attribute) | Expr::PlainSum(attribute) => {
                (0..spec.nodes.len()).map(|id| self.value(world, &Expr::Own(id, *attribute))).sum()
            }
            Expr::Predefined("Weight") => {
                &self.value(world, &Expr::Total(0)) - &self.value(world, &Expr::Total(1))
            }
            // A requirement is denied only where no mark asserts it.
            Expr::Predefined("numUnsatRequirements") => {
                count(&|id| spec.role(id) == "requirement" && !world.has(id))
            }
            Expr::Predefined("numSatTasks") => {
                count(&|id| spec.role(id) == "task" && world.has(id))
            }
            Expr::Predefined("numNewTasks") => {
                count(&|id| spec.role(id) == "task" && world.has(id) && !spec.earlier.contains(&id))
            }
            Expr::Predefined("numChanged") => count(&|id| {
                spec.role(id) != "refinement" && world.has(id) != spec.earlier.contains(&id)
            }),
            Expr::Predefined(_) => {
                let stated = spec
                    .preferences
                    .iter()
                    .filter(|preference| spec.uses_scenario || !preference.2);
                stated
                    .map(|&(better, worse, _)| (world.has(worse) && !world.has(better)).into())
                    .sum()
            }
            Expr::Apply(name, operands) => {
                apply(name, operands.iter().map(|operand| self.value(world, operand)).collect())
            }
        }
    }

    pub fn realizations(&self) -> impl Iterator<Item = &World> {
        self.worlds.iter().filter(|world| world.broken == 0)
    }

    pub fn can_hold(&self, rules: u32, also: impl Fn(&World) -> bool) -> bool {
        self.worlds.iter().any(|world| world.broken & rules == 0 && also(world))
    }

    /// Whether the rules cannot hold with `also`, though any fewer can.
    pub fn is_minimal_conflict(&self, rules: u32, also: impl Fn(&World) -> bool) -> bool {
        !self.can_hold(rules, &also)
            && (0..32)
                .filter(|bit| rules >> bit & 1 == 1)
                .all(|bit| self.can_hold(rules & !(1 << bit), &also))
    }

    pub fn optimal(&self) -> Vec<&World> {
        let mut all: Vec<&Vec<Number>> = self.realizations().map(|world| &world.scores).collect();
        all.sort();
        all.dedup();
        let optimal = self.realizations().filter(|world| match self.spec.mode {
            "pareto" => !all.iter().any(|other| {
                **other != world.scores && other.iter().zip(&world.scores).all(|(a, b)| a <= b)
            }),
            "each" => (0..world.scores.len())
                .any(|item| all.iter().all(|other| world.scores[item] <= other[item])),
            _ => world.scores == *all[0],
        });
        optimal.collect()
    }
}

/// What an operator or a function gives, with 1 for true and 0 for false.
pub fn apply(name: &str, values: Vec<Number>) -> Number {
    let truths: Vec<bool> = values.iter().map(|value| !value.is_zero()).collect();
    let count = truths.iter().filter(|truth| **truth).count();
    let fold = |operator: fn(&Number, &Number) -> Number| {
        values[1..].iter().fold(values[0].clone(), |left, right| operator(&left, right))
    };
    match name {
        "not" => (!truths[0]).into(),
        "and" => (count == values.len()).into(),
        "or" | "atleastone" => (count > 0).into(),
        "iff" => truths.iter().copied().reduce(|a, b| a == b).unwrap().into(),
        "implies" | "requires" | "causes" => {
            truths.iter().copied().rev().reduce(|then, premise| !premise || then).unwrap().into()
        }
        "oneof" | "alt" => (count == 1).into(),
        "atmostone" => (count <= 1).into(),
        "count" => (count as i64).into(),
        "if" => values[if truths[0] { 1 } else { 2 }].clone(),
        "<" => (values[0] < values[1]).into(),
        "<=" => (values[0] <= values[1]).into(),
        ">" => (values[0] > values[1]).into(),
        ">=" => (values[0] >= values[1]).into(),
        "==" => (values[0] == values[1]).into(),
        "!=" => (values[0] != values[1]).into(),
        "+" => fold(|a, b| a + b),
        "-" => fold(|a, b| a - b),
        "*" => fold(|a, b| a * b),
        "/" => fold(|a, b| a / b),
        "min" => fold(|a, b| a.min(b).clone()),
        "max" => fold(|a, b| a.max(b).clone()),
        "abs" => values[0].abs(),
        _ => -&values[0],
    }
}

/// The world that one of cgm's realizations is; it must be a realization here too.
pub fn world_of<'t>(truth: &'t Truth, setting: &Setting, realization: &Realization) -> &'t World {
    let model = setting.model;
    let value = |name: &str| {
        model.find(name).map_or(Number::ZERO, |symbol| {
            realization.value(model.symbols[symbol].term.unwrap()).clone()
        })
    };
    let nodes = (0..truth.spec.nodes.len())
        .map(|id| u64::from(!value(&format!("N{id}")).is_zero()) << id)
        .sum();
    let half = Number::parse("0.5").unwrap();
    let vars = [value("b"), value("n").clamp(0.into(), 2.into()), (value("x") > half).into()]
        .map(|value| value.to_i64().unwrap());
    truth
        .realizations()
        .find(|world| (world.nodes, world.vars) == (nodes, vars))
        .expect("it is not a realization")
}
