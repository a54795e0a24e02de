//! Names, keywords, snippets and functions as the items of a completion.

use super::Completion;
use crate::check::{FUNCTIONS, Function};
use crate::ide::markup::Markup;
use crate::ide::{Analysis, Category};
use crate::model::SymbolId;
use crate::syntax::spelling;

/// The statements that build the graph, which a `for` may hold too. Each is its first word and its snippet.
pub const GRAPH: [(&str, &str); 7] = [
    ("requirement", "requirement ${1:Name};"),
    ("mandatory", "mandatory requirement ${1:Name};"),
    ("goal", "goal ${1:Name};"),
    ("task", "task ${1:Name}$0;"),
    ("assumption", "assumption ${1:Name};"),
    ("refines", "refines $1 {\n\t$0;\n}"),
    ("with", "with $1 {\n\t$0\n}"),
];
/// The other declarations that a `for` may hold too.
pub const VALUES: [(&str, &str); 3] = [
    ("attribute", "attribute ${1:name};"),
    ("let", "let ${1:name} = $0;"),
    ("var", "var ${1:name}: ${2|real,int,bool|};"),
];
/// The statements that stand only at top level.
pub const OUTERMOST: [(&str, &str); 3] = [
    ("import", "import \"${1:file}.cgm\";"),
    ("stages", "stages $1, $0;"),
    ("scenario", "scenario ${1:Name} {\n\t$0\n}"),
];
/// The statements that a scenario or a `for` may hold too.
pub const CLAIMS: [(&str, &str); 8] = [
    ("constraint", "constraint $0;"),
    ("assert", "assert $0;"),
    ("deny", "deny $0;"),
    ("free", "free $0;"),
    ("prefer", "prefer $1 over $0;"),
    ("expect", "expect $0;"),
    ("set", "set $1 = $0;"),
    ("for", "for ${1:row} in \"$2\" {\n\t$0\n}"),
];
/// The statements that a scenario may hold too, but no `for`.
pub const OBJECTIVES: [(&str, &str); 2] =
    [("minimize", "minimize $0;"), ("maximize", "maximize $0;")];
/// The lines of a node's body that set no attribute.
pub const PREREQUISITES: [(&str, &str); 2] =
    [("requires", "requires $0;"), ("otherwise", "otherwise $0;")];
/// The line that only own stages give a meaning.
pub const TAKES: [(&str, &str); 1] = [("takes", "takes $0;")];

impl Analysis {
    /// `is_setting` says that the name starts a line of a body, so that `=` comes next.
    pub(super) fn name_item(&self, id: SymbolId, is_setting: bool) -> Completion {
        let symbol = &self.model().symbols[id];
        let label = spelling::written(self.model().base_name(id));
        if let Some(family) = self.model().family_of(id) {
            let stops =
                Vec::from_iter((1..=family.arity).map(|stop| format!("${stop}"))).join(", ");
            let ending = if is_setting { " = $0;" } else { "$0" };
            return Completion {
                detail: Some(format!("{}, such as {}", self.noun(id), symbol.name)),
                snippet: Some(format!("{}[{stops}]{ending}", snippet_text(&label))),
                ..plain(&label, self.category(id))
            };
        }
        let title = symbol.title.as_ref().map_or(String::new(), |title| format!(": {title}"));
        Completion {
            detail: Some(format!("{}{title}", self.noun(id))),
            snippet: is_setting.then(|| format!("{} = $0;", snippet_text(&label))),
            ..plain(&label, self.category(id))
        }
    }
}

/// A text with the signs escaped that mean something in a snippet.
fn snippet_text(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}")
}

/// An item that inserts its label, and says no more.
pub fn plain(label: &str, category: Category) -> Completion {
    Completion { label: label.into(), category, detail: None, snippet: None }
}

/// An item for each of some words, which are parted by spaces.
pub fn keywords(words: &str) -> Vec<Completion> {
    words.split_whitespace().map(|word| plain(word, Category::Keyword)).collect()
}

/// An item for each row of one of the tables here.
pub fn snippets(table: &[(&str, &str)]) -> Vec<Completion> {
    let item = |&(label, snippet): &(&str, &str)| Completion {
        snippet: Some(snippet.into()),
        ..plain(label, Category::Snippet)
    };
    table.iter().map(item).collect()
}

/// A call of each built-in function that passes a test, with the cursor between its brackets.
pub fn functions(is_offered: fn(&Function) -> bool) -> impl Iterator<Item = Completion> {
    let offered = FUNCTIONS.iter().filter(move |function| is_offered(function));
    offered.map(|function| Completion {
        detail: Some(Markup::Plain.own(function.meaning)),
        snippet: Some(format!("{}($0)", function.name)),
        ..plain(function.name, Category::Function)
    })
}
