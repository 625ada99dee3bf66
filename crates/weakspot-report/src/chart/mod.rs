//! Charts as SVG. A report embeds them and `--plot` saves them, so the two always agree.

mod axis;
mod dots;
mod file;
mod lines;
mod svg;

pub(crate) use dots::{Dot, Dots};
pub(crate) use file::check_plot_name;
pub use file::{Figure, save_figure};
pub(crate) use lines::{Band, Lines, Mark, Series};
pub(crate) use svg::escaped;
pub(crate) use weakspot::points::Point;

use svg::Canvas;
use weakspot::points::thinned;

/// Okabe and Ito's colours, which stay apart under every common colour blindness, less the faint yellow.
pub(crate) const COLOURS: [&str; 8] =
    ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#222222", "#8A8A8A"];

pub(crate) fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

#[derive(Clone, serde::Serialize)]
pub(crate) enum Chart {
    Lines(Lines),
    Dots(Dots),
}

impl Chart {
    /// An `<svg>` element of this width, and its height.
    pub(crate) fn render(&self, width: f64) -> (String, f64) {
        let mut canvas = Canvas::new(width);
        let title = match self {
            Self::Lines(lines) => {
                lines.draw(&mut canvas);
                &lines.title
            }
            Self::Dots(dots) => {
                dots.draw(&mut canvas);
                &dots.title
            }
        };
        canvas.finish(title)
    }
}
