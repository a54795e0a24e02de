//! Random projects, with tables, subtotals, `set`, copies and stages, against the same models written out.
//!
//! The generator saves each statement as text, and notes what it means in a [`project::File`].
//! From those notes comes one plain [`super::Spec`], which brute force knows how to judge.

mod constants;
mod csv;
mod dice;
mod generate;
mod project;
mod tables;
mod terms;
mod written_out;

use std::collections::{BTreeMap, BTreeSet};

use cgm::check::{Checked, Program, check};
use cgm::source::{Disk, Source};
use cgm::{Model, Options, Realization, Status, Value};

use self::project::Project;
use self::written_out::WrittenOut;
use super::Witness;
use super::brute::{Truth, World};
use crate::support::{Folder, assert_reached, seeds};

/// What the quick seeds must reach, each in a project that has several realizations.
const FEATURES: &str = "for where|where on a number|by|by another spelling|by after where|joined number|\
    default|known|name with a comma|path in a cell|name twice in a list|list of sources|dropped refinement|\
    all refinements dropped|list in a mark|list in a relation|list in oneof|list in atleastone|\
    list in atmostone|list in count|list in a prerequisite|empty list|cell in a formula|\
    cell in a preference|cell in a subtotal|with|with from a table|exclusively|exclusively in a table|\
    exclusively over two blocks|commas|semicolons|tabs|bars|sep=|title rows|empty rows|unused columns|\
    repeated header|line break in a cell|UTF-8|byte-order mark|UTF-16|Windows-1252|decimal comma|\
    grouped digits|number that follows its column|currency|exponent|percent|under|where|under and where|\
    subtotal in a copy|subtotal across copies|shared subgoal|subtotal of a redefined total|\
    text declared only in a copy|set in a file|set over a joined file|set in an importer|set in a scenario|\
    set in an extended scenario|set on the command line|set from itself|set of a Boolean|derived factor|\
    derived divisor|stages|three stages|copy beside stages|stage that holds copies|stages in a copy|\
    assert in an earlier stage|deny in a stage|subtotal over stages|default objective over stages";

#[test]
fn a_project_means_what_it_does_written_out() {
    let mut reached = Vec::new();
    for seed in seeds(250) {
        let project = Project::random(seed);
        let _witness = Witness { seed, method: "a project", text: &project.listing() };
        let folder = save(&project);
        let model = Model::load(folder.path("main.cgm")).unwrap();
        let written = WrittenOut::new(&project);
        let truth = Truth::new(&written.spec);
        assert_same_realizations(&model, project.options(), &written, &truth);
        assert_same_optimum(&model, project.options(), &written, &truth);
        if truth.realizations().count() > 1 {
            reached.extend(project.features.iter().chain(&written.features).copied());
        }
    }
    assert_reached(&reached, &Vec::from_iter(FEATURES.split('|')));
}

fn save(project: &Project) -> Folder {
    let folder = Folder::with(&[]);
    for (name, bytes) in &project.saved {
        folder.write(name, bytes);
    }
    folder
}

/// A random project, checked, with the text of all its files.
pub fn checked_project(seed: u64) -> (Checked, String) {
    let project = Project::random(seed);
    let folder = save(&project);
    let path = folder.path("main.cgm");
    let source = Source::new("main.cgm", Some(path.clone()), cgm::source::read(&path).unwrap());
    (check(Program::load(source, &Disk)), project.listing())
}

fn assert_same_realizations(model: &Model, options: Options, written: &WrittenOut, truth: &Truth) {
    let outcome = model.solve(&options.any().all());
    let errors = outcome.diagnostics.iter().filter(|message| message.severity == "error");
    assert_eq!(Vec::from_iter(errors.map(ToString::to_string)), [""; 0]);
    let mut unlisted: BTreeMap<BTreeSet<&str>, &World> =
        truth.realizations().map(|world| (written.satisfied(world), world)).collect();
    for realization in &outcome.realizations {
        let satisfied = satisfied(realization);
        let world = unlisted.remove(&satisfied);
        let world = world.unwrap_or_else(|| panic!("{satisfied:?} is not a realization"));
        for (name, expr) in &written.values {
            let expected = truth.value(world, expr).to_string();
            assert_eq!(value(realization, name), expected, "`{name}` in {satisfied:?}");
        }
    }
    assert_eq!(unlisted.keys().next(), None, "a realization is missing");
}

fn assert_same_optimum(model: &Model, options: Options, written: &WrittenOut, truth: &Truth) {
    let outcome = model.solve(&options);
    let optimal = truth.optimal();
    if optimal.is_empty() {
        assert_eq!(outcome.status, Status::Unrealizable);
        return;
    }
    assert_eq!(outcome.status, Status::Optimal);
    let best = &outcome.realizations[0];
    let scores =
        written.spec.items.iter().map(|(item, _)| truth.value(optimal[0], item).to_string());
    assert_eq!(best.objectives, Vec::from_iter(scores));
    assert!(optimal.iter().any(|world| written.satisfied(world) == satisfied(best)));
}

fn satisfied(realization: &Realization) -> BTreeSet<&str> {
    realization.satisfied.iter().map(String::as_str).collect()
}

/// A name's value as brute force writes it.
fn value(realization: &Realization, name: &str) -> String {
    match realization.values.get(name) {
        Some(Value::Number(number)) => number.clone(),
        Some(Value::Bool(truth)) => u8::from(*truth).to_string(),
        _ => panic!("`{name}` has no value"),
    }
}

#[test]
fn a_project_is_shown_with_each_element_once() {
    for seed in seeds(60) {
        let project = Project::random(seed);
        let _witness = Witness { seed, method: "the reports", text: &project.listing() };
        let folder = save(&project);
        assert_eq!(folder.cgm("diff main.cgm main.cgm").out, "no change in meaning\n");
        let code = folder.cgm("solve main.cgm").code;
        assert!(matches!(code, 0 | 3));
        assert_eq!(folder.cgm("draw main.cgm -o out.html").code, code);
        let table = folder.cgm("solve main.cgm --csv").out;
        let mut names = BTreeSet::new();
        for row in ::csv::Reader::from_reader(table.as_bytes()).records() {
            assert!(names.insert(row.unwrap()[0].to_owned()), "{table}");
        }
    }
}
