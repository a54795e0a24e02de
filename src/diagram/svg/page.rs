//! What a picture brings for a page: its other arrangements, and its links. `picture.js` reads them.

use std::borrow::Cow;

use maud::{Markup, html};
use serde::Serialize;

use super::graph;
use crate::diagram::layout::{Arrangement, Layout, Sketch};
use crate::diagram::{Course, Link};
use crate::render::html::embedded_json;
use crate::syntax::characters::safe;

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

pub fn metadata(sketch: &Sketch, layouts: &[Layout]) -> Markup {
    let data = Data {
        arrangements: layouts.iter().map(|layout| &layout.arrangement).collect(),
        parents: sketch.forest.items.iter().map(|item| Some(item.branch?.parent)).collect(),
        links: sketch.diagram.links.iter().filter_map(|link| link_data(sketch, link)).collect(),
    };
    html! { metadata { (embedded_json(&data)) } }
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
pub fn other_links(sketch: &Sketch, layouts: &[Layout]) -> Markup {
    html! {
        @for layout in layouts { g.links display="none" { "\n" (graph::links(sketch, layout)) } }
    }
}
