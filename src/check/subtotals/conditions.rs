//! The `where` of a subtotal: a condition on a node's texts.

use std::sync::Arc;

use crate::check::Checker;
use crate::check::loops::Variable;
use crate::check::place::{Ban, Place};
use crate::check::resolve::Want;
use crate::model::{Meaning, Model, NamespaceId, NodeId, RoundId, SymbolId, TextId};
use crate::source::Span;
use crate::syntax::mentions::Mentions;
use crate::syntax::tree::{Comparison, ExprId, ExprKind, Operator, Path};

/// A `where`, with the values of its round filled in.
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
    /// The round that gives the text, if one does.
    pub round: Option<RoundId>,
}

/// Something that the same `where` may have differently from round to round.
#[derive(PartialEq, Eq, Hash)]
pub enum Input {
    Truth(bool),
    Text(TextId),
    Attribute(Arc<str>),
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

    /// What tells it from the conditions that other rounds make of the same `where`.
    pub fn inputs(&self) -> Vec<Input> {
        match self {
            Self::Fixed(truth) => vec![Input::Truth(*truth)],
            Self::Has(test) => {
                vec![Input::Attribute(test.attribute.clone()), Input::Text(test.text)]
            }
            Self::Same(attributes) => attributes.clone().map(Input::Attribute).into(),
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
        let mentions = Mentions::in_expr(self.tree(place.instance), text).paths;
        let round = mentions.iter().find_map(|it| self.round_named(place.round, it.path[0].name));
        let cell =
            mentions.iter().find_map(|it| match self.start_of(place.round, it.path)?.variable {
                Variable::Cell(cell) => self.written_cell(cell),
                Variable::Number(_) | Variable::Text(_) => None,
            });
        let text_span =
            cell.map_or(written, |cell| self.first_cell(cell.row, cell.used.column).span);
        let text = self.model.texts[value].class;
        Some(Condition::Has(Test { attribute, text, span, text_span, round }))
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
        path: &'a Path,
        within: &[NamespaceId],
    ) -> Option<Arc<str>> {
        let names = self.one_name(place, path)?;
        let name = &names[names.len() - 1];
        let is_text =
            |symbol: &SymbolId| self.model.symbols[*symbol].meaning == Meaning::TextAttribute;
        let here = self.peek(place.instance, &names);
        let in_copy =
            |&copy: &NamespaceId| self.lookup(place.instance, copy, &name.text).filter(is_text);
        if let Some(symbol) = here.filter(is_text).or_else(|| within.iter().find_map(in_copy)) {
            self.record_uses(place.instance, &path[..path.len() - 1]);
            self.record_use(place.instance, name.span, symbol);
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
        let is_attribute = match &path[..] {
            _ if self.start_of(place.round, path).is_some() => false,
            [] | [_] => true,
            [owner @ .., _] => {
                let names =
                    Vec::from_iter(owner.iter().map(|segment| self.plain_name(segment.name)));
                self.peek(place.instance, &names).is_some_and(is_copy)
            }
        };
        is_attribute.then_some(path)
    }
}

fn is_logical(operator: Operator) -> bool {
    matches!(operator, Operator::And | Operator::Or | Operator::Implies | Operator::Iff)
}
