//! Diffie and Hellman's key exchange.

use dashu_int::IBig;
use serde_json::json;

use super::power::{Power, RULE, is_varied};
use super::sheet::{Dice, Exercise};
use super::{Inputs, Refusal, Topic, decimal, given, prime, refuse, report};
use crate::Report;
use crate::picture::{Event, Picture};
use crate::report::Page;

pub const TOPIC: Topic = Topic {
    name: "diffie-hellman",
    inputs: &[("p", Some(23)), ("g", Some(5)), ("a", Some(6)), ("b", Some(15))],
    heading: "Diffie and Hellman's exchange",
    work,
    draw,
};

/// The prime, the base and the two secrets.
fn checked(inputs: &Inputs) -> Result<[IBig; 4], Refusal> {
    let reason = "Modulo a composite the powers can fall to 0, and the secret can be attacked one factor at a time";
    let (p, g) = (prime(inputs, "p", reason)?, given(inputs, "g")?);
    if p < 5.into() {
        return refuse(
            "p",
            format!("modulo {p} there is no base whose powers hide anything. Try 23"),
        );
    }
    if g < 2.into() || g >= &p - 1 {
        let why = format!(
            "Those of 0, 1 and {} take at most two values, and a larger base only repeats a smaller",
            &p - 1
        );
        return refuse(
            "g",
            format!("the base must be from 2 to {}, so that its powers vary. {why}", &p - 2),
        );
    }
    let secret = |name| match given(inputs, name)? {
        secret if secret > IBig::ZERO => Ok(secret),
        _ => refuse(
            name,
            "a secret exponent must be positive. With 0, everyone would know that the key is 1",
        ),
    };
    Ok([p, g, secret("a")?, secret("b")?])
}

fn work(inputs: &Inputs) -> Result<(Report, Exercise), Refusal> {
    let [p, g, a, b] = &checked(inputs)?;
    let [from_alice, from_bob] = [a, b].map(|secret| Power::new(g, secret, p));
    let (alices_key, bobs_key) =
        (Power::new(from_bob.value(), a, p), Power::new(from_alice.value(), b, p));
    let (public_a, public_b, key) = (from_alice.value(), from_bob.value(), alices_key.value());

    let mut page = Page::default();
    page.say(format!(
        "Alice and Bob want a secret number that they both know, though anyone may be listening. They agree in the open on the \
         prime p = {p} and the base g = {g}. Below, mod p means the remainder on division by p."
    ));
    page.heading("1. Each sends a power");
    page.say(format!("They use square-and-multiply, on the exponent in binary. {RULE}"));
    for (who, secret, power) in
        [("Alice", format!("a = {a}"), &from_alice), ("Bob", format!("b = {b}"), &from_bob)]
    {
        page.say(format!("{who} picks the secret {secret}, and sends {}.", power.equation()));
        page.0.push(power.details());
    }
    page.heading("2. Each raises what arrived");
    for (opening, power) in [
        ("Alice raises Bob's number to her", &alices_key),
        ("Bob raises Alice's number to his", &bobs_key),
    ] {
        page.say(format!("{opening} secret: {}.", power.equation()));
        page.0.push(power.details());
    }
    page.answer(format!("Both now have the key {key}, and it was never sent."));
    if key.is_one() || [g, public_a, public_b].contains(&key) {
        page.say("This key is a poor one, since a listener would try it first. With large numbers that almost never happens.");
    }
    page.heading("Why it works");
    page.say("The order of two powers does not matter: (g^a)^b = (g^b)^a. A listener has g^a and g^b, but needs one of the exponents. Raising to a power is quick, and nobody knows a quick way back on an ordinary computer. That way back is called a discrete logarithm.");
    page.say(format!(
        "These sizes keep no secret. A listener can try the exponents in turn until a power of {g} gives {public_a}, or use a cleverer \
         search. A real p has over 600 digits, and each side must also prove who it is."
    ));
    let exercise = Exercise {
        question: format!(
            "Alice and Bob agree on p = {p} and g = {g}. Bob sends {public_b}, and Alice's secret is a = {a}. Find what she sends \
             in the first table, and their shared key in the second."
        ),
        tables: vec![from_alice.table(), alices_key.table()],
        answer: format!("She sends {public_a}, and the key is {key}. Bob's secret was b = {b}."),
    };
    let events = vec![
        Event::Works(0, "her secret power", from_alice.equation()),
        Event::Sends(0, public_a.to_string()),
        Event::Works(1, "his secret power", from_bob.equation()),
        Event::Sends(1, public_b.to_string()),
        Event::Works(0, "the key", alices_key.equation()),
        Event::Works(1, "the same key", bobs_key.equation()),
    ];
    let json = json!({
        "result": decimal(key),
        "public_a": decimal(public_a),
        "public_b": decimal(public_b),
        "powers": ([&from_alice, &from_bob, &alices_key, &bobs_key].map(Power::steps_as_json)),
    });
    let picture = Picture::Exchange(events);
    Ok((
        report(format!("Diffie and Hellman's exchange, modulo {p}"), page, picture, inputs, json),
        exercise,
    ))
}

fn draw(dice: &mut Dice) -> Option<Vec<u64>> {
    let (p, g, a, b) =
        (dice.prime(19..=47)?, dice.roll(2..=7), dice.roll(5..=14), dice.roll(5..=17));
    let mut numbers =
        [0, 1, a, b, a * b].map(|exponent| kashi::pow_mod(&g, &exponent, &p).ok()).to_vec();
    numbers.sort();
    numbers.dedup();
    (numbers.len() == 5
        && is_varied([g, a, p])
        && is_varied([kashi::pow_mod(&g, &b, &p).ok()?, a, p]))
    .then(|| vec![p, g, a, b])
}
