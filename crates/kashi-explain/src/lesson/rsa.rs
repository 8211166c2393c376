//! RSA as textbooks have it.

use dashu_int::IBig;
use dashu_int::ops::Gcd;
use serde_json::json;

use super::power::{Power, RULE};
use super::sheet::{Dice, Exercise};
use super::{Inputs, Refusal, Topic, decimal, given, prime, refuse, report};
use crate::Report;
use crate::picture::{Event, Picture};
use crate::report::Page;

pub const TOPIC: Topic = Topic {
    name: "rsa",
    inputs: &[("p", Some(61)), ("q", Some(53)), ("e", Some(17)), ("message", Some(65))],
    heading: "RSA",
    work,
    draw,
};

/// The primes, the public exponent and the message.
fn checked(inputs: &Inputs) -> Result<[IBig; 4], Refusal> {
    let reason =
        "RSA needs two primes, since decrypting relies on Fermat's little theorem for each";
    let (p, q) = (prime(inputs, "p", reason)?, prime(inputs, "q", reason)?);
    let (e, message, n) = (given(inputs, "e")?, given(inputs, "message")?, &p * &q);
    if p == q {
        return refuse(
            "q",
            format!(
                "the two primes must differ. Anyone can take the square root of {n}, and decrypting would go wrong too"
            ),
        );
    }
    let phi: IBig = (&p - 1) * (&q - 1);
    let works = (3u32..)
        .find(|&e| IBig::from(e).gcd(&phi).is_one())
        .expect("some prime does not divide it");
    if e < 2.into() {
        return refuse(
            "e",
            format!("e must be above 1, or the message would not be hidden. Try {works}"),
        );
    }
    let common = (&e).gcd(&phi);
    if !common.is_one() {
        let why = "Then different messages share a ciphertext, and no exponent can undo e";
        return refuse(
            "e",
            format!(
                "{e} shares the factor {common} with (p - 1)(q - 1) = {phi}. {why}. Try {works}"
            ),
        );
    }
    if message < IBig::ZERO || message >= n {
        let why = format!("only a remainder modulo n = {n} can come back");
        return refuse(
            "message",
            format!(
                "{why}, so the message must be from 0 to {}. Cut a longer one into pieces",
                n - 1
            ),
        );
    }
    Ok([p, q, e, message])
}

fn work(inputs: &Inputs) -> Result<(Report, Exercise), Refusal> {
    let [p, q, e, message] = &checked(inputs)?;
    let (n, phi): (IBig, IBig) = (p * q, (p - 1) * (q - 1));
    let d = kashi::pow_mod(e, &-1, &phi).expect("they are coprime");
    let encrypting = Power::new(message, e, &n);
    let ciphertext = encrypting.value();
    let decrypting = Power::new(ciphertext, &d, &n);

    let mut page = Page::default();
    page.say("Bob wants to send Alice a secret number, and anyone may be listening. In RSA one power locks it, and another, which only Alice knows, unlocks it. Below, mod n means the remainder on division by n.");
    page.heading("1. Alice makes her keys");
    page.say(format!("She picks the primes p = {p} and q = {q}. Then n = {p} × {q} = {n}, and (p - 1)(q - 1) = {phi}."));
    page.say(format!(
        "She picks e = {e}, which shares no factor with {phi}. Euclid's algorithm then finds the d for which e × d mod {phi} = 1. \
         It is d = {d}, since {e} × {d} = {} × {phi} + 1. She publishes n and e, and keeps d secret.",
        e * &d / &phi
    ));
    page.heading("2. Bob encrypts");
    page.say(format!(
        "He raises his message to the power e, and sends the result, called the ciphertext: {}.",
        encrypting.equation()
    ));
    page.say(format!("He uses square-and-multiply, on the exponent in binary. {RULE}"));
    page.0.push(encrypting.details());
    if ciphertext == message {
        page.say("That is the message itself. Every key leaves a few messages as they were, such as 0 and 1.");
    }
    page.heading("3. Alice decrypts");
    page.say("She raises the ciphertext to the power d.");
    page.0.push(decrypting.details());
    page.answer(format!("{}, which is Bob's message.", decrypting.equation()));
    page.heading("Why it works");
    page.say("Together the two powers raise the message to e × d, which is 1 more than a multiple of p - 1 and of q - 1. By Fermat's little theorem, that changes nothing modulo p, nor modulo q, and so nothing modulo n.");
    page.say(format!(
        "These sizes keep no secret. Anyone can factor {n}, and then find d just as Alice did. A real n has over 600 digits, and a \
         real message is first padded with random bits."
    ));
    let exercise = Exercise {
        question: format!(
            "Alice's primes are {p} and {q}, and her public exponent is e = {e}. Find n, and the d for which e × d leaves 1 on \
             division by (p - 1)(q - 1). Encrypt the message {message} in the first table, and decrypt the result in the second."
        ),
        tables: vec![encrypting.table(), decrypting.table()],
        answer: format!(
            "n = {n}, d = {d}, and the ciphertext is {ciphertext}. It decrypts to {}.",
            decrypting.value()
        ),
    };
    let events = vec![
        Event::Works(0, "makes her keys", format!("e = {e}, d = {d}")),
        Event::Sends(0, format!("n = {n}, e = {e}")),
        Event::Works(1, "encrypts", encrypting.equation()),
        Event::Sends(1, ciphertext.to_string()),
        Event::Works(0, "decrypts", decrypting.equation()),
    ];
    let json = json!({
        "result": decimal(decrypting.value()),
        "n": decimal(&n),
        "d": decimal(&d),
        "ciphertext": decimal(ciphertext),
        "encrypting": encrypting.steps_as_json(),
        "decrypting": decrypting.steps_as_json(),
    });
    let picture = Picture::Exchange(events);
    Ok((report(format!("RSA with the primes {p} and {q}"), page, picture, inputs, json), exercise))
}

fn draw(dice: &mut Dice) -> Option<Vec<u64>> {
    let (p, q, e) = (dice.prime(3..=7)?, dice.prime(11..=19)?, dice.prime(3..=13)?);
    let (message, d) = (dice.roll(2..=20), kashi::pow_mod(&e, &-1, &((p - 1) * (q - 1))).ok()?);
    let is_hidden = kashi::pow_mod(&message, &e, &(p * q)) != Ok(message);
    let is_coprime = message % p != 0 && message % q != 0;
    (is_hidden && is_coprime && d != e && (3..30).contains(&d)).then(|| vec![p, q, e, message])
}
