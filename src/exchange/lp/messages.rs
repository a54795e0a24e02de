//! What an LP export refuses, and what it warns of. Each names the statement behind it.

use std::collections::BTreeSet;

use super::table::DIGITS;
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::Inexpressible;
use crate::model::{Model, Objective, Sort};
use crate::source::Span;
use crate::words::{counted, grouped};

/// The most related places of one message.
const MOST_PLACES: usize = 5;

fn cannot(what: &str, place: Option<Span>) -> Diagnostic {
    let error = Diagnostic::new(Code::CannotExport, format!("the LP format cannot say {what}"));
    match place {
        Some(place) => error.label(place, ""),
        None => error,
    }
}

/// The error for an objective that is not one number.
pub fn several_objectives(objective: &Objective) -> Diagnostic {
    let what = format!("an objective of {}", counted(objective.items.len(), "item"));
    let mut error = cannot(&what, objective.span);
    if objective.span.is_none() {
        error = error.note("the model states no objective, and the default one is a `lex`");
    }
    error.help("choose one with `--minimize` or `--maximize`, or use `--to smt2`")
}

/// The error for a row that a reader's floats would round.
pub fn too_many_digits(place: Option<Span>) -> Diagnostic {
    cannot(&format!("numbers that need more than {DIGITS} digits"), place)
        .help("round the numbers that this adds up, or use `--to smt2`, which is exact")
}

/// The error for what no linear row can say, with the `var`s that may be the cause.
pub fn inexpressible(model: &Model, why: &Inexpressible, place: Option<Span>) -> Diagnostic {
    let error = match why {
        Inexpressible::Strict => cannot("a strict comparison of real numbers", place)
            .help("write `<=` or `>=`, or make the `var` an `int`, or use `--to smt2`"),
        Inexpressible::Unbounded => cannot("a condition on a `var` without bounds", place)
            .help("give it a constant lower and upper bound, or use `--to smt2`"),
    };
    let is_suspect =
        |sort: Sort| sort == Sort::Real || sort == Sort::Int && *why == Inexpressible::Unbounded;
    let vars = model.var_symbols().filter(|&(_, var)| is_suspect(model.vars[var]));
    let places = vars.filter_map(|(symbol, _)| model.symbols[symbol].span);
    places.take(MOST_PLACES).fold(error, |error, span| error.label(span, ""))
}

/// The warning for a row that a solver's tolerances may hide. `bounds` are the statements that
/// bound its `var`s.
pub fn past_tolerance(
    place: Option<Span>,
    spread: f64,
    bounds: impl Iterator<Item = Span>,
) -> Diagnostic {
    let message = "another solver may get this wrong, since its numbers lie too far apart";
    let mut warning = Diagnostic::new(Code::PastTolerance, message);
    if let Some(place) = place {
        let spread = grouped(format!("{spread:.0}"));
        warning = warning.label(
            place,
            format!("a number in its row is {spread} times the least step that counts"),
        );
    }
    let bounds: BTreeSet<Span> = bounds.filter(|&bound| Some(bound) != place).collect();
    for &bound in bounds.iter().take(MOST_PLACES) {
        warning = warning.label(bound, "a bound here goes into that row");
    }
    let remedy = if bounds.is_empty() { "round the numbers" } else { "narrow the bounds" };
    warning
        .note("solvers work in floats, and overlook about one part in 100,000 of a row")
        .help(format!("{remedy}, or use `--to smt2`, which is exact"))
}
