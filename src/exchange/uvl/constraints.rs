//! Translates a constraint as it is parsed, by precedence climbing.
//!
//! Both languages rank their operators alike. But `=>` groups to the left in UVL, and `implies` to the right.

use super::naming::{Key, Naming};
use super::token::{Cursor, Kind, Name, too_many_digits};
use super::tree::{FeatureId, Tree, Value};
use super::{mistake, no_counterpart};
use crate::diagnostic::{Code, Diagnostic};
use crate::exchange::importer::ensure_size;
use crate::limits;
use crate::number::Number;
use crate::source::Span;
use crate::syntax::precedence::Precedence;
use crate::words::closest;

/// A part of a constraint, translated.
struct Phrase {
    text: String,
    /// The precedence of its outermost operator.
    rank: Precedence,
    sort: Sort,
    /// How deeply its brackets nest.
    depth: usize,
    span: Span,
}

enum Sort {
    Formula,
    /// A feature with a value. As a condition, it says that the feature is chosen.
    Typed,
    Constant(Number),
    /// A feature's attribute: this number if it is chosen, and else 0.
    Attribute(FeatureId, Number),
    /// Any other number.
    Varying,
}

pub struct Translator<'a> {
    pub tree: &'a Tree<'a>,
    pub naming: &'a Naming<'a>,
}

/// An operator between two operands: its spelling in the model, and its rank.
fn infix(sign: &str) -> Option<(&str, Precedence)> {
    let word = match sign {
        "<=>" => "iff",
        "=>" => "implies",
        "|" => "or",
        "&" => "and",
        "==" | "!=" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/" => sign,
        _ => return None,
    };
    Some((word, Precedence::of_infix(word)?))
}

impl<'a> Translator<'a> {
    /// The formula that some tokens say.
    pub fn formula(&self, mut cursor: Cursor<'a, '_>) -> Result<String, Diagnostic> {
        let phrase = self.tighter_than(None, &mut cursor, 0)?;
        cursor.expect_end()?;
        Ok(phrase.formula()?.text)
    }

    /// An operand, with all the operators after it that rank above one.
    fn tighter_than(
        &self,
        outer: Option<Precedence>,
        cursor: &mut Cursor<'a, '_>,
        nesting: usize,
    ) -> Result<Phrase, Diagnostic> {
        let mut left = self.operand(cursor, nesting)?;
        while let Some((word, rank)) = infix(cursor.peek()).filter(|op| Some(op.1) > outer) {
            cursor.take();
            let right = self.tighter_than(Some(rank), cursor, nesting)?;
            left = self.joined(left, word, rank, right)?;
            ensure_shallow(left.depth, left.span)?;
            ensure_size(left.text.len(), left.span)?;
        }
        Ok(left)
    }

    fn operand(&self, cursor: &mut Cursor<'a, '_>, nesting: usize) -> Result<Phrase, Diagnostic> {
        let start = cursor.place();
        ensure_shallow(nesting, start)?;
        let phrase = if cursor.eat("(") {
            let inner = self.tighter_than(None, cursor, nesting + 1)?;
            cursor.expect(")")?;
            if inner.rank == Precedence::Atom { inner } else { inner.bracketed() }
        } else if cursor.eat("!") {
            let inner = self.tighter_than(Some(Precedence::Not), cursor, nesting + 1)?.formula()?;
            Phrase {
                text: format!("not {}", inner.text),
                rank: Precedence::Not,
                depth: inner.depth + 1,
                ..inner
            }
        } else if cursor.eat("-") {
            let minus_one = Phrase::constant(-&Number::ONE, start);
            self.joined(minus_one, "*", Precedence::Product, self.operand(cursor, nesting + 1)?)?
                .bracketed()
        } else if cursor.kind() == Some(Kind::Number) {
            Phrase::constant(cursor.number()?, start)
        } else if cursor.kind() == Some(Kind::SingleQuoted) {
            return Err(no_counterpart(start, "a constraint on a text"));
        } else if matches!(cursor.peek(), "true" | "false") {
            Phrase::atom(cursor.take().into(), Sort::Formula, start)
        } else {
            self.named(cursor)?
        };
        ensure_shallow(phrase.depth, start)?;
        Ok(Phrase { span: start.to(cursor.last), ..phrase })
    }

    /// A feature, one of its attributes, or a call.
    fn named(&self, cursor: &mut Cursor<'a, '_>) -> Result<Phrase, Diagnostic> {
        let name = cursor.name()?;
        if cursor.eat("(") {
            return match name.text {
                "sum" => self.sum(cursor),
                "avg" | "len" | "floor" | "ceil" => {
                    Err(no_counterpart(name.span, &format!("`{}`", name.text)))
                }
                _ => Err(mistake(name.span, format!("UVL has no function `{}`", name.text))),
            };
        }
        let id = self.feature(name)?;
        if cursor.eat(".") {
            return self.attribute(id, cursor.name()?);
        }
        let sort = if self.tree.features[id].is_typed { Sort::Typed } else { Sort::Formula };
        Ok(Phrase::atom(self.naming.features[id].clone(), sort, name.span))
    }

    fn feature(&self, name: Name) -> Result<FeatureId, Diagnostic> {
        self.tree.named.get(name.text).copied().ok_or_else(|| {
            let error = mistake(name.span, format!("there is no feature `{}`", name.text));
            let known = self.tree.features.iter().map(|feature| feature.name.text);
            closest(name.text, known).into_iter().fold(error, Diagnostic::help_with_guess)
        })
    }

    fn attribute(&self, owner: FeatureId, name: Name<'a>) -> Result<Phrase, Diagnostic> {
        let feature = &self.tree.features[owner];
        match feature.attribute(name.text) {
            Some(Value::Number(value)) => {
                let key = Key { name: name.text, is_text: false };
                let attribute = &self.naming.attribute(key).expect("it is set").name;
                let text = format!("{}.{attribute}", self.naming.features[owner]);
                Ok(Phrase::atom(text, Sort::Attribute(owner, value.clone()), name.span))
            }
            Some(_) => {
                Err(no_counterpart(name.span, "a constraint on an attribute that is no number"))
            }
            None => {
                let message = format!("`{}` has no attribute `{}`", feature.name.text, name.text);
                Err(mistake(name.span, message))
            }
        }
    }

    /// After `sum(`: an attribute, with or without the feature under which it is summed.
    fn sum(&self, cursor: &mut Cursor<'a, '_>) -> Result<Phrase, Diagnostic> {
        let number =
            |name: Name<'a>| self.naming.attribute(Key { name: name.text, is_text: false });
        let mut name = cursor.name()?;
        let mut top = if cursor.eat(",") { Some(cursor.name()?) } else { None };
        cursor.expect(")")?;
        // Tools differ on which of the two comes first.
        if let Some(other) = top.as_mut().filter(|other| !self.is_pair(name, **other)) {
            std::mem::swap(&mut name, other);
        }
        if self.naming.attribute(Key { name: name.text, is_text: true }).is_some() {
            let error = no_counterpart(name.span, "a sum of texts");
            return Err(
                error.help(format!("write each `{}` as a number, without quotes", name.text))
            );
        }
        let Some(declared) = number(name) else {
            return Err(mistake(name.span, format!("no feature has a number `{}`", name.text)));
        };
        let owners = &declared.owners[..];
        let below = match top.map(|top| self.feature(top)).transpose()? {
            None => owners,
            Some(top) => {
                let end = owners.partition_point(|&id| id <= self.tree.features[top].last_below);
                &owners[owners.partition_point(|&id| id < top)..end]
            }
        };
        let term = |&id: &FeatureId| format!("{}.{}", self.naming.features[id], declared.name);
        Ok(match below.len() {
            0 => Phrase::constant(Number::ZERO, name.span),
            all if all == owners.len() => {
                Phrase::atom(declared.name.clone(), Sort::Varying, name.span)
            }
            _ => {
                let text = Vec::from_iter(below.iter().map(term)).join(" + ");
                Phrase::atom(text, Sort::Varying, name.span).bracketed()
            }
        })
    }

    fn is_pair(&self, attribute: Name<'a>, feature: Name) -> bool {
        let key = Key { name: attribute.text, is_text: false };
        self.naming.attribute(key).is_some() && self.tree.named.contains_key(feature.text)
    }

    fn joined(
        &self,
        left: Phrase,
        word: &str,
        rank: Precedence,
        right: Phrase,
    ) -> Result<Phrase, Diagnostic> {
        if rank < Precedence::Not {
            let is_chain = left.rank == rank && rank <= Precedence::Implies;
            let left = if is_chain { left.bracketed() } else { left };
            return Ok(left.formula()?.followed_by(word, rank, right.formula()?, Sort::Formula));
        }
        let left = left.number()?;
        let right = right.number()?;
        let span = left.span.to(right.span);
        let sort = match (word, &left.sort, &right.sort) {
            _ if rank == Precedence::Comparison => Sort::Formula,
            ("/", _, Sort::Constant(zero)) if zero.is_zero() => {
                return Err(mistake(span, "this divides by zero"));
            }
            (_, Sort::Constant(a), Sort::Constant(b)) => return Phrase::folded(a, word, b, span),
            ("+" | "-", ..) | (_, _, Sort::Constant(_)) | ("*", Sort::Constant(_), _) => {
                Sort::Varying
            }
            ("*", Sort::Attribute(owner, value), _) => {
                return Ok(self.scaled(*owner, value, right, span));
            }
            ("*", _, Sort::Attribute(owner, value)) => {
                return Ok(self.scaled(*owner, value, left, span));
            }
            ("*", ..) => return Err(no_counterpart(span, "a product of two sums")),
            _ => return Err(no_counterpart(span, "a division by what the features add up to")),
        };
        Ok(left.followed_by(word, rank, right, sort))
    }

    /// A feature's attribute times another number, as a linear term.
    fn scaled(&self, owner: FeatureId, value: &Number, other: Phrase, span: Span) -> Phrase {
        let other = if other.rank == Precedence::Atom { other } else { other.bracketed() };
        let text =
            format!("if {} then {value} * {} else 0", self.naming.features[owner], other.text);
        Phrase { depth: other.depth + 2, ..Phrase::atom(text, Sort::Varying, span) }.bracketed()
    }
}

impl Phrase {
    fn atom(text: String, sort: Sort, span: Span) -> Self {
        Self { text, rank: Precedence::Atom, sort, depth: 0, span }
    }

    fn constant(value: Number, span: Span) -> Self {
        let phrase = Self::atom(value.to_string(), Sort::Constant(value), span);
        match &phrase.text {
            fraction if fraction.contains('/') => Self { depth: 1, ..phrase }.bracketed(),
            negative if negative.starts_with('-') => Self { depth: 1, ..phrase },
            _ => phrase,
        }
    }

    fn folded(a: &Number, sign: &str, b: &Number, span: Span) -> Result<Self, Diagnostic> {
        let value = match sign {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            _ => a / b,
        };
        if value.is_too_long() {
            Err(too_many_digits(span))
        } else {
            Ok(Self::constant(value, span))
        }
    }

    fn bracketed(self) -> Self {
        Self {
            text: format!("({})", self.text),
            rank: Precedence::Atom,
            depth: self.depth + 1,
            ..self
        }
    }

    fn followed_by(self, word: &str, rank: Precedence, right: Self, sort: Sort) -> Self {
        let text = self.text + " " + word + " " + &right.text;
        Self {
            text,
            rank,
            sort,
            depth: self.depth.max(right.depth),
            span: self.span.to(right.span),
        }
    }

    fn formula(self) -> Result<Self, Diagnostic> {
        match self.sort {
            Sort::Formula | Sort::Typed => Ok(Self { sort: Sort::Formula, ..self }),
            _ => Err(mistake(self.span, "this is a number, where a condition is needed")),
        }
    }

    fn number(self) -> Result<Self, Diagnostic> {
        match self.sort {
            Sort::Formula => {
                Err(mistake(self.span, "this is a condition, where a number is needed"))
            }
            Sort::Typed => Err(no_counterpart(self.span, "the value of a typed feature")),
            _ => Ok(self),
        }
    }
}

fn ensure_shallow(depth: usize, span: Span) -> Result<(), Diagnostic> {
    if depth < limits::NESTING {
        return Ok(());
    }
    let message = format!("this constraint nests past the limit of {}", limits::NESTING);
    Err(Diagnostic::at(Code::ModelTooLarge, span, message))
}
