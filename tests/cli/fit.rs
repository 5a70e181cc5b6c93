//! `desvc fit`.

use serde_json::Value;

use crate::common::Folder;

const TIMES: [&str; 8] = ["0.5", "1.25", "2", "3.75", "0.125", "7", "1200.5", "4.5"];

fn fit_law(arguments: &str) -> Value {
    Folder::empty().run(&format!("fit --json --law {arguments}")).exits(0).json()
}

/// The fit's value of a statistic, over the target's.
fn ratio(report: &Value, statistic: &str) -> f64 {
    let pair = &report["statistics"][statistic];
    pair["fit"].as_f64().unwrap() / pair["target"].as_f64().unwrap()
}

/// A head, and then a row for each time. In `row`, `#` is its number, `T` the time and `C` that with a comma.
fn table(head: &str, row: &str) -> String {
    let rows = TIMES.iter().enumerate().map(|(at, time)| {
        row.replace('#', &at.to_string()).replace('T', time).replace('C', &time.replace('.', ","))
    });
    head.to_owned() + &rows.collect::<String>()
}

#[test]
fn a_lognormal_law_takes_two_phases_and_the_output_is_a_model() {
    let report = fit_law("'lognormal(1.6, 1)'");
    assert_eq!((&report["phases"], &report["poor"]), (&2.into(), &false.into()));
    assert!((report["statistics"]["p99"]["target"].as_f64().unwrap() - 50.72).abs() < 0.01);
    for (statistic, error) in [("mean", 1e-6), ("sd", 0.02), ("p90", 0.03), ("p99", 0.03), ("p99.9", 0.03)] {
        assert!((ratio(&report, statistic) - 1.0).abs() < error, "{statistic}: {report}");
    }
    let folder = Folder::empty();
    let text = folder.run("fit --law 'lognormal(1.6, 1)' --name work").exits(0).stdout;
    assert!(text.ends_with(&(report["declaration"].as_str().unwrap().replace("service", "work") + "\n")));
    folder.write("model.des", text + "proc p0() { post(Done, work); } proc Done() {}");
    folder.run("check model.des").exits(0);
}

#[test]
fn a_law_of_phases_is_recovered() {
    assert_eq!(fit_law("'exp(1/4)'")["declaration"], "dist service = exp(0.25);");
    assert_eq!(fit_law("'gamma(9, 3)' --phases 10")["declaration"], "dist service = erlang(9, 3);");
    let report = fit_law("'mixture(9: erlang(2, 1), 1: exp(0.1))'");
    let [first, second] = &report["branches"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!((&first["phases"], &first["weight"], &second["phases"]), (&2.into(), &0.9.into(), &1.into()));
}

#[test]
fn each_named_law_has_its_own_statistics() {
    for (law, expected) in [
        ("uniform(2, 6)", [4.0, 1.1547, 5.6]),
        ("weibull(0.5, 1)", [2.0, 4.4721, 5.3019]),
        ("pareto(3, 2)", [3.0, 1.7321, 4.3089]),
        ("triangular(0, 1, 4)", [1.6667, 0.8498, 2.9046]),
        ("gamma(0.5, 0.5)", [1.0, 2f64.sqrt(), 2.7055]),
        ("histogram([0, 1, 3], [1, 1])", [1.25, 0.8780, 2.6]),
    ] {
        let report = fit_law(&format!("'{law}' --phases 1"));
        for (statistic, expected) in ["mean", "sd", "p90"].into_iter().zip(expected) {
            let found = report["statistics"][statistic]["target"].as_f64().unwrap();
            assert!((found - expected).abs() < 1e-4, "{law}: {statistic} is {found}");
        }
    }
}

#[test]
fn a_poor_fit_says_so_and_keeps_the_mean() {
    Folder::empty()
        .run("fit --law 'uniform(2, 6)'")
        .exits(0)
        .says("The fit is poor at: sd")
        .says("--phases 12");
    Folder::empty().run("fit --law 'pareto(1.5, 1)' --phases 2").exits(0).says("variance is infinite");
    let report = fit_law("'dirac(3)' --phases 3");
    assert_eq!(
        (&report["poor"], &report["declaration"]),
        (&true.into(), &"dist service = erlang(3, 1);".into())
    );
}

#[test]
fn what_is_no_law_of_times_is_refused() {
    for (law, message) in [
        ("normal(5, 1)", "not a law of times"),
        ("exp(0)", "not a law of times"),
        ("uniform(-1, 1)", "not a law of times"),
        ("pareto(1, 1)", "infinite"),
        ("exp(1/0)", "not a finite number"),
        ("mixture(-1: exp(1), 2: exp(2))", "not weights"),
        ("lognormel(1, 1)", "did you mean `lognormal`"),
        ("exp(now())", "cannot read the state"),
        ("exp(1); var x: nat", "not a distribution"),
    ] {
        Folder::empty().run(&format!("fit --law '{law}'")).exits(2).says(message);
    }
    Folder::empty().run("fit --law 'exp(1)' --name proc").exits(2).says("no keyword");
}

#[test]
fn the_same_values_give_the_same_law_however_they_are_saved() {
    let fit = |content: &[u8], arguments: &str| {
        let folder = Folder::empty();
        folder.write("times.csv", content);
        let report = folder.run(&format!("fit times.csv --json --phases 2 {arguments}")).exits(0).json();
        (report["count"].clone(), report["statistics"].clone(), report["declaration"].clone())
    };
    let expected = fit(table("", "T\n").as_bytes(), "");
    assert_eq!((&expected.0, &expected.1["mean"]["target"]), (&8.into(), &152.453125.into()));
    for (text, arguments) in [
        (table("time\n", "T\n"), ""),
        (table("\u{FEFF}time\r\n", "T\r\n"), "--column time"),
        (table("time\r", "T\r"), ""),
        (table("time,\n", "T,\n"), ""),
        (table("time\n", "C\n"), ""),
        (table("time in s\n", "C\n"), "--column 'time in s'"),
        (table("", "C\n"), ""),
        (table("", "#,T\n"), ""),
        (table("", "5 T\n"), "--column 2"),
        (table("id;time\n", "#;C\n"), ""),
        (table("sep=;\nid;time;note\n", "#;C;a, b\n"), "--column time"),
        (table("id\ttime\n", "#\tC\n"), ""),
        (table("id | time\n", "# | T\n"), "--column TIME"),
        (table("\"job\",\"time\"\n", "\"a, \"\"b\"\"\nc\",\"C\"\n"), ""),
        (table("job, time\n", "a, \"T\"\n"), ""),
        (table("Service times, March 2026\n\ntime\n", "T\n\n"), ""),
        (table("Service times, March\njob,time\n", "a,T\n,\n"), ""),
        (table("Service times;;\n;;\njob;time;status\n", "a;C;200\n"), "--column time"),
        (table("Exported,2026\n\njob,time\n", "a,T\n"), ""),
        (table("2026-03-01\ntime\n", "T\n"), ""),
        (table("time\nid,time\n", "#,T\n"), "--column time"),
        (table("# a comment\njob,time\nb,\n", "a,T\njob,time\n"), ""),
        (table("time\n", "\"T\"\n").replace("1200", "1,200"), ""),
        (table("id;time\n", "#;C\n").replace("1200", "1.200"), ""),
        (TIMES.iter().rev().map(|time| format!("{time}e0\n")).collect(), ""),
    ] {
        assert_eq!(fit(text.as_bytes(), arguments), expected, "{text}");
    }
    let text = table("\u{FEFF}größe\ttime\r\n", "a\tT\r\n");
    assert_eq!(fit(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), ""), expected);
    assert_eq!(fit(&[b"\xB5s\n", table("", "T\n").as_bytes()].concat(), "--column µs"), expected);
}

#[test]
fn a_bad_value_is_refused_with_its_line() {
    for (text, line, message) in [
        ("time\n1\n\n\n-2\n3\n", 5, "is negative"),
        ("time\r\n1\r\nfast\r\n3\r\n", 3, "not a number"),
        ("time\nfast\n2\n3\n", 2, "not a number"),
        ("NaN\n2\n3\n", 1, "not a number"),
        ("time\n1\ninf\n3\n", 3, "not a number"),
        ("time\n12 ms\n1 s\n", 2, "not a number"),
        ("job;time\na;1.5\nb;2,5\nc;3.5\n", 3, "not a number"),
        ("job,time\na,1\nb,2,5\nc,3\n", 3, "has 3 cells"),
        ("time,job\n1,a\n2,b\n3,\"c\n4,d\n", 4, "never closed"),
        ("job,time\na,1\nb,2\nTotal,3\n", 4, "sums up"),
        ("job,time\na,900\nb,\"1,200\"\n", 3, "--decimal"),
    ] {
        let folder = Folder::empty();
        folder.write("times.csv", text);
        let report = folder.run("fit times.csv --json").exits(2).says(message).json();
        assert_eq!(report["diagnostics"][0]["line"], line, "{text}");
    }
}

#[test]
fn what_a_file_leaves_open_is_asked_for() {
    let folder = Folder::empty();
    folder.write("two.csv", "wait,work\n5,900\n1,\"1,200\"\n");
    folder.run("fit two.csv").exits(2).says("one of `wait`, `work`");
    folder.run("fit two.csv --column wrok").exits(2).says("no column `wrok`");
    let report = folder.run("fit two.csv --column work --decimal point --phases 1 --json").exits(0).json();
    assert_eq!(report["statistics"]["mean"]["target"], 1050.0);
    for (text, message) in [("", "no times"), ("time\n", "no times"), ("0\n0\n", "only times of 0")] {
        folder.write("few.csv", text);
        folder.run("fit few.csv").exits(2).says(message);
    }
}

#[test]
fn the_plot_draws_both_tails_and_spares_the_input() {
    let folder = Folder::empty();
    folder.write("times.csv", table("", "T\n"));
    folder.run("fit times.csv --phases 2 --plot tails.svg").exits(0);
    let picture = folder.read("tails.svg");
    assert_eq!([">data<", ">fit<", "NaN", "inf"].map(|text| picture.matches(text).count()), [2, 2, 0, 0]);
    folder.run("fit times.csv --plot times.csv").exits(2).says("never overwritten");
}
