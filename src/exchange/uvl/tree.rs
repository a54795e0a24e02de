//! A feature model as it is read.

use rustc_hash::FxHashMap;

use super::token::{Name, Token};
use crate::exchange::importer::CommentCounts;
use crate::ids::{IndexVec, define_id};
use crate::number::Number;

define_id! {
    /// A feature, in the order of the file. So those below one follow it without a gap.
    pub struct FeatureId;
}

#[derive(Default)]
pub struct Tree<'a> {
    /// The root comes first.
    pub features: IndexVec<FeatureId, Feature<'a>>,
    pub named: FxHashMap<&'a str, FeatureId>,
    pub groups: Vec<Group>,
    pub constraints: Vec<Constraint>,
    /// The comments that belong to no feature and no constraint.
    pub remarks: Vec<String>,
    pub comment_counts: CommentCounts,
}

pub struct Feature<'a> {
    pub name: Name<'a>,
    /// The last of those below it; itself if there is none.
    pub last_below: FeatureId,
    /// Whether it has a number or a text for a value, besides being chosen.
    pub is_typed: bool,
    pub attributes: Vec<Attribute<'a>>,
    pub comments: Vec<String>,
}

impl<'a> Feature<'a> {
    pub fn attribute(&self, name: &str) -> Option<&Value<'a>> {
        self.attributes.iter().find(|set| set.name == name).map(|set| &set.value)
    }
}

pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: Value<'a>,
}

pub enum Value<'a> {
    Number(Number),
    Text(&'a str),
    /// A flag, a list or further attributes.
    Other,
}

/// Some children of a feature, and how many of them it takes.
pub struct Group {
    pub parent: FeatureId,
    pub takes: Takes,
    pub members: Vec<FeatureId>,
    pub comments: Vec<String>,
}

#[derive(Clone, Copy)]
pub enum Takes {
    All,
    /// Both ends are included, and may lie beyond the number of members.
    Between {
        least: usize,
        most: usize,
    },
}

/// A constraint, which is translated once all names are known.
pub struct Constraint {
    pub tokens: Vec<Token>,
    pub comments: Vec<String>,
}
