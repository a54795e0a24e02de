//! Prints statements and expressions in one spelling, whatever their layout, brackets and order.

use super::functions::Function;
use super::precedence::Precedence;
use super::spelling;
use super::tree::{
    Element, Expectation, ExprId, ExprKind, For, Given, Mark, Names, Operator, Path, Property,
    Relation, Scenario, Selection, Statement, StatementKind, Tree, Way,
};
use crate::number::Number;
use crate::source::Span;

/// One thing that a statement says.
#[derive(Debug)]
pub struct Fact {
    /// What it is about: a changed fact keeps its subject.
    pub subject: String,
    pub text: String,
}

impl Fact {
    fn about(subject: impl Into<String>, text: String) -> Self {
        Self { subject: subject.into(), text }
    }

    /// A fact that is its own subject, so that any change makes it another.
    pub fn plain(text: String) -> Self {
        Self::about(text.clone(), text)
    }

    /// The same fact, said of a scenario or a `for`.
    fn within(self, scope: &str) -> Self {
        Self::about(format!("{scope}: {}", self.subject), format!("{scope}: {}", self.text))
    }
}

/// Prints the parts of one file.
pub struct Printer<'a> {
    pub text: &'a str,
    pub tree: &'a Tree,
}

impl Printer<'_> {
    /// All that a statement says, cut into the smallest facts.
    pub fn facts(&self, statement: &Statement) -> Vec<Fact> {
        let fact = match &statement.kind {
            StatementKind::Element(element) => return self.element(element),
            StatementKind::Refines { target, exclusively, ways } => {
                let rule = exclusively
                    .map(|_| Fact::plain(format!("refines {} exclusively", self.path(target))));
                return ways.iter().flat_map(|way| self.way(target, way)).chain(rule).collect();
            }
            StatementKind::With { target, body } => {
                let node = self.names(target);
                return body.iter().map(|property| self.property(&node, property)).collect();
            }
            StatementKind::For(each) => return self.for_each_row(each),
            StatementKind::Scenario(scenario) => return self.scenario(scenario),
            StatementKind::Mark { mark, nodes } => {
                return nodes.iter().map(|node| marked(*mark, &self.names(node))).collect();
            }
            // What it brings in has facts of its own.
            StatementKind::Import { .. } => return Vec::new(),
            StatementKind::Attribute { name, title, total } => {
                let name = self.name(*name);
                let total = clause("=", total.map(|total| self.expr(total)));
                Fact::about(&name, format!("attribute {name}{}{total}", self.title(*title)))
            }
            StatementKind::TextAttribute { name, title } => {
                let name = self.name(*name);
                Fact::about(&name, format!("attribute {name}: text{}", self.title(*title)))
            }
            StatementKind::Set { name, value } => {
                let subject = format!("set {}", self.path(name));
                Fact::about(&subject, format!("{subject} = {}", self.expr(*value)))
            }
            StatementKind::Stages(copies) => {
                let copies: Vec<String> = copies.iter().map(|&copy| self.name(copy)).collect();
                Fact::about("the stages", format!("stages {}", copies.join(", ")))
            }
            StatementKind::Let { name, value } => {
                let name = self.name(*name);
                Fact::about(&name, format!("let {name} = {}", self.expr(*value)))
            }
            StatementKind::Var { name, sort } => {
                let name = self.name(*name);
                Fact::about(&name, format!("var {name}: {}", self.name(sort.span)))
            }
            StatementKind::Relation { left, relation, right } => {
                Fact::plain(self.relation(left, *relation, right))
            }
            StatementKind::Prefer { better, worse } => {
                Fact::plain(format!("prefer {} over {}", self.names(better), self.names(worse)))
            }
            StatementKind::Constraint(formula) | StatementKind::Sugar(formula) => {
                Fact::plain(format!("constraint {}", self.expr(*formula)))
            }
            StatementKind::Objective { sense, value } => {
                Fact::about("the objective", format!("{} {}", sense.as_str(), self.expr(*value)))
            }
            StatementKind::Expect(claim) => Fact::plain(self.expectation(*claim)),
        };
        vec![fact]
    }

    fn element(&self, element: &Element) -> Vec<Fact> {
        let name = self.given(&element.name);
        let (keyword, _) = element.keyword;
        let title = match &element.title {
            Some(Given::Cell(cell)) => format!(" {}", self.path(cell)),
            title => self.title(title.as_ref().map(Given::span)),
        };
        let declaration = format!("{} {name}{title}", keyword.as_str());
        let mut facts = vec![Fact::about(&name, declaration)];
        if element.mandatory.is_some() {
            facts.push(marked(Mark::Assert, &name));
        }
        facts.extend(element.body.iter().map(|property| self.property(&name, property)));
        facts
    }

    fn way(&self, target: &Path, way: &Way) -> Vec<Fact> {
        let mut sources: Vec<String> =
            way.sources.iter().map(|source| self.names(source)).collect();
        sources.sort_unstable();
        let label = way.label.as_ref().map(|label| self.given(label));
        let head = label.as_ref().map_or(String::new(), |label| format!("{label}: "));
        let text = format!("refines {} {{ {head}{}; }}", self.path(target), sources.join(", "));
        let subject = label.unwrap_or_else(|| text.clone());
        let mut facts = vec![Fact::about(&subject, text)];
        facts.extend(way.body.iter().map(|property| self.property(&subject, property)));
        facts
    }

    fn property(&self, node: &str, property: &Property) -> Fact {
        match *property {
            Property::Set { attribute, satisfied, denied } => {
                let subject = format!("{node}.{}", self.name(attribute));
                let denied = clause("otherwise", denied.map(|denied| self.expr(denied)));
                Fact::about(&subject, format!("{subject} = {}{denied}", self.expr(satisfied)))
            }
            Property::Prerequisite { when, formula, .. } => {
                let subject = format!("{node} {}", if when { "requires" } else { "otherwise" });
                Fact::about(&subject, format!("{subject} {}", self.expr(formula)))
            }
        }
    }

    fn scenario(&self, scenario: &Scenario) -> Vec<Fact> {
        let head = format!("scenario {}", self.name(scenario.name));
        let parent = clause("extends", scenario.parent.map(|parent| self.name(parent)));
        let declaration = format!("{head}{parent}{}", self.title(scenario.title));
        let mut facts = vec![Fact::about(&head, declaration)];
        for statement in &scenario.body {
            facts.extend(self.facts(statement).into_iter().map(|fact| fact.within(&head)));
        }
        facts
    }

    fn for_each_row(&self, each: &For) -> Vec<Fact> {
        let head = format!("for {} in {}", self.name(each.row), self.written(each.path));
        let filter = clause("where", each.filter.map(|filter| self.expr(filter)));
        let by = clause("by", each.by.as_ref().map(|column| self.path(column)));
        let scope = format!("{head}{filter}{by}");
        let facts = each.body.iter().flat_map(|statement| self.facts(statement));
        facts.map(|fact| fact.within(&scope)).collect()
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
            ExprKind::Text | ExprKind::Bool(_) | ExprKind::Invalid => {
                self.written(expr.span).into()
            }
            ExprKind::Selection(selection) => self.selection(selection),
            ExprKind::Path(path) => self.path(path),
            ExprKind::Group(inner) => self.expr(*inner),
            ExprKind::Not(inner) => format!("not {}", operand(inner)),
            ExprKind::Negate(inner) => format!("-{}", operand(inner)),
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

    fn selection(&self, Selection { attribute, under, filter }: &Selection) -> String {
        let under = clause("under", under.as_ref().map(|top| self.path(top)));
        let filter = clause("where", filter.map(|filter| self.expr(filter)));
        format!("{}{under}{filter}", self.path(attribute))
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
        if leading != Operator::Implies {
            links.sort_unstable();
        }
        // `+` sorts before `-`, and `*` before `/`, so the first link's sign can be left out.
        links.join(" ").split_off(leading.as_str().len() + 1)
    }

    fn written(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn name(&self, span: Span) -> String {
        spelling::written(&spelling::name(self.written(span))).into_owned()
    }

    fn path(&self, path: &Path) -> String {
        let names: Vec<String> = path.0.iter().map(|&part| self.name(part)).collect();
        names.join(".")
    }

    fn given(&self, name: &Given) -> String {
        match name {
            Given::Written(name) => self.name(*name),
            Given::Cell(cell) => self.path(cell),
        }
    }

    fn names(&self, names: &Names) -> String {
        match names {
            Names::Path(path) => self.path(path),
            Names::Call(_, call) => self.expr(*call),
        }
    }

    fn title(&self, title: Option<Span>) -> String {
        title.map_or(String::new(), |title| format!(" {}", self.written(title)))
    }
}

fn marked(mark: Mark, node: &str) -> Fact {
    Fact::about(format!("{node} mark"), format!("{} {node}", mark.as_str()))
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
        let facts = Printer { text, tree: &tree }.facts(&tree.statements[0]);
        facts.into_iter().map(|fact| fact.text).collect()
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
        assert_eq!(printed("scenario S { deny A; }"), ["scenario S", "scenario S: deny A"]);
    }
}
