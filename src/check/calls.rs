//! The built-in functions.

use super::Checker;
use super::definitions::Definition;
use super::expression::Place;
use super::resolve::Want;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::{Comparison, ExprId, ExprKind};
use crate::words::{closest, counted};

/// A built-in function, as the checker and the editor know it.
pub struct Function {
    pub name: &'static str,
    /// A last `...` stands for any number more.
    pub parameters: &'static [&'static str],
    pub meaning: &'static str,
}

const fn function(
    name: &'static str,
    parameters: &'static [&'static str],
    meaning: &'static str,
) -> Function {
    Function { name, parameters, meaning }
}

pub const FUNCTIONS: [Function; 15] = [
    function("requires", &["a", "b"], "If `a` holds, so does `b`."),
    function("causes", &["a", "b"], "If `a` holds, so does `b`."),
    function("alt", &["a", "b"], "Exactly one of the two holds."),
    function("oneof", &["formula", "..."], "Exactly one holds."),
    function("atmostone", &["formula", "..."], "No two hold."),
    function("atleastone", &["formula", "..."], "One or more hold."),
    function("count", &["formula", "..."], "How many hold."),
    function("min", &["number", "..."], "The smallest."),
    function("max", &["number", "..."], "The largest."),
    function("abs", &["number"], "The distance from zero."),
    function("total", &["attribute"], "The attribute's total over the whole model."),
    function(
        "sum",
        &["attribute"],
        "The attribute's plain sum, even where its total is redefined.",
    ),
    function("lex", &["item", "..."], "Optimizes the items in order of priority."),
    function(
        "pareto",
        &["item", "..."],
        "Gives one realization for each point of the trade-off front.",
    ),
    function("each", &["item", "..."], "Optimizes each item on its own."),
];

impl Function {
    pub fn named(name: &str) -> Option<&'static Self> {
        FUNCTIONS.iter().find(|function| function.name == name)
    }

    pub fn is_variadic(&self) -> bool {
        self.parameters.last() == Some(&"...")
    }

    /// Whether a call may stand alone as a statement.
    pub fn is_sugar(&self) -> bool {
        matches!(self.name, "requires" | "causes" | "alt" | "oneof" | "atmostone" | "atleastone")
    }

    pub fn is_objective(&self) -> bool {
        self.parameters[0] == "item"
    }

    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}

impl Checker<'_> {
    /// The function with this name, if it takes so many arguments.
    pub(super) fn function(
        &mut self,
        call: Span,
        name: Span,
        count: usize,
    ) -> Option<&'static Function> {
        let written = self.name(name);
        let Some(function) = Function::named(&written) else {
            let error = Diagnostic::at(
                Code::UnknownName,
                name,
                format!("there is no function named `{written}`"),
            );
            self.report(match closest(&written, FUNCTIONS.iter().map(|function| function.name)) {
                Some(meant) => error.fix_with_guess(meant, name, meant),
                None => error,
            });
            return None;
        };
        let (fits, wanted) = match function.is_variadic() {
            true => (count > 0, "at least 1 argument".to_owned()),
            false => {
                (count == function.parameters.len(), counted(function.parameters.len(), "argument"))
            }
        };
        if !fits {
            let error = Diagnostic::at(
                Code::ArgumentCount,
                call,
                format!("`{written}` takes {wanted}, not {count}"),
            );
            self.report(error.help(format!("write `{}`", function.signature())));
        }
        fits.then_some(function)
    }

    pub(super) fn call(
        &mut self,
        place: Place,
        span: Span,
        name: Span,
        arguments: &[ExprId],
    ) -> Option<TermId> {
        let Some(function) = self.function(span, name, arguments.len()) else {
            return self.check_only(place, arguments);
        };
        let takes_numbers = match function.parameters[0] {
            "attribute" => return self.total(place, function, arguments[0]),
            "item" => {
                let message = format!(
                    "`{}` can stand only right after `minimize` or `maximize`",
                    function.name
                );
                self.report(
                    Diagnostic::at(Code::BadObjective, name, message)
                        .note("`lex`, `pareto` and `each` do not nest"),
                );
                return self.check_only(place, arguments);
            }
            parameter => parameter == "number",
        };
        let terms: Box<[TermId]> =
            self.all(place, arguments.iter().copied(), !takes_numbers)?.into();
        let term = match function.name {
            "requires" | "causes" => {
                Term::Or([self.build(span, Term::Not(terms[0]))?, terms[1]].into())
            }
            "atleastone" => Term::Or(terms),
            "count" => Term::Count(terms),
            "min" => Term::Min(terms),
            "max" => Term::Max(terms),
            "abs" => Term::Max(
                [terms[0], self.build(span, Term::Sum([(Number::from(-1), terms[0])].into()))?]
                    .into(),
            ),
            counting => {
                let comparison =
                    if counting == "atmostone" { Comparison::AtMost } else { Comparison::Equal };
                Term::Compare(
                    comparison,
                    [
                        self.build(span, Term::Count(terms))?,
                        self.build(span, Term::Number(Number::ONE))?,
                    ],
                )
            }
        };
        self.build(span, term)
    }

    /// Looks for further mistakes in the arguments of a call that is wrong itself.
    fn check_only(&mut self, place: Place, arguments: &[ExprId]) -> Option<TermId> {
        for &argument in arguments {
            match self.expr(place, argument).kind {
                ExprKind::Directed(_, inner) => self.expression(place, inner),
                _ => self.expression(place, argument),
            };
        }
        None
    }

    fn total(&mut self, place: Place, function: &Function, argument: ExprId) -> Option<TermId> {
        let argument = self.expr(place, argument);
        let ExprKind::Path(path) = &argument.kind else {
            let message = format!("`{}` takes the name of an attribute", function.name);
            self.report(Diagnostic::at(Code::WrongKind, argument.span, message));
            return None;
        };
        let attribute = self.resolve_symbol(place.instance, &path.0, Want::Attribute)?;
        self.need(if function.name == "sum" {
            Definition::Sum(attribute)
        } else {
            Definition::Symbol(attribute)
        })
    }
}
