//! The `where` of a subtotal: a condition on a node's texts.

use std::sync::Arc;

use crate::check::Checker;
use crate::check::place::{Ban, Place};
use crate::check::resolve::Want;
use crate::model::{Meaning, Model, NamespaceId, NodeId, SymbolId, TextId};
use crate::source::Span;
use crate::syntax::tree::{Comparison, ExprId, ExprKind, Operator, Path};

/// A `where`, with the cells of its row filled in.
pub enum Condition {
    /// The condition does not depend on the node.
    Fixed(bool),
    Has(Test),
    /// The node has the same text in two attributes.
    Same([Arc<str>; 2]),
    Not(Box<Condition>),
    Chain(Operator, Vec<Condition>),
}

/// `attribute == text`.
pub struct Test {
    pub attribute: Arc<str>,
    /// The text's class.
    pub text: TextId,
    /// The whole comparison.
    pub span: Span,
    /// The string or the cell.
    pub text_span: Span,
    pub reads_cell: bool,
}

impl Condition {
    /// Whether a node passes.
    pub fn holds(&self, model: &Model, node: NodeId) -> bool {
        let class = |attribute: &str| model.text_of(node, attribute).class;
        let holds = |part: &Self| part.holds(model, node);
        match self {
            Self::Fixed(truth) => *truth,
            Self::Has(test) => class(&test.attribute) == test.text,
            Self::Same([one, other]) => class(one) == class(other),
            Self::Not(inner) => !holds(inner),
            Self::Chain(Operator::And, parts) => parts.iter().all(holds),
            Self::Chain(Operator::Iff, parts) => {
                parts.iter().fold(true, |left, part| left == holds(part))
            }
            Self::Chain(Operator::Implies, parts) => parts
                .split_last()
                .is_some_and(|(last, premises)| !premises.iter().all(holds) || holds(last)),
            Self::Chain(_, parts) => parts.iter().any(holds),
        }
    }

    /// The conditions that must each hold for it to hold.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::Chain(Operator::And, parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self],
        }
    }

    /// All that the same `where` may have differently from row to row.
    pub fn inputs(&self) -> Vec<usize> {
        match self {
            Self::Fixed(truth) => vec![usize::from(*truth)],
            Self::Has(test) => vec![test.text.index()],
            Self::Same(_) => Vec::new(),
            Self::Not(inner) => inner.inputs(),
            Self::Chain(_, parts) => parts.iter().flat_map(Self::inputs).collect(),
        }
    }

    /// Its comparisons with a text; those under a `not` too, if asked for.
    pub fn tests(&self, with_negated: bool) -> Vec<&Test> {
        match self {
            Self::Has(test) => vec![test],
            Self::Not(inner) if with_negated => inner.tests(with_negated),
            Self::Chain(_, parts) => {
                parts.iter().flat_map(|part| part.tests(with_negated)).collect()
            }
            Self::Fixed(_) | Self::Same(_) | Self::Not(_) => Vec::new(),
        }
    }
}

impl<'a> Checker<'a> {
    /// The condition of a subtotal that selects within some namespaces.
    pub fn condition(
        &mut self,
        place: Place,
        id: ExprId,
        within: &[NamespaceId],
    ) -> Option<Condition> {
        let expr = self.tree(place.instance).ungrouped(id);
        match &expr.kind {
            &ExprKind::Not(inner) => {
                Some(Condition::Not(self.condition(place, inner, within)?.into()))
            }
            ExprKind::Chain(_, rest) if is_logical(rest[0].0) => {
                let parts = Vec::from_iter(
                    expr.kind.operands().map(|part| self.condition(place, part, within)),
                );
                Some(Condition::Chain(rest[0].0, parts.into_iter().collect::<Option<_>>()?))
            }
            &ExprKind::Compare(comparison @ (Comparison::Equal | Comparison::Unequal), sides) => {
                let same = self.comparison(place, expr.span, sides, within)?;
                Some(if comparison == Comparison::Equal {
                    same
                } else {
                    Condition::Not(same.into())
                })
            }
            _ => {
                let place = place.without_names(Ban::Selection);
                self.condition_on_cells(place, id).map(Condition::Fixed)
            }
        }
    }

    fn comparison(
        &mut self,
        place: Place,
        span: Span,
        sides: [ExprId; 2],
        within: &[NamespaceId],
    ) -> Option<Condition> {
        let [left, right] = sides.map(|side| self.attribute_path(place, side));
        let (attribute, text) = match (left, right) {
            (None, None) => return self.fixed_equality(place, sides).map(Condition::Fixed),
            (Some(attribute), None) => (attribute, sides[1]),
            (None, Some(attribute)) => (attribute, sides[0]),
            (Some(left), Some(right)) => {
                let left = self.text_attribute(place, left, within)?;
                return Some(Condition::Same([left, self.text_attribute(place, right, within)?]));
            }
        };
        let attribute = self.text_attribute(place, attribute, within)?;
        let value = self.text_value(place, text)?;
        let value = self.intern(&value);
        let written = self.expr(place, text).span;
        let cell =
            place.row.and_then(|row| Some((row, *self.reading(row).uses_in(written).first()?)));
        let text_span = cell.map_or(written, |(row, used)| self.first_cell(row, used.column).span);
        let text = self.model.texts[value].class;
        Some(Condition::Has(Test { attribute, text, span, text_span, reads_cell: cell.is_some() }))
    }

    fn fixed_equality(&mut self, place: Place, sides: [ExprId; 2]) -> Option<bool> {
        if self.are_texts(place, sides) {
            return self.are_same_text(place, sides);
        }
        let place = place.without_names(Ban::Selection);
        let [left, right] = sides.map(|side| self.number(place, side));
        Some(self.model.terms.constant(left?) == self.model.terms.constant(right?))
    }

    /// The name of a text attribute, in the place of the selected node's text.
    fn text_attribute(
        &mut self,
        place: Place,
        path: &Path,
        within: &[NamespaceId],
    ) -> Option<Arc<str>> {
        let name = path.0[path.0.len() - 1];
        let is_text =
            |symbol: &SymbolId| self.model.symbols[*symbol].meaning == Meaning::TextAttribute;
        let here = self.peek(place.instance, &path.0);
        let in_copy = |&copy: &NamespaceId| {
            self.lookup(place.instance, copy, &self.name(name)).filter(is_text)
        };
        if let Some(symbol) = here.filter(is_text).or_else(|| within.iter().find_map(in_copy)) {
            self.record_uses(place.instance, &path.0[..path.0.len() - 1]);
            self.model.references.push((name, symbol));
            return Some(self.model.symbols[symbol].name.clone());
        }
        match here {
            Some(other) => self.wrong_kind(path.span(), Some(other), Want::Text.noun()),
            None => {
                let namespace = self.model.instances[place.instance].namespace;
                self.unknown(place.instance, namespace, name, Want::Text);
            }
        }
        None
    }

    /// A side of a comparison that stands for the selected node's text: a bare name, or `copy.name`.
    fn attribute_path(&self, place: Place, id: ExprId) -> Option<&'a Path> {
        let ExprKind::Path(path) = &self.tree(place.instance).ungrouped(id).kind else {
            return None;
        };
        let is_copy =
            |symbol: SymbolId| matches!(self.model.symbols[symbol].meaning, Meaning::Alias(_));
        let is_attribute = match path.0[..] {
            [_] => true,
            _ if self.cell_at(place.row, path).is_some() => false,
            _ => self.peek(place.instance, &path.0[..path.0.len() - 1]).is_some_and(is_copy),
        };
        is_attribute.then_some(path)
    }
}

fn is_logical(operator: Operator) -> bool {
    matches!(operator, Operator::And | Operator::Or | Operator::Implies | Operator::Iff)
}
