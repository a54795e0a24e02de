//! The outline of each role, and the room that it needs around its text.

use super::layout::Rectangle;
use super::{Shape, text};
use crate::model::Role;

/// How far a hexagon's points stand out.
const POINT: f64 = 11.0;

impl Shape {
    pub(super) fn size(&self) -> (f64, f64) {
        let lines = self.wrapped();
        // A value that changes with the realization may grow.
        let widths = lines.iter().map(|line| {
            text::width(&line.text, line.style.size()) + if line.key.is_some() { 14.0 } else { 0.0 }
        });
        let (width, height) = (
            widths.fold(0.0, f64::max),
            lines.iter().map(|line| line.style.line_height()).sum::<f64>(),
        );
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

/// An SVG element for a role's outline.
pub fn outline(role: Role, class: &str, place: Rectangle) -> String {
    let Rectangle { x, y, width, height } = place;
    let (left, right, top, bottom) = (place.left(), place.right(), place.top(), place.bottom());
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
            let (near, far) = (left + point, right - point);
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
