//! Real numbers as the whole ones that the optimiser adds exactly.

/// Decimals up to this many are kept exactly, where the total allows.
const MAX_DECIMALS: i32 = 9;

/// The factor by which values become whole numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale(pub(crate) f64);

impl Scale {
    pub(crate) const ONE: Self = Self(1.0);

    /// The least power of ten that makes all `values` whole and keeps `largest` within `limit`; or else
    /// the factor that takes `largest` to `limit`.
    pub(crate) fn fitting(values: &[f64], largest: f64, limit: f64) -> Self {
        let powers = (0..=MAX_DECIMALS).map(|decimals| Self(10f64.powi(decimals)));
        let mut exact = powers.take_while(|scale| largest * scale.0 <= limit);
        exact
            .find(|scale| values.iter().all(|&value| scale.whole(value).is_some()))
            .unwrap_or(Self((limit / largest).min(f64::MAX)))
    }

    /// `value` scaled, if that is whole but for the error of floats.
    fn whole(self, value: f64) -> Option<f64> {
        let scaled = value * self.0;
        ((scaled - scaled.round()).abs() <= 1e-13 * scaled).then(|| scaled.round())
    }

    /// Sizes and costs round up, and their limits down, so that no limit is passed by rounding.
    pub(crate) fn up(self, value: f64) -> u32 {
        self.whole(value).unwrap_or((value * self.0).ceil()) as u32
    }

    pub(crate) fn down(self, limit: f64) -> u64 {
        self.whole(limit).unwrap_or((limit * self.0).floor()) as u64
    }
}
