//! Curve arithmetic against the chord-and-tangent rule.

use kashi::{Method, Monoid};
use kashi_crypto::{Curve, NamedCurve, Point, PublicKey};

type Plain = Option<(i64, i64)>;

fn sum(first: Plain, second: Plain, a: i64, p: i64) -> Plain {
    let (Some((x, y)), Some((u, v))) = (first, second) else { return first.or(second) };
    let (rise, run) = if first == second { (3 * x * x + a, 2 * y) } else { (v - y, u - x) };
    let slope = rise * (1..p).find(|inverse| (run * inverse).rem_euclid(p) == 1)?;
    let next = (slope * slope - x - u).rem_euclid(p);
    Some((next, (slope * (x - next) - y).rem_euclid(p)))
}

#[test]
fn every_pair_of_points_on_small_curves() {
    // These include points of order two and three, a = 0 and a = −3.
    for (a, b, p) in [(2, 2, 17), (-3, 3, 23), (0, 1, 29), (-1, 0, 31), (1, 1, 5), (2, 3, 97)] {
        let curve = Curve::new(&a, &b, &p).unwrap();
        let point = |plain: Plain| -> Point {
            plain.map_or((&curve).identity(), |(x, y)| curve.point(&x, &y).unwrap())
        };
        let mut points = vec![None];
        for (x, y) in (0..p * p).map(|at| (at / p, at % p)) {
            let on_curve = (x * x * x + a * x + b - y * y) % p == 0;
            assert_eq!(curve.point(&x, &y).is_ok(), on_curve);
            points.extend(on_curve.then_some(Some((x, y))));
        }
        for &first in &points {
            for &second in &points {
                let mut ours = point(first);
                (&curve).multiply(&mut ours, &point(second));
                assert_eq!(ours, point(sum(first, second, a, p)));
            }
            let mut expected = None;
            for k in 0..2 * p {
                assert_eq!(curve.multiple(&k, &point(first)), point(expected));
                assert_eq!(
                    curve.multiple(&-k, &point(first)),
                    point(expected.map(|(x, y)| (x, (p - y) % p)))
                );
                assert_eq!(
                    Method::Ladder.pow(&mut &curve, &point(first), &k).unwrap(),
                    point(expected)
                );
                expected = sum(expected, first, a, p);
            }
        }
    }
}

#[test]
fn bad_curves_and_points_are_refused() {
    for (a, b, p) in [(0, 0, 17), (-3, 2, 17), (2, 2, 15), (1, 1, 3), (2, 2, -17)] {
        assert!(Curve::new(&a, &b, &p).is_err(), "{a}, {b}, {p}");
    }
    let x_is_p_or_more = [&[2][..], &[0xff; 32]].concat();
    for point in [vec![], vec![0], vec![4; 65], vec![4; 64], x_is_p_or_more] {
        assert!(PublicKey::from_ec_point(NamedCurve::P256, &point).is_err(), "{point:?}");
    }
}
