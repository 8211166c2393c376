//! The `adx` backend: `mulx`, `adcx` and `adox`, and for longer moduli AVX2 where that is wide enough.

use alloc::boxed::Box;

use super::cpu::{Adx, Avx2, has_separate_adders};
use super::mulx;
use crate::arch::Build::{ConstantTime, VariableTime};
use crate::arch::float_mode::Guarded;
use crate::arch::timings::Timings;
use crate::arch::{ANY, LaneTable, Table};
use crate::kernel::limb::{Integers, Products, subquadratic, word_lanes};
use crate::kernel::plain::barrett;
use crate::kernel::transform::Transforms;
use crate::kernel::{DualKernel, VariableTimeKernel, doubles, narrow, transform};

fn detected() -> Avx2 {
    Avx2::detect().expect("the backend is supported")
}

fn unit() -> Guarded<Avx2> {
    Guarded(detected())
}

fn integers() -> Integers {
    Integers::new(&WITH_AVX2.products)
}

pub fn narrow(n: &[u64], bits: usize) -> Box<dyn DualKernel> {
    narrow::kernel(detected(), n, bits)
}

fn barrett(n: &[u64], _bits: usize) -> Box<dyn VariableTimeKernel> {
    barrett::kernel(integers(), n)
}

static PRODUCTS: Products = Products {
    schoolbook: &[(0, mulx::schoolbook)],
    subtract_multiple: mulx::subtract_multiple,
    karatsuba_from: 8_000,
    dashu_from: 60_000,
    transforms: None,
};

// Measured on an AMD Zen 5.

#[rustfmt::skip]
const FEW_PRODUCTS: &[(usize, [u16; 3])] = &[
    (0, [4, 9, ANY]), (193, [2, 6, ANY]), (321, [2, 4, ANY]), (449, [1, 3, ANY]), (577, [1, 3, 200]),
    (641, [2, 4, 60]), (961, [2, 3, 40]), (1_281, [2, 3, 24]), (1_409, [2, 2, 17]), (2_561, [2, 2, 12]),
    (4_097, [2, 2, 9]), (8_193, [2, 2, 5]), (13_300, [1, 1, 0]), (16_385, [0, 0, 0]),
];

pub const NARROW_LANES: LaneTable = LaneTable {
    bits: 129..=8_318,
    ways: narrow::lanes::WAYS,
    digits: narrow::lanes::digits,
    digit_bits: narrow::lanes::digit_bits,
    wide_window_from: 70,
    make: |n| narrow::lanes::kernel(detected(), n),
    timings: LANES,
    shuffling_seconds: 1e-6,
};

pub static WITH_AVX2: Table = Table {
    name: "adx",
    is_supported: || Avx2::detect().is_some() && !has_separate_adders(),
    public: &[
        (0, ConstantTime(mulx::rows)),
        (641, ConstantTime(narrow)),
        (14_000, VariableTime(barrett)),
    ],
    special_from: [1_300, 2_700],
    secret: &[(0, mulx::rows), (641, narrow), (narrow::MAX_BITS + 1, mulx::strips)],
    few_products: FEW_PRODUCTS,
    word_base_from: [577, 1_000],
    fully_reduced: mulx::fully_reduced,
    fully_reduced_bits: usize::MAX,
    pair: None,
    lanes: Some(NARROW_LANES),
    float_lanes: None,
    half_products: || detected().half_products(),
    products: Products {
        transforms: Some(Transforms {
            instructions: "avx2",
            lanes: 4,
            products_from: 18_000,
            weighted_from: 5_400,
            mclaughlin_from: 13_000,
            product: |size| transform::product::new(unit(), size),
            weighted: |size| transform::weighted::kernel(unit(), integers(), size),
        }),
        ..PRODUCTS
    },
    public_timings: PUBLIC_WITH_AVX2,
    secret_timings: SECRET_WITH_AVX2,
};

/// For a CPU on which doubles are quicker than `narrow`.
pub static WITH_ADDERS: Table = Table {
    is_supported: || Avx2::detect().is_some() && has_separate_adders(),
    public: &[
        (0, ConstantTime(mulx::rows)),
        (641, ConstantTime(narrow)),
        (840, VariableTime(|n, _| doubles::kernel(unit(), integers(), n))),
        (13_000, VariableTime(barrett)),
    ],
    lanes: Some(NARROW_LANES),
    float_lanes: None,
    ..WITH_AVX2
};

pub static WITHOUT_AVX2: Table = Table {
    name: "adx",
    is_supported: || Adx::detect().is_some() && Avx2::detect().is_none(),
    lanes: None,
    float_lanes: None,
    ..SCALAR
};

/// Only test builds list it under this name, so that a CPU with AVX2 can run it too.
pub static SCALAR: Table = Table {
    name: "mulx",
    is_supported: || Adx::detect().is_some(),
    public: &[
        (0, ConstantTime(mulx::rows)),
        (641, ConstantTime(mulx::strips)),
        (30_000, VariableTime(|n, _| subquadratic::kernel(&PRODUCTS, n))),
    ],
    special_from: [1_100, 2_300],
    secret: &[(0, mulx::rows), (641, mulx::strips)],
    few_products: FEW_PRODUCTS,
    word_base_from: [577, 1_000],
    fully_reduced: mulx::fully_reduced,
    fully_reduced_bits: usize::MAX,
    pair: None,
    lanes: None,
    float_lanes: None,
    half_products: || word_lanes::half_products,
    products: PRODUCTS,
    public_timings: PUBLIC_WITHOUT_AVX2,
    secret_timings: SECRET_WITHOUT_AVX2,
};

// Measured on an AMD Zen 3. On `narrow`, public powers take up to a sixth longer.

#[rustfmt::skip]
const LANES: Timings = Timings(&[
    (174, 9.5e1), (290, 1.41e2), (464, 2.52e2), (522, 2.83e2), (696, 3.90e2), (812, 4.76e2),
    (1064, 7.56e2), (2072, 2.30e3), (3080, 4.51e3), (4104, 8.19e3), (8208, 3.16e4),
]);

#[rustfmt::skip]
const PUBLIC_WITH_AVX2: Timings = Timings(&[
    (64, 4.20e0), (128, 9.45e0), (192, 1.84e1), (256, 2.10e1), (448, 5.38e1), (512, 6.64e1),
    (640, 9.59e1), (768, 1.64e2), (1024, 2.43e2), (2048, 6.49e2), (2900, 1.23e3), (3072, 1.37e3),
    (4096, 2.33e3), (8192, 8.70e3), (16_384, 3.25e4), (27_000, 5.27e4), (45_000, 8.62e4),
    (65_536, 1.31e5), (262_144, 5.11e5), (1_048_576, 2.0e6), (4_194_304, 1.08e7), (16_777_216, 6.0e7),
    (67_108_864, 3.9e8),
]);

#[rustfmt::skip]
const SECRET_WITH_AVX2: Timings = Timings(&[
    (64, 1.53e1), (128, 2.41e1), (192, 3.50e1), (256, 4.32e1), (448, 7.94e1), (512, 9.23e1),
    (640, 1.29e2), (768, 2.03e2), (1024, 3.04e2), (2048, 8.14e2), (2900, 1.48e3), (3072, 1.58e3),
    (4096, 2.66e3), (8192, 1.07e4), (16_384, 4.26e4), (27_000, 1.18e5), (45_000, 5.21e5),
    (65_536, 1.17e6), (262_144, 1.97e7),
]);

// Measured on an AMD Zen 4. Public powers on `rows` and `four` are estimates: scaled by what folding gains on an AMD Zen 5.

#[rustfmt::skip]
const PUBLIC_WITHOUT_AVX2: Timings = Timings(&[
    (64, 3.68e0), (128, 8.32e0), (192, 1.35e1), (256, 1.60e1), (448, 4.00e1), (512, 5.30e1),
    (640, 7.90e1), (768, 1.61e2), (1024, 2.45e2), (2048, 8.60e2), (2900, 1.73e3), (3072, 1.85e3),
    (4096, 3.23e3), (8192, 1.29e4), (16_384, 5.21e4), (27_000, 1.46e5), (45_000, 2.97e5),
    (65_536, 5.82e5), (262_144, 3.36e6), (1_048_576, 1.40e7), (4_194_304, 7.93e7),
    (16_777_216, 4.67e8), (67_108_864, 2.93e9),
]);

#[rustfmt::skip]
const SECRET_WITHOUT_AVX2: Timings = Timings(&[
    (64, 1.35e1), (128, 2.17e1), (192, 2.74e1), (256, 3.67e1), (448, 6.88e1), (512, 7.92e1),
    (640, 1.11e2), (768, 1.85e2), (1024, 2.79e2), (2048, 9.44e2), (2900, 1.88e3), (3072, 2.02e3),
    (4096, 3.50e3), (8192, 1.39e4), (16_384, 5.65e4), (27_000, 1.57e5), (45_000, 4.54e5),
    (65_536, 9.99e5), (262_144, 1.70e7),
]);
