//! Hints to the processor and the kernel. A look-up in a table of gigabytes is a cache miss and a
//! TLB miss, and these hide most of both. Neither has any effect on a value, so their plain version
//! is to do nothing, which is what other systems get.
#![allow(unsafe_code)]

/// Starts loading the cache line of `place`.
#[inline(always)]
pub(super) fn prefetch<T>(place: &T) {
    let place = std::ptr::from_ref(place);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has this SSE instruction, and it reads nothing the program can see.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(place.cast());
    }
    // Rust's intrinsic for this is not stable.
    #[cfg(target_arch = "aarch64")]
    // SAFETY: every aarch64 has this instruction, and it reads nothing the program can see.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) place, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = place;
}

/// An empty vector that the kernel is asked to back with huge pages.
pub(super) fn with_huge_pages<T>(capacity: usize) -> Vec<T> {
    let vector = Vec::<T>::with_capacity(capacity);
    #[cfg(target_os = "linux")]
    {
        const HUGE: usize = 2 << 20;
        let skip = vector.as_ptr().cast::<u8>().align_offset(HUGE);
        let length = (capacity * size_of::<T>()).saturating_sub(skip) / HUGE * HUGE;
        if length > 0 {
            let start = vector.as_ptr().cast::<u8>().wrapping_add(skip).cast_mut();
            // SAFETY: a system call on whole pages within our allocation. The advice changes no
            // content, and a refusal is harmless.
            unsafe { libc::madvise(start.cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
    vector
}
