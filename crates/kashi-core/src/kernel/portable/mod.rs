//! Kernels in safe Rust, for any target.

#![forbid(unsafe_code)]

mod columns;
mod fixed;

use alloc::boxed::Box;

use super::Kernel;

const NAME: &str = "portable";

/// The kernel for an odd `n` of at most `bits` bits.
pub fn kernel(n: &[u64], bits: usize) -> Box<dyn Kernel> {
    if n.len() <= 9 { fixed(n) } else { columns::kernel(n, bits) }
}

/// The unrolled kernel for an odd `n` of up to nine limbs.
pub fn fixed(n: &[u64]) -> Box<dyn Kernel> {
    with_width!(n.len(), W => Box::new(fixed::Fixed::<W>::new(n)), 1 2 3 4 5 6 7 8 9)
}
