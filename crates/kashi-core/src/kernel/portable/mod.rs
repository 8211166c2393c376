//! Kernels in safe Rust, for any target.

#![forbid(unsafe_code)]

mod columns;
mod fixed;

use alloc::boxed::Box;

use super::Kernel;

const NAME: &str = "portable";

/// The kernel for an odd `n` of at most `bits` bits.
pub fn kernel(n: &[u64], bits: usize) -> Box<dyn Kernel> {
    match n.len() {
        len @ ..=8 => with_width!(len, W => Box::new(fixed::Fixed::<W>::new(n))),
        _ => columns::kernel(n, bits),
    }
}
