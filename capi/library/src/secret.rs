//! Powers in constant time.

use kashi::{Secret, SecretModulus};

use crate::buffer::{Output, secret};
use crate::object::{borrow, create, release};
use crate::status::{guarded, kashi_status, of_error};

/// A secret odd modulus whose set-up is paid once, such as a prime of an RSA key. Any number of threads
/// may use one at a time.
pub struct kashi_secret_modulus {
    prepared: SecretModulus,
    /// The bytes that the caller gave, which each result has too.
    len: usize,
}

/// The arguments of `kashi_secret_modulus_pow`.
#[repr(C)]
pub struct kashi_secret_power {
    pub out: *mut u8,
    pub base: *const u8,
    pub base_len: usize,
    pub exponent: *const u8,
    pub exponent_len: usize,
    pub modulus: *const kashi_secret_modulus,
}

impl kashi_secret_power {
    /// # Safety
    ///
    /// The modulus must be live, and each other pointer must be to a buffer of its length.
    unsafe fn copied<'a>(
        &self,
    ) -> Result<(Output, &'a SecretModulus, Secret, Secret), kashi_status> {
        // SAFETY: the caller vouches for that.
        unsafe {
            let modulus = borrow(self.modulus)?;
            let out = Output::new(self.out, modulus.len)?;
            let base = secret(self.base, self.base_len)?;
            Ok((out, &modulus.prepared, base, secret(self.exponent, self.exponent_len)?))
        }
    }
}

/// As `kashi_pow_mod`, where the base, the exponent and the modulus are all secret. The modulus must
/// be odd. Timing reveals the three lengths, the modulus's length in bits and whether it is odd, and
/// nothing else. Kashi's copies are wiped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kashi_pow_mod_secret(
    out: *mut u8,
    base: *const u8,
    base_len: usize,
    exponent: *const u8,
    exponent_len: usize,
    modulus: *const u8,
    modulus_len: usize,
) -> kashi_status {
    guarded(|| {
        // SAFETY: the header asks the caller for buffers of these lengths.
        let (out, base, exponent, modulus) = unsafe {
            (
                Output::new(out, modulus_len)?,
                secret(base, base_len)?,
                secret(exponent, exponent_len)?,
                secret(modulus, modulus_len)?,
            )
        };
        let modulus = SecretModulus::new(&modulus).map_err(of_error)?;
        out.write(modulus.pow_secret(&base, &exponent).expose_be_bytes());
        Ok(())
    })
}

/// Prepares a secret odd modulus, and sets `*out` to it, or to NULL after an error. The bytes are copied.
/// Timing is as for `kashi_pow_mod_secret`. Release it with `kashi_secret_modulus_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kashi_secret_modulus_new(
    out: *mut *mut kashi_secret_modulus,
    modulus: *const u8,
    modulus_len: usize,
) -> kashi_status {
    // SAFETY: the header asks the caller for a buffer of this length, and a place for the pointer.
    unsafe {
        create(out, || {
            let prepared = SecretModulus::new(&secret(modulus, modulus_len)?).map_err(of_error)?;
            Ok(kashi_secret_modulus { prepared, len: modulus_len })
        })
    }
}

/// As `kashi_pow_mod_secret`. `out` has room for the `modulus_len` bytes that
/// `kashi_secret_modulus_new` was given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kashi_secret_modulus_pow(
    out: *mut u8,
    base: *const u8,
    base_len: usize,
    exponent: *const u8,
    exponent_len: usize,
    modulus: *const kashi_secret_modulus,
) -> kashi_status {
    guarded(|| {
        let power = kashi_secret_power { out, base, base_len, exponent, exponent_len, modulus };
        // SAFETY: the header asks the caller for a live object, and for buffers of these lengths.
        let (out, modulus, base, exponent) = unsafe { power.copied()? };
        out.write(modulus.pow_secret(&base, &exponent).expose_be_bytes());
        Ok(())
    })
}

/// Computes two secret powers, as the two halves of RSA or Paillier need. They are interleaved where that
/// is faster. All inputs are read before either result is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kashi_secret_modulus_pow_pair(
    first: *const kashi_secret_power,
    second: *const kashi_secret_power,
) -> kashi_status {
    guarded(|| {
        // SAFETY: the header asks the caller for live objects, and for buffers of their lengths.
        let copied = |power: *const kashi_secret_power| unsafe { borrow(power)?.copied() };
        let pair = [copied(first)?, copied(second)?];
        let powers = SecretModulus::pow_secret_pair(
            pair.each_ref().map(|(_, n, base, exponent)| (*n, base, exponent)),
        );
        for ((out, ..), power) in pair.into_iter().zip(&powers) {
            out.write(power.expose_be_bytes());
        }
        Ok(())
    })
}

/// Wipes and releases a modulus that no thread is using any more. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kashi_secret_modulus_free(modulus: *mut kashi_secret_modulus) {
    // SAFETY: the header asks the caller to give it up.
    unsafe { release(modulus) }
}
