//! The report's expectations: what the model's author says must be true, and whether it is.

use super::{Solved, not_listed};
use crate::model::Expect;
use crate::reason::Judgement;
use crate::report::Subject;
use crate::report::markup::{linked, xml};
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Expectation;
use crate::words::{abridged, clipped, counted, grouped, listed};

const MOST_ROWS: usize = 500;
const MOST_RULES: usize = 6;
const LONGEST_TEXT: usize = 200;

/// One expectation; without a judgement if the options leave no way to check it.
struct Row<'a> {
    solved: &'a Solved<'a>,
    expect: &'a Expect,
    judgement: Option<&'a Judgement>,
}

impl Row<'_> {
    fn holds(&self) -> bool {
        matches!(self.judgement, Some(Judgement::Holds))
    }

    fn fails(&self) -> bool {
        !matches!(self.judgement, None | Some(Judgement::Holds | Judgement::Unknown))
    }

    fn html(&self) -> String {
        let subject = self.solved.subject;
        let (class, result) = match self.judgement {
            None => ("off", "not checked"),
            Some(Judgement::Unknown) => ("doubt", "not decided in time"),
            Some(Judgement::Holds) => ("good", "✓ holds"),
            Some(_) => ("bad", "✗ fails"),
        };
        let why = self.judgement.and_then(|judgement| subject.why_not(self.expect, judgement));
        let claim = xml(&subject.claim_in_words(self.expect));
        let words = match subject.setting.model.rule_title(self.expect.span) {
            Some(title) => format!("{} <small>{claim}</small>", linked(title)),
            None => claim,
        };
        format!(
            "<tr><td>{}</td><th>{words}</th><td class=\"{class}\">{result}</td><td class=\"why\">{}</td></tr>\n",
            self.solved.name(),
            xml(&why.unwrap_or_default())
        )
    }
}

fn rows<'a>(solved: &'a Solved) -> impl Iterator<Item = Row<'a>> {
    let pairs = solved.subject.setting.expectations().iter().zip(solved.judgements);
    pairs.map(move |(expect, judgement)| Row { solved, expect, judgement: judgement.as_ref() })
}

/// For a scenario's card: how many of its expectations fail, if any does.
pub fn warning(solved: &Solved) -> String {
    match rows(solved).filter(Row::fails).count() {
        0 => String::new(),
        count => format!(
            "<p><a class=\"bad\" href=\"#expectations\">✗ {} not met</a></p>",
            counted(count, "expectation")
        ),
    }
}

/// Those of all scenarios, with failures first. Empty if there is none.
pub fn section(scenarios: &[Solved]) -> String {
    let mut all = Vec::from_iter(scenarios.iter().flat_map(rows));
    if all.is_empty() {
        return String::new();
    }
    all.sort_by_key(|row| (!row.fails(), row.holds()));
    format!(
        "<h2 id=\"expectations\">Expectations: {} of {} met</h2>\n\
         <p class=\"hint\">What the model's author says must be true. They are checks, and do not shape the plans.</p>\n\
         <div class=\"table\"><table class=\"expectations\"><thead><tr><th>Scenario</th><th>Expected</th><th colspan=\"2\">Result</th></tr></thead>\
         <tbody>\n{}</tbody></table></div>{}\n",
        grouped(all.iter().filter(|row| row.holds()).count()),
        grouped(all.len()),
        String::from_iter(all.iter().take(MOST_ROWS).map(Row::html)),
        not_listed(all.len().saturating_sub(MOST_ROWS))
    )
}

impl Subject<'_> {
    /// "In every best plan: cost == 80", with the cells of its row.
    fn claim_in_words(&self, expect: &Expect) -> String {
        let text = one_line(self.sources.text(expect.span));
        let text = text.strip_prefix("expect").unwrap_or(&text).trim_matches([' ', ';']);
        let formula = |keyword| {
            clipped(&unquoted(text.strip_prefix(keyword).unwrap_or(text).trim()), LONGEST_TEXT)
        };
        let words = match expect.claim {
            Expectation::Optimal(_) => format!("In every best plan: {}", formula("")),
            Expectation::Always(_) => format!("In every possible plan: {}", formula("always")),
            Expectation::Possible(_) => format!("In some possible plan: {}", formula("possible")),
            Expectation::Realizable => "There is a plan".into(),
            Expectation::Unrealizable => "There is no plan".into(),
        };
        match expect.row.and_then(|row| self.cells_in_words(row, expect.span)) {
            Some(cells) => format!("{words} ({cells})"),
            None => words,
        }
    }

    /// `None` unless the expectation fails.
    fn why_not(&self, expect: &Expect, judgement: &Judgement) -> Option<String> {
        Some(match (judgement, expect.claim) {
            (Judgement::Holds | Judgement::Unknown, _) => return None,
            (Judgement::NoOptimum(_), _) => "No plan is best.".into(),
            (Judgement::Unrealizable(_), _) => "There is no plan.".into(),
            (Judgement::Impossible(conflict), _) if conflict.rules.is_empty() => {
                "No plan can have that.".into()
            }
            (Judgement::Impossible(conflict), _) => {
                format!("Ruled out by: {}.", abridged(self.conflict_in_words(conflict), MOST_RULES))
            }
            (
                Judgement::Counterexample(example),
                Expectation::Optimal(formula) | Expectation::Always(formula),
            ) => match &self.named_values(example, formula)[..] {
                [] => "One such plan breaks it.".into(),
                values => format!("In one such plan, {}.", unquoted(&listed(values, "and"))),
            },
            (Judgement::Counterexample(_), _) => "There is one.".into(),
        })
    }
}
