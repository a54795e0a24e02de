//! What a heading says about its column, in the words of trackers and of some languages.

use crate::table::fold;

/// The use that a heading suggests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    /// With its rank: the lower, the likelier.
    Key(usize),
    /// With its rank.
    Title(usize),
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

const KEYS: &str = "issue key, key, vorgangsschlüssel, schlüssel, clé, id, identifier, work item id, \
    issue id, task id, item id, req id, requirement id, story id, ticket id, ticket, issue number, \
    number, nr, no, nummer, kennung, ref, reference, code";
const TITLES: &str = "summary, title, title 1, zusammenfassung, titel, titre, título, name, \
    task name, task, item, feature, requirement, story, user story, aufgabe, anforderung, \
    bezeichnung, nom, nombre, description, beschreibung";
const STATUSES: &str = "status, state, zustand, statut, état, estado, stato";
const FINISHED: &str = "done, closed, resolved, complete, completed, finished, released, shipped, \
    removed, cancelled, canceled, rejected, duplicate, won t do, won t fix, erledigt, fertig, \
    geschlossen, abgeschlossen, verworfen, terminé, fermé, hecho, cerrado";

/// Phrases that a heading may hold. The first that it does decides; `*` starts a compound's end.
const PHRASES: &[(Hint, &str)] = &[
    (Hint::Link(Link::Needs), "inward issue link blocks, outward issue link depends"),
    (Hint::Link(Link::NeededBy), "outward issue link blocks, inward issue link depends"),
    (Hint::Noise, "issue link, σ"),
    (
        Hint::Link(Link::Needs),
        "blocked by, blockers, depends, dependency, dependencies, requires, needs, predecessor, \
         predecessors, prerequisite, prerequisites, abhängig, abhängigkeit, abhängigkeiten, \
         benötigt, blockiert durch, blockiert von, vorgänger, voraussetzung, voraussetzungen, \
         prérequis, dépend, dépendance, dépendances, bloqué par, depende, dependencias",
    ),
    (Hint::Link(Link::NeededBy), "blocks, blocking, successor, successors, nachfolger"),
    (Hint::Link(Link::Conflicts), "conflicts, excludes, incompatible, konflikt"),
    (Hint::Label, "cost center, cost centre, kostenstelle, value area"),
    (
        Hint::Noise,
        "id, date, created, updated, due, resolved, closed, viewed, spent, remaining, completed, \
         actual, url, rank, year, ratio, watchers, comment, comments, reporter, creator, author, \
         *datum, jahr, erstellt",
    ),
    (
        Hint::Value,
        "value, benefit, revenue, profit, savings, reward, score, impact, cost of delay, *nutzen, \
         *wert, umsatz, valeur, valor, gain, gains, bénéfice, économies, beneficio",
    ),
    (
        Hint::Cost,
        "cost, costs, price, effort, estimate, estimated, points, sp, size, days, hours, weeks, \
         *aufwand, *kosten, *preis, schätzung, *tage, stunden, coût, prix, coste, costo, precio",
    ),
    (
        Hint::Label,
        "team, squad, owner, assignee, assignees, assigned to, priority, type, category, component, \
         area, epic, parent, sprint, iteration, milestone, release, version, priorität, *bereich, \
         kategorie, verantwortlich, équipe, equipo",
    ),
];

impl Hint {
    /// What a heading suggests.
    pub fn of(heading: &str) -> Self {
        let words = words(heading);
        let whole = words.join(" ");
        let rank_in = |list| entries(list).position(|entry| entry == whole);
        if let Some(rank) = rank_in(KEYS).or((heading == "#").then_some(KEYS.len())) {
            return Self::Key(rank);
        }
        if let Some(rank) = rank_in(TITLES) {
            return Self::Title(rank);
        }
        if rank_in(STATUSES).is_some() {
            return Self::Status;
        }
        let spaced = format!(" {whole} ");
        let holds = |phrase: &str| match phrase.strip_prefix('*') {
            Some(end) => spaced.contains(&format!("{end} ")),
            None => spaced.contains(&format!(" {phrase} ")),
        };
        let found = PHRASES.iter().find(|(_, phrases)| entries(phrases).any(holds));
        found.map_or(Self::Unknown, |&(hint, _)| hint)
    }
}

/// Whether a status means that an item is no longer to be planned.
pub fn is_finished(status: &str) -> bool {
    let whole = words(status).join(" ");
    entries(FINISHED).any(|entry| entry == whole)
}

/// A heading without what Jira puts around the name of a custom field.
pub fn own_name(heading: &str) -> &str {
    let inner = heading.strip_prefix("Custom field (").and_then(|rest| rest.strip_suffix(')'));
    inner.unwrap_or(heading)
}

/// The words of a heading in small letters. `blockedBy` has two.
pub fn words(heading: &str) -> Vec<String> {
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

fn entries(list: &str) -> impl Iterator<Item = &str> {
    list.split(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_more_exact_phrase_decides() {
        for (heading, hint) in [
            ("Issue key", Hint::Key(0)),
            ("Custom field (Story Points)", Hint::Cost),
            ("Cost of Delay", Hint::Value),
            ("Cost Center", Hint::Label),
            ("Remaining Estimate", Hint::Noise),
            ("Gesamtkosten (EUR)", Hint::Cost),
            ("blockedBy", Hint::Link(Link::Needs)),
            ("Outward issue link (Blocks)", Hint::Link(Link::NeededBy)),
            ("Outward issue link (Relates)", Hint::Noise),
            ("Colour", Hint::Unknown),
        ] {
            assert_eq!(Hint::of(heading), hint, "{heading}");
        }
    }
}
