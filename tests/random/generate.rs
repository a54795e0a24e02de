//! Makes a random model that uses every construct of the language but imports.

use cgm::number::Number;
use fastrand::Rng;

use super::spec::{Expr, Node, Rule, Spec};

/// Weights near the limits of `i32`, a float, `i64` and `u128`.
const LARGE: [&str; 8] = [
    "99999989",
    "2147483647",
    "2147483649",
    "9007199254740993",
    "4611686018427387904",
    "9223372036854775807",
    "9223372036854775809",
    "340282366920938463463374607431768211455",
];

struct Generator {
    rng: Rng,
    spec: Spec,
    /// What some weights are near, in some models.
    large: Option<Number>,
    /// Whether totals and `let`s may be used; the values that they are made from may not.
    totals: bool,
    vars: bool,
}

impl Spec {
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let large = (rng.u8(..4) == 0).then(|| Number::parse(rng.choice(LARGE).unwrap()).unwrap());
        let vars = (0..3).filter(|_| rng.u8(..7) == 0).collect();
        let mut generator = Generator {
            rng,
            spec: Spec { vars, ..Spec::default() },
            large,
            totals: false,
            vars: true,
        };
        generator.spec.mode = generator.pick(&["", "lex", "lex", "lex", "pareto", "each"]);
        generator.vars = generator.spec.mode != "pareto";
        generator.graph();
        generator.values();
        generator.statements();
        generator.spec
    }
}

impl Generator {
    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn node(&mut self) -> usize {
        self.rng.usize(..self.spec.nodes.len())
    }

    /// Builds from the leaves up, then reverses, so that what is below comes later.
    fn graph(&mut self) {
        let leaves = self.rng.usize(2..8);
        let mut nodes: Vec<Node> = (0..leaves)
            .map(|_| Node {
                keyword: Some(self.pick(&["task", "task", "goal"])),
                ..Node::default()
            })
            .collect();
        for _ in 0..self.rng.usize(0..5) {
            let goals: Vec<usize> = (0..nodes.len())
                .filter(|&id| !matches!(nodes[id].keyword, None | Some("assumption")))
                .collect();
            let mut ways = Vec::new();
            for _ in 0..self.rng.usize(1..4) {
                let most = if self.one_in(10) { 9 } else { 4 };
                let mut below: Vec<usize> =
                    (0..self.rng.usize(1..most)).map(|_| self.pick(&goals)).collect();
                if self.one_in(8) && nodes.iter().filter(|node| node.below.is_empty()).count() < 8 {
                    below.push(nodes.len());
                    nodes.push(Node { keyword: Some("assumption"), ..Node::default() });
                }
                below.sort_unstable();
                below.dedup();
                ways.push(nodes.len());
                nodes.push(Node { below, ..Node::default() });
            }
            nodes.push(Node { keyword: Some("goal"), below: ways, ..Node::default() });
        }
        let last = nodes.len() - 1;
        nodes.reverse();
        nodes.iter_mut().flat_map(|node| &mut node.below).for_each(|below| *below = last - *below);
        self.spec.nodes = nodes;
        for id in 0..=last {
            if self.spec.role(id) == "requirement" && self.one_in(2) {
                self.spec.nodes[id].keyword = Some("requirement");
            }
        }
    }

    fn values(&mut self) {
        for (id, attribute) in
            (0..self.spec.nodes.len()).flat_map(|id| (0..4).map(move |attribute| (id, attribute)))
        {
            if self.one_in(if self.spec.nodes[id].below.is_empty() { 2 } else { 6 }) {
                let value = if self.one_in(12) { self.number(1) } else { self.constant() };
                let denied = self.one_in(8).then(|| self.constant());
                self.spec.nodes[id].sets.push((attribute, value, denied));
            }
        }
        self.spec.load = self.one_in(3).then(|| {
            Expr::Apply(
                "+",
                vec![Expr::PlainSum(3), Expr::Apply("*", vec![self.constant(), Expr::Total(2)])],
            )
        });
        self.totals = true;
        for _ in 0..self.rng.usize(0..3) {
            let value = self.number(2);
            self.spec.lets.push(value);
        }
        self.spec.items =
            (0..self.rng.usize(1..4)).map(|_| (self.number(1), self.one_in(3))).collect();
        self.vars = true;
    }

    fn statements(&mut self) {
        self.spec.uses_scenario = self.one_in(3);
        let mut marked = Vec::new();
        for _ in 0..self.rng.usize(0..8) {
            let a = self.node();
            let b = self.node();
            let in_scenario = self.one_in(4);
            let elements = [a, b].map(|node| self.spec.nodes[node].keyword.is_some());
            let rule = match self.rng.u8(..10) {
                0..3 if marked.contains(&(a, in_scenario)) => continue,
                0..3 => {
                    marked.push((a, in_scenario));
                    let can_be_mandatory =
                        matches!(self.spec.nodes[a].keyword, Some("goal" | "requirement"))
                            && !in_scenario;
                    if can_be_mandatory && self.one_in(2) {
                        Rule::Mandatory(a)
                    } else {
                        Rule::Mark(a, self.pick(&["assert", "assert", "deny", "free"]))
                    }
                }
                3..7 if a == b => continue,
                3..7 if elements == [true, true] => Rule::Relation(
                    a,
                    self.pick(&["contributes", "mutually", "conflicts", "conflicts"]),
                    b,
                ),
                3..7 if elements == [false, false] => Rule::Relation(a, "binds", b),
                3..7 => Rule::Relation(a, self.pick(&["requires", "causes"]), b),
                7 if !in_scenario => Rule::Prerequisite(a, !self.one_in(3), self.formula(2)),
                _ => Rule::Constraint(self.formula(2)),
            };
            self.spec.rules.push((rule, in_scenario));
        }
        for _ in 0..self.rng.usize(0..6) {
            let a = self.node();
            let b = self.node();
            let in_scenario = self.one_in(3);
            let kind = |node| self.spec.role(node).replace("intermediate", "task");
            if a != b && kind(a) == kind(b) {
                self.spec.preferences.push((a, b, in_scenario));
            }
        }
        self.spec.expected = Some(self.formula(1));
        self.spec.earlier = (0..self.spec.nodes.len()).filter(|_| self.rng.bool()).collect();
    }

    fn constant(&mut self) -> Expr {
        let whole = Number::from(self.rng.i64(-2..10));
        let value = match (self.large.clone(), self.rng.u8(..8)) {
            (Some(large), 0..4) => &large + &whole,
            (_, 4) => &whole / &Number::from(self.pick(&[2, 3, 10])),
            _ => whole,
        };
        Expr::Constant(format!("({value})"), value)
    }

    fn several(&mut self, make: fn(&mut Self, u32) -> Expr, depth: u32) -> Vec<Expr> {
        let most = if self.one_in(12) { 14 } else { 4 };
        (0..self.rng.usize(2..most)).map(|_| make(self, if most > 4 { 0 } else { depth })).collect()
    }

    fn var(&mut self, options: &[usize]) -> Option<Expr> {
        let var = self.pick(options);
        (self.vars && self.spec.vars.contains(&var) && self.one_in(2)).then_some(Expr::Var(var))
    }

    fn formula(&mut self, depth: u32) -> Expr {
        let Some(below) = depth.checked_sub(1) else {
            return self.var(&[0, 2]).unwrap_or_else(|| {
                if self.one_in(25) { Expr::Bool(self.rng.bool()) } else { Expr::Node(self.node()) }
            });
        };
        match self.rng.u8(..10) {
            0 => Expr::Apply("not", vec![self.formula(below)]),
            1..4 => Expr::Apply(
                self.pick(&[
                    "and",
                    "or",
                    "or",
                    "iff",
                    "implies",
                    "oneof",
                    "atmostone",
                    "atleastone",
                ]),
                self.several(Self::formula, below),
            ),
            4 => Expr::Apply(
                self.pick(&["alt", "requires", "causes"]),
                vec![self.formula(below), self.formula(below)],
            ),
            5 => Expr::Apply(
                "if",
                vec![self.formula(below), self.formula(below), self.formula(below)],
            ),
            _ => {
                let right = if self.one_in(3) { self.number(below) } else { self.constant() };
                Expr::Apply(
                    self.pick(&["<", "<=", "<=", ">", ">=", "==", "!="]),
                    vec![self.number(below), right],
                )
            }
        }
    }

    fn number(&mut self, depth: u32) -> Expr {
        if depth == 0 || self.one_in(2) {
            let counters = [
                "Weight",
                "numUnsatRequirements",
                "numSatTasks",
                "numUnsatPrefs",
                "numChanged",
                "numNewTasks",
            ];
            return self.var(&[1]).unwrap_or_else(|| match self.rng.u8(..10) {
                _ if !self.totals => self.constant(),
                0 if !self.spec.lets.is_empty() => {
                    Expr::Let(self.rng.usize(..self.spec.lets.len()))
                }
                1 => Expr::Own(self.node(), self.rng.usize(..4)),
                2..5 => Expr::Predefined(self.pick(&counters)),
                _ => Expr::Total(self.rng.usize(..4)),
            });
        }
        let below = depth - 1;
        match self.rng.u8(..8) {
            0..2 => Expr::Apply(self.pick(&["+", "-"]), self.several(Self::number, below)),
            2 => Expr::Apply(
                self.pick(&["min", "max"]),
                vec![self.number(below), self.number(below), self.constant()],
            ),
            3 => Expr::Apply(self.pick(&["abs", "neg"]), vec![self.number(below)]),
            4 => Expr::Apply("*", vec![self.constant(), self.number(below)]),
            5 => Expr::Apply(
                "/",
                vec![self.number(below), Expr::Constant("4".into(), Number::from(4))],
            ),
            6 => Expr::Apply("count", self.several(Self::formula, below)),
            _ => {
                Expr::Apply("if", vec![self.formula(below), self.number(below), self.number(below)])
            }
        }
    }
}
