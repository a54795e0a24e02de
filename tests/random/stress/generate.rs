//! Small plans with stages and uncertain attributes, and what they mean, in numbers and in SMT-LIB.

use cgm::number::Number;
use fastrand::Rng;

use crate::random::brute::apply;
use crate::random::spec::applied;

/// Three tasks, which last; a requirement, which need not; and a goal that is `N0 or (N1 and N2)`.
pub const NODES: usize = 5;
pub const TASKS: usize = 3;
pub const GOAL: usize = 4;
/// The last is never varied. On some nodes it is twice their own `a`.
pub const ATTRIBUTES: [&str; 3] = ["a", "b", "c"];

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(i64),
    State { stage: usize, node: usize },
    Value { stage: usize, node: usize, attribute: usize },
    Total { stage: usize, attribute: usize },
    Var,
    Apply(&'static str, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Set {
    Nothing,
    Constant { satisfied: i64, denied: i64 },
    TwiceA,
}

#[derive(Debug)]
pub struct Plan {
    pub stages: usize,
    pub sets: [[Set; 3]; NODES],
    /// In percent, for `a` and `b`.
    pub margins: [i64; 2],
    /// What the requirement allows of `a`.
    pub prerequisite: Option<i64>,
    pub constraints: Vec<Expr>,
    /// To minimize.
    pub objective: Expr,
    pub maximizes: bool,
    pub has_var: bool,
    /// Whether the worst case is at a corner: the objective is linear, and the rules are upper limits on positive `b`s.
    pub is_plain: bool,
}

/// A way to write down values: as numbers, or as SMT-LIB.
pub trait World {
    type Value: Clone;
    fn constant(&self, value: &Number) -> Self::Value;
    fn leaf(&self, stage: usize, node: usize) -> Self::Value;
    fn error(&self, node: usize, attribute: usize) -> Self::Value;
    fn var(&self) -> Self::Value;
    fn apply(&self, name: &str, operands: Vec<Self::Value>) -> Self::Value;
}

/// Known choices under known errors.
#[derive(Clone, Default)]
pub struct Exact {
    pub leaves: Vec<[bool; NODES]>,
    pub errors: [[Number; 2]; NODES],
    pub var: Number,
}

/// Errors that are variables, with choices that are known or are variables too.
pub struct Symbolic<'a>(pub Option<&'a Exact>);

impl World for Exact {
    type Value = Number;

    fn constant(&self, value: &Number) -> Number {
        value.clone()
    }

    fn leaf(&self, stage: usize, node: usize) -> Number {
        self.leaves[stage][node].into()
    }

    fn error(&self, node: usize, attribute: usize) -> Number {
        self.errors[node][attribute].clone()
    }

    fn var(&self) -> Number {
        self.var.clone()
    }

    fn apply(&self, name: &str, operands: Vec<Number>) -> Number {
        apply(name, operands)
    }
}

impl World for Symbolic<'_> {
    type Value = String;

    fn constant(&self, value: &Number) -> String {
        let (above, below) = value.abs().fraction();
        let size = format!("(/ {above}.0 {below}.0)");
        if value.is_negative() { format!("(- {size})") } else { size }
    }

    fn leaf(&self, stage: usize, node: usize) -> String {
        self.0.map_or(format!("n{stage}_{node}"), |known| known.leaves[stage][node].to_string())
    }

    fn error(&self, node: usize, attribute: usize) -> String {
        format!("e{node}_{attribute}")
    }

    fn var(&self) -> String {
        self.0.map_or("x".into(), |known| self.constant(&known.var))
    }

    fn apply(&self, name: &str, operands: Vec<String>) -> String {
        let all = operands.join(" ");
        match name {
            "min" => format!("(ite (<= {all}) {all})"),
            "max" => format!("(ite (>= {all}) {all})"),
            "abs" => format!("(ite (>= {all} 0.0) {all} (- {all}))"),
            "count" => format!("(ite {all} 1.0 0.0)"),
            "if" => format!("(ite {all})"),
            "==" | "iff" => format!("(= {all})"),
            "!=" => format!("(distinct {all})"),
            "implies" => format!("(=> {all})"),
            _ => format!("({name} {all})"),
        }
    }
}

impl Expr {
    fn text(&self) -> String {
        match self {
            Self::Constant(value) => format!("({value})"),
            Self::State { stage, node } => format!("s{stage}.N{node}"),
            Self::Value { stage, node, attribute } => {
                format!("s{stage}.N{node}.{}", ATTRIBUTES[*attribute])
            }
            Self::Total { stage, attribute } => format!("s{stage}.{}", ATTRIBUTES[*attribute]),
            Self::Var => "x".into(),
            Self::Apply(name, operands) => applied(name, operands.iter().map(Self::text).collect()),
        }
    }
}

impl Plan {
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let is_plain = seed.is_multiple_of(3);
        let mut plan = Self {
            stages: [1, 1, 2, 3][rng.usize(..4)],
            sets: [(); NODES]
                .map(|()| [0, 1, 2].map(|attribute| set(&mut rng, attribute, is_plain))),
            margins: [[10, 30, 50, 150][rng.usize(..4)], [0, 20, 25][rng.usize(..3)]],
            prerequisite: (!is_plain && rng.bool()).then(|| rng.i64(0..15)),
            constraints: Vec::new(),
            objective: Expr::Constant(0),
            maximizes: rng.bool(),
            has_var: !is_plain && rng.u8(..5) == 0,
            is_plain,
        };
        for _ in 0..rng.usize(..3) {
            let limit = vec![
                Expr::Total { stage: rng.usize(..plan.stages), attribute: 1 },
                Expr::Constant(rng.i64(3..15)),
            ];
            plan.constraints.push(if is_plain {
                Expr::Apply("<=", limit)
            } else {
                plan.formula(&mut rng, 2)
            });
        }
        if plan.has_var {
            plan.constraints.push(Expr::Apply(">=", vec![Expr::Var, Expr::Constant(0)]));
        }
        let depth = if is_plain || rng.bool() { 0 } else { 2 };
        plan.objective = Expr::Apply("+", (0..3).map(|_| plan.weighted(&mut rng, depth)).collect());
        plan
    }

    fn weighted(&self, rng: &mut Rng, depth: usize) -> Expr {
        let factor = Expr::Constant([-2, -1, 1, 1, 3][rng.usize(..5)]);
        Expr::Apply("*", vec![factor, self.number(rng, depth)])
    }

    fn number(&self, rng: &mut Rng, depth: usize) -> Expr {
        let stage = rng.usize(..self.stages);
        let attribute = if self.is_plain { 2 * rng.usize(..2) } else { rng.usize(..3) };
        match rng.usize(..if depth == 0 { 4 } else { 10 }) {
            0 if self.has_var => Expr::Var,
            0..=2 => Expr::Total { stage, attribute },
            3 => Expr::Value { stage, node: rng.usize(..NODES), attribute },
            4 | 5 => {
                Expr::Apply("+", vec![self.number(rng, depth - 1), self.weighted(rng, depth - 1)])
            }
            6 => {
                let operands = vec![self.number(rng, depth - 1), self.number(rng, depth - 1)];
                Expr::Apply(["min", "max"][rng.usize(..2)], operands)
            }
            7 => Expr::Apply("abs", vec![self.number(rng, depth - 1)]),
            8 => Expr::Apply("count", vec![self.formula(rng, depth - 1)]),
            _ => {
                let condition = self.formula(rng, depth - 1);
                Expr::Apply("if", vec![condition, self.number(rng, depth - 1), self.number(rng, 0)])
            }
        }
    }

    fn formula(&self, rng: &mut Rng, depth: usize) -> Expr {
        match rng.usize(..if depth == 0 { 5 } else { 8 }) {
            0 => Expr::State { stage: rng.usize(..self.stages), node: rng.usize(..NODES) },
            1..=4 => {
                let comparison = ["<=", "<=", ">=", ">=", "<", ">", "!=", "=="][rng.usize(..8)];
                let bound = if rng.u8(..4) == 0 {
                    self.number(rng, 0)
                } else {
                    Expr::Constant(rng.i64(0..15))
                };
                Expr::Apply(comparison, vec![self.number(rng, depth.saturating_sub(1)), bound])
            }
            5 => Expr::Apply("not", vec![self.formula(rng, depth - 1)]),
            _ => {
                let operands = vec![self.formula(rng, depth - 1), self.formula(rng, depth - 1)];
                Expr::Apply(["and", "or", "implies", "iff"][rng.usize(..4)], operands)
            }
        }
    }

    /// The file of one stage.
    pub fn product(&self) -> String {
        let mut text =
            "attribute a; attribute b; attribute c; refines N4 { N0; N1, N2; }\n".to_owned();
        for (node, sets) in self.sets.iter().enumerate() {
            text += &format!("{} N{node} {{", if node < TASKS { "task" } else { "requirement" });
            for (name, set) in ATTRIBUTES.iter().zip(sets) {
                text += &match set {
                    Set::Nothing => String::new(),
                    Set::Constant { satisfied, denied } => {
                        format!(" {name} = {satisfied} otherwise {denied};")
                    }
                    Set::TwiceA => format!(" {name} = 2 * N{node}.a;"),
                };
            }
            text.extend(
                self.prerequisite
                    .filter(|_| node == TASKS)
                    .map(|most| format!(" requires total(a) <= {most};")),
            );
            text += " }\n";
        }
        text
    }

    /// The model. Its constraints are on the first lines, one to each.
    pub fn model(&self) -> String {
        let mut lines = Vec::from_iter(
            self.constraints.iter().map(|rule| format!("constraint {};", rule.text())),
        );
        let stages = Vec::from_iter((0..self.stages).map(|stage| format!("s{stage}")));
        lines
            .extend(stages.iter().rev().map(|stage| format!("import \"product.cgm\" as {stage};")));
        lines.extend((self.stages > 1).then(|| format!("stages {};", stages.join(", "))));
        lines.extend(self.has_var.then(|| "var x: real;".into()));
        let goal = if self.maximizes { "maximize 0 -" } else { "minimize" };
        lines.push(format!("{goal} {};", self.objective.text()));
        lines.join("\n")
    }

    /// The constraints, and then each stage's prerequisite.
    pub fn rules(&self) -> Vec<Expr> {
        let prerequisite = |stage| {
            let limit =
                vec![Expr::Total { stage, attribute: 0 }, Expr::Constant(self.prerequisite?)];
            Some(Expr::Apply(
                "implies",
                vec![Expr::State { stage, node: TASKS }, Expr::Apply("<=", limit)],
            ))
        };
        self.constraints.iter().cloned().chain((0..self.stages).filter_map(prerequisite)).collect()
    }

    /// What the language reference says that an expression is.
    pub fn value<W: World>(&self, world: &W, expr: &Expr) -> W::Value {
        let constant = |value: i64| world.constant(&value.into());
        match *expr {
            Expr::Constant(value) => constant(value),
            Expr::Var => world.var(),
            Expr::State { stage, node: GOAL } => {
                let both = world.apply("and", vec![world.leaf(stage, 1), world.leaf(stage, 2)]);
                world.apply("or", vec![world.leaf(stage, 0), both])
            }
            Expr::State { stage, node } => world.leaf(stage, node),
            Expr::Total { stage, attribute } => {
                let own = |node| self.value(world, &Expr::Value { stage, node, attribute });
                world.apply("+", (0..NODES).map(own).collect())
            }
            Expr::Value { stage, node, attribute } => {
                let off = |written: i64| {
                    let error =
                        if attribute < 2 { world.error(node, attribute) } else { constant(0) };
                    world.apply(
                        "+",
                        vec![constant(written), world.apply("*", vec![constant(written), error])],
                    )
                };
                let [satisfied, denied] = match self.sets[node][attribute] {
                    Set::Nothing => return constant(0),
                    Set::Constant { satisfied, denied } => [off(satisfied), off(denied)],
                    Set::TwiceA => {
                        let own = self.value(world, &Expr::Value { stage, node, attribute: 0 });
                        [world.apply("*", vec![constant(2), own]), constant(0)]
                    }
                };
                world.apply(
                    "if",
                    vec![self.value(world, &Expr::State { stage, node }), satisfied, denied],
                )
            }
            Expr::Apply(name, ref operands) => world
                .apply(name, operands.iter().map(|operand| self.value(world, operand)).collect()),
        }
    }
}

fn set(rng: &mut Rng, attribute: usize, is_plain: bool) -> Set {
    let is_positive = is_plain && attribute == 1;
    match rng.usize(..8) {
        0..=2 => Set::Nothing,
        3 | 4 if attribute == 2 => Set::TwiceA,
        3 if !is_positive => Set::Constant { satisfied: rng.i64(-9..0), denied: 0 },
        4 => Set::Constant { satisfied: rng.i64(0..9), denied: rng.i64(1..5) },
        _ => Set::Constant { satisfied: rng.i64(1..9), denied: 0 },
    }
}
