//! The values that may be off: one estimate for each node and varied attribute, whatever its stages.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cone::Cone;
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::{IndexVec, define_id};
use crate::model::{
    Meaning, Model, NamespaceId, NodeId, Realization, Rule, Setting, Symbol, SymbolId, Term, TermId,
};
use crate::number::Number;
use crate::syntax::spelling::{normal, unquoted};
use crate::words::{abridged, closest};

define_id! {
    /// One node's value of one attribute, in all its stages.
    pub struct EstimateId;
}

/// How far the values of an attribute may be off.
#[derive(Clone, Debug)]
pub struct Margin {
    /// As the user gave it: `cost` for all copies, or `hq.cost` for one.
    pub attribute: String,
    /// 0.3 for 30%.
    pub share: Number,
}

/// By what share of itself each estimate is off. Those that are left out are as written.
pub type Errors = BTreeMap<EstimateId, Number>;

/// All the values that may be off in a model.
pub struct Estimates {
    pub(super) all: IndexVec<EstimateId, Estimate>,
    /// The estimate of each varied term.
    of_term: FxHashMap<TermId, EstimateId>,
    is_affected: IndexVec<TermId, bool>,
}

pub struct Estimate {
    pub attribute: SymbolId,
    pub share: Number,
    /// A value for each stage, and the last is the one that counts. Outside the stages, there is just one.
    pub values: SmallVec<[Value; 1]>,
    /// Whether each node, once it is satisfied, leaves all the later ones satisfied.
    pub lasts: bool,
}

/// What one node has of an attribute, as it is written.
pub struct Value {
    pub node: NodeId,
    pub term: TermId,
    pub satisfied: Number,
    pub denied: Number,
}

/// An estimate that is off, as results show it.
#[derive(Clone, Debug)]
pub struct Error {
    /// The estimate's node; of several stages, that of the last.
    pub node: NodeId,
    pub attribute: SymbolId,
    /// As written. The value when it is denied is off by the same share.
    pub satisfied: Number,
    pub denied: Number,
    /// -0.3 for 30% lower.
    pub share: Number,
    /// What it adds to the regret, if the objective is linear in the estimates.
    pub effect: Option<Number>,
}

impl Value {
    /// What it is when the node has a state.
    pub fn when(&self, is_satisfied: bool) -> &Number {
        if is_satisfied { &self.satisfied } else { &self.denied }
    }
}

impl Estimate {
    /// Its nodes' states in a realization, by stage.
    pub fn states(&self, realization: &Realization) -> SmallVec<[bool; 8]> {
        self.values.iter().map(|value| realization.satisfies(value.node)).collect()
    }
}

impl Error {
    /// What one of the estimate's written values becomes.
    pub fn off(&self, written: &Number) -> Number {
        written + &(written * &self.share)
    }
}

impl Estimates {
    /// Finds the varied values. The error is the user's wrong usage.
    pub fn new(model: &Model, margins: &[Margin]) -> Result<Self, Diagnostic> {
        let shares = shares(model, margins)?;
        let lasting =
            FxHashSet::from_iter(model.lasting.iter().map(|task| (task.earlier, task.later)));
        let mut early_copies = model.early_copies();
        let is_early = FxHashSet::from_iter(early_copies.values().flatten().copied());
        let mut all = IndexVec::new();
        for last in model.nodes.indices().filter(|node| !is_early.contains(node)) {
            let mut nodes = early_copies.remove(&last).unwrap_or_default();
            nodes.sort_by_cached_key(|&node| stage_order(model, node));
            nodes.push(last);
            // All stages are copies of one file, so they set the same attributes in the same order.
            for (position, &(attribute, _)) in model.nodes[last].attributes.iter().enumerate() {
                let set = nodes.iter().map(|&node| (node, model.nodes[node].attributes[position]));
                let Some(share) = set.clone().filter_map(|(_, (own, _))| shares.get(&own)).max()
                else {
                    continue;
                };
                let values = set.map(|(node, (own, term))| value(model, node, own, term));
                all.push(Estimate {
                    attribute,
                    share: share.clone(),
                    values: values.collect::<Result<_, _>>()?,
                    lasts: nodes.windows(2).all(|pair| lasting.contains(&(pair[0], pair[1]))),
                });
            }
        }
        all.retain(|estimate| !estimate.share.is_zero());
        let estimates = Self::of(model, all);
        estimates.ensure_none_is_copied(model)?;
        Ok(estimates)
    }

    /// A copy of a value would stay as it is written, and a plan would only seem safe.
    fn ensure_none_is_copied(&self, model: &Model) -> Result<(), Diagnostic> {
        let copied = model
            .copied_values
            .iter()
            .find_map(|(term, span)| Some((self.of_term.get(term)?, span)));
        let Some((&estimate, &span)) = copied else { return Ok(()) };
        let name = &model.symbols[self.all[estimate].attribute].name;
        let message = format!(
            "`{name}` cannot be varied: it is a factor of a product, is selected by `min` or `max`, or is summed by stage though it has `otherwise`"
        );
        Err(Diagnostic::at(Code::Usage, span, message)
            .help("for other values, write them with a `let`, and use `cgm compare --over`"))
    }

    fn of(model: &Model, all: IndexVec<EstimateId, Estimate>) -> Self {
        let mut of_term = FxHashMap::default();
        let mut is_affected = model.per_term(false);
        for (id, estimate) in all.iter_enumerated() {
            for value in &estimate.values {
                of_term.insert(value.term, id);
                is_affected[value.term] = true;
            }
        }
        for (id, term) in model.terms.all().iter_enumerated() {
            is_affected[id] |= term.operands().any(|operand| is_affected[operand]);
        }
        Self { all, of_term, is_affected }
    }

    /// A warning for each margin that can change nothing, since a plan would then only seem safe.
    pub fn warnings(&self, setting: &Setting, margins: &[Margin]) -> Vec<Diagnostic> {
        let model = setting.model;
        let first_item = setting.objective.items.first().map(|item| item.term);
        let roots = setting.rules.iter().filter_map(Rule::deciding_formula).chain(first_item);
        let cone = Cone::new(&model.terms, self, roots);
        let read = cone.terms.iter().filter_map(|term| self.of_term.get(term));
        let read =
            FxHashSet::from_iter(read.map(|&id| &*model.symbols[self.all[id].attribute].name));
        let is_idle = |margin: &&Margin| {
            let named = attribute_named(model, &margin.attribute);
            !margin.share.is_zero() && named.is_ok_and(|(_, name)| !read.contains(name))
        };
        let warning = |margin: &Margin| {
            let name = unquoted(&margin.attribute);
            let message = format!("no node's `{name}` is in a rule or in the first objective");
            Diagnostic::new(Code::IdleMargin, message).note("so varying it changes nothing")
        };
        margins.iter().filter(is_idle).map(warning).collect()
    }

    /// Whether some estimate has a part in a term.
    pub fn affect(&self, term: TermId) -> bool {
        self.is_affected[term]
    }

    /// A term's value once it is off too, from what its operands give.
    pub(super) fn adjust(&self, errors: &Errors, term: TermId, value: Number) -> Number {
        let estimate = self.is_affected[term].then(|| self.of_term.get(&term)).flatten();
        match estimate.and_then(|estimate| errors.get(estimate)) {
            Some(share) => &value + &(&value * share),
            None => value,
        }
    }

    /// One error, for a result.
    pub(super) fn error(&self, id: EstimateId, errors: &Errors) -> Error {
        let Estimate { attribute, values, .. } = &self.all[id];
        let last = &values[values.len() - 1];
        Error {
            node: last.node,
            attribute: *attribute,
            satisfied: last.satisfied.clone(),
            denied: last.denied.clone(),
            share: errors[&id].clone(),
            effect: None,
        }
    }
}

/// A node's place in each `stages` around it, from the innermost out.
fn stage_order(model: &Model, node: NodeId) -> Vec<usize> {
    let position = |copy| {
        model.stages.iter().find_map(|stages| stages.copies.iter().position(|&own| own == copy))
    };
    holders(model, model.instances[model.nodes[node].instance].namespace)
        .filter_map(position)
        .collect()
}

fn holders(model: &Model, namespace: NamespaceId) -> impl Iterator<Item = NamespaceId> {
    std::iter::successors(Some(namespace), |&id| model.namespaces[id].holder)
}

fn value(
    model: &Model,
    node: NodeId,
    attribute: SymbolId,
    term: TermId,
) -> Result<Value, Diagnostic> {
    if let Term::If([_, satisfied, denied]) = model.terms[term]
        && let Some(satisfied) = model.terms.constant(satisfied)
        && let Some(denied) = model.terms.constant(denied)
    {
        return Ok(Value { node, term, satisfied: satisfied.clone(), denied: denied.clone() });
    }
    let name = &model.symbols[attribute].name;
    let message = format!(
        "`{name}` cannot be varied: its value on `{}` is not a constant",
        model.label(node)
    );
    let error = Diagnostic::new(Code::Usage, message);
    let error =
        error.label(model.nodes[node].span, format!("its `{name}` depends on the realization"));
    Err(error.help(
        "vary the attributes that it is computed from, or give this part an attribute of its own",
    ))
}

/// The share of each attribute that is varied. That for a copy goes over that for its holder.
fn shares(model: &Model, margins: &[Margin]) -> Result<FxHashMap<SymbolId, Number>, Diagnostic> {
    let mut given = FxHashMap::default();
    for margin in margins {
        let named = attribute_named(model, &margin.attribute)?;
        if given.insert(named, &margin.share).is_some() {
            let message = format!("`{}` is varied twice", margin.attribute);
            return Err(Diagnostic::new(Code::Usage, message));
        }
    }
    let mut shares = FxHashMap::default();
    for (id, symbol) in attributes(model) {
        let mut namespaces = holders(model, model.instances[symbol.instance].namespace);
        let share = namespaces.find_map(|namespace| given.get(&(namespace, &*symbol.name)));
        shares.extend(share.map(|&share| (id, share.clone())));
    }
    Ok(shares)
}

fn attributes(model: &Model) -> impl Iterator<Item = (SymbolId, &Symbol)> {
    model.symbols.iter_enumerated().filter(|(_, symbol)| symbol.meaning == Meaning::Attribute)
}

/// The namespace and the name of an attribute. One that only copies declare is taken for the model's own.
fn attribute_named<'m>(model: &'m Model, name: &str) -> Result<(NamespaceId, &'m str), Diagnostic> {
    let found = model.find(name).map(|symbol| &model.symbols[symbol]);
    if let Some(symbol) = found.filter(|symbol| symbol.meaning == Meaning::Attribute) {
        return Ok((model.instances[symbol.instance].namespace, &symbol.name));
    }
    let wanted = normal(&unquoted(name));
    let names = model.attribute_names(Meaning::Attribute);
    if let Some(name) = names.iter().find(|name| **name == wanted) {
        return Ok((NamespaceId::ROOT, name));
    }
    let is_text = model.attribute_names(Meaning::TextAttribute).contains(&&*wanted);
    let message = if found.is_some() || is_text {
        format!("`{wanted}` is not an attribute of numbers, so it cannot be varied")
    } else {
        format!("there is no attribute named `{wanted}`")
    };
    let error = Diagnostic::new(Code::Usage, message);
    let is_let = found.is_some_and(|symbol| symbol.meaning == Meaning::Let);
    Err(match closest(&wanted, names.iter().copied()).filter(|_| found.is_none()) {
        Some(meant) => error.help_with_guess(meant),
        None if is_let => error.help("for the values of a constant, use `cgm compare --over`"),
        None => error.help(format!("the attributes are {}", abridged(&names, 10))),
    })
}
