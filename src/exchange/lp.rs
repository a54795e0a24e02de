//! A setting in the LP format of CPLEX, Gurobi and HiGHS. Every number in it is a whole one.

use super::Names;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Query, Simplified, simplify};
use crate::lower::{Gate, Inexpressible, Linear, Lit, Lowering, Milp};
use crate::model::Sort;
use crate::number::Number;
use crate::report::Subject;
use crate::report::style::safe;
use crate::words::{clipped, counted};

/// Words that start a section, in any case.
const KEYWORDS: &str = "min minimize minimise minimum max maximize maximise maximum st s.t. st. subject such bound bounds \
    free bin binary binaries gen general generals int integer integers semi semis sos end lazy user";
/// Readers take numbers as floats, which hold no more digits than this.
const DIGITS: usize = 15;

pub fn write(subject: Subject) -> Result<String, Diagnostic> {
    let (setting, model) = (subject.setting, subject.setting.model);
    let [item] = &setting.objective.items[..] else { return Err(several_objectives(subject)) };
    let mut lowering = Lowering::new(setting);
    let total = [lowering.number(item.term)];
    let query =
        Query { problem: &lowering.circuit.problem, required: &lowering.rules, objectives: &total };
    let heading = format!(
        "\\ {}\n",
        safe(&clipped(&format!("{}: {}", subject.sources[0].name, subject.title()), 60))
    );
    let Some(Simplified { problem, objectives, stand_ins, .. }) = simplify(query, &lowering.nodes)
    else {
        return Ok(heading
            + "\\ The rules contradict one another.\nminimize\n obj: never\nsubject to\n c1: never >= 1\n c2: never <= 0\nbinary\n never\nend\n");
    };

    // What each name in the model stands for, with its sort.
    let nodes = model
        .nodes_where(|node| node.symbol.is_some())
        .map(|node| (model.name(node), lowering.nodes[node], Sort::Bool));
    let vars = model.var_symbols().map(|(symbol, var)| {
        (model.symbol_name(symbol), Lit::of(lowering.vars[var].terms[0].0), model.vars[var])
    });
    let named: Vec<_> = nodes
        .chain(vars)
        .map(|(name, lit, sort)| (name, lit.map(|var| stand_ins[var]), sort))
        .collect();

    // The named columns and the total must be right in both directions; the others need only serve them.
    let read =
        [objectives[0].clone(), Linear::count(named.iter().map(|entry| Lit::of(entry.1.var())))];
    let watched: Vec<Linear> =
        read.iter().flat_map(|sum| [sum.clone(), sum.times(&Number::from(-1))]).collect();
    let milp = Milp::new(&problem, &watched, &Default::default())
        .map_err(|why| inexpressible(subject, &why))?;

    let mut table = Table {
        columns: problem.sorts.iter().map(|&sort| (None, sort)).collect(),
        names: Names::default(),
        out: heading,
    };
    let mut equations = Vec::new();
    // A variable that a name stands against is turned round, so that its column is that name.
    let mut turned = vec![false; problem.sorts.len()];
    for (name, lit, sort) in named {
        if lit.var() > 0 && table.columns[lit.var()].0.is_none() {
            table.columns[lit.var()].0 = Some(table.name(&name));
            turned[lit.var()] = !lit.is_positive();
        } else {
            equations.push(Linear::from(table.add(&name, sort)).minus(&lit.into()));
        }
    }
    let goal = table.add(&item.name, Sort::Real);
    equations.push(Linear::from(goal).minus(&objectives[0]));
    let goal = table.column(goal.var());
    table.out += &format!("{}\n obj: {goal}\nsubject to\n", item.sense.as_str());
    // The rows leave out what follows from the range of a conditional number.
    let choices = problem.gates.iter().filter(|gate| matches!(gate, Gate::Choice { .. }));
    let ranges = Vec::from_iter(choices.flat_map(|gate| milp.range_rows(gate.out().var())));
    let rows = equations
        .iter()
        .map(|sum| (sum, "="))
        .chain(milp.rows.iter().chain(&ranges).map(|sum| (sum, "<=")));
    for (number, (sum, relation)) in (1..).zip(rows) {
        table.row(
            number,
            &sum.map(|var| Lit::of(var).is(turned.get(var) != Some(&true))),
            relation,
            &goal,
        )?;
    }
    Ok(table.finish())
}

struct Table {
    /// By variable. One without a name is in no row yet.
    columns: Vec<(Option<String>, Sort)>,
    names: Names,
    out: String,
}

impl Table {
    /// A name that every reader takes. A comment gives the model's name if that differs.
    fn name(&mut self, wanted: &str) -> String {
        let plain: String = wanted
            .chars()
            .take(100)
            .map(|c| if c.is_ascii_alphanumeric() || c == '.' { c } else { '_' })
            .collect();
        let lower = plain.to_lowercase();
        let reads_as_number = lower
            .trim_start_matches('e')
            .chars()
            .next()
            .is_none_or(|c| c.is_ascii_digit() || c == '.')
            || lower.starts_with("inf")
            || lower.starts_with("nan");
        let is_keyword = KEYWORDS.split_whitespace().any(|keyword| keyword == lower);
        let name = self.names.unique(&if reads_as_number || is_keyword {
            format!("_{plain}")
        } else {
            plain
        });
        if name != wanted {
            self.out += &format!("\\ {name} is {}\n", safe(&clipped(wanted, 60)));
        }
        name
    }

    fn add(&mut self, wanted: &str, sort: Sort) -> Lit {
        let name = self.name(wanted);
        self.columns.push((Some(name), sort));
        Lit::of(self.columns.len() - 1)
    }

    fn column(&mut self, var: usize) -> String {
        self.columns[var].0.get_or_insert_with(|| self.names.unique(&format!("_t{var}"))).clone()
    }

    /// Adds "sum is, or is at most, zero". A row needs a term, so an empty one gets zero times `any`.
    fn row(
        &mut self,
        number: usize,
        sum: &Linear,
        relation: &str,
        any: &str,
    ) -> Result<(), Diagnostic> {
        let sum = sum.times(&(&Number::ONE / &sum.unit().gcd(&sum.constant)));
        if sum.lits(&Number::ONE).any(|(_, factor)| factor.abs().to_string().len() > DIGITS) {
            return Err(cannot(&format!("numbers that need more than {DIGITS} digits"))
                .help("use `--to smt2`, which is exact"));
        }
        let mut words = vec![format!("_c{number}:")];
        for (var, factor) in &sum.terms {
            let amount = if factor.abs() == Number::ONE {
                String::new()
            } else {
                format!("{} ", factor.abs())
            };
            words.push(format!(
                "{} {amount}{}",
                if factor.is_negative() { '-' } else { '+' },
                self.column(*var)
            ));
        }
        words.extend(sum.terms.is_empty().then(|| format!("0 {any}")));
        words.push(format!("{relation} {}", -&sum.constant));
        self.out += &wrapped(&words);
        Ok(())
    }

    fn finish(self) -> String {
        let of_sort = |wanted: Sort| {
            self.columns
                .iter()
                .filter(move |column| column.1 == wanted)
                .filter_map(|column| column.0.clone())
        };
        let free: String = of_sort(Sort::Real)
            .chain(of_sort(Sort::Int))
            .map(|name| format!(" {name} free\n"))
            .collect();
        let section = |(title, sort)| {
            Some(Vec::from_iter(of_sort(sort)))
                .filter(|names| !names.is_empty())
                .map(|names| format!("{title}\n{}", wrapped(&names)))
        };
        let kinds: String = [("general", Sort::Int), ("binary", Sort::Bool)]
            .into_iter()
            .filter_map(section)
            .collect();
        format!("{}bounds\n{free}{kinds}end\n", self.out)
    }
}

/// The words on indented lines that are short enough for every reader.
fn wrapped(words: &[String]) -> String {
    let (mut text, mut width) = (String::new(), 0);
    for word in words {
        if width > 0 && width + word.len() > 100 {
            (text, width) = (text + "\n  ", 0);
        }
        text += &format!(" {word}");
        width += word.len() + 1;
    }
    text + "\n"
}

fn cannot(what: &str) -> Diagnostic {
    Diagnostic::new(Code::CannotExport, format!("the LP format cannot say {what}"))
}

fn several_objectives(subject: Subject) -> Diagnostic {
    let objective = &subject.setting.objective;
    let error = cannot(&format!("an objective of {}", counted(objective.items.len(), "item")));
    let error = match objective.span {
        Some(span) => error.label(span, ""),
        None => error.note("the model states no objective, and the default one is a `lex`"),
    };
    error.help("choose one with `--minimize` or `--maximize`, or use `--to smt2`")
}

fn inexpressible(subject: Subject, why: &Inexpressible) -> Diagnostic {
    let (what, help, sorts): (_, _, &[Sort]) = match why {
        Inexpressible::Strict => (
            "a strict comparison of real numbers",
            "write `<=` or `>=`, or make the `var` an `int`",
            &[Sort::Real],
        ),
        Inexpressible::Unbounded => (
            "a condition on a `var` without bounds",
            "give it a constant lower and upper bound",
            &[Sort::Real, Sort::Int],
        ),
    };
    let model = subject.setting.model;
    let vars = model.var_symbols().filter(|&(_, var)| sorts.contains(&model.vars[var]));
    let places = vars.filter_map(|(symbol, _)| model.symbols[symbol].span);
    places
        .take(5)
        .fold(cannot(what), |error, span| error.label(span, ""))
        .help(format!("{help}, or use `--to smt2`"))
}
