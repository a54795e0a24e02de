//! Prints statements and expressions in one spelling, whatever their layout, brackets and order.

use super::functions::Function;
use super::precedence::Precedence;
use super::spelling;
use super::tree::{
    Domain, Element, Expectation, ExprId, ExprKind, For, Mark, Names, Operator, Path, Property,
    Relation, Scenario, Segment, Selected, Selection, Statement, StatementKind, Tree, Way,
};
use crate::number::Number;
use crate::source::Span;

/// Prints the parts of one file.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub text: &'a str,
    pub tree: &'a Tree,
    has_titles: bool,
}

impl<'a> Printer<'a> {
    /// A printer for a text and its tree.
    pub fn new(text: &'a str, tree: &'a Tree) -> Self {
        Self { text, tree, has_titles: true }
    }

    /// A printer that leaves out the titles that are written as strings, since they change no meaning.
    pub fn without_titles(self) -> Self {
        Self { has_titles: false, ..self }
    }

    /// All that a statement says, cut into the smallest facts.
    pub fn facts(&self, statement: &Statement) -> Vec<String> {
        let fact = match &statement.kind {
            StatementKind::Element(element) => return self.element(element),
            StatementKind::Refines { target, exclusively, ways } => {
                let rule =
                    exclusively.map(|_| format!("refines {} exclusively", self.path(target)));
                return ways.iter().flat_map(|way| self.way(target, way)).chain(rule).collect();
            }
            StatementKind::With { target, body } => {
                let node = self.names(target);
                return body.iter().map(|property| self.property(&node, property)).collect();
            }
            StatementKind::For(each) => return self.block(&self.for_head(each), &each.body),
            StatementKind::Scenario(scenario) => {
                let head = self.scenario_head(scenario);
                return [self.block(&head, &scenario.body), vec![head]].concat();
            }
            StatementKind::Mark { mark, nodes } => {
                return nodes.iter().map(|node| marked(*mark, &self.names(node))).collect();
            }
            // What it brings in has facts of its own.
            StatementKind::Import { .. } => return Vec::new(),
            StatementKind::Attribute { name, title, total } => {
                let total = clause("=", total.map(|total| self.expr(total)));
                format!("attribute {}{}{total}", self.path(name), self.title(*title))
            }
            StatementKind::TextAttribute { name, title } => {
                format!("attribute {}: text{}", self.path(name), self.title(*title))
            }
            StatementKind::Set { name, value } => {
                format!("set {} = {}", self.path(name), self.expr(*value))
            }
            StatementKind::Stages(names) => {
                let names = Vec::from_iter(names.iter().map(|&name| self.name(name)));
                format!("stages {}", names.join(", "))
            }
            StatementKind::Let { name, value } => {
                format!("let {} = {}", self.path(name), self.expr(*value))
            }
            StatementKind::Var { name, sort } => {
                format!("var {}: {}", self.path(name), self.name(sort.span))
            }
            StatementKind::Relation { left, relation, right } => {
                self.relation(left, *relation, right)
            }
            StatementKind::Prefer { better, worse } => {
                format!("prefer {} over {}", self.names(better), self.names(worse))
            }
            StatementKind::Constraint(formula) | StatementKind::Sugar(formula) => {
                format!("constraint {}", self.expr(*formula))
            }
            StatementKind::Objective { sense, value } => {
                format!("{} {}", sense.as_str(), self.expr(*value))
            }
            StatementKind::Expect(claim) => self.expectation(*claim),
        };
        vec![fact]
    }

    /// What a statement declares or is about, which an edit of it keeps. A plain claim has nothing.
    pub fn subject(&self, statement: &Statement) -> Option<String> {
        Some(match &statement.kind {
            StatementKind::Element(element) => self.path(&element.name),
            StatementKind::Attribute { name, .. }
            | StatementKind::TextAttribute { name, .. }
            | StatementKind::Let { name, .. }
            | StatementKind::Var { name, .. } => self.path(name),
            StatementKind::Refines { target, .. } => format!("refines {}", self.path(target)),
            StatementKind::With { target, .. } => format!("with {}", self.names(target)),
            StatementKind::Set { name, .. } => format!("set {}", self.path(name)),
            StatementKind::Scenario(scenario) => format!("scenario {}", self.name(scenario.name)),
            StatementKind::For(each) => format!("for {}", self.domain(&each.head.domain)),
            StatementKind::Stages(_) => "the stages".into(),
            StatementKind::Objective { .. } => "the objective".into(),
            StatementKind::Import { .. }
            | StatementKind::Relation { .. }
            | StatementKind::Prefer { .. }
            | StatementKind::Constraint(_)
            | StatementKind::Sugar(_)
            | StatementKind::Mark { .. }
            | StatementKind::Expect(_) => return None,
        })
    }

    /// What comes before the block of a scenario or a `for`.
    pub fn head(&self, statement: &Statement) -> Option<String> {
        match &statement.kind {
            StatementKind::Scenario(scenario) => Some(self.scenario_head(scenario)),
            StatementKind::For(each) => Some(self.for_head(each)),
            _ => None,
        }
    }

    fn element(&self, element: &Element) -> Vec<String> {
        let name = self.path(&element.name);
        let (keyword, _) = element.keyword;
        let title = self.title(element.title);
        let mut facts = vec![format!("{} {name}{title}", keyword.as_str())];
        if element.mandatory.is_some() {
            facts.push(marked(Mark::Assert, &name));
        }
        facts.extend(element.body.iter().map(|property| self.property(&name, property)));
        facts
    }

    fn way(&self, target: &Path, way: &Way) -> Vec<String> {
        let mut sources: Vec<String> =
            way.sources.iter().map(|source| self.names(source)).collect();
        sources.sort_unstable();
        let label = way.label.as_ref().map(|label| self.path(label));
        let head = label.as_ref().map_or(String::new(), |label| format!("{label}: "));
        let text = format!("refines {} {{ {head}{}; }}", self.path(target), sources.join(", "));
        let node = label.unwrap_or_else(|| text.clone());
        let mut facts = vec![text];
        facts.extend(way.body.iter().map(|property| self.property(&node, property)));
        facts
    }

    fn property(&self, node: &str, property: &Property) -> String {
        match *property {
            Property::Set { ref attribute, satisfied, denied } => {
                let denied = clause("otherwise", denied.map(|denied| self.expr(denied)));
                format!("{node}.{} = {}{denied}", self.segment(attribute), self.expr(satisfied))
            }
            Property::Prerequisite { when, formula, .. } => {
                let keyword = if when { "requires" } else { "otherwise" };
                format!("{node} {keyword} {}", self.expr(formula))
            }
            Property::Takes { stages, .. } => format!("{node} takes {}", self.expr(stages)),
        }
    }

    fn scenario_head(&self, scenario: &Scenario) -> String {
        let parent = clause("extends", scenario.parent.map(|parent| self.name(parent)));
        let title = scenario.title.filter(|_| self.has_titles);
        let title = title.map_or(String::new(), |title| format!(" {}", self.written(title)));
        format!("scenario {}{parent}{title}", self.name(scenario.name))
    }

    fn for_head(&self, For { head, .. }: &For) -> String {
        let filter = clause("where", head.filter.map(|filter| self.expr(filter)));
        let by = clause("by", head.by.as_ref().map(|column| self.path(column)));
        format!("for {} in {}{filter}{by}", self.name(head.variable), self.domain(&head.domain))
    }

    fn domain(&self, domain: &Domain) -> String {
        match domain {
            Domain::Table(span) | Domain::Stages(span) => self.written(*span).into(),
            Domain::Numbers(_) => self.written(domain.span()).replace([' ', '_'], ""),
            Domain::Texts(_, texts) => {
                let texts = Vec::from_iter(texts.iter().map(|&text| self.written(text)));
                format!("[{}]", texts.join(", "))
            }
        }
    }

    fn block(&self, head: &str, body: &[Statement]) -> Vec<String> {
        let facts = body.iter().flat_map(|statement| self.facts(statement));
        facts.map(|fact| format!("{head}: {fact}")).collect()
    }

    fn relation(&self, left: &Names, relation: Relation, right: &Names) -> String {
        let mut ends = [self.names(left), self.names(right)];
        if relation.is_symmetric() {
            ends.sort();
        }
        let mutually = if relation == Relation::Mutual { " mutually" } else { "" };
        format!("{} {} {}{mutually}", ends[0], relation.as_str(), ends[1])
    }

    fn expectation(&self, claim: Expectation<ExprId>) -> String {
        match claim.map(|formula| self.expr(formula)) {
            Expectation::Optimal(formula) => format!("expect {formula}"),
            Expectation::Always(formula) => format!("expect always {formula}"),
            Expectation::Possible(formula) => format!("expect possible {formula}"),
            Expectation::Realizable => "expect realizable".into(),
            Expectation::Unrealizable => "expect unrealizable".into(),
        }
    }

    fn expr(&self, id: ExprId) -> String {
        let expr = &self.tree[id];
        let operand = |id: &ExprId| self.operand(*id, Precedence::of(&expr.kind));
        match &expr.kind {
            ExprKind::Number => {
                Number::parse(self.written(expr.span)).unwrap_or_default().to_string()
            }
            ExprKind::Text | ExprKind::Bool(_) | ExprKind::Wildcard | ExprKind::Invalid => {
                self.written(expr.span).into()
            }
            ExprKind::Selection(selection) => self.selection(selection),
            ExprKind::Path(path) => self.path(path),
            ExprKind::Group(inner) => self.expr(*inner),
            ExprKind::Not(inner) => format!("not {}", operand(inner)),
            ExprKind::Negate(inner) => format!("-{}", operand(inner)),
            ExprKind::Dated(value, stage) => {
                format!("{}@{}", self.datable(*value), self.path(stage))
            }
            ExprKind::Directed(sense, inner) => format!("{} {}", sense.as_str(), self.expr(*inner)),
            ExprKind::Compare(comparison, [a, b]) => {
                format!("{} {} {}", operand(a), comparison.as_str(), operand(b))
            }
            ExprKind::If([condition, a, b]) => {
                format!("if {} then {} else {}", operand(condition), operand(a), self.expr(*b))
            }
            ExprKind::Call(name, arguments) => self.call(*name, arguments),
            ExprKind::Chain(first, rest) => self.chain(*first, rest, Precedence::of(&expr.kind)),
        }
    }

    /// An operand, in brackets unless it binds tighter than the operator outside it.
    fn operand(&self, id: ExprId, outside: Precedence) -> String {
        match &self.tree[id].kind {
            ExprKind::Group(inner) => self.operand(*inner, outside),
            kind if Precedence::of(kind) <= outside => format!("({})", self.expr(id)),
            _ => self.expr(id),
        }
    }

    /// What stands before an `@`, in brackets unless it is a name or a call.
    fn datable(&self, id: ExprId) -> String {
        match self.tree.ungrouped(id).kind {
            ExprKind::Path(_) | ExprKind::Call(..) => self.expr(id),
            _ => format!("({})", self.expr(id)),
        }
    }

    fn selection(&self, Selection { of, stage, under, filter }: &Selection) -> String {
        let stage = clause("in", stage.as_ref().map(|stage| self.path(stage)));
        let under = clause("under", under.as_ref().map(|top| self.path(top)));
        let filter = clause("where", filter.map(|filter| self.expr(filter)));
        let of = match of {
            Selected::Attribute(attribute) => self.path(attribute),
            Selected::Tasks => "task".into(),
            Selected::Requirements => "requirement".into(),
        };
        format!("{of}{stage}{under}{filter}")
    }

    fn call(&self, name: Span, arguments: &[ExprId]) -> String {
        let name = spelling::name(self.written(name));
        let mut arguments: Vec<String> = arguments.iter().map(|&id| self.expr(id)).collect();
        if !Function::named(&name).is_some_and(Function::is_ordered) {
            arguments.sort_unstable();
        }
        format!("{name}({})", arguments.join(", "))
    }

    fn chain(&self, first: ExprId, rest: &[(Operator, ExprId)], level: Precedence) -> String {
        let leading = match rest[0].0 {
            Operator::Subtract => Operator::Add,
            Operator::Divide => Operator::Multiply,
            operator => operator,
        };
        let mut links = Vec::new();
        for &(operator, id) in [(leading, first)].iter().chain(rest) {
            links.push(format!("{} {}", operator.as_str(), self.operand(id, level)));
        }
        let operands = rest.iter().map(|&(_, id)| id).chain([first]);
        if leading != Operator::Implies && !self.may_join(operands, leading) {
            links.sort_unstable();
        }
        // `+` sorts before `-`, and `*` before `/`, so the first link's sign can be left out.
        links.join(" ").split_off(leading.as_str().len() + 1)
    }

    /// Whether a chain may join texts, whose order counts.
    fn may_join(&self, mut operands: impl Iterator<Item = ExprId>, operator: Operator) -> bool {
        let is_text_variable = |word: Span| {
            let mut loops = self.tree.around(word).filter_map(Statement::as_for);
            loops.any(|For { head, .. }| {
                head.domain.has_texts() && self.name(head.variable) == self.name(word)
            })
        };
        operator == Operator::Add
            && operands.any(|id| match &self.tree.ungrouped(id).kind {
                ExprKind::Text => true,
                ExprKind::Path(path) => path.as_word().is_some_and(is_text_variable),
                chain @ ExprKind::Chain(_, rest) => {
                    self.may_join(Vec::from_iter(chain.operands()).into_iter(), rest[0].0)
                }
                _ => false,
            })
    }

    fn written(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn name(&self, span: Span) -> String {
        spelling::written(&spelling::name(self.written(span))).into_owned()
    }

    fn path(&self, path: &Path) -> String {
        Vec::from_iter(path.iter().map(|segment| self.segment(segment))).join(".")
    }

    fn segment(&self, segment: &Segment) -> String {
        let name = self.name(segment.name);
        if segment.indices.is_none() {
            return name;
        }
        let indices = Vec::from_iter(segment.indices().iter().map(|&index| self.expr(index)));
        format!("{name}[{}]", indices.join(", "))
    }

    fn names(&self, names: &Names) -> String {
        match names {
            Names::Path(path) => self.path(path),
            Names::Call(_, call) => self.expr(*call),
            Names::Dated(names, stage) => format!("{}@{}", self.names(names), self.path(stage)),
        }
    }

    fn title(&self, title: Option<ExprId>) -> String {
        let is_string = |title: &ExprId| matches!(self.tree[*title].kind, ExprKind::Text);
        let title = title.filter(|title| self.has_titles || !is_string(title));
        title.map_or(String::new(), |title| format!(" {}", self.expr(title)))
    }
}

fn marked(mark: Mark, node: &str) -> String {
    format!("{} {node}", mark.as_str())
}

/// An optional part of a statement, after the word that brings it in.
fn clause(word: &str, part: Option<String>) -> String {
    part.map_or(String::new(), |part| format!(" {word} {part}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::FileId;
    use crate::syntax::parse;

    fn printed(text: &str) -> Vec<String> {
        let (tree, errors) = parse(FileId::ROOT, text);
        assert_eq!(errors, []);
        Printer::new(text, &tree).facts(&tree.statements[0])
    }

    #[test]
    fn only_the_brackets_that_matter_stay() {
        assert_eq!(printed("let x = ((`b`) * 1_0) - (d + c);"), ["let x = 10 * b - (c + d)"]);
    }

    #[test]
    fn operands_are_sorted_unless_their_order_matters() {
        assert_eq!(printed("oneof(B or A, A);"), ["constraint oneof(A, A or B)"]);
        assert_eq!(printed("requires(B implies A, A);"), ["constraint requires(B implies A, A)"]);
    }

    #[test]
    fn a_statement_is_cut_into_facts() {
        assert_eq!(printed("mandatory goal G { c = 1; }"), ["goal G", "assert G", "G.c = 1"]);
        assert_eq!(printed("scenario S { deny A; }"), ["scenario S: deny A", "scenario S"]);
    }
}
