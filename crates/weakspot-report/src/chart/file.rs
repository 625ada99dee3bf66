//! Charts saved together as one SVG or PNG.

use super::{COLOURS, Chart};
use crate::files::{has_extension, save_text};
use resvg::{tiny_skia, usvg};
use std::path::Path;
use weakspot::{Error, Result};

const MARGIN: f64 = 16.0;

/// This many pixels for each unit give over 300 an inch at the width of a journal's page.
const SCALE: f32 = 3.5;
const MAX_PIXELS: f32 = 4e7;

pub(crate) fn check_plot_name(path: &Path) -> Result<()> {
    let is_known = has_extension(path, "svg") || has_extension(path, "png");
    is_known
        .then_some(())
        .ok_or_else(|| Error::Invalid(format!("{}: a plot's name must end in .svg or .png", path.display())))
}

/// Saves a figure as it is, or as PNG if `path` ends so.
pub fn save_figure(path: &Path, svg: &str) -> Result<()> {
    check_plot_name(path)?;
    let drawn =
        has_extension(path, "png").then(|| png(svg)).transpose().map_err(|cause| Error::Invalid(cause.to_string()))?;
    save_text(path, |file| file.write_all(drawn.as_deref().unwrap_or(svg.as_bytes())))
}

/// Charts that are set together in rows.
pub struct Figure {
    pub(crate) charts: Vec<Chart>,
    pub(crate) columns: usize,
}

impl Figure {
    /// All the charts as one SVG.
    pub fn svg(&self) -> String {
        arranged(&self.charts, self.columns)
    }

    /// The charts' data and colours as JSON, for drawing them by other means.
    pub fn json(&self) -> String {
        serde_json::json!({"colours": COLOURS, "charts": self.charts}).to_string()
    }
}

fn arranged(charts: &[Chart], columns: usize) -> String {
    let chart_width = if columns == 1 { 560.0 } else { 440.0 };
    let (mut body, mut top) = (String::new(), MARGIN);
    for row in charts.chunks(columns) {
        let mut tallest = 0f64;
        for (column, chart) in row.iter().enumerate() {
            let ((svg, height), left) = (chart.render(chart_width), MARGIN + column as f64 * (chart_width + MARGIN));
            body += &format!("<g transform=\"translate({left} {top})\">{svg}</g>\n");
            tallest = tallest.max(height);
        }
        top += tallest + MARGIN / 2.0;
    }
    let width = MARGIN + columns as f64 * (chart_width + MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{top}\" viewBox=\"0 0 {width} {top}\">\n\
         <rect width=\"{width}\" height=\"{top}\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

/// The font is built in, so that a server without fonts draws the same picture.
fn png(svg: &str) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let fonts = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        [dejavu::sans::regular(), dejavu::sans::bold()].iter().for_each(|font| fonts.load_font_data(font.to_vec()));
        fonts
    });
    let tree = usvg::Tree::from_str(svg, &Default::default(), &usvg::Resolvers { font: &fonts, ..Default::default() })?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = SCALE.min((MAX_PIXELS / (width * height)).sqrt());
    let mut pixels =
        tiny_skia::Pixmap::new((width * scale) as u32, (height * scale) as u32).ok_or("the plot is too large")?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    Ok(pixels.encode_png()?)
}
