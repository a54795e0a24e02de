//! What a report calls things: by their titles, and never two of them alike.

use rustc_hash::FxHashMap;

use crate::answer::{Change, Elements, Fate, Solved};
use crate::figures::amount;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Item, Meaning, Model, NodeId, Predefined};
use crate::number::Number;
use crate::render::{Form, Text, Tone, faint};
use crate::words::{capitalized, clipped, grouped, listed, single_spaced};

const LONGEST_TITLE: usize = 160;
const LONGEST_MEASURE: usize = 60;

/// The words for one model's elements and numbers.
pub struct Vocabulary<'a> {
    pub model: &'a Model,
    pub tracks: &'a Tracks<'a>,
    pub elements: Elements<'a>,
    /// By an element's last copy: its position among the elements.
    positions: FxHashMap<NodeId, usize>,
    /// By an attribute's name, in any copy.
    attribute_titles: FxHashMap<&'a str, &'a str>,
}

/// What a report calls a scenario.
pub fn scenario_name<'m>(solved: &Solved<'m>) -> &'m str {
    let unnamed = if solved.overrides().is_empty() { "As modelled" } else { "As changed" };
    solved.setting.name().unwrap_or(unnamed)
}

/// The first so many of some short texts as items, and a count of the rest.
pub fn items(texts: impl IntoIterator<Item = impl Into<Text>>, most: usize) -> Text {
    let mut texts = texts.into_iter();
    let shown = Text::from_iter(texts.by_ref().take(most).map(Into::into));
    let rest = texts.count();
    let more =
        if rest > 0 { faint(format!("and {} more", grouped(rest))) } else { Text::default() };
    (shown + more).shaped(Form::Item)
}

impl<'a> Vocabulary<'a> {
    /// The tracks must be the model's.
    pub fn new(model: &'a Model, tracks: &'a Tracks) -> Self {
        let elements = Elements::with_titles_up_to(LONGEST_TITLE, model, tracks);
        let positions = elements.all.iter().map(|element| element.track.last()).zip(0..).collect();
        let attributes = model
            .symbols
            .iter()
            .filter(|symbol| matches!(symbol.meaning, Meaning::Attribute | Meaning::TextAttribute));
        let titled = attributes.filter_map(|it| Some((&*it.name, it.title.as_deref()?)));
        Self { model, tracks, elements, positions, attribute_titles: titled.collect() }
    }

    /// The track of an element that is counted.
    pub fn track(&self, node: NodeId) -> Option<&'a Track> {
        Some(self.elements.all[*self.positions.get(&node)?].track)
    }

    /// An element's title, with its name if it has none or shares it. A way goes by its sources.
    pub fn caption(&self, node: NodeId) -> String {
        let declared = &self.model.nodes[node];
        match self.positions.get(&node) {
            Some(&position) => self.elements.all[position].caption.clone(),
            None if declared.is_element() => self.model.label(node),
            None => {
                listed(&Vec::from_iter(declared.below.iter().map(|&it| self.caption(it))), "and")
            }
        }
    }

    /// The caption, and under it the name if that says more.
    pub fn heading(&self, node: NodeId) -> Text {
        let caption = self.caption(node);
        let name = match self.track(node) {
            Some(track) => self.tracks.label(track),
            None => format!("a way to: {}", self.caption(self.model.target(node))),
        };
        let is_known = caption == name || caption.ends_with(&format!("({name})"));
        Text::from(caption) + faint(if is_known { String::new() } else { name }).below()
    }

    /// An attribute's title, or else its name.
    pub fn attribute(&self, name: &str) -> String {
        clipped(&single_spaced(self.attribute_titles.get(name).unwrap_or(&name)), LONGEST_MEASURE)
    }

    /// What an item of the objective measures.
    pub fn measure(&self, item: &Item) -> String {
        let symbol = self.model.find(&item.name).map(|symbol| &self.model.symbols[symbol]);
        let words = match symbol.map(|symbol| (symbol.meaning, symbol.title.as_deref())) {
            Some((_, Some(title))) => title,
            Some((Meaning::Predefined(which), _)) => in_plain_words(which),
            _ => &item.label(),
        };
        clipped(&single_spaced(words), LONGEST_MEASURE)
    }

    /// What a reader needs to know of an item that has no title: its doc comment, or what `Weight` in it is.
    pub fn gloss(&self, item: &Item) -> String {
        let symbol = |name| self.model.find(name).map(|symbol| &self.model.symbols[symbol]);
        if let Some(own) = symbol(&item.name) {
            let span = own.span.filter(|_| own.meaning == Meaning::Let);
            return span
                .and_then(|it| self.model.doc_at(it))
                .map(single_spaced)
                .unwrap_or_default();
        }
        let mut named =
            item.name.split(|c: char| !c.is_alphanumeric() && c != '_').filter_map(symbol);
        let has_weight = named.any(|it| it.meaning == Meaning::Predefined(Predefined::Weight));
        if has_weight { "Weight is penalty less reward".into() } else { String::new() }
    }

    /// "Cost rises by 15, Value falls by 80": how each item changes for a price. Empty for a tie.
    pub fn price(&self, solved: &Solved, price: &[Number]) -> Text {
        let changed = solved.setting.objective.items.iter().zip(price).filter(|it| !it.1.is_zero());
        let change = |(position, (item, price)): (usize, (&Item, &Number))| {
            let change = item.signed(price);
            let verb = if change.is_positive() { " rises by " } else { " falls by " };
            let size = solved.model().terms.notation(item.term).write(amount, &change.abs());
            let joint = if position > 0 { ", " } else { "" };
            Text::from(joint) + self.measure(item) + verb + Text::from(size).bold()
        };
        changed.enumerate().map(change).collect()
    }

    /// A line for what is dropped, one for what is added, and one for what is moved.
    pub fn differences(&self, changes: &[Change], most: usize) -> Text {
        let line = |(fate, tone): (Fate, Tone)| {
            let own = changes.iter().filter(|change| change.kind() == fate);
            let listed = items(own.map(|change| self.change(change)), most);
            let lead = tone.text(capitalized(fate.word()) + ": ").below();
            if listed.0.is_empty() { listed } else { lead + listed }
        };
        let fates =
            [(Fate::Leaves, Tone::Bad), (Fate::Enters, Tone::Good), (Fate::Moves, Tone::Doubt)];
        fates.into_iter().map(line).collect()
    }

    /// "Login", "Login (Q2)" or "Login (Q1 → Q2)".
    fn change(&self, Change { element, before, after }: &Change) -> String {
        let stages = [before, after].map(|when| self.tracks.when_text(element.track, when));
        match Vec::from_iter(stages.into_iter().flatten()).join(" → ") {
            none if none.is_empty() => element.caption.clone(),
            stages => format!("{} ({stages})", element.caption),
        }
    }
}

fn in_plain_words(predefined: Predefined) -> &'static str {
    match predefined {
        Predefined::Penalty => "Penalty",
        Predefined::Reward => "Reward",
        Predefined::Weight => "Penalty less reward",
        Predefined::UnsatRequirements => "Requirements given up",
        Predefined::SatTasks => "Tasks to do",
        Predefined::UnsatPrefs => "Preferences not met",
        Predefined::Changed => "Changes",
        Predefined::NewTasks => "New tasks",
        Predefined::Moved => "Tasks moved",
    }
}
