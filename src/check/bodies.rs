//! `with`: a body for a node that is declared elsewhere.

use super::names::NamePath;
use super::place::Place;
use super::resolve::Want;
use super::{Body, Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::NodeId;
use crate::syntax::tree::{Names, StatementKind};

impl<'a> Checker<'a> {
    /// Adds the body of each `with` to those of the declarations.
    pub(super) fn add_bodies(&mut self) {
        for site in self.claims.clone() {
            if let StatementKind::With { target, body } = &site.statement.kind {
                let node = self.at(site, |checker| checker.target(site, target));
                self.bodies.extend(node.map(|node| Body { node, site, properties: body }));
            }
        }
    }

    fn target(&mut self, site: Site<'a>, target: &'a Names) -> Option<NodeId> {
        let place = Place::of(site);
        let path = match target {
            Names::Dated(..) => return None,
            Names::Path(path) => self.one_name(place, path)?,
            &Names::Call(span, call) => {
                let cell = self.known_call(place, span, call)?;
                self.known_name(place, cell)?
            }
        };
        self.own_node(site, &path)
    }

    fn own_node(&mut self, site: Site, path: &NamePath) -> Option<NodeId> {
        let node = self.resolve_node(site.instance, path, Want::Node)?;
        if path.len() == 1 {
            return Some(node);
        }
        let message =
            format!("`{}` is in a copy, so `with` cannot add to it", self.local_name(node));
        let error = Diagnostic::at(Code::WrongKind, path.span(), message);
        self.report(error.help("give the copy's file a constant, and `set` that"));
        None
    }
}
