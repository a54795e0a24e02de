//! Marks: one for each node and stage in each scope, with an importer's replacing those of its imports.

use std::collections::BTreeMap;

use super::place::Place;
use super::resolve::Want;
use super::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::ids::{IndexSlice, IndexVec};
use crate::model::{Claim, InstanceId, NodeId, Rule, ScenarioId};
use crate::syntax::tree::{Mark, Names, StatementKind};

type Marks = BTreeMap<NodeId, Rule>;

impl<'a> Checker<'a> {
    /// Adds to each scenario the marks that are in force in it, but for those that it inherits.
    pub(super) fn check_marks(&mut self) {
        self.collect_marks();
        let mut of_instance = IndexVec::from(vec![Marks::new(); self.model.instances.len()]);
        let mut of_scenario =
            IndexVec::<ScenarioId, _>::from(vec![Marks::new(); self.model.scenarios.len()]);
        let written = self.marks.len();
        let all = std::mem::take(&mut self.marks)
            .into_iter()
            .chain(std::mem::take(&mut self.implied_marks));
        for (position, (site, rule)) in all.enumerate() {
            let marks = if site.scenario == ScenarioId::TOP_LEVEL {
                &mut of_instance[site.instance]
            } else {
                &mut of_scenario[site.scenario]
            };
            if let Some((node, first)) = add(marks, rule).filter(|_| position < written) {
                let message = format!("`{}` has two different marks", self.local_name(node));
                let mut error = both(Diagnostic::new(Code::MarksDisagree, message), [rule, first]);
                let loops = &self.model.loops;
                let other = first.round.filter(|&round| Some(round) != rule.round);
                if let Some(row) = other.and_then(|round| loops.rows_around(round).next()) {
                    error = error.label(loops.row_span(row), "the first mark is for this row");
                }
                let removals = [first, rule].map(|rule| self.mark_removal(rule));
                let error = error.help("to try another mark, put it in a scenario");
                self.report_at(site, error.with_fixes(removals.into_iter().flatten()));
            }
        }
        self.inherit(
            InstanceId::ROOT,
            &mut of_instance,
            &mut IndexVec::from(vec![false; self.imports.len()]),
        );
        of_scenario[ScenarioId::TOP_LEVEL] = of_instance.swap_remove(InstanceId::ROOT);
        for (scenario, marks) in self.model.scenarios.iter_mut().zip(of_scenario) {
            scenario.rules.extend(marks.into_values());
        }
    }

    /// A mark in a `for` is that of all its rounds, and so stays.
    fn mark_removal(&self, rule: Rule) -> Option<Fix> {
        let span = rule.span.filter(|_| rule.round.is_none())?;
        let (node, mark) = rule.mark()?;
        let title = match rule.claim {
            Claim::Mark(..) if self.program.is_pattern_at(span) => return None,
            Claim::Mandatory(_) => "remove `mandatory`".into(),
            _ => format!("remove `{} {}`", mark.as_str(), self.local_name(node)),
        };
        Some(Fix::rewrite(title, [self.program.eraser(span.file).mark(span, &[span])?]))
    }

    fn collect_marks(&mut self) {
        for site in self.claims.clone() {
            let StatementKind::Mark { mark, nodes } = &site.statement.kind else { continue };
            for names in nodes {
                self.at(site, |checker| checker.mark(site, *mark, names));
            }
        }
    }

    fn mark(&mut self, site: Site<'a>, mark: Mark, names: &'a Names) {
        let place = Place::of(site);
        let paths = self.listed(place, names);
        // A mark whose list is empty needs no stage.
        let path = names.stage().filter(|_| !paths.is_empty());
        let stage = path.map(|path| self.stage(place, path));
        for path in paths {
            let Some(node) = self.resolve_node(site.instance, &path, Want::Node) else { continue };
            let mut rule = site.rule(names.span(), Claim::Mark(node, mark));
            match (self.model.stages_of(node), stage) {
                (_, Some(None)) => continue,
                (Some(stages), Some(Some(stage))) => {
                    rule.claim = Claim::Mark(stages.at(node, stage), mark)
                }
                (Some(stages), None) if mark == Mark::Deny => {
                    rule.throughout = stages.never.get(&node).copied()
                }
                (Some(stages), None) if mark == Mark::Free => {
                    let freed = |state| (site, site.rule(names.span(), Claim::Mark(state, mark)));
                    self.implied_marks.extend(stages.states(node).map(freed));
                }
                _ => {}
            }
            self.marks.push((site, rule));
        }
    }

    /// Adds the marks of an instance's imports to its own.
    fn inherit(
        &mut self,
        instance: InstanceId,
        marks: &mut IndexSlice<InstanceId, [Marks]>,
        done: &mut IndexSlice<InstanceId, [bool]>,
    ) {
        if std::mem::replace(&mut done[instance], true) {
            return;
        }
        let mut inherited = Marks::new();
        for (imported, path) in self.imports[instance].clone() {
            self.inherit(imported, marks, done);
            // What a file asserts is to be reached by its last stage.
            let is_early_stage = self.model.instances[imported].namespace
                != self.model.instances[instance].namespace
                && self.model.namespace_of(imported).is_early_stage;
            for (&node, &rule) in &marks[imported] {
                let waits = is_early_stage && rule.mark() == Some((node, Mark::Assert));
                if waits || marks[instance].contains_key(&node) {
                    continue;
                }
                if let Some((node, first)) = add(&mut inherited, rule) {
                    let name = self.local_name(node);
                    let error = Diagnostic::at(
                        Code::ImportsDisagree,
                        path,
                        format!("two imports disagree on the mark of `{name}`"),
                    );
                    self.report(both(error, [first, rule]).help(format!(
                        "settle it in this file: `assert`, `deny` or `free` `{name}`"
                    )));
                }
            }
        }
        marks[instance].append(&mut inherited);
    }
}

/// Adds a mark, unless its node has one. If that one differs, it is returned.
fn add(marks: &mut Marks, rule: Rule) -> Option<(NodeId, Rule)> {
    let (node, _) = rule.mark()?;
    let first = marks.entry(node).or_insert(rule);
    if first.mark() != rule.mark() {
        return Some((node, *first));
    }
    // A plain `deny` says more than one in the last stage.
    if rule.throughout.is_some() && first.throughout.is_none() {
        *first = rule;
    }
    None
}

/// Labels the places of two marks that disagree.
fn both(mut error: Diagnostic, rules: [Rule; 2]) -> Diagnostic {
    for rule in rules {
        let Some((span, (_, mark))) = rule.span.zip(rule.mark()) else { continue };
        let message = match mark {
            Mark::Assert => "asserted here",
            Mark::Deny => "denied here",
            Mark::Free => "freed here",
        };
        error = error.label(span, message);
    }
    error
}
