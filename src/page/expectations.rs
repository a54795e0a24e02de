//! The report's expectations: what the model's author says must be true, and whether it is.

use maud::{Markup, html};

use crate::answer::document::TestResult;
use crate::answer::{Clash, Judged, Origin, Solved, Tested};
use crate::model::Expect;
use crate::reason::Judgement;
use crate::render::expectations::UNDECIDED;
use crate::render::html::{linked, not_listed};
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Expectation;
use crate::words::{abridged, clipped, counted, grouped};

const MOST_ROWS: usize = 500;
const MOST_RULES: usize = 6;
const LONGEST_TEXT: usize = 200;

/// One expectation; without a judgement if the options leave no way to check it.
struct Check<'a> {
    solved: &'a Solved<'a>,
    expect: &'a Expect,
    judged: Option<Judged<'a>>,
}

fn checks<'a>(Tested { solved, judgements }: &'a Tested) -> impl Iterator<Item = Check<'a>> {
    let setting = &solved.setting;
    setting.expectations().iter().zip(judgements).map(move |(expect, judgement)| {
        let judged = judgement.as_ref().map(|judgement| Judged { setting, expect, judgement });
        Check { solved, expect, judged }
    })
}

/// For a scenario's card: how many of its expectations fail, if any does.
pub fn warning(tested: &Tested) -> Markup {
    let count = checks(tested).filter(|check| check.has(TestResult::Failed)).count();
    html! {
        @if count > 0 {
            p { a.bad href="#expectations" { "✗ " (counted(count, "expectation")) " not met" } }
        }
    }
}

/// The expectations of all scenarios, with failures first.
pub fn section(scenarios: &[Tested]) -> Markup {
    let mut all = Vec::from_iter(scenarios.iter().flat_map(checks));
    all.sort_by_key(|check| (!check.has(TestResult::Failed), check.has(TestResult::Passed)));
    let met = all.iter().filter(|check| check.has(TestResult::Passed)).count();
    html! {
        @if !all.is_empty() {
            h2 #expectations { "Expectations: " (grouped(met)) " of " (grouped(all.len())) " met" }
            p.hint {
                "What the model's author says must be true. They are checks, and do not shape the plans."
            }
            div.table { table.expectations {
                thead { tr { th { "Scenario" } th { "Expected" } th colspan="2" { "Result" } } }
                tbody { @for check in all.iter().take(MOST_ROWS) { (check.row()) "\n" } }
            } }
            (not_listed(all.len().saturating_sub(MOST_ROWS)))
        }
    }
}

impl Check<'_> {
    fn has(&self, result: TestResult) -> bool {
        self.judged.as_ref().is_some_and(|judged| judged.result() == result)
    }

    fn row(&self) -> Markup {
        let (class, result) = match self.judged.as_ref().map(Judged::result) {
            None => ("off", "not checked"),
            Some(TestResult::Unknown) => ("doubt", UNDECIDED),
            Some(TestResult::Passed) => ("good", "✓ holds"),
            Some(_) => ("bad", "✗ fails"),
        };
        html! {
            tr {
                td { (super::card::name(self.solved)) }
                @match self.solved.model().rule_title(self.expect.span) {
                    Some(title) => th { (linked(title)) " " small { (self.claim()) } },
                    None => th { (self.claim()) },
                }
                td class=(class) { (result) }
                td.why { (self.judged.as_ref().map(why_not).unwrap_or_default()) }
            }
        }
    }

    /// "In every best plan: cost == 80", with the cells of its round.
    fn claim(&self) -> String {
        let model = self.solved.model();
        let Expect { claim, span, round } = *self.expect;
        let text = one_line(model.sources.text(span));
        let text = text.strip_prefix("expect").unwrap_or(&text).trim_matches([' ', ';']);
        let formula = |keyword| {
            clipped(&unquoted(text.strip_prefix(keyword).unwrap_or(text).trim()), LONGEST_TEXT)
        };
        let mut words = match claim {
            Expectation::Optimal(_) => format!("In every best plan: {}", formula("")),
            Expectation::Always(_) => format!("In every possible plan: {}", formula("always")),
            Expectation::Possible(_) => format!("In some possible plan: {}", formula("possible")),
            Expectation::Realizable => "There is a plan".into(),
            Expectation::Unrealizable => "There is no plan".into(),
        };
        let cells = round.and_then(|round| Origin::new(model, round, span).cells());
        words.extend(cells.map(|cells| format!(" ({cells})")));
        words
    }
}

/// Empty unless the expectation fails.
fn why_not(judged: &Judged) -> String {
    match judged.judgement {
        Judgement::Holds | Judgement::Unknown => String::new(),
        Judgement::NoOptimum(_) => "No plan is best.".into(),
        Judgement::Unrealizable(_) => "There is no plan.".into(),
        Judgement::Impossible(conflict) if conflict.rules.is_empty() => {
            "No plan can have that.".into()
        }
        Judgement::Impossible(conflict) => {
            let rules = Clash::new(judged.setting.model, conflict).in_words();
            format!("Ruled out by: {}.", abridged(rules, MOST_RULES))
        }
        Judgement::Counterexample(_) => match judged.broken_values() {
            Some(values) => format!("In one such plan, {}.", unquoted(&values)),
            None if judged.expect.claim == Expectation::Unrealizable => "There is one.".into(),
            None => "One such plan breaks it.".into(),
        },
    }
}
