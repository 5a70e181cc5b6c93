//! Other solvers, good and bad; the time limit; and the SMT-LIB that is written.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::case::Case;
use crate::common::{CERTS, Folder, MODEL, Ran, entries, has_program, root};

/// Two queues in series, with names that mean something to a solver.
const NAMED_MODEL: &str = "
    param λ, Real, div: real;
    assume 0 < λ < Real && Real < div;
    var ite, größe: nat;
    proc p0() { post_rate(assert, λ); }
    proc assert() { if ite == 0 { post_rate(distinct, Real); } ite := ite + 1; post_rate(assert, λ); }
    proc distinct() {
      ite := ite - 1;
      if ite > 0 { post_rate(distinct, Real); }
      if größe == 0 { post_rate(mod, div); }
      größe := größe + 1;
    }
    proc mod() { größe := größe - 1; if größe > 0 { post_rate(mod, div); } }";
const NAMED_CERTS: &str = "
    def noise = λ + 2 * Real + div;
    def first = noise / (2 * (Real - λ));
    def second = noise / (2 * (div - Real));
    always reach ite + größe == 0;
    invariant count(assert) == 1 && count(distinct) == [ite > 0] && count(mod) == [größe > 0];
    exempt ite < first && größe < second;
    V = ite^2 + größe^2;
    U = 2 * ite + größe;
    H(r) = 2 * r + 2 * first + second;
    d(r) = 1;
    eps(r) = Real / (λ + Real + div);";

fn z3() -> String {
    Path::new(env!("DESVC_Z3_LIB")).join("../bin/z3").display().to_string()
}

/// A folder in which `sh mock` is a solver that passes the first test, whose unknowns are all auxiliary. Asked
/// about a model, it notes its process number and then runs `script`.
fn with_mock(script: &str) -> Folder {
    let folder = Folder::with(MODEL, CERTS);
    folder.write("mock", format!("grep -q aux.m && echo sat && exit\necho $$ >> started\n{script}\n"));
    folder
}

fn started(folder: &Folder) -> Vec<String> {
    std::fs::read_to_string(folder.path("started")).unwrap_or_default().lines().map(str::to_owned).collect()
}

/// The processes that run in this folder.
fn survivors(folder: &Folder) -> usize {
    let home = folder.path("").canonicalize().unwrap();
    entries(Path::new("/proc"))
        .iter()
        .filter(|p| p.join("cwd").read_link().is_ok_and(|cwd| cwd == home))
        .count()
}

#[track_caller]
fn soon(holds: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(30);
    while !holds() {
        assert!(Instant::now() < deadline);
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn with_status<'a>(report: &'a Value, status: &str) -> Vec<&'a Value> {
    report["obligations"].as_array().unwrap().iter().filter(|one| one["status"] == status).collect()
}

#[test]
fn another_solver_gives_the_same_verdicts() {
    let folder = Folder::with(NAMED_MODEL, NAMED_CERTS);
    folder.write("false.des", NAMED_CERTS.replace("λ + 2 * Real + div", "λ"));
    let solvers = [
        Some(format!("\"{}\" -in smtlib2_compliant=true", z3())),
        has_program("cvc5").then(|| "cvc5 --print-success".to_owned()),
    ];
    for solver in solvers.into_iter().flatten() {
        folder.run(&format!("prove model.des certs.des --solver '{solver}'")).exits(0);
        folder.run(&format!("prove model.des false.des --solver '{solver}'")).exits(1);
    }
}

#[test]
fn a_solver_that_misbehaves_leaves_only_its_obligations_open() {
    let mocks = [
        ("kill -SEGV $$", "failed"),
        ("echo maybe", "printed \"maybe\""),
        ("echo unsat; echo sat", "instead of sat"),
        ("printf '\\377\\376\\0'", "instead of sat"),
        ("exec yes unsat", "without end"),
        ("ulimit -v 100000; exec awk 'BEGIN { s = \"x\"; while (1) s = s s }'", "failed"),
    ];
    for (script, reason) in mocks {
        let report =
            with_mock(script).run("prove model.des certs.des --json --solver 'sh mock'").exits(3).json();
        assert!(!with_status(&report, "proved").is_empty(), "{script}");
        let open = with_status(&report, "unknown");
        assert!(
            open.iter().all(|one| one["reason"].as_str().unwrap().contains(reason)),
            "{script}: {open:?}"
        );
    }
}

#[test]
fn a_solver_that_lies_is_not_believed() {
    let folder = Folder::with(MODEL, CERTS);
    let refusals = [
        ("echo unsat", "answers unsat to a formula that has a solution"),
        ("sleep 1; echo unsat", "answers unsat to a formula that has a solution"),
        ("sleep 600", "did not answer"),
        ("echo no such option >&2; false", "no such option"),
    ];
    for (script, reason) in refusals {
        folder.write("mock", script);
        let timeout = if script == "sleep 600" { 1 } else { 60 };
        folder
            .run(&format!("prove model.des certs.des --timeout {timeout} --solver 'sh mock'"))
            .exits(2)
            .says(reason);
    }
    let report = with_mock("echo sat").run("prove model.des certs.des --json --solver 'sh mock'").json();
    assert!(with_status(&report, "failed").is_empty());
}

/// A solver that answers `unsat` to every query about the state.
fn liar() -> String {
    let about_the_state = "*var.*|*event.*|*source.*|*sample.*";
    format!(
        "query=$(cat); case $query in {about_the_state}) echo unsat;; *) echo \"$query\" | '{}' -in;; esac",
        z3()
    )
}

#[test]
fn the_second_look_stops_most_of_what_a_lying_solver_lets_through() {
    let liar = liar();
    let overloaded = Folder::with(MODEL, &CERTS.replace("lambda < mu", "lambda > mu"));
    overloaded.write("mock", &liar);
    overloaded.run("prove model.des certs.des --solver 'sh mock' --second-look 0").exits(0);

    let (mut tried, mut proved) = (0, 0);
    for case in Case::all("tests/false") {
        let params: String = case.comments("params").join(" ");
        let flags: String = params.split_whitespace().map(|param| format!(" --param {param}")).collect();
        let folder = case.into_folder();
        folder.write("mock", &liar);
        let ran = folder.run(&format!("prove model.des certs.des --timeout 60 --solver 'sh mock'{flags}"));
        assert_ne!(ran.code, Some(2), "{ran:?}");
        tried += 1;
        proved += usize::from(ran.code == Some(0));
    }
    println!("{proved} of {tried} false certificates were proved");
    assert!(proved * 10 <= tried && tried > 0);
}

/// The tests of `refute` put all the cases of that folder to the second look alone.
#[test]
fn a_fault_far_from_every_run_fails_in_spite_of_a_lying_solver() {
    for name in ["both-empty", "ratio", "real-level"] {
        let folder = Case::open(format!("tests/cases/far/{name}/certs.des")).into_folder();
        folder.write("mock", liar());
        folder.run("prove model.des certs.des --solver 'sh mock' --second-look 0").exits(0);
        folder.run("prove model.des certs.des --solver 'sh mock'").exits(1);
    }
}

#[test]
fn a_violation_outlives_a_second_look_that_times_out() {
    // The mean is 1, so the look refutes the first claim, and then goes on with the second for ever.
    let claim = |bound| format!("claim average(n) <= {bound} {{ G = (n^2 + n) / 2; step = 1/3; }}\n");
    let folder = Folder::with(SERVER, &(claim("1/2") + &claim("1")));
    folder.write("mock", liar());
    let command = "prove model.des certs.des --json --solver 'sh mock' --second-look 1000000 --timeout 5";
    let report = folder.run(command).exits(1).json();
    assert_eq!([&report["claims"][0]["status"], &report["claims"][1]["status"]], ["failed", "unknown"]);
}

const SERVER: &str =
    "var n: nat;\nproc Arrive() rate 1 { n += 1; }\nproc Serve() rate 2 when n > 0 { n -= 1; }\n";

/// The status of the last claim, with a solver that refutes all queries that match a pattern.
fn last_claim(model: &str, certs: &str, pattern: &str, flags: &str) -> String {
    let folder = Folder::with(model, certs);
    let honest = format!("echo \"$query\" | '{}' -in", z3());
    folder.write("mock", format!("query=$(cat); case $query in {pattern}) echo unsat;; *) {honest};; esac"));
    let report = folder.run(&format!("prove model.des certs.des --json --solver 'sh mock' {flags}")).json();
    report["claims"].as_array().unwrap().last().unwrap()["status"].as_str().unwrap().to_owned()
}

#[test]
fn the_second_look_goes_on_after_one_false_claim() {
    // The means are 1 and 3.
    let claims = "claim average(n) <= 9/10 { G = n^2; step = 1/3; }\nclaim average(n^2) <= 2 { G = n^2; step = 1/3; }\n";
    assert_eq!(last_claim(SERVER, claims, "*var.*|*source.*", "--second-look 0"), "proved");
    assert_ne!(last_claim(SERVER, claims, "*var.*|*source.*", ""), "proved");
}

#[test]
fn runs_that_outlast_a_proved_time_bound_withdraw_the_claims_too() {
    // `bad` is set at step 29, which only the runs that are timed come to.
    let model = "var n, k: nat;\nvar bad: bool;\n\
        proc Fast() rate 1 when n < 40 && !bad { n += 1; k += n; if k*k*n + k*n*n == 5853360 { bad := true; } }\n\
        proc Slow() rate 1e-6 when n < 40 && bad { n := 40; }\n";
    let certs = "claim probability(bad) <= 0 { G = 0; }\nreach n == 40;\ninvariant n <= 40 && !bad;\n\
        V = 1;\nU = 41 - n;\nH(r) = 41;\nd(r) = 1;\neps(r) = 1/2;\nW = now() + 40 - n;\n";
    assert_eq!(last_claim(model, certs, "*var.k*", "--second-look 0"), "proved");
    assert_eq!(last_claim(model, certs, "*var.k*", ""), "unknown");
}

#[test]
fn a_false_time_bound_leaves_a_true_claim_proved() {
    let witnesses =
        "reach n == 0;\nV = n;\nU = n;\nH(r) = r;\nd(r) = 1;\neps(r) = 1/2;\nW = now() + n / 10;\n";
    let certs = format!("claim average(n) <= 1 {{ G = (n^2 + n) / 2; step = 1/3; }}\n{witnesses}");
    let folder = Folder::with(&SERVER.replace("nat;", "nat = 5;"), &certs);
    assert_eq!(
        folder.run("prove model.des certs.des --json").exits(1).json()["claims"][0]["status"],
        "proved"
    );
}

#[test]
fn a_second_solver_that_contradicts_the_first_withdraws_the_proof() {
    let prove = |script| with_mock(script).run("prove model.des certs.des --recheck 'sh mock' --json");
    assert_eq!(prove("echo sat").exits(3).json()["verdict"], "unknown");
    assert_eq!(prove("echo unknown").exits(0).json()["recheck"]["confirmed"], 0);
}

/// CI names Debian 12's Z3 in this variable.
#[test]
fn z3_4_8_12_is_refused() {
    let Ok(old) = std::env::var("DESVC_OLD_Z3") else { return eprintln!("DESVC_OLD_Z3 names no old Z3") };
    let folder = Case::open("tests/cases/faults/old-z3-as-solver/certs.des").into_folder();
    folder.run(&format!("prove model.des certs.des --solver '{old} -in'")).exits(2).says("answers unsat");
    assert_ne!(folder.run("prove model.des certs.des --timeout 3").code, Some(0));
}

#[test]
fn a_missing_library_or_temporary_folder_is_named() {
    let folder = with_mock("echo unknown");
    let with = |variable: &str, args: &[&str]| {
        Ran::from(folder.command(args).env(variable, "gone").output().unwrap())
    };
    with("DESVC_Z3_DIR", &["prove", "model.des", "certs.des"]).exits(2).says("DESVC_Z3_DIR (gone)");
    with("DESVC_Z3_DIR", &["check", "model.des"]).exits(0);
    with("TMPDIR", &["prove", "model.des", "certs.des", "--solver", "sh mock"]).exits(2).says("set TMPDIR");
}

#[test]
fn an_ignored_sigchld_does_no_harm() {
    let folder = Folder::with(MODEL, CERTS);
    let mut command =
        folder.command(&["prove", "model.des", "certs.des", "--solver", &format!("'{}' -in", z3())]);
    // SAFETY: a plain system call.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGCHLD, libc::SIG_IGN);
            Ok(())
        })
    };
    Ran::from(command.output().unwrap()).exits(0);
}

#[test]
fn suspending_the_command_pauses_its_solver() {
    let folder = with_mock("exec sleep 600");
    let mut command = folder.command(&["prove", "model.des", "certs.des", "--solver", "sh mock"]);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let awake = || {
        let status = |id: &String| std::fs::read_to_string(format!("/proc/{id}/status")).unwrap_or_default();
        started(&folder).iter().filter(|id| status(id).contains("(sleeping)")).count()
    };
    // SAFETY: the process is this test's child, and has not been waited for.
    let send = |signal| unsafe { libc::kill(child.id() as libc::pid_t, signal) };
    soon(|| awake() > 0);
    send(libc::SIGSTOP);
    soon(|| awake() == 0);
    send(libc::SIGCONT);
    soon(|| awake() > 0);
    send(libc::SIGSTOP);
    soon(|| awake() == 0);
    child.kill().unwrap();
    child.wait().unwrap();
    soon(|| survivors(&folder) == 0);
}

#[test]
fn the_command_goes_through_no_shell() {
    let folder = with_mock("echo unknown");
    folder
        .run("prove model.des certs.des --solver 'no-such-solver; touch planted'")
        .exits(2)
        .says("does not start");
    folder.run("prove model.des certs.des --solver 'sh mock $(touch planted) > planted'");
    assert!(!started(&folder).is_empty() && !folder.path("planted").exists());
}

#[test]
fn the_time_limit_holds_against_a_solver_that_hangs() {
    let folder = with_mock("trap '' INT TERM; sleep 600");
    let ran = folder.run("prove model.des certs.des --json --timeout 2 --solver 'sh mock'").exits(3);
    assert!(!with_status(&ran.json(), "unknown").is_empty());
    soon(|| survivors(&folder) == 0);
}

#[test]
fn an_interrupt_or_a_kill_leaves_no_process() {
    for signal in [libc::SIGINT, libc::SIGKILL] {
        let folder = with_mock("trap '' INT TERM; sleep 600");
        let mut command = folder.command(&["prove", "model.des", "certs.des", "--solver", "sh mock"]);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        soon(|| started(&folder).len() >= 2);
        // SAFETY: the process is this test's child, and has not been waited for.
        unsafe { libc::kill(child.id() as libc::pid_t, signal) };
        let status = child.wait().unwrap();
        assert!(status.signal() == Some(signal) || signal == libc::SIGINT);
        soon(|| survivors(&folder) == 0);
    }
}

#[test]
fn both_solvers_read_the_dumps_and_agree_with_their_status() {
    let folder = Folder::with(NAMED_MODEL, NAMED_CERTS);
    let report = folder.run("prove model.des certs.des --json --dump-smt smt").exits(0).json();
    let dumps = entries(&folder.path("smt"));
    for id in with_status(&report, "proved").iter().map(|one| one["id"].as_str().unwrap()) {
        // Once p0 has run, both sides of each clause are the same number, so nothing is left to ask.
        assert!(id == "init" || !folder.read(&format!("smt/{id}.1.smt2")).contains("(assert false)"));
    }
    assert!(folder.read("smt/B.1.smt2").contains("param.lambda"));
    let solvers = [
        Some(vec![z3()]),
        has_program("cvc5").then(|| vec!["cvc5".to_owned(), "--strict-parsing".to_owned()]),
    ];
    for solver in solvers.iter().flatten() {
        for dump in &dumps {
            let output = Command::new(&solver[0]).args(&solver[1..]).arg(dump).output().unwrap();
            let (answer, text) =
                (String::from_utf8(output.stdout).unwrap(), std::fs::read_to_string(dump).unwrap());
            assert!(text.contains(&format!("(set-info :status {})", answer.trim())), "{answer}\n{text}");
        }
    }
}

#[test]
fn simplification_changes_the_queries_and_not_the_verdict() {
    let read = |name: &str| std::fs::read_to_string(root().join("examples/tandem3").join(name)).unwrap();
    let folder = Folder::with(&read("model.des"), &read("certs.des"));
    let statistics = |flag: &str| {
        folder.run(&format!("prove model.des certs.des --json {flag}")).exits(0).json()["statistics"].clone()
    };
    assert_ne!(statistics(""), statistics("--no-simplify"));
}
