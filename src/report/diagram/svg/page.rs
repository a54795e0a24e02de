//! What a picture brings for a page: its other arrangements, and its links. `assets/picture.js` reads them.

use std::borrow::Cow;

use serde::Serialize;

use super::graph;
use crate::report::diagram::layout::{Arrangement, Layout, Sketch};
use crate::report::diagram::{Course, Link};
use crate::report::markup::embedded_json;
use crate::report::style::safe;

#[derive(Serialize)]
struct Data<'a> {
    arrangements: Vec<&'a Arrangement>,
    /// For each item.
    parents: Vec<Option<usize>>,
    links: Vec<LinkData<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LinkData<'a> {
    /// As positions among the items.
    ends: [usize; 2],
    class_name: String,
    label: Cow<'a, str>,
    is_two_way: bool,
    /// Whether it is drawn while nothing is selected.
    is_routed: bool,
}

pub fn metadata(sketch: &Sketch, layouts: &[Layout]) -> String {
    let data = Data {
        arrangements: layouts.iter().map(|layout| &layout.arrangement).collect(),
        parents: sketch.forest.items.iter().map(|item| Some(item.branch?.parent)).collect(),
        links: sketch.diagram.links.iter().filter_map(|link| link_data(sketch, link)).collect(),
    };
    format!("<metadata>{}</metadata>\n", embedded_json(&data))
}

fn link_data<'a>(sketch: &Sketch, link: &'a Link) -> Option<LinkData<'a>> {
    let [start, end] = link.ends.map(|shape| sketch.forest.homes[shape]);
    Some(LinkData {
        ends: [start?, end?],
        class_name: graph::link_class(link),
        label: safe(&link.label),
        is_two_way: link.kind.is_two_way(),
        is_routed: link.course == Course::Routed,
    })
}

/// A hidden layer for each layout.
pub fn other_links(sketch: &Sketch, layouts: &[Layout]) -> String {
    let layer = |layout| {
        format!("<g class=\"links\" display=\"none\">\n{}</g>\n", graph::links(sketch, layout))
    };
    layouts.iter().map(layer).collect()
}
