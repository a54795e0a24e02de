//! How each link is shown: as a branch of a tree, routed around the shapes, or only on selection.

use super::Draft;
use crate::diagram::{Course, Edge, Link, LinkKind};

/// The most relations that are routed. Among many shapes they are long, and slow both to find and to follow.
const MOST_ROUTED: usize = 150;
const MOST_ROUTED_AMONG_MANY: usize = 30;
const MANY_SHAPES: usize = 300;
/// With more links to scores, none is routed.
const MOST_ROUTED_TO_SCORES: usize = 30;

impl Draft<'_> {
    pub(super) fn choose_courses(&mut self) {
        self.hang_lone_elements();
        let most_relations =
            if self.shapes.len() > MANY_SHAPES { MOST_ROUTED_AMONG_MANY } else { MOST_ROUTED };
        let (to_scores, relations): (Vec<_>, Vec<_>) =
            self.links.iter_mut().partition(|link| link.kind.leads_to_score());
        let relations = relations.into_iter().filter(|link| link.course == Course::Routed);
        // Some of the links to scores would look like all of them.
        let most = if to_scores.len() > MOST_ROUTED_TO_SCORES { 0 } else { usize::MAX };
        for link in relations.skip(most_relations).chain(to_scores.into_iter().skip(most)) {
            link.course = Course::OnSelection;
        }
    }

    /// An element in no refinement hangs under a leaf that requires it, or else under another such that it
    /// requires. So a backlog becomes trees, and few links are left to route.
    fn hang_lone_elements(&mut self) {
        let mut standings = vec![Standing::default(); self.shapes.len()];
        for edge in &self.edges {
            standings[edge.lower].is_in_refinement = true;
            standings[edge.upper].is_in_refinement = true;
            standings[edge.upper].is_refined = true;
        }
        let is_requirement = |link: &&mut Link| {
            link.label.is_empty()
                && matches!(link.kind, LinkKind::Requires | LinkKind::RequiresEachOther)
        };
        for course in [Course::Falling, Course::Rising] {
            let links = self.links.iter_mut().filter(is_requirement);
            for link in links.filter(|link| link.course == Course::Routed) {
                let hung = Link { course, ..link.clone() };
                let Some(edge @ Edge { lower, upper }) = hung.hanging() else { continue };
                let are_together = self.shapes[lower].panel == self.shapes[upper].panel;
                if are_together && may_hang(&standings, edge, course) {
                    standings[lower].holder = Some(upper);
                    standings[upper].course_below = Some(course);
                    *link = hung;
                }
            }
        }
    }
}

/// What is above and below a shape so far.
#[derive(Clone, Default)]
struct Standing {
    is_in_refinement: bool,
    holder: Option<usize>,
    is_refined: bool,
    /// Arrows up and arrows down could not share one line.
    course_below: Option<Course>,
}

fn may_hang(standings: &[Standing], Edge { lower, upper }: Edge, course: Course) -> bool {
    let is_free = !standings[lower].is_in_refinement && standings[lower].holder.is_none();
    let Standing { is_in_refinement, is_refined, course_below, .. } = standings[upper];
    let has_room = !is_refined && course_below.is_none_or(|below| below == course);
    let mut above = std::iter::successors(Some(upper), |&shape| standings[shape].holder);
    is_free
        && has_room
        && is_in_refinement == (course == Course::Falling)
        && !above.any(|shape| shape == lower)
}
