//! A diagram as trees. A shape that serves several goals is drawn under the first, and *echoed* under the others.
//!
//! A refinement with nothing to say gets no shape: the *tag* under a goal tells "and" from "or".

use crate::diagram::{Diagram, Edge};
use crate::model::Role;

/// A page folds nothing in a diagram with up to so many items.
const MOST_UNFOLDED: usize = 70;

/// All items, each before those below it.
pub struct Forest {
    pub items: Vec<Item>,
    /// For each shape, the item that draws it in full.
    pub homes: Vec<Option<usize>>,
}

/// One place where a shape is drawn.
pub struct Item {
    pub shape: usize,
    pub is_echo: bool,
    pub branch: Option<Branch>,
    pub children: Vec<usize>,
    /// How its children combine: "and", "or", "one of", or nothing.
    pub tag: &'static str,
    /// The elements below it.
    pub count: usize,
    pub is_folded: bool,
}

/// The line up to an item's parent.
#[derive(Clone, Copy)]
pub struct Branch {
    pub parent: usize,
    pub tie: Tie,
}

#[derive(Clone, Copy)]
pub enum Tie {
    /// The shape of a refinement.
    Way(usize),
    /// A position in the links.
    Link(usize),
}

/// What hangs under a shape.
#[derive(Clone, Default)]
struct Family {
    children: Vec<(usize, Tie)>,
    tag: &'static str,
}

impl Forest {
    /// Depth-first search from each root, in order of declaration.
    pub fn new(diagram: &Diagram) -> Self {
        let families = families(diagram);
        let panel = |shape: usize| diagram.shapes[shape].panel;
        let mut is_root = Vec::from_iter(families.iter().map(Option::is_some));
        for (parent, family) in families.iter().enumerate() {
            for &(child, _) in family.iter().flat_map(|family| &family.children) {
                is_root[child] &= panel(child) != panel(parent);
            }
        }
        let mut forest = Self { items: Vec::new(), homes: vec![None; families.len()] };
        // Where stages are merged there may be a cycle, which has no root.
        let mut starts = Vec::from_iter((0..families.len()).filter(|&at| families[at].is_some()));
        starts.sort_by_key(|&shape| !is_root[shape]);
        for start in starts {
            let mut pending =
                Vec::from_iter(forest.homes[start].is_none().then_some((start, None)));
            while let Some((shape, branch)) = pending.pop() {
                let is_echo = forest.homes[shape].is_some() || panel(shape) != panel(start);
                let family = families[shape].as_ref().filter(|_| !is_echo);
                let parent = forest.add(shape, branch, family);
                let children = family.iter().flat_map(|family| family.children.iter().rev());
                pending.extend(children.map(|&(child, tie)| (child, Some(Branch { parent, tie }))));
            }
        }
        forest.count_elements(diagram);
        forest
    }

    /// An echo has no family.
    fn add(&mut self, shape: usize, branch: Option<Branch>, family: Option<&Family>) -> usize {
        let position = self.items.len();
        if let Some(branch) = branch {
            self.items[branch.parent].children.push(position);
        }
        if family.is_some() {
            self.homes[shape] = Some(position);
        }
        self.items.push(Item {
            shape,
            is_echo: family.is_none(),
            branch,
            children: Vec::new(),
            tag: family.map_or("", |family| family.tag),
            count: 0,
            is_folded: false,
        });
        position
    }

    fn count_elements(&mut self, diagram: &Diagram) {
        for position in (0..self.items.len()).rev() {
            let Item { shape, branch, count, .. } = self.items[position];
            if let Some(branch) = branch {
                let is_element = diagram.shapes[shape].role != Role::Refinement;
                self.items[branch.parent].count += count + usize::from(is_element);
            }
        }
    }

    /// In a large diagram, folds each largest subtree that no plan uses.
    pub fn fold_unused(&mut self, diagram: &Diagram) {
        if self.items.len() <= MOST_UNFOLDED {
            return;
        }
        let mut is_unused = vec![true; self.items.len()];
        for (position, item) in self.items.iter().enumerate().rev() {
            is_unused[position] &= item.is_echo || diagram.shapes[item.shape].is_unused;
            if let Some(branch) = item.branch {
                is_unused[branch.parent] &= is_unused[position];
            }
        }
        let mut is_hidden = vec![false; self.items.len()];
        for position in 0..self.items.len() {
            let parent = self.items[position].branch.map(|branch| branch.parent);
            is_hidden[position] =
                parent.is_some_and(|it| is_hidden[it] || self.items[it].is_folded);
            let item = &mut self.items[position];
            let is_element = diagram.shapes[item.shape].role != Role::Refinement;
            item.is_folded =
                is_unused[position] && is_element && item.count > 0 && !is_hidden[position];
        }
    }

    /// The tops of the trees.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.items.len()).filter(|&item| self.items[item].branch.is_none())
    }
}

/// For each shape; `None` for a refinement that is only a line.
fn families(diagram: &Diagram) -> Vec<Option<Family>> {
    let shapes = &diagram.shapes;
    let mut below = vec![Vec::new(); shapes.len()];
    for edge in &diagram.edges {
        below[edge.upper].push(edge.lower);
    }
    let sources = |way: usize| below[way].iter().map(move |&source| (source, Tie::Way(way)));
    let mut families = vec![Some(Family::default()); shapes.len()];
    for way in (0..shapes.len()).filter(|&at| shapes[at].role == Role::Refinement) {
        families[way] = Some(Family { children: sources(way).collect(), tag: "" });
    }
    for goal in (0..shapes.len()).filter(|&at| shapes[at].role != Role::Refinement) {
        let ways = &below[goal];
        let mut children = Vec::new();
        for &way in ways {
            let is_silent = shapes[way].label.is_empty() && shapes[way].lines.is_empty();
            if is_silent && (ways.len() == 1 || below[way].len() == 1) {
                children.extend(sources(way));
                families[way] = None;
            } else {
                children.push((way, Tie::Way(way)));
            }
        }
        let tag = match (ways.len(), children.len()) {
            (_, 0 | 1) => "",
            (1, _) => "and",
            _ if shapes[goal].is_exclusive => "one of",
            _ => "or",
        };
        families[goal] = Some(Family { children, tag });
    }
    for (position, link) in diagram.links.iter().enumerate() {
        if let Some(Edge { lower, upper }) = link.hanging()
            && let Some(family) = &mut families[upper]
        {
            family.children.push((lower, Tie::Link(position)));
        }
    }
    families
}
