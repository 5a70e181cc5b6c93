//! What `desvc prove` tells the user, and the corners of the obligations.

use serde_json::{Value, json};

use crate::common::{CERTS, Folder, MODEL, Ran};

const ASSISTANTS: &str = "H(r) = r + 1; d(r) = 1; eps(r) = 1/2;";

fn prove(model: &str, certs: &str, flags: &str) -> Ran {
    Folder::with(model, certs).run(&format!("prove model.des certs.des {flags}"))
}

#[track_caller]
fn failure(model: &str, certs: &str, condition: &str) -> Value {
    let report = prove(model, certs, "--json").exits(1).json();
    let mut obligations = report["obligations"].as_array().unwrap().iter();
    let failed = obligations.find(|one| one["condition"] == condition && one["status"] == "failed");
    failed.unwrap_or_else(|| panic!("{report:#}"))["counterexample"].clone()
}

#[test]
fn a_proof_is_stated_in_words() {
    insta::assert_snapshot!(prove(MODEL, CERTS, "").exits(0).stdout);
}

#[test]
fn a_failure_shows_the_arithmetic_of_the_step() {
    let certs =
        "always reach n == 0; invariant count(Arrive) == 1 && count(Depart) == [n > 0];\nV = n;\nU = n;\n";
    let ran =
        prove(MODEL, &format!("{certs}H(r) = r; d(r) = 1; eps(r) = 1/3;"), "--param lambda=2 --param mu=1")
            .exits(1);
    insta::assert_snapshot!(ran.stderr + &ran.stdout);
}

#[test]
fn the_output_does_not_depend_on_the_jobs() {
    let certs = CERTS.replace("lambda < mu", "lambda != mu");
    let [one, four] =
        [1, 4].map(|jobs| prove(MODEL, &certs, &format!("--json --jobs {jobs}")).exits(1).stdout);
    assert_eq!(one, four);
}

#[test]
fn a_counterexample_lists_every_kind_of_value() {
    let model = "var a: nat[2]; var q: queue<int>; var m: map<nat, bool>;
        proc p0() { post(P, 1, 7, dirac(1)); } proc P(i: 0..2, k: nat) { post(P, i, k, dirac(1)); }";
    let certs = format!(
        "reach a[1] != 3 || len(q) != 1 || !m[2]; invariant count(P(0)) == 0 && count(P(1)) == 1 && all(k == 7 for P(i, k));
         invariant next(P) == now() + 1; exempt true; U = 1; {ASSISTANTS}"
    );
    let found = failure(model, &certs, "Cb");
    assert_eq!((&found["vars"]["a"][1], found["vars"]["q"].as_array().unwrap().len()), (&json!("3"), 1));
    assert_eq!(found["vars"]["m"], json!({"2": true, "default": false}));
    assert_eq!(
        (&found["events"][0]["procedure"], &found["events"][0]["args"]),
        (&json!("P"), &json!(["1", "7"]))
    );
}

#[test]
fn a_dequeued_event_is_named_and_init_has_only_parameters() {
    let blocks = "at Arrive { V = n + 1; U = n + 1; } at Depart { V = n - 1; U = n; }";
    let claim = "always reach n == 0; invariant count(Arrive) == 1 && count(Depart) == [n > 0]";
    assert_eq!(
        failure(MODEL, &format!("{claim}; {blocks} {ASSISTANTS}"), "A")["fired"]["procedure"],
        "Depart"
    );
    let found = failure(MODEL, &format!("{claim} && now() > 0; {blocks} {ASSISTANTS}"), "init");
    assert_eq!(found.as_object().unwrap().keys().collect::<Vec<_>>(), ["params"]);
}

#[test]
fn a_proof_that_says_little_has_a_warning() {
    let model = "var n: nat; proc p0() { post(P, dirac(1)); } proc P() { n := 0; post(P, dirac(1)); }";
    let certs = |claim: &str| format!("{claim} invariant count(P) == 1; exempt true; U = 1; {ASSISTANTS}");
    prove(model, &certs("reach n == 0;"), "").exits(0).says("the goal already holds after `p0`");
    prove(model, &certs("always reach n >= 0;"), "").exits(0).says("no state outside the goal");
    assert_eq!(prove(model, &certs("always reach n == 0;"), "").exits(0).stderr, "");
    failure(model, &certs("always reach n == 1;"), "Cb");
}

/// A walk that moves by `step` and then by -2.
fn walk(step: &str) -> String {
    format!(
        "var x: real = 9; proc p0() {{ post(P, dirac(1)); }} proc P() {{ {step} x := x + s - 2; post(P, dirac(1)); }}"
    )
}

const WALK: &str =
    "reach x <= 0; invariant count(P) == 1; V = x + 2; U = x + 2; H(r) = r; d(r) = 1/2; eps(r) = 1/2;";

#[test]
fn what_has_no_closed_form_is_bounded_or_named() {
    prove(&walk("let t ~ exp(1); let s = exp(-t^2);"), WALK, "").exits(0);
    failure(&walk("let t ~ exp(1); let s = 4 * exp(-t^2);"), WALK, "B");
    let rarely = WALK.replace("eps(r) = 1/2", "eps(r) = 1/4");
    let product = walk("let a ~ exp(1); let b ~ exp(1); let s = a * b;");
    prove(&product, &rarely, "").exits(0);
    failure(&product, &WALK.replace("eps(r) = 1/2", "eps(r) = 9/10"), "Cb");
    prove(&walk("let t ~ exp(1); let s = 7/2 * exp(-t^2);"), &rarely, "")
        .exits(3)
        .says("the expectation of `exp(-sample0^2)` has no closed form")
        .says("desvc explain");
}

#[test]
fn an_infinite_mean_is_no_supermartingale() {
    // The formula for a finite mean, rate / (rate - 2), would be negative at rate 1.
    prove(&walk("let t ~ exp(5); let s = exp(2 * t);"), WALK, "").exits(0);
    failure(&walk("let t ~ exp(1); let s = exp(2 * t);"), WALK, "B");
}

#[test]
fn an_irrational_rate_is_shown_as_one() {
    let model = "var goal: nat; proc p0() { post_rate(P, sqrt(2)); } proc P() { post_rate(P, sqrt(2)); }";
    let found = failure(model, &format!("invariant count(P) == 1; exempt true; U = 1; {ASSISTANTS}"), "Cb");
    assert_eq!(found["sources"][0]["rate"], "~1.41421356237");
}

#[test]
fn a_hint_is_only_advice() {
    let model = walk("let s ~ uniform(0, 2);");
    for hint in ["false", "true", "1 / (x - x) > 0", "x < old(x) - 1"] {
        prove(&model, &format!("{WALK} descent {hint};"), "").exits(0);
        failure(&model, &format!("{} descent {hint};", WALK.replace("eps(r) = 1/2", "eps(r) = 4/5")), "Cb");
    }
}

#[test]
fn a_clause_must_be_defined_only_where_it_is_read() {
    let model = walk("let s ~ uniform(0, 2);");
    prove(&model, &WALK.replace("V = x + 2", "V = x + 2 + 0 * ln(x)"), "").exits(0);
    failure(&model, &WALK.replace("V = x + 2", "V = x + 2 + 0 * ln(x - 1)"), "defined");
    let guarded = format!("{WALK} invariant 1 / x > 0;");
    prove(&model, &guarded, "").exits(0);
    failure(&model, &guarded.replace("reach", "always reach"), "invariant");
}

#[test]
fn a_bound_from_any_state_is_given_for_each_procedure() {
    let model = "var goal: nat; proc p0() { post(A, exp(2)); } proc A() { post(B, dirac(3)); } proc B() { goal := 1; }";
    let certs = format!(
        "invariant count(A) + count(B) == 1; {ASSISTANTS} at A {{ V = 1; U = 2; W = now() + 3; }} at B {{ V = 1; U = 1; W = now(); }}"
    );
    let bound = prove(model, &certs, "--json").exits(0).json()["time_bound"].clone();
    assert_eq!(
        bound,
        json!({"expression": "7/2", "value": 3.5, "rounded": "3.5", "from_state": {"A": "3", "B": "0"}})
    );
    failure(model, &certs.replace("now() + 3", "now() + 2"), "time");
}

#[test]
fn a_theorem_leaves_out_nothing_that_the_proof_used() {
    let model =
        "param p: real; const K = 1; var n: nat; proc A() rate 1 { record w = K; n := min(n + 1, 2); }";
    let certs = "as\u{AD}sume p > 0 // or rather\u{2028} && p >= 50;\n\u{FF49}nvariant n <= 2;\n\
        claim mean(w) <= p { G = 0; step = 1; }\n\
        always re\u{200B}ach ⌊n⌋ == 2; exempt true; U = 2 - n; H(r) = 2; d(r) = 1; eps(r) = 1;";
    let folder = Folder::with(model, certs);
    let ran =
        folder.run("prove model.des certs.des --param K=50").exits(0).says("For K = 50 and all p such that");
    ran.says("    p > 0 && p >= 50\n")
        .says("reaches `⌊n⌋ == 2`")
        .says("    n <= 2\n")
        .says("ratio of expected totals");
    folder.run("prove model.des certs.des --param K=51").exits(1);
}

#[test]
fn memoryless_takes_exponential_delays_as_sources_unless_their_times_are_read() {
    let model = "param lambda, mu: real; assume 0 < lambda < mu; var n: nat;
        proc p0() { post(Arrive, exp(lambda)); }
        proc Arrive() { if n == 0 { post(Depart, exp(mu)); } n += 1; post(Arrive, exp(lambda)); }
        proc Depart() { n -= 1; if n > 0 { post(Depart, exp(mu)); } }";
    let prove = |model: &str, certs: &str| Folder::with(model, certs).run("prove model.des certs.des");
    let certs = format!("{CERTS} memoryless;");
    prove(model, CERTS).exits(1);
    prove(model, &certs).exits(0).says("does not say when the exponential delays of Arrive, Depart end");
    prove(model, &certs.replace("n / (mu - lambda)", "n / mu")).exits(1);
    for reader in [
        "next(Depart) > 1",
        "peek() > 1",
        "rate(Arrive) > 0",
        "before(Arrive, Depart)",
        "any(t > 1 for Depart @ t)",
    ] {
        prove(model, &certs.replace("reach n == 0", &format!("reach {reader}")))
            .exits(2)
            .says("check::memoryless");
    }
    prove(&model.replace("n += 1;", "n += [peek() > now()];"), &certs).exits(2).says("check::memoryless");
    let found = Folder::with(model, "claim average(n) <= ?;").run("synth model.des certs.des").exits(0);
    found.says("memoryless;").says("claim average(n) <= lambda / (mu - lambda) {");
}

/// Fails once, at rate 1.
const UNIT: &str = "var down: bool; proc Fail() rate 1 when !down { down := true; record failed; }";

#[test]
fn a_bound_is_rounded_away_from_the_truth() {
    let never = "probability(false)";
    let sure = "probability(down)";
    let below = "{ G = 0; L = 1; step = 1; }";
    let certs = format!(
        "claim {never} <= 1 / 3 {{ G = 0; }}
         claim {sure} >= 2 / 3 {below}
         claim {sure} >= 1 - exp(-14) {below}
         claim {never} <= 1 - exp(-1e-45) {{ G = 0; }}
         claim {sure} >= 1 - exp(-200) {below}
         claim {never} <= 1e-600 * 1e-600 {{ G = 0; }}"
    );
    let report = prove(UNIT, &certs, "--json").exits(0).json();
    let expected = [
        ("0.333334", 0.333_333_333_333_333_37),
        ("0.666666", 0.666_666_666_666_666_6),
        ("0.999999168471", 0.999_999_168_471_280_8),
        ("1e-45", 1.000_000_000_000_000_1e-45),
        ("1 - 1.3839e-87", 1.0_f64.next_down()),
        ("1e-1200", 0.0_f64.next_up()),
    ];
    for (claim, (text, value)) in report["claims"].as_array().unwrap().iter().zip(expected) {
        assert_eq!(claim["bound"]["rounded"], text);
        // The reader of JSON may be off in the last place.
        assert!((claim["bound"]["value"].as_f64().unwrap() / value - 1.0).abs() < 3e-16, "{claim}");
        assert!(report["summary"].as_str().unwrap().contains(&format!(" ({text})")), "{text}");
    }
}

#[test]
fn only_a_proved_claim_has_an_enclosure() {
    let model = "proc Tick() rate 1 / 3 { record ticked; }";
    let claim = |value: &str| {
        let certs = format!("claim frequency(ticked) == {value} {{ G = 0; M = 0; growth = 0; step = 3; }}");
        prove(model, &certs, "--json")
    };
    let proved = claim("1 / 3").exits(0).says("is exactly 1 / 3 (0.333333 to 0.333334).").json();
    let [low, high] = [0, 1].map(|end| proved["claims"][0]["enclosure"][end].as_f64().unwrap());
    assert!(low < high && low <= 1.0 / 3.0 && 1.0 / 3.0 <= high && high - low < 1e-15);
    assert_eq!(claim("1 / 4").exits(1).json()["claims"][0]["enclosure"], Value::Null);
}

/// The printed formula is read back as a delay, whose value the prover must then confirm at each edge.
#[test]
fn a_printed_time_bound_holds_at_the_edges_of_its_assumptions() {
    let certs = "reach done; invariant count(Go) == 1; exempt true; U = 1; H(r) = 1; d(r) = 1; eps(r) = 1;
        W = next(Go);";
    let model = |start: &str| {
        format!(
            "param a, b: real; assume 0 <= a <= 1 && b >= 0; var done: bool;
             proc p0() {{ {start} }} proc Go() {{ done := true; }}"
        )
    };
    let starts = [
        "if a > 0 { let x ~ uniform(0, a); post(Go, dirac(100 * (1 - x / a))); } else { post(Go, dirac(100)); }",
        "post(Go, dirac(if a + b > 0 then 1 - a / (a + b) - b / (a + b) + 1 else 2));",
        "if b > 0 { post(Go, exp(b)); } else { post(Go, dirac(0)); }",
        "if a < 1 { let k ~ geometric(1 - a); post(Go, dirac(k * (1 - a))); } else { post(Go, dirac(7)); }",
    ];
    for start in starts {
        let report = prove(&model(start), certs, "--json").exits(0).json();
        let printed = report["time_bound"]["expression"].as_str().unwrap();
        let read_back = model(&format!("post(Go, dirac({printed}));"));
        for edge in ["--param a=0 --param b=0", "--param a=1 --param b=0", "--param a=1/2 --param b=2"] {
            let [exact, shown] = [&model(start), &read_back].map(|model| {
                let report = prove(model, certs, &format!("--json --second-look 0 {edge}")).exits(0).json();
                report["time_bound"]["value"].as_f64().unwrap()
            });
            assert_eq!(shown, exact, "{printed} with {edge}");
        }
    }
}

#[test]
fn a_condition_is_no_bound_deadline_or_level() {
    let measures = [
        "average(down) <= 1 / 2 < 1",
        "average(down) <= small",
        "average(down) in [0, small]",
        "probability(down within 1 < 2) <= 1",
        "probability(down at true) <= 1",
        "total(down within small) <= 1",
        "quantile(failed, 0.5 < 1) <= 1",
    ];
    for claim in measures {
        let certs = format!("def small = 1 < 2; claim {claim};");
        prove(UNIT, &certs, "").exits(2).says("must be a number, and this is a condition");
    }
}

#[test]
fn a_condition_that_the_clock_can_make_true_gets_a_warning() {
    let check = |measure: &str| {
        let certs = format!("def past(t, x) = t - x > 0; def age = now() / 2; claim {measure} <= 1;");
        Folder::with(UNIT, &certs).run("check model.des certs.des").exits(0)
    };
    check("probability(down && now() == 24)").says("`probability(a at T)`");
    check("probability(down before past(age, 5))").says("`probability(a within T)`");
    check("total(down until !(now() < 1))").says("`total(e within T)`");
    for harmless in
        ["probability(down && now() <= 24)", "probability(down && past(5, age))", "total(age until down)"]
    {
        assert!(!check(harmless).stderr.contains("clock_condition"), "{harmless}");
    }
}

#[test]
fn a_claim_that_is_decided_at_the_start_says_so() {
    prove(UNIT, "claim total(1 until !down) <= 0 { G = 0; }", "").exits(1).says("prove::decided_at_start");
    prove(UNIT, "claim probability(down before !down) <= 0 { G = 0; }", "")
        .exits(0)
        .says("prove::decided_at_start")
        .says("No event counts for the claim, since `!down` holds as a run starts.");
    let open = prove(UNIT, "claim total(1 until down) <= 1 { G = 1; }", "").exits(0);
    assert!(open.stderr.is_empty(), "{open:?}");
}
