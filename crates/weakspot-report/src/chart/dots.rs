//! Values side by side: a row for each thing compared, and a dot for each of its values.

use super::axis::Axis;
use super::colour;
use super::svg::{Canvas, GRID, INK, MUTED, Swatch, fitted, text_width};
use serde::Serialize;

const ROW_HEIGHT: f64 = 24.0;

#[derive(Clone, Serialize)]
pub(crate) struct Dots {
    pub(crate) title: String,
    pub(crate) x_label: String,
    /// The name of each style. Without them, each row has one dot, which is drawn as a bar with its value.
    pub(crate) legend: Vec<String>,
    pub(crate) rows: Vec<(String, Vec<Dot>)>,
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Dot {
    pub(crate) style: usize,
    pub(crate) value: f64,
}

/// Each style has a shape as well as a colour.
fn marker(style: usize, [x, y]: [f64; 2]) -> String {
    const SHAPES: [&str; 5] = [
        "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
        "m-4.5-4.5h9v9h-9",
        "m0-6l6 10h-12",
        "m0-6l6 6-6 6-6-6",
        "m0 6l6-10h-12",
    ];
    let (shape, fill) = (SHAPES[style % SHAPES.len()], colour(style));
    format!(r#"<path d="M{x:.1} {y:.1}{shape}Z" fill="{fill}" fill-opacity=".9" stroke="white" stroke-width=".8"/>"#)
}

impl Dots {
    pub(super) fn draw(&self, canvas: &mut Canvas) {
        canvas.title(&self.title);
        canvas.legend(self.legend.iter().enumerate().map(|(style, name)| {
            let swatch: Swatch = Box::new(move |at| marker(style, at));
            (name.as_str(), swatch)
        }));
        let widest = self.rows.iter().map(|(name, _)| text_width(name, 12.0)).fold(0.0, f64::max);
        let (left, top) = (widest.min(0.4 * canvas.width) + 10.0, canvas.bottom + 8.0);
        let bottom = top + ROW_HEIGHT * self.rows.len() as f64;
        let values = || self.rows.iter().flat_map(|(_, dots)| dots).map(|dot| dot.value).filter(|&value| value > 0.0);
        let (least, most) = (values().fold(1.0, f64::min), values().fold(0.0, f64::max));
        let x = match self.legend[..] {
            [] => Axis::linear(most, false, [left, canvas.width - 62.0], 62.0),
            _ => Axis::logarithmic(least, most.max(1.5), [left, canvas.width - 16.0]),
        };
        for (value, label) in &x.ticks {
            canvas.line([x.position(*value), top], [x.position(*value), bottom], GRID, "");
            canvas.text([x.position(*value), bottom + 16.0], "middle", MUTED, label);
        }
        for (index, (name, dots)) in self.rows.iter().enumerate() {
            let y = top + ROW_HEIGHT * (index as f64 + 0.5);
            canvas.text([left - 8.0, y + 4.0], "end", INK, &fitted(name, 12.0, left - 9.0));
            if let ([], [Dot { style, value }]) = (&self.legend[..], &dots[..]) {
                canvas.line([left, y], [x.position(*value), y], colour(*style), r#"stroke-width="14""#);
                canvas.text([x.position(*value) + 5.0, y + 4.0], "start", INK, &crate::text::rounded(*value));
                continue;
            }
            canvas.line([left, y], [x.span[1], y], GRID, "");
            for (index, dot) in dots.iter().enumerate().rev() {
                let is_near = |other: &&Dot| (x.position(other.value) - x.position(dot.value)).abs() < 7.0;
                let dodge = [0.0, 6.0, -6.0][dots[..index].iter().filter(is_near).count() % 3];
                canvas.add(marker(dot.style, [x.position(dot.value), y + dodge]));
            }
        }
        let middle = ((left + x.span[1]) / 2.0).min(canvas.width - text_width(&self.x_label, 12.0) / 2.0);
        canvas.text([middle, bottom + 34.0], "middle", INK, &self.x_label);
        canvas.bottom = bottom + 42.0;
    }
}
