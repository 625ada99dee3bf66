//! Numbers as tables and attributes spell them.

use super::text::excerpt;

/// The value of `field` as a number with a decimal point or comma.
pub(super) fn number(field: &str) -> Option<f64> {
    field.parse().ok().or_else(|| field.contains(',').then(|| field.replacen(',', ".", 1).parse().ok())?)
}

pub(super) fn is_number(field: &str) -> bool {
    number(field).is_some()
}

/// `text` as the `what` of `owner`.
pub(super) fn amount(text: &str, what: &str, owner: impl Fn() -> String) -> Result<f64, String> {
    match number(text.trim()) {
        Some(value) if value.is_finite() && value >= 0.0 => Ok(value + 0.0),
        _ if text.trim().is_empty() => Err(format!("{} has no {what}", owner())),
        _ => Err(format!("the {what} of {} is {}; it must be a finite number, at least 0", owner(), excerpt(text))),
    }
}

/// `1,500` is one and a half in some countries. That is safe only if other numbers of the column show it.
pub(super) fn doubtful_comma<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<String> {
    let could_be_thousands = |cell: &str| {
        cell.split_once(',').is_some_and(|(high, low)| low.len() == 3 && high.len() <= 3 && !high.starts_with('0'))
    };
    let mut with_comma = cells.map(str::trim).filter(|cell| cell.contains(','));
    let first = with_comma.clone().next().filter(|_| with_comma.all(could_be_thousands))?;
    Some(format!("in {} the comma could mark thousands or decimals; write the numbers without one", excerpt(first)))
}
