//! A command's JSON has what its text says.

use serde_json::{Value, json};

use crate::kashi;

/// The text holds `words`, and the JSON has each of `values` at its pointer.
#[track_caller]
fn both_have(arguments: &str, words: &str, values: Value) {
    let text = kashi(arguments).stdout;
    assert!(text.contains(words), "{text}");
    let object: Value =
        serde_json::from_str(&kashi(&format!("{arguments} --format json")).stdout).unwrap();
    for (pointer, value) in values.as_object().unwrap() {
        assert_eq!(object.pointer(pointer), Some(value), "{pointer} in {object}");
    }
}

#[test]
fn explanations() {
    both_have(
        "explain 3 -5 --mod 1009",
        "Its inverse is 818, since 243",
        json!({"/base": "3", "/exponent": "-5", "/modulus": "1009", "/inverse_of": "243", "/result": "818"}),
    );
    both_have("explain 3 23", "naive way takes 22", json!({"/naive_multiplications": "22"}));
    both_have("explain 2 7 --method pingala", "takes 7", json!({"/naive_multiplications": "7"}));
    both_have("explain 3 23 --method window --width 3", "of 3 bits", json!({"/width": 3}));
    both_have("explain 3 15 --method brauer", "base 2^2", json!({"/width": 2}));
    both_have(
        "explain 3 3 --method shortest",
        "No shorter chain exists",
        json!({"/optimal": true, "/lower_bound": 2, "/steps/1/operands": ["2", "1"]}),
    );
    both_have("sum 15 3 --ratio 4/14", "powers of 2/7", json!({"/ratio": "2/7"}));
    both_have("sum 9 3 --first 1/3", "first term is 1/3", json!({"/first": "1/3"}));
    both_have(
        "residue 2 5",
        "(2/5)",
        json!({
            "/a": "2",
            "/p": "5",
            "/euler/1": {"exponent": "2", "value": "4"},
            "/reciprocity/0": {"sign": 1, "a": "2", "n": "5"},
        }),
    );
}

#[test]
fn chains() {
    both_have(
        "chain find 12509 --star",
        "no star chain is shorter",
        json!({"/shortest_star": true, "/optimal": false}),
    );
    both_have(
        "compare 3 --run 5 --mod 7",
        "or twice one: 1, 2, 3.",
        json!({"/base": "5", "/modulus": "7", "/methods/0/total": 2, "/methods/10/chain": ["1", "2", "3"]}),
    );
}

#[test]
fn curves() {
    both_have(
        "curve mul -3 --curve 2,2,17 --point 5,1 --explain",
        "-P = (5, 16)\ndouble 1(-P): 2(-P) = (6, 14)\nadd    2(-P) + 1(-P)",
        json!({"/negation": {"x": "5", "y": "16"}, "/steps/1/operands": ["-2", "-1"]}),
    );
}

#[test]
fn simulations() {
    both_have(
        "shor 27",
        "27: 3^3",
        json!({"/n": "27", "/steps/0/root": "3", "/steps/0/degree": 3}),
    );
    both_have(
        "shor 23 --log 8 --base 5 --seed 1",
        "near 13/22 and 12/22",
        json!({"/n": "23", "/base": "5", "/value": "8", "/attempts/0/fractions": ["13/22", "12/22"]}),
    );
    both_have(
        "leak power --bits 8 --seed 1 --method ladder",
        "power trace of the ladder, defence: none",
        json!({"/experiment": "power", "/method": "ladder", "/defence": "none", "/series/0/name": "power", "/operations": "SMSMSMSMSMSMSMS"}),
    );
}
