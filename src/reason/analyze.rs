//! What holds of all realizations: core and dead elements, redundant rules, and ranges.

use dashu_int::UBig;

use super::backbone::Backbone;
use super::nearby::Nearby;
use super::{Conflict, Reasoner, Status};
use crate::engine::{Open, Stopped, Why};
use crate::lower::{Linear, Lit};
use crate::model::{Meaning, NamespaceId, Rule, SymbolId};
use crate::number::Number;

/// Rules that share one assumption while another is tested.
const BLOCK: usize = 64;

#[derive(Debug, Default)]
pub struct Analysis {
    pub status: Status,
    pub conflict: Option<Conflict>,
    /// How many realizations there are, where elimination can tell.
    pub count: Option<UBig>,
    pub backbone: Backbone,
    /// Each follows from the others. Two that follow from each other are both here.
    pub redundant: Vec<Rule>,
    /// How many rules were not tested for lack of time.
    pub untested: usize,
    /// Each attribute's least and greatest total.
    pub ranges: Vec<(SymbolId, [End; 2])>,
    /// A lean solution, from which to look for others.
    example: Vec<Number>,
}

/// One end of a range.
#[derive(Debug, PartialEq)]
pub enum End {
    Reached { value: Number, numeric: bool },
    Approached(Number),
    Unbounded,
    Unknown,
}

impl Analysis {
    pub fn is_complete(&self) -> bool {
        let has_ranges = self.ranges.iter().all(|(_, ends)| !ends.contains(&End::Unknown));
        self.status != Status::Unknown
            && self.backbone.unsettled.is_empty()
            && self.untested == 0
            && has_ranges
    }
}

impl Reasoner<'_> {
    /// Only the status, the count, and the core and dead elements.
    pub fn survey(&self) -> Analysis {
        match self.optimum(Vec::new(), 0..0) {
            Err(Stopped) => Analysis::default(),
            Ok(None) => Analysis {
                status: Status::Unrealizable,
                conflict: Some(self.conflict(&[])),
                ..Analysis::default()
            },
            Ok(Some(mut any)) => {
                self.present(&mut any);
                let count = any
                    .tables
                    .filter(|_| self.setting.model.vars.is_empty())
                    .and_then(|tables| tables.count());
                Analysis {
                    status: Status::Realizable,
                    count,
                    backbone: self.backbone(&any.solution.values),
                    example: any.solution.values,
                    ..Analysis::default()
                }
            }
        }
    }

    pub fn analyze(&mut self) -> Analysis {
        let mut analysis = self.survey();
        if analysis.status == Status::Realizable {
            analysis.untested = self.setting.rules.len();
            _ = self.find_redundant(&mut analysis);
            analysis.ranges = self.ranges();
        }
        analysis
    }

    fn find_redundant(&self, analysis: &mut Analysis) -> Result<(), Stopped> {
        let (rules, budget) = (&self.lowering.rules, &self.solver.budget);
        let mut nearby = Nearby::new(&self.lowering.circuit.problem, rules, &mut analysis.example);
        let (mut needed, mut open) = (Vec::new(), Vec::new());
        for (index, &rule) in rules.iter().enumerate() {
            budget.check()?;
            if nearby.can_break(rule) {
                needed.push(rule)
            } else {
                open.push(index)
            }
            analysis.untested = rules.len() - needed.len();
        }
        if open.is_empty() {
            return Ok(());
        }
        let mut oracle = self.solver.oracle(self.query(&needed, &[]));
        let lits: Vec<Lit> = open.iter().map(|&index| rules[index]).collect();
        let guards: Vec<Lit> = lits.chunks(BLOCK).map(|block| oracle.all_of(block)).collect();
        for (index, block) in lits.chunks(BLOCK).enumerate() {
            for (position, &rule) in block.iter().enumerate() {
                let others =
                    [&[!rule], &block[..position], &block[position + 1..], &guards[index + 1..]]
                        .concat();
                if !oracle.check(&others)? {
                    analysis.redundant.push(self.setting.rules[open[index * BLOCK + position]]);
                }
                analysis.untested -= 1;
            }
            oracle.add_clause(&[guards[index]]);
        }
        Ok(())
    }

    fn ranges(&mut self) -> Vec<(SymbolId, [End; 2])> {
        let model = self.setting.model;
        let attributes = model.values().filter(|&(symbol, term)| {
            let symbol = &model.symbols[symbol];
            symbol.meaning == Meaning::Attribute
                && model.instances[symbol.instance].namespace == NamespaceId::ROOT
                && self.setting.defines(term)
        });
        let ranges = attributes.filter_map(|(symbol, term)| {
            let total = self.lowering.number(term);
            let is_unused = model.symbols[symbol].span.is_none() && total == Linear::default();
            (!is_unused)
                .then(|| (symbol, [1, -1].map(|sign| self.end(&total, &Number::from(sign)))))
        });
        ranges.collect()
    }

    /// The least of `sign * total`, times `sign`.
    fn end(&self, total: &Linear, sign: &Number) -> End {
        let Ok(Some(best)) =
            self.solver.budget.check().and_then(|()| self.best(&[], &[total.times(sign)]))
        else {
            return End::Unknown;
        };
        self.realize(&best.values);
        match best.open {
            None => End::Reached { value: total.value(&best.values), numeric: !best.exact },
            Some(Open { why: Why::Unattained, bound: Some(bound), .. }) => {
                End::Approached(&bound * sign)
            }
            Some(Open { why: Why::Unbounded, .. }) => End::Unbounded,
            Some(_) => End::Unknown,
        }
    }
}
