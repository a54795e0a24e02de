//! The outline of each role, and the room that it needs around its text.

use super::geometry::Rectangle;
use super::{Line, Shape, text};
use crate::model::Role;

/// How far a hexagon's points stand out.
const POINT: f64 = 11.0;

impl Shape {
    /// Its width and its height, in whole pixels.
    pub(super) fn size(&self) -> (f64, f64) {
        let lines = self.wrapped();
        let width = lines.iter().map(room_for).fold(0.0, f64::max);
        let height = text::height(&lines);
        let (width, height) = match self.role {
            Role::Refinement if lines.is_empty() => (14.0, 14.0),
            Role::Refinement => (width + 16.0, height + 4.0),
            Role::Intermediate => (width.max(40.0) * 1.3 + 12.0, height * 1.5 + 14.0),
            Role::Task => (width.max(40.0) + 2.0 * POINT + 2.0, height + 14.0),
            Role::Requirement | Role::Assumption => (width.max(40.0) + 20.0, height + 18.0),
        };
        (width.ceil(), height.ceil())
    }
}

/// The width to keep for a line. A value that changes with the realization may grow.
fn room_for(line: &Line) -> f64 {
    let growth = if line.key.is_some() { 14.0 } else { 0.0 };
    text::width(&line.text, line.style.size()) + growth
}

/// An SVG element for a role's outline.
pub fn outline(role: Role, class: &str, place: Rectangle) -> String {
    let Rectangle { x, y, width, height } = place;
    let left = place.left();
    let right = place.right();
    let top = place.top();
    let bottom = place.bottom();
    let rectangle = |radius: f64| {
        format!(
            r#"<rect class="{class}" x="{left:.1}" y="{top:.1}" width="{width}" height="{height}" rx="{radius}"/>"#
        )
    };
    match role {
        Role::Requirement => rectangle((height / 3.0).min(13.0).round()),
        Role::Assumption => rectangle(0.0),
        Role::Refinement => rectangle((height / 2.0).min(10.0)),
        Role::Intermediate => format!(
            r#"<ellipse class="{class}" cx="{x:.1}" cy="{y:.1}" rx="{}" ry="{}"/>"#,
            width / 2.0,
            height / 2.0
        ),
        Role::Task => {
            let point = POINT.min(height / 3.0);
            let near = left + point;
            let far = right - point;
            format!(
                r#"<path class="{class}" d="M{left:.1} {y:.1}L{near:.1} {top:.1}H{far:.1}L{right:.1} {y:.1}L{far:.1} {bottom:.1}H{near:.1}Z"/>"#
            )
        }
    }
}

/// How far the outline is from the middle line, `offset` to the side of the centre.
pub fn reach(role: Role, place: Rectangle, offset: f64) -> f64 {
    let share = if role == Role::Intermediate {
        (1.0 - (2.0 * offset / place.width).powi(2)).max(0.0).sqrt()
    } else {
        1.0
    };
    share * place.height / 2.0
}
