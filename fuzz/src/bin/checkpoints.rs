//! A checkpoint that is accepted can be saved and read again, and its tests go on.

#![no_main]

use dashu_int::UBig;
use kashi_certify::internal::begin_any_proof;
use kashi_fuzz::answer::Test;
use kashi_fuzz::saved::{Job, Saved, checksum};
use kashi_prime::internal::{Begun, Pace, begin_prp, begin_trial};
use libfuzzer_sys::fuzz_target;
use serde_json::Value;

fn check(bytes: &[u8], job: &Job) {
    let Ok(saved) = Saved::read(bytes, job) else { return };
    let text = saved.write(job).expect("it has a state");
    assert!(Saved::read(text.as_bytes(), job).is_ok_and(|again| again == saved));
    for answer in saved.results.iter().flatten() {
        assert_eq!(answer.json(Test::Proof, "7")["input"], "7");
        assert_eq!(answer.text("7").lines().count(), 1);
    }
    // The numbers that the seed files are for.
    let (long, short) = (UBig::ones(9689), UBig::ones(521));
    let primorial: UBig = (2..=1021u16).filter(kashi_prime::is_prime).map(UBig::from).product();
    let factorial: UBig = (1..=166u8).map(UBig::from).product();
    let proved = [long, primorial + 1u8, factorial - 1u8, UBig::from(10u8).pow(99) + 289u16];
    for paused in saved.under_way.values().take(3) {
        let proofs = proved.iter().map(|n| begin_any_proof(n, None, 0).unwrap());
        for begun in
            proofs.chain([begin_prp(&short, None, 3).unwrap(), begin_trial(&short, None, 1000)])
        {
            let Begun::Long(mut test) = begun else { panic!("it needs a test") };
            if test.resume(paused.state.clone()) {
                // A late round of the search sieves millions of discriminants, which outlasts the fuzzer's timeout.
                if test.name() == "ecpp" && paused.state.residues[0] > 5u8.into() {
                    continue;
                }
                let end = test.state().unwrap().steps_done + 2;
                test.advance(&|done| if done < end { Pace::Go } else { Pace::Pause }).ok();
                assert!(test.state().unwrap().steps_done <= test.steps());
            }
        }
    }
}

fuzz_target!(|bytes: &[u8]| {
    check(bytes, &Job::OneProof);
    // The fuzzer cannot guess a checksum, and would never get past it.
    if let Ok(mut object @ Value::Object(_)) = serde_json::from_slice(bytes) {
        object["checksum"] = checksum(&object).into();
        let field = |key: &str| object[key].as_str().unwrap_or_default().into();
        let many =
            Job::Candidates { command: field("command"), input_sha256: field("input_sha256") };
        [Job::OneProof, many].iter().for_each(|job| check(object.to_string().as_bytes(), job));
    }
});
