//! `kashi prime prp`, and numbers as prime hunters write them.

use num_bigint::BigUint;
use serde_json::{Value, json};

use crate::{kashi, piped};

pub fn objects(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_kind_of_answer() {
    let run = kashi("prime prp 3*2^206-1 1005*2^5004+1 2^64 3^50+6 3 2 1 -7 2^ 91");
    let expected = "3*2^206-1 probable-prime\n1005*2^5004+1 composite res64 8578be34c56b2205\n\
        2^64 composite factor 2\n3^50+6 composite factor 3\n3 probable-prime\n2 probable-prime\n\
        1 not-prime\n-7 not-prime\nerror\n91 probable-prime\n";
    assert_eq!((run.status, &*run.stdout), (2, expected));
    assert!(run.stderr.contains("argument 9"), "{}", run.stderr);
    let run = kashi("prime prp M127 91 15 --base 5 --format json");
    let expected = [
        json!({"input": "M127", "result": "probable-prime", "base": "5", "res64": "0000000000000001", "retries": 0}),
        json!({"input": "91", "result": "composite", "base": "5", "res64": "0000000000000040", "retries": 0}),
        json!({"input": "15", "result": "composite", "base": "5", "factor": "5", "retries": 0}),
    ];
    assert_eq!((run.status, objects(&run.stdout)), (1, expected.into()));
    assert_eq!(
        kashi("prime prp R317 427!+1 4787#+1 --threads 3").ok().matches("probable").count(),
        3
    );
    for base in ["0", "1", "-3", "2^64"] {
        kashi(&format!("prime prp 7 --base {base}")).refused("from 2");
    }
    kashi("prime prp 7 --input list").refused("cannot be used");
    kashi("prime prp 2^268435399-1").refused("one year");
}

#[test]
fn a_base_that_tells_nothing_gets_a_warning() {
    kashi("prime prp M67 --base 2").warned(&["tells nothing", "2^67-1"]);
    kashi("prime prp (3^101-1)/2").warned(&["base 3 tells nothing", "3^101-1"]);
    assert_eq!(kashi("prime prp (3^101-1)/2 --base 5").stderr, "");
    assert!(kashi("prime prp ((3^100)^0+1)/2").stdout.ends_with(" not-prime\n"));
}

#[test]
fn trial_division_comes_first_only_when_asked() {
    assert!(kashi("prime prp 3*2^190+1").stdout.contains("res64"));
    for command in ["prp", "prove"] {
        let run = kashi(&format!("prime {command} 2^130439-1 3*2^190+1 2^64+15 7 --trial 1e9"));
        let lines: Vec<_> = run.stdout.lines().collect();
        assert_eq!(
            lines[..3],
            [
                "2^130439-1 composite factor 260879",
                "3*2^190+1 composite factor 7",
                "2^64+15 composite factor 31"
            ]
        );
        assert!(lines[3].ends_with("prime") && run.status == 1);
    }
    // The test itself would take years.
    assert_eq!(
        kashi("prime prp 2^(2^27+2)+1 --trial 10").stdout,
        "2^(2^27+2)+1 composite factor 5\n"
    );
    kashi("prime prp 427!+1 --trial 2^63").refused("lower --trial");
}

#[test]
fn it_can_stop_at_the_first_hit_in_order() {
    for command in ["prp", "prove"] {
        let stop = format!("prime {command} --input - --stop-on-prime --threads 4");
        let run = piped(&stop, "M11\nM4423\nM7\nM756839\n2^\n");
        assert!(run.ok().lines().count() == 2 && run.stdout.contains("\nM4423 pr"));
        assert_eq!(piped(&stop, "M11\nM23\n").status, 1);
        assert_eq!(piped(&stop, "2^\nM7\n").status, 2);
    }
}

#[test]
fn a_proof_takes_several_numbers_and_a_leading_minus() {
    assert_eq!(kashi("prime prove -2^3 M89 --format text").stdout, "-2^3 not-prime\nM89 prime\n");
    let run = piped("prime prove - --format json", "M89\n2^\n2^9000+3^3001\n");
    let lines = objects(&run.stdout);
    assert_eq!(
        (run.status, &lines[0]["test"], &lines[1]["line"]),
        (2, &json!("lucas-lehmer"), &json!(2))
    );
    assert_eq!(lines[2]["input"], "2^9000+3^3001");
}

fn value(text: &str) -> String {
    kashi(&format!("pow {text} 1")).ok().into()
}

#[test]
fn factorials_primorials_and_cyclotomic_numbers() {
    let stepped = |n: u32, step| (1..=n).rev().step_by(step).product::<BigUint>().to_string();
    for (text, n, step) in [
        ("427!", 427, 1),
        ("1128!!", 1128, 2),
        ("513!5", 513, 5),
        ("10!!!", 10, 3),
        ("0!", 0, 1),
        ("3!7", 3, 7),
    ] {
        assert_eq!(value(text), stepped(n, step));
    }
    let is_prime = |n: &u32| (2..*n).all(|d| !n.is_multiple_of(d));
    assert_eq!(value("4787#"), (2..=4787).filter(is_prime).product::<BigUint>().to_string());
    for (text, expected) in [
        ("1#+10#", "211"),
        ("2^3!", "64"),
        ("3!^2", "36"),
        ("0-3!", "-6"),
        ("(3!)!/3#!", "1"),
        ("Phi(3,100)", "10101"),
        ("phi(2*3,1,000)", "999001"),
        ("Phi(105,2)", "473474689919911"),
        ("Phi(1,1)+Phi(9,1)+Phi(6,1)+Phi(7,0)", "5"),
        ("Phi(2,-1)+Phi(10,-1)+Phi(4,-1)+Phi(1,-1)+Phi(3,-2)", "8"),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
    for text in ["(10^9)!", "(10^9)#", "(2^70)!", "(10^8)!!", "Phi(10^9+7,2)"] {
        kashi(&format!("pow {text} 1")).refused("2^28 bits");
    }
    for (text, cause) in [
        ("(-1)!", "negative"),
        ("5!0", "at least 1"),
        ("Phi(0,2)", "from 1"),
        ("Phi(3)", "two arg"),
        ("Phi(3,2", "no ')'"),
    ] {
        kashi(&format!("pow {text} 1")).refused(cause);
    }
    assert_eq!(piped("pow --input -", "3#,2,5# # a note\n\"Phi(3,2)\",2,4!\n").ok(), "6\n1");
    assert_eq!(
        piped("prime test -", "Phi(3, 2) 3#+1 # two\n5 # 7\n").ok(),
        "7 prime\n7 prime\n5 prime"
    );
}

#[test]
fn names_work_only_for_primes() {
    assert_eq!(kashi("prime test M7 R2 M11/23").ok(), "127 prime\n11 prime\n89 prime");
    assert_eq!(kashi("prime next M5").ok(), "37");
    assert_eq!(kashi("prime prp F4").warned(&["2^(2^4)+1", "0xF4"]), "F4 probable-prime");
    assert_eq!(kashi("prime test F1 --radix 16").ok(), "241 prime");
    kashi("prime prp M7 --radix 16").refused("'M'");
    kashi("prime prp F12A").refused("hexadecimal");
    kashi("prime prp F40").refused("2^28 bits");
    kashi("pow M7 2").refused("'M'");
    kashi("pow F4 2").refused("hexadecimal");
}

#[test]
#[ignore = "needs the public vectors"]
fn published_residues() {
    let folder = std::env::var("KASHI_VECTORS").expect("KASHI_VECTORS names their folder");
    let table = std::fs::read_to_string(format!("{folder}/primes/fermat_residues.tsv")).unwrap();
    let rows: Vec<_> = table.lines().skip(1).map(|row| row.split_once('\t').unwrap()).collect();
    let input: String = rows.iter().flat_map(|(n, _)| [*n, "\n"]).collect();
    let found = objects(&piped("prime prp --input - --format json", &input).stdout);
    assert!(rows.len() > 70 && found.len() == rows.len());
    for ((n, res64), found) in rows.into_iter().zip(found) {
        assert_eq!(
            [&found["input"], &found["res64"], &found["retries"]],
            [&json!(n), &json!(res64), &json!(0)]
        );
    }
}
