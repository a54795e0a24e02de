//! An imported model has exactly the configurations that brute force finds in the feature model.

use std::collections::BTreeSet;

use cgm::source::{Decoded, Source};
use fastrand::Rng;

use crate::support::{assert_reached, seeds};

const NAMES: [&str; 9] = ["Root", "A", "b c", "task", "Größe", "x.y", "Penalty", "9", "cost"];

/// A set of features, as bits.
type Chosen = u32;

struct Group {
    parent: usize,
    word: String,
    members: Vec<usize>,
    sizes: std::ops::RangeInclusive<usize>,
}

struct Features {
    groups: Vec<Group>,
    costs: Vec<Option<i64>>,
}

/// A part of a constraint: its text, how tightly it binds, and its value in each set of features.
struct Part {
    text: String,
    rank: usize,
    values: Vec<i64>,
}

fn has(chosen: Chosen, feature: usize) -> bool {
    chosen >> feature & 1 == 1
}

impl Features {
    fn random(rng: &mut Rng) -> Self {
        let count = rng.usize(2..=NAMES.len());
        let mut groups = Vec::new();
        let mut next = 1;
        while next < count {
            let size = rng.usize(1..=(count - next).min(4));
            let least = rng.usize(0..=2);
            let most = least + rng.usize(0..=2);
            let (word, sizes) = match rng.u8(0..9) {
                0 => ("mandatory".into(), size..=size),
                1 => ("alternative".into(), 1..=1),
                2 => ("or".into(), 1..=size),
                3 => (format!("[{least}]"), least..=least),
                4 => (format!("[{least}..{most}]"), least..=most),
                5 => (format!("[{least}..*]"), least..=usize::MAX),
                _ => ("optional".into(), 0..=size),
            };
            let members = (next..next + size).collect();
            groups.push(Group { parent: rng.usize(0..next), word, members, sizes });
            next += size;
        }
        let costs = (0..count).map(|at| (at == 1 || rng.bool()).then(|| rng.i64(-2..6)));
        Self { groups, costs: costs.collect() }
    }

    fn all_sets(&self) -> std::ops::Range<Chosen> {
        0..1 << self.costs.len()
    }

    fn text(&self, feature: usize, indent: &str) -> String {
        let cost = self.costs[feature].map_or(String::new(), |cost| format!(" {{cost {cost}}}"));
        let mut text = format!("{indent}\"{}\"{cost}\n", NAMES[feature]);
        for group in self.groups.iter().filter(|group| group.parent == feature) {
            text += &format!("{indent}\t{}\n", group.word);
            text.extend(group.members.iter().map(|&it| self.text(it, &format!("{indent}\t\t"))));
        }
        text
    }

    fn allows(&self, chosen: Chosen) -> bool {
        let is_kept = |group: &Group| {
            let size = group.members.iter().filter(|&&member| has(chosen, member)).count();
            if has(chosen, group.parent) { group.sizes.contains(&size) } else { size == 0 }
        };
        has(chosen, 0) && self.groups.iter().all(is_kept)
    }

    fn cost(&self, feature: usize, chosen: Chosen) -> i64 {
        self.costs[feature].filter(|_| has(chosen, feature)).unwrap_or(0)
    }

    fn cost_under(&self, feature: usize, chosen: Chosen) -> i64 {
        let groups = self.groups.iter().filter(|group| group.parent == feature);
        let below = groups.flat_map(|it| &it.members).map(|&it| self.cost_under(it, chosen));
        self.cost(feature, chosen) + below.sum::<i64>()
    }

    fn atom(&self, text: String, value: impl Fn(Chosen) -> i64) -> Part {
        Part { text, rank: 9, values: self.all_sets().map(value).collect() }
    }

    fn number(&self, rng: &mut Rng, depth: usize) -> Part {
        let feature = rng.usize(0..self.costs.len());
        let constant = rng.i64(-3..8);
        let own_cost = || self.atom("A.cost".into(), |set| self.cost(1, set));
        match rng.u8(0..if depth == 0 { 4 } else { 7 }) {
            0 => self.atom(constant.to_string(), |_| constant),
            1 => own_cost(),
            2 => self.atom("sum(cost)".into(), |set| self.cost_under(0, set)),
            3 => {
                let text = format!("sum(\"{}\", cost)", NAMES[feature]);
                self.atom(text, |set| self.cost_under(feature, set))
            }
            4 => {
                self.number(rng, depth - 1).join("+", 6, self.number(rng, depth - 1), |a, b| a + b)
            }
            5 => {
                self.number(rng, depth - 1).join("-", 6, self.number(rng, depth - 1), |a, b| a - b)
            }
            _ => own_cost().join("*", 7, self.number(rng, depth - 1), |a, b| a * b),
        }
    }

    fn formula(&self, rng: &mut Rng, depth: usize) -> Part {
        let feature = rng.usize(0..self.costs.len());
        let kind = if depth == 0 { 0 } else { rng.u8(0..9) };
        let mut logic = |sign, rank, holds: fn(i64, i64) -> i64| {
            self.formula(rng, depth - 1).join(sign, rank, self.formula(rng, depth - 1), holds)
        };
        match kind {
            0 => self.atom(format!("\"{}\"", NAMES[feature]), |set| has(set, feature).into()),
            1 => logic("<=>", 0, |a, b| (a == b).into()),
            2 | 3 => logic("=>", 1, |a, b| (a <= b).into()),
            4 => logic("|", 2, |a, b| a | b),
            5 => logic("&", 3, |a, b| a & b),
            6 => {
                let inner = self.formula(rng, depth - 1).at_least(9);
                let values = inner.values.iter().map(|value| 1 - value).collect();
                Part { text: format!("!{}", inner.text), rank: 4, values }
            }
            7 => self.number(rng, 2).join("<=", 5, self.number(rng, 1), |a, b| (a <= b).into()),
            _ => self.number(rng, 1).join("!=", 5, self.number(rng, 1), |a, b| (a != b).into()),
        }
    }
}

impl Part {
    fn at_least(self, rank: usize) -> Self {
        if self.rank >= rank {
            self
        } else {
            Self { text: format!("({})", self.text), rank: 9, ..self }
        }
    }

    /// All of UVL's operators group to the left.
    fn join(self, sign: &str, rank: usize, right: Self, value: fn(i64, i64) -> i64) -> Self {
        let left = self.at_least(rank);
        let right = right.at_least(rank + 1);
        let values = left.values.iter().zip(&right.values).map(|(&a, &b)| value(a, b)).collect();
        Self { text: format!("{} {sign} {}", left.text, right.text), rank, values }
    }
}

fn realizations(uvl: &str) -> BTreeSet<Chosen> {
    let source = Source::new("m.uvl", None, Decoded::new(uvl.as_bytes()).unwrap());
    let text = cgm::exchange::uvl::import(&source).unwrap_or_else(|it| panic!("{uvl}{it:?}")).text;
    let every = cgm::Options::default().any().all().limit(1000.try_into().unwrap());
    let outcome = cgm::Model::from_text("m.cgm", &text).solve(&every);
    assert_ne!(outcome.status, cgm::Status::Invalid, "{text}");
    let bit =
        |name: &String| 1 << NAMES.iter().position(|it| *it == name.trim_matches('`')).unwrap();
    outcome.realizations.iter().map(|plan| plan.satisfied.iter().map(bit).sum()).collect()
}

#[test]
fn a_feature_model_keeps_its_configurations() {
    let mut met = Vec::new();
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::random(rng);
        let constraints = Vec::from_iter((0..rng.usize(0..3)).map(|_| features.formula(rng, 3)));
        let mut uvl = format!("features\n{}constraints\n", features.text(0, "\t"));
        uvl.extend(constraints.iter().map(|constraint| format!("\t{}\n", constraint.text)));
        let is_valid = |&set: &Chosen| {
            features.allows(set) && constraints.iter().all(|it| it.values[set as usize] == 1)
        };
        let expected = BTreeSet::from_iter(features.all_sets().filter(is_valid));
        assert_eq!(realizations(&uvl), expected, "seed {seed}:\n{uvl}");
        met.push(expected.len().min(5));
    }
    assert_reached(&met, &[0, 1, 5]);
}
