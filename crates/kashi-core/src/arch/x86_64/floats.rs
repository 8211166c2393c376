//! [`Floats`] on AVX2 with FMA, and on AVX-512.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::cpu::{Avx2, Avx512};
use crate::kernel::floats::Floats;

#[inline(always)]
fn first<const LEN: usize>(words: &[u64]) -> [u64; LEN] {
    *words.first_chunk().expect("there are enough words")
}

/// What the two widths share. Every transmute in this file is between words and vectors of the same
/// size, in which any bits are valid.
macro_rules! vectors {
    ($name:literal, $lanes:literal, $vector:ty, $features:literal) => {
        const NAME: &str = $name;
        const LANES: usize = $lanes;
        type Vector = $vector;
        type Cell = [u64; $lanes];

        #[inline(always)]
        fn enable<T>(self, work: impl FnOnce() -> T) -> T {
            #[target_feature(enable = $features)]
            fn enabled<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `self` shows that the CPU has these features.
            unsafe { enabled(work) }
        }

        #[inline(always)]
        fn cells_mut(words: &mut [u64]) -> &mut [Self::Cell] {
            words.as_chunks_mut().0
        }

        #[inline(always)]
        fn prefetch(self, words: &[u64], index: usize) {
            // SAFETY: every x86-64 CPU has this, and it never faults, whatever the address.
            unsafe { _mm_prefetch::<_MM_HINT_T1>(words.as_ptr().wrapping_add(index).cast()) }
        }

        #[inline(always)]
        fn load(self, words: &[u64]) -> $vector {
            // SAFETY: see above.
            unsafe { transmute::<[u64; $lanes], $vector>(first(words)) }
        }

        #[inline(always)]
        fn load_again(self, words: &[u64]) -> $vector {
            #[repr(C, packed)]
            struct Unaligned($vector);
            // SAFETY: the slice has as many bytes as the type, which needs no alignment.
            unsafe { words[..$lanes].as_ptr().cast::<Unaligned>().read_volatile().0 }
        }

        #[inline(always)]
        fn store(self, words: &mut [u64], vector: $vector) {
            // SAFETY: see above.
            let lanes = unsafe { transmute::<$vector, [u64; $lanes]>(vector) };
            words[..$lanes].copy_from_slice(&lanes);
        }
    };
}

impl Floats for Avx2 {
    vectors!("avx2", 4, __m256d, "avx2,fma,bmi2");
    type Places = [__m128i; 3];

    intrinsics! {
        fn splat(lane: f64) -> __m256d = _mm256_set1_pd(lane);
        fn load_integers(words: &[u64]) -> __m256d = _mm256_cvtepi32_pd(transmute::<[u64; 2], __m128i>(first(words)));
        fn store_integers(words: &mut [u64], vector: __m256d) -> () =
            words[..2].copy_from_slice(&transmute::<__m128i, [u64; 2]>(_mm256_cvttpd_epi32(vector)));
        // For each digit, the four bytes that hold it, and the shifts to the top and back.
        fn digit_places(offset: usize, width: usize) -> [__m128i; 3] = {
            let width = width as i32;
            let low = _mm_add_epi32(_mm_setr_epi32(0, width, 2 * width, 3 * width), _mm_set1_epi32(offset as i32));
            let first = _mm_shuffle_epi8(_mm_srli_epi32::<3>(low), _mm_setr_epi32(0, 0x0404_0404, 0x0808_0808, 0x0c0c_0c0c));
            let down = _mm_set1_epi32(31 - width);
            [_mm_add_epi32(first, _mm_set1_epi32(0x0302_0100)), _mm_sub_epi32(down, _mm_and_si128(low, _mm_set1_epi32(7))), down]
        };
        // Each digit moves to the top, and comes down with its sign and the bit below it.
        fn signed_digits(words: [u64; 4], places: [__m128i; 3]) -> __m256d = {
            let bytes = _mm_shuffle_epi8(transmute::<[u64; 2], __m128i>([words[0], words[1]]), places[0]);
            let twice = _mm_srav_epi32(_mm_sllv_epi32(bytes, places[1]), places[2]);
            _mm256_cvtepi32_pd(_mm_srai_epi32::<1>(_mm_add_epi32(twice, _mm_set1_epi32(1))))
        };
        fn add(a: __m256d, b: __m256d) -> __m256d = _mm256_add_pd(a, b);
        fn subtract(a: __m256d, b: __m256d) -> __m256d = _mm256_sub_pd(a, b);
        fn multiply(a: __m256d, b: __m256d) -> __m256d = _mm256_mul_pd(a, b);
        fn product_plus(a: __m256d, b: __m256d, c: __m256d) -> __m256d = _mm256_fmadd_pd(a, b, c);
        fn moved_up(low: __m256d, high: __m256d, places: usize) -> __m256d = {
            let middle = _mm256_permute2f128_pd::<0x21>(low, high);
            [high, _mm256_shuffle_pd::<5>(middle, high), middle, _mm256_shuffle_pd::<5>(low, middle)][places]
        };
        fn product_less(a: __m256d, b: __m256d, c: __m256d) -> __m256d = _mm256_fmsub_pd(a, b, c);
        fn less_product(c: __m256d, a: __m256d, b: __m256d) -> __m256d = _mm256_fnmadd_pd(a, b, c);
        // The blend reads only the sign. A comparison would compete with it and with products for AMD's ports.
        fn select_less(a: __m256d, b: __m256d, less: __m256d, otherwise: __m256d) -> __m256d =
            _mm256_blendv_pd(otherwise, less, _mm256_sub_pd(a, b));
        fn transposed(square: [__m256d; 8]) -> [__m256d; 8] = {
            let ([a, b, c, d, ..], mut out) = (square, square);
            let [a, c] = [_mm256_permute2f128_pd::<0x20>(a, c), _mm256_permute2f128_pd::<0x31>(a, c)];
            let [b, d] = [_mm256_permute2f128_pd::<0x20>(b, d), _mm256_permute2f128_pd::<0x31>(b, d)];
            [out[0], out[1]] = [_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b)];
            [out[2], out[3]] = [_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d)];
            out
        };
    }
}

impl Floats for Avx512 {
    vectors!("avx512", 8, __m512d, "avx512f,avx512dq,bmi2");
    type Places = [__m512i; 3];

    intrinsics! {
        fn splat(lane: f64) -> __m512d = _mm512_set1_pd(lane);
        fn load_integers(words: &[u64]) -> __m512d = _mm512_cvtepi32_pd(transmute::<[u64; 4], __m256i>(first(words)));
        fn store_integers(words: &mut [u64], vector: __m512d) -> () =
            words[..4].copy_from_slice(&transmute::<__m256i, [u64; 4]>(_mm512_cvttpd_epi32(vector)));
        // As for AVX2, with the two half-words that hold each digit.
        fn digit_places(offset: usize, width: usize) -> [__m512i; 3] = {
            let steps = _mm512_mul_epu32(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), _mm512_set1_epi64(width as i64));
            let (low, down) = (_mm512_add_epi64(steps, _mm512_set1_epi64(offset as i64)), _mm512_set1_epi64(63 - width as i64));
            let first = _mm512_shuffle_epi32::<0xa0>(_mm512_srli_epi64::<5>(low));
            let up = _mm512_sub_epi64(down, _mm512_and_si512(low, _mm512_set1_epi64(31)));
            [_mm512_add_epi64(first, _mm512_set1_epi64(1 << 32)), up, down]
        };
        fn signed_digits(words: [u64; 4], places: [__m512i; 3]) -> __m512d = {
            let halves = _mm512_permutexvar_epi32(places[0], _mm512_zextsi256_si512(transmute::<[u64; 4], __m256i>(words)));
            let tops = _mm512_sllv_epi64(halves, places[1]);
            let twice = _mm512_add_epi64(_mm512_srav_epi64(tops, places[2]), _mm512_set1_epi64(1));
            _mm512_cvtepi64_pd(_mm512_srai_epi64::<1>(twice))
        };
        fn add(a: __m512d, b: __m512d) -> __m512d = _mm512_add_pd(a, b);
        fn subtract(a: __m512d, b: __m512d) -> __m512d = _mm512_sub_pd(a, b);
        fn multiply(a: __m512d, b: __m512d) -> __m512d = _mm512_mul_pd(a, b);
        fn product_plus(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fmadd_pd(a, b, c);
        // With constant `places`, the compiler makes this one `valignq`.
        fn moved_up(low: __m512d, high: __m512d, places: usize) -> __m512d = {
            let lanes = _mm512_setr_epi64(8, 9, 10, 11, 12, 13, 14, 15);
            _mm512_permutex2var_pd(low, _mm512_sub_epi64(lanes, _mm512_set1_epi64(places as i64)), high)
        };
        fn product_less(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fmsub_pd(a, b, c);
        fn less_product(c: __m512d, a: __m512d, b: __m512d) -> __m512d = _mm512_fnmadd_pd(a, b, c);
        fn select_less(a: __m512d, b: __m512d, less: __m512d, otherwise: __m512d) -> __m512d =
            _mm512_mask_blend_pd(_mm512_cmplt_pd_mask(a, b), otherwise, less);
        // Each round takes the even and the odd parts of two neighbours: first lanes, and then twice pairs of lanes.
        fn transposed(square: [__m512d; 8]) -> [__m512d; 8] = {
            let (mut square, mut out) = (square, square);
            unrolled!(round in 3, {
                unrolled!(pair in 4, {
                    let (a, b) = (square[2 * pair], square[2 * pair + 1]);
                    (out[pair], out[pair + 4]) = match round {
                        0 => (_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b)),
                        _ => (_mm512_shuffle_f64x2::<0x88>(a, b), _mm512_shuffle_f64x2::<0xdd>(a, b)),
                    };
                });
                square = out;
            });
            square
        };
    }
}
