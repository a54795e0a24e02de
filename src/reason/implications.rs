//! Rules of two literals that follow from others by a chain of implications, as in a transitive reduction.
//!
//! One search from a literal settles all the rules that start there, where a probe takes one for each.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::engine::{Budget, Stop};
use crate::lower::{Gate, Lit, Problem};

/// The edges that one literal's search may follow.
const MOST_EDGES: usize = 20_000;

/// A literal implies this one.
#[derive(Clone, Copy)]
struct Edge {
    to: Lit,
    /// The rule that says so; `None` if the circuit does.
    rule: Option<usize>,
}

/// The implication graph of a circuit and its rules. A rule that must simply hold is implied by `TRUE`.
pub(super) struct Implications {
    /// By literal.
    edges: Vec<Vec<Edge>>,
}

impl Implications {
    /// Each rule is given as the literal that says that it holds.
    pub fn new(problem: &Problem, rules: &[Lit]) -> Self {
        let mut graph = Self { edges: vec![Vec::new(); 2 * problem.sorts.len()] };
        let mut pairs = vec![None; problem.sorts.len()];
        let mut is_read = vec![false; problem.sorts.len()];
        problem.gates.iter().flat_map(Gate::inputs).for_each(|var| is_read[var] = true);
        for gate in &problem.gates {
            let Gate::And { out, inputs } = gate else { continue };
            if let [a, b] = inputs[..] {
                pairs[out.var()] = Some((!*out, [a, b]));
            }
            // No chain goes through what nothing reads.
            for &input in inputs.iter().filter(|_| is_read[out.var()]) {
                graph.add(*out, input, None);
            }
        }
        for (rule, &holds) in rules.iter().enumerate() {
            match pairs[holds.var()] {
                Some((not_both, [a, b])) if not_both == holds => graph.add(a, !b, Some(rule)),
                _ => graph.edges[Lit::TRUE.index()].push(Edge { to: holds, rule: Some(rule) }),
            }
        }
        graph
    }

    fn add(&mut self, premise: Lit, to: Lit, rule: Option<usize>) {
        self.edges[premise.index()].push(Edge { to, rule });
        self.edges[(!to).index()].push(Edge { to: !premise, rule });
    }

    /// Calls `found` with rules that follow from the others. It may miss some, or repeat one.
    pub fn find_redundant(
        &self,
        budget: &Budget,
        mut found: impl FnMut(usize),
    ) -> Result<(), Stop> {
        let is_fact = self.facts(&mut found);
        let mut firsts = vec![[None; 2]; self.edges.len()];
        for var in 1..self.edges.len() / 2 {
            budget.check()?;
            for source in [Lit::of(var), !Lit::of(var)] {
                if !is_fact[(!source).index()] {
                    self.find_shortcuts(source, &mut firsts, &mut found);
                }
            }
        }
        Ok(())
    }

    /// By literal: whether a chain leads to it from `TRUE`. A rule that concludes such a literal is
    /// redundant, unless some such chain was taken through it.
    fn facts(&self, found: &mut impl FnMut(usize)) -> Vec<bool> {
        let mut is_fact = vec![false; self.edges.len()];
        let mut is_used = FxHashSet::default();
        let mut waiting = VecDeque::from([Lit::TRUE]);
        is_fact[Lit::TRUE.index()] = true;
        while let Some(fact) = waiting.pop_front() {
            for edge in &self.edges[fact.index()] {
                if !std::mem::replace(&mut is_fact[edge.to.index()], true) {
                    is_used.extend(edge.rule);
                    waiting.push_back(edge.to);
                }
            }
        }
        let to_facts = self.edges.iter().flatten().filter(|edge| is_fact[edge.to.index()]);
        to_facts
            .filter_map(|edge| edge.rule)
            .filter(|rule| !is_used.contains(rule))
            .for_each(found);
        is_fact
    }

    /// The rules from a literal whose conclusion is also reached through another of its edges. `firsts`
    /// has room for the first edges of two chains to each literal, and is left empty.
    fn find_shortcuts(
        &self,
        source: Lit,
        firsts: &mut [[Option<usize>; 2]],
        found: &mut impl FnMut(usize),
    ) {
        let own = &self.edges[source.index()];
        if own.len() < 2 || own.iter().all(|edge| edge.rule.is_none()) {
            return;
        }
        let mut chains = Vec::from_iter(own.iter().map(|edge| edge.to).zip(0..));
        let mut next = 0;
        while let Some(&(lit, first)) = chains.get(next) {
            next += 1;
            // A chain through the source's own variable could use the very rule.
            let known = &mut firsts[lit.index()];
            if lit.var() == source.var() || known.contains(&Some(first)) {
                continue;
            }
            let Some(free) = known.iter_mut().find(|it| it.is_none()) else { continue };
            *free = Some(first);
            let further =
                self.edges[lit.index()].iter().take(MOST_EDGES.saturating_sub(chains.len()));
            chains.extend(further.map(|edge| (edge.to, first)));
        }
        let has_detour = |edge: &&Edge| firsts[edge.to.index()][1].is_some();
        own.iter().filter(has_detour).filter_map(|edge| edge.rule).for_each(found);
        chains.into_iter().for_each(|(lit, _)| firsts[lit.index()] = [None; 2]);
    }
}

#[cfg(test)]
mod tests {
    use crate::reason::testing::ask;

    fn plainly_redundant(rules: &str) -> Vec<usize> {
        let text = format!("task A; task B; task C; task D; {rules}");
        let found = ask(&text, |reasoner, _| reasoner.plainly_redundant());
        (0..found.len()).filter(|&rule| found[rule] == Some(true)).collect()
    }

    #[test]
    fn a_shortcut_is_redundant_and_a_cycle_is_not() {
        assert_eq!(plainly_redundant("A requires B; B requires C; A requires C;"), [2]);
        assert_eq!(plainly_redundant("A requires B; B conflicts C; C conflicts A;"), [2]);
        assert_eq!(plainly_redundant("A requires B; A requires C; C requires A;"), [0; 0]);
    }

    #[test]
    fn a_rule_that_concludes_a_fact_is_redundant_unless_the_fact_rests_on_it() {
        assert_eq!(plainly_redundant("constraint A; A requires B; C requires B;"), [2]);
    }
}
