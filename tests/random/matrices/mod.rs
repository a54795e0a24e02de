//! Random projects with nested loops, indices, patterns, selections and products, against the same
//! models written out, by brute force.

mod flat;
mod sheet;
mod terms;

use std::collections::BTreeSet;

use cgm::{Model, Options, Realization, Status, Value};
use fastrand::Rng;

use self::flat::{Term, VAR_VALUES, World};
use self::sheet::{Columns, Filter, Scope, Sheet};
use self::terms::{Generator, Selection};
use super::Witness;
use crate::support::{Folder, assert_reached, seeds};

/// What the quick seeds must reach, each in a project that has several realizations.
const FEATURES: &str = "table|texts|range|filled|has|join|no way|exclusively|product|\
    sum of a pattern|sum of a selection|count of a pattern|count of a selection|extreme of a pattern|\
    extreme of a selection|sum of vars|the round before|attribute as a factor|loop in a scenario|\
    pattern in a relation";

/// A project in its two forms.
#[derive(Default)]
struct Project {
    text: String,
    tasks: Vec<String>,
    vars: Vec<String>,
    requirements: Vec<Named>,
    values: Vec<Named>,
    rules: Vec<Term>,
    objective: Vec<Term>,
}

struct Named {
    name: String,
    term: Term,
}

#[test]
fn loops_mean_what_they_do_written_out() {
    let mut reached = Vec::new();
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let sheet = Sheet::random(&mut rng);
        let tasks = sheet.rounds(Scope::PAIR);
        let has_vars = rng.u8(..3) == 0;
        let mut generator = Generator { rng, sheet: &sheet, tasks, has_vars, features: Vec::new() };
        if generator.tasks.is_empty() {
            continue;
        }
        let project = Project::random(&mut generator);
        let (rows, columns) = (sheet.rows_csv(), sheet.columns_csv());
        let listing = format!("{}\n{rows}\n{columns}", project.text);
        let _witness = Witness { seed, method: "a matrix", text: &listing };
        let files = [("m.cgm", &*project.text), ("rows.csv", &rows), ("columns.csv", &columns)];
        let model = Model::load(Folder::with(&files).path("m.cgm")).unwrap();

        let mut worlds = Vec::from_iter(World::all(project.tasks.len(), project.vars.len()));
        worlds.retain(|world| project.rules.iter().all(|rule| world.holds(rule)));
        project.assert_same_realizations(&model, &worlds);
        project.assert_same_optimum(&model, &worlds);
        if worlds.len() > 1 {
            reached.extend(generator.features);
        }
    }
    assert_reached(&reached, &Vec::from_iter(FEATURES.split('|')));
}

impl Project {
    fn random(generator: &mut Generator) -> Self {
        let mut project = Self::default();
        project.declare_tasks(generator);
        if generator.has_vars {
            project.declare_vars(generator);
        }
        for number in 0..generator.rng.usize(1..4) {
            project.add_value(generator, &format!("value{number}"));
        }
        for _ in 0..generator.rng.usize(..3) {
            let rule = project.add_rule(generator);
            project.text += &rule;
        }
        let in_scenario = project.add_rule(generator);
        generator.features.extend(in_scenario.starts_with("for").then_some("loop in a scenario"));
        let objective = generator.number(Scope::TOP, 2);
        project.text += &format!("scenario S {{ {in_scenario} }}\nmaximize {};\n", objective.text);
        project.objective = objective.terms;
        project
    }

    fn declare_tasks(&mut self, generator: &mut Generator) {
        let sheet = generator.sheet;
        generator.features.push(match sheet.source {
            Columns::Table => "table",
            Columns::Texts => "texts",
            Columns::Range => "range",
        });
        generator.features.push(match sheet.filter {
            Filter::All => "all",
            Filter::Filled => "filled",
            Filter::Has => "has",
            Filter::Join => "join",
        });
        let is_exclusive = generator.rng.u8(..3) == 0;
        let exclusively = if is_exclusive { "exclusively" } else { "" };
        generator.features.push(exclusively);
        let (task, column) = (sheet.written("Do", Scope::PAIR), sheet.column());
        self.text = format!(
            "attribute cost;\nattribute side: text;\n\
             for r in \"rows.csv\" {{\n requirement r.Key;\n {}{} {{\n\
             task {task} {{ cost = default(r[{column}], 1) * r.Size; side = \"at \" + {column}; }}\n\
             refines r.Key {exclusively} {{ {task}; }}\n }}\n}}\n",
            sheet.columns_head(),
            sheet.condition(),
        );
        self.tasks = generator.tasks.iter().map(|&round| sheet.shown("Do", round)).collect();
        for (row, round) in sheet.rows.iter().zip(sheet.rounds(Scope::ROW)) {
            let ways = generator.tasks_of(Selection(Scope::ROW), round);
            generator.features.extend(ways.is_empty().then_some("no way"));
            self.rules
                .extend(is_exclusive.then(|| Term::Sum(ways.clone()).at_most(Term::whole(1))));
            self.requirements.push(Named { name: row.key.into(), term: Term::any(ways) });
        }
    }

    fn declare_vars(&mut self, generator: &mut Generator) {
        let sheet = generator.sheet;
        let var = sheet.written("amount", Scope::COLUMN);
        let block = format!("var {var}: int; constraint {var} >= 0 and {var} < {VAR_VALUES};");
        self.text += &sheet.looped(Scope::COLUMN, &block, &mut generator.rng);
        let rounds = sheet.rounds(Scope::COLUMN).into_iter();
        self.vars = rounds.map(|round| sheet.shown("amount", round)).collect();
    }

    fn add_value(&mut self, generator: &mut Generator, base: &str) {
        let sheet = generator.sheet;
        let scope = any_scope(&mut generator.rng);
        let number = generator.number(scope, 2);
        let block = format!("let {} = {};", sheet.written(base, scope), number.text);
        self.text += &sheet.looped(scope, &block, &mut generator.rng);
        for (round, term) in sheet.rounds(scope).into_iter().zip(number.terms) {
            self.values.push(Named { name: sheet.shown(base, round), term });
        }
    }

    /// Notes what a rule means, and gives its text.
    fn add_rule(&mut self, generator: &mut Generator) -> String {
        let sheet = generator.sheet;
        if generator.rng.u8(..5) == 0 {
            generator.features.push("pattern in a relation");
            let of_column = Selection(Scope::COLUMN);
            for round in sheet.rounds(Scope::COLUMN) {
                let first_row =
                    generator.tasks_of(Selection(Scope::ROW), sheet.rounds(Scope::ROW)[0]);
                let is_used = Term::any(generator.tasks_of(of_column, round));
                self.rules.push(is_used.at_most(Term::any(first_row)));
            }
            let block = format!("{} requires A;", generator.pattern(of_column));
            return sheet.looped(Scope::COLUMN, &block, &mut generator.rng);
        }
        let scope = any_scope(&mut generator.rng);
        let formula = generator.formula(scope, 1);
        self.rules.extend(formula.terms);
        sheet.looped(scope, &format!("constraint {};", formula.text), &mut generator.rng)
    }

    fn assert_same_realizations(&self, model: &Model, worlds: &[World]) {
        let outcome = model.solve(&Options::default().scenario("S").any().all());
        let errors = outcome.diagnostics.iter().filter(|message| message.severity == "error");
        let errors = errors.filter(|message| message.code != "E0601");
        assert_eq!(Vec::from_iter(errors.map(ToString::to_string)), [""; 0]);
        let listed = outcome.realizations.iter().map(|it| self.checked_world(it).tasks);
        let mut listed = Vec::from_iter(listed);
        listed.sort_unstable();
        let expected = BTreeSet::from_iter(worlds.iter().map(|world| world.tasks));
        assert_eq!(listed, Vec::from_iter(expected));
    }

    fn assert_same_optimum(&self, model: &Model, worlds: &[World]) {
        let outcome = model.solve(&Options::default().scenario("S"));
        let Some(best) = worlds.iter().map(|world| world.value(&self.objective[0])).max() else {
            return assert_eq!(outcome.status, Status::Unrealizable);
        };
        assert_eq!(outcome.status, Status::Optimal);
        let realization = &outcome.realizations[0];
        assert_eq!(realization.objectives, [best.to_string()]);
        assert_eq!(self.checked_world(realization).value(&self.objective[0]), best);
    }

    /// The world of a realization, whose rules, requirements and values must all agree.
    fn checked_world(&self, realization: &Realization) -> World {
        let number = |name: &String| match &realization.values[name] {
            Value::Number(number) => number.clone(),
            other => panic!("`{name}` is {other:?}"),
        };
        let is_satisfied = |name| realization.satisfied.contains(name);
        let bits = self.tasks.iter().enumerate().map(|(at, it)| u32::from(is_satisfied(it)) << at);
        let vars = self.vars.iter().map(|var| number(var).parse().unwrap()).collect();
        let world = World { tasks: bits.sum(), vars };
        assert!(self.rules.iter().all(|rule| world.holds(rule)));
        for Named { name, term } in &self.requirements {
            assert_eq!(is_satisfied(name), world.holds(term), "{name}");
        }
        for Named { name, term } in &self.values {
            assert_eq!(number(name), world.value(term).to_string(), "{name}");
        }
        world
    }
}

fn any_scope(rng: &mut Rng) -> Scope {
    rng.choice([Scope::TOP, Scope::ROW, Scope::COLUMN, Scope::PAIR]).unwrap()
}
