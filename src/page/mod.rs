//! The report as one page that works offline. It reads well without its scripts, which add the choices.

mod directory;
mod picker;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde::Serialize;

use self::directory::Directory;
pub use self::picker::{MOST_POINTS, Picker};
use crate::answer::Case;
use crate::diagram::{Diagram, STYLE, View};
use crate::number::Number;
use crate::render::Tone;
use crate::render::html::{self, embedded_json, isolated, write};
use crate::render::report::{self, Chapter, Report, Sweep, scenario_name};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
/// Each comes after those that it imports.
const SCRIPTS: [&str; 11] = [
    include_str!("assets/frames.js"),
    include_str!("assets/curves.js"),
    include_str!("assets/picture.js"),
    include_str!("assets/gestures.js"),
    include_str!("assets/viewer.js"),
    include_str!("assets/plots.js"),
    include_str!("assets/picker.js"),
    include_str!("assets/address.js"),
    include_str!("assets/directory.js"),
    include_str!("assets/sweep.js"),
    include_str!("assets/report.js"),
];
const STYLES: [&str; 7] = [
    STYLE,
    include_str!("assets/dark.css"),
    include_str!("assets/viewer.css"),
    include_str!("assets/picker.css"),
    include_str!("assets/blocks.css"),
    include_str!("assets/report.css"),
    include_str!("assets/print.css"),
];
const DIAGRAM: &str = "The diagram";

/// A whole page.
pub struct Page {
    pub text: String,
    /// The note on the nodes that the first diagram has no room for.
    pub omission: Option<String>,
}

/// A chapter, with what only a page has.
struct Scene<'a> {
    chapter: Chapter<'a>,
    picture: Markup,
    omission: Option<String>,
    picker: Option<Picker>,
}

/// What `report.js` reads.
#[derive(Serialize)]
struct Data<'a> {
    scenarios: Vec<ScenarioData<'a>>,
    chosen: usize,
    directory: Directory,
}

#[derive(Serialize)]
struct ScenarioData<'a> {
    name: &'a str,
    choices: Option<&'a Picker>,
    /// The satisfied elements of its one plan.
    satisfied: Option<Vec<usize>>,
}

/// One of the main parts. It is empty if the model has nothing for it.
struct Section {
    id: &'static str,
    title: &'static str,
    body: Markup,
}

/// The view says which part of the diagram to draw.
pub fn page(report: &Report, view: View) -> Page {
    let dossier = report.dossier;
    let scenes =
        Vec::from_iter(dossier.scenarios.iter().map(|case| Scene::new(report, case, view)));
    let mut sections = sections(report, &scenes);
    sections.retain(|section| !section.body.0.is_empty());
    let data = Data {
        scenarios: scenes.iter().map(Scene::data).collect(),
        chosen: dossier.chosen,
        directory: Directory::new(&report.vocabulary),
    };
    let title = report.title();
    let page = html! {
        (DOCTYPE) "\n"
        html lang="en" {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width";
            meta http-equiv="Content-Security-Policy" content=(POLICY);
            title { (title) }
            style { (PreEscaped(STYLES.concat())) }
            body {
                header {
                    h1 { (isolated(&title)) }
                    (write(&report.introduction()))
                    nav aria-label="Contents" {
                        @for Section { id, title, .. } in &sections { a href={ "#" (id) } { (title) } " " }
                    }
                    (switch(&dossier.scenarios))
                }
                main {
                    @for Section { id, title, body } in &sections {
                        section id=(id) { h2 { (title) } "\n" (body) } "\n"
                    }
                }
                script #data type="application/json" { (embedded_json(&data)) }
                script type="module" { (PreEscaped(SCRIPTS.map(without_imports).concat())) }
            }
        }
        "\n"
    };
    Page { text: html::finished(page), omission: scenes[dossier.chosen].omission.clone() }
}

fn sections(report: &Report, scenes: &[Scene]) -> Vec<Section> {
    let each = |body: &dyn Fn(&Scene) -> Markup| of_each(scenes, report.dossier.chosen, body);
    let decision = html! { (each(&|it| it.decision())) (write(&report.doubts())) };
    let why = each(&|it| write(&it.chapter.why()));
    let filter = html! { input #filter .scripted type="search" placeholder="Find your item" aria-label="Find your item"; };
    let why = html! { @if !why.0.is_empty() { (filter) (why) } };
    let changes = html! {
        (each(&|it| write(&it.chapter.changes())))
        (slider(report.sweep, report.dossier.chosen))
        (write(&report.scenarios()))
    };
    let diagram = html! {
        div.scripted {
            p.hint {
                "Drag to move it; zoom with the buttons, a pinch, or Ctrl and the wheel. Click an element to "
                "see its links, and the tag under a goal to fold it. Arrow keys select, and Enter folds."
            }
            (PreEscaped(include_str!("assets/viewer.html")))
        }
        (each(&|it| html! { div.picture { (it.picture) } }))
    };
    let provenance =
        html! { (write(&report.provenance())) div.signatures { (write(&report::signatures())) } };
    let has_nodes = !report.vocabulary.model.nodes.is_empty();
    let section = |id, title, body| Section { id, title, body };
    vec![
        section("decision", report::DECISION, decision),
        section("plan", report::PLAN, each(&|it| it.plan())),
        section("why", report::WHY, why),
        section("changes", report::CHANGES, changes),
        section("diagram", DIAGRAM, html! { @if has_nodes { (diagram) } }),
        section("tables", report::TABLES, write(&report.tables())),
        section("provenance", report::PROVENANCE, provenance),
    ]
}

/// A part for each scenario that has one. Only that of the chosen one shows.
fn of_each(scenes: &[Scene], chosen: usize, body: &dyn Fn(&Scene) -> Markup) -> Markup {
    let parts = scenes.iter().map(body).enumerate().filter(|(_, part)| !part.0.is_empty());
    html! {
        @for (index, part) in parts { div.of-scenario data-scenario=(index) hidden[index != chosen] { (part) } "\n" }
    }
}

/// A button for each scenario, if there are several.
fn switch(cases: &[Case]) -> Markup {
    html! {
        @if cases.len() > 1 {
            div #scenarios .scripted role="group" aria-label="Scenario" {
                span.hint { "Scenario" }
                @for Case { solved, .. } in cases {
                    button title=[solved.setting.title()] {
                        (isolated(scenario_name(solved)))
                        @if solved.tone() == Tone::Bad { span.bad { " · no plan" } }
                    }
                }
            }
        }
    }
}

/// The values of `--over`, which are of one scenario: each in full for the slider, and all in a table.
fn slider(sweep: &Sweep, scenario: usize) -> Markup {
    let size = |value: &str| Some(Number::parse_fraction(value)?.to_f64());
    html! {
        @if !sweep.stops.is_empty() {
            div #sweep data-of=(scenario) data-own=[sweep.own_value.as_ref().map(Number::to_f64)] {
                h3 { (sweep.title()) }
                div.scripted.slider {
                    div.tools {
                        input type="range" min="0" max=(sweep.stops.len() - 1) aria-label=(sweep.constant);
                        label { (isolated(&sweep.constant)) " " input type="text" inputmode="decimal" size="10"; }
                        span.hint role="status" {}
                    }
                    @for stop in &sweep.stops {
                        div.stop.decision data-value=(stop.value) data-size=[size(&stop.value)] hidden { (write(&stop.blocks)) }
                    }
                }
                (write(&sweep.table()))
            }
        }
    }
}

impl<'a> Scene<'a> {
    fn new(report: &'a Report, case: &'a Case, view: View) -> Self {
        let chapter = report.chapter(case);
        let diagram = Diagram::new(&case.solved, View { shown: chapter.opening, ..view });
        let picker =
            Picker::new(&case.solved, &report.vocabulary, &diagram, &|plan| chapter.texts(plan));
        Self { picture: diagram.page_svg(), omission: diagram.omission(), picker, chapter }
    }

    fn data(&self) -> ScenarioData<'_> {
        let solved = self.chapter.solved();
        let satisfied = solved.plans().next().filter(|_| self.picker.is_none()).map(|plan| {
            plan.model
                .elements()
                .filter(|&node| plan.satisfies(node))
                .map(|node| node.index())
                .collect()
        });
        ScenarioData {
            name: solved.setting.name().unwrap_or_default(),
            choices: self.picker.as_ref(),
            satisfied,
        }
    }

    fn decision(&self) -> Markup {
        html! {
            div.decision { (write(&self.chapter.decision())) }
            @if self.picker.is_some() { div.picker {} }
        }
    }

    fn plan(&self) -> Markup {
        let boards = self.chapter.boards();
        html! {
            @if boards.len() > 1 {
                p.scripted { label { "Group by " select.grouping {
                    @for board in &boards { option { (board.by) } }
                } } }
            }
            @for (index, board) in boards.iter().enumerate() {
                div data-grouping=(index) hidden[index > 0] { (write(&board.blocks)) }
            }
            (write(&self.chapter.figures()))
        }
    }
}

/// The modules become one, so each `import` goes, up to its `;`, however many lines it takes.
fn without_imports(script: &str) -> String {
    let script = format!("\n{script}");
    let mut pieces = script.split("\nimport ");
    let start = pieces.next().unwrap_or_default();
    let after_statement = pieces.filter_map(|piece| Some(piece.split_once(';')?.1));
    [start].into_iter().chain(after_statement).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_import_may_take_several_lines() {
        let script = "import { a } from './a.js';\nimport {\n  b,\n} from './b.js';\nrun(a, b);";
        assert_eq!(super::without_imports(script), "\nrun(a, b);");
    }
}
