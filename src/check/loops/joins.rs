//! A hash join, so that an inner loop takes time in proportion to its rounds.
//!
//! Some conditions of a `where` compare something of the loop's own value with something of the
//! outer rounds. Each value is filed under the former, and each outer round looks up the latter.
//! That only narrows what is tried: the whole `where` still decides, and reports its own errors.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::rounds::{Open, Unroller};
use crate::check::Checker;
use crate::check::place::{Ban, Place};
use crate::model::RoundId;
use crate::syntax::functions::Builtin;
use crate::syntax::mentions::Mentions;
use crate::syntax::tree::{Comparison, ExprId, ExprKind, Operator, Tree};
use crate::table::fold;

/// The positions of the values that each outer round is to try.
pub enum Candidates {
    All { values: usize, outer_rounds: usize },
    Matching(Matching),
}

/// The result of a hash join.
pub struct Matching {
    values: usize,
    /// The values with each key. The first bucket has those whose key could not be worked out.
    buckets: Vec<Vec<usize>>,
    /// For each outer round, its buckets; `None` if its key could not be worked out.
    wanted: Vec<Option<SmallVec<[u32; 2]>>>,
}

/// One condition of a `where`, as a part of the key of each side.
struct Equation {
    own: Side,
    outer: Side,
}

#[derive(Clone, Copy)]
enum Side {
    Text(ExprId),
    Number(ExprId),
    /// A cell, which gives a key for each text of its list.
    List(ExprId),
    /// What is looked for in the other side's `List`.
    Sought(ExprId),
    /// A condition that reads one side alone.
    Formula(ExprId),
    /// What the other side's `Formula` must be.
    True,
}

/// Whose variables an expression reads.
#[derive(Clone, Copy, PartialEq)]
enum Reads {
    Own,
    /// Outer variables, or none at all.
    Outer,
    Both,
}

impl Candidates {
    /// How many values are tried, in all outer rounds together.
    pub fn total(&self) -> usize {
        match self {
            Self::All { values, outer_rounds } => values.saturating_mul(*outer_rounds),
            Self::Matching(Matching { values, buckets, wanted }) => {
                let size = |ids: &[u32]| ids.iter().map(|&id| buckets[id as usize].len()).sum();
                wanted.iter().map(|ids| ids.as_deref().map_or(*values, size)).sum()
            }
        }
    }

    /// The values for the outer round with this number, in order.
    pub fn of(&self, outer: usize) -> impl Iterator<Item = usize> + use<> {
        let (all, mut some) = match self {
            Self::All { values, .. } => (0..*values, Vec::new()),
            Self::Matching(Matching { values, buckets, wanted }) => match &wanted[outer] {
                Some(ids) => {
                    (0..0, ids.iter().flat_map(|&id| &buckets[id as usize]).copied().collect())
                }
                None => (0..*values, Vec::new()),
            },
        };
        some.sort_unstable();
        some.dedup();
        all.chain(some)
    }
}

impl<'a> Unroller<'a> {
    /// `None` if no condition of the `where` can serve as a key.
    pub fn hash_join(
        &mut self,
        open: Open<'a>,
        outer_rounds: &[Option<RoundId>],
    ) -> Option<Candidates> {
        let values = Some(open.values.count()).filter(|&count| count > 0)?;
        let filter = open.each.head.filter?;
        let equations = self.in_round(open, outer_rounds[0], 0, |checker, place| {
            checker.equations(place, open, filter)
        });
        if equations.is_empty() {
            return None;
        }
        let own = Vec::from_iter(equations.iter().map(|equation| equation.own));
        let outer = Vec::from_iter(equations.iter().map(|equation| equation.outer));

        let mut buckets = vec![Vec::new()];
        let mut ids = FxHashMap::<String, u32>::default();
        for position in 0..values {
            let Some(keys) = self.in_round(open, None, position, |it, place| it.keys(place, &own))
            else {
                buckets[0].push(position);
                continue;
            };
            for key in keys {
                let id = *ids.entry(key).or_insert(buckets.len() as u32) as usize;
                buckets.resize_with(buckets.len().max(id + 1), Vec::new);
                buckets[id].push(position);
            }
        }
        let wanted = outer_rounds.iter().map(|&round| {
            let keys = self.in_round(open, round, 0, |it, place| it.keys(place, &outer))?;
            Some(keys.iter().filter_map(|key| ids.get(key).copied()).chain([0]).collect())
        });
        Some(Candidates::Matching(Matching { values, wanted: wanted.collect(), buckets }))
    }

    /// Works something out in a round that is then forgotten, with all that was reported in it.
    fn in_round<T>(
        &mut self,
        open: Open<'a>,
        outer: Option<RoundId>,
        position: usize,
        work: impl FnOnce(&mut Checker<'a>, Place) -> T,
    ) -> T {
        let round = Some(self.new_round(open, outer, position));
        let place = Place { round, ..Place::of(open.site) }.without_names(Ban::RowFilter);
        let result = self.checker.silently(|checker| work(checker, place));
        self.loops().rounds.pop();
        result
    }
}

impl<'a> Checker<'a> {
    /// Several lists would multiply the keys, so only the first `has` is taken.
    fn equations(&self, place: Place, open: Open, filter: ExprId) -> Vec<Equation> {
        let conditions = conjuncts(self.tree(place.instance), filter).into_iter();
        let mut equations =
            Vec::from_iter(conditions.filter_map(|it| self.equation(place, open, it)));
        let mut lists = 0;
        equations.retain(|Equation { own, outer }| {
            let has_list = matches!(own, Side::List(_)) || matches!(outer, Side::List(_));
            lists += usize::from(has_list);
            !has_list || lists == 1
        });
        equations
    }

    fn equation(&self, place: Place, open: Open, condition: ExprId) -> Option<Equation> {
        let reads = |id| self.reads(place, open, id);
        match reads(condition) {
            Reads::Own => {
                return Some(Equation { own: Side::Formula(condition), outer: Side::True });
            }
            Reads::Outer => {
                return Some(Equation { own: Side::True, outer: Side::Formula(condition) });
            }
            Reads::Both => {}
        }
        let kind = &self.tree(place.instance).ungrouped(condition).kind;
        let (ids, [left, right]) = match *kind {
            ExprKind::Compare(Comparison::Equal, ids) if self.are_texts(place, ids) => {
                (ids, ids.map(Side::Text))
            }
            ExprKind::Compare(Comparison::Equal, ids) => (ids, ids.map(Side::Number)),
            _ => {
                let [list, text] = self.arguments_of(Builtin::Has, kind)?;
                ([list, text], [Side::List(list), Side::Sought(text)])
            }
        };
        match ids.map(reads) {
            [Reads::Own, Reads::Outer] => Some(Equation { own: left, outer: right }),
            [Reads::Outer, Reads::Own] => Some(Equation { own: right, outer: left }),
            _ => None,
        }
    }

    fn reads(&self, place: Place, open: Open, id: ExprId) -> Reads {
        let mentions = Mentions::in_expr(self.tree(place.instance), id).paths;
        let rounds =
            mentions.iter().filter_map(|it| self.round_named(place.round, it.path[0].name));
        let (own, outer): (Vec<RoundId>, Vec<RoundId>) =
            rounds.partition(|&round| self.model.loops[round].of == open.id);
        match (own.is_empty(), outer.is_empty()) {
            (true, _) => Reads::Outer,
            (false, true) => Reads::Own,
            (false, false) => Reads::Both,
        }
    }

    /// The keys of one side in a round; `None` after an error.
    fn keys(&mut self, place: Place, sides: &[Side]) -> Option<SmallVec<[String; 1]>> {
        let mut keys: SmallVec<[String; 1]> = smallvec![String::new()];
        for &side in sides {
            let parts = self.key_parts(place, side)?;
            let longer =
                keys.iter().flat_map(|key| parts.iter().map(move |part| format!("{key}\0{part}")));
            keys = longer.collect();
            // A condition that fails may guard those after it.
            if keys.is_empty() {
                break;
            }
        }
        Some(keys)
    }

    fn key_parts(&mut self, place: Place, side: Side) -> Option<Vec<String>> {
        Some(match side {
            Side::Text(id) => vec![fold(&self.text_or_whole_number(place, id)?)],
            Side::Number(id) => vec![self.number_on_cells(place, id)?.to_string()],
            Side::List(id) => {
                let cell = self.as_cell(place, id)?;
                let cell = self.cell(place, cell)?;
                self.listed_texts(cell)
            }
            Side::Sought(id) => vec![self.sought_text(place, id)?],
            Side::Formula(id) => {
                Vec::from_iter(self.condition_on_cells(place, id)?.then(String::new))
            }
            Side::True => vec![String::new()],
        })
    }
}

/// The conditions that must each hold for a formula to hold.
fn conjuncts(tree: &Tree, formula: ExprId) -> Vec<ExprId> {
    match &tree.ungrouped(formula).kind {
        chain @ ExprKind::Chain(_, rest) if rest[0].0 == Operator::And => {
            chain.operands().flat_map(|operand| conjuncts(tree, operand)).collect()
        }
        _ => vec![formula],
    }
}
