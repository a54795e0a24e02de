//! The report: one page that works offline, for someone who has never seen the language.

mod expectations;
mod groups;
mod limits;
mod tables;

use self::groups::GroupTable;
use self::limits::LimitTable;
use self::tables::tables;
use crate::model::tracks::Tracks;
use crate::model::{Realization, Role, ScenarioId};
use crate::reason::{Judgement, Outcome, Status};
use crate::report::comparison::{Comparison, PAGE_ROWS, TOP_LEVEL};
use crate::report::diagram::{Diagram, STYLE, View};
use crate::report::markup::{embedded_json, linked, xml};
use crate::report::picker::{Choices, Texts};
use crate::report::{Subject, aim};
use crate::words::{clipped, grouped};

const MOST_RULES: usize = 20;
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const INTRODUCTION: &str = "A <b>requirement</b> is something wanted. It can be met in several ways, each needing some \
    <b>tasks</b> to be done and some <b>assumptions</b> to hold. A <b>scenario</b> is one set of circumstances. For each, \
    this page shows the best plan that keeps every rule, or the few rules that leave no plan.";

const SCRIPTS: [&str; 7] = [
    include_str!("../assets/frames.js"),
    include_str!("../assets/curves.js"),
    include_str!("../assets/picture.js"),
    include_str!("../assets/viewer.js"),
    include_str!("../assets/plots.js"),
    include_str!("../assets/picker.js"),
    include_str!("../assets/report.js"),
];
const STYLES: [&str; 4] = [
    STYLE,
    include_str!("../assets/viewer.css"),
    include_str!("../assets/report.css"),
    include_str!("../assets/picker.css"),
];

/// One scenario, solved.
pub struct Solved<'a> {
    pub subject: Subject<'a>,
    pub outcome: &'a Outcome,
    /// Whether every optimal realization was asked for.
    pub has_ties: bool,
    /// One for each of its expectations; `None` for one that was not checked.
    pub judgements: &'a [Option<Judgement>],
}

/// What the reader asked of the page.
pub struct Choice<'a> {
    /// The position of the scenario that it opens on.
    pub first: usize,
    /// Its grouping is also the one that the tasks are listed by at first.
    pub view: View<'a>,
}

/// One of a realization's headline numbers.
struct Figure {
    /// What it is, as HTML.
    label: String,
    value: String,
}

/// The page, with notes on what it leaves out or doubts.
pub fn report(scenarios: &[Solved], Choice { first, view }: Choice, notes: &[String]) -> String {
    let model = scenarios[first].subject.setting.model;
    let tracks = &Tracks::new(model);
    let groupings = groups::groupings(model, view.by.cloned());
    let title = xml(&scenarios[first].subject.model_name());
    let mut cards = String::new();
    let mut choices = String::new();
    let mut pictures = String::new();
    let mut details = String::new();
    let mut data = Vec::new();
    for (index, solved) in scenarios.iter().enumerate() {
        let diagram = Diagram::new(solved.subject, solved.outcome, view);
        cards += &solved.card(tracks, index);
        choices += &solved.choices(index);
        pictures += &format!("<div class=\"picture\" hidden>{}</div>\n", diagram.page_svg());
        let limits = LimitTable::new(solved);
        let groups =
            groupings.iter().zip(0..).map(|(by, at)| GroupTable::new(solved, tracks, by, at));
        let groups = Vec::from_iter(groups);
        details += &format!(
            "<section class=\"details\" data-scenario=\"{index}\">{}{}</section>\n",
            limits.html(),
            groups::section(solved, &groups)
        );
        let texts = &|shown: &Realization| {
            let mut texts = solved.figure_texts(tracks, shown);
            texts.extend(limits.texts(shown));
            texts.extend(groups.iter().flat_map(|table| table.texts(shown)));
            texts
        };
        let Solved { subject, outcome, has_ties, .. } = *solved;
        data.push(
            Choices { subject, outcome, has_ties, tracks, diagram: &diagram, texts }.picker(),
        );
    }
    let comparison = comparison(scenarios);
    let expectations = expectations::section(scenarios);
    let tables = tables(tracks, scenarios);
    let notes: String =
        notes.iter().map(|note| format!("<p class=\"doubt\">{}</p>", xml(note))).collect();
    let data = embedded_json(&data);
    // The modules become one, so their imports go.
    let lines = SCRIPTS.iter().flat_map(|script| script.split_inclusive('\n'));
    let script = String::from_iter(lines.filter(|line| !line.starts_with("import ")));
    let styles = STYLES.concat();
    let viewer = include_str!("../assets/viewer.html");
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n<title>{title}</title>\n<style>\n{styles}</style>\n\
         <body data-first=\"{first}\">\n<h1>{title}</h1>\n<p>{INTRODUCTION}</p>\n<h2>Scenarios</h2>\n\
         <p class=\"hint\">Choose one to see its plan below.</p>\n<div class=\"cards\">\n{cards}</div>\n{notes}{choices}\
         <h2 id=\"diagram\">Diagram</h2>\n<p class=\"hint\">Drag to move it, and scroll to zoom. Click an element to see its links, and the tag under a goal to fold it.</p>\n{viewer}{pictures}\
         {details}{comparison}{expectations}{tables}\
         <script id=\"data\" type=\"application/json\">{data}</script>\n<script type=\"module\">\n{script}</script>\n</body>\n</html>\n"
    )
}

/// The scenarios side by side, if there are several.
fn comparison(scenarios: &[Solved]) -> String {
    let [first, _, ..] = scenarios else { return String::new() };
    let mut comparison = Comparison::new(first.subject.setting.model);
    for solved in scenarios {
        comparison.add_scenario(solved.subject, solved.outcome);
    }
    let may_tie = |solved: &Solved| {
        let Outcome { realizations, ties, .. } = solved.outcome;
        realizations.len() == 1 && !ties.as_ref().is_some_and(|ties| ties.is_one())
    };
    let caveat = if scenarios.iter().any(may_tie) {
        " Where a scenario has several equally good plans, one is shown, and another might differ less."
    } else {
        ""
    };
    format!(
        "<h2>The scenarios compared</h2>\n<p class=\"hint\">Their results and totals, and then only what differs: \
         ✓ is in the plan, and ✗ is not. “{TOP_LEVEL}” is the plan as modelled.{caveat}</p>\n<div class=\"table\">{}</div>\n",
        comparison.html(PAGE_ROWS)
    )
}

/// The remark under a table that is cut; empty if it is whole.
fn not_listed(count: usize) -> String {
    match count {
        0 => String::new(),
        _ => format!("<p class=\"hint\">{} more are not listed.</p>", grouped(count)),
    }
}

impl Solved<'_> {
    /// The scenario's name, as HTML.
    fn name(&self) -> String {
        let setting = self.subject.setting;
        xml(if setting.scenario == ScenarioId::TOP_LEVEL {
            "As modelled"
        } else {
            &setting.model.scenarios[setting.scenario].name
        })
    }

    /// The class that colours the outcome, and the outcome in plain words.
    fn summary(&self) -> (&'static str, String) {
        let Outcome { status, realizations, stopped, limited, ties, .. } = self.outcome;
        let (class, text) = match status {
            _ if self.subject.is_vacuous(self.outcome) => ("", "The model has no element"),
            Status::Optimal | Status::Realizable if realizations.len() > 1 => {
                let more = match (stopped, limited, ties) {
                    (_, true, Some(ties)) => {
                        format!(", of {} that are equally good", grouped(ties))
                    }
                    (true, ..) => "; there may be more".into(),
                    (_, true, _) => "; there are more".into(),
                    _ => String::new(),
                };
                return (
                    "good",
                    format!("{} plans to choose from{more}", grouped(realizations.len())),
                );
            }
            Status::Optimal => match ties {
                Some(ties) if ties.is_one() => ("good", "The best plan; no other is as good"),
                Some(ties) => return ("good", format!("One of {} best plans", grouped(ties))),
                None if *limited => ("good", "One of several best plans"),
                None => ("good", "No plan is better than this one"),
            },
            Status::Realizable if *stopped => {
                ("", "The best plan found in time; there may be a better one")
            }
            Status::Realizable => ("good", "A possible plan"),
            Status::Unrealizable => ("bad", "No plan keeps all of these:"),
            Status::Unbounded | Status::Unattained => {
                return ("", format!("No plan is best: {}", self.subject.gist(self.outcome)));
            }
            Status::Unknown | Status::Invalid => ("", "No answer was found in time"),
        };
        (class, text.into())
    }

    /// The objective's items, and how many requirements and tasks are satisfied.
    fn figures(&self, tracks: &Tracks, realization: &Realization) -> Vec<Figure> {
        let model = self.subject.setting.model;
        let mut figures = Vec::new();
        for item in &self.subject.setting.objective.items {
            let title =
                model.find(&item.name).and_then(|symbol| model.symbols[symbol].title.as_deref());
            let name = xml(&clipped(title.unwrap_or(&item.label()), 80));
            let label = format!("{name}<small>{}</small>", aim(item));
            figures.push(Figure { label, value: realization.value(item.term).to_string() });
        }
        for (role, label) in [(Role::Requirement, "Requirements met"), (Role::Task, "Tasks to do")]
        {
            let all = || tracks.with_role(role);
            let satisfied = all().filter(|track| realization.satisfies(track.last())).count();
            let value = format!("{} of {}", grouped(satisfied), grouped(all().count()));
            figures.push(Figure { label: label.into(), value });
        }
        figures
    }

    fn card(&self, tracks: &Tracks, index: usize) -> String {
        let setting = self.subject.setting;
        let (class, summary) = self.summary();
        let title =
            linked(setting.model.scenarios[setting.scenario].title.as_deref().unwrap_or_default());
        let mut figures = String::new();
        if let Some(shown) = self.outcome.realizations.first() {
            for (key, Figure { label, value }) in self.figures(tracks, shown).iter().enumerate() {
                figures += &format!("<dt>{label}</dt><dd data-text=\"figure{key}\">{value}</dd>");
            }
        }
        let conflict = self.outcome.conflict.as_ref();
        let rules = conflict.map_or(Vec::new(), |rules| self.subject.conflict_in_words(rules));
        let mut conflict: String =
            rules.iter().take(MOST_RULES).map(|rule| format!("<li>{}</li>", xml(rule))).collect();
        if rules.len() > MOST_RULES {
            conflict += &format!("<li>and {} more</li>", grouped(rules.len() - MOST_RULES));
        }
        format!(
            "<div class=\"card\" data-scenario=\"{index}\"><button>{}</button><small>{title}</small><p class=\"{class}\">{}</p><dl>{figures}</dl><ul>{conflict}</ul>{}</div>\n",
            self.name(),
            xml(&summary),
            expectations::warning(self)
        )
    }

    /// The place that the page's script fills with the realizations to choose from.
    fn choices(&self, index: usize) -> String {
        if self.outcome.realizations.len() < 2 {
            return String::new();
        }
        format!(
            "<section class=\"choices\" data-scenario=\"{index}\"><h2>{}: the plans</h2><div class=\"picker\"></div></section>\n",
            self.name()
        )
    }

    fn figure_texts(&self, tracks: &Tracks, shown: &Realization) -> Texts {
        let figures = self.figures(tracks, shown).into_iter().enumerate();
        figures.map(|(key, figure)| (format!("figure{key}"), figure.value)).collect()
    }
}
