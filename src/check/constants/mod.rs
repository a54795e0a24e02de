//! `set`: which are in force in one run of the checker, and in what order.

mod blame;
mod values;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::check::place::Place;
use crate::check::resolve::Want;
use crate::check::{Checker, Scope, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::{IndexVec, define_id};
use crate::model::{InstanceId, ScenarioId, SymbolId, TermId};
use crate::source::Span;
use crate::syntax::tree::{ExprId, Path, Statement, StatementKind};

define_id! {
    /// A `set`, in one copy of its file.
    pub struct SetId;
}

/// What is known of a `set`.
pub struct Set<'a> {
    pub symbol: SymbolId,
    pub span: Span,
    site: Site<'a>,
    value: ExprId,
    /// The `set`s that it comes right after; with none, it replaces the `let`'s own value.
    replaces: Vec<SetId>,
    /// Larger for a `set` that goes over another.
    pub rank: usize,
}

/// For each constant, its last `set`; several if imports have one each.
type Latest = BTreeMap<SymbolId, Vec<SetId>>;

/// The `set`s of a model, and those that are in force.
#[derive(Default)]
pub struct Constants<'a> {
    /// The scenario whose `set`s are in force; `None` while the model is checked as it is written.
    of: Option<ScenarioId>,
    pub sets: IndexVec<SetId, Set<'a>>,
    latest: Latest,
    ranked: usize,
    /// For each scenario, whether its rules count with these constants.
    applies: IndexVec<ScenarioId, bool>,
    /// For each constant term that a `set` has a part in, the one with the highest rank.
    causes: BTreeMap<TermId, SetId>,
}

impl Constants<'_> {
    /// With the `set`s of a scenario, of those that it extends, and of the command line.
    pub fn of(scenario: Option<ScenarioId>) -> Self {
        Self { of: scenario, ..Self::default() }
    }

    /// Whether no `set` is in force.
    pub fn are_as_written(&self) -> bool {
        self.of.is_none()
    }

    /// Whether a `set` is in force on a `let`.
    pub fn is_set(&self, symbol: SymbolId) -> bool {
        self.latest.contains_key(&symbol)
    }

    /// The first `set` of each scenario that has one.
    pub fn first_sets(&self) -> BTreeMap<ScenarioId, Span> {
        self.sets.iter().rev().map(|set| (set.site.scenario, set.span)).collect()
    }

    /// Puts some `set`s over those in `latest`.
    fn apply(&mut self, sets: &[SetId], latest: &mut Latest) {
        for &id in sets {
            let set = &mut self.sets[id];
            set.replaces = latest.insert(set.symbol, vec![id]).unwrap_or_default();
            self.ranked += 1;
            set.rank = self.ranked;
        }
    }
}

/// The `set`s of each scope; `None` is the command line.
type ByScope = FxHashMap<Option<Scope>, Vec<SetId>>;

impl<'a> Checker<'a> {
    /// Finds what each `set` names, and puts those of this run in force.
    pub fn collect_sets(&mut self) {
        let mut by_scope = ByScope::default();
        let mut firsts = FxHashMap::default();
        for site in self.claims.clone() {
            let StatementKind::Set { name, value } = &site.statement.kind else { continue };
            let Some(id) = self.at(site, |checker| checker.add_set(site, name, *value)) else {
                continue;
            };
            let Set { symbol, span, .. } = self.constants.sets[id];
            let scope = Some(site.scope()).filter(|_| !self.is_requested(site.instance));
            let first = *firsts.entry((scope, symbol)).or_insert(id);
            if first != id {
                let first = self.constants.sets[first].span;
                let message = format!("`{}` is set twice", self.model.symbols[symbol].name);
                let error =
                    Diagnostic::at(Code::SetTwice, span, message).label(first, "first set here");
                self.report_at(
                    site,
                    error.help("to try another value, give it a scenario of its own"),
                );
            }
            by_scope.entry(scope).or_default().push(id);
        }
        self.inherit_constants();
        self.find_where_constants_apply();
        if let Some(scenario) = self.constants.of {
            self.put_in_force(scenario, &by_scope);
        }
    }

    fn add_set(&mut self, site: Site<'a>, name: &'a Path, value: ExprId) -> Option<SetId> {
        let name = self.one_name(Place::of(site), name)?;
        let symbol = self.resolve_symbol(site.instance, &name, Want::Constant)?;
        let span = site.statement.span;
        let set = Set { symbol, span, site, value, replaces: Vec::new(), rank: 0 };
        Some(self.constants.sets.push(set))
    }

    /// Tells each scenario whose constants it has.
    fn inherit_constants(&mut self) {
        let model = &mut self.model;
        let mut owners = IndexVec::<ScenarioId, _>::from(vec![None; model.scenarios.len()]);
        for owner in self.constants.first_sets().into_keys().chain([ScenarioId::TOP_LEVEL]) {
            owners[owner] = Some(owner);
        }
        for start in model.scenarios.indices() {
            let heirs = Vec::from_iter(model.lineage(start).take_while(|&id| owners[id].is_none()));
            let owner = model.lineage(start).skip(heirs.len()).find_map(|id| owners[id]);
            for heir in heirs {
                owners[heir] = owner;
            }
            model.scenarios[start].constants = owner.unwrap_or_default();
        }
    }

    fn find_where_constants_apply(&mut self) {
        let scenarios = &self.model.scenarios;
        let is_top_level_set = self.constants.first_sets().contains_key(&ScenarioId::TOP_LEVEL);
        let of = self.constants.of.or((!is_top_level_set).then_some(ScenarioId::TOP_LEVEL));
        let mut applies: IndexVec<ScenarioId, bool> =
            scenarios.iter().map(|scenario| Some(scenario.constants) == of).collect();
        for inherited in of.into_iter().flat_map(|of| self.model.lineage(of)) {
            applies[inherited] = true;
        }
        self.constants.applies = applies;
    }

    fn put_in_force(&mut self, scenario: ScenarioId, by_scope: &ByScope) {
        let mut latest = self.latest_in(InstanceId::ROOT, by_scope, &mut FxHashMap::default());
        let named = self.model.lineage(scenario).filter(|&id| id != ScenarioId::TOP_LEVEL);
        let scopes = named.map(|scenario| Some(Scope { instance: InstanceId::ROOT, scenario }));
        for scope in Vec::from_iter([None].into_iter().chain(scopes)).iter().rev() {
            self.constants.apply(by_scope.get(scope).map_or(&[], Vec::as_slice), &mut latest);
        }
        self.constants.latest = latest;
    }

    /// What is in force at the top level of an instance: its own `set`s, over those of its imports.
    fn latest_in(
        &mut self,
        instance: InstanceId,
        by_scope: &ByScope,
        done: &mut FxHashMap<InstanceId, Latest>,
    ) -> Latest {
        if let Some(latest) = done.get(&instance) {
            return latest.clone();
        }
        let mut latest = Latest::new();
        for (imported, _) in self.imports[instance].clone() {
            for (symbol, sets) in self.latest_in(imported, by_scope, done) {
                let all = latest.entry(symbol).or_default();
                all.extend(sets);
                all.sort_unstable();
                all.dedup();
            }
        }
        let own = by_scope.get(&Some(Scope { instance, scenario: ScenarioId::TOP_LEVEL }));
        self.constants.apply(own.map_or(&[], Vec::as_slice), &mut latest);
        done.insert(instance, latest.clone());
        latest
    }

    /// A place in a statement; a moot one if the statement will have other constants.
    pub fn place(&self, site: Site) -> Place {
        let is_moot = !self.constants.applies[site.scenario] || self.is_not_inherited(site);
        Place::of(site).moot_if(is_moot)
    }

    /// Whether this run's scenario does without a statement of one that it extends.
    fn is_not_inherited(&self, site: Site) -> bool {
        let Some(of) = self.constants.of else { return false };
        let scenarios = &self.model.scenarios;
        if scenarios[site.scenario].constants == of || self.is_requested(site.instance) {
            return false;
        }
        match site.statement.kind {
            StatementKind::Expect(_) => true,
            StatementKind::Objective { .. } => {
                let mut heirs = self.model.lineage(of).take_while(|&id| id != site.scenario);
                heirs.any(|heir| self.scopes[heir.index() - 1].body.iter().any(is_objective))
            }
            _ => false,
        }
    }
}

fn is_objective(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Objective { .. })
}
