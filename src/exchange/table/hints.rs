//! The headings and the statuses that can mean one thing only. Any other needs evidence, or gets a question.

use unicode_normalization::UnicodeNormalization;

use crate::syntax::spelling::{is_plain, normal};
use crate::table::fold;
use crate::words::capitalized;

/// The use that a heading states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Key,
    Title,
    Status,
    Link(Link),
    Cost,
    Value,
    Label,
    /// A date, a tracker's own bookkeeping, or work that is spent already.
    Noise,
    Unknown,
}

/// How a row's item stands to those that its cell lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Needs,
    NeededBy,
    Conflicts,
}

/// Whole headings.
const HEADINGS: &[(Hint, &str)] = &[
    (Hint::Key, "key, id, issue key, nr, no, number, code, ref, "),
    (Hint::Title, "summary, title, name, task, task name, item, feature, story, titel, titre, nom"),
    (Hint::Status, "status, state, zustand, statut, estado"),
    (
        Hint::Link(Link::Needs),
        "inward issue link blocks, blocked by, depends on, dependencies, requires, needs, \
         predecessors, prerequisites, abhängig von, vorgänger, prérequis",
    ),
    (Hint::Link(Link::NeededBy), "outward issue link blocks, blocks, successors"),
    (Hint::Link(Link::Conflicts), "conflicts, conflicts with, excludes"),
];

/// Phrases that a heading may hold. The first that it does decides; `*` starts a compound's end.
const PHRASES: &[(Hint, &str)] = &[
    (Hint::Label, "cost center, cost centre, value area"),
    (
        Hint::Noise,
        "σ, id, date, created, updated, spent, remaining, completed, actual, rank, ratio",
    ),
    (Hint::Value, "value, benefit, revenue, profit, savings, reward, cost of delay, *nutzen, gain"),
    (
        Hint::Cost,
        "cost, costs, price, effort, estimate, points, size, days, hours, *aufwand, *kosten, coût",
    ),
    (
        Hint::Label,
        "team, owner, assignee, assigned to, priority, type, area, epic, parent, sprint, iteration",
    ),
];

const FINISHED: &str =
    "done, closed, resolved, completed, released, removed, cancelled, canceled, rejected, erledigt";
const OPEN: &str = "open, new, to do, todo, backlog, in progress";

impl Hint {
    /// What a heading states. One without a word, such as `#`, is that of a key.
    pub fn of(heading: &str) -> Self {
        let spaced = format!(" {} ", words(heading).join(" "));
        let holds = |phrase: &str| match phrase.strip_prefix('*') {
            Some(end) => spaced.contains(&format!("{end} ")),
            None => spaced.contains(&format!(" {phrase} ")),
        };
        let whole = HEADINGS.iter().find(|(_, list)| is_among(heading, list));
        let part = || PHRASES.iter().find(|(_, list)| list.split(", ").any(holds));
        whole.or_else(part).map_or(Self::Unknown, |&(hint, _)| hint)
    }
}

/// Whether a status means that an item is no longer to be planned; `None` if it could mean either.
pub fn is_finished(status: &str) -> Option<bool> {
    is_among(status, FINISHED).then_some(true).or(is_among(status, OPEN).then_some(false))
}

fn is_among(text: &str, list: &str) -> bool {
    let whole = words(text).join(" ");
    list.split(", ").any(|entry| entry == whole)
}

/// A heading without what Jira puts around the name of a custom field.
pub fn own_name(heading: &str) -> &str {
    let inner = heading.strip_prefix("Custom field (").and_then(|rest| rest.strip_suffix(')'));
    inner.unwrap_or(heading)
}

/// The words of a heading in small letters. `blockedBy` has two.
fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in own_name(heading).chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    let folded = fold(&spaced);
    let words = folded.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(String::from).collect()
}

/// `storyPoints` for `Story Points (dev)`.
pub fn attribute_name(heading: &str) -> String {
    let before_bracket = own_name(heading).split(['(', '[']).next().unwrap_or_default();
    // No name may have the small digits of `CO₂` or `m²`.
    let plain: String = before_bracket.nfkc().collect();
    let mut name = String::new();
    for word in words(&plain).iter().take(3) {
        name += &if name.is_empty() { word.clone() } else { capitalized(word) };
    }
    let candidates = [normal(&name), normal(&format!("column{}", capitalized(&name)))];
    candidates.into_iter().find(|name| is_plain(name)).unwrap_or_else(|| "column".into())
}
