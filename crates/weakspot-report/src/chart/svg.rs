//! Writing SVG from the top down.

use crate::text::printable;

pub(super) const INK: &str = "#1c2430";
pub(super) const MUTED: &str = "#566070";
pub(super) const GRID: &str = "#e4e7ec";

/// The fonts differ from reader to reader, so this is the width of an average letter in the widest.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    text.chars().map(|c| if c < '\u{2E80}' { 0.58 } else { 1.0 }).sum::<f64>() * size
}

/// `text`, cut to fit `width`.
pub(super) fn fitted(text: &str, size: f64, width: f64) -> String {
    let mut kept: String = text.chars().take(200).collect();
    while text_width(&kept, size) > width && kept.pop().is_some() {}
    if kept.len() < text.len() {
        kept.pop();
        kept.push('…');
    }
    kept
}

/// `text` as it may stand in HTML or SVG, between tags or in quotes.
pub(crate) fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) struct Canvas {
    pub(super) width: f64,
    /// How far down the drawing has come.
    pub(super) bottom: f64,
    body: String,
}

impl Canvas {
    pub(super) fn new(width: f64) -> Self {
        Self { width, bottom: 0.0, body: String::new() }
    }

    pub(super) fn add(&mut self, element: impl AsRef<str>) {
        self.body.push_str(element.as_ref());
    }

    pub(super) fn text(&mut self, [x, y]: [f64; 2], anchor: &str, fill: &str, text: &str) {
        let text = escaped(text);
        self.add(format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{fill}">{text}</text>"#));
    }

    pub(super) fn line(&mut self, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2], stroke: &str, style: &str) {
        self.add(format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{stroke}" {style}/>"#));
    }

    pub(super) fn title(&mut self, title: &str) {
        let title = escaped(&fitted(title, 14.5, self.width));
        self.add(format!(r#"<text y="15" font-size="14" font-weight="bold" fill="{INK}">{title}</text>"#));
        self.bottom = 22.0;
    }

    /// Wraps the entries into rows. Each `swatch` draws itself around the point that it is given.
    pub(super) fn legend<'a>(&mut self, entries: impl Iterator<Item = (&'a str, Swatch<'a>)>) {
        let mut x = f64::INFINITY;
        for (name, swatch) in entries {
            let name = fitted(name, 12.0, self.width - 30.0);
            let width = 26.0 + text_width(&name, 12.0);
            if x + width > self.width {
                (x, self.bottom) = (0.0, self.bottom + 18.0);
            }
            self.add(swatch([x + 10.0, self.bottom - 8.0]));
            self.text([x + 25.0, self.bottom - 4.0], "start", INK, &name);
            x += width + 10.0;
        }
    }

    pub(super) fn finish(self, title: &str) -> (String, f64) {
        let (width, height, title) = (self.width, self.bottom.ceil(), escaped(title));
        let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
        let font = r#"font-family="Helvetica, Arial, 'DejaVu Sans', sans-serif" font-size="12""#;
        (format!(r#"<svg {size} {font} role="img" aria-label="{title}">{}</svg>"#, self.body), height)
    }
}

pub(super) type Swatch<'a> = Box<dyn Fn([f64; 2]) -> String + 'a>;
