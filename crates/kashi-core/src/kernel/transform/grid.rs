//! The whole FFT: columns, rows, and columns again. Each of those is shared among threads.

use alloc::vec::Vec;

use super::columns::{Columns, Sink, Source, Strip};
use super::precise::Roots;
use super::rows::{Middle, Rows};
use super::shape::{STRIP, Shape};
use super::threads;
use crate::kernel::floats::{FloatUnit, Floats};
use crate::number::Words;

/// The second factor of a product.
pub enum Factor<'a, S> {
    /// The first again.
    Same,
    /// What [`Grid::spectrum`] made.
    Spectrum(&'a [u64]),
    /// Digits, and room for some rows of their transform. With less room they are read more often.
    Digits(S, &'a mut [u64]),
    /// The first again. The square then gains the product of two spectra.
    SamePlus([&'a [u64]; 2]),
}

pub struct Grid<U> {
    pub unit: U,
    pub shape: Shape,
    columns: Columns,
    rows: Rows,
}

impl<U: FloatUnit> Grid<U> {
    /// The columns in a strip.
    const WIDTH: usize = STRIP * U::Floats::LANES;

    pub fn new(unit: U, shape: Shape) -> Self {
        assert_eq!(shape.lanes, U::Floats::LANES);
        let roots = Roots::new(2 * shape.digits() as u64);
        let (columns, thetas) = Columns::new(shape, &roots);
        Self { unit, shape, columns, rows: Rows::new(shape, &roots, &thetas) }
    }

    /// The columns in each of the parts that threads take now. The last may have fewer.
    pub fn columns_in_a_part(&self) -> usize {
        (self.shape.columns / Self::WIDTH).div_ceil(threads::parts_for(self.shape.digits()))
            * Self::WIDTH
    }

    /// Sets `rows` to the transform of some digits, to multiply by.
    pub fn spectrum(&self, rows: &mut [u64], source: impl Source<U::Floats>) {
        self.forward(rows, 0, source);
        self.each_row(rows, |simd, row, index| self.rows.run(simd, row, index, Middle::Stop));
    }

    /// Leaves in `work` the rows of a product, for [`Self::inverse`].
    pub fn multiply<S: Source<U::Floats>>(&self, work: &mut [u64], source: S, by: Factor<'_, S>) {
        let words = self.shape.row_words();
        self.forward(work, 0, source);
        match by {
            Factor::Same => self
                .each_row(work, |simd, row, index| self.rows.run(simd, row, index, Middle::Square)),
            Factor::Spectrum(by) => self.each_row(work, |simd, row, index| {
                self.rows.run(simd, row, index, Middle::Times(&by[index * words..][..words]));
            }),
            Factor::SamePlus(spectra) => self.each_row(work, |simd, row, index| {
                let factors = spectra.map(|rows| &rows[index * words..][..words]);
                self.rows.run(simd, row, index, Middle::SquarePlus(factors));
            }),
            Factor::Digits(source, room) => {
                let count = room.len() / words;
                for (rows, first) in work.chunks_mut(count * words).zip((0..).step_by(count)) {
                    let (room, len) = (&mut room[..rows.len()], self.rows_in_a_part(rows));
                    self.forward(room, first, source);
                    threads::each(
                        rows.chunks_mut(len).zip(room.chunks_mut(len)).enumerate(),
                        |(part, (rows, by))| {
                            let pairs =
                                rows.chunks_exact_mut(words).zip(by.chunks_exact_mut(words));
                            self.unit.run(|simd| {
                                for (index, (row, by)) in (first + part * len / words..).zip(pairs)
                                {
                                    self.rows.run(simd, by, index, Middle::Stop);
                                    self.rows.run(simd, row, index, Middle::Times(by));
                                }
                            });
                        },
                    );
                }
            }
        }
    }

    /// Transforms the columns of `work` back. Each part of so many `columns` goes to one of the `sinks`.
    pub fn inverse(
        &self,
        work: &mut [u64],
        columns: usize,
        sinks: impl ExactSizeIterator<Item = impl Sink<U::Floats>>,
    ) {
        let mut pieces = self.pieces(work, 0, columns);
        threads::each(
            pieces.chunks_mut(self.shape.rows).zip(sinks).enumerate(),
            |(part, (rows, mut sink))| {
                self.unit.run(|simd| {
                    for at in (0..rows[0].len()).step_by(Self::WIDTH) {
                        let vector = (part * columns + at) / U::Floats::LANES;
                        self.columns.inverse(simd, Strip { rows, at, vector }, &mut sink);
                    }
                });
            },
        );
    }

    /// Sets `work`, which starts at the complex row `first`, to the transforms of the columns. If it lacks some rows,
    /// each strip is made apart and then copied.
    fn forward(&self, work: &mut [u64], first: usize, source: impl Source<U::Floats>) {
        let (columns, is_whole) = (self.columns_in_a_part(), work.len() == self.shape.words());
        let mut pieces = self.pieces(work, first, columns);
        threads::each(pieces.chunks_mut(self.shape.rows).enumerate(), |(part, rows)| {
            let mut apart = Words::zeros(if is_whole { 0 } else { self.shape.rows * Self::WIDTH });
            let mut apart: Vec<_> = apart.chunks_mut(Self::WIDTH).collect();
            self.unit.run(|simd| {
                for at in (0..columns.min(self.shape.columns - part * columns)).step_by(Self::WIDTH)
                {
                    let vector = (part * columns + at) / U::Floats::LANES;
                    if is_whole {
                        self.columns.forward(simd, Strip { rows, at, vector }, source);
                        continue;
                    }
                    self.columns.forward(simd, Strip { rows: &mut apart, at: 0, vector }, source);
                    for (row, made) in
                        rows.iter_mut().zip(&apart).filter(|(row, _)| !row.is_empty())
                    {
                        row[at..at + Self::WIDTH].copy_from_slice(&made[..Self::WIDTH]);
                    }
                }
            });
        });
    }

    /// For each part of so many `columns`, its piece of each real row. Those that `work` lacks are empty.
    fn pieces<'a>(&self, work: &'a mut [u64], first: usize, columns: usize) -> Vec<&'a mut [u64]> {
        let (shape, mut pieces) = (self.shape, Vec::new());
        pieces.resize_with(shape.columns.div_ceil(columns) * shape.rows, Default::default);
        for (index, row) in (first..).zip(work.chunks_exact_mut(shape.row_words())) {
            for (half, place) in
                shape.halves(row).into_iter().zip(self.columns.places(shape.rows, index))
            {
                let (Some(mut place), mut half) = (place, half) else { continue };
                while !half.is_empty() {
                    (pieces[place], half) = half.split_at_mut(columns.min(half.len()));
                    place += shape.rows;
                }
            }
        }
        pieces
    }

    fn rows_in_a_part(&self, rows: &[u64]) -> usize {
        let words = self.shape.row_words();
        (rows.len() / words).div_ceil(threads::parts_for(self.shape.digits())) * words
    }

    fn each_row(&self, rows: &mut [u64], work: impl Fn(U::Floats, &mut [u64], usize) + Sync) {
        let (len, words) = (self.rows_in_a_part(rows), self.shape.row_words());
        threads::each(rows.chunks_mut(len).enumerate(), |(part, rows)| {
            let rows = (part * len / words..).zip(rows.chunks_exact_mut(words));
            self.unit.run(|simd| rows.for_each(|(index, row)| work(simd, row, index)));
        });
    }
}
