//! Reads the sections, and the features by their indentation.

use super::lines::{Line, Lines, SECTIONS};
use super::token::{Cursor, Kind};
use super::tree::{Constraint, Feature, FeatureId, Group, Takes, Tree};
use super::{attributes, mistake, no_counterpart};
use crate::diagnostic::Diagnostic;
use crate::exchange::importer::{ensure_count, tidy};
use crate::source::Span;
use crate::words::listed;

const GROUP_WORDS: [&str; 4] = ["mandatory", "optional", "alternative", "or"];
const TYPES: [&str; 4] = ["Boolean", "Integer", "Real", "String"];
const LEVELS: [&str; 3] = ["Boolean", "Arithmetic", "Type"];
/// What `*` stands for in a cardinality.
const MANY: usize = usize::MAX;

struct Reader<'a> {
    text: &'a str,
    tree: Tree<'a>,
    section: &'a str,
    /// What the next line of features may be under, from the root down.
    path: Vec<Open>,
}

enum Open {
    Feature(FeatureId),
    Group { position: usize, span: Span },
}

/// The whole model; or the first mistake.
pub fn tree(text: &str) -> Result<Tree<'_>, Diagnostic> {
    // Counted first, since a tree of too many would fill the memory before it is refused.
    let filled = text.split(['\r', '\n']).filter(|line| !line.trim().is_empty());
    ensure_count(filled.count(), "lines", Span::default())?;
    let mut reader = Reader { text, tree: Tree::default(), section: "", path: Vec::new() };
    let mut lines = Lines::new(text);
    while let Some(line) = lines.next_line()? {
        reader.line(line)?;
    }
    reader.close_to(0)?;
    let mut tree = reader.tree;
    tree.remarks.extend(comment_lines(text, &lines.comments));
    if tree.features.is_empty() {
        let error = mistake(Span::default(), "the model has no feature");
        return Err(error.help("write `features`, and the root feature indented under it"));
    }
    Ok(tree)
}

impl<'a> Reader<'a> {
    fn line(&mut self, line: Line) -> Result<(), Diagnostic> {
        let comments = comment_lines(self.text, &line.comments);
        let mut cursor = Cursor::new(self.text, &line.tokens);
        let whole = cursor.place().to(line.tokens[line.tokens.len() - 1].span);
        self.close_to(line.level.saturating_sub(1))?;
        match (line.level, self.section) {
            (0, _) => {
                self.tree.remarks.extend(comments);
                self.start_section(cursor, whole)
            }
            (_, "features") => match self.path.last() {
                Some(&Open::Feature(parent)) => self.group(cursor, parent, comments),
                _ => self.feature(cursor, comments),
            },
            (_, "constraints") => {
                self.tree.constraints.push(Constraint { tokens: line.tokens, comments });
                Ok(())
            }
            (_, "include") if LEVELS.iter().any(|level| cursor.eat(level)) => {
                self.tree.remarks.extend(comments);
                self.tree.remarks.push(format!("include {}", tidy(&self.text[whole.range()])));
                self.tree.comment_counts.add("language level");
                Ok(())
            }
            (_, "include") => Err(cursor.expected("a language level, such as `Arithmetic.*`")),
            (_, "imports") => Err(no_counterpart(whole, "an import of another feature model")
                .help("put its features and constraints into this file")),
            _ => Err(mistake(whole, "nothing is indented under `namespace`")),
        }
    }

    fn start_section(&mut self, mut cursor: Cursor, whole: Span) -> Result<(), Diagnostic> {
        let Some(section) = SECTIONS.into_iter().find(|word| cursor.eat(word)) else {
            let words = SECTIONS.map(|word| format!("`{word}`"));
            let error = cursor.expected(&listed(&words, "or"));
            return Err(error.help("indent what belongs to a section"));
        };
        self.section = section;
        if section == "namespace" {
            self.tree.remarks.push(tidy(&self.text[whole.range()]));
            cursor.name()?;
            while cursor.eat(".") {
                cursor.name()?;
            }
        }
        cursor.expect_end()
    }

    /// Ends the features and groups that are deeper than so many.
    fn close_to(&mut self, depth: usize) -> Result<(), Diagnostic> {
        for open in self.path.drain(depth.min(self.path.len())..) {
            match open {
                Open::Feature(id) => {
                    self.tree.features[id].last_below = FeatureId::new(self.tree.features.len() - 1)
                }
                Open::Group { position, span } if self.tree.groups[position].members.is_empty() => {
                    let error = mistake(span, "this group has no feature");
                    return Err(error.help("indent its features under it"));
                }
                Open::Group { .. } => {}
            }
        }
        Ok(())
    }

    fn group(
        &mut self,
        mut cursor: Cursor,
        parent: FeatureId,
        comments: Vec<String>,
    ) -> Result<(), Diagnostic> {
        let span = cursor.place();
        let takes = match cursor.peek() {
            "[" => cardinality(&mut cursor)?,
            word if !GROUP_WORDS.contains(&word) => {
                let groups = "`mandatory`, `optional`, `alternative`, `or` or a cardinality";
                return Err(cursor
                    .expected(groups)
                    .note("the features under another are in groups"));
            }
            _ => match cursor.take() {
                "mandatory" => Takes::All,
                "optional" => Takes::Between { least: 0, most: MANY },
                "alternative" => Takes::Between { least: 1, most: 1 },
                _ => Takes::Between { least: 1, most: MANY },
            },
        };
        self.path.push(Open::Group { position: self.tree.groups.len(), span });
        self.tree.groups.push(Group { parent, takes, members: Vec::new(), comments });
        cursor.expect_end()
    }

    fn feature(
        &mut self,
        mut cursor: Cursor<'a, '_>,
        mut comments: Vec<String>,
    ) -> Result<(), Diagnostic> {
        if cursor.peek() == "[" || GROUP_WORDS.contains(&cursor.peek()) {
            let error = cursor.expected("a feature");
            return Err(error.help("indent a group under a feature, or put such a name in quotes"));
        }
        let value_type = value_type(&mut cursor);
        let with_hint = |error: Diagnostic| {
            error.help(
                "put a name in double quotes if it has a space or a sign, or starts with a digit",
            )
        };
        let name = cursor.name().map_err(with_hint)?;
        let id = FeatureId::new(self.tree.features.len());
        if let Some(earlier) = self.tree.named.insert(name.text, id) {
            let error = mistake(name.span, format!("there are two features `{}`", name.text));
            return Err(error.label(self.tree.features[earlier].name.span, "the first"));
        }
        match self.path.last() {
            Some(&Open::Group { position, .. }) => self.tree.groups[position].members.push(id),
            _ if self.tree.features.is_empty() => {}
            _ => return Err(mistake(name.span, "this is a second root; a model has one")),
        }
        if cursor.eat("cardinality") {
            refuse_copies(&mut cursor)?;
        }
        if let Some(value_type) = value_type {
            comments.push(format!("Its value, of the type {value_type}, is left out."));
            self.tree.comment_counts.add("value of a typed feature");
        }
        let is_typed = value_type.is_some();
        let mut feature = Feature { name, last_below: id, is_typed, attributes: vec![], comments };
        if cursor.eat("{") {
            attributes::read(&mut cursor, &mut feature, &mut self.tree)?;
        }
        self.tree.features.push(feature);
        self.path.push(Open::Feature(id));
        if cursor.last == name.span {
            cursor.expect_end().map_err(with_hint)
        } else {
            cursor.expect_end()
        }
    }
}

/// Takes the type before a feature's name, and gives it unless it is `Boolean`, as all features are.
fn value_type<'a>(cursor: &mut Cursor<'a, '_>) -> Option<&'a str> {
    let mut after = cursor.clone();
    let word = after.take();
    if !TYPES.contains(&word) || !after.is_at_name() {
        return None;
    }
    *cursor = after;
    Some(word).filter(|&word| word != "Boolean")
}

/// A feature's own cardinality says how many copies of it a product has.
fn refuse_copies(cursor: &mut Cursor) -> Result<(), Diagnostic> {
    let start = cursor.last;
    match cardinality(cursor)? {
        Takes::Between { least: 1, most: 1 } => Ok(()),
        _ => Err(no_counterpart(start.to(cursor.last), "a cardinality on a feature")
            .help("write each copy as a feature of its own, in a group with this cardinality")),
    }
}

/// `[2]`, `[1..3]` or `[1..*]`.
fn cardinality(cursor: &mut Cursor) -> Result<Takes, Diagnostic> {
    let start = cursor.place();
    cursor.expect("[")?;
    let least = count(cursor)?;
    let most = match cursor.eat("..") {
        false => least,
        true if cursor.eat("*") => MANY,
        true => count(cursor)?,
    };
    cursor.expect("]")?;
    if least > most {
        return Err(mistake(start.to(cursor.last), "this cardinality ends below its start"));
    }
    Ok(Takes::Between { least, most })
}

fn count(cursor: &mut Cursor) -> Result<usize, Diagnostic> {
    let is_whole = cursor.peek().bytes().all(|byte| byte.is_ascii_digit());
    if cursor.kind() != Some(Kind::Number) || !is_whole {
        return Err(cursor.expected("a whole number"));
    }
    Ok(cursor.take().parse().unwrap_or(MANY))
}

/// The words of some comments, line by line.
fn comment_lines(text: &str, comments: &[Span]) -> Vec<String> {
    let lines = comments.iter().flat_map(|span| text[span.range()].split(['\r', '\n']));
    let words =
        lines.map(|line| tidy(line.trim().trim_start_matches(['/', '*']).trim_end_matches("*/")));
    words.filter(|words| !words.is_empty()).collect()
}
