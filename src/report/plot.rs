//! A plot of the first two objectives of some realizations, whose points can be chosen.

use super::markup::xml;
use super::{Subject, aim};
use crate::model::{Item, Realization};
use crate::number::Number;
use crate::words::clipped;

const LEFT: f64 = 80.0;
const TOP: f64 = 16.0;
const WIDTH: f64 = 460.0;
const HEIGHT: f64 = 270.0;

struct Axis<'a> {
    item: &'a Item,
    least: Number,
    most: Number,
}

/// A labelled place on an axis.
struct Tick {
    share: f64,
    text: String,
}

impl<'a> Axis<'a> {
    fn new(item: &'a Item, points: &[Realization]) -> Option<Self> {
        let values = || points.iter().map(|point| point.value(item.term));
        Some(Self { item, least: values().min()?.clone(), most: values().max()?.clone() })
    }

    /// Where a value lies, from 0 to 1, with a margin.
    fn share(&self, value: &Number) -> f64 {
        if self.least == self.most {
            0.5
        } else {
            0.05 + 0.9 * (&(value - &self.least) / &(&self.most - &self.least)).to_f64()
        }
    }

    /// The points' own values, as far apart as their labels need.
    fn ticks(&self, points: &[Realization]) -> Vec<Tick> {
        let mut values: Vec<&Number> =
            points.iter().map(|point| point.value(self.item.term)).collect();
        values.sort();
        let mut ticks: Vec<_> = values
            .into_iter()
            .map(|value| Tick { share: self.share(value), text: clipped(&value.to_string(), 8) })
            .collect();
        ticks.dedup_by(|next, kept| next.share - kept.share < 0.12);
        ticks
    }

    fn title(&self) -> String {
        xml(&format!("{} ({})", clipped(&self.item.label(), 24), aim(self.item)))
    }
}

/// The plot as SVG; `None` without two objectives and a point.
pub fn plot(subject: Subject, points: &[Realization]) -> Option<String> {
    let [first, second, ..] = &subject.setting.objective.items[..] else { return None };
    let across = Axis::new(first, points)?;
    let up = Axis::new(second, points)?;
    let x = |share: f64| LEFT + share * WIDTH;
    let y = |share: f64| TOP + (1.0 - share) * HEIGHT;
    let width = LEFT + WIDTH + 20.0;
    let height = TOP + HEIGHT + 46.0;
    let mut svg = format!(
        r#"<svg class="plot" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    );
    for Tick { share, text } in across.ticks(points) {
        svg += &format!(
            r#"<path d="M{0:.1} {TOP}v{HEIGHT}"/><text x="{0:.1}" y="{1}" text-anchor="middle">{text}</text>"#,
            x(share),
            y(0.0) + 16.0
        );
    }
    for Tick { share, text } in up.ticks(points) {
        svg += &format!(
            r#"<path d="M{LEFT} {0:.1}h{WIDTH}"/><text x="{1}" y="{0:.1}" dy="4" text-anchor="end">{text}</text>"#,
            y(share),
            LEFT - 6.0
        );
    }
    svg += &format!(
        r#"<text x="{}" y="{}" text-anchor="middle">{}</text>"#,
        x(0.5),
        height - 8.0,
        across.title()
    );
    svg += &format!(
        r#"<text transform="translate(14 {}) rotate(-90)" text-anchor="middle">{}</text>"#,
        y(0.5),
        up.title()
    );
    for (index, point) in points.iter().enumerate() {
        let x = x(across.share(point.value(first.term)));
        let y = y(up.share(point.value(second.term)));
        let title = xml(&subject.scores(point));
        svg += &format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="6" role="button" tabindex="0" data-choice="{index}" aria-pressed="{}"><title>{title}</title></circle>"#,
            index == 0
        );
    }
    Some(svg + "</svg>")
}
