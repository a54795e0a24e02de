//! A small roadmap as plain data, and what the language says of each of its plans.

pub const TASKS: usize = 4;
/// The nodes, by position: the tasks, and then an assumption, a goal and a requirement without refinements.
pub const NAMES: [&str; 7] = ["T0", "T1", "T2", "T3", "Given", "Goal", "Wish"];
pub const GIVEN: usize = 4;
pub const GOAL: usize = 5;
pub const WISH: usize = 6;

#[derive(Clone, Default)]
pub struct Roadmap {
    pub stages: usize,
    pub takes: [usize; TASKS],
    /// For each node: its `a` when it is satisfied, and when it is denied. Each is a multiple of 6.
    pub amounts: [[i64; 2]; 7],
    /// The sources of each way to the goal.
    pub ways: Vec<Vec<usize>>,
    pub rules: Vec<Rule>,
    /// The marks of the file, and those from outside.
    pub marks: [Vec<Mark>; 2],
    pub objective: Vec<(i64, Value)>,
    pub earlier: [Option<usize>; TASKS],
}

#[derive(Clone)]
pub enum Rule {
    Prerequisite { node: usize, when: bool, formula: Value },
    Relation(usize, &'static str, usize),
    Constraint(Value),
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub word: &'static str,
    pub node: usize,
    pub stage: Option<usize>,
}

/// A number, or a formula as 0 or 1.
#[derive(Clone)]
pub enum Value {
    Node(usize),
    Not(Box<Value>),
    Or(Box<Value>, Box<Value>),
    AtMost(Box<Value>, i64),
    At(Box<Value>, usize),
    Total,
    Own(usize),
    Within(usize),
    Done,
    Moved,
}

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub finish: [Option<usize>; TASKS],
    pub given: bool,
    /// A bit for each stage.
    pub wish: usize,
}

impl Roadmap {
    pub fn plans(&self) -> impl Iterator<Item = Plan> {
        let base = self.stages + 1;
        let finishes = base.pow(TASKS as u32);
        (0..finishes << (self.stages + 1)).map(move |code| Plan {
            finish: std::array::from_fn(|task| {
                (code / base.pow(task as u32) % base).checked_sub(1)
            }),
            given: code / finishes % 2 == 1,
            wish: code / finishes / 2,
        })
    }

    pub fn has(&self, plan: Plan, node: usize, stage: usize) -> bool {
        match node {
            GIVEN => plan.given,
            GOAL => self.ways.iter().any(|way| way.iter().all(|&it| self.has(plan, it, stage))),
            WISH => plan.wish >> stage & 1 == 1,
            task => plan.finish[task].is_some_and(|finish| finish <= stage),
        }
    }

    fn amount(&self, plan: Plan, node: usize, stage: usize) -> i64 {
        self.amounts[node][usize::from(!self.has(plan, node, stage))]
    }

    fn share(&self, plan: Plan, node: usize, stage: usize) -> i64 {
        if node >= TASKS {
            let before = stage.checked_sub(1).map_or(0, |it| self.amount(plan, node, it));
            return self.amount(plan, node, stage) - before;
        }
        let is_under_way =
            plan.finish[node].is_some_and(|it| (stage..stage + self.takes[node]).contains(&it));
        i64::from(is_under_way) * self.amounts[node][0] / self.takes[node] as i64
    }

    pub fn value(&self, plan: Plan, value: &Value, stage: usize) -> i64 {
        let inner = |value| self.value(plan, value, stage);
        let nodes = 0..NAMES.len();
        match value {
            Value::Node(node) => self.has(plan, *node, stage).into(),
            Value::Not(formula) => 1 - inner(formula),
            Value::Or(a, b) => inner(a).max(inner(b)),
            Value::AtMost(number, bound) => (inner(number) <= *bound).into(),
            Value::At(value, stage) => self.value(plan, value, *stage),
            Value::Total => nodes.map(|node| self.amount(plan, node, stage)).sum(),
            Value::Own(node) => self.amount(plan, *node, stage),
            Value::Within(stage) => nodes.map(|node| self.share(plan, node, *stage)).sum(),
            Value::Done => (0..TASKS).filter(|&task| self.has(plan, task, stage)).count() as i64,
            Value::Moved => {
                (0..TASKS).filter(|&it| plan.finish[it] != self.earlier[it]).count() as i64
            }
        }
    }

    pub fn score(&self, plan: Plan) -> i64 {
        self.objective
            .iter()
            .map(|(weight, it)| weight * self.value(plan, it, self.stages - 1))
            .sum()
    }

    pub fn allows(&self, plan: Plan) -> bool {
        (0..TASKS).all(|task| plan.finish[task].is_none_or(|it| it + 1 >= self.takes[task]))
            && self.rules.iter().all(|rule| self.obeys(plan, rule))
            && self.marks_in_force().iter().all(|mark| self.keeps(plan, mark))
    }

    fn obeys(&self, plan: Plan, rule: &Rule) -> bool {
        let mut stages = 0..self.stages;
        match *rule {
            Rule::Constraint(ref formula) => self.value(plan, formula, self.stages - 1) == 1,
            Rule::Prerequisite { node, when, ref formula } => {
                let holds = |stage| self.value(plan, formula, stage) == 1;
                let finish = plan.finish.get(node).copied().flatten().filter(|_| when);
                finish.is_none_or(|finish| holds(finish + 1 - self.takes[node]))
                    && stages.all(|stage| self.has(plan, node, stage) != when || holds(stage))
            }
            Rule::Relation(node, "requires", b) => {
                self.obeys(plan, &Rule::Prerequisite { node, when: true, formula: Value::Node(b) })
            }
            Rule::Relation(a, relation, b) => stages.all(|stage| {
                !self.has(plan, a, stage) || self.has(plan, b, stage) == (relation != "conflicts")
            }),
        }
    }

    /// The pair that a mark belongs to.
    pub fn pair(&self, mark: &Mark) -> [usize; 2] {
        [mark.node, mark.stage.filter(|_| mark.node != GIVEN).unwrap_or(self.stages - 1)]
    }

    fn marks_in_force(&self) -> Vec<Mark> {
        let [own, outside] = &self.marks;
        let replaces = |new: &Mark, old: &Mark| {
            self.pair(new) == self.pair(old)
                || new.word == "free" && new.stage.is_none() && new.node == old.node
        };
        let kept = own.iter().filter(|old| !outside.iter().any(|new| replaces(new, old)));
        kept.chain(outside).copied().collect()
    }

    fn keeps(&self, plan: Plan, mark: &Mark) -> bool {
        let [node, stage] = self.pair(mark);
        match mark.word {
            "assert" => self.has(plan, node, stage),
            "deny" if mark.stage.is_none() => (0..self.stages).all(|it| !self.has(plan, node, it)),
            "deny" => !self.has(plan, node, stage),
            _ => true,
        }
    }
}
