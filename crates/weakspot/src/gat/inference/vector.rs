//! Vector primitives, written once for every instruction set.

use crate::memory::prefer_huge_pages;
use pulp::Simd;
use std::f32::consts::{LN_2, LOG2_E};

/// The most lanes that any instruction set has. Buffers end with this much slack.
pub(super) const MAX_LANES: usize = 16;

/// The vector starting at `values[at]`.
#[inline(always)]
pub(super) fn load<S: Simd>(values: &[f32], at: usize) -> S::f32s {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[at..at + S::F32_LANES]))
}

/// [`load`] without the bounds check.
///
/// # Safety
/// `at + S::F32_LANES` must not exceed `values.len()`.
#[inline(always)]
pub(super) unsafe fn load_unchecked<S: Simd>(values: &[f32], at: usize) -> S::f32s {
    debug_assert!(at + S::F32_LANES <= values.len());
    // SAFETY: the caller keeps the read inside `values`, and any bits are a valid vector.
    unsafe { values.as_ptr().add(at).cast::<S::f32s>().read_unaligned() }
}

#[inline(always)]
pub(super) fn store<S: Simd>(values: &mut [f32], at: usize, vector: S::f32s) {
    values[at..at + S::F32_LANES].copy_from_slice(bytemuck::cast_slice(&[vector]));
}

/// [`store`] without the bounds check.
///
/// # Safety
/// `at + S::F32_LANES` must not exceed `values.len()`.
#[inline(always)]
pub(super) unsafe fn store_unchecked<S: Simd>(values: &mut [f32], at: usize, vector: S::f32s) {
    debug_assert!(at + S::F32_LANES <= values.len());
    // SAFETY: the caller keeps the write inside `values`.
    unsafe { values.as_mut_ptr().add(at).cast::<S::f32s>().write_unaligned(vector) }
}

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, x: S::f32s, highest_first: [f32; N]) -> S::f32s {
    let mut value = simd.splat_f32s(highest_first[0]);
    for &coefficient in &highest_first[1..] {
        value = simd.mul_add_e_f32s(value, x, simd.splat_f32s(coefficient));
    }
    value
}

/// `e^x` for `x` below 88, to a relative error of 1e-6 near 0 and 1e-5 throughout.
#[inline(always)]
pub(super) fn exp<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    // Adding this leaves the nearest integer, plus the exponent bias, in the low bits.
    const ROUNDER: f32 = 12_582_912.0 + 127.0;
    // Stopping well above the subnormal numbers keeps later products out of them: they are slow.
    const FLOOR: f32 = -60.0;
    let x = simd.max_f32s(x, simd.splat_f32s(FLOOR));
    let rounded = simd.mul_add_e_f32s(x, simd.splat_f32s(LOG2_E), simd.splat_f32s(ROUNDER));
    let twos = simd.sub_f32s(rounded, simd.splat_f32s(ROUNDER));
    let rest = simd.mul_add_e_f32s(twos, simd.splat_f32s(-LN_2), x);
    let power = simd.wrapping_dyn_shl_u32s(simd.transmute_u32s_f32s(rounded), simd.splat_u32s(23));
    // A fit of e^r on |r| <= ln(2) / 2.
    let series = polynomial(simd, rest, [0.008_261_207_5, 0.041_898_91, 0.166_681_2, 0.499_991_4, 0.999_999_5, 1.0]);
    simd.mul_f32s(series, simd.transmute_f32s_u32s(power))
}

/// `ln x` for positive normal `x`, to an absolute error of about 1e-6.
#[inline(always)]
pub(super) fn ln<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    const TWO_TO_23: f32 = 8_388_608.0;
    let (bits, one) = (simd.transmute_u32s_f32s(x), simd.splat_f32s(1.0));
    let exponent = simd.wrapping_dyn_shr_u32s(bits, simd.splat_u32s(23));
    let exponent = simd.transmute_f32s_u32s(simd.or_u32s(exponent, simd.splat_u32s(TWO_TO_23.to_bits())));
    let exponent = simd.sub_f32s(exponent, simd.splat_f32s(TWO_TO_23 + 127.0));
    let mantissa = simd.or_f32s(simd.transmute_f32s_u32s(simd.and_u32s(bits, simd.splat_u32s(0x7F_FFFF))), one);
    // ln m = 2 artanh((m - 1) / (m + 1)).
    let z = simd.div_f32s(simd.sub_f32s(mantissa, one), simd.add_f32s(mantissa, one));
    let series = polynomial(simd, simd.mul_f32s(z, z), [2.0 / 11.0, 2.0 / 9.0, 2.0 / 7.0, 2.0 / 5.0, 2.0 / 3.0, 2.0]);
    simd.mul_add_e_f32s(exponent, simd.splat_f32s(LN_2), simd.mul_f32s(z, series))
}

/// `x` above 0, and `e^x - 1` below.
#[inline(always)]
pub(super) fn elu<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    let below = exp(simd, simd.min_f32s(x, simd.splat_f32s(0.0)));
    simd.max_f32s(x, simd.sub_f32s(below, simd.splat_f32s(1.0)))
}

/// Floats that start on a cache line, so that a row spans as few lines as it can.
#[derive(Default)]
pub(super) struct Buffer(Vec<f32>);

impl Buffer {
    /// `length` floats of unspecified value.
    pub(super) fn take(&mut self, length: usize) -> &mut [f32] {
        if self.0.len() < length + MAX_LANES {
            self.0 = Vec::new();
            self.0 = vec![0.0; length + MAX_LANES];
            prefer_huge_pages(&mut self.0);
        }
        let start = self.0.as_ptr().align_offset(MAX_LANES * size_of::<f32>()).min(MAX_LANES);
        &mut self.0[start..start + length]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pulp::Scalar;

    #[test]
    fn approximations_match_the_standard_library() {
        for step in -5000..5000 {
            let x = step as f32 / 100.0;
            let tolerance = if x.abs() < 5.0 { 1e-6 } else { 1e-5 };
            assert!((exp(Scalar, x) / x.exp() - 1.0).abs() < tolerance, "{x}");
            assert!((elu(Scalar, x) - if x > 0.0 { x } else { x.exp_m1() }).abs() < 1e-6, "{x}");
            assert!((ln(Scalar, x.exp()) - x).abs() < tolerance, "{x}");
        }
    }
}
