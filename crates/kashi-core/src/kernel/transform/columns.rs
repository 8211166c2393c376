//! The first step of the FFT: down the columns, a *strip* of them at a time.
//!
//! With C columns and `Y = X^C`, each column is a real polynomial modulo `Y^rows ± 1`. It is evaluated at one of each
//! pair of conjugate roots. Modulo `Y^2m + 1`, its two halves are the real and the imaginary parts of a polynomial modulo
//! `Y^m − i`. And `Y^4m − 1` is `Y^2m + 1` times `Y^2m − 1`, whose remainders are a difference and a sum.
//!
//! Digits come and go in *squares*: one vector of columns, in as many rows as it has lanes. Those rows are evenly
//! spaced, so that the first layers of the transform run on a square while it is in registers. The squares of one vector
//! of columns are numbered by their first rows.

use alloc::vec::Vec;

use super::butterflies::{Butterflies, Complex};
use super::passes::Passes;
use super::precise::Roots;
use super::shape::{STRIP, Shape};
use crate::kernel::floats::Floats;

pub type Square<F> = [<F as Floats>::Vector; 8];

/// Where digits come from.
pub trait Source<F: Floats>: Copy + Sync {
    fn square(self, simd: F, vector: usize, first_row: usize) -> Square<F>;
}

/// Where coefficients go. They are N/2 times too large, and those of a row come in the order of their columns.
pub trait Sink<F: Floats>: Send {
    /// Whether the squares are to be stored again, as it leaves them.
    const KEEPS: bool;

    /// Takes the squares from `first_row` on. Two at a time let their carries overlap.
    fn take<const COUNT: usize>(
        &mut self,
        simd: F,
        squares: &mut [Square<F>; COUNT],
        vector: usize,
        first_row: usize,
    );
}

/// The strip that starts at word `at` of each of `rows`, and at `vector` of the whole grid.
pub struct Strip<'a, 'b> {
    pub rows: &'a mut [&'b mut [u64]],
    pub at: usize,
    pub vector: usize,
}

pub struct Columns {
    is_cyclic: bool,
    /// The complex parts of a column. A negacyclic one is a single part. A cyclic one has parts of 1, 2, 4 …
    /// coefficients, each after as many real rows as it takes itself.
    parts: Vec<Passes>,
}

impl Columns {
    /// Also returns the root for each complex row that the transform leaves, as an index into the `roots`.
    pub fn new(shape: Shape, roots: &Roots) -> (Self, Vec<u64>) {
        let mut parts: Vec<_> = match shape.is_cyclic {
            true => (0..shape.rows.ilog2() - 1)
                .map(|log| Passes::new(shape.radices(1 << log), 1))
                .collect(),
            false => alloc::vec![Passes::new(shape.negacyclic_column(), 1)],
        };
        let complex = parts.iter_mut().flat_map(|part| part.push(roots, roots.order() / 4));
        let [one, minus_one] = [0, roots.order() / 2].map(|root| shape.is_cyclic.then_some(root));
        let thetas = one.into_iter().chain(complex).chain(minus_one).collect();
        (Self { is_cyclic: shape.is_cyclic, parts }, thetas)
    }

    /// Of so many `rows` of a strip, those that hold the two parts of a complex `row`. A real one has no second.
    pub fn places(&self, rows: usize, row: usize) -> [Option<usize>; 2] {
        match row {
            _ if !self.is_cyclic => [Some(row), Some(rows / 2 + row)],
            0 => [Some(0), None],
            _ if row == rows / 2 => [Some(1), None],
            _ => [Some(row + (1 << row.ilog2())), Some(row + (2 << row.ilog2()))],
        }
    }

    /// Fills a `strip` with the transforms of its columns.
    #[inline(never)]
    pub fn forward<F: Floats>(&self, simd: F, strip: Strip<'_, '_>, source: impl Source<F>) {
        let Strip { rows, at, vector } = strip;
        let squares = rows.len() / F::LANES;
        simd.enable(
            #[inline(always)]
            || {
                // Copies stay in registers, where what is borrowed would be read again after each store.
                let (source, at, vector, first_layers) = (source, at, vector, self.first_layers(simd));
                for first in 0..rows.len() / F::LANES {
                    let [cells] = rows_of_squares(simd, rows, at, first);
                    #[allow(clippy::needless_range_loop, reason = "it indexes each row of `cells`")]
                    for place in 0..STRIP {
                        let square = first_layers.run::<false>(source.square(simd, vector + place, first));
                        unrolled!(row in F::LANES, { simd.store(cells[row][place].as_mut(), square[row]) });
                    }
                }
            },
        );
        if self.is_cyclic {
            (0..squares.ilog2())
                .rev()
                .for_each(|layer| real_layer(simd, &mut rows[..2 << layer], at));
        }
        self.complex_parts(simd, rows, at, false);
    }

    /// The reverse, into `sink`.
    #[inline(never)]
    pub fn inverse<F: Floats>(&self, simd: F, strip: Strip<'_, '_>, sink: &mut impl Sink<F>) {
        let (Strip { rows, at, vector }, lanes) = (strip, F::LANES);
        let squares = rows.len() / lanes;
        self.complex_parts(simd, rows, at, true);
        if self.is_cyclic {
            (0..squares.ilog2()).for_each(|layer| real_layer(simd, &mut rows[..2 << layer], at));
        }
        match squares {
            1 => self.give::<F, _, 1>(simd, Strip { rows, at, vector }, sink),
            _ => self.give::<F, _, 2>(simd, Strip { rows, at, vector }, sink),
        }
    }

    /// Gives `sink` the squares of a `strip`, so many at a time.
    #[inline(always)]
    fn give<F: Floats, S: Sink<F>, const COUNT: usize>(
        &self,
        simd: F,
        strip: Strip<'_, '_>,
        sink: &mut S,
    ) {
        simd.enable(
            #[inline(always)]
            || {
                let (Strip { rows, at, vector }, first_layers) = (strip, self.first_layers(simd));
                for first in (0..rows.len() / F::LANES).step_by(COUNT) {
                    let cells: [_; COUNT] = rows_of_squares(simd, rows, at, first);
                    #[allow(clippy::needless_range_loop, reason = "it indexes each row of `cells`")]
                    for place in 0..STRIP {
                        let mut squares = [[simd.splat(0.0); 8]; COUNT];
                        unrolled!(index in COUNT, {
                            unrolled!(row in F::LANES, { squares[index][row] = simd.load(cells[index][row][place].as_ref()) });
                            squares[index] = first_layers.run::<true>(squares[index]);
                        }, 0 1);
                        sink.take(simd, &mut squares, vector + place, first);
                        unrolled!(index in if S::KEEPS { COUNT } else { 0 }, {
                            unrolled!(row in F::LANES, { simd.store(cells[index][row][place].as_mut(), squares[index][row]) });
                        }, 0 1);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn first_layers<F: Floats>(&self, simd: F) -> FirstLayers<F> {
        let mut twiddles = [[simd.splat(0.0); 2]; 4];
        if let Some(step) = self.parts[0].of(0).next().filter(|_| !self.is_cyclic) {
            unrolled!(k in F::LANES / 2 - 1, { twiddles[k + 1] = simd.splat_complex(step.twiddles[k]) });
        }
        FirstLayers { simd, is_cyclic: self.is_cyclic, twiddles }
    }

    /// The other complex passes.
    fn complex_parts(
        &self,
        simd: impl Floats,
        rows: &mut [&mut [u64]],
        at: usize,
        is_inverse: bool,
    ) {
        for part in &self.parts {
            let (re, im) =
                rows[if self.is_cyclic { 2 * part.len } else { 0 }..].split_at_mut(part.len);
            let (steps, pass) = (part.of(0).skip(usize::from(!self.is_cyclic)), |step| {
                simd.column_pass([re, im], at, step, is_inverse)
            });
            if is_inverse { steps.rev().for_each(pass) } else { steps.for_each(pass) }
        }
    }
}

/// The rows of `COUNT` squares from the `first`, in the strip at `at`. Those of the next strip are prefetched.
#[inline(always)]
fn rows_of_squares<'a, F: Floats, const COUNT: usize>(
    simd: F,
    mut rows: &'a mut [&mut [u64]],
    at: usize,
    first: usize,
) -> [[&'a mut [F::Cell]; 8]; COUNT] {
    let (apart, width) = (rows.len() / F::LANES, STRIP * F::LANES);
    let mut cells: [[&mut [F::Cell]; 8]; COUNT] = core::array::from_fn(|_| Default::default());
    unrolled!(row in F::LANES, {
        let mut band = &mut rows.split_off_mut(..apart).expect("each row has its band")[first..][..COUNT];
        unrolled!(index in COUNT, {
            let words = &mut **band.split_off_first_mut().expect("it is long enough");
            unrolled!(line in width / 8, { simd.prefetch(words, at + width + 8 * line) });
            cells[index][row] = F::cells_mut(&mut words[at..][..width]);
        }, 0 1);
    });
    cells
}

/// The layers that stay within a square.
#[derive(Clone, Copy)]
struct FirstLayers<F: Floats> {
    simd: F,
    is_cyclic: bool,
    /// Those of a negacyclic column's first pass.
    twiddles: [Complex<F>; 4],
}

impl<F: Floats> FirstLayers<F> {
    #[inline(always)]
    fn run<const IS_INVERSE: bool>(self, mut square: Square<F>) -> Square<F> {
        let Self { simd, is_cyclic, twiddles } = self;
        let (half, layers) = (F::LANES / 2, F::LANES.ilog2() as usize);
        if is_cyclic {
            unrolled!(layer in layers, {
                let len = if IS_INVERSE { 1 << layer } else { half >> layer };
                unrolled!(row in len, {
                    let (a, b) = (square[row], square[row + len]);
                    (square[row], square[row + len]) = (simd.add(a, b), simd.subtract(a, b));
                }, 0 1 2 3);
            }, 0 1 2);
            return square;
        }
        let ([re, im], mut x) = (if IS_INVERSE { [half, 0] } else { [0, half] }, twiddles);
        unrolled!(k in half, { x[k] = [square[re + k], square[im + k]] }, 0 1 2 3);
        simd.butterfly::<4, IS_INVERSE>(&mut x, &twiddles, half);
        unrolled!(k in half, { [square[re + k], square[im + k]] = x[k] }, 0 1 2 3);
        square
    }
}

/// Replaces the two halves of `rows` by their sum and their difference, in the strip at `at`.
#[inline(never)]
fn real_layer<F: Floats>(simd: F, rows: &mut [&mut [u64]], at: usize) {
    let (low, high) = rows.split_at_mut(rows.len() / 2);
    simd.enable(
        #[inline(always)]
        || {
            for (low, high) in low.iter_mut().zip(high) {
                let (low, high) =
                    (&mut low[at..at + STRIP * F::LANES], &mut high[at..at + STRIP * F::LANES]);
                for (low, high) in
                    low.chunks_exact_mut(F::LANES).zip(high.chunks_exact_mut(F::LANES))
                {
                    let (a, b) = (simd.load(low), simd.load(high));
                    simd.store(low, simd.add(a, b));
                    simd.store(high, simd.subtract(a, b));
                }
            }
        },
    );
}
