//! Files as people bring them: encodings, pasted mathematics, slips, and input past the limits.

use std::os::unix::process::CommandExt;

use crate::common::{CERTS, Folder, MODEL, Ran};

/// All its characters exist in Windows-1252.
const ACCENTED_MODEL: &str =
    "// Größe – µ\nparam µ: real;\nvar größe: nat;\nproc p0() {\u{A0}größe := 2 × 3²; }\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_and_line_end_reads_the_same() {
    let encodings: [fn(&str) -> Vec<u8>; 8] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| utf16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ];
    let folder = Folder::with("", "reach gro\u{308}ße > μ;");
    let mut errors = Vec::new();
    for encode in encodings {
        folder.write("a b/the model.des", encode(ACCENTED_MODEL));
        folder.run("check 'a b/the model.des' certs.des").exits(0);
        folder.write("model.des", encode(&ACCENTED_MODEL.replace('3', "m")));
        errors.push(folder.run("check model.des").exits(2).says("model.des:4:26").stderr);
    }
    assert!(errors.iter().all(|error| *error == errors[0]), "{errors:#?}");
}

#[test]
fn mathematics_pasted_from_a_paper_is_read() {
    let model = "param 𝜆, μ₁: real; assume 0 < λ ∧ λ ≤ 𝜇₁ ∨ ¬(λ ≠ 1); var ﬂow: real;
        proc p0() { flow ∼ unif(−1, 2·λ²); post(P, δ(⌈flow⌉ – 1)); } proc P() { }";
    Folder::with(model, "reach flow ≥ 1 ⇒ flow ⩽ 2; ϵ(r) = λ⁻¹;").run("check model.des certs.des").exits(0);
}

#[test]
fn what_is_not_text_is_named() {
    let folder = Folder::with(MODEL, CERTS);
    folder.write("paper.des", "%PDF-1.7");
    folder.write("binary.des", b"PK\x03\x04\0\x08 some bytes");
    folder.write("empty.des", "");
    folder.run("check paper.des").exits(2).says("is a PDF document");
    folder.run("check binary.des").exits(2).says("is not text");
    folder.run("check empty.des certs.des").exits(2).says("`empty.des` is empty");
    folder.run("check . certs.des").exits(2).says("name a file in that folder");
}

#[test]
fn swapped_files_are_one_error() {
    let folder = Folder::with(MODEL, CERTS);
    for (files, cause) in [
        ("certs.des model.des", "the two files are swapped"),
        ("model.des model.des", "is a model, not a certificate"),
        ("certs.des certs.des", "is a certificate, not a model"),
    ] {
        assert_eq!(messages(&folder.run(&format!("check {files} --json")).exits(2).says(cause)).len(), 1);
    }
}

fn messages(ran: &Ran) -> Vec<String> {
    let report = ran.json();
    report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|error| format!("{} {}", error["message"], error["help"]))
        .collect()
}

#[test]
fn each_slip_gives_one_error_that_names_its_cause() {
    let slips = [
        ("n := n + 1;", "n = n + 1;", "an assignment is written `:=`"),
        ("n := n + 1;", "n := n + 1", "a `;` is missing"),
        ("n := n + 1;", "n *= 2;", "write it out"),
        ("n := n + 1;", "n++;", "`n += 1;`"),
        ("n := n + 1;", "if random() < 0.5 { }", "`prob 0.5"),
        ("n := n + 1;", "let t = np.random.exponential(2);", "`let x ~ exp(2);`"),
        ("n := n + 1;", "let t = env.now;", "`now()`"),
        ("n := n + 1;", "q.append(1);", "`enqueue(q, e);`"),
        ("n := n + 1;", "return;", "no `return`"),
        ("n := n + 1;", "return n + 1;", "no `return`"),
        ("n := n + 1;", "if n > 0 { } elif n > 1 { } else { }", "`else if`"),
        ("n := n + 1;", "while (n > 0) { }", "no `while`"),
        ("n := n + 1;", "for i in range(3) { }", "`0..3`"),
        ("n := n + 1;", "n := sum(i for i in range(3));", "`0..3`"),
        ("n := n + 1;", "if n > 0: skip;", "in braces"),
        ("n := n + 1;", "n := 1 if n > 0 else 2;", "`if c then a else b`"),
        ("n := n + 1;", "post(Depart, 1 + exp(2));", "`let x ~ exp(2);`, and then write `dirac(1 + x)`"),
        ("n := n + 1;", "post(Depart, max(0, normal(1, 2)));", "`dirac(max(0, x))`"),
        ("n := n + 1;", "remove k from n;", "`remove x from q if c;`"),
        ("proc Arrive() {", "proc Arrive() when n > 0 {", "`proc P() rate e when c"),
        ("n := n + 1;", "n := 2n;", "needs its `*`"),
        ("n := n + 1;", "Depart();", "never called"),
        ("n := n + 1;", "while n > 0 { skip; }", "no `while`"),
        ("n := n + 1;", "prob 0,5 { skip; }", "decimal comma"),
        ("n := n + 1;", "post(Depart, dirac(0,5));", "decimal comma"),
        ("n := n + 1;", "post_rate(Depart, 1,5);", "decimal comma"),
        ("n := n + 1;", "post(Depart(1), dirac(1));", "follow the name"),
        ("if n == 0 {", "if n == 0 then {", "not `then`"),
        ("if n == 0 { post_rate(Depart, mu); }", "if n == 0 then post_rate(Depart, mu);", "not `then`"),
        ("if n == 0 {", "if n = 0 {", "a comparison is written `==`"),
        ("var n: nat = 0;", "var n: nat := 0;", "a definition is written `=`"),
        ("var n: nat = 0;", "var n = 0;", "gives a type"),
        ("// This runs", "# This runs", "starts with `//`"),
        ("lambda); }\n\nproc Arrive", "lambda);\n\nproc Arrive", "a `}` is missing"),
        ("V = n;", "V = n", "a `;` is missing"),
        ("V = n;", "V := n;", "a definition is written `=`"),
        ("V = n;", "V = n; V = 2 * n;", "`V` is given twice"),
        ("V = n;", "V = n ** 2;", "a power is written `^`"),
        ("V = n;", "def f(k) = f(k - 1); V = f(n);", "`f` is recursive"),
        ("d(r) = 1;", "d(r) = 0,5;", "write `0.5`"),
        ("eps(r) = mu", "eps(r) = n * mu", "`eps` cannot read the state"),
        ("assume lambda < mu;", "assume lambda < mu + n;", "`assume` cannot read the state"),
        ("invariant count", "invarient count", "did you mean `invariant`?"),
        ("always reach n == 0;", "always n == 0;", "`reach`"),
    ];
    for (right, wrong, cause) in slips {
        assert!(MODEL.contains(right) || CERTS.contains(right), "{right}");
        let folder = Folder::with(&MODEL.replace(right, wrong), &CERTS.replace(right, wrong));
        let messages = messages(&folder.run("check model.des certs.des --json").exits(2));
        assert!(matches!(&messages[..], [only] if only.contains(cause)), "{wrong}: {messages:#?}");
    }
}

/// Checks a model with 2 GB of address space.
fn check_capped(model: &str) -> Ran {
    let folder = Folder::with(model, "");
    let mut command = folder.command(&["check", "model.des", "--json"]);
    let cap = libc::rlimit { rlim_cur: 2 << 30, rlim_max: 2 << 30 };
    // SAFETY: `setrlimit` is a plain system call.
    unsafe {
        command.pre_exec(move || {
            if libc::setrlimit(libc::RLIMIT_AS, &cap) == 0 {
                Ok(())
            } else {
                Err(std::io::Error::last_os_error())
            }
        })
    };
    command.output().unwrap().into()
}

fn in_p0(statement: &str) -> String {
    format!("var x: real; proc p0() {{ {statement} }}")
}

fn nested(open: &str, core: &str, close: &str, levels: usize) -> String {
    format!("{}{core}{}", open.repeat(levels), close.repeat(levels))
}

/// `links` definitions, each made by `link` from the name of the one before it.
fn chain(first: &str, links: usize, link: impl Fn(&str) -> String) -> String {
    let defs: String =
        (1..=links).map(|i| format!("def f{i}(y) = {};\n", link(&format!("f{}", i - 1)))).collect();
    format!("def f0(y) = y; {defs} {}", in_p0(&format!("x := f{links}({first});")))
}

/// The same of `fn`s.
fn calls(links: usize, link: impl Fn(&str) -> String) -> String {
    let fns: String =
        (1..=links).map(|i| format!("fn f{i}() {{ {} }}\n", link(&format!("f{}", i - 1)))).collect();
    format!("fn f0() {{ x := 1; }} {fns} {}", in_p0(&format!("f{links}();")))
}

#[test]
fn input_past_a_limit_is_refused_at_its_place() {
    let cases = [
        ("nesting", in_p0(&format!("x := {};", nested("(", "1", ")", 100_000)))),
        ("nesting", in_p0(&format!("x := {}1;", "-".repeat(100_000)))),
        ("nesting", in_p0(&nested("if true {", "", "}", 50_000))),
        ("nesting", format!("var q: {};", nested("queue<", "nat", ">", 50_000))),
        ("depth", chain("x", 10_000, |f| format!("{f}(y) + 1"))),
        ("depth", calls(10_000, |f| format!("{f}();"))),
        ("unrolling", calls(60, |f| format!("{f}(); {f}();"))),
        ("name", in_p0(&format!("let {} = 1;", "y".repeat(1_000)))),
        ("literal", in_p0(&format!("x := {};", "9".repeat(1_000_000)))),
        ("exponent", in_p0("x := 1e999999999999999999999;")),
        ("exponent", in_p0("x := 9^9^9^9;")),
        ("exponent", in_p0("x := x^1000000;")),
        ("constant", chain("3", 100, |f| format!("{f}(y * y)"))),
        ("array", in_p0("") + "var a: nat[1000000000000000000000];"),
        ("array", in_p0("") + "var a: nat[1000][1000][1000];"),
        ("range", in_p0("for i in 0..1000000000 { skip; }")),
        ("range", in_p0("") + "proc P(i: 0..1000000000) { }"),
        ("unrolling", in_p0("for i in 0..9999 { for j in 0..9999 { for k in 0..9999 { x := x; } } }")),
        ("unrolling", chain("1", 60, |f| format!("{f}(2 * y) + {f}(2 * y + 1) + x"))),
    ];
    for (limit, model) in cases {
        let error = &check_capped(&model).exits(2).json()["diagnostics"][0];
        assert_eq!(error["code"], format!("limit::{limit}"), "{error}");
        assert!(error["line"].is_u64(), "{error}");
    }
    check_capped(&" ".repeat(5 << 20)).exits(2).says("limit::file_size");
}

#[test]
fn input_within_the_limits_is_taken() {
    check_capped(&in_p0(&nested(
        "if x > 0 {",
        &format!("x := {};", nested("abs(", "x", ")", 990)),
        "}",
        990,
    )))
    .exits(0);
    check_capped(&in_p0(&format!("x := {} 1;", "x + ".repeat(50_000)))).exits(0);
    check_capped(&chain("x", 2_000, |f| format!("{f}(y) * {f}(y)"))).exits(0);
}
