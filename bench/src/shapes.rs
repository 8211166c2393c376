//! The races for secrets, batches, fixed bases and products.

use std::time::Duration;

use kashi::{Modulus, Natural, Secret, SecretModulus};
use rayon::{ThreadPool, ThreadPoolBuilder};
use rug::Integer;

use crate::inputs::*;
use crate::peers;
use crate::power::{cases, some_cases};
use crate::race::{Contender, Row, Table};

pub fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

fn secret(value: &Integer) -> Secret {
    Secret::from_be_bytes(&bytes(value))
}

fn from_secret(value: &Secret) -> Integer {
    from_bytes(value.expose_be_bytes())
}

fn all(results: Vec<Result<Natural, kashi::Error>>) -> Vec<Integer> {
    results.iter().map(|result| from_natural(result.as_ref().unwrap())).collect()
}

fn batch(name: &'static str, cases: &[Case]) -> Contender<'static> {
    let items: Vec<(_, _, _)> = convert(cases, natural).into_iter().map(Into::into).collect();
    Contender::whole(name, move || kashi::pow_mod_batch(&items), all)
}

fn openssl_secret(cases: &[Case]) -> Contender<'static> {
    let mut cases = convert(cases, bignum);
    cases.iter_mut().for_each(|[_, exponent, _]| exponent.set_const_time());
    peers::openssl_on("OpenSSL (constant time)", cases)
}

pub fn secrets(budget: Duration) {
    let table = Table::new("Secret powers", budget);
    for bits in [2048, 3072, 4096] {
        let cases = cases(bits, bits);
        let ours = Contender::each(
            "Kashi",
            cases.iter().map(|[a, e, n]| (secret(a), secret(e), natural(n))),
            |(a, e, n)| Modulus::new(n).unwrap().pow_secret(a, e).unwrap(),
            from_secret,
        );
        let work = format!("`pow_secret` with set-up, {bits}");
        table.race(Row::new(&work, cases.len()), vec![ours, openssl_secret(&cases)]);
    }
    for bits in [768, 1024] {
        let operands = convert(&some_cases(2, bits, bits), secret);
        let moduli = [0, 1].map(|i| SecretModulus::new(&operands[i][2]).unwrap());
        let powers = [0, 1].map(|i| (&moduli[i], &operands[i][0], &operands[i][1]));
        let answers = |powers: [Secret; 2]| powers.iter().map(from_secret).collect();
        let contenders = vec![
            Contender::whole("Kashi", || SecretModulus::pow_secret_pair(powers), answers),
            Contender::whole("one by one", || powers.map(|(n, a, e)| n.pow_secret(a, e)), answers),
        ];
        table.race(Row::new(&format!("Two interleaved, {bits}"), 2), contenders);
    }
    let cases = sharing_modulus(some_cases(8, 2048, 2048));
    table.race(
        Row::new("`pow_secret_batch`, 2048", 8),
        vec![secret_batch(&cases), openssl_secret(&cases)],
    );

    let table = Table::new("Secret batches beside public ones", budget);
    for bits in [1024, 2048, 3072, 4096] {
        let cases = sharing_modulus(some_cases(8, bits, bits));
        let contenders = vec![secret_batch(&cases), batch("our public batch", &cases)];
        table.race(Row::new(&format!("{bits} / {bits}"), 8), contenders);
    }
}

/// The cases share a modulus.
fn secret_batch(cases: &[Case]) -> Contender<'static> {
    let (modulus, operands) =
        (Modulus::new(&natural(&cases[0][2])).unwrap(), convert(cases, secret));
    Contender::whole(
        "Kashi",
        move || {
            modulus.pow_secret_batch(&operands.iter().map(|[a, e, _]| (a, e)).collect::<Vec<_>>())
        },
        |powers| powers.iter().map(|power| from_secret(power.as_ref().unwrap())).collect(),
    )
}

fn sharing_modulus(cases: Vec<Case>) -> Vec<Case> {
    let n = cases[0][2].clone();
    cases.into_iter().map(|[a, e, _]| [a % &n, e, n.clone()]).collect()
}

pub fn batches(budget: Duration) {
    let table = Table::new("Batches", budget);
    for (bits, count) in [(256, 128), (1024, 8), (2048, 8), (3072, 8), (4096, 8)] {
        let cases = some_cases(count, bits, bits);
        let contenders = vec![batch("Kashi", &cases), peers::gmp(&cases), peers::openssl(&cases)];
        table.race(Row::new(&format!("{bits} / {bits}"), count), contenders);
    }
    let mut cases = sharing_modulus(some_cases(8, 2048, 2048));
    let [_, exponent, n] = cases[0].clone();
    cases.iter_mut().for_each(|case| case[1].clone_from(&exponent));
    let (modulus, exponent) = (Modulus::new(&natural(&n)).unwrap(), natural(&exponent));
    let bases: Vec<_> = cases.iter().map(|case| natural(&case[0])).collect();
    let ours = Contender::whole("Kashi", || modulus.pow_batch(&bases, &exponent), all);
    let contenders = vec![ours, peers::gmp(&cases), peers::openssl(&cases)];
    table.race(Row::new("2048, one exponent", 8), contenders);

    let mixed = (1..=24).flat_map(|step| some_cases(3, 90 * step, 90 * (step % 7 + 1))).collect();
    for (work, cases) in [
        ("1 of 2048", some_cases(1, 2048, 2048)),
        ("5 of 256", some_cases(5, 256, 256)),
        ("7 of 2048", some_cases(7, 2048, 2048)),
        ("9 of 2048", some_cases(9, 2048, 2048)),
        ("1,000 of 64, as `Natural`", some_cases(1000, 64, 64)),
        ("72 of mixed sizes", mixed),
    ] {
        table.race(Row::new(work, cases.len()), vec![batch("Kashi", &cases), own_loop(&cases)]);
    }
    for bits in [256, 512, 1024, 2048, 4096] {
        let cases = some_cases(8, bits, bits);
        let contenders = vec![batch("Kashi", &cases), own_loop(&cases)];
        table.race(Row::new(&format!("8 of {bits}"), 8), contenders);
    }
}

fn own_loop(cases: &[Case]) -> Contender<'static> {
    let pow = |[a, e, n]: &[Natural; 3]| kashi::pow_mod(a, e, n).unwrap();
    Contender::each("Kashi in a loop", convert(cases, natural), pow, from_natural)
}

/// Batches of every size in `sizes` against our own loop, to check the choice of lanes.
pub fn sweep(budget: Duration, sizes: &[u32], max_exponent_bits: u32) {
    let table = Table::new("Sweep of batches of eight", budget);
    for &bits in sizes {
        let cases = some_cases(8, bits, bits.min(max_exponent_bits));
        table.race(Row::new(&bits.to_string(), 8), vec![batch("Kashi", &cases), own_loop(&cases)]);
    }
}

pub fn cores(budget: Duration) {
    let table = Table::new("Batches on two cores", budget);
    let items = convert(&some_cases(128, 2048, 2048), natural);
    let items: Vec<(_, _, _)> = items.into_iter().map(Into::into).collect();
    let on = |name, threads| {
        let (pool, items) = (pool(threads), &items);
        Contender::whole(name, move || pool.install(|| kashi::pow_mod_batch(items)), all)
    };
    table.race(Row::new("2048 / 2048", items.len()), vec![on("Kashi", 2), on("one core", 1)]);
}

pub fn repeated(budget: Duration) {
    let table = Table::new("Fixed bases and products", budget);
    let cases = some_cases(16, 4096, 256);
    let (base, modulus) = (natural(&cases[0][0]), Modulus::new(&natural(&cases[0][2])).unwrap());
    // Enough exponents for the tables that the entries come from memory, as they do in use.
    let exponents: Vec<_> = some_cases(400, 256, 256).into_iter().map(|[_, e, _]| e).collect();
    let (fixed, public) = (modulus.fixed_base(&base, 256).unwrap(), exponents.iter().map(natural));
    let contenders = vec![
        Contender::each("Kashi", public.clone(), |e| fixed.pow(e).unwrap(), from_natural),
        Contender::each("our `pow`", public, |e| modulus.pow(&base, e).unwrap(), from_natural),
    ];
    table.race(Row::new("Fixed base, 4096 / 256, 8 MiB", exponents.len()), contenders);

    let (fixed, base) = (modulus.fixed_base_secret(&base, 256).unwrap(), secret(&cases[0][0]));
    let hidden = exponents[..8].iter().map(secret);
    let contenders = vec![
        Contender::each("Kashi", hidden.clone(), |e| fixed.pow_secret(e), from_secret),
        Contender::each(
            "our `pow_secret`",
            hidden,
            |e| modulus.pow_secret(&base, e).unwrap(),
            from_secret,
        ),
    ];
    table.race(Row::new("The same for secrets", 8), contenders);

    for count in [2, 1000] {
        let cases = sharing_modulus(some_cases(count, 2048, 256));
        let (n, modulus) = (&cases[0][2], Modulus::new(&natural(&cases[0][2])).unwrap());
        let terms: Vec<_> = cases.iter().map(|[a, e, _]| (natural(a), natural(e))).collect();
        let separate = || terms.iter().map(|(a, e)| modulus.pow(a, e)).collect();
        let product =
            |powers| vec![all(powers).into_iter().fold(Integer::from(1), |p, x| p * x % n)];
        let contenders = vec![
            Contender::whole("Kashi", || vec![modulus.multi_pow(&terms)], all),
            Contender::whole("our separate powers", separate, product),
        ];
        table.race(Row::new(&format!("`multi_pow`, {count} terms, 2048 / 256"), 1), contenders);
    }
}
