//! Kernels on `mulx`, `adcx` and `adox`. They are assembly because the compiler never emits the
//! two independent carry chains.

#[macro_use]
mod text;
mod fixed;
mod four;
mod strips;

use alloc::boxed::Box;

use super::{Kernel, cpu::Adx};
use fixed::Fixed;
pub use strips::product;

const NAME: &str = "adx";

/// The kernel for an odd `n`.
pub fn kernel(adx: Adx, n: &[u64]) -> Box<dyn Kernel> {
    match n.len() {
        4 => Box::new(four::Four::new(adx, n)),
        len @ ..=8 => with_width!(len, W => Box::new(Fixed::<W>::new(adx, n))),
        _ => Box::new(strips::AnyLength::new(adx, n)),
    }
}
