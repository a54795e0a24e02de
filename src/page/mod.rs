//! The report: one page that works offline, for someone who has never seen the language.

mod card;
mod expectations;
mod groups;
mod limits;
mod picker;
mod tables;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::groups::GroupTable;
use self::limits::LimitTable;
pub use self::picker::{MOST_POINTS, Picker};
use crate::answer::{Dossier, Grouping, Plan, Solved, Tested};
use crate::diagnostic::{Code, Diagnostic};
use crate::diagram::{Diagram, STYLE, View};
use crate::model::tracks::Tracks;
use crate::render::comparison::Comparison;
use crate::render::html::{self, embedded_json};
use crate::render::status::TOP_LEVEL;
use crate::render::{Layout, Render, grids};
use crate::source::Sources;
use crate::words::{abridged, counted};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
/// Each comes after those that it imports.
const SCRIPTS: [&str; 7] = [
    include_str!("assets/frames.js"),
    include_str!("assets/curves.js"),
    include_str!("assets/picture.js"),
    include_str!("assets/viewer.js"),
    include_str!("assets/plots.js"),
    include_str!("assets/picker.js"),
    include_str!("assets/report.js"),
];
const STYLES: [&str; 4] = [
    STYLE,
    include_str!("assets/viewer.css"),
    include_str!("assets/report.css"),
    include_str!("assets/picker.css"),
];
/// The warnings that say nothing about a result.
const OF_STYLE: [Code; 5] = [
    Code::LegacyEncoding,
    Code::Shadowing,
    Code::Unused,
    Code::RepeatedRelation,
    Code::UnportablePath,
];

/// A whole page.
pub struct Report {
    pub text: String,
    /// The note on the nodes that the first diagram has no room for.
    pub omission: Option<String>,
}

/// What the page has for each scenario.
struct Chapter {
    picture: Markup,
    omission: Option<String>,
    details: Markup,
    picker: Option<Picker>,
}

/// The view's grouping is also the one that the tasks are listed by at first.
pub fn report(dossier: &Dossier, view: View) -> Report {
    let Dossier { scenarios, chosen, .. } = dossier;
    let model = scenarios[*chosen].solved.model();
    let tracks = &Tracks::new(model);
    let groupings = groups::groupings(model, view.by.cloned());
    let chapter = |it: &Tested| Chapter::new(&it.solved, tracks, view, &groupings);
    let chapters = Vec::from_iter(scenarios.iter().map(chapter));
    let title = model.title.clone().unwrap_or_else(|| model.sources.root().stem());
    let page = html! {
        (DOCTYPE) "\n"
        html lang="en" {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width";
            meta http-equiv="Content-Security-Policy" content=(POLICY);
            title { (title) }
            style { (PreEscaped(STYLES.concat())) }
            body data-first=(chosen) {
                h1 { (title) }
                @for paragraph in &model.introduction { p { (paragraph) } }
                (overview(dossier, tracks))
                h2 #diagram { "Diagram" }
                p.hint {
                    "Drag to move it, and scroll to zoom. "
                    "Click an element to see its links, and the tag under a goal to fold it."
                }
                (PreEscaped(include_str!("assets/viewer.html")))
                @for chapter in &chapters { div.picture hidden { (chapter.picture) } }
                @for (index, chapter) in chapters.iter().enumerate() {
                    section.details data-scenario=(index) { (chapter.details) }
                }
                (comparison(scenarios))
                (expectations::section(scenarios))
                (tables::tables(tracks, scenarios))
                script #data type="application/json" {
                    (embedded_json(&Vec::from_iter(chapters.iter().map(|it| &it.picker))))
                }
                script type="module" { (PreEscaped(SCRIPTS.map(without_imports).concat())) }
            }
        }
        "\n"
    };
    Report { text: html::finished(page), omission: chapters[*chosen].omission.clone() }
}

impl Chapter {
    fn new(solved: &Solved, tracks: &Tracks, view: View, groupings: &[Grouping]) -> Self {
        let diagram = Diagram::new(solved, view);
        let limits = LimitTable::new(solved);
        let groups =
            groupings.iter().zip(0..).map(|(by, at)| GroupTable::new(solved, tracks, by, at));
        let groups = Vec::from_iter(groups);
        let texts = &|plan: Plan| {
            let mut texts = card::texts(tracks, plan);
            texts.extend(limits.texts(plan));
            texts.extend(groups.iter().flat_map(|table| table.texts(plan)));
            texts
        };
        Self {
            picture: diagram.page_svg(),
            omission: diagram.omission(),
            details: html! { (sheets(solved)) (limits.html()) (groups::section(solved, &groups)) },
            picker: Picker::new(solved, tracks, &diagram, texts),
        }
    }
}

/// A scenario's names with indices as grids, if it has just one plan.
fn sheets(solved: &Solved) -> Markup {
    let blocks = solved.plans().take(1).filter(|_| solved.realizations.len() == 1).map(grids::all);
    html! {
        @for blocks in blocks.filter(|blocks| !blocks.0.is_empty()) {
            h2 { (card::name(solved)) ": the plan in tables" }
            div.table { (html::write(&blocks)) }
        }
    }
}

/// The scenarios' cards, what the page leaves out or doubts, and the places for the plans to choose from.
fn overview(dossier: &Dossier, tracks: &Tracks) -> Markup {
    let model = dossier.scenarios[0].solved.model();
    let mut notes = dossier.lineup.remarks(model, "--since");
    notes.extend(note_on_warnings(&model.sources, dossier.warnings));
    html! {
        p {
            "A " b { "requirement" } " is something wanted. It can be met in several ways, each "
            "needing some " b { "tasks" } " to be done and some " b { "assumptions" } " to hold. A "
            b { "scenario" } " is one set of circumstances. For each, this page shows the best plan "
            "that keeps every rule, or the few rules that leave no plan."
        }
        h2 { "Scenarios" }
        p.hint { "Choose one to see its plan below." }
        div.cards {
            @for (index, tested) in dossier.scenarios.iter().enumerate() {
                (card::card(tested, tracks, index)) "\n"
            }
        }
        @for note in notes { p.doubt { (note) } }
        @for (index, Tested { solved, .. }) in dossier.scenarios.iter().enumerate() {
            @if solved.realizations.len() > 1 {
                section.choices data-scenario=(index) {
                    h2 { (card::name(solved)) ": the plans" }
                    div.picker {}
                }
            }
        }
    }
}

/// The report's reader never sees the terminal, where a misspelt text or a missing cost was pointed out.
fn note_on_warnings(sources: &Sources, warnings: &[Diagnostic]) -> Option<String> {
    let worded = |warning: &Diagnostic| match warning.span() {
        Some(span) => format!("{} ({})", warning.message, sources.place(span)),
        None => warning.message.clone(),
    };
    let texts =
        Vec::from_iter(warnings.iter().filter(|it| !OF_STYLE.contains(&it.code)).map(worded));
    let count = counted(texts.len(), "warning");
    (!texts.is_empty()).then(|| {
        format!("The model has {count}, which may bear on these results: {}.", abridged(&texts, 5))
    })
}

/// The scenarios side by side, if there are several.
fn comparison(scenarios: &[Tested]) -> Markup {
    let [first, _, ..] = scenarios else { return html! {} };
    let mut comparison = Comparison::new(first.solved.model());
    scenarios.iter().for_each(|tested| comparison.add(&tested.solved, None));
    let may_tie = |Tested { solved, .. }: &Tested| {
        solved.realizations.len() == 1 && !solved.ties.as_ref().is_some_and(|ties| ties.is_one())
    };
    html! {
        h2 { "The scenarios compared" }
        p.hint {
            "Their results and totals, and then only what differs: ✓ is in the plan, and ✗ is not. "
            "“" (TOP_LEVEL) "” is the model without any scenario."
            @if scenarios.iter().any(may_tie) {
                " Where a scenario has several equally good plans, one is shown, "
                "and another might differ less."
            }
        }
        div.table { (html::write(&comparison.blocks(Layout::PAGE))) }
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
