//! Seeded random streams.

use rand::SeedableRng;
use rayon::prelude::*;

/// A generator whose output is the same on every platform.
pub(crate) type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// Stream number `stream` of `seed`. Parallel tasks take one each, so scheduling cannot matter.
pub(crate) fn stream(seed: u64, stream: u64) -> Rng {
    Rng::seed_from_u64(seed ^ stream.wrapping_mul(0xD1B5_4A32_D192_ED03))
}

/// Does `work` on each of `inputs`, with a stream each from number `first` on. It gives a result and an amount of work;
/// returned are the results, in order, and the total.
pub(crate) fn in_parallel<T: Send, R: Send>(
    seed: u64,
    first: u64,
    inputs: Vec<T>,
    work: impl Fn(T, Rng) -> (R, u64) + Sync,
) -> (Vec<R>, u64) {
    let run = |(index, input): (usize, T)| work(input, stream(seed, first + index as u64));
    let (results, spent): (Vec<R>, Vec<u64>) = inputs.into_par_iter().with_max_len(1).enumerate().map(run).unzip();
    (results, spent.iter().sum())
}
