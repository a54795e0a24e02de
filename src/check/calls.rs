//! Gives a call of a built-in function its term.

use super::Checker;
use super::definitions::Definition;
use super::expression::Type;
use super::place::Place;
use super::resolve::Want;
use super::tables::READ_HERE;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Meaning, SymbolId, Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::functions::{Builtin, FUNCTIONS, Function};
use crate::syntax::tree::{Comparison, ExprId, ExprKind, Path};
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
            Builtin::Alt => {
                let formulas = self.all(place, ids, Type::Formula)?;
                self.count_against_one(span, formulas, Comparison::Equal)?
            }
            Builtin::OneOf => {
                let formulas = self.some_formulas(place, arguments)?;
                self.count_against_one(span, formulas, Comparison::Equal)?
            }
            Builtin::AtMostOne => {
                let formulas = self.formulas(place, arguments)?;
                self.count_against_one(span, formulas, Comparison::AtMost)?
            }
            Builtin::AtLeastOne => Term::Or(self.some_formulas(place, arguments)?),
            Builtin::Count => Term::Count(self.formulas(place, arguments)?),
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
            Builtin::Default => return self.number_or_default(place, arguments[0], arguments[1]),
            Builtin::Known => {
                let message = "`known` gives a list of the names in a cell, and no list fits here";
                let error = Diagnostic::at(Code::WrongKind, span, message);
                self.report(error.note("a list stands for sources, marks, a side of a relation, a whole prerequisite, or in `oneof`, `atmostone`, `atleastone` or `count`"));
                return None;
            }
            Builtin::Sum => {
                if let ExprKind::Selection(selection) = &self.expr(place, arguments[0]).kind {
                    return self.subtotal(place, span, selection);
                }
                let attribute = self.attribute_argument(place, function, arguments[0])?;
                return self.need_sum(Definition::Sum(attribute));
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

    /// The formulas that some arguments stand for: a cell gives one for each name that it lists.
    pub(super) fn formulas(&mut self, place: Place, arguments: &[ExprId]) -> Option<Box<[TermId]>> {
        let mut terms = Vec::new();
        for &argument in arguments {
            let Some(list) = self.as_list(place, argument) else {
                terms.push(self.formula(place, argument));
                continue;
            };
            self.ensure_names_allowed(place, list.cell.used.span)?;
            for path in self.names_in(place.instance, list) {
                terms.push(self.listed_formula(place, &path));
            }
        }
        terms.into_iter().collect()
    }

    /// A call's formulas, of which one must hold: with none, no realization could.
    fn some_formulas(&mut self, place: Place, arguments: &[ExprId]) -> Option<Box<[TermId]>> {
        let formulas = self.formulas(place, arguments)?;
        if !formulas.is_empty() || place.is_moot {
            return Some(formulas);
        }
        let cell = self.as_list(place, arguments[0])?.cell;
        let span = self.first_cell(cell.row, cell.used.column).span;
        let message = "this cell gives no name, but one of its names must hold";
        let error = Diagnostic::at(Code::EmptyCell, span, message).label(cell.used.span, READ_HERE);
        self.report(error.help("leave such rows out with `where`"));
        None
    }

    /// `default(cell, value)`, as a number.
    fn number_or_default(&mut self, place: Place, cell: ExprId, value: ExprId) -> Option<TermId> {
        let cell = self.cell_of_default(place, cell)?;
        let is_empty = self.is_empty(cell);
        let default = self.number(place.moot_if(!is_empty), value);
        if is_empty {
            return default;
        }
        let number = self.number_in_cell(place, cell)?;
        Some(self.model.terms.push(Term::Number(number)))
    }

    /// Compares how many of the formulas hold with 1.
    fn count_against_one(
        &mut self,
        span: Span,
        formulas: Box<[TermId]>,
        comparison: Comparison,
    ) -> Option<Term> {
        let count = self.build(span, Term::Count(formulas))?;
        let one = self.build(span, Term::Number(Number::ONE))?;
        Some(Term::Compare(comparison, [count, one]))
    }

    /// Looks for further mistakes in the arguments of a call that is wrong itself.
    fn check_only(&mut self, place: Place, arguments: &[ExprId]) -> Option<TermId> {
        for &argument in arguments {
            match self.expr(place, argument).kind {
                ExprKind::Directed(_, inner) => self.expression(place, inner),
                // What a cell or a selection should be is not known here.
                ExprKind::Selection(_) | ExprKind::Text => None,
                _ => self.expression(place.moot_if(place.row.is_some()), argument),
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
        self.numeric_attribute(place, path)
    }

    /// The attribute that a path names, if it has a total.
    pub(super) fn numeric_attribute(&mut self, place: Place, path: &Path) -> Option<SymbolId> {
        let path = self.one_name(place, path)?;
        let attribute = self.resolve_symbol(place.instance, &path.0, Want::Attribute)?;
        if self.model.symbols[attribute].meaning == Meaning::TextAttribute {
            self.wrong_kind(path.span(), Some(attribute), "an attribute of numbers");
            return None;
        }
        Some(attribute)
    }
}
