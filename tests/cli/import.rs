//! `desvc import`. In `python/tests/test_storm.py`, Storm compares the values of models and of their imports.

use crate::common::{Folder, Ran};

const WORKSHOP: [&str; 2] =
    [include_str!("../prism/workshop.prism"), include_str!("../prism/workshop.props")];
const CORNERS: [&str; 2] = [include_str!("../prism/corners.prism"), include_str!("../prism/corners.props")];
const COUNTER: &str = "ctmc const int K; module M n : [0..K]; [up] n<K -> 2 : (n'=n+1); endmodule
    rewards \"held\" true : n; endrewards rewards \"steps\" [up] true : 1; endrewards";

/// Imports into the folder `out`.
fn import([model, properties]: [&str; 2], flags: &str) -> (Folder, Ran) {
    let folder = Folder::empty();
    folder.write("in.prism", model);
    folder.write("in.props", properties);
    let ran = folder.run(&format!("import in.prism in.props -o out {flags}"));
    (folder, ran)
}

/// A file that an import wrote, without its comments and on one line.
fn code(folder: &Folder, name: &str) -> String {
    let text = folder.read(&format!("out/{name}.des"));
    let lines = text.lines().map(|line| line.split("//").next().unwrap());
    lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn holds(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in\n{text}"));
}

#[test]
fn the_manual_shows_what_is_read_and_written() {
    let (folder, ran) = import(WORKSHOP, "--param wear=0.1");
    ran.exits(0).says("Wrote model.des, outage.des, shift.des, 3.des");
    let written = ["model", "3"].map(|name| folder.read(&format!("out/{name}.des")));
    let [model, third] = written.each_ref().map(|text| text.split_once('\n').unwrap().1);
    holds(include_str!("../../docs/import.md"), &[WORKSHOP[0], WORKSHOP[1], model, third]);
}

#[test]
fn the_corners_of_the_language_keep_their_meaning() {
    let (folder, ran) = import(CORNERS, "");
    ran.exits(0);
    holds(
        &code(&folder, "model"),
        &[
            "const slow = 0.5; const skip_ = ln(8) / ln(2) / 3e0;",
            "var tokens: int = 1;",
            "var prob_: nat;",
            "def ready_Right = c < N && (fast => tokens >= 0);",
            "proc Right_1() rate skip_ when ready_Right",
            "let new_a = b; b := a; a := new_a;",
            "b := (b - 6) % 4 + 1;",
            "rate floor(2^a) * floor(2^c) when (a >= 2) == (b != 2)",
        ],
    );
    let claims = [
        "probability(full before deadlock within T - 1) == ?",
        "probability(full within T) <= 1 - 0.25",
        "probability(tokens == 1 && a == 0 && b == 1 && c == 1 && d == 2 && prob_ == 0 at T) == ?",
        "total(mixed_rate within T) == ?",
        "expected(mixed at T) == ?",
        "average(reward_rate) == ?",
        "total(1 until full) == ?",
    ];
    for (number, claim) in (1..).zip(claims) {
        assert_eq!(code(&folder, &number.to_string()), format!("claim {claim};"));
        folder.run(&format!("check out/{number}.des")).exits(0);
    }
}

#[test]
fn open_constants_become_parameters() {
    let properties = "const double T; const double unused; P=? [ F<=T n=K ];";
    let model = code(&import([COUNTER, properties], "").0, "model");
    assert!(model.starts_with("param K: int; param T: real; assume K >= 0; var"), "{model}");
    let model = code(&import([COUNTER, properties], "--param K=4,T=1/2").0, "model");
    assert!(model.starts_with("const K = 4; const T = 1 / 2;"), "{model}");
    for (flags, error) in [("K=0.5", "param::value"), ("k=1", "did you mean `K`?"), ("K=1,K=2", "twice")] {
        import([COUNTER, properties], &format!("--param {flags}")).1.exits(2).says(error);
    }
}

#[test]
fn an_update_out_of_range_is_undefined() {
    for (update, is_defined) in [("min(2*n, 4)", true), ("2*n", false), ("n-1", false)] {
        let model = format!("ctmc module M n : [1..4] init 2; [] true -> (n'={update}); endmodule");
        let (folder, _) = import([&model, "P=? [ F<=50 n=3 ]"], "");
        let ran = folder.run("simulate out/1.des --runs 3");
        assert_eq!(ran.code == Some(0), is_defined, "{ran:?}");
    }
}

#[test]
fn a_property_that_cannot_be_said_does_not_stop_the_others() {
    let properties = r#"
        P=? [ X n=1 ];
        P=? [ F[1,2] n=1 ];
        filter(max, P=? [ F n=1 ]);
        P=? [ F P>0.5 [ F n=1 ] ];
        R{"hold"}=? [ S ];
        "../model": S>0.5 [ n=K ];
        "model": R{"steps"}=? [ S ];
        "Model": R{"held"}<=9 [ F n=K ];"#;
    let (folder, ran) = import([COUNTER, properties], "");
    let ran = (2..=7).fold(ran.exits(0), |ran, line| ran.says(&format!("in.props:{line}:")));
    ran.says("did you mean `held`?").says("cannot be strict");
    assert_eq!(crate::common::entries(&folder.path("out")).len(), 4);
    assert_eq!(code(&folder, "_._model"), "claim average(n == K) >= 0.5;");
    assert_eq!(code(&folder, "model_7"), "claim frequency(steps) == ?;");
    assert_eq!(
        code(&folder, "Model_8"),
        "claim total(held until n == K) <= 9; claim probability(n == K) >= 1;"
    );

    let (folder, ran) = import([COUNTER, "P=? [ X n=1 ];"], "");
    ran.exits(2).says("in.props:1:7");
    assert!(!folder.path("out").exists());
}

#[test]
fn many_modules_on_one_action_are_one_source() {
    let copies: String = (1..30).map(|i| format!("module M{i} = M0 [x0=x{i}] endmodule ")).collect();
    let model = format!(
        "ctmc module M0 x0 : bool; [t] true -> 0.5 : (x0'=true) + 0.5 : (x0'=false); endmodule {copies}"
    );
    let (folder, ran) = import([&model, ""], "");
    ran.exits(0);
    assert_eq!(code(&folder, "model").matches("proc ").count(), 1);
}

#[test]
fn bad_models_get_located_errors() {
    let with = |body: &str| format!("ctmc\nmodule M n : [0..3];\n{body}\nendmodule");
    let formulas: String = (0..6000).map(|i| format!(" formula f{i} = f{};", i + 1)).collect();
    let copies: String = (0..2500).map(|i| format!(" module C{i} = M [n=n{i}] endmodule ")).collect();
    let cases = [
        ("\nmdp module M endmodule".to_owned(), "import::model_type", "2:1"),
        ("module M endmodule".to_owned(), "import::model_type", "1:1"),
        ("ctmc".to_owned(), "import::empty", "1:1"),
        (with("[] n<3 -> 1 : (n'=n+1)"), "expected `;`", "4:1"),
        (with("[] n<3 -> 1 : (n'=n/2);"), "import::type", "3:19"),
        (with("[] n -> 1 : true;"), "import::type", "3:4"),
        (with("[] m<3 -> 1 : true;"), "import::unknown_name", "3:4"),
        (with("[] true -> (n'=1) & (n'=2);"), "import::update", "3:22"),
        (with("endmodule module O [] true -> (n'=1);"), "import::update", "3:32"),
        (with("m : [0..n];"), "import::not_constant", "3:9"),
        (with("") + " module O = M [a=b] endmodule", "import::repeated", "4:18"),
        (with("") + " formula f = f + 1;", "import::cycle", "4:19"),
        (with("") + " init n>0 endinit", "single state", "4:16"),
        (with("") + " system M endsystem", "import::unsupported", "4:11"),
        (with("[] true -> 1e99999 : true;"), "limit::token", "3:12"),
        (with(&format!("[] {}true -> true;", "!".repeat(50_000))), "limit::nesting", "3:"),
        (with("") + &formulas, "limit::depth", "4:"),
        (with(&format!("[] true -> n{} : true;", "+n".repeat(1000))) + &copies, "limit::unrolled", "3:"),
    ];
    for (model, error, place) in cases {
        import([&model, ""], "").1.exits(2).says(error).says(&format!("in.prism:{place}"));
    }
}

#[test]
fn only_what_an_import_wrote_is_replaced() {
    let (folder, _) = import([COUNTER, "S=? [ n=0 ]"], "--param K=1");
    folder.run("import in.prism in.props -o out --param K=2").exits(0);
    let edited = folder.read("out/1.des") + "invariant n <= K;\n";
    folder.write("out/1.des", &edited);
    folder.run("import in.prism in.props -o out --param K=3").exits(2).says("output::exists");
    assert_eq!(folder.read("out/1.des"), edited);
    holds(&code(&folder, "model"), &["const K = 2;"]);
}
