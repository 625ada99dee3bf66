//! Scales with round ticks.

use crate::text::grouped;

pub(super) struct Axis {
    pub(super) low: f64,
    pub(super) high: f64,
    is_logarithmic: bool,
    /// The positions of `low` and `high`.
    pub(super) span: [f64; 2],
    pub(super) ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis from 0 to at least `most`, with a tick about every `spacing` units of `span`.
    pub(super) fn linear(most: f64, is_whole: bool, span: [f64; 2], spacing: f64) -> Self {
        let most = if most > 0.0 && most.is_finite() { most } else { 1.0 };
        let rough = most / ((span[1] - span[0]).abs() / spacing).max(2.0);
        let power = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&step| step >= rough);
        let step = step.unwrap_or(10.0 * power).max(if is_whole { 1.0 } else { 0.0 });
        let values = (0..).map(|index| f64::from(index) * step).take_while(|&value| value <= most * 1.000_001);
        let ticks = values.map(|value| (value, tick_label(value, step))).collect();
        Self { low: 0.0, high: most, is_logarithmic: false, span, ticks }
    }

    /// An axis over positive values from `least` to `most`.
    pub(super) fn logarithmic(least: f64, most: f64, span: [f64; 2]) -> Self {
        let (low, high) = (least / 1.15, most * 1.15);
        let room = (span[1] - span[0]) / (high / low).log10();
        let factors: &[f64] = match room {
            ..130.0 => &[1.0],
            ..450.0 => &[1.0, 2.0, 5.0],
            _ => &[1.0, 1.2, 1.5, 2.0, 3.0, 5.0, 7.0],
        };
        let powers = (low.log10().floor() as i32..=high.log10().ceil() as i32).map(|exponent| 10f64.powi(exponent));
        let values = powers.flat_map(|power| factors.iter().map(move |factor| (factor * power, power / 10.0)));
        let label = |value: f64, step: f64| match tick_label(value, step) {
            text if text.contains('.') => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
            text => text,
        };
        let ticks = values.filter(|(value, _)| (low..=high).contains(value));
        Self { low, high, is_logarithmic: true, span, ticks: ticks.map(|(at, step)| (at, label(at, step))).collect() }
    }

    pub(super) fn position(&self, value: f64) -> f64 {
        let share = match self.is_logarithmic {
            true => (value.max(self.low) / self.low).ln() / (self.high / self.low).ln(),
            false => value / self.high,
        };
        self.span[0] + share * (self.span[1] - self.span[0])
    }
}

fn tick_label(value: f64, step: f64) -> String {
    match step {
        _ if value == 0.0 => "0".into(),
        1e9.. | ..1e-5 => format!("{value:.1e}"),
        1e6.. => format!("{}M", value / 1e6),
        1.0.. => grouped(value.round() as usize),
        _ => format!("{value:.*}", (-step.log10() - 1e-9).ceil() as usize),
    }
}
