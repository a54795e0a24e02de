//! A scenario's card in the report: its status and headline numbers, or its conflict and the ways out.

use maud::{Markup, html};

use super::expectations;
use super::picker::Texts;
use crate::answer::{Cited, Clash, Plan, Solved, Tested};
use crate::model::Role;
use crate::model::tracks::Tracks;
use crate::render::html::linked;
use crate::render::status::aim;
use crate::words::{clipped, first_few, grouped, sentence};

const MOST_RULES: usize = 20;

/// One of a plan's headline numbers.
struct Headline {
    label: String,
    /// Whether more or less is better, for an item of the objective.
    aim: Option<&'static str>,
    value: String,
}

/// What the report calls a scenario.
pub fn name<'m>(solved: &Solved<'m>) -> &'m str {
    solved.setting.name().unwrap_or(if solved.overrides().is_empty() {
        "As modelled"
    } else {
        "As changed"
    })
}

pub fn card(tested: &Tested, tracks: &Tracks, index: usize) -> Markup {
    let solved = &tested.solved;
    let headlines = solved.plans().take(1).flat_map(|plan| headlines(tracks, plan));
    let rules = solved.clash().map(Clash::in_words).unwrap_or_default();
    html! {
        div.card data-scenario=(index) {
            button { (name(solved)) }
            small { (linked(solved.setting.title().unwrap_or_default())) }
            @if let Some(overrides) = solved.overrides_note() { small.doubt { (overrides) } }
            p class=[solved.tone().class()] { (solved.in_plain_words()) }
            dl {
                @for (key, Headline { label, aim, value }) in headlines.enumerate() {
                    dt { (label) @if let Some(aim) = aim { small { (aim) } } }
                    dd data-text={ "figure" (key) } { (value) }
                }
            }
            ul { @for rule in first_few(rules, MOST_RULES) { li { (rule) } } }
            @if let Some(doubt) = solved.clash().and_then(Clash::doubt) { p.doubt { (sentence(doubt)) } }
            @if !solved.repairs.is_empty() {
                p.ways { "The smallest ways out:" }
                ol { @for repair in solved.repairs() { li { (repair.line(quoted)) } } }
            }
            @if let Some(note) = solved.proof_note() { p.hint { (note) } }
            (expectations::warning(tested))
        }
    }
}

/// The card's numbers as they read for one plan.
pub fn texts(tracks: &Tracks, plan: Plan) -> Texts {
    let headlines = headlines(tracks, plan).into_iter().enumerate();
    headlines.map(|(key, headline)| (format!("figure{key}"), headline.value)).collect()
}

fn quoted(rule: Cited) -> String {
    format!("“{}”", rule.in_words())
}

/// The objective's items, and how many requirements and tasks are satisfied.
fn headlines(tracks: &Tracks, plan: Plan) -> Vec<Headline> {
    let mut headlines = Vec::new();
    for item in &plan.setting.objective.items {
        let title =
            plan.model.find(&item.name).and_then(|it| plan.model.symbols[it].title.as_deref());
        let label = clipped(title.unwrap_or(&item.label()), 80);
        headlines.push(Headline { label, aim: Some(aim(item)), value: plan.figure(item.term) });
    }
    for (role, label) in [(Role::Requirement, "Requirements met"), (Role::Task, "Tasks to do")] {
        let satisfied = tracks.with_role(role).filter(|track| plan.satisfies(track.last())).count();
        let value =
            format!("{} of {}", grouped(satisfied), grouped(tracks.with_role(role).count()));
        headlines.push(Headline { label: label.into(), aim: None, value });
    }
    if let Some(moves) = plan.moves(tracks) {
        headlines.push(Headline {
            label: "Tasks moved".into(),
            aim: None,
            value: grouped(moves.len()),
        });
    }
    headlines
}
