//! The native methods of `Native.java`, which is their only caller and says what each takes.

mod call;
mod number;
#[path = "../../../capi/library/src/random.rs"]
mod random;
#[path = "../../../js/engine/src/signed.rs"]
mod signed;

use jni::EnvUnowned;
use jni::objects::{JClass, JString};
use kashi::internal::{bit_len, memory};
use kashi::{FixedBase, Modulus, SecretModulus};
use kashi_prime::internal::search_bytes;

use call::{Bytes, Failure, Handle, List, reserve};
use number::Number;

/// Exports static methods under the names by which the JVM finds them. No other library has such a name. Each
/// body is given a [`call::Call`].
macro_rules! natives {
    ($(fn $name:ident($call:pat $(, $argument:ident: $type:ty)*) -> $result:ty $body:block)+) => {$(
        #[unsafe(export_name = concat!("Java_kashi_Native_", stringify!($name)))]
        #[allow(non_snake_case, clippy::too_many_arguments, reason = "they are Java's methods")]
        extern "system" fn $name<'a>(env: EnvUnowned<'a>, _: JClass<'a> $(, $argument: $type)*) -> $result {
            call::run(env, |$call| $body)
        }
    )+};
}

/// What was prepared, with the length of its modulus: in bits, or for a secret one the bytes that were given.
type WithLength<T> = (T, usize);

/// A modulus, once there is memory for work with so many residues.
fn reserved(modulus: &Handle, residues: usize) -> Result<&Modulus, Failure> {
    let (modulus, bits) = modulus.get::<WithLength<Modulus>>();
    reserve(memory::modular(*bits, residues)).map(|()| modulus)
}

natives! {
    fn backend(call) -> JString<'a> {
        Ok(JString::from_str(call.0, kashi::backend())?)
    }

    fn free(_, object: Handle) -> () {
        object.free();
        Ok(())
    }

    fn modPow(call, base: Bytes<'a>, exponent: Bytes<'a>, n: Bytes<'a>) -> Bytes<'a> {
        let (base, exponent, n) = (call.number(&base)?, call.number(&exponent)?, call.number(&n)?);
        reserve(memory::power(bit_len(&n), &exponent))?;
        kashi::pow_mod(&base, &exponent, &n).map_or(Ok(Bytes::default()), |power| call.give(&power))
    }

    fn modPowBatch(call, powers: List<'a>, bases: List<'a>, exponents: List<'a>, moduli: List<'a>) -> () {
        let pairs = call.numbers(&bases)?.into_iter().zip(call.numbers(&exponents)?);
        let items: Vec<_> = pairs.zip(call.numbers(&moduli)?).map(|((base, e), n)| (base, e, n)).collect();
        reserve(items.iter().map(|(_, e, n)| memory::power(bit_len(n), e)).max().unwrap_or(0))?;
        for (index, power) in kashi::pow_mod_batch(&items).into_iter().enumerate() {
            let power = call.give(&power.map_err(|error| Failure::arithmetic(format!("item {index}: {error}")))?)?;
            call.store(&powers, index, power)?;
        }
        Ok(())
    }

    fn newModulus(call, n: Bytes<'a>) -> Handle {
        let n = call.number(&n)?;
        reserve(memory::modular(bit_len(&n), 0))?;
        Ok(Handle::new((Modulus::new(&n)?, bit_len(&n))))
    }

    fn pow(call, modulus: Handle, base: Bytes<'a>, exponent: Bytes<'a>) -> Bytes<'a> {
        let ((modulus, bits), exponent) = (modulus.get::<WithLength<Modulus>>(), call.number(&exponent)?);
        reserve(memory::power(*bits, &exponent))?;
        call.give(&modulus.pow(&call.number(&base)?, &exponent)?)
    }

    fn multiply(call, modulus: Handle, a: Bytes<'a>, b: Bytes<'a>) -> Bytes<'a> {
        call.give(&reserved(&modulus, 0)?.mul(&call.number(&a)?, &call.number(&b)?)?)
    }

    fn inverse(call, modulus: Handle, a: Bytes<'a>) -> Bytes<'a> {
        call.give(&reserved(&modulus, 0)?.inverse(&call.number(&a)?)?)
    }

    fn multiPow(call, modulus: Handle, bases: List<'a>, exponents: List<'a>) -> Bytes<'a> {
        let terms: Vec<_> = call.numbers(&bases)?.into_iter().zip(call.numbers(&exponents)?).collect();
        call.give(&reserved(&modulus, memory::residues_for_terms(terms.len()))?.multi_pow(&terms)?)
    }

    fn newFixedBase(call, modulus: Handle, base: Bytes<'a>, max_exponent_bits: i32) -> Handle {
        let (modulus, bits) = modulus.get::<WithLength<Modulus>>();
        reserve(memory::modular(*bits, 0) + memory::tables(*bits))?;
        Ok(Handle::new((modulus.fixed_base(&call.number(&base)?, max_exponent_bits as usize)?, *bits)))
    }

    fn fixedPow(call, base: Handle, exponent: Bytes<'a>) -> Bytes<'a> {
        let ((base, bits), exponent) = (base.get::<WithLength<FixedBase<Number>>>(), call.number(&exponent)?);
        reserve(memory::power(*bits, &exponent))?;
        call.give(&base.pow(&exponent)?)
    }

    fn jacobi(call, a: Bytes<'a>, n: Bytes<'a>) -> i32 {
        Ok(kashi_prime::jacobi(&call.number(&a)?, &call.number(&n)?)?.into())
    }

    fn isPrime(call, n: Bytes<'a>) -> bool {
        let n = call.number(&n)?;
        reserve(memory::power(bit_len(&n), &n))?;
        Ok(kashi_prime::is_prime(&n))
    }

    fn nextPrime(call, n: Bytes<'a>) -> Bytes<'a> {
        let n = call.number(&n)?;
        reserve(search_bytes(bit_len(&n)))?;
        call.give(&kashi_prime::next_prime(&n)?)
    }

    fn randomPrime(call, bits: i32, safe: bool) -> Bytes<'a> {
        reserve(search_bytes(bits.max(0) as usize))?;
        let prime = random::prime(bits.max(0) as usize, safe)??;
        Ok(call.0.byte_array_from_slice(&prime.to_be_bytes())?)
    }

    fn secretPrime(call, bits: i32, safe: bool) -> Bytes<'a> {
        let prime = random::secret_prime(bits.max(0) as usize, safe)??;
        call.give_secret(&prime, prime.expose_be_bytes().len())
    }

    fn newSecretModulus(call, n: Bytes<'a>) -> Handle {
        let n = call.secret(&n)?;
        let len = n.expose_be_bytes().len();
        reserve(memory::secret_power(8 * len, 8 * len))?;
        Ok(Handle::new((SecretModulus::new(&n)?, len)))
    }

    fn secretPow(call, modulus: Handle, base: Bytes<'a>, exponent: Bytes<'a>) -> Bytes<'a> {
        let (modulus, len) = modulus.get::<WithLength<SecretModulus>>();
        call.give_secret(&modulus.pow_secret(&call.secret(&base)?, &call.secret(&exponent)?), *len)
    }

    fn secretPowPair(
        call, powers: List<'a>, p: Handle, a: Bytes<'a>, e: Bytes<'a>, q: Handle, b: Bytes<'a>, f: Bytes<'a>
    ) -> () {
        let [p, q] = [&p, &q].map(Handle::get::<WithLength<SecretModulus>>);
        let first = (&p.0, &call.secret(&a)?, &call.secret(&e)?);
        let pair = SecretModulus::pow_secret_pair([first, (&q.0, &call.secret(&b)?, &call.secret(&f)?)]);
        for (index, len) in [p.1, q.1].into_iter().enumerate() {
            let power = call.give_secret(&pair[index], len)?;
            call.store(&powers, index, power)?;
        }
        Ok(())
    }
}
