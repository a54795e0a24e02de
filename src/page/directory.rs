//! Every element, drawn or not, for the page's search. `assets/directory.js` reads it.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::answer::Captioned;
use crate::model::NodeId;
use crate::render::report::Vocabulary;
use crate::words::single_spaced;

/// The elements of a model.
#[derive(Serialize)]
pub struct Directory(Vec<Listing>);

#[derive(Serialize)]
struct Listing {
    node: NodeId,
    name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    title: String,
    /// The goals that it is a source of.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    serves: BTreeSet<NodeId>,
}

impl Directory {
    pub fn new(Vocabulary { model, tracks, elements, .. }: &Vocabulary) -> Self {
        let listing = |Captioned { track, .. }: &Captioned| Listing {
            node: track.last(),
            name: tracks.label(track),
            title: single_spaced(model.title(track.last()).unwrap_or_default()),
            serves: model.nodes[track.last()].above.iter().map(|&way| model.target(way)).collect(),
        };
        Self(elements.all.iter().map(listing).collect())
    }
}
