//! Transforms, and the kernels and conversions that stand on them, against num-bigint.

mod support;

use kashi_core::probe::ProductSize;
use kashi_core::{Backend, Modulus, OddModulus, big as dashu};
use support::*;

/// The twins take the short lengths, and the real instructions all of them.
fn for_limbs(limbs: usize) -> Vec<Backend> {
    let mut backends = with_transforms();
    backends.retain(|backend| limbs < 5000 || !backend.name().contains("twin"));
    backends
}

/// The longest operands of each size of transform, in limbs. It is the size for two of them, or for a `wrapped` product.
fn fullest(limbs: std::ops::Range<usize>, is_wrapped: bool) -> Vec<usize> {
    let size = |lanes, limbs| match is_wrapped {
        true => ProductSize::wrapped(lanes, limbs),
        false => ProductSize::whole(lanes, 2 * limbs),
    };
    let longest = |size: ProductSize| if is_wrapped { size.limbs() - 1 } else { size.limbs() / 2 };
    let mut all = Vec::new();
    for lanes in [4, 8] {
        let lengths = std::iter::successors(Some(limbs.start), |&limbs| {
            Some(longest(size(lanes, limbs + 1)))
        });
        all.extend(lengths.skip(1).take_while(|&len| len < limbs.end));
    }
    all.sort_unstable();
    all.dedup();
    all
}

fn product(backend: Backend, a: &BigUint, b: &BigUint) -> BigUint {
    let (integers, x) = (backend.integers(), there(a));
    big(&dashu::limbs(&if a == b { integers.squared(&x) } else { integers.product(&x, &there(b)) }))
}

/// Every digit at its extreme, in constant and in alternating signs, gives the largest coefficients.
fn check_extremes(limbs: usize) {
    let bits = 64 * limbs;
    for backend in for_limbs(limbs) {
        let width = ProductSize::whole(backend.transform_lanes().unwrap(), 2 * limbs).width;
        let repeated = |digits: usize, period: usize| {
            let ones = dashu::UBig::ones;
            (ones(bits.next_multiple_of(period)) / ones(period) * digits) & ones(bits)
        };
        let half = 1 << (width - 1);
        let (constant, alternating) =
            (repeated(half, width), repeated((half - 1) << width | half, 2 * width));
        let integers = backend.integers();
        assert!(integers.squared(&alternating) == alternating.sqr(), "{backend:?}: {limbs}");
        assert!(integers.product(&constant, &constant) == constant.sqr(), "{backend:?}: {limbs}");
    }
}

#[test]
fn extreme_digits_at_each_change_of_shape() {
    fullest(560..8_000, false).into_iter().for_each(check_extremes);
}

#[test]
#[ignore = "takes many minutes"]
fn extreme_digits_in_the_longest_rows() {
    fullest(8_000..1 << 21, false).into_iter().for_each(check_extremes);
}

#[test]
fn products_at_each_change_of_shape() {
    let mut numbers = Numbers::new(1);
    for limbs in fullest(300..1_200, false).into_iter().flat_map(|limbs| [limbs, limbs + 1]) {
        let (a, b) = (numbers.uniform(64 * limbs), numbers.rippling(64 * limbs, 64));
        let (short, long) = (numbers.uniform(32 * limbs), numbers.uniform(96 * limbs));
        for (a, b) in [(&a, &a), (&a, &b), (&short, &long)] {
            let expected = a * b;
            for backend in for_limbs(limbs) {
                assert!(product(backend, a, b) == expected, "{backend:?}: {limbs}");
            }
        }
    }
}

#[test]
fn division_at_each_change_of_shape() {
    let mut numbers = Numbers::new(2);
    for limbs in [true, false].into_iter().flat_map(|is_wrapped| fullest(430..700, is_wrapped)) {
        for bits in
            [64 * limbs - 63, 64 * limbs, 64 * limbs + 1].into_iter().skip(limbs % 2).step_by(2)
        {
            let (root, noise) = (numbers.odd(bits / 2), numbers.uniform(200) << 1);
            for n in [numbers.odd(bits), ones(bits) - &noise, (bit(bits - 1) | bit(0)) + &noise] {
                for base in [&n - 1u8, numbers.uniform(bits), bit(bits / 2)] {
                    check_on(&for_limbs(4 * limbs), &base, &3u8.into(), &n);
                }
            }
            check_on(&for_limbs(4 * limbs), &root, &2u8.into(), &(&root * &root));
        }
    }
    let n = numbers.odd(60_000);
    for base in [numbers.uniform(60_100), ones(250_000), &n * &n] {
        check(&base, &2u8.into(), &n);
    }
}

#[test]
fn special_moduli() {
    let mut numbers = Numbers::new(3);
    for m in (320..450).chain([1023, 1024, 4095, 4096, 4097, 9000, 20_479, 32_768, 60_001]) {
        let words = [bit(0), 3u8.into(), ones(64), bit(63) | bit(0), numbers.odd(m % 64 + 1)];
        let pairs = words.iter().flat_map(|k| words.iter().map(move |c| (k, c)));
        for (k, c) in pairs.step_by(if m < 9000 { 1 } else { 6 }) {
            for n in [(k << m) + c, (k << m) - c] {
                let base =
                    [&n - 1u8, numbers.uniform(m), bit(m), bit(m / 2), numbers.uniform(3 * m)];
                check(&base[numbers.below(5)], &5u8.into(), &n);
            }
        }
    }
    let n = ones(4000);
    check(&(ones(2000) + 2u8), &2u8.into(), &n);
    check(&numbers.odd(5000), &numbers.uniform(70), &(n << 9));
}

#[test]
fn only_public_moduli_of_the_form_are_special() {
    let name = |backend, n: BigUint| {
        Modulus::new(backend, &n.to_u64_digits()).unwrap().odd_part().kernel_name().algorithm
    };
    for backend in Backend::available() {
        for n in [ones(30_000), (bit(30_000) - 3u8) << 5] {
            assert_eq!(
                name(backend, n),
                backend.transform_lanes().map_or("special", |_| "weighted")
            );
        }
        assert_eq!(name(backend, (ones(64) << 30_000) + ones(64)), "special");
        for n in [(ones(65) << 30_000) + 1u8, bit(30_000) + ones(65), bit(30_000) - ones(65)] {
            assert!(!["special", "weighted"].contains(&name(backend, n)));
        }
        let modulus = OddModulus::new(backend, &ones(30_000).to_u64_digits());
        assert!(
            modulus.for_secrets().ring().radix_bits() >= 30_000,
            "secrets keep Montgomery's form"
        );
    }
}

#[test]
fn decimal_digits_both_ways() {
    let mut numbers = Numbers::new(4);
    for digits in [1, 19_999, 20_000, 31_999, 32_000, 32_001, 70_001] {
        let power = BigUint::from(10u8).pow(digits);
        for value in [&power - 1u8, &power + 1u8, numbers.uniform(power.bits() as usize), power] {
            let text = value.to_string();
            for integers in Backend::available().into_iter().map(Backend::integers) {
                assert!(integers.to_decimal(&there(&value)) == text, "{digits}");
                assert!(
                    integers.from_decimal(&format!("00{text}")) == Some(there(&value)),
                    "{digits}"
                );
                assert_eq!(integers.from_decimal(&format!("{text}_1")), None);
            }
        }
    }
}
