//! Published lengths, read from the folder that `KASHI_VECTORS` names.

use kashi::Natural;
use kashi_chain::Search;

#[path = "../../kashi/tests/support/vectors.rs"]
mod vectors;

#[test]
#[ignore = "needs the public vectors"]
fn shortest_lengths() {
    let text = vectors::read("chains/A003313.txt");
    let known: Vec<u8> =
        text.lines().map(|line| line.split(' ').nth(1).unwrap().parse().unwrap()).collect();
    assert_eq!(known.len(), 100_000);
    assert!(kashi_chain::lengths(35_000).unwrap() == known[..35_000]);
    for n in (1..=13_000).chain((13_001..=100_000).step_by(499)) {
        assert_eq!(
            Search::new().exact().run(&n).unwrap().chain().length(),
            usize::from(known[n - 1]),
            "{n}"
        );
    }
}

#[test]
#[ignore = "needs the public vectors"]
fn numbers_with_no_shortest_star_chain() {
    let text = vectors::read("chains/oeis_terms.tsv");
    let terms =
        text.lines().find(|line| line.starts_with("A349044")).unwrap().rsplit('\t').next().unwrap();
    for n in terms.split(',').take(12).map(|n| n.parse::<u32>().unwrap()) {
        let star = Search::new().star().run(&n).unwrap();
        assert!(star.is_shortest_star() && star.chain().length() == star.lower_bound() + 1, "{n}");
        assert!(kashi_chain::scholz(n).unwrap().meets_bound(), "{n}");
    }
}

#[test]
#[ignore = "needs the public vectors"]
fn never_longer_than_addchain() {
    let text = vectors::read("chains/records.tsv");
    let rows: Vec<Vec<_>> = text.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    assert_eq!(rows.len(), 22);
    for row in [0, 2, 3, 5].map(|index| &rows[index]) {
        let found = Search::new().run(&row[1].parse::<Natural>().unwrap()).unwrap();
        assert!(found.chain().length() <= row[2].parse().unwrap(), "{}", row[0]);
    }
}
