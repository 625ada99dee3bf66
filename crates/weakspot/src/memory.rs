//! Hints to the memory system, for large arrays that are read in no order.

const CACHE_LINE: usize = 64;

/// Hints that `length` of `values` from `start` will be read soon.
#[inline(always)]
pub(crate) fn prefetch_span<T>(values: &[T], start: usize, length: usize) {
    let first = values.as_ptr().wrapping_add(start).cast::<u8>();
    prefetch(first.wrapping_add(length * size_of::<T>() - 1));
    let mut offset = 0;
    while offset < length * size_of::<T>() {
        prefetch(first.wrapping_add(offset));
        offset += CACHE_LINE;
    }
}

#[inline(always)]
fn prefetch(address: *const u8) {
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
pub(crate) fn prefer_huge_pages(values: &mut [f32]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(values);
        let start = bytes.as_ptr().align_offset(HUGE_PAGE);
        if let Some(pages) = bytes.get_mut(start..).filter(|pages| pages.len() >= HUGE_PAGE) {
            // SAFETY: the range is ours, and this advice changes no content. Failure is harmless.
            unsafe {
                libc::madvise(pages.as_mut_ptr().cast(), pages.len() / HUGE_PAGE * HUGE_PAGE, libc::MADV_HUGEPAGE)
            };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = values;
}
