//! Reversible circuits for modular exponentiation, and Shor's algorithm simulated on them.
//!
//! ```
//! use kashi_circuit::{Circuit, Construction};
//!
//! let circuit = Circuit::new(&7, &15, None, Construction::Windowed)?;
//! let run = circuit.run(&3)?;
//! assert_eq!((run.result, run.clean), (13u8.into(), true));
//! # Ok::<(), kashi_circuit::Error>(())
//! ```

mod arithmetic;
mod circuit;
mod cost;
mod error;
mod factor;
mod gate;
mod logarithm;
mod multiply;
mod order;
mod phase;

pub use circuit::{Circuit, Construction, Run};
pub use cost::Counts;
pub use error::Error;
pub use factor::{Factoring, Step, factor, factor_with};
pub use gate::{Gate, Registers};
pub use logarithm::{LogAttempt, Logarithm, logarithm, logarithm_with};
pub use order::{Attempt, Phase};
pub use phase::{distribution, distribution_with};

use kashi::{Integer, Natural};
use kashi_core::big::{self, IBig, UBig};

fn signed(value: &impl Integer) -> IBig {
    IBig::from_parts(value.is_below_zero().into(), value.with_limbs(big::from_limbs))
}

fn natural(value: &UBig) -> Natural {
    Natural::from_be_bytes(&value.to_be_bytes())
}

/// `base^exponent` modulo a positive `n`.
fn power(base: u64, exponent: u64, n: u64) -> u64 {
    kashi::pow_mod(&base, &exponent, &n).expect("the modulus is positive")
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
