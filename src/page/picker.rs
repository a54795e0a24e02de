//! What `assets/picker.js` needs to let a reader choose among realizations, in the report and the editor.
//!
//! The diagram is laid out once, and each plan is given by how it differs from the one before.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::answer::{Axis, Front, Plan, Solved, role_word};
use crate::diagram::Diagram;
use crate::figures::brief;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Mode, NodeId};
use crate::reason::Outcome;
use crate::render::changes::stage_text;
use crate::render::report::{Texts, Vocabulary};
use crate::render::status::aim;
use crate::syntax::tree::Sense;
use crate::words::{clipped, counted, grouped};

/// The most points of a front that are worth finding for a page.
pub const MOST_POINTS: usize = 10_000;
/// About the most bytes for the plans of one front. A larger one is thinned.
const MOST_BYTES: usize = 2_000_000;
/// The most columns of the matrix, for a list that is no front.
const MOST_COLUMNS: usize = 200;

/// Several realizations to choose from.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Picker {
    /// What the plans are, and which are missing.
    about: String,
    items: Vec<Measure>,
    has_plots: bool,
    /// The leaves and requirements.
    elements: Vec<Pickable>,
    plans: Vec<Choice>,
    /// How many plans there are, with any that were left out.
    count: usize,
    /// Positions in `plans`.
    columns: Vec<usize>,
    knee: Option<usize>,
    /// The plan that a report starts with.
    opening: usize,
}

impl Picker {
    /// `None` if there is nothing to choose. `texts` gives the page's own texts for a plan.
    pub fn new(
        solved: &Solved,
        vocabulary: &Vocabulary,
        diagram: &Diagram,
        texts: &dyn Fn(Plan) -> Texts,
    ) -> Option<Self> {
        let choices = Choices { solved, tracks: vocabulary.tracks, vocabulary, diagram, texts };
        let count = solved.realizations.len();
        if count < 2 {
            return None;
        }
        if solved.is_front() {
            return Some(choices.of_front());
        }
        let plans = choices.plans(&Vec::from_iter(0..count), usize::MAX)?;
        Some(Self { columns: (0..count.min(MOST_COLUMNS)).collect(), ..choices.of_plans(plans) })
    }

    /// The number of each plan that can be chosen, in order.
    pub fn plan_numbers(&self) -> impl Iterator<Item = usize> {
        self.plans.iter().map(|plan| plan.number)
    }
}

#[derive(Serialize)]
struct Measure {
    name: String,
    aim: &'static str,
    #[serde(rename = "isMinimized")]
    is_minimized: bool,
    ticks: Vec<Tick>,
}

#[derive(Serialize)]
struct Tick {
    share: f64,
    text: String,
}

impl Measure {
    fn new(axis: &Axis, vocabulary: &Vocabulary) -> Self {
        let tick = |value| Tick { share: axis.share_at(&value), text: brief(&value) };
        Self {
            name: clipped(&vocabulary.measure(axis.item), 24),
            aim: aim(axis.item),
            is_minimized: axis.item.sense == Sense::Minimize,
            ticks: axis.ticks().into_iter().map(tick).collect(),
        }
    }
}

#[derive(Serialize)]
struct Pickable {
    node: NodeId,
    name: String,
    title: String,
    role: &'static str,
}

#[derive(Serialize)]
struct Choice {
    /// As the terminal and the table count, from 1.
    number: usize,
    scores: Vec<String>,
    /// The scores as numbers, to compare with a bound that a reader types.
    values: Vec<f64>,
    /// For each item, from 0 to 1.
    shares: Vec<f64>,
    proved: bool,
    /// The nodes whose state, and the texts that, differ from the plan before.
    flips: Vec<NodeId>,
    texts: BTreeMap<String, String>,
}

/// The realizations of an outcome, and the diagram that is to show them.
struct Choices<'a> {
    solved: &'a Solved<'a>,
    tracks: &'a Tracks<'a>,
    vocabulary: &'a Vocabulary<'a>,
    diagram: &'a Diagram,
    texts: &'a dyn Fn(Plan) -> Texts,
}

impl Choices<'_> {
    fn of_front(&self) -> Picker {
        let front = Front::new(self.solved);
        let sample = front.sample();
        let opening = self.solved.opening();
        let mut most = self.solved.realizations.len();
        let plans = loop {
            let mut kept = [front.spread(most), sample.clone(), vec![opening]].concat();
            kept.sort_unstable();
            kept.dedup();
            match self.plans(&kept, if most == 0 { usize::MAX } else { MOST_BYTES }) {
                Some(plans) => break plans,
                None => most /= 2,
            }
        };
        let position = |point: usize| plans.partition_point(|plan| plan.number <= point);
        Picker {
            about: self.about_front(plans.len()),
            columns: sample.into_iter().map(position).collect(),
            knee: front.knee().map(position),
            opening: position(opening),
            ..self.of_plans(plans)
        }
    }

    fn about_front(&self, kept: usize) -> String {
        let Outcome { realizations, stopped, limited, unproved, .. } = &self.solved.outcome;
        let count = counted(realizations.len(), "plan");
        let mut text = if *stopped {
            format!("{count} found before the search was stopped; there may be more.")
        } else if *limited {
            format!("{count}, spread over a trade-off that has more.")
        } else {
            format!("{count}: the whole trade-off.")
        };
        text += " Each gains in one measure only by losing in another.";
        if !unproved.is_empty() {
            let count = grouped(unproved.len());
            text += &format!(" Not proved, and so marked in amber or with “?”: {count}.");
        }
        if kept < realizations.len() {
            let kept = grouped(kept);
            text += &format!(" To stay small, this page has only {kept}, spread over them all.");
        }
        text
    }

    fn of_plans(&self, plans: Vec<Choice>) -> Picker {
        let model = self.solved.setting.model;
        let objective = &self.solved.setting.objective;
        let element = |track: &Track| Pickable {
            node: track.last(),
            name: self.tracks.label(track),
            title: clipped(&self.vocabulary.caption(track.last()), 100),
            role: role_word(model.nodes[track.last()].role),
        };
        Picker {
            about: String::new(),
            items: self.axes().iter().map(|axis| Measure::new(axis, self.vocabulary)).collect(),
            has_plots: objective.mode != Mode::Lex,
            elements: self.tracks.telling().map(element).collect(),
            plans,
            count: self.solved.realizations.len(),
            columns: Vec::new(),
            knee: None,
            opening: 0,
        }
    }

    fn axes(&self) -> Vec<Axis<'_>> {
        let items = self.solved.setting.objective.items.iter();
        items.map(|item| Axis::new(item, &self.solved.realizations)).collect()
    }

    /// The realizations at some positions; `None` if they take more than about so many bytes.
    fn plans(&self, positions: &[usize], most_bytes: usize) -> Option<Vec<Choice>> {
        let model = self.solved.setting.model;

        let items = &self.solved.setting.objective.items;
        let axes = self.axes();
        let mut states = model.per_node(false);
        let mut current = FxHashMap::default();
        let mut plans = Vec::new();
        let mut bytes = 0;
        for &position in positions {
            let point = self.solved.plan(position);
            let has_flipped = |node: &NodeId| point.satisfies(*node) != states[*node];
            let flips = Vec::from_iter(model.nodes.indices().filter(has_flipped));
            let staged = self.tracks.all.iter().filter(|track| track.timeline.is_some());
            let moved = staged.filter(|track| track.nodes.iter().any(has_flipped));
            let mut texts = BTreeMap::from_iter(self.diagram.texts(point));
            texts.extend((self.texts)(point));
            texts.extend(moved.filter_map(|track| stage_text(self.tracks, track, point)));
            texts.retain(|key, text| current.get(key) != Some(text));
            current.extend(texts.clone());
            for &node in &flips {
                states[node] = !states[node];
            }
            let plan = Choice {
                number: position + 1,
                scores: items
                    .iter()
                    .map(|it| model.terms.notation(it.term).write(brief, point.value(it.term)))
                    .collect(),
                values: items.iter().map(|item| point.value(item.term).to_f64()).collect(),
                shares: axes.iter().map(|axis| (axis.share(&point) * 1e4).round() / 1e4).collect(),
                proved: self.solved.is_proved(position),
                flips,
                texts,
            };
            bytes += serde_json::to_vec(&plan).expect("a plan is plain data").len();
            if bytes > most_bytes {
                return None;
            }
            plans.push(plan);
        }
        Some(plans)
    }
}
