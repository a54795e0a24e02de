//! The report's expectations: what the model's author says must be true, and whether it is.

use super::vocabulary::scenario_name;
use crate::answer::document::TestResult;
use crate::answer::{Case, Clash, Judged, Origin, Solved};
use crate::model::Expect;
use crate::reason::Judgement;
use crate::render::expectations::UNDECIDED;
use crate::render::{Align, Blocks, Look, Table, Text, Tone, faint};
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

fn checks<'a>(Case { solved, judgements, .. }: &'a Case) -> impl Iterator<Item = Check<'a>> {
    let setting = &solved.setting;
    setting.expectations().iter().zip(judgements).map(move |(expect, judgement)| {
        let judged = judgement.as_ref().map(|judgement| Judged { setting, expect, judgement });
        Check { solved, expect, judged }
    })
}

/// For a scenario's decision: how many of its expectations fail, if any does.
pub fn warning(case: &Case) -> Blocks {
    let mut blocks = Blocks::default();
    let count = checks(case).filter(|check| check.has(TestResult::Failed)).count();
    if count > 0 {
        let failed = Tone::Bad.text(format!("✗ {} not met.", counted(count, "expectation")));
        blocks.line(failed + faint(" The tables at the end say which."));
    }
    blocks
}

/// The expectations of all scenarios, with failures first.
pub fn blocks(cases: &[Case]) -> Blocks {
    let mut blocks = Blocks::default();
    let mut all = Vec::from_iter(cases.iter().flat_map(checks));
    if all.is_empty() {
        return blocks;
    }
    all.sort_by_key(|check| (!check.has(TestResult::Failed), check.has(TestResult::Passed)));
    let count = |result| all.iter().filter(|check| check.has(result)).count();
    let [met, failed] = [TestResult::Passed, TestResult::Failed].map(count);
    let counts = [(met, "met"), (failed, "not met"), (all.len() - met - failed, "not checked")];
    let counts = counts
        .iter()
        .filter(|it| it.0 > 0)
        .map(|(count, word)| format!("{} {word}", grouped(count)));
    let head = ["Expected", "Scenario", "Result"];
    let mut table = Table { look: Look::Records, ..Table::with_head(&[Align::Left], head) };
    for check in all.iter().take(MOST_ROWS) {
        table.row(check.row());
    }
    blocks.heading(format!("Expectations: {}", Vec::from_iter(counts).join(", ")));
    blocks.line(faint(
        "What the model's author says must be true. They are checks, and do not shape the plans.",
    ));
    blocks.table(table).rest(all.len().saturating_sub(MOST_ROWS));
    blocks
}

impl Check<'_> {
    fn has(&self, result: TestResult) -> bool {
        self.judged.as_ref().is_some_and(|judged| judged.result() == result)
    }

    fn row(&self) -> [Text; 3] {
        let result = match self.judged.as_ref().map(Judged::result) {
            None => faint("not checked"),
            Some(TestResult::Unknown) => Tone::Doubt.text(UNDECIDED),
            Some(TestResult::Passed) => Tone::Good.text("✓ holds"),
            Some(_) => Tone::Bad.text("✗ fails"),
        };
        let expected = match self.solved.model().rule_title(self.expect.span) {
            Some(title) => Text::from(title) + faint(self.claim()).below(),
            None => self.claim().into(),
        };
        let why = Text::from(self.judged.as_ref().map(why_not).unwrap_or_default());
        [expected, scenario_name(self.solved).into(), result + why.below()]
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
