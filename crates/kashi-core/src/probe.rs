//! Hooks for the constant-time checks, which must know what they have checked.

use alloc::{format, string::String, vec::Vec};
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::Backend;
pub use crate::kernel::cpu::assume_adx;

/// A bit for each backend, in a byte for each of `SHARING`.
static USED: AtomicU32 = AtomicU32::new(0);

const SHARING: [&str; 2] = ["", " side by side"];

/// What to do when words stop being secret.
pub static ON_DECLASSIFY: std::sync::OnceLock<fn(&[u64])> = std::sync::OnceLock::new();

pub(crate) fn declassify(words: &[u64]) {
    ON_DECLASSIFY.get().inspect(|hook| hook(words));
}

pub(crate) fn note_kernel(name: &str, side_by_side: bool) {
    if let Some(backend) = Backend::from_name(name) {
        USED.fetch_or(1 << (8 * u8::from(side_by_side) + backend as u8), Relaxed);
    }
}

/// The kernels that have been put to work since the last call.
pub fn take_kernels_used() -> Vec<String> {
    let (used, mut names) = (USED.swap(0, Relaxed), Vec::new());
    for (byte, sharing) in used.to_le_bytes().into_iter().zip(SHARING) {
        let backends =
            Backend::available().into_iter().filter(|&backend| byte >> backend as u8 & 1 == 1);
        names.extend(backends.map(|backend| format!("{}{sharing}", backend.name())));
    }
    names
}
