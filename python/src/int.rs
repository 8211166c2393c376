//! Python's integers, which cross as words or bytes and never as decimal text.

use kashi::Integer;
use pyo3::exceptions::PyTypeError;
use pyo3::types::{PyByteArray, PyBytes, PyInt, PyString};
use pyo3::{intern, prelude::*};
use smallvec::{SmallVec, smallvec};

#[derive(Clone)]
pub struct Int {
    pub negative: bool,
    limbs: SmallVec<[u64; 4]>,
}

impl Integer for Int {
    fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
        read(&self.limbs)
    }

    fn is_below_zero(&self) -> bool {
        self.negative
    }

    fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
        Some(Self { negative, limbs: SmallVec::from_slice(limbs) })
    }
}

impl Int {
    /// The length in limbs.
    pub fn len(&self) -> u64 {
        self.limbs.len() as u64
    }

    /// Anything with `__index__`.
    pub fn read(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let py = object.py();
        let int = match object.is_exact_instance_of::<PyInt>() {
            true => object.clone(),
            false => py.import("operator")?.call_method1("index", (object,))?,
        };
        let bits: usize = int.call_method0(intern!(py, "bit_length"))?.extract()?;
        let negative = int.lt(0)?;
        let magnitude = if negative { int.neg()? } else { int };
        if bits <= 64 {
            return Ok(Self { negative, limbs: smallvec![magnitude.extract()?] });
        }
        let bytes = magnitude.call_method1(
            intern!(py, "to_bytes"),
            (8 * bits.div_ceil(64), intern!(py, "little")),
        )?;
        let words = bytes.cast::<PyBytes>()?.as_bytes().as_chunks().0;
        Ok(Self { negative, limbs: words.iter().map(|&word| u64::from_le_bytes(word)).collect() })
    }

    /// The `int` that is congruent to this and has the sign of the `modulus`, as Python's `%` gives.
    pub fn with_sign_of<'py>(
        self,
        py: Python<'py>,
        negative: bool,
        modulus: &Self,
    ) -> PyResult<Bound<'py, PyAny>> {
        let int = self.into_pyobject(py)?;
        if negative && int.is_truthy()? { int.sub(modulus.clone()) } else { Ok(int) }
    }
}

impl FromPyObject<'_, '_> for Int {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Self::read(&object)
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let magnitude = if let [limb] = self.limbs[..] {
            limb.into_pyobject(py)?.into_any()
        } else {
            let bytes: Vec<_> = self.limbs.iter().map(|limb| limb.to_le_bytes()).collect();
            let arguments = (PyBytes::new(py, bytes.as_flattened()), intern!(py, "little"));
            py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), arguments)?
        };
        if self.negative { magnitude.neg() } else { Ok(magnitude) }
    }
}

/// An argument of a batch.
pub enum Column {
    One(Int),
    Many(Vec<Int>),
}

impl Column {
    pub fn read(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyBytes>()
            || object.is_instance_of::<PyByteArray>()
            || object.is_instance_of::<PyString>()
        {
            return Err(PyTypeError::new_err(
                "expected an integer or a sequence of them, not text or bytes",
            ));
        }
        // Iterating comes first, since NumPy's arrays have `__index__` too.
        match object.try_iter() {
            Ok(items) => {
                let read = |item: PyResult<_>| {
                    object.py().check_signals().and_then(|()| Int::read(&item?))
                };
                items.map(read).collect::<PyResult<_>>().map(Self::Many)
            }
            Err(_) => Int::read(object).map(Self::One),
        }
    }

    pub fn len(&self) -> Option<usize> {
        match self {
            Self::One(_) => None,
            Self::Many(items) => Some(items.len()),
        }
    }

    pub fn get(&self, index: usize) -> &Int {
        match self {
            Self::One(item) => item,
            Self::Many(items) => &items[index],
        }
    }
}
