//! Realizations as a table for a spreadsheet: a row for each element and each value with indices, and a column for each realization.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::{Front, Plan, Solved, role_word, when_satisfied};
use crate::model::tracks::{Track, Tracks, When};
use crate::model::{Item, Meaning, Mode, Model, Node, NodeId, Setting, SymbolId};
use crate::number::Number;
use crate::reason::Status;
use crate::render::Blocks;
use crate::table::fold;
use crate::words::counted;

/// A spreadsheet has 16,384 columns, and some are for the attributes.
pub const MOST_REALIZATIONS: usize = 16_000;

/// The table, which grows by a column at a time.
pub struct Sheet<'a> {
    setting: &'a Setting<'a>,
    tracks: Tracks<'a>,
    most_indices: usize,
    columns: Vec<PlanColumn>,
    /// The names of the items of all columns' objectives.
    items: Vec<String>,
    /// The constant values in which some column differs from the model; `None` if the columns disagree.
    restated: FxHashMap<(NodeId, SymbolId), Option<Number>>,
}

/// What the table needs of one realization.
struct PlanColumn {
    heading: String,
    /// Each item's value, or why there is none, by the item's position in the sheet.
    scores: Vec<(usize, Entry)>,
    is_proved: bool,
    /// A bit for each node, set if it is satisfied; `None` without a realization.
    states: Option<Vec<u64>>,
    /// The values that satisfied nodes have, where those are not constant. In order of node.
    varying: Vec<(NodeId, SymbolId, Number)>,
    /// The values with indices that are not zero or false.
    values: BTreeMap<SymbolId, Number>,
}

/// What a cell holds. A spreadsheet must read each kind as what it is.
#[derive(Clone, PartialEq)]
pub enum Entry {
    Text(String),
    Number(Number),
    Flag(bool),
}

impl<'a> Sheet<'a> {
    /// A table of the model's elements, without a realization.
    pub fn new(setting: &'a Setting<'a>) -> Self {
        Self {
            setting,
            tracks: Tracks::new(setting.model),
            most_indices: setting.model.families.iter().map(|it| it.arity).max().unwrap_or(0),
            columns: Vec::new(),
            items: Vec::new(),
            restated: FxHashMap::default(),
        }
    }

    /// How many realizations it has.
    pub fn count(&self) -> usize {
        self.columns.len()
    }

    /// Adds a column. Its plan may be of another setting of the same model.
    pub fn add(&mut self, heading: String, plan: Plan, is_proved: bool) {
        let Plan { setting, model, realization } = plan;
        self.note_constants(model);
        let scores =
            self.scores(setting, |item| Entry::Number(realization.value(item.term).clone()));
        let mut varying = Vec::new();
        for node in model.nodes_where(Node::is_element).filter(|&node| realization.satisfies(node))
        {
            for &(attribute, term) in &model.nodes[node].attributes {
                if when_satisfied(model, term).is_none() && setting.defines(term) {
                    varying.push((node, attribute, realization.value(term).clone()));
                }
            }
        }
        let mut states = vec![0; model.nodes.len().div_ceil(64)];
        for node in model.nodes.indices() {
            states[node.index() / 64] |=
                u64::from(realization.satisfies(node)) << (node.index() % 64);
        }
        let values = plan.family_values().into_iter().flat_map(|family| family.values);
        let values =
            values.map(|(symbol, term)| (symbol, realization.value(term).clone())).collect();
        self.columns.push(PlanColumn {
            heading,
            scores,
            is_proved,
            states: Some(states),
            varying,
            values,
        });
    }

    /// Adds the columns of one setting: one for each of its plans, or one with its status.
    pub fn add_solved(&mut self, name: &str, solved: &Solved) {
        if !solved.has_plans() {
            let scores = self.scores(&solved.setting, |_| Entry::text(solved.status.as_str()));
            let is_proved = solved.status != Status::Unknown;
            let heading = name.into();
            return self.columns.push(PlanColumn {
                heading,
                scores,
                is_proved,
                states: None,
                varying: Vec::new(),
                values: BTreeMap::new(),
            });
        }
        for (position, plan) in solved.plans().enumerate() {
            let is_proved = if solved.is_front() {
                solved.is_proved(position)
            } else {
                !solved.stopped && !solved.is_within_gap()
            };
            self.add(heading(name, solved, position), plan, is_proved);
        }
    }

    fn scores(&mut self, setting: &Setting, cell: impl Fn(&Item) -> Entry) -> Vec<(usize, Entry)> {
        let mut scores = Vec::new();
        for item in &setting.objective.items {
            let known = self.items.iter().position(|name| *name == item.name);
            scores.push((known.unwrap_or(self.items.len()), cell(item)));
            self.items.extend(known.is_none().then(|| item.name.clone()));
        }
        scores
    }

    /// Finds the values in which a column's model differs from the sheet's.
    fn note_constants(&mut self, other: &Model) {
        let model = self.setting.model;
        if std::ptr::eq(model, other) && self.restated.is_empty() {
            return;
        }
        let is_first = self.columns.iter().all(|column| column.states.is_none());
        for node in model.nodes_where(Node::is_element) {
            let pairs = model.nodes[node].attributes.iter().zip(&other.nodes[node].attributes);
            for (&(attribute, own), &(_, theirs)) in pairs {
                let key = (node, attribute);
                let so_far =
                    self.restated.get(&key).map_or(when_satisfied(model, own), Option::as_ref);
                let theirs = when_satisfied(other, theirs);
                if so_far != theirs {
                    self.restated.insert(key, theirs.filter(|_| is_first).cloned());
                }
            }
        }
    }

    /// What the table of one setting cannot say.
    pub fn caveats(&self, solved: &Solved) -> Blocks {
        let mut blocks = Blocks::default();
        if !solved.has_plans()
            || solved.stopped
            || solved.is_within_gap()
            || solved.proof_note().is_some()
        {
            blocks = solved.status_blocks();
            blocks.0.extend(solved.repair_blocks().0);
        }
        if !solved.open.is_empty() {
            blocks.detail(solved.gist());
        }
        if solved.is_front() && (solved.stopped || solved.limited) {
            blocks.line(Front::new(solved).extent());
        } else if solved.limited {
            blocks.line(format!(
                "the table has {}, and there are more",
                counted(self.count(), "realization")
            ));
        }
        if self.count() > MOST_REALIZATIONS {
            blocks.line("a spreadsheet may not take so many columns; --limit N gives fewer");
        }
        blocks
    }

    /// Gives the header to `take`, and then each row.
    pub fn each_row(&self, mut take: impl FnMut(Vec<Entry>)) {
        let attributes = self.attributes();
        take(self.header(&attributes));
        if self.columns.len() > 1 {
            for index in 0..self.items.len() {
                take(self.objective_row(index, attributes.len()));
            }
        }
        if self.columns.iter().any(|column| !column.is_proved) {
            take(self.proof_row(attributes.len()));
        }
        for (track, name) in self.tracks.elements().zip(self.names()) {
            take(self.element_row(track, &name, &attributes));
        }
        let symbols = self.columns.iter().flat_map(|column| column.values.keys().copied());
        let family = |symbol: SymbolId| (self.setting.model.symbols[symbol].family, symbol);
        for (_, symbol) in BTreeSet::from_iter(symbols.map(family)) {
            take(self.value_row(symbol, attributes.len()));
        }
    }

    /// The elements' names as a table has them: in backticks only if two would else be alike.
    fn names(&self) -> Vec<String> {
        let mut counts = FxHashMap::<String, usize>::default();
        for track in self.tracks.elements() {
            *counts.entry(self.tracks.label(track)).or_default() += 1;
        }
        let name = |track| match self.tracks.label(track) {
            label if counts[&label] == 1 => label,
            _ => self.tracks.name(track).into_owned(),
        };
        self.tracks.elements().map(name).collect()
    }

    /// The names of the attributes that are declared or that an element sets, in order of declaration.
    fn attributes(&self) -> Vec<&'a str> {
        let model = self.setting.model;
        let mut set = FxHashSet::default();
        for node in model.nodes.iter().filter(|node| node.is_element()) {
            set.extend(node.attributes.iter().map(|&(attribute, _)| attribute));
            set.extend(node.texts.iter().map(|text| text.attribute));
        }
        let mut seen = FxHashSet::default();
        let symbols = model.symbols.iter_enumerated().filter(|(id, symbol)| {
            let is_attribute =
                matches!(symbol.meaning, Meaning::Attribute | Meaning::TextAttribute);
            set.contains(id) || is_attribute && symbol.span.is_some()
        });
        symbols.map(|(_, symbol)| &*symbol.name).filter(|name| seen.insert(*name)).collect()
    }

    /// No two headings are alike, since a `for` would read such columns as one.
    fn header(&self, attributes: &[&str]) -> Vec<Entry> {
        let mut own = Vec::from(["name", "title", "role"].map(String::from));
        own.extend((1..=self.most_indices).map(|position| format!("index {position}")));
        own.extend(self.setting.is_replanning().then(|| "earlier".into()));
        let mut taken: FxHashSet<String> = own.iter().map(|heading| fold(heading)).collect();
        let mut distinct = |name: &str, remark: &str| {
            let mut heading = name.to_owned();
            while !taken.insert(fold(&heading)) {
                heading += remark;
            }
            heading
        };
        let realizations = match &self.columns[..] {
            [_] => vec![distinct("satisfied", "")],
            all => all.iter().map(|column| distinct(&column.heading, " (scenario)")).collect(),
        };
        let attributes = attributes.iter().map(|name| distinct(name, " (attribute)"));
        own.into_iter().chain(attributes).chain(realizations).map(Entry::Text).collect()
    }

    /// A row's name, title and role, and then each index in a cell of its own, for a pivot table.
    /// In replanning, an empty cell for the earlier stage follows.
    fn row_start(&self, words: [&str; 3], symbol: Option<SymbolId>) -> Vec<Entry> {
        let model = self.setting.model;
        let indices = symbol.iter().flat_map(|&symbol| model.indices(symbol));
        let texts = words.into_iter().chain(indices.map(|&index| &*model.texts[index].spelling));
        let mut row = Vec::from_iter(texts.map(Entry::text));
        let earlier = usize::from(self.setting.is_replanning());
        row.resize(words.len() + self.most_indices + earlier, Entry::text(""));
        row
    }

    fn objective_row(&self, index: usize, attributes: usize) -> Vec<Entry> {
        let model = self.setting.model;
        let name = &self.items[index];
        let title = model.find(name).and_then(|id| model.symbols[id].title.as_deref());
        let mut row = self.row_start([name, title.unwrap_or(""), "objective"], None);
        row.extend(vec![Entry::text(""); attributes]);
        for column in &self.columns {
            let score = column.scores.iter().find(|(item, _)| *item == index);
            row.push(score.map_or(Entry::text(""), |(_, cell)| cell.clone()));
        }
        row
    }

    fn value_row(&self, symbol: SymbolId, attributes: usize) -> Vec<Entry> {
        let model = self.setting.model;
        let declared = &model.symbols[symbol];
        let role = match declared.meaning {
            Meaning::Var => "var",
            Meaning::Attribute => "total",
            _ => "let",
        };
        let title = declared.title.as_deref().unwrap_or("");
        let mut row = self.row_start([&model.symbol_label(symbol), title, role], Some(symbol));
        row.extend(vec![Entry::text(""); attributes]);
        let is_bool = declared.term.is_some_and(|term| model.terms.facts(term).is_bool);
        row.extend(self.columns.iter().map(|column| match column.values.get(&symbol) {
            _ if column.states.is_none() => Entry::text(""),
            value if is_bool => Entry::Flag(value.is_some()),
            value => Entry::Number(value.cloned().unwrap_or_default()),
        }));
        row
    }

    fn proof_row(&self, attributes: usize) -> Vec<Entry> {
        let is_front = self.setting.objective.mode == Mode::Pareto;
        let title = if is_front { "Proved to be on the front" } else { "Proved to be optimal" };
        let mut row = self.row_start(["proved", title, "proof"], None);
        row.extend(vec![Entry::text(""); attributes]);
        row.extend(self.columns.iter().map(|column| Entry::Flag(column.is_proved)));
        row
    }

    fn element_row(&self, track: &Track, name: &str, attributes: &[&str]) -> Vec<Entry> {
        let model = self.setting.model;
        let title = model.title(track.last()).unwrap_or("");
        let role = role_word(model.nodes[track.last()].role);
        let mut row = self.row_start([name, title, role], model.nodes[track.last()].symbol);
        if let Some(earlier) = row.last_mut().filter(|_| self.setting.is_replanning()) {
            *earlier = Entry::of_track(
                &self.tracks,
                track,
                &self.tracks.when(track, |it| self.setting.was_satisfied(it)),
            );
        }
        let mut states = Vec::new();
        let mut satisfied = Vec::new();
        let varies = track.nodes.iter().any(|&node| {
            let mut attributes = model.nodes[node].attributes.iter();
            attributes.any(|&(_, term)| when_satisfied(model, term).is_none())
        });
        for column in &self.columns {
            let (state, first_node) = self.state(track, column);
            states.push(state);
            // Constants need no second look in each of thousands of columns.
            let is_news = |node: &NodeId| varies || satisfied.iter().all(|(seen, _)| seen != node);
            let first_node = first_node.filter(is_news);
            satisfied.extend(first_node.map(|node| (node, Some(column))));
        }
        if satisfied.is_empty() {
            satisfied.extend(track.nodes.iter().map(|&node| (node, None)));
        }
        for name in attributes {
            let mut cells = satisfied.iter().map(|&(node, column)| self.value(node, name, column));
            let first = cells.next().flatten();
            let agreed = first.filter(|first| cells.all(|other| other.as_ref() == Some(first)));
            row.push(agreed.unwrap_or(Entry::text("varies")));
        }
        row.extend(states);
        row
    }

    /// A track's cell in a column, and the copy from which it stays satisfied.
    fn state(&self, track: &Track, column: &PlanColumn) -> (Entry, Option<NodeId>) {
        if column.states.is_none() {
            return (Entry::text(""), None);
        }
        if track.timeline.is_none() {
            let is_satisfied = column.satisfies(track.last());
            return (Entry::Flag(is_satisfied), is_satisfied.then(|| track.last()));
        }
        let when = self.tracks.when(track, |node| column.satisfies(node));
        (Entry::of_track(&self.tracks, track, &when), when.from.map(|stage| track.nodes[stage]))
    }

    /// What a node has when it is satisfied; `None` if that cannot be told.
    fn value(&self, node: NodeId, name: &str, column: Option<&PlanColumn>) -> Option<Entry> {
        let model = self.setting.model;
        let mut attributes = model.nodes[node].attributes.iter();
        let Some(&(attribute, term)) = attributes.find(|set| &*model.symbols[set.0].name == name)
        else {
            return Some(Entry::text(&model.text_of(node, name).spelling));
        };
        if let Some(restated) = self.restated.get(&(node, attribute)) {
            return restated.clone().map(Entry::Number);
        }
        let value = when_satisfied(model, term).or_else(|| column?.value(node, attribute))?;
        Some(Entry::Number(value.clone()))
    }
}

/// What a column is called: as its setting, and by its number if that has several plans.
pub fn heading(name: &str, solved: &Solved, position: usize) -> String {
    if solved.realizations.len() == 1 { name.into() } else { format!("{name} #{}", position + 1) }
}

impl PlanColumn {
    fn satisfies(&self, node: NodeId) -> bool {
        let bits = self.states.as_ref().map_or(0, |states| states[node.index() / 64]);
        bits >> (node.index() % 64) & 1 == 1
    }

    fn value(&self, node: NodeId, attribute: SymbolId) -> Option<&Number> {
        let start = self.varying.partition_point(|(other, ..)| *other < node);
        let mut own = self.varying[start..].iter().take_while(|(other, ..)| *other == node);
        own.find(|(_, other, _)| *other == attribute).map(|(.., value)| value)
    }
}

impl Entry {
    /// A cell with a text.
    pub fn text(text: &str) -> Self {
        Self::Text(text.into())
    }

    /// How a flag is written.
    pub fn flag_word(flag: bool) -> &'static str {
        if flag { "yes" } else { "no" }
    }

    /// A track's stages, or whether it is satisfied.
    pub fn of_track(tracks: &Tracks, track: &Track, when: &When) -> Self {
        tracks.when_text(track, when).map_or(Self::Flag(when.from.is_some()), Self::Text)
    }
}
