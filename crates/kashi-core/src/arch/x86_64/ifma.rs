//! The `ifma` backend: AVX-512's 52-bit multiplier, and `mulx` for moduli too short to fill it.

use alloc::boxed::Box;

use super::avx512::unit;
use super::cpu::{Adx, Ifma};
use super::mulx;
use crate::arch::Build::{ConstantTime, VariableTime};
use crate::arch::timings::Timings;
use crate::arch::{ANY, LaneTable, Table};
use crate::kernel::digit52::{self, folded, lanes, winograd};
use crate::kernel::limb::{Integers, Products};
use crate::kernel::plain::barrett;
use crate::kernel::transform::Transforms;
use crate::kernel::{DualKernel, VariableTimeKernel, transform};

fn detected() -> Ifma {
    Ifma::detect().expect("the backend is supported")
}

fn folded(n: &[u64], bits: usize) -> Box<dyn DualKernel> {
    folded::kernel(detected(), n, bits)
}

fn winograd(n: &[u64], bits: usize) -> Box<dyn DualKernel> {
    winograd::kernel(detected(), n, bits)
}

fn barrett(n: &[u64], _bits: usize) -> Box<dyn VariableTimeKernel> {
    barrett::kernel(Integers::new(&TABLE.products), n)
}

// Measured on an AMD Zen 5.

#[rustfmt::skip]
const FEW_PRODUCTS: &[(usize, [u16; 3])] = &[
    (0, [4, 9, ANY]), (193, [2, 6, ANY]), (321, [2, 4, ANY]), (449, [1, 3, 130]), (513, [1, 3, 70]),
    (577, [1, 3, 48]), (641, [2, 4, 14]), (961, [2, 3, 10]), (1_153, [2, 3, 7]), (1_409, [2, 2, 5]),
    (1_793, [2, 2, 3]), (3_073, [2, 2, 0]), (6_145, [1, 1, 0]), (16_385, [0, 0, 0]),
];

pub static TABLE: Table = Table {
    name: "ifma",
    is_supported: || Adx::detect().is_some() && Ifma::detect().is_some(),
    public: &[
        (0, ConstantTime(mulx::rows)),
        (449, ConstantTime(folded)),
        (2_901, ConstantTime(winograd)),
        (31_000, VariableTime(barrett)),
    ],
    special_from: [10_500, 10_500],
    secret: &[
        (0, mulx::rows),
        // Secret products cannot skip a carry pass, so vectors win one limb later.
        (513, folded),
        (2_901, winograd),
        (winograd::MAX_BITS + 1, folded),
        (folded::MAX_BITS + 1, mulx::strips),
    ],
    few_products: FEW_PRODUCTS,
    word_base_from: [577, 4_000],
    fully_reduced: mulx::fully_reduced,
    fully_reduced_bits: usize::MAX,
    pair: Some(|moduli, layout| folded::pair(detected(), moduli, layout)),
    lanes: Some(LaneTable {
        // Shorter moduli fit in two registers, and eight longer ones would leave the cache.
        bits: 129..=8_318,
        ways: crate::kernel::LANES,
        digits: lanes::digits,
        digit_bits: |_| digit52::DIGIT_BITS,
        // Measured on an AMD Zen 5.
        wide_window_from: 48,
        make: |n| lanes::kernel(detected(), n),
        timings: LANES,
        shuffling_seconds: 1.5e-6,
    }),
    float_lanes: None,
    half_products: super::adx::WITH_AVX2.half_products,
    products: Products {
        schoolbook: &[(0, mulx::schoolbook), (1_473, |a, b| digit52::schoolbook(detected(), a, b))],
        subtract_multiple: mulx::subtract_multiple,
        karatsuba_from: 40_000,
        dashu_from: 400_000,
        transforms: Some(Transforms {
            instructions: "avx512",
            lanes: 8,
            products_from: 36_000,
            weighted_from: 6_300,
            mclaughlin_from: 28_000,
            product: |size| transform::product::new(unit(), size),
            weighted: |size| {
                transform::weighted::kernel(unit(), Integers::new(&TABLE.products), size)
            },
        }),
    },
    public_timings: PUBLIC,
    secret_timings: SECRET,
};

// Measured on an AMD Zen 4, as the best of three runs. Those on transforms are 1.25 squarings.
// Public powers on `rows` and `four` are estimates: scaled by what folding gains on an AMD Zen 5.

/// The time at 4160 bits is the secret power's below, times the ratio measured on an AMD Zen 5.
#[rustfmt::skip]
const LANES: Timings = Timings(&[
    (208, 5.42e1), (260, 6.67e1), (468, 1.42e2), (520, 1.66e2), (728, 2.87e2), (832, 3.68e2),
    (1040, 5.52e2), (2080, 1.94e3), (2912, 3.71e3), (3120, 4.22e3), (4160, 7.0e3), (8320, 2.91e4),
]);

#[rustfmt::skip]
const PUBLIC: Timings = Timings(&[
    (64, 3.68e0), (128, 8.33e0), (192, 1.35e1), (256, 1.60e1), (448, 4.00e1), (512, 4.85e1),
    (640, 6.22e1), (768, 6.78e1), (1024, 8.79e1), (2048, 2.50e2), (2900, 4.69e2), (3072, 5.28e2),
    (4096, 7.70e2), (8192, 2.79e3), (16_384, 1.21e4), (27_000, 3.19e4), (45_000, 5.9e4),
    (65_536, 7.3e4), (262_144, 3.2e5), (1_048_576, 1.4e6), (4_194_304, 6.8e6), (16_777_216, 3.4e7),
    (67_108_864, 2.3e8),
]);

#[rustfmt::skip]
const SECRET: Timings = Timings(&[
    (64, 1.35e1), (128, 2.18e1), (192, 2.74e1), (256, 3.67e1), (448, 6.88e1), (512, 7.92e1),
    (640, 8.68e1), (768, 9.16e1), (1024, 1.21e2), (2048, 3.00e2), (2900, 5.48e2), (3072, 6.26e2),
    (4096, 9.09e2), (8192, 3.19e3), (16_384, 1.34e4), (27_000, 3.57e4), (45_000, 1.00e5),
    (65_536, 9.99e5), (262_144, 1.70e7),
]);
