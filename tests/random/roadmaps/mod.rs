//! Own stages, with `takes`, `@`, `in` and `numMoved`, against brute force.

mod generate;
mod world;

use cgm::Status;
use cgm::answer::Plan;
use cgm::engine::{Budget, Engine, Solver};
use cgm::model::{Earlier, Request, Setting};
use cgm::number::Number;
use cgm::reason::Reasoner;
use cgm::syntax::tree::Mark;

use self::world::{GIVEN, NAMES, Roadmap, TASKS, WISH};
use super::{Spec, Witness, paths};
use crate::support::{assert_reached, checked, seeds};

pub fn text_and_request(seed: u64) -> (String, Request) {
    let map = Roadmap::random(seed);
    let stage = (0..TASKS)
        .filter_map(|task| Some((NAMES[task].to_owned(), format!("S{}", map.earlier[task]?))));
    let since = Earlier {
        satisfied: stage.clone().map(|(name, _)| name).collect(),
        stage: stage.collect(),
    };
    let marks = map.marks[1].iter().map(|given| {
        (given.name(), *Mark::ALL.iter().find(|mark| mark.as_str() == given.word).unwrap())
    });
    (map.text(), Request { scenario: None, marks: marks.collect(), since: Some(since) })
}

/// The plan that a realization is, by what its document says of the tasks.
fn plan_of(map: &Roadmap, plan: Plan) -> world::Plan {
    let document = plan.document();
    let stage = document.stage.unwrap();
    let has = |node: usize, stage| {
        plan.satisfies(plan.model.find_node(&format!("{}@S{stage}", NAMES[node])).unwrap())
    };
    let finish =
        std::array::from_fn(|task| stage.get(NAMES[task]).map(|it| it[1..].parse().unwrap()));
    let moved =
        (0..TASKS).filter(|&task| finish[task] != map.earlier[task]).map(|task| NAMES[task]);
    assert!(document.moved.unwrap().iter().map(|it| &*it.name).eq(moved));
    assert!(document.satisfied.iter().all(|name| NAMES.contains(&&**name)));
    let wish = (0..map.stages).map(|stage| usize::from(has(WISH, stage)) << stage).sum();
    world::Plan { finish, given: has(GIVEN, 0), wish }
}

#[test]
fn roadmaps_have_the_optimum_of_brute_force() {
    let paths = paths();
    let mut statuses = Vec::new();
    for seed in seeds(150) {
        let map = Roadmap::random(seed);
        let (text, request) = text_and_request(seed);
        let scores =
            Vec::from_iter(map.plans().filter(|&it| map.allows(it)).map(|it| map.score(it)));
        let best = scores.iter().copied().max();
        let files = checked(&text);
        let model = files.valid().unwrap_or_else(|| panic!("{text}{:?}", files.diagnostics));
        let setting = Setting::new(model, &request).unwrap();
        for path in &paths {
            let _witness = Witness { seed, method: path.method, text: &text };
            let outcome = Reasoner::new(&setting, &path.solver).solve(1);
            assert_eq!(outcome.status, best.map_or(Status::Unrealizable, |_| Status::Optimal));
            statuses.push(outcome.status);
            let Some(realization) = outcome.realizations.first() else { continue };
            let plan = plan_of(&map, Plan::new(&setting, realization));
            assert!(map.allows(plan), "{plan:?}");
            assert_eq!(Some(map.score(plan)), best);
            assert_eq!(
                *realization.value(setting.objective.items[0].term),
                Number::from(map.score(plan))
            );
            if let Some(ties) = &outcome.ties {
                assert_eq!(
                    ties.to_string(),
                    scores.iter().filter(|&&it| Some(it) == best).count().to_string()
                );
            }
            for task in (0..TASKS).filter(|&task| plan.finish[task].is_some()) {
                let mut without = plan;
                without.finish[task] = None;
                let loses_goal = map.has(plan, world::GOAL, map.stages - 1)
                    != map.has(without, world::GOAL, map.stages - 1);
                assert!(
                    loses_goal || !map.allows(without) || map.score(without) < map.score(plan),
                    "T{task} is needless"
                );
            }
        }
    }
    assert_reached(&statuses, &[Status::Optimal, Status::Unrealizable]);
}

#[test]
fn stages_without_takes_change_no_optimum() {
    let solver = Solver::new(Engine::Auto, Budget::default());
    for seed in seeds(300) {
        let spec = Spec::random(seed);
        let text = spec.text();
        let _witness = Witness { seed, method: "with stages", text: &text };
        let [plain, staged] = ["", "\nstages First, Second, Third;"].map(|stages| {
            let files = checked(&(text.clone() + stages));
            let setting = Setting::new(files.valid().unwrap(), &spec.request()).unwrap();
            let outcome = Reasoner::new(&setting, &solver).solve(usize::MAX);
            let scores = outcome.realizations.iter().enumerate().map(|(position, it)| {
                let all = Plan::new(&setting, it).objectives();
                if setting.objective.mode == cgm::model::Mode::Each {
                    vec![all[position].clone()]
                } else {
                    all
                }
            });
            (outcome.status, Vec::from_iter(scores))
        });
        assert_eq!(plain, staged);
    }
}
