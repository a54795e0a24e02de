//! Gives a call of a built-in function its term.

use super::Checker;
use super::definitions::Definition;
use super::expression::Type;
use super::place::Place;
use super::resolve::Want;
use super::tables::{List, READ_HERE};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Meaning, SymbolId, Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::functions::{Builtin, FUNCTIONS, Function};
use crate::syntax::tree::{Comparison, ExprId, ExprKind, Path};
use crate::words::{closest, counted};

impl<'a> Checker<'a> {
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
            if let Some(help) = foreign_function(&written) {
                self.report(error.help(help));
                return None;
            }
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

    /// The arguments of a call, if it is one of this function with so many.
    pub(super) fn arguments_of<const N: usize>(
        &self,
        builtin: Builtin,
        kind: &ExprKind,
    ) -> Option<[ExprId; N]> {
        let ExprKind::Call(name, arguments) = kind else { return None };
        let is_it = Function::named(&self.name(*name))?.builtin == builtin;
        arguments[..].try_into().ok().filter(|_| is_it)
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
        if let [only] = arguments
            && let ExprKind::Selection(selection) = &self.expr(place, *only).kind
            && matches!(
                function.builtin,
                Builtin::Sum | Builtin::Min | Builtin::Max | Builtin::Count
            )
        {
            return self.subtotal(place, span, function, selection);
        }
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
            Builtin::Min | Builtin::Max => match self.numbers(place, arguments)? {
                none if none.is_empty() => Term::Number(Number::ZERO),
                numbers if function.builtin == Builtin::Min => Term::Min(numbers),
                numbers => Term::Max(numbers),
            },
            Builtin::Has => Term::Bool(self.has_text(place, [arguments[0], arguments[1]])?),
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
                let message = "`known` gives a list of names, and no list fits here";
                let error = Diagnostic::at(Code::WrongKind, span, message);
                self.report(error.note("a list stands for sources, marks, a side of a relation, a whole prerequisite, or in `oneof`, `atmostone`, `atleastone` or `count`"));
                return None;
            }
            Builtin::Sum if self.as_pattern(place, arguments[0]).is_some() => {
                let numbers = self.numbers(place, arguments)?;
                let cause = self.cause_among(numbers.iter().copied());
                let sum = self.build(
                    span,
                    Term::Sum(numbers.iter().map(|&it| (Number::ONE, it)).collect()),
                )?;
                self.model.terms.count_as_total(sum);
                self.constants.note_cause(sum, cause);
                return Some(sum);
            }
            Builtin::Sum => {
                let attribute = self.attribute_argument(place, function, arguments[0])?;
                return self.need_or_define(Definition::Sum(attribute));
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

    /// The formulas that some arguments stand for: a list gives one for each of its names.
    pub(super) fn formulas(&mut self, place: Place, arguments: &[ExprId]) -> Option<Box<[TermId]>> {
        let mut terms = Vec::new();
        for &argument in arguments {
            let Some(list) = self.as_list(place, argument) else {
                terms.push(self.formula(place, argument));
                continue;
            };
            self.add_listed(place, list, Type::Formula, &mut terms);
        }
        terms.into_iter().collect()
    }

    /// The numbers that some arguments stand for: a pattern gives one for each of its names.
    fn numbers(&mut self, place: Place, arguments: &[ExprId]) -> Option<Box<[TermId]>> {
        let mut terms = Vec::new();
        for &argument in arguments {
            match self.as_pattern(place, argument) {
                Some(pattern) => {
                    self.add_listed(place, List::Pattern(pattern), Type::Number, &mut terms)
                }
                None => terms.push(self.number(place, argument)),
            }
        }
        terms.into_iter().collect()
    }

    fn add_listed(
        &mut self,
        place: Place,
        list: List<'a>,
        wanted: Type,
        terms: &mut Vec<Option<TermId>>,
    ) {
        let Some(paths) = self.names_in(place, list) else { return terms.push(None) };
        let reported = self.diagnostics.len();
        for path in paths {
            terms.push(self.listed_term(place, &path, wanted));
            // The names of a pattern have one place, so one word on them will do.
            if let List::Pattern(_) = list {
                self.diagnostics.truncate(reported + 1);
            }
        }
    }

    /// A call's formulas, of which one must hold: with none, no realization could.
    fn some_formulas(&mut self, place: Place, arguments: &[ExprId]) -> Option<Box<[TermId]>> {
        let formulas = self.formulas(place, arguments)?;
        if !formulas.is_empty() || place.is_moot {
            return Some(formulas);
        }
        let cell = match self.as_list(place, arguments[0])? {
            List::Cell(cell) | List::Known(cell) => self.cell(place, cell)?,
            List::Pattern(pattern) => {
                let message = "this pattern gives no name, but one of its names must hold";
                let error = Diagnostic::at(Code::WrongKind, pattern.path.span(), message);
                self.report(error.help("`count(...) == 1` takes an empty list, and is then false"));
                return None;
            }
        };
        let span = self.first_cell(cell.row, cell.used.column).span;
        let message = "this cell gives no name, but one of its names must hold";
        let error = Diagnostic::at(Code::EmptyCell, span, message).label(cell.used.span, READ_HERE);
        self.report(error.help("leave such rows out with `where`"));
        None
    }

    /// `default(cell, value)`, as a number.
    fn number_or_default(&mut self, place: Place, cell: ExprId, value: ExprId) -> Option<TermId> {
        let cell = self.cell_argument(place, "default", cell)?;
        let is_empty = self.is_empty(cell);
        if is_empty {
            return self.number(place, value);
        }
        if !self.is_skipped(place, value) {
            self.number(place.moot_if(true), value);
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
                ExprKind::Path(ref path) if path.has_indices() => None,
                _ => self.expression(place.moot_if(place.round.is_some()), argument),
            };
        }
        None
    }

    fn attribute_argument(
        &mut self,
        place: Place,
        function: &Function,
        id: ExprId,
    ) -> Option<SymbolId> {
        let argument = self.expr(place, id);
        let ExprKind::Path(path) = &argument.kind else {
            let message = format!("`{}` takes the name of an attribute", function.name);
            let error = Diagnostic::at(Code::WrongKind, argument.span, message);
            let help = "to add up an expression over a loop, name it, `let part[i] = ...;`, and write `sum(part[*])`";
            self.report(if self.tree(place.instance).has_indices(id) {
                error.help(help)
            } else {
                error
            });
            return None;
        };
        self.numeric_attribute(place, path)
    }

    /// The attribute that a path names, if it has a total.
    pub(super) fn numeric_attribute(&mut self, place: Place, path: &'a Path) -> Option<SymbolId> {
        let path = self.one_name(place, path)?;
        let attribute = self.resolve_symbol(place.instance, &path, Want::Attribute)?;
        if self.model.symbols[attribute].meaning == Meaning::TextAttribute {
            self.wrong_kind(path.span(), Some(attribute), "an attribute of numbers");
            return None;
        }
        Some(attribute)
    }
}

/// How cgm says what a function of a spreadsheet or another language does.
fn foreign_function(name: &str) -> Option<&'static str> {
    Some(match &*name.to_lowercase() {
        "len" | "length" | "size" | "counta" => {
            "`count(X[*])` or `count(row.List)` counts the names that hold, and `count(task where ...)` the \
             satisfied tasks; to count rows, give each `let one[row.Key] = 1;`, and write `sum(one[*])`"
        }
        "sumif" | "sumifs" => "write `sum(cost where team == \"Web\")`",
        "countif" | "countifs" => "write `count(task where team == \"Web\")`",
        "sumproduct" => {
            "name each product, `let part[row.Key] = row.Price * x[row.Key];`, and write `sum(part[*])`"
        }
        "vlookup" | "xlookup" | "lookup" => {
            "name each value, `let rate[p.Person] = p.Rate;`, and read it by its key, as in `rate[w.Owner]`"
        }
        "contains" | "includes" => "`has(cell, text)` tells whether a cell's list holds a text",
        "avg" | "average" | "mean" => {
            "an average is not linear, but a limit on one is: `sum(x[*]) <= 5 * count(X[*])`"
        }
        _ => return None,
    })
}
