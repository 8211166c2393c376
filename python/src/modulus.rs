//! A prepared modulus, and a base's table.

use kashi::Error;
use kashi::internal::{Form, MAX_BITS, bit_len, cost, memory, power_log2};
use pyo3::prelude::*;

use crate::int::{Int, Ints};
use crate::invalid;
use crate::power::{bytes, compute, compute_power, seconds};
use crate::secret::{Bytes, Exposed, SecretFixedBase, exposed};
use crate::work::{self, LONG};

/// A modulus, and its length in bits.
#[pyclass(frozen)]
pub struct Modulus(kashi::Modulus, usize);

impl Modulus {
    pub fn form(&self) -> Option<Form> {
        kashi::internal::form_of(&self.0)
    }

    /// The memory to reduce the longest of `operands` and compute with it, beside `stored` residues.
    fn bytes<'a>(&self, operands: impl IntoIterator<Item = &'a Int>, stored: usize) -> usize {
        let longest = operands.into_iter().map(bit_len).max().unwrap_or(0);
        memory::reduction(longest).saturating_add(memory::modular(self.1, stored))
    }

    /// The same with the tables of a fixed base.
    fn bytes_with_tables(&self, base: &Int) -> usize {
        self.bytes([base], 0) + memory::tables(self.1)
    }
}

#[pymethods]
impl Modulus {
    #[new]
    fn new(py: Python<'_>, n: Int) -> PyResult<Self> {
        let bits = bit_len(&n);
        let bytes = || memory::modular(bits, 0);
        Ok(Self(compute(py, cost::power(bits, 0), bytes, || kashi::Modulus::new(&n))?, bits))
    }

    /// The modulus, and its value.
    #[staticmethod]
    fn from_form(py: Python<'_>, k: u64, b: u64, n: u64, c: i64, d: u64) -> PyResult<(Self, Int)> {
        let bits = if k == 0 { 0 } else { power_log2(&b, &n) };
        let bytes = || if bits < MAX_BITS { memory::modular(bits as usize, 0) } else { 0 };
        compute(py, LONG, bytes, || {
            let modulus = kashi::Modulus::from_form(k, b, n, c, d)?;
            let value: Int = kashi::internal::value_of(&modulus)?;
            Ok((Self(modulus, bit_len(&value)), value))
        })
    }

    fn pow(&self, py: Python<'_>, base: Int, exp: Int) -> PyResult<Int> {
        let bytes = || bytes(&base, &exp, self.1);
        compute_power(py, self.1, seconds(&base, &exp, self.1), bytes, || self.0.pow(&base, &exp))
    }

    fn mul(&self, py: Python<'_>, a: Int, b: Int) -> PyResult<Int> {
        let longest = bit_len(&a).max(bit_len(&b));
        let seconds = cost::product(longest, self.1) + 2.0 * cost::step(self.1);
        compute(py, seconds, || self.bytes([&a, &b], 0), || self.0.mul(&a, &b))
    }

    fn product(&self, py: Python<'_>, factors: Ints) -> PyResult<Int> {
        let Ints(factors) = factors;
        let each = |factor| cost::product(bit_len(factor), self.1) + cost::step(self.1);
        let seconds = factors.iter().map(each).sum();
        compute(py, seconds, || self.bytes(&factors, 0), || self.0.product(&factors))
    }

    fn inverse(&self, py: Python<'_>, a: Int) -> PyResult<Int> {
        let seconds = cost::gcd(bit_len(&a), self.1);
        work::run(py, seconds, || self.bytes([&a], 0), || self.0.inverse(&a))?.map_err(invalid)
    }

    fn inverse_many(&self, py: Python<'_>, values: Ints) -> PyResult<Vec<Int>> {
        let Ints(values) = values;
        let seconds = values.iter().map(|value| cost::gcd(bit_len(value), self.1)).sum();
        let bytes = || self.bytes(&values, 5 * values.len());
        let inverses = work::run(py, seconds, bytes, || self.0.inverse_batch(&values))?;
        let named = |(index, inverse): (usize, Result<Int, Error>)| {
            inverse.map_err(|error| invalid(format!("item {index}: {error}")))
        };
        inverses.into_iter().enumerate().map(named).collect()
    }

    fn is_coprime(&self, py: Python<'_>, a: Int) -> PyResult<bool> {
        let seconds = cost::gcd(bit_len(&a), self.1);
        work::run(py, seconds, || self.bytes([&a], 0), || self.0.is_coprime(&a))
    }

    fn pow_secret<'py>(&self, py: Python<'py>, base: Bytes, exp: Bytes) -> PyResult<Exposed<'py>> {
        let bytes = || memory::secret_power(self.1, exp.bits());
        Ok(exposed(py, &compute(py, LONG, bytes, || self.0.pow_secret(&base.0, &exp.0))?))
    }

    fn fixed_base_secret(
        &self,
        py: Python<'_>,
        base: Int,
        max_exp_bits: usize,
    ) -> PyResult<SecretFixedBase> {
        let make = || self.0.fixed_base_secret(&base, max_exp_bits);
        Ok(SecretFixedBase(compute(py, LONG, || self.bytes_with_tables(&base), make)?, self.1))
    }

    fn multi_pow(&self, py: Python<'_>, terms: Vec<(Int, Int)>) -> PyResult<Int> {
        let stored = memory::residues_for_terms(terms.len());
        let bytes = || self.bytes(terms.iter().map(|(base, _)| base), stored);
        compute(py, LONG, bytes, || self.0.multi_pow(&terms))
    }

    fn fixed_base(&self, py: Python<'_>, base: Int, max_exp_bits: usize) -> PyResult<FixedBase> {
        let make = || self.0.fixed_base(&base, max_exp_bits);
        Ok(FixedBase(compute(py, LONG, || self.bytes_with_tables(&base), make)?, self.1))
    }
}

/// A base's table, and the length of its modulus in bits.
#[pyclass(frozen)]
pub struct FixedBase(kashi::FixedBase<Int>, usize);

#[pymethods]
impl FixedBase {
    fn pow(&self, py: Python<'_>, exp: Int) -> PyResult<Int> {
        let seconds = cost::power(self.1, bit_len(&exp)) + cost::inverting(self.1, &exp, self.1);
        compute(py, seconds, || memory::power(self.1, &exp), || self.0.pow(&exp))
    }
}
