//! A name as it is written, with its copies, its indices and its attribute: `hq.Do[w.Key, 3].cost`.

use std::ops::Deref;

use smallvec::SmallVec;

use super::tree::ExprId;
use crate::source::Span;

/// Segments joined by dots; never empty.
#[derive(Debug)]
pub struct Path(pub SmallVec<[Segment; 1]>);

/// One name of a path.
#[derive(Debug)]
pub struct Segment {
    pub name: Span,
    pub indices: Option<Box<Indices>>,
}

/// What stands in brackets after a name, or after a row.
#[derive(Debug)]
pub struct Indices {
    /// With the brackets.
    pub span: Span,
    pub items: Vec<ExprId>,
}

impl Deref for Path {
    type Target = [Segment];

    fn deref(&self) -> &[Segment] {
        &self.0
    }
}

/// From the first of some segments to the last.
pub fn span_of(segments: &[Segment]) -> Span {
    segments[0].name.to(segments[segments.len() - 1].span())
}

impl Path {
    /// Where the whole path stands.
    pub fn span(&self) -> Span {
        span_of(self)
    }

    /// Whether any of its segments has brackets.
    pub fn has_indices(&self) -> bool {
        self.iter().any(|segment| segment.indices.is_some())
    }

    /// The name, if the path is one word and nothing else.
    pub fn as_word(&self) -> Option<Span> {
        match self[..] {
            [Segment { name, indices: None }] => Some(name),
            _ => None,
        }
    }
}

impl Segment {
    /// The name with its indices.
    pub fn span(&self) -> Span {
        self.indices.as_ref().map_or(self.name, |indices| self.name.to(indices.span))
    }

    /// The expressions in its brackets; none without brackets.
    pub fn indices(&self) -> &[ExprId] {
        self.indices.as_ref().map_or(&[], |indices| &indices.items)
    }
}
