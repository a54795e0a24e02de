//! `refines ... exclusively`: at most one of an element's refinements holds.

use rustc_hash::FxHashSet;

use super::Checker;
use super::sites::Site;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Claim, NodeId, Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::{Comparison, StatementKind};

impl<'a> Checker<'a> {
    /// Adds a rule for each element that has such a block, however many it has.
    pub(super) fn check_exclusive(&mut self) {
        let mut seen = FxHashSet::default();
        for index in 0..self.blocks.len() {
            let block = &self.blocks[index];
            let site = block.site;
            let StatementKind::Refines { exclusively: Some(word), .. } = site.statement.kind else {
                continue;
            };
            let Some(node) = block.element.filter(|&node| seen.insert(node)) else { continue };
            let span = site.statement.span.to(word);
            let formula = self.at_most_one_way(node);
            self.add_rule(site, span, Claim::Exclusive { node, formula });
            self.refuse_impossible_ways(node, span);
            self.warn_of_joined_rows(site, node, span);
        }
    }

    /// Under `by`, a list of the rows' names is one way that needs them all, though it reads like a choice.
    fn warn_of_joined_rows(&mut self, site: Site<'a>, element: NodeId, rule: Span) {
        let is_joined = site.round.is_some_and(|round| self.model.loops[round].records().len() > 1);
        let [way] = self.model.nodes[element].below[..] else { return };
        if is_joined && self.model.nodes[way].below.len() > 1 {
            let warning = Diagnostic::at(
                Code::OnlyWay,
                rule,
                "there is only one way to choose from, and it needs all its sources",
            )
            .help("for a way for each row, put this `refines` in a `for` without `by`");
            self.report_at(site, warning);
        }
    }

    fn at_most_one_way(&mut self, element: NodeId) -> TermId {
        let ways = self.model.nodes[element].below.iter().map(|way| way.term());
        let count = self.model.terms.push(Term::Count(ways.collect()));
        let one = self.model.terms.push(Term::Number(Number::ONE));
        self.model.terms.push(Term::Compare(Comparison::AtMost, [count, one]))
    }

    fn refuse_impossible_ways(&mut self, element: NodeId, rule: Span) {
        let mut refused = FxHashSet::default();
        for way in self.model.nodes[element].below.clone() {
            if !self.is_whole[way] || refused.contains(&way) {
                continue;
            }
            let Some(larger) = self.siblings_with_sources_of(way).next() else { continue };
            if refused.insert(larger) {
                let message =
                    format!("this way to refine `{}` can never hold", self.local_name(element));
                let error = Diagnostic::new(Code::ImpossibleWay, message)
                    .label(self.model.nodes[larger].span, "it has all the sources of another way")
                    .label(self.model.nodes[way].span, "which would hold too")
                    .label(rule, "but at most one may")
                    .help("give the other way a task of its own, to tell the two apart")
                    .with_fixes(self.refinement_removal(larger));
                self.report_at(self.sites[larger], error);
            }
        }
        // The lints would say the same of them.
        for way in refused {
            self.is_whole[way] = false;
        }
    }
}
