//! Random roadmaps, and their text.

use fastrand::Rng;

use super::world::{GIVEN, GOAL, Mark, NAMES, Roadmap, Rule, TASKS, Value};

impl Roadmap {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let stages = rng.choice([1, 2, 3, 3, 3, 4]).unwrap();
        let mut map = Self { stages, ..Self::default() };
        map.takes = [0; TASKS].map(|_| rng.choice([1, 1, 2, 2, 3]).unwrap());
        map.amounts = [0; 7].map(|_| [6 * rng.i64(-1..6), if rng.u8(..5) == 0 { 6 } else { 0 }]);
        map.earlier = [0; TASKS].map(|_| rng.usize(..=stages).checked_sub(1));
        map.ways = vec![vec![rng.usize(..2), GIVEN], vec![2, rng.choice([0, 1, 3]).unwrap()]];
        map.rules = (0..rng.usize(1..6)).map(|_| map.rule(rng)).collect();
        map.marks = [0; 2].map(|_| map.distinct_marks(rng));
        map.objective = (0..rng.usize(1..5)).map(|_| (rng.i64(-2..5), map.number(rng))).collect();
        map
    }

    fn distinct_marks(&self, rng: &mut Rng) -> Vec<Mark> {
        let mut marks = Vec::<Mark>::new();
        for _ in 0..rng.usize(..3) {
            let word = rng.choice(["assert", "deny", "free"]).unwrap();
            let stage = rng.bool().then(|| rng.usize(..self.stages));
            let mark = Mark { word, node: rng.choice([0, 0, 1, 4, 5, 6, 6]).unwrap(), stage };
            if marks.iter().all(|other| self.pair(other) != self.pair(&mark)) {
                marks.push(mark);
            }
        }
        marks
    }

    fn rule(&self, rng: &mut Rng) -> Rule {
        let node = rng.usize(..NAMES.len());
        match rng.u8(..6) {
            0 | 1 => Rule::Constraint(self.formula(rng, 2)),
            2 => {
                let relation =
                    rng.choice(["requires", "requires", "conflicts", "contributes"]).unwrap();
                Rule::Relation(node, relation, (node + rng.usize(1..NAMES.len())) % NAMES.len())
            }
            _ => Rule::Prerequisite { node, when: rng.u8(..5) > 0, formula: self.formula(rng, 2) },
        }
    }

    fn formula(&self, rng: &mut Rng, depth: usize) -> Value {
        let inner = |rng: &mut Rng| Box::new(self.formula(rng, depth - 1));
        match rng.u8(..if depth == 0 { 3 } else { 6 }) {
            0 | 1 => Value::Node(rng.usize(..NAMES.len())),
            2 => {
                Value::AtMost(self.number(rng).into(), rng.choice([1, 2, 12, 24, 40, 60]).unwrap())
            }
            3 => Value::Not(inner(rng)),
            4 => Value::Or(inner(rng), inner(rng)),
            _ => Value::At(inner(rng), rng.usize(..self.stages)),
        }
    }

    fn number(&self, rng: &mut Rng) -> Value {
        match rng.u8(..9) {
            0 => Value::Total,
            1 => Value::Own(rng.usize(..NAMES.len())),
            2 => Value::Done,
            3 => Value::Moved,
            4..=6 => Value::Within(rng.usize(..self.stages)),
            _ => Value::At(self.number(rng).into(), rng.usize(..self.stages)),
        }
    }

    pub fn text(&self) -> String {
        let stages = Vec::from_iter((0..self.stages).map(|stage| format!("S{stage}")));
        let mut text = format!("stages {};\nattribute a;\n", stages.join(", "));
        for (node, (name, [satisfied, denied])) in NAMES.iter().zip(self.amounts).enumerate() {
            let keyword = if node < TASKS {
                "task"
            } else if node == GIVEN {
                "assumption"
            } else {
                "requirement"
            };
            let takes = self
                .takes
                .get(node)
                .map_or(String::new(), |it| format!("takes length{node} + {it};"));
            text +=
                &format!("{keyword} {name} {{ a = {satisfied} otherwise {denied}; {takes} }}\n");
        }
        for way in &self.ways {
            text +=
                &format!("refines {} {{ {}, {}; }}\n", NAMES[GOAL], NAMES[way[0]], NAMES[way[1]]);
        }
        for rule in &self.rules {
            text += &match rule {
                Rule::Constraint(formula) => format!("constraint {};\n", written(formula)),
                Rule::Relation(a, relation, b) => {
                    format!("{} {relation} {};\n", NAMES[*a], NAMES[*b])
                }
                Rule::Prerequisite { node, when, formula } => {
                    let keyword = if *when { "requires" } else { "otherwise" };
                    format!("with {} {{ {keyword} {}; }}\n", NAMES[*node], written(formula))
                }
            };
        }
        text.extend(self.marks[0].iter().map(|mark| format!("{} {};\n", mark.word, mark.name())));
        let parts = self.objective.iter().map(|(weight, it)| format!("{weight} * {}", written(it)));
        // These come last, so that the score's first attempt is undone.
        text += &format!(
            "let score = {} + zero;\nmaximize score;\n",
            Vec::from_iter(parts).join(" + ")
        );
        text.extend((0..TASKS).map(|task| format!("let length{task} = 0;\n")));
        text + "let zero = 0;\n"
    }
}

impl Mark {
    pub fn name(&self) -> String {
        NAMES[self.node].to_owned()
            + &self.stage.map_or(String::new(), |stage| format!("@S{stage}"))
    }
}

fn written(value: &Value) -> String {
    match value {
        Value::Node(node) => NAMES[*node].into(),
        Value::Not(formula) => format!("(not {})", written(formula)),
        Value::Or(a, b) => format!("({} or {})", written(a), written(b)),
        Value::AtMost(number, bound) => format!("({} <= {bound})", written(number)),
        Value::At(value, stage) => format!("({})@S{stage}", written(value)),
        Value::Total => "total(a)".into(),
        Value::Own(node) => format!("{}.a", NAMES[*node]),
        Value::Within(stage) => format!("sum(a in S{stage})"),
        Value::Done => "numSatTasks".into(),
        Value::Moved => "numMoved".into(),
    }
}
