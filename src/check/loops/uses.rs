//! Each use of a name in a `for` is recorded once, whether its block was written out often or never.

use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::model::{InstanceId, Meaning};
use crate::syntax::mentions::{Mention, Mentions, Usage};
use crate::syntax::tree::Segment;

impl<'a> Checker<'a> {
    /// Completes the model's `references`.
    pub fn record_uses_in_loops(&mut self) {
        if self.program.unrolled.has_loops {
            for instance in self.model.instances.indices() {
                self.record_uses_in(instance);
            }
            let mut references = std::mem::take(&mut self.model.references);
            let mut seen = FxHashSet::default();
            references.retain(|&(span, symbol)| self.is_cell(span) || seen.insert((span, symbol)));
            self.model.references = references;
        }
        let of_families = std::mem::take(&mut self.families.uses);
        self.model
            .references
            .extend(of_families.into_iter().map(|((_, word), symbol)| (word, symbol)));
    }

    fn record_uses_in(&mut self, instance: InstanceId) {
        let tree = self.tree(instance);
        for statement in
            super::outermost_loops(&tree.statements, self.model.instances[instance].file)
        {
            for Mention { path, usage } in Mentions::of(tree, statement).paths {
                let is_use = match usage {
                    Usage::Setting => true,
                    Usage::Other => !self.is_variable(tree, path[0].name),
                    Usage::Declared | Usage::Title | Usage::Index => false,
                };
                if is_use {
                    self.record_uses(instance, path);
                }
            }
        }
    }

    /// Records the uses in a path that may never be resolved. A name with indices counts as the
    /// first of its family.
    pub fn record_uses(&mut self, viewer: InstanceId, path: &[Segment]) {
        let own = self.model.instances[viewer].namespace;
        let mut namespace = own;
        let mut is_after_node = false;
        for segment in path {
            let name = self.name(segment.name);
            let find = |namespace| match segment.indices {
                Some(_) => {
                    let family =
                        &self.model.families[self.family_named(viewer, namespace, &name)?];
                    Some(family.members.first()?.symbol)
                }
                None => self.lookup(viewer, namespace, &name),
            };
            let Some(symbol) = find(namespace).or_else(|| find(own).filter(|_| is_after_node))
            else {
                return;
            };
            self.record_use(viewer, segment.name, symbol);
            match self.model.symbols[symbol].meaning {
                Meaning::Alias(copy) => namespace = copy,
                _ => is_after_node = true,
            }
        }
    }
}
