//! How tightly each operator binds: the one table that Rust code reads.
//!
//! The grammar needs a rule for each level. The tests here hold it to this table.

use super::tree::{Comparison, ExprKind, Operator};

/// The levels of an expression, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    If,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negate,
    /// A name, a literal, a call or brackets.
    Atom,
}

impl Precedence {
    fn of_operator(operator: Operator) -> Self {
        match operator {
            Operator::Iff => Self::Iff,
            Operator::Implies => Self::Implies,
            Operator::Or => Self::Or,
            Operator::And => Self::And,
            Operator::Add | Operator::Subtract => Self::Sum,
            Operator::Multiply | Operator::Divide => Self::Product,
        }
    }

    /// The level of the infix operator that is spelt this way, if there is one.
    pub fn of_infix(text: &str) -> Option<Self> {
        if Comparison::ALL.iter().any(|comparison| comparison.as_str() == text) {
            return Some(Self::Comparison);
        }
        let operator = Operator::ALL.iter().find(|operator| operator.as_str() == text)?;
        Some(Self::of_operator(*operator))
    }

    /// The level of an expression's outermost operator.
    pub fn of(kind: &ExprKind) -> Self {
        match kind {
            ExprKind::If(_) => Self::If,
            ExprKind::Chain(_, rest) => Self::of_operator(rest[0].0),
            ExprKind::Not(_) => Self::Not,
            ExprKind::Compare(..) => Self::Comparison,
            ExprKind::Negate(_) => Self::Negate,
            ExprKind::Number
            | ExprKind::Text
            | ExprKind::Selection(_)
            | ExprKind::Bool(_)
            | ExprKind::Path(_)
            | ExprKind::Group(_)
            | ExprKind::Call(..)
            | ExprKind::Dated(..)
            | ExprKind::Directed(..)
            | ExprKind::Wildcard
            | ExprKind::Invalid => Self::Atom,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::FileId;
    use crate::syntax::parse;

    const PREFIXES: [(&str, Precedence); 3] =
        [("if p then q else", Precedence::If), ("not", Precedence::Not), ("-", Precedence::Negate)];

    fn infixes() -> impl Iterator<Item = (&'static str, Precedence)> {
        let operators = Operator::ALL.iter().map(|operator| operator.as_str());
        let comparisons = Comparison::ALL.iter().map(|comparison| comparison.as_str());
        operators.chain(comparisons).map(|text| (text, Precedence::of_infix(text).unwrap()))
    }

    /// The level that the parser puts outermost, and its last operand; `None` if it refuses.
    fn outermost(expression: &str) -> Option<(Precedence, String)> {
        let text = format!("constraint {expression};");
        let (tree, errors) = parse(FileId::ROOT, &text);
        let root = tree.exprs.last().filter(|_| errors.is_empty())?;
        let last = root.kind.operands().last()?;
        Some((Precedence::of(&root.kind), text[tree[last].span.range()].into()))
    }

    #[test]
    fn the_parser_agrees_on_two_infix_operators() {
        for (left, first) in infixes() {
            for (right, second) in infixes() {
                let expected = if first < second {
                    Some((first, format!("b {right} c")))
                } else if first == second && first == Precedence::Comparison {
                    None
                } else {
                    Some((second, "c".into()))
                };
                assert_eq!(outermost(&format!("a {left} b {right} c")), expected, "{left} {right}");
            }
        }
    }

    #[test]
    fn the_parser_agrees_on_a_prefix_before_an_infix_operator() {
        for (prefix, first) in PREFIXES {
            for (infix, second) in infixes() {
                let expected = if first < second {
                    (first, format!("a {infix} b"))
                } else {
                    (second, "b".into())
                };
                let found = outermost(&format!("{prefix} a {infix} b"));
                assert_eq!(found, Some(expected), "{prefix} {infix}");
            }
        }
    }

    #[test]
    fn a_prefix_follows_only_an_operator_that_is_no_tighter() {
        let infixes = infixes().map(|(infix, level)| (format!("a {infix}"), level));
        let prefixes = PREFIXES.map(|(prefix, level)| (prefix.to_owned(), level));
        for (start, first) in infixes.chain(prefixes) {
            for (prefix, second) in PREFIXES {
                let operand = format!("{prefix} b");
                let found = outermost(&format!("{start} {operand}"));
                assert_eq!(
                    found,
                    (first <= second).then_some((first, operand)),
                    "{start} {prefix}"
                );
            }
        }
    }
}
