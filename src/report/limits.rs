//! The limits that a realization had to keep, each with its use.

use unicode_width::UnicodeWidthStr;

use super::style::{BOLD, DIM, DOUBT, Page, padded, rest, safe};
use super::{Subject, document};
use crate::model::{Binding, Claim, Demand, Direction, Inequality, Realization, Rule, TermId};
use crate::number::Number;
use crate::reason::Outcome;
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, grouped};

/// The most characters of a caption's title or text, and the most columns that captions are filled to.
const LONGEST_WORDS: usize = 70;
const WIDEST_CAPTION: usize = 72;
/// A longer number is rounded.
const LONGEST_NUMBER: usize = 24;

/// A comparison of sizes that is in force in a realization.
#[derive(Clone, Debug)]
pub struct Limit {
    pub rule: Rule,
    /// The comparison. It tells limits apart within one setting, as the caption does between settings.
    pub demand: Demand,
    /// Its title or its text, with its node, copy and row.
    pub caption: String,
    pub used: Number,
    pub direction: Direction,
    pub bound: Number,
}

impl Limit {
    /// "830 of 1,000", "80, under 100" or "120, at least 100".
    pub fn usage(&self) -> String {
        usage(&self.used, self.direction, &self.bound)
    }

    /// Whether the optimum would be better without it; `None` if that is not settled.
    pub fn binds(&self, binding: Option<&Binding>) -> Option<bool> {
        binding?.get(&self.demand).copied()
    }
}

/// A use against its bound, in the words of [`Limit::usage`].
pub fn usage(used: &Number, direction: Direction, bound: &Number) -> String {
    amount(used) + &bound_text(used, direction, bound)
}

/// What follows the use: " of 1,000".
fn bound_text(used: &Number, direction: Direction, bound: &Number) -> String {
    let joint = match direction {
        Direction::AtMost if used.is_negative() => ", at most",
        Direction::AtMost => " of",
        Direction::Below => ", under",
        Direction::AtLeast => ", at least",
        Direction::Above => ", over",
    };
    format!("{joint} {}", amount(bound))
}

/// A number with thousands separators, unless it is a fraction; if it is very long, rounded.
pub fn amount(number: &Number) -> String {
    let exact = number.abs().to_string();
    if exact.len() > LONGEST_NUMBER {
        return super::front::brief(number);
    }
    let (whole, decimals) = exact.split_at(exact.find('.').unwrap_or(exact.len()));
    if exact.contains('/') || whole.len() > 15 {
        return number.to_string();
    }
    let sign = if number.is_negative() { "-" } else { "" };
    format!("{sign}{}{decimals}", grouped(whole))
}

/// Those that bind, then those that may, then the rest.
pub fn binding_first(limits: &mut [Limit], binding: Option<&Binding>) {
    limits.sort_by_key(|limit| match limit.binds(binding) {
        Some(true) => 0,
        None => 1,
        Some(false) => 2,
    });
}

impl Subject<'_> {
    /// The limits in force in a realization, in the order of their rules.
    pub fn limits(&self, realization: &Realization) -> Vec<Limit> {
        let limits = self.setting.limits(realization).into_iter();
        limits.map(|(rule, limit)| self.limit(realization, rule, limit)).collect()
    }

    /// One of those that [`Setting::limits`](crate::model::Setting::limits) gives.
    pub(super) fn limit(&self, realization: &Realization, rule: &Rule, limit: Inequality) -> Limit {
        Limit {
            rule: *rule,
            demand: limit.demand,
            caption: self.limit_caption(rule, limit.demand),
            used: realization.value(limit.used).clone(),
            direction: limit.direction,
            bound: realization.value(limit.bound).clone(),
        }
    }

    fn limit_caption(&self, rule: &Rule, demand: Demand) -> String {
        let is_alone = rule.formula().is_some_and(|all| self.has_only(all, demand.formula));
        let text = if is_alone { self.formula_text(rule) } else { self.demand_text(demand) };
        let text = clipped(&unquoted(&text), LONGEST_WORDS);
        let title = self.rule_title(rule).map(|title| match clipped(title, LONGEST_WORDS) {
            title if is_alone => title,
            title => format!("{title}: {text}"),
        });
        let words = if let Claim::Prerequisite { node, when, .. } = rule.claim {
            let name = self.setting.model.label(node);
            match (title, when) {
                (Some(title), true) => format!("{title}, for {name}"),
                (Some(title), false) => format!("{title}, without {name}"),
                (None, true) => format!("{name} requires {text}"),
                (None, false) => format!("without {name}, {text}"),
            }
        } else {
            let copy = self.copy_of(rule).map(|copy| format!(", in {}", unquoted(copy)));
            title.unwrap_or(text) + &copy.unwrap_or_default()
        };
        match self.rule_cells(rule) {
            Some(cells) => format!("{words} ({cells})"),
            None => words,
        }
    }

    /// Whether a formula has no comparison but this one, so that its words stand for that.
    fn has_only(&self, mut formula: TermId, comparison: TermId) -> bool {
        let terms = &self.setting.model.terms;
        while formula != comparison {
            let operands = terms[formula].operands();
            let mut comparing = operands.filter(|&operand| terms.facts(operand).has_comparison);
            match (comparing.next(), comparing.next()) {
                (Some(only), None) => formula = only,
                _ => return false,
            }
        }
        true
    }

    /// A constraint or a prerequisite, without its keyword.
    fn formula_text(&self, rule: &Rule) -> String {
        let text = self.rule_text(rule);
        let keywords: &[&str] = match rule.claim {
            Claim::Prerequisite { .. } => &["requires", "otherwise"],
            _ => &["constraint"],
        };
        let bare = keywords.iter().find_map(|keyword| text.strip_prefix(keyword));
        bare.unwrap_or(&text).trim_start().to_owned()
    }

    /// A comparison as it is written, after "not" if it must fail.
    pub(super) fn demand_text(&self, demand: Demand) -> String {
        let terms = &self.setting.model.terms;
        let sides = terms.written_sides(demand.formula);
        let text = sides.map(|[left, right]| one_line(self.sources.text(left.to(right))));
        let text = text.unwrap_or_default();
        if demand.truth { text } else { format!("not {text}") }
    }

    /// At most `most` limits with their use, and what is known of which bind.
    pub fn limit_lines(
        &self,
        page: &mut Page,
        realization: &Realization,
        binding: Option<&Binding>,
        most: usize,
    ) {
        let mut limits = self.limits(realization);
        if limits.is_empty() {
            return;
        }
        binding_first(&mut limits, binding);
        let shown = &limits[..limits.len().min(most)];
        let captions = shown.iter().map(|limit| safe(&limit.caption).width());
        let caption_width = captions.filter(|&width| width <= WIDEST_CAPTION).max().unwrap_or(0);
        let widest = |text: fn(&Limit) -> String| {
            shown.iter().map(|limit| text(limit).width()).max().unwrap_or(0)
        };
        let use_width = widest(|limit| amount(&limit.used));
        let after_use = |limit: &Limit| bound_text(&limit.used, limit.direction, &limit.bound);
        let bound_width = widest(after_use);
        let count = |state| limits.iter().filter(|limit| limit.binds(binding) == state).count();
        let tally = binding.map(|_| Tally { binding: count(Some(true)), open: count(None) });
        page.heading(tally.map_or("Limits".into(), Tally::heading));
        for limit in shown {
            page.text(format!("  {}  ", padded(&limit.caption, caption_width, true)));
            page.text(padded(&amount(&limit.used), use_width, false));
            page.text(padded(&after_use(limit), bound_width, true));
            match limit.binds(binding) {
                Some(true) => page.put(BOLD, "  binds"),
                None if binding.is_some() => page.put(DOUBT, "  may bind"),
                _ => page,
            };
            page.end();
        }
        for remark in rest(limits.len() - shown.len()).into_iter().chain(tally.map(Tally::key)) {
            page.put(DIM, format!("  {remark}")).end();
        }
    }

    /// The document's limits: those of the realization, if there is just one.
    pub(super) fn limit_fields(&self, outcome: &Outcome) -> Vec<document::Limit> {
        let [only] = &outcome.realizations[..] else { return Vec::new() };
        let field = |limit: Limit| document::Limit {
            rule: self.member(&limit.rule),
            used: limit.used.to_string(),
            comparison: match limit.direction {
                Direction::AtMost => "<=",
                Direction::Below => "<",
                Direction::AtLeast => ">=",
                Direction::Above => ">",
            },
            bound: limit.bound.to_string(),
            binds: limit.binds(outcome.binding.as_ref()),
            caption: limit.caption,
        };
        self.limits(only).into_iter().map(field).collect()
    }
}

/// How many limits are proved to bind, and how many are not settled.
#[derive(Clone, Copy)]
struct Tally {
    binding: usize,
    open: usize,
}

impl Tally {
    fn heading(self) -> String {
        let verb = if self.binding == 1 { "binds" } else { "bind" };
        match (self.binding, self.open) {
            (0, 0) => "Limits: none binds".into(),
            (0, _) => "Limits".into(),
            (binding, 0) => format!("Limits: {} {verb}", grouped(binding)),
            (binding, open) => {
                format!("Limits: {} {verb}, {} may", grouped(binding), grouped(open))
            }
        }
    }

    fn key(self) -> String {
        let doubt = if self.open > 0 { " \"May bind\" was not quick to settle." } else { "" };
        format!("A limit binds if dropping it alone gives a better optimum.{doubt}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_is_grouped_and_stays_exact() {
        let text = |written| amount(&Number::parse(written).unwrap());
        assert_eq!(text("1234567.0625"), "1,234,567.0625");
        assert_eq!(text("12345678901234567"), "12345678901234567");
        assert_eq!(amount(&Number::from(-100_000)), "-100,000");
        assert_eq!(amount(&(&Number::from(-1000) / &Number::from(3))), "-1000/3");
    }
}
