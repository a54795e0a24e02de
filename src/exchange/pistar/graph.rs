//! A piStar model in the terms of a goal model. Elements refer to one another by position.

use crate::exchange::Names;
use crate::exchange::importer::CommentCounts;

/// All that goes into the imported text.
#[derive(Default)]
pub struct Graph<'a> {
    pub name: &'a str,
    pub description: Vec<String>,
    pub groups: Vec<Group>,
    pub elements: Vec<Element<'a>>,
    /// Links that have no counterpart.
    pub remarks: Vec<String>,
    /// How many things of each kind became comments.
    pub comments: CommentCounts,
    pub(super) names: Names,
}

/// An actor, or the elements outside all actors.
pub struct Group {
    pub heading: Vec<String>,
    pub elements: std::ops::Range<usize>,
}

/// A goal, task, quality or resource, with its links.
#[derive(Default)]
pub struct Element<'a> {
    pub name: String,
    pub text: &'a str,
    pub kind: &'a str,
    pub docs: Vec<String>,
    /// Its AND children.
    pub all_of: Vec<usize>,
    /// Its OR children.
    pub any_of: Vec<usize>,
    /// Its relations, each with the other element.
    pub relations: Vec<(&'static str, usize)>,
    /// The elements that it helps (1) or hurts (-1).
    pub influences: Vec<(usize, i32)>,
    /// The attribute that adds up the help and hurt that it gets.
    pub score: Option<String>,
    pub is_helped: bool,
    pub makers: Vec<usize>,
    pub is_source: bool,
    /// Whether another element depends on it.
    pub is_needed: bool,
    /// Whether a whole actor depends on it.
    pub is_wanted: bool,
    pub is_broken: bool,
}

impl Element<'_> {
    /// Whether it has children of either kind.
    pub fn is_refined(&self) -> bool {
        !self.all_of.is_empty() || !self.any_of.is_empty()
    }

    /// Whether it is a softgoal, which is met by what helps or makes it.
    pub fn is_quality(&self) -> bool {
        self.kind == "Quality"
    }
}

impl Graph<'_> {
    /// Counts one more thing of a kind that has no counterpart.
    pub fn count(&mut self, what: &'static str) {
        self.comments.add(what);
    }
}
