//! Powers: one, many, and on a prepared modulus.

use kashi::internal::saturated;
use kashi::{Error, Secret};
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::int::{Column, Int};
use crate::pool::interruptibly;

fn raise(error: Error) -> PyErr {
    match error {
        Error::TooLarge => PyOverflowError::new_err(error.to_string()),
        Error::ZeroModulus => PyValueError::new_err("the modulus is zero"),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// Releases the GIL if numbers of these lengths take more than some 20 µs. Below that, getting it
/// back could take far longer than the work.
fn compute<T: Send>(
    py: Python<'_>,
    [base, exponent, modulus]: [u64; 3],
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    let long = base > 1000 || modulus.saturating_pow(2).saturating_mul(exponent) > 200;
    if long { py.detach(work) } else { work() }.map_err(raise)
}

/// Return base**exp, modulo mod if it is given, as the built-in does for integers.
///
/// A negative exponent without a modulus is a ValueError. This takes variable time.
#[pyfunction]
#[pyo3(signature = (base, exp, r#mod=None))]
pub fn pow(py: Python<'_>, base: Int, exp: Int, r#mod: Option<Int>) -> PyResult<Bound<'_, PyAny>> {
    let Some(mut modulus) = r#mod else {
        if exp.negative {
            return Err(raise(Error::NegativeExponent));
        }
        let lengths = [base.len(), 1, base.len().saturating_mul(saturated(&exp)) / 64];
        return compute(py, lengths, || kashi::pow(&base, saturated(&exp)))?.into_pyobject(py);
    };
    let negative = std::mem::take(&mut modulus.negative);
    compute(py, [&base, &exp, &modulus].map(Int::len), || kashi::pow_mod(&base, &exp, &modulus))?
        .with_sign_of(py, negative, &modulus)
}

/// Return a list of modular powers, computed side by side and on every core.
///
/// Each argument is one integer, or a sequence with an integer for each power.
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
    let (items, powers) = interruptibly(py, |options| {
        let item = |index| {
            let [base, exponent, mut modulus] =
                columns.each_ref().map(|column| column.get(index).clone());
            modulus.negative = false;
            (base, exponent, modulus)
        };
        let items: Vec<_> = (0..len).map(item).collect();
        let powers = kashi::pow_mod_batch_with(&items, options);
        (items, powers)
    })?;
    let convert = |(index, power): (usize, Result<Int, Error>)| {
        py.check_signals()?;
        let power = power.map_err(|error| {
            PyValueError::new_err(format!("item {index}: {}", raise(error).value(py)))
        })?;
        power.with_sign_of(py, columns[2].get(index).negative, &items[index].2)
    };
    powers.into_iter().enumerate().map(convert).collect()
}

/// A modulus, and its length in limbs.
#[pyclass(frozen)]
pub struct Modulus(kashi::Modulus, u64);

#[pymethods]
impl Modulus {
    #[new]
    fn new(py: Python<'_>, n: Int) -> PyResult<Self> {
        Ok(Self(compute(py, [n.len(), 0, 0], || kashi::Modulus::new(&n))?, n.len()))
    }

    fn pow(&self, py: Python<'_>, base: Int, exp: Int) -> PyResult<Int> {
        compute(py, [base.len(), exp.len(), self.1], || self.0.pow(&base, &exp))
    }

    fn pow_secret<'py>(
        &self,
        py: Python<'py>,
        base: &[u8],
        exp: &[u8],
    ) -> PyResult<Bound<'py, PyBytes>> {
        let [base, exp] = [base, exp].map(Secret::from_be_bytes);
        let power = py.detach(|| self.0.pow_secret(&base, &exp)).map_err(raise)?;
        Ok(PyBytes::new(py, power.expose_be_bytes()))
    }

    fn multi_pow(&self, py: Python<'_>, terms: Vec<(Int, Int)>) -> PyResult<Int> {
        py.detach(|| self.0.multi_pow(&terms)).map_err(raise)
    }

    fn fixed_base(&self, py: Python<'_>, base: Int, max_exp_bits: usize) -> PyResult<FixedBase> {
        Ok(FixedBase(py.detach(|| self.0.fixed_base(&base, max_exp_bits)).map_err(raise)?, self.1))
    }
}

/// A base's table, and the length of its modulus in limbs.
#[pyclass(frozen)]
pub struct FixedBase(kashi::FixedBase<Int>, u64);

#[pymethods]
impl FixedBase {
    fn pow(&self, py: Python<'_>, exp: Int) -> PyResult<Int> {
        compute(py, [0, exp.len(), self.1], || self.0.pow(&exp))
    }
}
