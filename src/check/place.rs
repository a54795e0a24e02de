//! Where an expression stands, and what that allows.

use super::constants::SetId;
use super::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, NodeId, RoundId};
use crate::source::Span;

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub instance: InstanceId,
    pub round: Option<RoundId>,
    /// The node in whose body it is.
    pub body_of: Option<NodeId>,
    /// The `set` whose value it is.
    pub value_of: Option<SetId>,
    /// Whether only its type matters: a round's values lead past it, or a `set` will change what it reads.
    pub is_moot: bool,
    /// Why only cells and literals may stand there, if that is so.
    pub bans_names: Option<Ban>,
}

/// The places whose value must be known before any name has one.
#[derive(Clone, Copy)]
pub enum Ban {
    RowFilter,
    Index,
    Text,
    Selection,
}

impl Place {
    /// A place outside any body and any `for`.
    pub fn at(instance: InstanceId) -> Self {
        Self {
            instance,
            round: None,
            body_of: None,
            value_of: None,
            is_moot: false,
            bans_names: None,
        }
    }

    /// A place in a statement.
    pub(super) fn of(site: Site) -> Self {
        Self { round: site.round, ..Self::at(site.instance) }
    }

    /// The same place, for cells and literals alone.
    pub fn without_names(self, ban: Ban) -> Self {
        Self { bans_names: Some(ban), ..self }
    }

    /// The same place, which is moot if it was, or if the condition holds.
    pub fn moot_if(self, condition: bool) -> Self {
        Self { is_moot: self.is_moot || condition, ..self }
    }
}

impl Checker<'_> {
    /// Fails in a place for cells and literals alone.
    pub(super) fn ensure_names_allowed(&mut self, place: Place, span: Span) -> Option<()> {
        let message = match place.bans_names {
            None => return Some(()),
            Some(Ban::RowFilter) => "the `where` of a `for` can use only cells and literals",
            Some(Ban::Index) => "an index can use only cells, literals and the loops' variables",
            Some(Ban::Text) => "a text can depend only on cells and literals",
            Some(Ban::Selection) => "nodes are selected only by `==` and `!=` on their texts",
        };
        let mut error = Diagnostic::at(Code::WrongKind, span, message);
        if place.round.is_some() && !matches!(place.bans_names, Some(Ban::Index)) {
            error =
                error.help("compare a cell with a string or a number, as in `row.Done == \"yes\"`");
        }
        self.report(error);
        None
    }
}
