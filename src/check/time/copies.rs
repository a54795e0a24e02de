//! Stages that are copies: ties the tasks of each stage to those of the next.

use rustc_hash::FxHashMap;

use crate::check::resolve::Want;
use crate::check::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Lasting, Meaning, NamespaceId, Role, Stages};
use crate::source::{FileId, Span};

/// Where each copy is named as a stage.
pub type Named = FxHashMap<NamespaceId, Span>;

impl Checker<'_> {
    /// Checks one `stages` whose names are those of imports.
    pub(super) fn link_copies(&mut self, site: Site, names: &[Span], named: &mut Named) {
        let Some(copies) = self.stage_copies(site, names, named) else { return };
        for pair in copies.windows(2) {
            self.link_stage(pair[0], pair[1]);
        }
        self.model.stages.push(Stages { span: site.statement.span, copies });
    }

    fn stage_copies(
        &mut self,
        site: Site,
        names: &[Span],
        named: &mut Named,
    ) -> Option<Vec<NamespaceId>> {
        let copies = Vec::from_iter(names.iter().map(|&name| self.stage_copy(site, name, named)));
        let copies: Vec<NamespaceId> = copies.into_iter().collect::<Option<_>>()?;
        if copies.len() < 2 {
            let message = "`stages` needs two copies or more";
            let error = Diagnostic::at(Code::BadStages, site.statement.span, message);
            self.report(error.help("import the file once for each stage, each with its own `as`"));
            return None;
        }
        let file = self.file_of(copies[0]);
        let Some(other) = copies.iter().position(|&copy| self.file_of(copy) != file) else {
            return Some(copies);
        };
        let copy_of =
            |copy| format!("a copy of `{}`", self.program.sources[self.file_of(copy)].name);
        let error = Diagnostic::new(Code::BadStages, "the stages must be copies of one file")
            .label(names[other], copy_of(copies[other]))
            .label(names[0], copy_of(copies[0]));
        self.report(error);
        None
    }

    fn stage_copy(&mut self, site: Site, name: Span, named: &mut Named) -> Option<NamespaceId> {
        let alias = self.resolve_symbol(site.instance, &[self.plain_name(name)], Want::Copy)?;
        let Meaning::Alias(copy) = self.model.symbols[alias].meaning else { return None };
        let first = *named.entry(copy).or_insert(name);
        if first == name {
            return Some(copy);
        }
        self.report(self.stage_twice(name, first));
        None
    }

    fn file_of(&self, copy: NamespaceId) -> FileId {
        let own = &self.model.symbols[self.model.namespaces[copy].first_predefined];
        self.model.instances[own.instance].file
    }

    fn link_stage(&mut self, early: NamespaceId, next: NamespaceId) {
        let model = &mut self.model;
        model.namespaces[early].is_early_stage = true;
        for (earlier, later) in model.nodes_within(early).into_iter().zip(model.nodes_within(next))
        {
            if model.nodes[earlier].role == Role::Task {
                model.lasting.push(Lasting { earlier, later });
            }
        }
    }
}
