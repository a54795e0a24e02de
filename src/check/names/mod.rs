//! From a path as it is written to the names that it stands for in one round.

mod families;
mod indices;
mod patterns;

use std::borrow::Cow;
use std::ops::Deref;

use smallvec::{SmallVec, smallvec};

pub use self::families::Families;
pub use self::patterns::Pattern;
use super::loops::{Start, Variable};
use super::place::Place;
use super::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::display_name;
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{Path, Segment, span_of};

/// One name, ready to be looked up.
#[derive(Clone)]
pub struct Name<'a> {
    /// Its word in a model's file, or its cell.
    pub span: Span,
    /// With its indices, as it is shown.
    pub text: Cow<'a, str>,
    pub indexed: Option<Box<Indexed<'a>>>,
}

/// The parts of a name with indices.
#[derive(Clone)]
pub struct Indexed<'a> {
    pub base: Cow<'a, str>,
    /// The word and its brackets.
    pub span: Span,
    pub indices: SmallVec<[Index<'a>; 2]>,
}

/// The value of one index.
#[derive(Clone)]
pub struct Index<'a> {
    pub text: Cow<'a, str>,
    /// The cell that it comes from, or else its expression.
    pub span: Span,
}

/// Names through copies, and perhaps an attribute after a node; never empty.
#[derive(Clone)]
pub struct NamePath<'a>(pub SmallVec<[Name<'a>; 1]>);

/// The paths that a list stands for.
pub type NamePaths<'a> = SmallVec<[NamePath<'a>; 1]>;

impl Name<'_> {
    /// The name as programs get it.
    pub fn for_programs(&self) -> String {
        let base = self.indexed.as_ref().map_or(&self.text, |indexed| &indexed.base);
        format!("{}{}", display_name(base), &self.text[base.len()..])
    }

    /// Where the name stands, with its indices.
    pub fn whole(&self) -> Span {
        self.indexed.as_ref().map_or(self.span, |indexed| indexed.span)
    }
}

impl<'a> Deref for NamePath<'a> {
    type Target = [Name<'a>];

    fn deref(&self) -> &[Name<'a>] {
        &self.0
    }
}

impl NamePath<'_> {
    /// Where the path stands.
    pub fn span(&self) -> Span {
        place_of(self)
    }
}

/// From the first name to the last; of a cell or a list's text with an attribute after it, that alone.
pub fn place_of(path: &[Name]) -> Span {
    let first = path[0].whole();
    let is_joined = |pair: &&[Name]| {
        pair[0].span.file == pair[1].span.file
            && pair[1].span.start.abs_diff(pair[0].whole().end) <= 1
    };
    path.windows(2).take_while(is_joined).last().map_or(first, |pair| first.to(pair[1].whole()))
}

impl<'a> Checker<'a> {
    /// The name without indices at a span, of a model's file or of a table.
    pub(super) fn plain_name(&self, span: Span) -> Name<'a> {
        Name { span, text: self.name(span), indexed: None }
    }

    /// A segment with its indices worked out.
    pub(super) fn spelt(&mut self, place: Place, segment: &Segment) -> Option<Name<'a>> {
        if segment.indices.is_none() {
            return Some(self.plain_name(segment.name));
        }
        let indices = segment.indices().iter().map(|&index| self.index(place, index));
        let indices: SmallVec<[Option<Index>; 2]> = indices.collect();
        let base = self.name(segment.name);
        let Some(indices) = indices.into_iter().collect::<Option<SmallVec<[Index; 2]>>>() else {
            let namespace = self.model.instances[place.instance].namespace;
            self.doubts.families.extend(self.family_named(place.instance, namespace, &base));
            return None;
        };
        let text = spelling::indexed(&base, indices.iter().map(|index| &*index.text)).into();
        let indexed = Some(Box::new(Indexed { base, span: segment.span(), indices }));
        Some(Name { span: segment.name, text, indexed })
    }

    /// The one name that a path stands for. A cell or a text at its start is replaced by what it holds.
    pub(super) fn one_name(&mut self, place: Place, path: &'a [Segment]) -> Option<NamePath<'a>> {
        self.ensure_names_allowed(place, span_of(path))?;
        let (mut names, rest) = self.first_names(place, path)?;
        for segment in rest {
            names.0.push(self.spelt(place, segment)?);
        }
        Some(names)
    }

    /// The names that a loop's variable gives the start of a path, and the segments after it.
    fn first_names(
        &mut self,
        place: Place,
        path: &'a [Segment],
    ) -> Option<(NamePath<'a>, &'a [Segment])> {
        let Some(Start { variable, rest }) = self.start_of(place.round, path) else {
            return Some((NamePath(SmallVec::new()), path));
        };
        let names = match variable {
            Variable::Cell(cell) => {
                let cell = self.cell(place, cell)?;
                let cell = self.filled_cell(cell, "a name")?;
                self.path_in_cell(place.instance, self.without_quotes(place.instance, cell))
            }
            Variable::Text(string) => NamePath(smallvec![self.name_in_list(string)]),
            Variable::Number(_) => return self.refuse_number_as_name(path[0].name),
        };
        Some((names, rest))
    }

    /// The name that a declaration gives.
    pub(super) fn declared_name(&mut self, site: Site, path: &'a Path) -> Option<Name<'a>> {
        let name = self.name_to_declare(Place::of(site), path);
        self.doubts.any_name |= name.is_none() && path.has_indices();
        let name = name?;
        let is_line_end = |c| matches!(c, '\u{2028}' | '\u{2029}');
        let is_from_loop = name.span != path[0].name;
        let is_bad = |c: char| c == '`' || c.is_control() || is_line_end(c);
        if is_from_loop
            && (name.text.is_empty()
                || name.text.contains(is_bad)
                || self.text(name.span).contains('`'))
        {
            let message = match &*name.text {
                "" => "a name cannot be empty",
                _ => "a name cannot hold a backtick, a tab or a line break",
            };
            self.report(Diagnostic::at(Code::BadLiteral, name.span, message));
            self.doubts.any_name = true;
            return None;
        }
        Some(name)
    }

    fn name_to_declare(&mut self, place: Place, path: &'a Path) -> Option<Name<'a>> {
        match self.start_of(place.round, path).map(|start| start.variable) {
            None => self.spelt(place, &path[0]),
            Some(Variable::Cell(cell)) => {
                let cell = self.cell(place, cell)?;
                let span = self.filled_cell(cell, "a name")?.span;
                Some(self.plain_name(span))
            }
            Some(Variable::Text(string)) => Some(self.name_in_list(string)),
            Some(Variable::Number(_)) => self.refuse_number_as_name(path[0].name),
        }
    }

    /// A loop's text, as a name. That of a string stands between the quotes.
    fn name_in_list(&self, string: Span) -> Name<'a> {
        let quote = u32::from(self.text(string).starts_with('"'));
        let span = Span { start: string.start + quote, end: string.end - quote, ..string };
        Name { span, text: spelling::normal(self.string_at(string).trim()).into(), indexed: None }
    }

    fn refuse_number_as_name<T>(&mut self, word: Span) -> Option<T> {
        let word_text = self.text(word);
        let message = format!("`{}` is a number, but this place needs a name", self.name(word));
        let error = Diagnostic::at(Code::WrongKind, word, message);
        self.report(error.help(format!("use it as an index, as in `Name[{word_text}]`")));
        self.doubts.any_name = true;
        None
    }
}
