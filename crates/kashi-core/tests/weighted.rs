//! The weighted transform and McLaughlin's kernel, against `dashu-int`. The twins assert that every coefficient is
//! near an integer.

mod support;

use kashi_core::big::{self as dashu, IBig, UBig, ops::BitTest, ops::RemEuclid};
use kashi_core::probe::WeightedSize;
use kashi_core::{Arithmetic, Backend, Exponent, Form, Monoid, OddModulus, Route, Watch};
use support::*;

/// k, b and c.
const FAMILIES: [(u64, u64, i64); 9] = [
    (1, 2, -1),
    (1, 2, 1),
    (1003, 2, 1),
    (1023, 2, -1),
    (1, 2, -105),
    (7, 10, 1),
    (99, 10, -7),
    (2, 3, -1),
    (1, 4730, 1),
];

fn form((k, b, c): (u64, u64, i64), n: u64) -> Form {
    Form { k, b, n, c: c.unsigned_abs(), is_below: c < 0 }
}

fn value(form: Form) -> UBig {
    (IBig::from(form.b).pow(form.n as usize) * form.k + form.signed_c()).try_into().unwrap()
}

fn set_up(backend: Backend, arithmetic: Arithmetic, n: &UBig) -> OddModulus {
    OddModulus::for_route(
        Route { splits: false, arithmetic, max_word_base: u64::MAX },
        backend,
        &dashu::limbs(n),
    )
}

/// For each transform that is chosen for some of these `lengths`, the size of the longest. `size` tells it.
fn fullest(
    lengths: std::ops::Range<u64>,
    size: impl Fn(u64) -> Option<WeightedSize>,
) -> Vec<WeightedSize> {
    let (mut sizes, mut n) = (Vec::new(), lengths.start);
    while n < lengths.end {
        let (shape, mut step) = (size(n).map(|size| size.shape), (n / 8).next_power_of_two());
        while step > 0 && n < 2 * lengths.end {
            match size(n + step).map(|size| size.shape) == shape {
                true => n += step,
                false => step /= 2,
            }
        }
        sizes.extend(size(n));
        n += 1;
    }
    sizes
}

/// The number whose digits at these `places` are all but the largest, with the signs that `is_negative` gives.
fn extreme(
    size: WeightedSize,
    places: std::ops::Range<usize>,
    is_negative: &impl Fn(usize) -> bool,
) -> IBig {
    let power = |end| {
        IBig::from(size.form.b).pow((size.position(end) - size.position(places.start)) as usize)
    };
    if places.len() == 1 {
        return (power(places.end) - 1) / if is_negative(places.start) { -2 } else { 2 };
    }
    let middle = places.start.midpoint(places.end);
    extreme(size, middle..places.end, is_negative) * power(middle)
        + extreme(size, places.start..middle, is_negative)
}

/// Constant and alternating signs put all of a number's weight on one frequency. The last has it on an odd one.
fn extremes(size: WeightedSize) -> [IBig; 3] {
    let signs: [fn(usize) -> bool; 3] =
        [|_| false, |place| place % 2 == 1, |place| place * 37 % 101 < 50];
    signs.map(|is_negative| extreme(size, 0..size.shape.digits(), &is_negative))
}

fn check_products(modulus: &OddModulus, n: &UBig, operands: &[UBig]) {
    let mut ring = modulus.public_ring();
    for (a, b) in operands.iter().zip(operands.iter().rev()) {
        let [mut product, by] = [a, b].map(|x| ring.enter(&dashu::limbs(x)));
        let mut square = product.clone();
        ring.square(&mut square);
        ring.multiply(&mut product, &by);
        let found = [square, product].map(|residue| dashu::from_limbs(&ring.leave(residue)));
        assert!(
            found == [a.sqr() % n, a * b % n],
            "{}, {} bits",
            modulus.kernel_name(),
            n.bit_len()
        );
    }
}

/// Runs `check` on the backends of each width. The twins take only short `bits`.
fn for_each_width(bits: u64, check: impl Fn(usize, &[Backend])) {
    for lanes in [4, 8] {
        let mut backends = with_transforms();
        backends.retain(|backend| backend.transform_lanes() == Some(lanes));
        backends.retain(|backend| bits <= 40_000 || !backend.name().contains("twin"));
        // These two have one transform.
        backends.dedup_by(|a, b| [a.name(), b.name()] == ["ifma", "avx512"]);
        if !backends.is_empty() {
            check(lanes, &backends);
        }
    }
}

fn check_worst_operands(families: &[(u64, u64, i64)], bits: std::ops::Range<u64>) {
    for_each_width(bits.end, |lanes, backends| {
        for &family in families {
            let powers = |bits: u64| (bits as f64 / (family.1 as f64).log2()) as u64;
            let (lengths, size) = (powers(bits.start)..powers(bits.end), |n| {
                WeightedSize::of(lanes, form(family, n))
            });
            // A large b must be a digit's whole base, so n must be a length.
            let sizes = match family.1 {
                ..=512 => fullest(lengths, size),
                _ => lengths.filter(|n| n % 256 == 0).filter_map(size).collect(),
            };
            assert!(!sizes.is_empty(), "{family:?}");
            for size in sizes {
                let n = value(size.form);
                // A residue is stored over k.
                let operands = extremes(size)
                    .map(|digits| (digits * family.0).rem_euclid(IBig::from(n.clone())));
                for &backend in backends {
                    check_products(&set_up(backend, Arithmetic::Weighted(size), &n), &n, &operands);
                }
            }
        }
    });
}

#[test]
fn worst_operands_at_each_short_length() {
    check_worst_operands(&FAMILIES, 3_000..25_000);
}

#[test]
#[ignore = "takes a minute"]
fn worst_operands_at_each_long_length() {
    check_worst_operands(&FAMILIES, 25_000..200_000);
    check_worst_operands(&FAMILIES[..2], 200_000..1_000_000);
}

#[test]
#[ignore = "takes many minutes"]
fn worst_operands_in_the_longest_rows() {
    check_worst_operands(&FAMILIES[2..], 200_000..4_000_000);
    check_worst_operands(&FAMILIES[..2], 1_000_000..40_000_000);
}

#[test]
fn one_more_bit_costs_at_most_a_fifth_more() {
    for (lanes, family) in
        [4, 8].into_iter().flat_map(|lanes| [(lanes, FAMILIES[0]), (lanes, FAMILIES[2])])
    {
        let sizes = fullest(if lanes == 4 { 100_000 } else { 200_000 }..1 << 27, |n| {
            WeightedSize::of(lanes, form(family, n))
        });
        assert!(sizes.len() > 50);
        for pair in sizes.windows(2) {
            assert!(5 * pair[1].shape.cost() <= 6 * pair[0].shape.cost(), "{pair:?}");
        }
    }
}

/// Sums, products and powers of a word, which leave the digits in every state that they can have.
fn check_run(modulus: &OddModulus, n: &UBig, numbers: &mut Numbers) {
    let (mut ring, bits) = (modulus.public_ring(), n.bit_len());
    let (mut found, mut expected) = (ring.identity(), UBig::ONE);
    for _ in 0..16 {
        let term = match numbers.below(4) {
            0 => n - 1u8,
            1 => numbers.below(3).into(),
            2 => there(&numbers.rippling(bits, 64)) % n,
            _ => there(&numbers.uniform(bits)) % n,
        };
        let by = ring.enter(&dashu::limbs(&term));
        expected = match numbers.below(4) {
            0 => (ring.square(&mut found), expected.sqr()).1,
            1 => (ring.multiply(&mut found, &by), expected * term).1,
            2 => (ring.subtract(&mut found, &by), expected + n - term).1,
            _ => {
                ring.add(&mut found, &by);
                (0..50).for_each(|_| {
                    let same = found.clone();
                    ring.add(&mut found, &same);
                });
                (expected + term) << 50
            }
        } % n;
        assert!(dashu::from_limbs(&ring.leave(found.clone())) == expected, "{bits} bits");
    }
    let (base, exponent) =
        ([3, u32::MAX.into()][numbers.below(2)], numbers.odd(24).to_u64_digits());
    let power = modulus.pow(&[base], Exponent::new(&exponent), &Watch::idle());
    let divisor = dashu::ConstDivisor::new(n.clone());
    assert!(dashu::from_limbs(&power) == divisor.reduce(base).pow(&exponent[0].into()).residue());
}

#[test]
fn any_form_and_its_divisors() {
    for_each_width(0, |lanes, backends| {
        let (mut numbers, mut count) = (Numbers::new(1), 0usize);
        while count < 60 {
            let mut small = |bits: usize| 1 + numbers.below(1usize << (1 + count % bits)) as u64;
            let (k, b, c) = (small(17), 1 + small(11), small(7) as i64 * [1, -1][count % 2]);
            let n = (3_000 + numbers.below(9_000) as u64) / u64::from(b.ilog2());
            let Some(size) = WeightedSize::of(lanes, form((k, b, c), n)) else {
                count += usize::from(numbers.below(8) == 0);
                continue;
            };
            let mut n = value(size.form);
            n >>= n.trailing_zeros().unwrap();
            n /= (1..100u8).rfind(|&divisor| &n % divisor == 0).unwrap();
            for &backend in backends {
                check_run(&set_up(backend, Arithmetic::Weighted(size), &n), &n, &mut numbers);
            }
            count += 1;
        }
    });
}

fn check_mclaughlin(lengths: std::ops::Range<u64>) {
    for_each_width(lengths.end, |lanes, backends| {
        let mut numbers = Numbers::new(2);
        for size in fullest(lengths.clone(), |w| Some(WeightedSize::pair(lanes, w)?[0])) {
            let w = (2..=size.form.n)
                .rfind(|&w| (2..=w.isqrt()).all(|divisor| w % divisor != 0))
                .unwrap();
            let (size, bits) = (WeightedSize::pair(lanes, w).unwrap()[0], w as usize - 37);
            let cut = |digits: IBig| digits.rem_euclid(IBig::ONE << (bits - 1));
            let [constant, alternating, _] = extremes(size).map(cut);
            for n in
                [there(&numbers.odd(bits)), constant.clone() | UBig::ONE << (bits - 1) | UBig::ONE]
            {
                // A residue is stored times −R/2.
                let factor = &n - UBig::ones(w as usize) * ((&n + 1u8) >> 1) % &n;
                let Some(over_factor) = backends[0].integers().long_inverse(&factor, &n) else {
                    continue;
                };
                let operands = [&constant, &alternating].map(|stored| stored * &over_factor % &n);
                for &backend in backends {
                    let modulus = set_up(backend, Arithmetic::McLaughlin, &n);
                    assert_eq!(modulus.kernel_name().algorithm, "mclaughlin");
                    check_products(&modulus, &n, &operands);
                    check_run(&modulus, &n, &mut numbers);
                }
            }
        }
    });
}

#[test]
fn mclaughlin_at_each_short_length() {
    check_mclaughlin(2_000..20_000);
}

#[test]
#[ignore = "takes a minute"]
fn mclaughlin_at_each_long_length() {
    check_mclaughlin(20_000..150_000);
}

/// 4079 divides `2^2039 − 1`, which is R for 2000 bits.
#[test]
fn a_factor_shared_with_r_takes_the_general_kernel() {
    let n = UBig::from(4079u16) * (UBig::ONE << 1988 | UBig::ONE);
    for backend in with_transforms() {
        let modulus = set_up(backend, Arithmetic::McLaughlin, &n);
        assert_ne!(modulus.kernel_name().algorithm, "mclaughlin");
        check_run(&modulus, &n, &mut Numbers::new(3));
    }
}

#[test]
fn long_inverses() {
    let mut numbers = Numbers::new(4);
    let fibonacci = (0..9000).fold((UBig::ONE, UBig::ONE), |(a, b), _| (b.clone(), a + b));
    let mut pairs = vec![fibonacci, (UBig::ZERO, 7u8.into())];
    for bits in (2..400).chain([1000, 5000, 45_000]) {
        let (n, shorter) = (numbers.uniform(bits), 1 + numbers.below(bits - 1));
        let values = [
            numbers.uniform(bits - 1),
            numbers.uniform(shorter),
            numbers.rippling(bits - 1, 64),
            &n - 1u8,
            &n >> 1,
        ];
        pairs.extend(
            values.iter().flat_map(|value| [&n, &ones(bits)].map(|n| (there(value), there(n)))),
        );
    }
    for (value, n) in pairs {
        let expected = dashu::ConstDivisor::new(n.clone())
            .reduce(value.clone())
            .inv()
            .map(|inverse| inverse.residue());
        assert!(
            Backend::current().integers().long_inverse(&value, &n) == expected,
            "{value:#x}, {n:#x}"
        );
    }
}

/// Threads start in the floating-point mode of the one that made them.
#[test]
#[ignore = "takes a minute"]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn threads_share_a_long_product_in_any_mode() {
    for_each_width(u64::MAX, |lanes, backends| {
        for (family, bits) in [(FAMILIES[0], 6_000_001), (FAMILIES[2], 4_000_000)] {
            let size = WeightedSize::of(lanes, form(family, bits)).unwrap();
            let (n, a) = (value(size.form), there(&Numbers::new(5).uniform(bits as usize)));
            let (modulus, whole) = (set_up(backends[0], Arithmetic::Weighted(size), &n), &a * &n);
            let (expected, mut threads) = (a.cubic() % &n, 1);
            let mut outcomes = Vec::new();
            kashi_core::probe::in_each_other_mode(|_| {
                threads = 2 + threads % 2;
                outcomes.push(
                    rayon::ThreadPoolBuilder::new()
                        .num_threads(threads + 1)
                        .build()
                        .unwrap()
                        .install(|| {
                            let cube =
                                modulus.pow(&dashu::limbs(&a), Exponent::new(&[3]), &Watch::idle());
                            dashu::from_limbs(&cube) == expected
                                && backends[0].integers().product(&a, &n) == whole
                        }),
                );
            });
            assert!(outcomes.len() >= 4 && !outcomes.contains(&false), "{family:?}");
        }
    });
}
