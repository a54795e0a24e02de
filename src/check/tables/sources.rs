//! Finds the names that each refinement lists, and drops a refinement whose lists are all empty.

use crate::check::place::Place;
use crate::check::{Checker, Refinement, Site};
use crate::ids::IndexVec;
use crate::model::{Claim, Meaning, NodeId};
use crate::syntax::tree::{Names, Tree, Way};

impl<'a> Checker<'a> {
    /// This waits until all names are declared, since `known` asks which are.
    pub fn list_sources(&mut self) {
        let mut blocks = std::mem::take(&mut self.blocks);
        let mut is_dropped = self.model.per_node(false);
        for block in &mut blocks {
            let site = block.site;
            for refinement in &mut block.refinements {
                let stays = self.at(site, |checker| checker.list(site, refinement));
                is_dropped[refinement.node] = !stays;
            }
        }
        self.blocks = blocks;
        if is_dropped.contains(&true) {
            self.drop_refinements(&is_dropped);
        }
    }

    /// Fills in a refinement's sources, and says whether it stays.
    fn list(&mut self, site: Site<'a>, refinement: &mut Refinement<'a>) -> bool {
        let Refinement { node, way, sources, .. } = refinement;
        for names in &way.sources {
            sources.extend(self.listed(Place::of(site), names));
        }
        if way.sources.is_empty() || !is_listed(self.tree(site.instance), site, way) {
            return true;
        }
        let Some(first) = sources.first() else {
            self.note_dropped(site, way);
            return false;
        };
        if self.is_cell(first.span()) {
            self.model.nodes[*node].span = first.span();
        }
        if let Some(label) = way.label.as_ref().and_then(|label| self.declared_name(site, label)) {
            self.name_node(*node, label, None);
        }
        true
    }

    /// Takes some refinements out, and numbers the other nodes anew. Nothing is linked to them yet.
    fn drop_refinements(&mut self, is_dropped: &IndexVec<NodeId, bool>) {
        let mut kept = (0..).map(NodeId::new);
        let new_ids: IndexVec<NodeId, Option<NodeId>> =
            is_dropped.iter().map(|&dropped| if dropped { None } else { kept.next() }).collect();
        let renumber = |node: &mut NodeId| new_ids[*node].map(|new| *node = new).is_some();

        retain(&mut self.model.nodes, is_dropped);
        retain(&mut self.sites, is_dropped);
        for namespace in &mut self.model.namespaces {
            namespace.nodes.retain_mut(renumber);
        }
        for symbol in &mut self.model.symbols {
            if let Meaning::Node(node) = &mut symbol.meaning {
                renumber(node);
                symbol.term = Some(node.term());
            }
        }
        for (_, rule) in &mut self.marks {
            if let Claim::Mandatory(node) = &mut rule.claim {
                renumber(node);
            }
        }
        self.bodies.retain_mut(|body| renumber(&mut body.node));
        for block in &mut self.blocks {
            block.refinements.retain_mut(|refinement| renumber(&mut refinement.node));
        }
    }
}

/// Whether a refinement's sources may come to none. Its label then waits until that is known.
pub fn is_listed(tree: &Tree, site: Site, way: &Way) -> bool {
    let is_pattern = |names: &Names| matches!(names, Names::Path(path) if tree.is_pattern(path));
    site.round.is_some() || way.sources.iter().any(is_pattern)
}

fn retain<T>(items: &mut IndexVec<NodeId, T>, is_dropped: &IndexVec<NodeId, bool>) {
    let mut is_dropped = is_dropped.iter();
    items.retain(|_| is_dropped.next() == Some(&false));
}
