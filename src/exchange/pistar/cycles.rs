//! Breaks the cycles of refinement, which piStar allows and a goal model does not.

use rustc_hash::FxHashSet;

use super::graph::{Element, Graph};

impl Graph<'_> {
    /// Turns each refinement link that closes a cycle into a remark, and marks the other sources.
    pub(super) fn break_cycles(&mut self) {
        let children_of = |element: &Element| [&element.all_of[..], &element.any_of[..]].concat();
        let children: Vec<Vec<usize>> = self.elements.iter().map(children_of).collect();
        let closing = back_edges(&children);
        for (parent, children) in children.into_iter().enumerate() {
            let stays = |child: &usize| !closing.contains(&(parent, *child));
            self.elements[parent].all_of.retain(stays);
            self.elements[parent].any_of.retain(stays);
            for child in children {
                if stays(&child) {
                    self.elements[child].is_source = true;
                } else {
                    self.remark_on_cycle(parent, child);
                }
            }
        }
    }

    fn remark_on_cycle(&mut self, parent: usize, child: usize) {
        self.count("circular link");
        let parent = &self.elements[parent].name;
        let child = &self.elements[child].name;
        self.remarks.push(format!("{child} refines {parent} (circular link)"));
    }
}

/// The back edges of a depth-first search, each as parent and child. Without them no cycle is left.
/// The search starts from the roots, so that a cycle is cut where it leads back up.
fn back_edges(children: &[Vec<usize>]) -> FxHashSet<(usize, usize)> {
    let count = children.len();
    let sources: FxHashSet<usize> = children.iter().flatten().copied().collect();
    let roots = (0..count).filter(|element| !sources.contains(element));
    let mut unvisited: Vec<_> = children.iter().map(|children| children.iter()).collect();
    let mut is_on_path = vec![false; count];
    let mut back_edges = FxHashSet::default();
    for start in roots.chain(0..count) {
        let mut path = vec![start];
        while let Some(&parent) = path.last() {
            let next = unvisited[parent].next();
            is_on_path[parent] = next.is_some();
            match next {
                Some(&child) if is_on_path[child] => _ = back_edges.insert((parent, child)),
                Some(&child) => path.push(child),
                None => _ = path.pop(),
            }
        }
    }
    back_edges
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_is_cut_where_it_leads_back_towards_the_root() {
        let found = back_edges(&[vec![1], vec![0], vec![1]]);
        assert_eq!(Vec::from_iter(found), [(0, 1)]);
        assert!(back_edges(&[vec![1, 2], vec![2], vec![]]).is_empty());
    }
}
