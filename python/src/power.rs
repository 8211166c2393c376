//! Powers: one, and many.

use kashi::internal::{THREADS_FROM_BITS, bit_len, cost, memory, saturated};
use kashi::{Error, Options};
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::gil::{interruptibly, take_turns};
use crate::int::{Column, Int};
use crate::pool;
use crate::work::{self, BRIEF};

pub fn describe(error: Error) -> String {
    match error {
        Error::ZeroModulus => "the modulus is zero".into(),
        Error::NotInvertible => kashi::internal::BASE_HAS_NO_INVERSE.into(),
        _ => error.to_string(),
    }
}

pub fn raise(error: Error) -> PyErr {
    match error {
        Error::TooLarge => PyOverflowError::new_err(describe(error)),
        _ => PyValueError::new_err(describe(error)),
    }
}

/// The time of a power modulo a number of so many `bits`.
#[inline]
pub fn seconds(base: &Int, exponent: &Int, bits: usize) -> f64 {
    cost::preparing(bit_len(base), exponent, bits) + cost::power(bits, bit_len(exponent))
}

/// Its memory.
pub fn bytes(base: &Int, exponent: &Int, bits: usize) -> usize {
    memory::reduction(bit_len(base)) + memory::power(bits, exponent)
}

/// [`work::run`], for work whose errors are the engine's.
#[inline]
pub fn compute<T: Send>(
    py: Python<'_>,
    seconds: f64,
    bytes: impl FnOnce() -> usize,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    work::run(py, seconds, bytes, work)?.map_err(raise)
}

/// [`compute`] for a power of so many `bits`. A huge one shares each product among the threads of a pool.
#[inline]
pub fn compute_power<T: Send>(
    py: Python<'_>,
    bits: usize,
    seconds: f64,
    bytes: impl FnOnce() -> usize,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    let pool =
        (bits >= THREADS_FROM_BITS && seconds > BRIEF).then(|| pool::borrow(py).ok()).flatten();
    compute(py, seconds, bytes, || match pool {
        Some(pool) => pool.install(work),
        None => work(),
    })
}

#[pyfunction]
pub fn pow(py: Python<'_>, base: Int, exp: Int, r#mod: Option<Int>) -> PyResult<Bound<'_, PyAny>> {
    let Some(mut modulus) = r#mod else {
        if exp.negative {
            return Err(raise(Error::NegativeExponent));
        }
        let bits = bit_len(&base).saturating_mul(saturated(&exp).try_into().unwrap_or(usize::MAX));
        let bytes = || memory::exact_power(&base, &exp);
        return compute_power(py, bits, cost::exact_power(bits), bytes, || {
            kashi::pow(&base, saturated(&exp))
        })?
        .into_pyobject(py);
    };
    modular(py, &base, &exp, &mut modulus)
}

#[inline]
fn modular<'py>(
    py: Python<'py>,
    base: &Int,
    exp: &Int,
    modulus: &mut Int,
) -> PyResult<Bound<'py, PyAny>> {
    let negative = std::mem::take(&mut modulus.negative);
    let bits = bit_len(modulus);
    let (seconds, work) = (seconds(base, exp, bits), || kashi::pow_mod(base, exp, modulus));
    // Handing the result up through `compute_power` would add a tenth to the shortest calls.
    let power = match seconds <= BRIEF {
        true => work().map_err(raise)?,
        false => compute_power(py, bits, seconds, || bytes(base, exp, bits), work)?,
    };
    modulus.negative = negative;
    power.with_sign_of(py, modulus)
}

/// [`pow`] if all three are exactly `int`s, and otherwise `None`.
#[pyfunction]
#[pyo3(signature = (base, exp, modulus, /))]
pub fn pow_if_plain<'py>(
    base: &Bound<'py, PyAny>,
    exp: &Bound<'py, PyAny>,
    modulus: &Bound<'py, PyAny>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    if ![base, exp, modulus].iter().all(|object| object.is_exact_instance_of::<PyInt>()) {
        return Ok(None);
    }
    modular(base.py(), &Int::read(base)?, &Int::read(exp)?, &mut Int::read(modulus)?).map(Some)
}

/// The memory for a copy of each item and its result, and for the largest item on every thread.
fn batch_bytes<'a>(py: Python<'_>, items: impl ExactSizeIterator<Item = [&'a Int; 3]>) -> usize {
    let (threads, mut copies, mut largest) = (pool::size(py).min(items.len()), 0usize, (0, 0));
    for [base, exponent, modulus] in items {
        let bits = bit_len(modulus);
        let held = bit_len(base) + bit_len(exponent) + 3 * bits;
        copies = copies.saturating_add(5 * size_of::<Int>() + held / 8);
        if held > largest.0 {
            largest = (held, bytes(base, exponent, bits));
        }
    }
    copies.saturating_add(threads.saturating_mul(largest.1))
}

#[pyfunction]
pub fn pow_many<'py>(
    bases: &Bound<'py, PyAny>,
    exps: &Bound<'py, PyAny>,
    mods: &Bound<'py, PyAny>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let (py, columns) =
        (bases.py(), [Column::read(bases)?, Column::read(exps)?, Column::read(mods)?]);
    let lengths: Vec<_> = columns.iter().filter_map(Column::len).collect();
    let len = lengths.first().copied().unwrap_or(1);
    if lengths.iter().any(|&other| other != len) {
        return Err(PyValueError::new_err(format!("the sequences differ in length: {lengths:?}")));
    }
    let operands = |index| columns.each_ref().map(|column| column.get(index));
    let mut total = 0.0;
    let long = (0..len).any(|index| {
        let [base, exponent, modulus] = operands(index);
        total += seconds(base, exponent, bit_len(modulus));
        total > BRIEF
    });
    if long {
        work::reserve(batch_bytes(py, (0..len).map(operands)))?;
    }
    let batch = move |options: Option<&Options<'_>>| {
        let item = |index| {
            let [base, exponent, mut modulus] =
                columns.each_ref().map(|column| column.get(index).clone());
            modulus.negative = false;
            (base, exponent, modulus)
        };
        let items: Vec<_> = (0..len).map(item).collect();
        let powers = match options {
            Some(options) => kashi::pow_mod_batch_with(&items, options),
            // Outside a pool, a batch could start rayon's global threads, which a fork would lose.
            None => items.iter().map(|(base, exp, n)| kashi::pow_mod(base, exp, n)).collect(),
        };
        let [_, _, moduli] = columns;
        (moduli, powers)
    };
    let (moduli, powers) =
        if long { interruptibly(py, |options| batch(Some(options)))? } else { batch(None) };
    let convert = |(index, power): (usize, Result<Int, Error>)| {
        take_turns(py, index)?;
        let power = power
            .map_err(|error| PyValueError::new_err(format!("item {index}: {}", describe(error))))?;
        power.with_sign_of(py, moduli.get(index))
    };
    powers.into_iter().enumerate().map(convert).collect()
}
