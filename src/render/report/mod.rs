//! The decision document, for readers who have never seen the language. The page, the Markdown file
//! and the editor's preview all show these blocks. A part that the model has nothing for is empty.

mod board;
mod decision;
mod elements;
mod expectations;
mod load;
mod provenance;
mod reasons;
mod sweep;
mod trace;
mod vocabulary;

use self::board::Board;
pub use self::decision::Decision;
use self::load::Load;
pub use self::provenance::signatures;
pub use self::reasons::MOST_LEFT_OUT;
pub use self::sweep::Sweep;
pub use self::vocabulary::{Vocabulary, scenario_name};
use super::comparison::Comparison;
use super::status::TOP_LEVEL;
use super::{Blocks, Follows, Layout, Render, Text, Tone, faint, front, grids};
use crate::answer::{Case, Dossier, Grouping, Plan, Solved};
use crate::model::Model;
use crate::model::tracks::Tracks;

/// The titles of the main parts, in order.
pub const DECISION: &str = "The decision";
pub const PLAN: &str = "The plan";
pub const WHY: &str = "Why";
pub const CHANGES: &str = "What would change it";
pub const TABLES: &str = "Tables";
pub const PROVENANCE: &str = "Provenance";

/// Texts that differ between plans, each after the key that a page knows it by.
pub type Texts = Vec<(String, String)>;

/// A dossier, ready to be put into words.
pub struct Report<'a> {
    pub dossier: &'a Dossier<'a>,
    pub sweep: &'a Sweep,
    pub vocabulary: Vocabulary<'a>,
    groupings: Vec<Grouping>,
}

/// What a report has for each scenario. Of several plans, it shows the opening one.
pub struct Chapter<'a> {
    vocabulary: &'a Vocabulary<'a>,
    case: &'a Case<'a>,
    pub opening: usize,
    decision: Decision<'a>,
    boards: Vec<Board<'a>>,
    load: Load<'a>,
}

impl<'a> Report<'a> {
    /// `by` is the grouping that the tasks are shown in at first.
    pub fn new(
        dossier: &'a Dossier,
        sweep: &'a Sweep,
        tracks: &'a Tracks,
        by: Option<&Grouping>,
    ) -> Self {
        let model = dossier.scenarios[dossier.chosen].solved.model();
        let groupings = board::groupings(model, by.cloned());
        Self { dossier, sweep, vocabulary: Vocabulary::new(model, tracks), groupings }
    }

    fn model(&self) -> &'a Model {
        self.vocabulary.model
    }

    /// The model's own title, or else its file's name.
    pub fn title(&self) -> String {
        self.model().title.clone().unwrap_or_else(|| self.model().sources.root().stem())
    }

    /// The author's words under the title.
    pub fn introduction(&self) -> Blocks {
        let mut blocks = Blocks::default();
        for paragraph in &self.model().introduction {
            blocks.line(paragraph);
        }
        blocks
    }

    /// The chapter of one of the dossier's scenarios.
    pub fn chapter(&'a self, case: &'a Case) -> Chapter<'a> {
        let solved = &case.solved;
        let vocabulary = &self.vocabulary;
        let board = |(index, by)| Board::new(solved, vocabulary, by, index);
        let ungrouped = self.groupings.is_empty().then_some(None);
        let groupings = self.groupings.iter().map(Some).chain(ungrouped);
        let opening = solved.opening();
        Chapter {
            vocabulary,
            case,
            opening,
            decision: Decision::new(solved, vocabulary, opening),
            boards: groupings.enumerate().map(board).collect(),
            load: Load::new(solved),
        }
    }

    /// The scenarios side by side, if there are several.
    pub fn scenarios(&self) -> Blocks {
        let mut blocks = Blocks::default();
        let cases = &self.dossier.scenarios;
        if cases.len() < 2 {
            return blocks;
        }
        let mut comparison = Comparison::new(cases[0].solved.model());
        cases.iter().for_each(|case| comparison.add(&case.solved, None));
        let may_tie = |Case { solved, .. }: &Case| {
            solved.realizations.len() == 1
                && !solved.ties.as_ref().is_some_and(|ties| ties.is_one())
        };
        let mut hint = format!(
            "Each scenario's results, and then only what differs: ✓ is in its plan, and ✗ is not. \
            “{TOP_LEVEL}” is the model as it stands, without any scenario."
        );
        if cases.iter().any(may_tie) {
            hint += " Of equally good plans, one is shown, and another might differ less.";
        }
        blocks
            .heading("Other circumstances")
            .line(faint(hint))
            .append(comparison.blocks(Layout::PAGE));
        blocks
    }

    /// The expectations, and every element in every scenario.
    pub fn tables(&self) -> Blocks {
        let mut blocks = expectations::blocks(&self.dossier.scenarios);
        blocks.append(elements::blocks(&self.vocabulary, &self.dossier.scenarios));
        blocks
    }

    /// The whole document, about the chosen scenario.
    pub fn blocks(&self) -> Blocks {
        let chapter = self.chapter(&self.dossier.scenarios[self.dossier.chosen]);
        let mut decision = chapter.decision();
        decision.append(self.doubts());
        let mut plan = chapter.boards().into_iter().next().map(|it| it.blocks).unwrap_or_default();
        plan.append(chapter.figures());
        let mut changes = chapter.changes();
        changes.append(self.sweep.blocks()).append(self.scenarios());
        let mut blocks = self.introduction();
        blocks.section(DECISION, decision).section(PLAN, plan).section(WHY, chapter.why());
        blocks.section(CHANGES, changes).section(TABLES, self.tables());
        blocks.section(PROVENANCE, self.provenance()).append(signatures());
        blocks
    }
}

/// The tasks to do in one grouping.
pub struct Grouped {
    /// What the groups are by; empty if there are none.
    pub by: String,
    pub blocks: Blocks,
}

impl<'a> Chapter<'a> {
    /// The scenario's outcome.
    pub fn solved(&self) -> &'a Solved<'a> {
        &self.case.solved
    }

    fn plan(&self) -> Option<Plan<'a>> {
        self.solved().has_plans().then(|| self.solved().plan(self.opening))
    }

    /// The plan in a sentence and a few figures, or why there is none.
    pub fn decision(&self) -> Blocks {
        let mut blocks = self.decision.blocks();
        blocks.append(expectations::warning(self.case));
        blocks
    }

    /// The tasks to do, in each grouping that there is.
    pub fn boards(&self) -> Vec<Grouped> {
        let Some(plan) = self.plan() else { return Vec::new() };
        let boards =
            self.boards.iter().map(|board| Grouped { by: board.by(), blocks: board.blocks(plan) });
        boards.filter(|board| !board.blocks.0.is_empty()).collect()
    }

    /// The rest of the plan: what has indices as matrices, and the limits with their load.
    pub fn figures(&self) -> Blocks {
        let mut blocks = Blocks::default();
        let Some(plan) = self.plan() else { return blocks };
        let is_alone = self.solved().realizations.len() == 1;
        for (family, grid) in grids::of_tasks(plan).into_iter().filter(|_| is_alone) {
            let name = plan.model.family_label(&plan.model.families[family]);
            blocks.heading(format!("To do: {name}")).table(grid);
        }
        blocks.append(self.load.blocks(plan));
        if is_alone {
            grids::choices(&mut blocks, plan, Layout::PAGE);
        }
        blocks
    }

    /// How each requirement is met, and why the rest is out.
    pub fn why(&self) -> Blocks {
        let Some(plan) = self.plan() else { return Blocks::default() };
        let number = (self.solved().realizations.len() > 1).then_some(self.opening + 1);
        let mut blocks = trace::blocks(plan, number, self.vocabulary);
        blocks.append(reasons::blocks(self.case, self.vocabulary));
        blocks
    }

    /// What more room in a limit would buy, or each step of a trade-off.
    pub fn changes(&self) -> Blocks {
        let mut blocks = reasons::purchases(self.case, self.vocabulary);
        if self.solved().is_front() && self.solved().realizations.len() > 1 {
            front::steps(&mut blocks, self.solved());
        }
        blocks
    }

    /// The texts that differ between plans, as they read in one.
    pub fn texts(&self, plan: Plan) -> Texts {
        let mut texts = self.decision.texts(plan);
        texts.extend(self.load.texts(plan));
        texts.extend(self.boards.iter().flat_map(|board| board.texts(plan)));
        texts
    }
}

/// One of some [`Texts`], where it stands in the blocks.
fn keyed(tone: Tone, (key, words): (String, String)) -> Text {
    tone.following(Follows::Key(key), words)
}
