//! A setting in the LP format of CPLEX, Gurobi and HiGHS. Every number in it is exact.

mod messages;
mod table;
mod tolerance;

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use self::table::{FileRow, Relation, Table};
use crate::diagnostic::Diagnostic;
use crate::engine::{Query, Simplified, Traced, simplify_traced};
use crate::lower::{Gate, Linear, Lit, Lowering, Milp, Problem, Refusal, Var};
use crate::model::{Model, Setting, Sort};
use crate::number::Number;
use crate::source::Span;

/// The text of an export, and the places that other solvers may get wrong.
#[derive(Debug)]
pub struct Export {
    pub text: String,
    pub warnings: Vec<Diagnostic>,
}

/// A node or a `var`, with what stands for it in the problem.
struct Named<'m> {
    name: Cow<'m, str>,
    lit: Lit,
    sort: Sort,
}

/// Exports a setting, unless the format cannot say it.
pub fn write(setting: &Setting) -> Result<Export, Diagnostic> {
    let objective = &setting.objective;
    let [item] = &objective.items[..] else { return Err(messages::several_objectives(objective)) };
    let mut lowering = Lowering::new(setting);
    let total = [lowering.number(item.term)];
    let query =
        Query { problem: &lowering.circuit.problem, required: &lowering.rules, objectives: &total };
    let heading = format!("{}: {}", setting.model.sources.root().name, setting.noun());
    let Some(Traced { simplified, origins }) = simplify_traced(query, &lowering.nodes.raw) else {
        return Ok(Export { text: table::contradiction(&heading), warnings: Vec::new() });
    };
    let Simplified { problem, objectives, stand_ins, .. } = simplified;
    let place_of = |gate: usize| match lowering.rule_behind(origins[gate]) {
        Some(rule) => rule.span,
        None => objective.span,
    };

    let named = named(setting.model, &lowering, &stand_ins);
    let refuse =
        |Refusal { gate, why }| messages::inexpressible(setting.model, &why, place_of(gate));
    let watched = watched(&objectives[0], &named);
    let milp = Milp::new(&problem, &watched, &Default::default()).map_err(refuse)?;

    let mut table = Table::new(&heading, &problem.sorts);
    let mut rows = Vec::new();
    for Named { name, lit, sort } in named {
        if !table.give_name(lit, &name) {
            let sum = Linear::from(table.add_column(&name, sort)).minus(&lit.into());
            rows.push(FileRow::new(&sum, Relation::Equal, None));
        }
    }
    let goal = table.add_column(&item.name, Sort::Real);
    let sum = Linear::from(goal).minus(&objectives[0]);
    rows.push(FileRow::new(&sum, Relation::Objective, objective.span));
    rows.extend(inequalities(&problem, &milp, place_of));
    if let Some(row) = rows.iter().find(|row| row.has_too_many_digits()) {
        return Err(messages::too_many_digits(row.place));
    }

    let bounds = bounds(&problem, place_of);
    let mut warnings = Vec::new();
    for risk in tolerance::risks(&rows, table.sorts()) {
        let row = &rows[risk.row];
        let row_bounds = row.sum.vars().filter_map(|var| bounds.get(&var)).flatten().copied();
        warnings.push(messages::past_tolerance(row.place, risk.spread, row_bounds));
        let place = row.place.map_or("a row".into(), |place| setting.model.sources.place(place));
        table.comment(&format!("Warning: a solver's tolerances may hide {place}"));
    }
    warnings.sort_by_key(Diagnostic::span);
    Ok(Export { text: table.finish(item.sense, goal, &rows), warnings })
}

/// The problem's own rows, each with the statement that it comes from.
fn inequalities(
    problem: &Problem,
    milp: &Milp,
    place_of: impl Fn(usize) -> Option<Span>,
) -> Vec<FileRow> {
    let mut rows = Vec::new();
    for (sum, &gate) in milp.rows.iter().zip(&milp.origins) {
        rows.push(FileRow::new(sum, Relation::AtMost, place_of(gate)));
    }
    // The rows leave out what follows from the range of a conditional number.
    for (index, gate) in problem.gates.iter().enumerate() {
        if let Gate::Choice { out, .. } = gate {
            let ranges = milp.range_rows(out.var());
            rows.extend(ranges.map(|sum| FileRow::new(&sum, Relation::AtMost, place_of(index))));
        }
    }
    rows
}

fn named<'m>(model: &'m Model, lowering: &Lowering, stand_ins: &[Lit]) -> Vec<Named<'m>> {
    let stand_in = |lit: Lit| lit.map(|var| stand_ins[var]);
    let nodes = model.nodes_where(|node| node.symbol.is_some()).map(|node| Named {
        name: model.name(node),
        lit: stand_in(lowering.nodes[node]),
        sort: Sort::Bool,
    });
    let vars = model.var_symbols().map(|(symbol, var)| Named {
        name: model.symbol_name(symbol),
        lit: stand_in(Lit::of(lowering.vars[var].terms[0].0)),
        sort: model.vars[var],
    });
    nodes.chain(vars).collect()
}

/// The named columns and the total must be right in both directions; the others need only serve them.
fn watched(total: &Linear, named: &[Named]) -> Vec<Linear> {
    let columns = Linear::count(named.iter().map(|named| Lit::of(named.lit.var())));
    let both_ways = |sum: &Linear| [sum.clone(), sum.times(&Number::from(-1))];
    [both_ways(total), both_ways(&columns)].concat()
}

/// For each number that has constant bounds, where they are written.
fn bounds(
    problem: &Problem,
    place_of: impl Fn(usize) -> Option<Span>,
) -> FxHashMap<Var, Vec<Span>> {
    let mut bounds = FxHashMap::<Var, Vec<Span>>::default();
    for (index, gate) in problem.gates.iter().enumerate() {
        if let Gate::Compare { out: Lit::TRUE | Lit::FALSE, sum, .. } = gate
            && let [(var, _)] = sum.terms[..]
        {
            bounds.entry(var).or_default().extend(place_of(index));
        }
    }
    bounds
}
