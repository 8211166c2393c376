//! The inside of [Kashi](https://docs.rs/kashi). **This crate is internal**: nothing in it is
//! promised except what `kashi` re-exports.
//!
//! Numbers are slices of 64-bit limbs, least significant first.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod backend;
pub mod big;
pub mod cost;
mod exponent;
pub mod field;
#[allow(unsafe_code)]
mod kernel;
pub mod lanes;
pub mod limbs;
pub mod method;
mod modulus;
mod monoid;
mod montgomery;
mod power_of_two;
#[cfg(feature = "probe")]
pub mod probe;
mod product;
pub mod secret;
mod side_by_side;
pub mod weierstrass;
mod words;

pub use backend::Backend;
pub use exponent::Exponent;
pub use kernel::word;
pub use modulus::{Modulus, Residues};
pub use monoid::{ConstantTime, Monoid, Tables};
pub use montgomery::{Montgomery, Residue, Ring};
pub use product::Integers;
pub use words::Words;
