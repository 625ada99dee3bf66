//! The totals that add up when components merge.

use std::ops::{Add, Sub};

/// The size of a component: a count of nodes, or a [`Sum`] of weights.
pub(crate) trait Total: Copy + Default + PartialOrd + Add<Output = Self> + Into<f64> {
    /// The product, with its rounding error.
    fn times(self, other: Self) -> Sum;
}

impl Total for u32 {
    #[inline]
    fn times(self, other: Self) -> Sum {
        let product = u64::from(self) * u64::from(other);
        Sum { rounded: product as f64, error: product.wrapping_sub(product as f64 as u64) as i64 as f64 }
    }
}

impl Total for Sum {
    #[inline]
    fn times(self, other: Self) -> Sum {
        let product = self.rounded * other.rounded;
        let lost = self.rounded.mul_add(other.rounded, -product);
        Self::from(product) + (lost + (self.rounded * other.error + self.error * other.rounded)).into()
    }
}

/// A sum of floats that carries its rounding error along, so that the order of its terms does not show.
///
/// Source: the two-sum of Knuth, The Art of Computer Programming, volume 2, section 4.2.2.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Sum {
    rounded: f64,
    error: f64,
}

impl Sum {
    pub(crate) fn of(values: impl IntoIterator<Item = f64>) -> f64 {
        values.into_iter().fold(Self::default(), |sum, value| sum + value.into()).into()
    }
}

impl Add for Sum {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let sum = self.rounded + other.rounded;
        let added = sum - self.rounded;
        let error = (self.rounded - (sum - added)) + (other.rounded - added) + (self.error + other.error);
        let rounded = sum + error;
        Self { rounded, error: error - (rounded - sum) }
    }
}

impl Sub for Sum {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(Self { rounded: -other.rounded, error: -other.error })
    }
}

impl From<f64> for Sum {
    #[inline]
    fn from(value: f64) -> Self {
        Self { rounded: value, error: 0.0 }
    }
}

impl From<Sum> for f64 {
    #[inline]
    fn from(sum: Sum) -> Self {
        sum.rounded
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    #[test]
    fn a_sum_is_the_rounded_sum_of_whole_numbers() {
        let mut rng = crate::random::stream(0, 0);
        for _ in 0..200 {
            let terms: Vec<u128> =
                (0..50).map(|_| rng.random_range(0..1u128 << 50) << rng.random_range(0..40)).collect();
            assert_eq!(Sum::of(terms.iter().map(|&term| term as f64)), terms.iter().sum::<u128>() as f64);
        }
    }
}
