//! A diagram as SVG. States are classes, so that a page can show another realization in the same picture.

use super::layout::{Layout, Point, Rectangle};
use super::shapes::outline;
use super::{Diagram, Line, LinkKind, Shape, State, Style, legend, text};
use crate::model::Role;
use crate::report::markup::xml;

/// The look of a diagram.
pub const STYLE: &str = include_str!("../assets/diagram.css");
const MARGIN: f64 = 24.0;
/// The caption is this much larger than the text in shapes.
const CAPTION_SCALE: f64 = 1.4;

impl Diagram {
    /// The picture. A page that has [`STYLE`] of its own passes none.
    pub fn svg(&self, style: &str) -> String {
        let layout = Layout::new(self);
        let (mut caption, mut top, mut width) =
            (String::new(), MARGIN, (layout.right - layout.left).max(480.0));
        for line in &self.caption {
            top += line.style.line_height() * CAPTION_SCALE;
            width = width.max(text::width(&line.text, line.style.size() * CAPTION_SCALE * 1.1));
            caption += &text_line(line, MARGIN, top - 6.0);
        }
        top += MARGIN;
        let (legend, legend_height) = legend::draw(self, width);
        let (left, legend_top) =
            (MARGIN + (width - layout.right - layout.left) / 2.0, top + layout.bottom + 8.0);
        let (width, height) =
            ((width + 2.0 * MARGIN).ceil(), (legend_top + legend_height + MARGIN / 2.0).ceil());

        let edges = self.edges.iter().zip(&layout.edges).map(|(&[lower, upper], points)| {
            let is_way = self.shapes[lower].role == Role::Refinement;
            let way = &self.shapes[if is_way { lower } else { upper }];
            let tip = points[points.len() - 1];
            let head = if is_way { arrow((tip.0, tip.1 + 1.0), tip) } else { String::new() };
            format!("<g class=\"edge {}\" data-state=\"{}\"><path class=\"line\" d=\"{}\"/>{head}</g>\n", way.state.class(), way.node.index(), curves(points))
        });
        let links = self
            .links
            .iter()
            .zip(&layout.links)
            .map(|(link, (points, _))| self::link(link.kind, link.in_conflict, points));
        let labels = self
            .links
            .iter()
            .zip(&layout.links)
            .map(|(link, (_, middle))| label(link.kind, *middle));
        let shapes = self.shapes.iter().zip(&layout.places).map(|(shape, place)| shape.svg(*place));
        let body: String = edges.chain(links).chain(labels).chain(shapes).collect();
        let style =
            if style.is_empty() { String::new() } else { format!("<style>\n{style}</style>\n") };
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"cgm\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{}\">\n\
             {style}<rect class=\"paper\" width=\"{width}\" height=\"{height}\"/>\n<g class=\"caption\">\n{caption}</g>\n\
             <g transform=\"translate({left:.1} {top:.1})\">\n{body}</g>\n<g class=\"legend\" transform=\"translate({MARGIN} {legend_top:.1})\">\n{legend}</g>\n</svg>\n",
            xml(&self.caption[0].text)
        )
    }
}

impl State {
    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Satisfied => "on",
            Self::Denied => "off",
            Self::InConflict => "clash",
            Self::Undecided => "open",
        }
    }
}

impl Shape {
    fn svg(&self, place: Rectangle) -> String {
        let lines = self.wrapped();
        let mut y = place.y - lines.iter().map(|line| line.style.line_height()).sum::<f64>() / 2.0;
        let texts = lines.iter().map(|line| {
            y += line.style.line_height();
            text_line(line, place.x, y - 3.5)
        });
        format!(
            "<g class=\"node {} {}\" data-state=\"{}\" data-name=\"{}\"><title>{}</title>\n{}\n{}</g>\n",
            role_class(self.role),
            self.state.class(),
            self.node.index(),
            xml(&self.name),
            xml(&self.tooltip),
            body(self.role, self.state, self.is_mandatory, place),
            texts.collect::<String>()
        )
    }
}

pub fn role_class(role: Role) -> &'static str {
    role.noun().split(' ').next().unwrap_or_default()
}

/// A shape without its text: its outline, a second one if it is mandatory, and a badge for its state.
pub fn body(role: Role, state: State, is_mandatory: bool, place: Rectangle) -> String {
    let mut body = outline(role, "outline", place);
    if is_mandatory && role != Role::Refinement {
        body += &outline(
            role,
            "inner",
            Rectangle { width: place.width - 8.0, height: place.height - 8.0, ..place },
        );
    }
    let (x, y) = match role {
        Role::Refinement => return body,
        Role::Intermediate => (place.x + place.width * 0.37, place.y - place.height * 0.37),
        Role::Task => (place.right() - 6.0, place.top() + 1.0),
        _ => (place.right() - 3.0, place.top() + 2.0),
    };
    let sign = match state {
        State::Undecided => return body,
        State::InConflict => "M0-4V0.5M0 3.4V3.6",
        State::Satisfied | State::Denied => "M-3.5 0L-1 2.8L3.6-2.6",
    };
    body + &format!(
        r#"<g class="badge" transform="translate({x:.1} {y:.1})"><circle r="7.5"/><path d="{sign}"/></g>"#
    )
}

fn text_line(line: &Line, x: f64, y: f64) -> String {
    let class = match line.style {
        Style::Name => "name",
        Style::Title => "title",
        Style::Detail => "detail",
    };
    let key = line.key.as_ref().map_or(String::new(), |key| format!(" data-text=\"{key}\""));
    format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\"{key}>{}</text>\n", xml(&line.text))
}

fn curves(points: &[Point]) -> String {
    let steps = points.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| {
        let ((x0, y0), (x, y)) = (pair[0], pair[1]);
        if x0 == x {
            format!("V{y:.1}")
        } else {
            format!("C{x0} {:.1} {x} {:.1} {x} {y:.1}", y0 + (y - y0) * 0.6, y0 + (y - y0) * 0.15)
        }
    });
    format!("M{} {:.1}{}", points[0].0, points[0].1, steps.collect::<String>())
}

/// The point at a distance from `from`, towards `to`.
fn towards(from: Point, to: Point, distance: f64) -> Point {
    let share = distance / (to.0 - from.0).hypot(to.1 - from.1).max(1e-6);
    (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
}

fn arrow(from: Point, tip: Point) -> String {
    let base = towards(tip, from, 8.0);
    let (dx, dy) = ((base.1 - tip.1) / 2.0, (tip.0 - base.0) / 2.0);
    format!(
        r#"<path class="head" d="M{:.1} {:.1}L{:.1} {:.1}L{:.1} {:.1}Z"/>"#,
        tip.0,
        tip.1,
        base.0 + dx,
        base.1 + dy,
        base.0 - dx,
        base.1 - dy
    )
}

pub fn link(kind: LinkKind, in_conflict: bool, points: &[Point]) -> String {
    let ((class, _, _, heads), last) = (kind.look(), points.len() - 1);
    let corners = points.windows(3).map(|three| {
        let corner = three[1];
        let [before, after] = [three[0], three[2]].map(|other| {
            towards(corner, other, ((other.0 - corner.0).hypot(other.1 - corner.1) / 2.0).min(7.0))
        });
        format!(
            "L{:.1} {:.1}Q{:.1} {:.1} {:.1} {:.1}",
            before.0, before.1, corner.0, corner.1, after.0, after.1
        )
    });
    let path = format!(
        "M{:.1} {:.1}{}L{:.1} {:.1}",
        points[0].0,
        points[0].1,
        corners.collect::<String>(),
        points[last].0,
        points[last].1
    );
    let arrows = [arrow(points[1], points[0]), arrow(points[last - 1], points[last])];
    let arrows: String = arrows
        .into_iter()
        .zip(heads)
        .filter_map(|(arrow, wanted)| wanted.then_some(arrow))
        .collect();
    format!(
        "<g class=\"link {class}{}\"><path class=\"line\" d=\"{path}\"/>{arrows}</g>\n",
        if in_conflict { " clash" } else { "" }
    )
}

pub fn label(kind: LinkKind, (x, y): Point) -> String {
    let (class, text, ..) = kind.look();
    let width = (text::width(text, 11.0) + 8.0).round();
    format!(
        "<g class=\"link {class}\"><rect class=\"paper\" x=\"{:.1}\" y=\"{:.1}\" width=\"{width}\" height=\"12\" rx=\"3\"/><text x=\"{x:.1}\" y=\"{:.1}\">{text}</text></g>\n",
        x - width / 2.0,
        y - 6.0,
        y + 3.7
    )
}
