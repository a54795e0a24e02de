//! Fronts of two to four objectives, with limits, negative and fractional values, ties and stages, against trying everything.

use std::collections::BTreeSet;

use cgm::Status;
use cgm::engine::{Attempt, Budget, Effort, Engine, Method, Open, Query, Solver, Stop, Verdict};
use cgm::ids::IndexVec;
use cgm::model::{Realization, ScenarioId, Setting};
use cgm::number::Number;
use cgm::reason::{Outcome, Reasoner};
use fastrand::Rng;

use super::Witness;
use super::paths::{Path, assert_each_answered, only};
use crate::support::{Folder, assert_reached, checked, seeds};

const ATTRIBUTES: [&str; 5] = ["a", "b", "c", "d", "e"];

type Scores = Vec<Number>;

/// Tasks, requirements over them, and relations between the tasks.
fn backlog(rng: &mut Rng, tasks: usize) -> String {
    // A small range makes ties.
    let range = [2, 9, 60][rng.usize(..3)];
    let divisors = [[1, 1], [1, 4], [3, 7]][rng.usize(..3)];
    let amounts = |rng: &mut Rng, chance: u32| {
        let mut text = String::new();
        for name in ATTRIBUTES {
            if rng.u32(..100) < chance {
                text += &format!(
                    "{name} = {} / {}; ",
                    rng.i64(-range / 3..=range),
                    divisors[rng.usize(..2)]
                );
            }
        }
        text
    };
    let mut text = String::from_iter(ATTRIBUTES.map(|name| format!("attribute {name};\n")));
    for task in 0..tasks {
        text += &format!("task T{task} {{ {}}}\n", amounts(rng, 85));
    }
    for requirement in 0..rng.usize(..tasks) {
        let mut ways = String::new();
        for _ in 0..rng.usize(1..=2) {
            let count = rng.usize(1..=3);
            let sources = rng.choose_multiple((0..tasks).map(|task| format!("T{task}")), count);
            ways += &format!("{}; ", sources.join(", "));
        }
        text += &format!("requirement R{requirement} {{ {}}}\n", amounts(rng, 40));
        text += &format!("refines R{requirement} {{ {ways}}}\n");
    }
    for _ in 0..rng.usize(..tasks / 2) {
        let pair = rng.choose_multiple(0..tasks, 2);
        text += &format!(
            "T{} {} T{};\n",
            pair[0],
            ["requires", "requires", "conflicts"][rng.usize(..3)],
            pair[1]
        );
    }
    text
}

/// An objective over some sums, and limits on them and on others.
fn question(rng: &mut Rng, sums: &[String], setting: &Setting) -> String {
    let worlds = realizations(setting);
    let mut text = String::new();
    for _ in 0..[0, 0, 1, 1, 2, 5][rng.usize(..6)] {
        let name = &sums[rng.usize(..sums.len())];
        let symbol =
            setting.model.values().find(|&(symbol, _)| setting.model.symbol_name(symbol) == *name);
        let bound = worlds[rng.usize(..worlds.len())].value(symbol.unwrap().1);
        text += &format!(
            "constraint {name} {} {bound};\n",
            ["<=", "<=", "<", ">=", "<=", "=="][rng.usize(..6)]
        );
    }
    let count = [2, 2, 2, 3, 4][rng.usize(..5)];
    let items = rng.choose_multiple(sums, count).into_iter().enumerate();
    let items = items.map(|(item, sum)| format!("{} {sum}", ["minimize", "maximize"][item % 2]));
    text + &format!("minimize pareto({});\n", Vec::from_iter(items).join(", "))
}

fn realizations(setting: &Setting) -> Vec<Realization> {
    let leaves = Vec::from_iter(setting.model.nodes_where(|node| node.is_leaf()));
    let world = |choice: u32| {
        let is_chosen = |leaf| choice >> leaves.binary_search(&leaf).unwrap() & 1 == 1;
        setting.evaluate(is_chosen, &IndexVec::new())
    };
    (0..1 << leaves.len()).filter_map(world).collect()
}

fn scores(setting: &Setting, realization: &Realization) -> Scores {
    setting.objective.items.iter().map(|item| item.signed(realization.value(item.term))).collect()
}

fn listed(setting: &Setting, outcome: &Outcome) -> Vec<Scores> {
    outcome.realizations.iter().map(|realization| scores(setting, realization)).collect()
}

fn true_front(setting: &Setting) -> Vec<Scores> {
    let all = BTreeSet::from_iter(realizations(setting).iter().map(|world| scores(setting, world)));
    let mut front: Vec<Scores> = Vec::new();
    for scores in all {
        if !front.iter().any(|point| point.iter().zip(&scores).all(|(own, other)| own <= other)) {
            front.push(scores);
        }
    }
    front
}

/// Gives `test` each model's setting and its front, once for each path.
fn for_each_front(count: u64, paths: &[Path], mut test: impl FnMut(&Setting, &[Scores], &Solver)) {
    let folder = Folder::with(&[]);
    for seed in seeds(count) {
        let mut rng = Rng::with_seed(seed);
        let mut sums = Vec::from_iter(ATTRIBUTES.map(String::from));
        let tasks = rng.usize(4..=11);
        let mut text = if seed % 4 == 3 {
            folder.write("backlog.cgm", backlog(&mut rng, 5));
            sums = sums
                .iter()
                .flat_map(|sum| [format!("soon.{sum}"), format!("later.{sum}")])
                .collect();
            let path = folder.path("backlog.cgm");
            format!("import {path:?} as soon;\nimport {path:?} as later;\nstages soon, later;\n")
        } else {
            backlog(&mut rng, tasks)
        };
        let files = checked(&text);
        let model = files.valid().unwrap_or_else(|| panic!("{:?}\n{text}", files.diagnostics));
        text += &question(&mut rng, &sums, &Setting::of(model, ScenarioId::TOP_LEVEL, &[]));

        let files = checked(&text);
        let setting = Setting::of(files.valid().unwrap(), ScenarioId::TOP_LEVEL, &[]);
        let front = true_front(&setting);
        for path in paths {
            let _witness = Witness { seed, method: path.method, text: &text };
            test(&setting, &front, &path.solver);
        }
    }
}

/// Stands in for a solver on a hard problem: with few steps it has some solution, and no proof.
fn fall_short(attempt: &Attempt) -> Result<Verdict, Stop> {
    if attempt.steps().is_none() {
        return Ok(Verdict::Declined("it has all the time"));
    }
    let any = Query { objectives: &[], ..attempt.part.query() };
    Ok(match Solver::new(Engine::Auto, Budget::default()).solve(any) {
        Verdict::Optimal(solution) => Verdict::Feasible(solution, Open::stopped(0, None)),
        verdict => verdict,
    })
}

/// Each way to a front that takes no solve for each point.
fn labelling_paths() -> Vec<Path> {
    let auto = || Solver { long_limit: 0, ..Solver::new(Engine::Auto, Budget::default()) };
    let mut paths = vec![
        Path::new("labelling", Solver::new(Engine::Auto, Budget::default())),
        Path::new("labelling", auto()),
    ];
    if cfg!(feature = "highs") {
        // With few steps a sweep stops as soon as it may, so that it takes many to cover the front.
        let sweeps = || Solver { front_steps: 0, sweep_steps: 150_000, ..auto() };
        paths.push(Path::new("a sweep", sweeps()));
        paths.push(Path::new("a sweep", Solver { widest: 1, ..sweeps() }));
    }
    paths
}

fn solving_paths() -> Vec<Path> {
    let eliminating = || only(&["bucket elimination", "MaxSAT", "Z3"]);
    let mut hard = Vec::from(&*eliminating().methods);
    hard.insert(0, Method::new("falling short", Effort::Unlimited, fall_short));
    let mut paths = vec![
        Path::new("a weighted sum", eliminating()),
        // These steps are too few to aim a sweep.
        Path::new("a crossover", Solver { sweep_steps: 4_900, long_limit: 0, ..eliminating() }),
        Path::new("a constrained solve", Solver { methods: hard.into(), ..eliminating() }),
        Path::new("a constrained solve", only(&["MaxSAT", "Z3"])),
        Path::new("a constrained solve", Solver::new(Engine::Z3, Budget::default())),
    ];
    if cfg!(feature = "highs") {
        paths.push(Path::new("a constrained solve", only(&["HiGHS", "limit bounding", "Z3"])));
    }
    paths
}

fn assert_whole(setting: &Setting, front: &[Scores], solver: &Solver) {
    let outcome = Reasoner::new(setting, solver).solve(usize::MAX);
    assert_eq!(listed(setting, &outcome), front);
    assert_eq!(
        outcome.status,
        if front.is_empty() { Status::Unrealizable } else { Status::Optimal }
    );
    assert!(!outcome.limited && !outcome.stopped && outcome.unproved.is_empty());
}

#[test]
fn labelling_and_sweeps_find_the_whole_front() {
    let paths = labelling_paths();
    let mut sizes = Vec::new();
    for_each_front(160, &paths, |setting, front, solver| {
        assert_whole(setting, front, solver);
        sizes.push(front.len().min(20));
    });
    assert_each_answered(&paths);
    assert_reached(&sizes, &[0, 1, 20]);
}

#[test]
fn solves_find_the_whole_front() {
    let paths = solving_paths();
    for_each_front(24, &paths, |setting, front, solver| {
        // Each point takes a solve or two.
        if front.len() <= 25 {
            assert_whole(setting, front, solver);
        }
    });
    assert_each_answered(&paths);
}

#[test]
fn under_a_limit_the_points_are_on_the_front_and_have_its_ends() {
    let mut paths = labelling_paths();
    paths.extend(solving_paths().into_iter().take(3));
    let mut limits = [1, 2, 3, 5].into_iter().cycle();
    for_each_front(30, &paths, |setting, front, solver| {
        let limit = limits.next().unwrap();
        let outcome = Reasoner::new(setting, solver).solve(limit);
        let points = listed(setting, &outcome);
        assert_eq!((points.len(), outcome.limited), (front.len().min(limit), front.len() > limit));
        assert!(points.is_sorted() && points.iter().all(|point| front.contains(point)));
        assert!(limit > 1 || points.first() == front.first());
        for item in 0..limit.min(setting.objective.items.len()) {
            let best = |points: &[Scores]| points.iter().map(|point| point[item].clone()).min();
            assert_eq!(best(&points), best(front));
        }
    });
}

#[test]
fn a_point_that_is_called_proved_is_on_the_front_when_no_solver_finishes() {
    // A part with a limit is too wide for it, so that only the ends and weighted sums have proofs.
    let mut solver = Solver { widest: 4, sweep_steps: 4_900, ..only(&["bucket elimination"]) };
    solver.methods =
        [solver.methods[0], Method::new("falling short", Effort::Unlimited, fall_short)].into();
    let mut marks = Vec::new();
    for_each_front(30, &[Path::new("falling short", solver)], |setting, front, solver| {
        let outcome = Reasoner::new(setting, solver).solve(usize::MAX);
        let points = listed(setting, &outcome);
        assert!(outcome.stopped || points == front);
        for (position, point) in points.iter().enumerate() {
            assert!(!outcome.is_proved(position) || front.contains(point));
            let is_as_good =
                |other: &&Scores| other.iter().zip(point).all(|(theirs, own)| theirs <= own);
            assert_eq!(points.iter().filter(is_as_good).count(), 1);
            marks.push((outcome.stopped, outcome.is_proved(position)));
        }
    });
    assert_reached(&marks, &[(true, true), (true, false)]);
}
