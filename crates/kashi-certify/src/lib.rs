//! Proofs that a number is prime, by elliptic curves, with certificates that other programs can check.
//!
//! ```
//! let certificate = kashi_certify::certify(&((1u128 << 100) + 277))?;
//! let for_pari = certificate.to_string();
//! let read: kashi_certify::Certificate = certificate.to_primo().parse()?;
//! read.verify()?;
//! assert_eq!(read.to_string(), for_pari);
//! # Ok::<(), kashi_certify::Error>(())
//! ```
//!
//! Everything takes variable time, and uses the threads of the current rayon pool.

mod certificate;
mod error;
#[doc(hidden)]
pub mod internal;
mod search;
mod verify;

use std::sync::{Arc, OnceLock};

use kashi::{Integer, Options};
use kashi_prime::Verdict;
use kashi_prime::internal::conclude;

pub use certificate::Certificate;
pub use error::Error;

/// The longest number that [`certify`] takes, in bits.
pub const MAX_BITS: usize = 8192;

/// Proves that `n` is prime, by Atkin and Morain's method. The certificate has passed [`Certificate::verify`]. It is the
/// same on every backend and any number of threads.
///
/// # Errors
///
/// [`Error::NotPrime`] with the reason, [`Error::TooLarge`] above [`MAX_BITS`], and [`Error::Fault`].
///
/// ```
/// let error = kashi_certify::certify(&561).unwrap_err();
/// assert_eq!(error.to_string(), "the number is not prime: composite factor 3");
/// ```
pub fn certify<T: Integer>(n: &T) -> Result<Certificate, Error> {
    certify_with(n, &Options::new())
}

/// As [`certify`], with progress in shares of the estimated work. It falls back a little when a step leads nowhere.
///
/// # Errors
///
/// Also [`Error::Cancelled`].
pub fn certify_with<T: Integer>(n: &T, options: &Options<'_>) -> Result<Certificate, Error> {
    let kept = internal::Kept::default();
    let outcome = conclude(n, options, |n| internal::begin_certificate(n, 0, kept.clone()));
    match outcome.map_err(Error::of_search)?.verdict {
        Verdict::Prime => Arc::into_inner(kept).and_then(OnceLock::into_inner).ok_or(Error::Fault),
        other => Err(Error::NotPrime(other)),
    }
}
