//! Makes tables and the `for`s that read them, and notes what each row means.

use std::ops::Range;

use super::csv::{self, Cell, Row};
use super::generate::{Generator, can_exclude_each_other};
use super::project::{
    COST, Filter, LOAD, Node, REWARD, SITE, Subtotal, TEAM, Term, is_same_text, quoted,
};

/// A row of the backlog.
struct Item {
    key: String,
    is_done: bool,
    /// In hundredths.
    size: i64,
    epic: String,
    is_kept: bool,
}

/// A `where` on the backlog, and the rows that it keeps.
#[derive(Clone, Copy)]
struct Selection {
    text: &'static str,
    keeps: fn(&Item) -> bool,
}

const SELECTIONS: [Selection; 4] = [
    Selection { text: "", keeps: |_| true },
    Selection { text: " where row.Status != \"Done\"", keeps: |item| !item.is_done },
    Selection { text: " where row.Size < 4.5", keeps: |item| item.size < 450 },
    Selection {
        text: " where not (row.Status == \"done\" and 2 * row.Size >= 6)",
        keeps: |item| !(item.is_done && item.size >= 300),
    },
];

/// What an epic is worth in hundredths, on whichever of its rows say so.
const WORTH: i64 = 250;

/// A row of the table of links. Its two lists share no name.
struct Link {
    from: Vec<String>,
    to: Vec<String>,
    one: String,
    other: String,
    /// In hundredths.
    limit: i64,
}

impl Generator<'_> {
    fn save_table(&mut self, name: &str, rows: &[Row]) {
        let bytes = csv::save(self.dice, rows);
        self.save(name, bytes);
    }

    /// Names that one cell can list. One with a comma must be the whole cell, and no path.
    fn list(&mut self, options: &[String], count: Range<usize>) -> Vec<String> {
        let mut names = self.dice.some(options, count);
        if names.len() > 1 || names.iter().any(|name| name.contains('.')) {
            names.retain(|name| !name.contains(','));
        }
        names
    }

    /// A cell that lists some names; and, if `known` reads it, perhaps one that nothing declares.
    fn names_cell(&mut self, names: &[String], is_known: bool) -> Cell {
        let mut names = names.to_vec();
        if is_known && !names.iter().any(|name| name.contains(',')) && self.dice.uses("known", 2) {
            names.insert(0, self.dice.pick(&["OLD-0", "OLD-1", "Elsewhere", "a.Nothing"]).into());
        }
        Cell::Names(names)
    }

    /// Notes that a node needs every name of a list, when it is satisfied or when it is denied.
    fn add_prerequisite(&mut self, keyword: &str, node: &str, needs: &[String]) {
        self.dice.note("list in a prerequisite", needs.len() > 1);
        self.dice.note("empty list", needs.is_empty());
        let operator = if keyword == "requires" { "implies" } else { "or" };
        let rule = Term::binary(Term::Node(node.into()), operator, Term::of_nodes("and", needs));
        self.file.scope.rules.push(rule);
    }

    /// Declares these tasks from a tracker's export, which may hold other rows too.
    pub fn backlog(&mut self, keys: &[&str]) {
        if keys.is_empty() {
            return;
        }
        let selection = self.dice.pick(&SELECTIONS);
        let items = self.items(keys, selection);
        let fallback = self.dice.one_in(2).then(|| self.amount());
        let (operator, scale) = self.scale();
        let is_known = self.dice.one_in(2);
        let mut blockers = self.tasks();
        blockers.extend(keys.iter().map(|key| key.to_string()));

        let mut rows = Vec::new();
        for item in &items {
            let may_be_empty = fallback.is_some() || !item.is_kept;
            let points = (!may_be_empty || self.dice.one_in(2)).then(|| self.dice.hundredths());
            let team = self.label();
            let others = without(&blockers, std::slice::from_ref(&item.key));
            let needs = if self.dice.one_in(2) { self.list(&others, 1..3) } else { Vec::new() };
            rows.push(vec![
                (
                    "Issue key",
                    Cell::Text(format!("{}{}", item.key, self.dice.pick(&["", "", " "]))),
                ),
                (
                    "Summary",
                    Cell::Text(self.dice.pick(&["", "Résumé", "Say \"hi\",\nthen go"]).into()),
                ),
                (
                    "Status",
                    Cell::Text(self.dice.respelled(if item.is_done { "Done" } else { "Open" })),
                ),
                ("Size", Cell::Amount(Some(item.size))),
                ("Story Points", Cell::Amount(points)),
                ("Team", Cell::Text(team.clone())),
                ("Blocked by", self.names_cell(&needs, is_known)),
                ("Epic", Cell::Text(item.epic.clone())),
                ("Worth", Cell::Amount(has_worth(item).then_some(WORTH))),
            ]);
            if item.is_kept {
                self.dice.note("default", points.is_none());
                let points = points.map(Term::amount).or(fallback.clone()).unwrap();
                let mut task = Node::element("task", &item.key);
                task.values.push((COST, Term::binary(points, operator, scale.clone()), None));
                task.texts[TEAM] = team;
                self.file.nodes.push(task);
                self.add_prerequisite("requires", &item.key, &needs);
            }
        }
        self.save_table("backlog.csv", &rows);

        let points = match fallback {
            Some(fallback) => format!("default(row.`Story Points`, {})", fallback.text()),
            None => "row.`Story Points`".into(),
        };
        self.say(format!(
            "for row in \"backlog.csv\"{} {{ task row.`Issue key` row.Summary {{ \
             cost = {points} {operator} {}; team = row.Team; requires {}; }} }}",
            selection.text,
            scale.text(),
            known("row.`Blocked by`", is_known)
        ));
        if self.dice.one_in(2) {
            self.epics(&items, selection);
        }
    }

    /// Rows with these keys that the selection keeps, among a few that it does not.
    fn items(&mut self, keys: &[&str], selection: Selection) -> Vec<Item> {
        let mut items: Vec<Item> = keys.iter().map(|key| self.item(key, selection, true)).collect();
        if !selection.text.is_empty() {
            for key in self.dice.some(&["OLD-0", "OLD-1"], 0..3) {
                self.dice.note("for where", true);
                self.dice.note("where on a number", selection.text.contains("Size"));
                items.push(self.item(key, selection, false));
            }
        }
        self.dice.shuffle(&mut items);
        items
    }

    fn item(&mut self, key: &str, selection: Selection, is_kept: bool) -> Item {
        let epic = self.dice.pick(&["Launch", "Launch", "Go global", ""]);
        let epic = self.dice.respelled(epic);
        let mut item = Item { key: key.into(), is_done: false, size: 0, epic, is_kept };
        loop {
            item.is_done = self.dice.one_in(2);
            item.size = self.dice.hundredths();
            if (selection.keeps)(&item) == is_kept {
                return item;
            }
        }
    }

    /// A requirement for each epic of the backlog, which needs all its items.
    fn epics(&mut self, items: &[Item], selection: Selection) {
        let is_selected = self.dice.one_in(2);
        let mut left: Vec<&Item> =
            items.iter().filter(|item| item.is_kept || !is_selected).collect();
        self.dice.note("by after where", left.len() < items.len());
        left.retain(|item| !item.epic.trim().is_empty());
        while let Some(&first) = left.first() {
            let (joined, rest): (Vec<&Item>, _) =
                left.iter().partition(|item| is_same_text(&item.epic, &first.epic));
            left = rest;
            self.epic(first.epic.trim(), &joined);
        }
        self.say(format!(
            "for row in \"backlog.csv\"{} by Epic {{ \
             requirement row.Epic {{ Reward = default(row.Worth, 1); }} refines row.Epic {{ {}; }} }}",
            if is_selected { selection.text } else { "" },
            known("row.`Issue key`", !is_selected)
        ));
    }

    fn epic(&mut self, name: &str, joined: &[&Item]) {
        let with_worth = joined.iter().filter(|item| has_worth(item)).count();
        self.dice.note("by", joined.len() > 1);
        self.dice.note("by another spelling", joined.iter().any(|item| item.epic.trim() != name));
        self.dice.note("joined number", with_worth > 0 && joined.len() > 1);
        let mut epic = Node::element("requirement", name);
        epic.values.push((REWARD, Term::amount(if with_worth > 0 { WORTH } else { 100 }), None));
        let kept = joined.iter().filter(|item| item.is_kept);
        let below = kept.map(|item| item.key.clone()).collect();
        let way = Node { name: format!("#{name}"), below, ..Node::default() };
        let ways = if way.below.is_empty() { Vec::new() } else { vec![way] };
        self.add_refined(epic, ways, false);
    }

    /// Declares a goal, with one way for each row of a table.
    pub fn ways(&mut self) {
        let is_known = self.dice.one_in(2);
        let has_labels = self.dice.one_in(2);
        // A source that is written beside the cell, so that no refinement is dropped.
        let common =
            if self.dice.one_in(5) { self.dice.some(&self.tasks(), 1..2) } else { Vec::new() };
        let options = without(&self.sources(), &common);
        let mut rows = Vec::new();
        let mut ways = Vec::new();
        for index in 0..self.dice.within(1..4) {
            let label = format!("Way {index}");
            let needs = self.list(&options, 0..3);
            let price = self.dice.hundredths();
            rows.push(vec![
                ("Goal", Cell::Text("Offer".into())),
                ("Label", Cell::Text(label.clone())),
                ("Needs", self.names_cell(&needs, is_known)),
                ("Price", Cell::Amount(Some(price))),
            ]);
            self.dice.note("list of sources", needs.len() > 1);
            let way = Node {
                name: if has_labels { label } else { format!("#{label}") },
                below: [needs, common.clone()].concat(),
                values: vec![(COST, Term::amount(price), None)],
                ..Node::default()
            };
            self.dice.note("dropped refinement", way.below.is_empty());
            if !way.below.is_empty() {
                ways.push(way);
            }
        }
        self.save_table("ways.csv", &rows);
        let is_exclusive = can_exclude_each_other(&ways) && !self.dice.one_in(3);
        self.dice.note("exclusively in a table", is_exclusive && ways.len() > 1);
        self.dice.note("all refinements dropped", ways.is_empty());
        self.add_refined(Node::element("goal", "Offer"), ways, is_exclusive);

        let mut sources = vec![known("way.Needs", is_known)];
        sources.extend(common.iter().map(|name| quoted(name)));
        self.say("for way in \"ways.csv\" by Goal { goal way.Goal; }");
        self.say(format!(
            "for way in \"ways.csv\" {{ refines way.Goal{} {{ {}{} {{ cost = way.Price; }} }} }}",
            if is_exclusive { " exclusively" } else { "" },
            if has_labels { "way.Label: " } else { "" },
            sources.join(", ")
        ));
    }

    /// Adds to some of the backlog's tasks from a second table.
    pub fn estimates(&mut self, keys: &[&str]) {
        let (operator, scale) = self.scale();
        let keyword = self.dice.pick(&["requires", "requires", "otherwise"]);
        let mut rows = Vec::new();
        for key in keys {
            if self.dice.one_in(4) {
                continue;
            }
            let name = key.to_string();
            let days = self.dice.hundredths();
            let site = self.label();
            let others = without(&self.tasks(), std::slice::from_ref(&name));
            let needs = if self.dice.one_in(4) { self.list(&others, 1..3) } else { Vec::new() };
            self.add_prerequisite(keyword, &name, &needs);
            let task = self.file.nodes.iter_mut().find(|node| node.name == name).unwrap();
            task.values.push((
                LOAD,
                Term::binary(Term::amount(days), operator, scale.clone()),
                None,
            ));
            task.texts[SITE] = site.clone();
            rows.push(vec![
                ("Task", Cell::Text(name)),
                ("Days", Cell::Amount(Some(days))),
                ("Site", Cell::Text(site)),
                ("Needs", Cell::Names(needs)),
            ]);
        }
        if rows.is_empty() {
            return;
        }
        self.dice.note("with from a table", true);
        self.dice.shuffle(&mut rows);
        self.save_table("estimates.csv", &rows);
        // The row's name shadows the attribute `cost`.
        self.say(format!(
            "for cost in \"estimates.csv\" {{ with cost.Task {{ \
             load = cost.Days {operator} {}; site = cost.Site; {keyword} cost.Needs; }} }}",
            scale.text()
        ));
    }

    /// Limits each team's cost.
    pub fn capacities(&mut self) {
        let copy = self.copy();
        let (operator, scale) = self.scale();
        let mut rows = Vec::new();
        for _ in 0..self.dice.within(1..3) {
            let team = self.label();
            let capacity = self.dice.hundredths() + 400;
            rows.push(vec![
                ("Team", Cell::Text(team.clone())),
                ("Capacity", Cell::Amount(Some(capacity))),
            ]);
            let filter = Some(Filter::Is(TEAM, team));
            let spent = Term::Subtotal(Subtotal {
                copy: copy.clone(),
                attribute: COST,
                under: None,
                filter,
            });
            let limit = Term::binary(Term::amount(capacity), operator, scale.clone());
            self.file.scope.rules.push(Term::binary(spent, "<=", limit));
        }
        self.dice.note("cell in a subtotal", true);
        self.save_table("teams.csv", &rows);
        self.say(format!(
            "for t in \"teams.csv\" {{\n/// A team's capacity\n\
             constraint sum({copy}cost where team == t.Team) <= t.Capacity {operator} {}; }}",
            scale.text()
        ));
    }

    /// States a rule or two for each row of a table of names.
    pub fn links(&mut self) {
        let tasks = self.tasks();
        if tasks.len() < 2 {
            return;
        }
        let is_known = self.dice.one_in(3);
        let mut links = Vec::new();
        let mut rows = Vec::new();
        for _ in 0..self.dice.within(1..3) {
            let from = self.list(&self.sources(), 0..4);
            let to = self.list(&without(&self.sources(), &from), 0..3);
            let [one, other] = self.dice.some(&tasks, 2..3).try_into().unwrap();
            let link = Link { from, to, one, other, limit: self.dice.pick(&[0, 100, 150, 200]) };
            rows.push(vec![
                ("From", self.names_cell(&link.from, is_known)),
                ("To", Cell::Names(link.to.clone())),
                ("One", Cell::Text(link.one.clone())),
                ("Other", Cell::Text(link.other.clone())),
                ("Limit", Cell::Amount(Some(link.limit))),
            ]);
            links.push(link);
        }
        self.save_table("links.csv", &rows);
        let from = known("link.From", is_known);
        let mut block = Vec::new();
        for kind in self.dice.some(&[0, 1, 2, 3, 4, 5], 1..3) {
            block.push(match kind {
                0 => self.linked_relation(&links, &from),
                1 => self.linked_mark(&links, &from),
                2 => self.linked_choice(&links, &from),
                3 => self.linked_count(&links, &from),
                4 => self.linked_formula(&links),
                _ => self.linked_preference(&links),
            });
        }
        self.say(format!("for link in \"links.csv\" {{ {} }}", block.join(" ")));
    }

    fn linked_relation(&mut self, links: &[Link], from: &str) -> String {
        let (verb, adverb, meaning) = self.dice.pick(&[
            ("requires", "", "implies"),
            ("causes", "", "implies"),
            ("contributes", "", "implies"),
            ("contributes", " mutually", "iff"),
            ("conflicts", "", "atmostone"),
        ]);
        for link in links {
            self.dice.note("list in a relation", link.from.len() * link.to.len() > 1);
            for left in &link.from {
                for right in &link.to {
                    self.file
                        .scope
                        .rules
                        .push(Term::of_nodes(meaning, &[left.clone(), right.clone()]));
                }
            }
        }
        format!("{from} {verb} link.To{adverb};")
    }

    /// Nothing, if one of the nodes has another mark in this file.
    fn linked_mark(&mut self, links: &[Link], from: &str) -> String {
        let mark = self.dice.pick(&["assert", "deny", "free"]);
        let names: Vec<String> = links.iter().flat_map(|link| link.from.clone()).collect();
        let marks = &mut self.file.scope.marks;
        if names.iter().any(|name| marks.get(name).is_some_and(|other| *other != mark)) {
            return String::new();
        }
        self.dice.note("list in a mark", names.len() > 1);
        marks.extend(names.into_iter().map(|name| (name, mark)));
        format!("{mark} {from};")
    }

    fn linked_choice(&mut self, links: &[Link], from: &str) -> String {
        let choices = [
            ("atmostone", "list in atmostone"),
            ("oneof", "list in oneof"),
            ("atleastone", "list in atleastone"),
        ];
        let has_none = links.iter().any(|link| link.from.is_empty() && link.to.is_empty());
        let (function, feature) = if has_none { choices[0] } else { self.dice.pick(&choices) };
        self.dice.note(feature, true);
        for link in links {
            let names = [link.from.clone(), link.to.clone()].concat();
            self.file.scope.rules.push(Term::of_nodes(function, &names));
        }
        format!("{function}({from}, link.To);")
    }

    fn linked_count(&mut self, links: &[Link], from: &str) -> String {
        for link in links {
            self.dice.note("list in count", link.from.len() > 1);
            let count = Term::of_nodes("count", &link.from);
            self.file.scope.rules.push(Term::binary(count, "<=", Term::amount(link.limit)));
        }
        format!("constraint count({from}) <= link.Limit;")
    }

    fn linked_formula(&mut self, links: &[Link]) -> String {
        for link in links {
            let limit = Term::binary(Term::amount(link.limit), "max", Term::amount(100));
            let is_cheap = Term::binary(Term::Own(link.other.clone(), COST), "<=", limit);
            self.file.scope.rules.push(Term::binary(
                Term::Node(link.one.clone()),
                "implies",
                is_cheap,
            ));
        }
        self.dice.note("cell in a formula", true);
        "constraint link.One implies link.Other.cost <= max(link.Limit, 1);".into()
    }

    fn linked_preference(&mut self, links: &[Link]) -> String {
        for link in links {
            self.file.scope.preferences.push((link.one.clone(), link.other.clone()));
        }
        self.dice.note("cell in a preference", true);
        "prefer link.One over link.Other;".into()
    }
}

/// Only some rows of an epic give its worth.
fn has_worth(item: &Item) -> bool {
    item.size % 200 == 0
}

fn known(cell: &str, is_known: bool) -> String {
    if is_known { format!("known({cell})") } else { cell.into() }
}

fn without(names: &[String], left_out: &[String]) -> Vec<String> {
    names.iter().filter(|name| !left_out.contains(name)).cloned().collect()
}
