//! The second step of the FFT: along a complex row, which is a polynomial modulo its own `X^C − θ`. It is transformed,
//! multiplied pointwise and transformed back while it is in the cache.

use alloc::vec::Vec;

use super::butterflies::{Butterflies, Complex};
use super::passes::Passes;
use super::precise::Roots;
use super::shape::Shape;
use crate::kernel::fault::{Site, expose};
use crate::kernel::floats::Floats;
use crate::number::Words;

/// What a row is multiplied by.
#[derive(Clone, Copy)]
pub enum Middle<'a> {
    /// Nothing, and it stays transformed.
    Stop,
    Square,
    /// A row that has stayed so.
    Times(&'a [u64]),
    /// Itself, and then it gains the product of two such rows.
    SquarePlus([&'a [u64]; 2]),
}

pub struct Rows {
    shape: Shape,
    passes: Passes,
    /// The last pass works across the lanes of a vector. Each of its twiddles is the product of one for the row…
    last_by_row: Vec<[u64; 2]>,
    /// …and a vector of them for the place in it.
    last_by_place: Words,
}

impl Rows {
    /// For rows with these `thetas`, which are indices into the `roots`.
    pub fn new(shape: Shape, roots: &Roots, thetas: &[u64]) -> Self {
        let (lanes, vectors) = (shape.lanes, shape.columns / shape.lanes);
        let (mut passes, mut last_by_row) =
            (Passes::new(shape.radices(vectors), thetas.len()), Vec::new());
        let mut places = Vec::new();
        for &theta in thetas {
            places = passes.push(roots, theta);
            last_by_row
                .extend((1..lanes as u64).map(|k| roots.get(theta / shape.columns as u64 * k)));
        }
        let mut last_by_place = Words::zeros(2 * (lanes - 1) * vectors);
        for (twiddles, thetas) in
            last_by_place.chunks_exact_mut(2 * (lanes - 1) * lanes).zip(places.chunks(lanes))
        {
            for (lane, theta) in thetas.iter().enumerate() {
                let root = (theta - places[0]) / lanes as u64;
                for (k, twiddle) in (1..).zip(twiddles.chunks_exact_mut(2 * lanes)) {
                    [twiddle[lane], twiddle[lanes + lane]] = roots.get(k * root);
                }
            }
        }
        expose(Site::Roots, &mut last_by_place);
        Self { shape, passes, last_by_row, last_by_place }
    }

    /// Transforms the `row` of this `index`, multiplies it and transforms it back.
    #[inline(never)]
    pub fn run<F: Floats>(&self, simd: F, row: &mut [u64], index: usize, middle: Middle<'_>) {
        let ([re, im], is_real) = (
            self.shape.halves(row),
            self.shape.is_cyclic && index.is_multiple_of(self.shape.rows / 2),
        );
        if is_real {
            im.fill(0);
        }
        self.passes.of(index).for_each(|step| simd.row_pass([re, im], step, false));
        // Each gets its own loop, and in an unoptimised build its own frame.
        match middle {
            Middle::Stop => simd.enable(
                #[inline(always)]
                || self.across_lanes(simd, [re, im], index, Middle::Stop),
            ),
            Middle::Square => simd.enable(
                #[inline(always)]
                || self.across_lanes(simd, [re, im], index, Middle::Square),
            ),
            Middle::Times(by) => simd.enable(
                #[inline(always)]
                || self.across_lanes(simd, [re, im], index, Middle::Times(by)),
            ),
            Middle::SquarePlus(factors) => simd.enable(
                #[inline(always)]
                || self.across_lanes(simd, [re, im], index, Middle::SquarePlus(factors)),
            ),
        }
        if matches!(middle, Middle::Stop) {
            return;
        }
        self.passes.of(index).rev().for_each(|step| simd.row_pass([re, im], step, true));
        // The other rows each stand for their conjugates too.
        if is_real {
            simd.enable(
                #[inline(always)]
                || {
                    for words in re.chunks_exact_mut(F::LANES) {
                        simd.store(words, simd.multiply(simd.load(words), simd.splat(0.5)));
                    }
                },
            );
        }
    }

    /// The last pass, the pointwise product and the first pass back. Each vector is a polynomial by now, so a square
    /// of them is transposed.
    #[inline(always)]
    fn across_lanes<F: Floats>(
        &self,
        simd: F,
        [re, im]: [&mut [u64]; 2],
        index: usize,
        middle: Middle<'_>,
    ) {
        let (lanes, square, shape) = (F::LANES, F::LANES * F::LANES, self.shape);
        let by_row = &self.last_by_row[(lanes - 1) * index..][..lanes - 1];
        let squares = re.chunks_exact_mut(square).zip(im.chunks_exact_mut(square));
        let by_place = self.last_by_place.chunks_exact(2 * (lanes - 1) * lanes);
        for (at, ((re, im), by_place)) in (0..).step_by(square).zip(squares.zip(by_place)) {
            unrolled!(line in square / 8, {
                simd.prefetch(re, shape.row_words() + 8 * line);
                simd.prefetch(im, shape.row_words() + 8 * line);
            });
            let mut x: [Complex<F>; 8] = [[simd.splat(0.0); 2]; 8];
            let (mut twiddles, mut parts) =
                (x, [simd.transposed(simd.load_square(re)), simd.transposed(simd.load_square(im))]);
            unrolled!(k in lanes, { x[k] = [parts[0][k], parts[1][k]] });
            unrolled!(k in lanes - 1, {
                let place = [simd.load(&by_place[2 * k * lanes..]), simd.load(&by_place[(2 * k + 1) * lanes..])];
                twiddles[k + 1] = simd.times(place, simd.splat_complex(by_row[k]));
            });
            simd.butterfly::<8, false>(&mut x, &twiddles, lanes);
            if let Middle::Stop = middle {
                unrolled!(k in lanes, { [parts[0][k], parts[1][k]] = x[k] });
                simd.store_square(re, parts[0]);
                simd.store_square(im, parts[1]);
                continue;
            }
            unrolled!(k in lanes, {
                let [a, b] = x[k];
                let squared = [simd.product_less(a, a, simd.multiply(b, b)), simd.multiply(simd.add(a, a), b)];
                let [re, im] = match middle {
                    Middle::Times(by) => simd.times(x[k], kept(simd, shape, by, at, k)),
                    Middle::SquarePlus([first, second]) => {
                        let product = simd.times(kept(simd, shape, first, at, k), kept(simd, shape, second, at, k));
                        [simd.add(squared[0], product[0]), simd.add(squared[1], product[1])]
                    }
                    _ => squared,
                };
                x[k] = [im, re];
            });
            simd.butterfly::<8, true>(&mut x, &twiddles, lanes);
            unrolled!(k in lanes, { [parts[1][k], parts[0][k]] = x[k] });
            simd.store_square(re, simd.transposed(parts[0]));
            simd.store_square(im, simd.transposed(parts[1]));
        }
    }
}

/// Vector `k` of the square at `at`, in a `row` that has stayed transformed.
#[inline(always)]
fn kept<F: Floats>(simd: F, shape: Shape, row: &[u64], at: usize, k: usize) -> Complex<F> {
    let square = F::LANES * F::LANES;
    let (re, im) = (&row[at..][..square], &row[shape.imaginary_offset() + at..][..square]);
    [simd.load(&re[k * F::LANES..]), simd.load(&im[k * F::LANES..])]
}
