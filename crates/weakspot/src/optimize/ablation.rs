//! Leaving out parts of the optimiser, to measure what each is worth.

/// Whether `part` is in use: always, unless the crate was built for `benchmarks/ablation.py` and
/// the part is listed in `WEAKSPOT_WITHOUT`.
#[inline]
pub(super) fn uses(part: &str) -> bool {
    static WITHOUT: std::sync::LazyLock<String> =
        std::sync::LazyLock::new(|| std::env::var("WEAKSPOT_WITHOUT").unwrap_or_default());
    !cfg!(feature = "unstable-ablation") || !WITHOUT.split(',').any(|name| name == part)
}
