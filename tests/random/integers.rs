//! Several integers in one comparison, whose bounds must be derived from the rules.

use cgm::Status;
use cgm::model::{ScenarioId, Setting};
use cgm::number::Number;
use cgm::reason::Reasoner;
use fastrand::Rng;

use super::{Witness, paths};
use crate::support::{checked, seeds};

const VARS: usize = 4;
/// No `var` is above this, or below its negative.
const WIDEST: i64 = 4;

/// A state of the task `T`, and a value of each `var`.
#[derive(Clone, Copy)]
struct Point {
    task: bool,
    vars: [i64; VARS],
}

/// A part of a model, and its value at each point. A formula is 0 or 1.
struct Part {
    text: String,
    value: Box<dyn Fn(Point) -> i64>,
}

fn part(text: String, value: impl Fn(Point) -> i64 + 'static) -> Part {
    Part { text, value: Box::new(value) }
}

fn weighted_sum(rng: &mut Rng) -> Part {
    let weights = [0; VARS].map(|_| rng.i64(-9..10));
    let terms = Vec::from_iter((0..VARS).map(|var| format!("{} * x[{var}]", weights[var])));
    part(format!("({})", terms.join(" + ")), move |at| {
        weights.iter().zip(at.vars).map(|(weight, value)| weight * value).sum()
    })
}

/// The two bounds of a `var`: stated, on a condition, or through the one before it.
fn bounds(var: usize, rng: &mut Rng) -> Part {
    let (least, most) = (rng.i64(-WIDEST..=0), rng.i64(0..=WIDEST));
    let (above, most): (String, Box<dyn Fn(Point) -> i64>) = match rng.u8(..3) {
        0 if var > 0 => (format!("x[{}]", var - 1), Box::new(move |at| at.vars[var - 1])),
        1 => (format!("(if T then {most} else 0)"), Box::new(move |at| most * i64::from(at.task))),
        _ => (most.to_string(), Box::new(move |_| most)),
    };
    part(format!("2 * x[{var}] > {} and x[{var}] <= {above}", 2 * least - 1), move |at| {
        (least..=most(at)).contains(&at.vars[var]).into()
    })
}

fn comparison(rng: &mut Rng) -> Part {
    let (sum, bound) = (weighted_sum(rng), rng.i64(-8..20));
    let sign = rng.choice(["<=", "<=", "<", ">=", "==", "!="]).unwrap();
    part(format!("{} {sign} {bound}", sum.text), move |at| {
        let order = (sum.value)(at).cmp(&bound);
        i64::from(match sign {
            "<=" => order.is_le(),
            "<" => order.is_lt(),
            ">=" => order.is_ge(),
            "==" => order.is_eq(),
            _ => order.is_ne(),
        })
    })
}

fn objective(rng: &mut Rng) -> Part {
    let (plain, scaled, condition) = (weighted_sum(rng), weighted_sum(rng), comparison(rng));
    let factor = rng.i64(-2..4);
    let text = format!(
        "{} + {} * (if {} then {factor} else 1) + (if T then 7 else 0)",
        plain.text, scaled.text, condition.text
    );
    part(text, move |at| {
        let factor = if (condition.value)(at) == 1 { factor } else { 1 };
        (plain.value)(at) + (scaled.value)(at) * factor + 7 * i64::from(at.task)
    })
}

fn points() -> impl Iterator<Item = Point> {
    let base = 2 * WIDEST + 1;
    (0..2 * base.pow(VARS as u32)).map(move |digits| Point {
        task: digits % 2 == 1,
        vars: std::array::from_fn(|var| digits / 2 / base.pow(var as u32) % base - WIDEST),
    })
}

#[test]
fn bounded_integers_have_the_optimum_of_brute_force() {
    let mut paths = paths();
    paths.retain(|path| ["HiGHS", "Z3"].contains(&path.method));
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let mut rules = Vec::from_iter((0..VARS).map(|var| bounds(var, rng)));
        rules.extend((0..rng.usize(1..4)).map(|_| comparison(rng)));
        let objective = objective(rng);
        let mut text = format!("task T;\nfor i in 0..{} {{ var x[i]: int; }}\n", VARS - 1);
        text.extend(rules.iter().map(|rule| format!("constraint {};\n", rule.text)));
        text += &format!("minimize {};\n", objective.text);

        let allowed = points().filter(|&at| rules.iter().all(|rule| (rule.value)(at) == 1));
        let least = allowed.map(objective.value).min();
        let files = checked(&text);
        let setting = Setting::of(files.valid().unwrap(), ScenarioId::TOP_LEVEL, &[]);
        // A conflict is shrunk by dropping bounds, and without those Z3 alone may never decide.
        for path in paths.iter().filter(|path| least.is_some() || path.method != "Z3") {
            let _witness = Witness { seed, method: path.method, text: &text };
            let outcome = Reasoner::new(&setting, &path.solver).solve(1);
            let best = outcome.realizations.first();
            let reached = best.map(|best| best.value(setting.objective.items[0].term).clone());
            assert_eq!(reached, least.map(Number::from));
            assert_eq!(outcome.status, least.map_or(Status::Unrealizable, |_| Status::Optimal));
        }
    }
    super::paths::assert_each_answered(&paths);
}
