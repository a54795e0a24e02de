//! The fixes of errors about refinements. None edits a `for` or a pattern, since that would change others too.

use super::Checker;
use super::tables::is_listed;
use crate::diagnostic::{Edit, Fix};
use crate::model::NodeId;
use crate::source::{Span, line_end};
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::{Keyword, Statement, StatementKind, Way};

/// A refinement as it is written.
struct Written<'a> {
    block: &'a Statement,
    target: Span,
    way: &'a Way,
    is_only_way: bool,
    /// Whether its block says `exclusively`, and its target has other refinements.
    excludes_siblings: bool,
}

impl<'a> Checker<'a> {
    /// Takes a source out of a refinement; if it is the only one, the refinement with it.
    pub(super) fn source_removal(&self, refinement: NodeId, source: Span) -> Option<Fix> {
        let written = self.written(refinement)?;
        let [target, name] = [written.target, source].map(|span| unquoted(self.text(span)));
        let title = match written.way.sources[..] {
            [_] => format!("remove the refinement of `{target}` into `{name}`"),
            _ => format!("remove the source `{name}` from this refinement of `{target}`"),
        };
        Some(Fix::rewrite(title, [self.without_source(&written, source)?]))
    }

    /// The fix that takes a source out, and says with `requires` that the target still needs it.
    pub(super) fn source_as_requires(&self, refinement: NodeId, source: Span) -> Option<Fix> {
        let written = self.written(refinement)?;
        let is_only_source = written.way.sources.len() == 1;
        // A relation has no place for a refinement's body.
        if is_only_source && !written.way.body.is_empty() {
            return None;
        }
        let relation = format!("{} requires {};", self.text(written.target), self.text(source));
        let title = format!("write it as `{}`", unquoted(&relation));
        let removal = self.without_source(&written, source)?;
        let block = written.block.span;
        if written.is_only_way && is_only_source {
            let comments = self.program.eraser(block.file).words(block).text;
            return Some(Fix::rewrite(title, [Edit { span: block, text: comments + &relation }]));
        }
        let line_end = line_end(&self.program.sources[block.file].text);
        let addition = Edit { span: block.after(), text: format!("{line_end}{relation}") };
        Some(Fix::rewrite(title, [removal, addition]))
    }

    /// Takes a refinement out; if it is the only one of its block, the block with it.
    pub(super) fn refinement_removal(&self, refinement: NodeId) -> Option<Fix> {
        let removal = self.without_way(&self.written(refinement)?)?;
        Some(Fix::rewrite("remove this refinement", [removal]))
    }

    /// Takes a whole statement out.
    pub(super) fn statement_removal(&self, title: &str, statement: &Statement) -> Fix {
        Fix::rewrite(title, [self.program.eraser(statement.span.file).line(statement.span)])
    }

    /// Declares an element with another keyword.
    pub(super) fn redeclaration(&self, element: NodeId, keyword: Keyword) -> Option<Fix> {
        let title = format!("make `{}` a `{}`", self.local_name(element), keyword.as_str());
        let edit = Edit { span: self.keyword_span(element), text: keyword.as_str().into() };
        self.sites[element].round.is_none().then(|| Fix::rewrite(title, [edit]))
    }

    fn written(&self, refinement: NodeId) -> Option<Written<'a>> {
        let site = Some(self.sites[refinement]).filter(|site| site.round.is_none())?;
        let StatementKind::Refines { target, ways, exclusively } = &site.statement.kind else {
            return None;
        };
        let mut all_ways = ways.iter();
        if all_ways.any(|way| is_listed(self.tree(site.instance), site, way)) {
            return None;
        }
        let node = &self.model.nodes[refinement];
        let has_siblings =
            node.above.iter().any(|&element| self.model.nodes[element].below.len() > 1);
        Some(Written {
            block: site.statement,
            target: target.span(),
            way: ways.get(ways.partition_point(|way| way.span.end <= node.span.start))?,
            is_only_way: ways.len() == 1,
            excludes_siblings: exclusively.is_some() && has_siblings,
        })
    }

    fn without_source(&self, written: &Written, source: Span) -> Option<Edit> {
        let eraser = self.program.eraser(source.file);
        eraser.name(&written.way.sources, source, &[source]).or_else(|| self.without_way(written))
    }

    /// `None` if the block would go, and with it a rule about the ways of other blocks.
    fn without_way(&self, written: &Written) -> Option<Edit> {
        if written.is_only_way && written.excludes_siblings {
            return None;
        }
        let span = if written.is_only_way { written.block.span } else { written.way.span };
        Some(self.program.eraser(span.file).line(span))
    }
}
