//! The lessons against the libraries that do the same in earnest, and the exercises against their keys.

use kashi_explain::internal::{LESSONS, MAX_EXERCISES, Refusal, Sheet, TOPICS};
use kashi_explain::{Format, Report};
use serde_json::{Value, json};

/// The numbers are the topic's inputs, in order.
fn teach(name: &str, numbers: &[i128]) -> Result<Report, Refusal> {
    let topic = LESSONS.iter().find(|topic| topic.name == name).unwrap();
    topic.teach(
        topic.inputs.iter().zip(numbers).map(|(input, &number)| (input.0, number.into())).collect(),
    )
}

fn json(report: &Report) -> Value {
    serde_json::from_str(&report.render(Format::Json).unwrap()).unwrap()
}

fn taught(name: &str, numbers: &[i128]) -> Value {
    json(&teach(name, numbers).unwrap())
}

fn number(value: &Value) -> i128 {
    value.as_str().unwrap().parse().unwrap()
}

fn sheet(seed: u64, is_key: bool) -> Report {
    Sheet { count: Some(14), seed, topics: Vec::new(), is_key }.report().unwrap()
}

#[test]
fn a_carmichael_number_fools_one_test_and_gives_the_other_a_factor() {
    let fermat = teach("fermat", &[561]).unwrap();
    assert!(
        json(&fermat)["result"] == "probable-prime"
            && fermat.render(Format::Text).unwrap().contains("Carmichael")
    );
    assert!(!teach("fermat", &[341]).unwrap().render(Format::Text).unwrap().contains("Carmichael"));
    let strong = taught("miller-rabin", &[561]);
    assert_eq!(
        [&strong["sequence"], &strong["factor"]],
        [&json!(["263", "166", "67", "1"]), &json!("33")]
    );
    assert_eq!(taught("miller-rabin", &[2047])["sequence"], json!(["1"]));
    assert_eq!(taught("miller-rabin", &[13])["sequence"], json!(["8", "12"]));
}

#[test]
fn both_tests_agree_with_the_library() {
    for (n, base) in (3..700)
        .step_by(2)
        .flat_map(|n| [-1, 2, 3, 4, 8, 701].map(|base| (n, base)))
        .filter(|(n, base)| base % n != 0)
    {
        let [fermat, strong] = ["fermat", "miller-rabin"].map(|name| taught(name, &[n, base]));
        let passes = [&fermat, &strong].map(|lesson| lesson["result"] == "probable-prime");
        let expected = [kashi_prime::fermat(&n, &[base]), kashi_prime::miller_rabin(&n, &[base])];
        assert_eq!(passes, expected.map(|verdict| verdict.is_probably_prime()), "{n} {base}");
        // A factor shows exactly where one test is fooled and the other is not.
        let factor = strong.get("factor").map(number);
        assert_eq!(
            factor.is_some_and(|factor| 1 < factor && factor < n && n % factor == 0),
            passes == [true, false]
        );
    }
}

#[test]
fn rsa_and_the_exchange() {
    let rsa = taught("rsa", &[]);
    assert_eq!(
        ["n", "d", "ciphertext", "result"].map(|name| number(&rsa[name])),
        [3233, 2753, 2790, 65]
    );
    for (p, q, e) in [(2, 3, 3), (2, 11, 3), (5, 11, 43), (13, 7, 5)] {
        for message in 0..p * q {
            assert_eq!(number(&taught("rsa", &[p, q, e, message])["result"]), message);
        }
    }
    let exchange = taught("diffie-hellman", &[]);
    assert_eq!(["public_a", "public_b", "result"].map(|name| number(&exchange[name])), [8, 19, 2]);
    let p = (1 << 89) - 1;
    assert_eq!(
        Ok(number(&taught("diffie-hellman", &[p, 3, 1 << 60, 99])["result"])),
        kashi::pow_mod(&3, &(99i128 << 60), &p)
    );
}

#[test]
fn every_multiple_on_small_curves_agrees_with_the_library() {
    for (a, b, p) in [(2, 2, 17), (-1, 0, 5), (0, 7, 11), (1, 0, 23), (-3, 3, 29)] {
        let curve = kashi_crypto::Curve::new(&a, &b, &p).unwrap();
        let points: Vec<_> = (0..p * p)
            .filter_map(|i| Some((i / p, i % p, curve.point(&(i / p), &(i % p)).ok()?)))
            .collect();
        for (x, y, point) in &points {
            for k in -2..35 {
                let lesson = taught("curve", &[k, a, b, p, *x, *y]);
                let written =
                    |[x, y]: [kashi::Natural; 2]| json!({"x": x.to_string(), "y": y.to_string()});
                assert_eq!(
                    lesson["result"],
                    curve
                        .multiple(&k, point)
                        .coordinates()
                        .map_or(json!({"infinity": true}), written)
                );
                assert_eq!(number(&lesson["points"]), points.len() as i128 + 1);
            }
        }
    }
    assert_eq!(taught("curve", &[2])["steps"][0]["slope"], "13");
    // The largest prime, where products come nearest to overflowing.
    let p = (1 << 20) - 3;
    let order = number(&taught("curve", &[1, -1, 1, p, -1, -1])["points"]);
    assert_eq!(taught("curve", &[order, -1, 1, p, -1, -1])["result"], json!({"infinity": true}));
}

#[test]
fn fibonacci_numbers_agree_with_adding() {
    let (mut this, mut next) = (0, 1);
    for n in 0..180 {
        assert_eq!(
            [&[n][..], &[n, 1000], &[n, 1]]
                .map(|numbers| number(&taught("fibonacci", numbers)["result"])),
            [this, this % 1000, 0]
        );
        (this, next) = (next, this + next);
    }
}

#[test]
fn bad_input_is_told_why() {
    for (name, numbers, input, words) in [
        ("fermat", &[2][..], "n", "from 3"),
        ("fermat", &[], "n", "needs a number"),
        ("fermat", &[7, 14], "base", "multiple of 7"),
        ("miller-rabin", &[10], "n", "even"),
        ("rsa", &[57], "p", "57 = 3 × 19 is not prime"),
        ("rsa", &[61, -7], "q", "-7 is not prime"),
        ("rsa", &[61, 61], "q", "differ"),
        ("rsa", &[61, 53, 6], "e", "Try 7"),
        ("rsa", &[61, 53, 1], "e", "above 1"),
        ("rsa", &[61, 53, 17, 3233], "message", "0 to 3232"),
        ("diffie-hellman", &[21], "p", "3 × 7"),
        ("diffie-hellman", &[3], "p", "no base"),
        ("diffie-hellman", &[23, 22], "g", "2 to 21"),
        ("diffie-hellman", &[23, 5, 6, 0], "b", "positive"),
        ("curve", &[3, 2, 2, 15], "p", "division"),
        ("curve", &[3, 2, 2, 3], "p", "at least 5"),
        ("curve", &[3, 2, 2, (1 << 20) + 7], "p", "2^20"),
        ("curve", &[3, 0, 17], "b", "singular"),
        ("curve", &[3, 2, 2, 17, 5, 2], "y", "Try (5, 1) or (5, 16)"),
        ("fibonacci", &[-1], "n", "negative"),
        ("fibonacci", &[1_000_001], "n", "modulus"),
        ("fibonacci", &[5, 0], "mod", "positive"),
    ] {
        let refusal = teach(name, numbers).unwrap_err();
        assert!(refusal.input == input && refusal.message.contains(words), "{refusal:?}");
    }
}

/// Each lesson, on its usual numbers and on long ones.
fn lessons() -> Vec<Report> {
    let (long, prime) = (i128::MAX, (1 << 89) - 1);
    let examples: [(&str, &[i128]); 14] = [
        ("fermat", &[561]),
        ("fermat", &[long, prime]),
        ("miller-rabin", &[561]),
        ("miller-rabin", &[(3 << 100) + 1, -5]),
        ("rsa", &[]),
        ("rsa", &[prime, long, 65537, long - 1]),
        ("diffie-hellman", &[]),
        ("diffie-hellman", &[long, 3, prime, 7]),
        ("curve", &[13]),
        ("curve", &[39]),
        ("curve", &[long, -1, 1, 65537, 1, 1]),
        ("fibonacci", &[25]),
        ("fibonacci", &[10_000]),
        ("fibonacci", &[long, prime]),
    ];
    examples.map(|(name, numbers)| teach(name, numbers).unwrap()).into()
}

#[test]
fn every_lesson_has_every_format() {
    fn has_number(value: &Value) -> bool {
        value.is_number()
            || value.as_array().is_some_and(|items| items.iter().any(has_number))
            || value.as_object().is_some_and(|fields| fields.values().any(has_number))
    }
    for report in lessons() {
        let text = report.render(Format::Text).unwrap();
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
        roxmltree::Document::parse(&report.render(Format::Svg).unwrap()).unwrap();
        roxmltree::Document::parse(&report.html_for_notebooks()).unwrap();
        assert!(
            report.render(Format::Markdown).unwrap().contains("**") && !has_number(&json(&report))
        );
        assert!(!report.latex_fragment().contains(r"\textsuperscript"));
    }
}

#[test]
fn a_key_answers_its_sheet_which_gives_nothing_away() {
    for seed in 0..20 {
        let [blank, key] = [false, true].map(|is_key| sheet(seed, is_key));
        let [blank_text, key_text] =
            [&blank, &key].map(|report| report.render(Format::Text).unwrap());
        assert!(blank_text.matches("______").count() > 200 && !key_text.contains("___"));
        for (asked, answered) in json(&blank)["result"]
            .as_array()
            .unwrap()
            .iter()
            .zip(json(&key)["result"].as_array().unwrap())
        {
            assert_eq!(
                *asked,
                json!({"topic": answered["topic"], "question": answered["question"]})
            );
        }
        let first = &json(&key)["result"][0]["working"];
        let [base, exponent, modulus, power] =
            ["base", "exponent", "modulus", "result"].map(|name| number(&first[name]));
        assert_eq!((0..exponent).fold(1, |power, _| power * base % modulus), power);
    }
    for &topic in TOPICS {
        assert!(
            Sheet { count: Some(MAX_EXERCISES), seed: 0, topics: vec![topic], is_key: true }
                .report()
                .is_ok()
        );
    }
}

#[test]
fn a_sheet_of_miller_and_rabin_has_primes_and_factors() {
    let topics = TOPICS.iter().copied().filter(|topic| topic.name == "miller-rabin").collect();
    let key = json(&Sheet { count: Some(10), seed: 1, topics, is_key: true }.report().unwrap());
    let has_factor = |exercise: &&Value| exercise["working"]["factor"].is_string();
    let factors = key["result"].as_array().unwrap().iter().filter(has_factor).count();
    assert!((3..=7).contains(&factors), "{factors}");
}

/// A teacher may print the key long after the sheet.
#[test]
fn a_seed_keeps_its_numbers() {
    let key = json(&sheet(1, true));
    let numbers = |(exercise, topic): (&Value, &kashi_explain::internal::Topic)| {
        topic
            .inputs
            .iter()
            .map(|input| if input.0 == "mod" { "modulus" } else { input.0 })
            .map(|name| exercise["working"][name].as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let drawn: Vec<_> =
        key["result"].as_array().unwrap().iter().zip(TOPICS.iter().cycle()).map(numbers).collect();
    assert_eq!(
        drawn.join(", "),
        "3 46 29, 59 2, 113 14, 3 17 11 19, 47 5 6 17, 11 3 1 13 6 12, 31 7, \
         5 40 23, 29 3, 105 8, 3 11 13 5, 29 4 11 12, 8 5 7 19 6 14, 33 7"
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn lessons_and_sheets_compile_alone_and_as_fragments() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write(
        "notes.tex",
        r"\documentclass{article}\begin{document}Before.\input{part}After.\input{part}\end{document}",
    );
    for report in lessons().into_iter().chain([sheet(1, false), sheet(1, true)]) {
        write("whole.tex", &report.render(Format::Latex).unwrap());
        write("part.tex", &report.latex_fragment());
        for name in ["whole.tex", "notes.tex"] {
            let mut pdflatex = std::process::Command::new("pdflatex");
            let run = pdflatex
                .args(["-halt-on-error", "-draftmode", name])
                .current_dir(&folder)
                .output()
                .unwrap();
            let log = String::from_utf8_lossy(&run.stdout);
            assert!(
                run.status.success() && !log.contains("Overfull"),
                "{}: {log}",
                report.summary()
            );
        }
    }
}
