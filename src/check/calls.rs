//! Gives a call of a built-in function its term.

use super::Checker;
use super::definitions::Definition;
use super::expression::{Place, Type};
use super::resolve::Want;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{SymbolId, Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::functions::{Builtin, FUNCTIONS, Function};
use crate::syntax::tree::{Comparison, ExprId, ExprKind};
use crate::words::{closest, counted};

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
        let wanted = match function.parameters.len() {
            _ if function.is_variadic() && count > 0 => return Some(function),
            _ if function.is_variadic() => "at least 1 argument".to_owned(),
            exact if exact == count => return Some(function),
            exact => counted(exact, "argument"),
        };
        let message = format!("`{written}` takes {wanted}, not {count}");
        let error = Diagnostic::at(Code::ArgumentCount, call, message);
        self.report(error.help(format!("write `{}`", function.signature())));
        None
    }

    /// The term of a call within an expression, where an objective's function has no place.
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
        let ids = arguments.iter().copied();
        let term = match function.builtin {
            Builtin::Requires | Builtin::Causes => {
                let sides = self.all(place, ids, Type::Formula)?;
                Term::Or([self.build(span, Term::Not(sides[0]))?, sides[1]].into())
            }
            Builtin::Alt | Builtin::OneOf => {
                self.count_against_one(place, span, arguments, Comparison::Equal)?
            }
            Builtin::AtMostOne => {
                self.count_against_one(place, span, arguments, Comparison::AtMost)?
            }
            Builtin::AtLeastOne => Term::Or(self.all(place, ids, Type::Formula)?),
            Builtin::Count => Term::Count(self.all(place, ids, Type::Formula)?),
            Builtin::Min => Term::Min(self.all(place, ids, Type::Number)?),
            Builtin::Max => Term::Max(self.all(place, ids, Type::Number)?),
            Builtin::Abs => {
                let number = self.number(place, arguments[0])?;
                let negated = self.build(span, Term::Sum([(Number::from(-1), number)].into()))?;
                Term::Max([number, negated].into())
            }
            Builtin::Total => {
                let attribute = self.attribute_argument(place, function, arguments[0])?;
                return self.definitions.need(Definition::Symbol(attribute));
            }
            Builtin::Sum => {
                let attribute = self.attribute_argument(place, function, arguments[0])?;
                return self.need_plain_sum(attribute);
            }
            Builtin::Lex | Builtin::Pareto | Builtin::Each => {
                let message = format!(
                    "`{}` can stand only right after `minimize` or `maximize`",
                    function.name
                );
                let error = Diagnostic::at(Code::BadObjective, name, message);
                self.report(error.note("`lex`, `pareto` and `each` do not nest"));
                return self.check_only(place, arguments);
            }
        };
        self.build(span, term)
    }

    /// Compares how many of the arguments hold with 1.
    fn count_against_one(
        &mut self,
        place: Place,
        span: Span,
        arguments: &[ExprId],
        comparison: Comparison,
    ) -> Option<Term> {
        let formulas = self.all(place, arguments.iter().copied(), Type::Formula)?;
        let count = self.build(span, Term::Count(formulas))?;
        let one = self.build(span, Term::Number(Number::ONE))?;
        Some(Term::Compare(comparison, [count, one]))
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

    fn attribute_argument(
        &mut self,
        place: Place,
        function: &Function,
        argument: ExprId,
    ) -> Option<SymbolId> {
        let argument = self.expr(place, argument);
        let ExprKind::Path(path) = &argument.kind else {
            let message = format!("`{}` takes the name of an attribute", function.name);
            self.report(Diagnostic::at(Code::WrongKind, argument.span, message));
            return None;
        };
        self.resolve_symbol(place.instance, &path.0, Want::Attribute)
    }
}
