//! The work that is timed. It calls only what the last release had.

use std::hint::black_box;

use kashi::{Modulus, Natural, Secret};
use kashi_crypto::signature::{Signer, Verifier};
use kashi_crypto::{Group, KeyType, NamedCurve, PrivateKey, Signature};
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

type Pass = Box<dyn Fn()>;

pub struct Row {
    pub name: String,
    /// Makes the inputs, outside the timing.
    pub prepare: Box<dyn Fn() -> Pass>,
}

pub fn row<O, F: Fn() -> O + 'static>(name: String, prepare: impl Fn() -> F + 'static) -> Row {
    let timed = |pass: F| Box::new(move || drop(black_box(pass()))) as Pass;
    Row { name, prepare: Box::new(move || timed(prepare())) }
}

/// A number of exactly so many `bits`, with this lowest bit.
pub fn number(bits: usize, seed: usize, is_odd: bool) -> Natural {
    let mut bytes = vec![0; bits.div_ceil(8)];
    Xoshiro256PlusPlus::seed_from_u64(seed as u64).fill_bytes(&mut bytes);
    bytes[0] = (bytes[0] | 0x80) >> (8 * bytes.len() - bits);
    let last = bytes.last_mut().unwrap();
    *last = *last & !1 | u8::from(is_odd);
    Natural::from_be_bytes(&bytes)
}

fn mersenne(bits: usize) -> Natural {
    let mut bytes = vec![0xff; bits.div_ceil(8)];
    bytes[0] >>= 8 * bytes.len() - bits;
    Natural::from_be_bytes(&bytes)
}

fn secret(value: &Natural) -> Secret {
    Secret::from_be_bytes(&value.to_be_bytes())
}

/// Bases, exponents and odd moduli.
fn cases(count: usize, bits: usize, exponent_bits: usize) -> Vec<(Natural, Natural, Natural)> {
    let part = |bits, seed| number(bits, seed, true);
    let case = |i| (part(bits - 1, 3 * i), part(exponent_bits, 3 * i + 1), part(bits, 3 * i + 2));
    (0..count).map(case).collect()
}

/// So many that a pass is long beside the clock's step.
fn enough(bits: usize) -> usize {
    (4096 / bits).max(1)
}

fn powers(rows: &mut Vec<Row>) {
    let mut add = |bits: usize, exponent_bits: usize, kind: &'static str| {
        rows.push(row(format!("{bits} / {exponent_bits}, {kind}"), move || {
            let mut cases = cases(enough(bits), bits, exponent_bits);
            for (seed, (base, exponent, n)) in cases.iter_mut().enumerate() {
                match kind {
                    "even" => *n = number(bits, seed, false),
                    "Mersenne" => *n = mersenne(bits),
                    "base 3" => *base = 3u8.into(),
                    "65537" => *exponent = 65537u32.into(),
                    _ => {}
                }
            }
            move || {
                cases.iter().map(|(a, e, n)| kashi::pow_mod(a, e, n).unwrap()).collect::<Vec<_>>()
            }
        }));
    };
    for bits in [64, 128, 256, 384, 512, 521, 768, 1024, 1279, 1536, 2048, 3072, 4096, 8192] {
        add(bits, bits, "odd");
    }
    for bits in [64, 128, 256, 512, 1024, 2048, 4096, 8192] {
        add(bits, 2, "odd");
        add(bits, 17, "65537");
        add(bits, 2, "even");
        add(bits, 256, "even");
        add(bits, 256, "base 3");
    }
    for bits in [12_000, 14_000, 15_000, 16_384, 20_000, 32_768, 65_537, 262_144, 1_000_000] {
        add(bits, 64, "odd");
        add(bits, 512, "odd");
    }
    for bits in [4423, 21_701, 110_503, 1_257_787] {
        add(bits, 512, "Mersenne");
    }
}

fn prepared(rows: &mut Vec<Row>) {
    type Work = fn(&Modulus, &[(Natural, Natural, Natural)]) -> Vec<Natural>;
    let works: [(&str, Work); 4] = [
        ("mul", |n, cases| cases.iter().map(|(a, _, b)| n.mul(a, b).unwrap()).collect()),
        ("inverse", |n, cases| cases.iter().filter_map(|case| n.inverse(&case.0).ok()).collect()),
        ("multi_pow", |n, cases| {
            let terms: Vec<_> = cases.iter().map(|(a, e, _)| (a.clone(), e.clone())).collect();
            vec![n.multi_pow(&terms).unwrap()]
        }),
        ("pow_mod_batch", |_, cases| kashi::pow_mod_batch(cases).into_iter().flatten().collect()),
    ];
    for bits in [256, 1024, 2048, 4096] {
        let inputs = move || (Modulus::new(&number(bits, 99, true)).unwrap(), cases(16, bits, 256));
        for (name, work) in works {
            rows.push(row(format!("`{name}`, {bits}"), move || {
                let (n, cases) = inputs();
                move || work(&n, &cases)
            }));
        }
        for count in [1, 16] {
            rows.push(row(format!("`pow_secret_batch` of {count}, {bits}"), move || {
                let (n, cases) = inputs();
                let items: Vec<_> = cases.iter().map(|(a, e, _)| (secret(a), secret(e))).collect();
                move || {
                    n.pow_secret_batch(
                        &items[..count].iter().map(|(a, e)| (a, e)).collect::<Vec<_>>(),
                    )
                }
            }));
        }
        rows.push(row(format!("A fixed base, {bits}"), move || {
            let (n, cases) = inputs();
            let fixed = n.fixed_base(&cases[0].0, 256).unwrap();
            move || cases.iter().map(|case| fixed.pow(&case.1).unwrap()).collect::<Vec<_>>()
        }));
    }
}

fn primes(rows: &mut Vec<Row>) {
    for bits in [64, 256, 1024, 2048] {
        let next = move || kashi_prime::next_prime(&number(bits, 1, true)).unwrap();
        rows.push(row(format!("`next_prime`, {bits}"), move || next));
        rows.push(row(format!("`is_prime`, {bits}"), move || {
            let prime = next();
            move || assert!(kashi_prime::is_prime(&prime))
        }));
    }
    rows.push(row("AKS, 64".into(), || || kashi_prime::aks(&(u64::MAX - 58)).unwrap()));
    for bits in [4423, 21_701] {
        let prove = move || kashi_prime::prove(&mersenne(bits)).unwrap();
        rows.push(row(format!("Lucas–Lehmer, {bits}"), move || prove));
    }
    for exponent in [30_000, 1_000_000] {
        let power = move || kashi::pow(&Natural::from(3u8), exponent).unwrap().to_string();
        rows.push(row(format!("3^{exponent} in decimal"), move || power));
    }
}

fn schemes(rows: &mut Vec<Row>) {
    let curves = [NamedCurve::P256, NamedCurve::P384].map(KeyType::Ec);
    for kind in [KeyType::Rsa(2048), KeyType::Rsa(3072)].into_iter().chain(curves) {
        let key = move || PrivateKey::generate(kind).unwrap();
        let sign = |key: &PrivateKey| -> Signature { key.sign(b"a message") };
        rows.push(row(format!("Signing, {kind:?}"), move || {
            let key = key();
            move || sign(&key)
        }));
        rows.push(row(format!("Verification, {kind:?}"), move || {
            let key = key();
            let signature = sign(&key);
            move || key.public_key().verify(b"a message", &signature).unwrap()
        }));
    }
    for kind in curves.into_iter().chain([KeyType::Dh(Group::Ffdhe2048)]) {
        rows.push(row(format!("Agreement, {kind:?}"), move || {
            let [ours, theirs] = [kind; 2].map(|kind| PrivateKey::generate(kind).unwrap());
            move || ours.derive(theirs.public_key()).unwrap()
        }));
    }
}

/// A seed gives both builds the same attempts.
fn simulations(rows: &mut Vec<Row>) {
    let rng = || Xoshiro256PlusPlus::seed_from_u64(1);
    let factor = move || kashi_circuit::factor(&(503 * 509), &mut rng()).unwrap();
    let logarithm = move || kashi_circuit::logarithm(&1234, &17, &65521, &mut rng()).unwrap();
    rows.push(row("Shor's factoring, 18".into(), move || factor));
    rows.push(row("Shor's logarithm, 16".into(), move || logarithm));
}

pub fn all() -> Vec<Row> {
    let mut rows = Vec::new();
    for add in [powers, prepared, primes, schemes, simulations, crate::fermat::rows] {
        add(&mut rows);
    }
    rows
}
