//! Residues of several moduli that share one kernel, with their digits interleaved.

use alloc::boxed::Box;

use crate::kernel::Kernel;
use crate::{ConstantTime, Exponent, Monoid, Tables, Words, limbs, method};

/// Public look-ups scan tables of up to this many words too: it beats picking out single words.
const SCANNED_WORDS: usize = 2560;

pub struct SideBySide {
    kernel: Box<dyn Kernel>,
    one: Words,
    scratch: Words,
    /// Whether look-ups may read just the entries that they need.
    public: bool,
}

impl SideBySide {
    pub fn new(kernel: Box<dyn Kernel>, one: Words) -> Self {
        #[cfg(feature = "probe")]
        crate::probe::note_kernel(kernel.layout().name, true);
        Self { scratch: Words::zeros(kernel.layout().scratch), kernel, one, public: false }
    }

    /// Raises each lane to its exponent, of at most `bits` bits. Timing reveals only lengths.
    pub fn pow_secret(&mut self, base: &Words, exponents: &[&[u64]], bits: usize) -> Words {
        self.public = false;
        self.windows(base, exponents, bits, method::secret_width(bits))
    }

    /// Raises each lane to its exponent, in variable time. All lanes take the same steps, so this is
    /// the method for secrets too.
    pub fn pow_public(&mut self, base: &Words, exponents: &[Exponent<'_>]) -> Words {
        self.public = true;
        let bits = exponents.iter().map(|exponent| exponent.bits()).max().unwrap_or(0);
        let limbs: [_; 8] =
            core::array::from_fn(|i| exponents.get(i).map_or(&[][..], |e| e.limbs()));
        self.windows(base, &limbs, bits, if bits > 1400 { 6 } else { method::secret_width(bits) })
    }

    /// Raises 2 in each lane, where doubling stands in for multiplying. That needs `R ≥ 16n`, and
    /// leaves a residue below `4n`. Timing reveals only `bits`.
    pub fn pow_of_two(&mut self, exponents: &[&[u64]], bits: usize) -> Words {
        let mut power = self.identity();
        for index in (0..bits).rev() {
            let factor =
                |lane: usize| 1 + exponents.get(lane).map_or(0, |e| limbs::extract(e, index, 1));
            let factors = core::array::from_fn(factor);
            self.square(&mut power);
            self.kernel.scale_lanes(&mut power, &factors);
        }
        power
    }

    fn windows(&mut self, base: &Words, exponents: &[&[u64]], bits: usize, width: usize) -> Words {
        let digits = |low| {
            let digit =
                |lane: usize| exponents.get(lane).map_or(0, |e| limbs::extract(e, low, width));
            core::array::from_fn(digit)
        };
        method::secret_window(self, base, bits, width, digits)
    }
}

impl Monoid for SideBySide {
    type Element = Words;

    fn identity(&mut self) -> Words {
        self.one.clone()
    }

    fn multiply(&mut self, value: &mut Words, by: &Words) {
        self.kernel.multiply(value, by, &mut self.scratch);
    }

    fn square(&mut self, value: &mut Words) {
        self.kernel.square(value, &mut self.scratch);
    }
}

impl Tables for SideBySide {
    type Table = Words;

    fn table(&mut self, entries: &[Words]) -> Words {
        Words::concatenated(entries.iter().map(|entry| &**entry))
    }

    fn multiply_by_entry(&mut self, value: &mut Words, table: &Words, index: usize) {
        let entry = &table[index * value.len()..][..value.len()];
        self.kernel.multiply(value, entry, &mut self.scratch);
    }
}

impl ConstantTime for SideBySide {
    type Index = [u64; 8];

    fn look_up(&mut self, value: &mut Words, table: &Words, indices: [u64; 8]) {
        if !self.public || table.len() <= SCANNED_WORDS {
            return self.kernel.select(value, table, &indices);
        }
        let blocks = value.as_chunks_mut::<8>().0;
        let table = table.as_chunks::<8>().0;
        let entries = indices.map(|index| &table[index as usize * blocks.len()..][..blocks.len()]);
        for (place, block) in blocks.iter_mut().enumerate() {
            *block = core::array::from_fn(|lane| entries[lane][place][lane]);
        }
    }
}
