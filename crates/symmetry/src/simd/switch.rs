//! The switch that forces the plain path.

use std::sync::LazyLock;

/// Whether SIMD and prefetching may be used: unless `RANK3_NO_SIMD` forbids it. That is read once.
#[inline]
pub fn is_simd_allowed() -> bool {
    static IS_ALLOWED: LazyLock<bool> = LazyLock::new(|| {
        let value = std::env::var_os("RANK3_NO_SIMD").unwrap_or_default();
        ["", "0", "false", "no", "off"].iter().any(|word| value.eq_ignore_ascii_case(word))
    });
    *IS_ALLOWED
}
