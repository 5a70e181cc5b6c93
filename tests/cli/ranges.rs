//! Claims about all values in ranges of the parameters.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::case::Case;
use crate::common::Folder;

/// Its parameters stand in a rate, in a delay, in a chance and in amounts. A hand-over takes no time.
const MODEL: &str = "
    param a, b, p: real;
    assume a > 0 && b > 0 && 0 <= p <= 1;
    var n: nat;
    proc Arrive() rate a { record lost = n == 3; if n < 3 { n += 1; post(Leave, exp(b)); } }
    proc Leave() { n -= 1; post(Check, dirac(0)); }
    proc Check() { prob p { record paid = a + n; } }";

#[test]
fn true_claims_are_proved_and_their_twins_refuted() {
    let checked: usize = Case::all("tests/cases/ranges").map(|case| case.check(|_| true)).sum();
    assert!(checked > 0);
}

#[test]
fn the_value_at_a_point_lies_in_the_enclosure_of_its_ranges() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(21);
    let measures = [
        "average(n * p)",
        "mean(lost)",
        "frequency(paid)",
        "total(paid until n == 3)",
        "total(paid within 2)",
        "probability(n == 3 within 1)",
    ];
    for measure in measures {
        let [a, b, p] = [1.0, 1.0, 0.2].map(|unit| unit * f64::from(random.random_range(2..8)) / 2.0);
        let ranges =
            format!("assume {a} <= a <= {a} + 0.5 && {b} <= b <= {b} + 0.5 && {p} <= p <= {p} + 0.1;");
        let folder = Folder::with(MODEL, &format!("{ranges} claim {measure} == ?;"));
        let enclosure = |params: &str| {
            let json = folder
                .run(&format!("synth model.des certs.des --json --precision 0.05 {params}"))
                .exits(0)
                .json();
            [0, 1].map(|end| json["claims"][0]["enclosure"][end].as_f64().unwrap())
        };
        let [low, high] = enclosure("");
        for _ in 0..3 {
            let [x, y, z] = [(); 3].map(|()| f64::from(random.random_range(1..50)) / 100.0);
            let point = format!("--param a={:.3} --param b={:.3} --param p={:.3}", a + x, b + y, p + z / 5.0);
            let [least, most] = enclosure(&point);
            assert!(low <= most && least <= high, "{measure} at {point} is outside [{low}, {high}]");
        }
    }
}
