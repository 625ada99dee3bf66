//! Seeded random streams.

use rand::SeedableRng;

/// A generator whose output is the same on every platform.
pub(crate) type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// Stream number `stream` of `seed`. Parallel tasks take one each, so scheduling cannot matter.
pub(crate) fn stream(seed: u64, stream: u64) -> Rng {
    Rng::seed_from_u64(seed ^ stream.wrapping_mul(0xD1B5_4A32_D192_ED03))
}
