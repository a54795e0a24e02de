//! The report: one page that works offline, for someone who has never seen the language.

use std::collections::BTreeMap;

use serde_json::json;

use super::diagram::{Diagram, STYLE, View};
use super::html_tables::{stage_texts, tables};
use super::markup::xml;
use super::plot::plot;
use super::tracks::Tracks;
use super::{Subject, aim};
use crate::model::{Mode, NodeId, Realization, Role, ScenarioId};
use crate::reason::{Outcome, Status};
use crate::words::{clipped, grouped};

const MOST_RULES: usize = 20;
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const INTRODUCTION: &str = "A <b>requirement</b> is something wanted. It can be met in several ways, each needing some \
    <b>tasks</b> to be done and some <b>assumptions</b> to hold. A <b>scenario</b> is one set of circumstances. For each, \
    this page shows the best plan that keeps every rule, or the few rules that leave no plan.";

/// One scenario, solved.
pub struct Solved<'a> {
    pub subject: Subject<'a>,
    pub outcome: &'a Outcome,
}

/// One of a realization's headline numbers.
struct Figure {
    /// What it is, as HTML.
    label: String,
    value: String,
}

/// The page. It opens on scenario `first`, and `notes` say what it leaves out.
pub fn report(scenarios: &[Solved], first: usize, view: View, notes: &[String]) -> String {
    let tracks = &Tracks::new(scenarios[first].subject.setting.model);
    let title = xml(&scenarios[first].subject.model_name());
    let mut cards = String::new();
    let mut choices = String::new();
    let mut pictures = String::new();
    let mut data = Vec::new();
    for (index, solved) in scenarios.iter().enumerate() {
        let diagram = Diagram::new(solved.subject, solved.outcome, view);
        cards += &solved.card(tracks, index);
        choices += &solved.choices(index);
        pictures += &format!(
            "<div class=\"picture\" data-scenario=\"{index}\">{}</div>\n",
            diagram.svg("")
        );
        data.push(solved.data(tracks, &diagram));
    }
    let tables = tables(tracks, scenarios);
    let notes: String =
        notes.iter().map(|note| format!("<p class=\"hint\">{}</p>", xml(note))).collect();
    let data = json!(data).to_string().replace('<', "\\u003c");
    // The two modules become one, so the first line of the second, its import, goes.
    let (_, own_script) = include_str!("assets/report.js").split_once('\n').unwrap_or_default();
    let script = [include_str!("assets/viewer.js"), own_script].concat();
    let styles =
        [STYLE, include_str!("assets/viewer.css"), include_str!("assets/report.css")].concat();
    let viewer = include_str!("assets/viewer.html");
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n<title>{title}</title>\n<style>\n{styles}</style>\n\
         <body data-first=\"{first}\">\n<h1>{title}</h1>\n<p>{INTRODUCTION}</p>\n<h2>Scenarios</h2>\n\
         <p class=\"hint\">Choose one to see its diagram.</p>\n<div class=\"cards\">\n{cards}</div>\n{notes}{choices}\
         <h2>Diagram</h2>\n<p class=\"hint\">Drag to move it, and scroll to zoom.</p>\n{viewer}{pictures}{tables}\
         <script id=\"data\" type=\"application/json\">{data}</script>\n<script type=\"module\">\n{script}</script>\n</body>\n</html>\n"
    )
}

impl Solved<'_> {
    /// The scenario's name, as HTML.
    pub(super) fn name(&self) -> String {
        let setting = self.subject.setting;
        xml(if setting.scenario == ScenarioId::TOP_LEVEL {
            "As modelled"
        } else {
            &setting.model.scenarios[setting.scenario].name
        })
    }

    /// The class that colours the outcome, and the outcome in plain words.
    fn summary(&self) -> (&'static str, String) {
        let Outcome { status, realizations, stopped, limited, .. } = self.outcome;
        let (class, text) = match status {
            _ if self.subject.is_vacuous(self.outcome) => ("", "The model has no element"),
            Status::Optimal | Status::Realizable if realizations.len() > 1 => {
                let more = if *stopped || *limited { "; there may be more" } else { "" };
                return (
                    "good",
                    format!("{} plans to choose from{more}", grouped(realizations.len())),
                );
            }
            Status::Optimal => ("good", "The best plan"),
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
            xml(setting.model.scenarios[setting.scenario].title.as_deref().unwrap_or_default());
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
            "<div class=\"card\" data-scenario=\"{index}\"><button>{}</button><small>{title}</small><p class=\"{class}\">{}</p><dl>{figures}</dl><ul>{conflict}</ul></div>\n",
            self.name(),
            xml(&summary)
        )
    }

    /// The plot and the list in which to choose among several realizations.
    fn choices(&self, index: usize) -> String {
        let objective = &self.subject.setting.objective;
        let points = &self.outcome.realizations;
        if points.len() < 2 {
            return String::new();
        }
        let head: String = objective
            .items
            .iter()
            .map(|item| format!("<th>{} <small>{}</small></th>", xml(&item.label()), aim(item)))
            .collect();
        let rows = points.iter().enumerate().map(|(choice, point)| self.choice(choice, point));
        let plot =
            plot(self.subject, points).filter(|_| objective.mode != Mode::Lex).unwrap_or_default();
        let about = if objective.mode == Mode::Pareto {
            "Each gains in one measure only by losing in another. "
        } else {
            ""
        };
        format!(
            "<section class=\"choices\" data-scenario=\"{index}\"><h2>The plans of {}</h2><p class=\"hint\">{about}Choose one to see it below.</p>\
             <div>{plot}<div class=\"table\"><table><tr><th>Plan</th>{head}</tr>{}</table></div></div></section>\n",
            self.name(),
            rows.collect::<String>()
        )
    }

    fn choice(&self, choice: usize, point: &Realization) -> String {
        let items = self.subject.setting.objective.items.iter();
        let cells: String =
            items.map(|item| format!("<td>{}</td>", point.value(item.term))).collect();
        let is_chosen = choice == 0;
        let number = choice + 1;
        format!(
            "<tr role=\"button\" tabindex=\"0\" data-choice=\"{choice}\" aria-pressed=\"{is_chosen}\">\
             <td>{number}</td>{cells}</tr>"
        )
    }

    /// What the page's script needs to switch between realizations.
    fn data(&self, tracks: &Tracks, diagram: &Diagram) -> Vec<serde_json::Value> {
        let points = &self.outcome.realizations;
        if points.len() < 2 {
            return Vec::new();
        }
        points.iter().map(|point| self.data_of(tracks, diagram, point)).collect()
    }

    fn data_of(
        &self,
        tracks: &Tracks,
        diagram: &Diagram,
        point: &Realization,
    ) -> serde_json::Value {
        let mut texts = BTreeMap::from_iter(diagram.texts(self.subject, point));
        texts.extend(stage_texts(tracks, point));
        for (key, figure) in self.figures(tracks, point).into_iter().enumerate() {
            texts.insert(format!("figure{key}"), figure.value);
        }
        let nodes = self.subject.setting.model.nodes.indices();
        let satisfied: Vec<NodeId> = nodes.filter(|&node| point.satisfies(node)).collect();
        json!({ "satisfied": satisfied, "texts": texts })
    }
}
