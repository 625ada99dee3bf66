//! Hints to the memory system, for large arrays.

const CACHE_LINE: usize = 64;

/// Hints that `length` of `values` from `start` will be read soon.
#[inline(always)]
pub(crate) fn prefetch_span<T>(values: &[T], start: usize, length: usize) {
    let first = values.as_ptr().wrapping_add(start).cast::<u8>();
    prefetch_address(first.wrapping_add(length * size_of::<T>() - 1));
    let mut offset = 0;
    while offset < length * size_of::<T>() {
        prefetch_address(first.wrapping_add(offset));
        offset += CACHE_LINE;
    }
}

/// Hints that `values[at]`, which lies in one cache line, will be read soon.
#[inline(always)]
pub(crate) fn prefetch<T>(values: &[T], at: usize) {
    prefetch_address(values.as_ptr().wrapping_add(at).cast());
}

#[inline(always)]
fn prefetch_address(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever the address, and every x86-64 has the instruction.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Asks for huge pages under untouched `values`. With small ones, nearly every read misses the address cache.
pub(crate) fn prefer_huge_pages<T>(values: &mut [T]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let first = values.as_mut_ptr().cast::<u8>();
        let skipped = first.align_offset(HUGE_PAGE);
        let length = size_of_val(values).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range is ours, and this advice changes no content. Failure is harmless.
            unsafe { libc::madvise(first.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = values;
}

/// The room to reserve beyond `length` items for `more`, if their `capacity` lacks it. Large lists grow by a quarter
/// where `Vec` would double them.
#[inline]
pub(crate) fn sparing_room(length: usize, capacity: usize, more: usize) -> usize {
    if length + more <= capacity { 0 } else { more + (length / 4).max(length.min(1 << 16)) }
}
