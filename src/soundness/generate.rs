//! Random models and certificates, as text. A small grammar fills a fixed set of declarations, and it is so
//! built that every text is well typed and most operations are defined.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::interpret::Generator;

const DECLARATIONS: &str = "\
param a, b: real;
param k: nat;
param rates: real[2];
assume a > 0 && b > 0 && rates[0] > 0 && rates[1] > 0;
var n, m: nat;
var z: int;
var x, y: real;
var flag: bool;
var cells: int[2];
var line: queue<int>;
var table: map<int, int>;
def load(w) = n + w * m;
";

/// `Tick` and `Note` get only timed events, `Spark` only sources, and `Both` and the family `Unit` either.
const PROCS: [(&str, &str); 5] =
    [("Tick", ""), ("Note", "u: int, s: real"), ("Spark", "u: int"), ("Both", ""), ("Unit", "i: 0..2")];

/// Where an expression stands, which decides what it may read.
#[derive(Clone, Default)]
struct Scope {
    ints: Vec<String>,
    reals: Vec<String>,
    observes: bool,
    /// Whether `i` is a family's index.
    member: bool,
}

pub struct Writer<'g> {
    generator: &'g mut Generator,
    scope: Scope,
    names: usize,
    /// How many more continuous samples the current body may draw.
    samples: usize,
}

/// For each kind of phrase, its forms at the leaves and then its other forms. `<kind>` stands for a phrase.
fn forms(kind: &str) -> (&'static [&'static str], &'static [&'static str]) {
    match kind {
        "nat" => (
            &["n", "m", "n", "k", "0", "1", "2", "len(line)"],
            &["(<nat> + <nat>)", "[<bool>]", "abs(<int>)", "(<int> % 3)"],
        ),
        "int" => (
            &["<nat>", "<nat>", "z", "z", "(-1)", "cells[<index>]", "table[z]", "table[1]"],
            &[
                "(<int> + <int>)",
                "(<int> - <int>)",
                "(2 * <int>)",
                "(<int> * <int>)",
                "min(<int>, <int>)",
                "max(<int>, <int>)",
                "(if <bool> then <int> else <int>)",
                "table[<int>]",
                "load(2)",
                "sum(cells[j] * (j + 1) for j in 0..2 if cells[j] > 0)",
                "max(cells[j] for j in 0..2)",
                "<nat>",
                "<rounded>",
            ],
        ),
        "rounded" => (&["floor(a * z)", "ceil(n / 2)", "floor(y)", "ceil(b)"], &[]),
        "real" => (
            &["<int>", "<int>", "x", "x", "y", "a", "(1/2)", "now()", "rates[<index>]"],
            &[
                "(<real> + <real>)",
                "(<real> + <real>)",
                "(<real> - <real>)",
                "(<rate> * <real>)",
                "(<real> / <rate>)",
                "(<real> * <real>)",
                "min(<real>, <real>)",
                "max(<real>, <real>)",
                "abs(<real>)",
                "(if <bool> then <real> else <real>)",
                "(min(peek(), now() + <rate>) - now())",
                "<curved>",
            ],
        ),
        "curved" => (
            &[
                "x^2",
                "(x - y)^3",
                "exp(-a * abs(x))",
                "exp(min(x, 1))",
                "exp(-b * now())",
                "2^-n",
                "a^z",
                "sqrt(n + a)",
                "ln(1 + m + b)",
                "normal_cdf(y)",
                "normal_pdf(z)",
                "(1 / (n + 1))",
            ],
            &[],
        ),
        "bool" => (
            &[
                "flag",
                "(<int> <relation> <int>)",
                "(<real> <relation> <real>)",
                "(n > 0)",
                "(peek() <relation> now() + <delay>)",
            ],
            &[
                "(<int> <relation> <int>)",
                "(<real> <relation> <real>)",
                "(<bool> && <bool>)",
                "(<bool> || <bool>)",
                "(<bool> => <bool>)",
                "(!<bool>)",
                "(<bool> == <bool>)",
                "(0 <= <real> < 2)",
                "any(cells[j] == <int> for j in 0..2)",
            ],
        ),
        "relation" => (&["<", "<=", "==", "!=", ">=", ">"], &[]),
        "index" => (&["0", "1", "[flag]", "z % 2"], &[]),
        "rate" => {
            (&["a", "b", "1", "2", "(a + b)", "rates[0]", "(1/2)"], &["a", "b", "rates[<index>]", "(n + 1)"])
        }
        "chance" => (&["1/2", "1/3", "a / (a + b)", "1 / (n + 1)", "[flag]", "min(a, 1)"], &[]),
        "delay" => (&["0", "1", "1", "a", "(1/2)", "n", "abs(x)"], &[]),
        "count" => (
            &["bernoulli(<chance>)", "bernoulli(<chance>)", "uniform_int(0, 2)", "uniform_int(n, n + 1)"],
            &["uniform_int(0, k)", "geometric(2/3)", "bernoulli(<chance>)"],
        ),
        "wait" => (
            &[
                "exp(<rate>)",
                "exp(<rate>)",
                "uniform(0, <rate>)",
                "uniform(1, 1 + <rate>)",
                "erlang(2, <rate>)",
            ],
            &[],
        ),
        "spread" => {
            (&["<wait>", "<wait>", "uniform(-1, <rate>)", "uniform(y - a, y + 1)", "normal(y, <rate>)"], &[])
        }
        "simple" => (
            &[
                "n := n + 1;",
                "if n > 0 { n := n - 1; }",
                "m := <nat>;",
                "z := <int>;",
                "x := <real>;",
                "y := <real>;",
                "flag := <bool>;",
                "cells[<index>] := <int>;",
                "table[<int>] := <int>;",
                "enqueue(line, <int>);",
                "if len(line) > 0 { z := dequeue(line); }",
                "m ~ <count>;",
                "z ~ dirac(<int>);",
                "for j2 in 0..2 { cells[j2] := cells[1 - j2] + j2; }",
                "skip;",
                "post_rate(Spark, <rate>, <int>);",
                "post_rate(Both, <rate>);",
                "post_rate(Unit, <rate>, <index>);",
            ],
            &[],
        ),
        "call" => (&["Tick", "Tick", "Note, <int>, <real>", "Both", "Unit, <index>"], &[]),
        "target" => (&["Tick", "Note", "Spark", "Both", "Unit", "Unit(0)", "Unit(1)", "Unit(<index>)"], &[]),
        "timed" => (&["Tick", "Tick", "Note", "Both", "Unit", "Unit(0)", "Unit(<index>)"], &[]),
        "observed int" => (
            &[
                "count(<target>)",
                "count(<target>)",
                "sum(v for Spark(v))",
                "sum(v + z for Note(v, w) if v <relation> n)",
                "sum(table[v] for Note(v, w))",
                "sum(cells[h] + h for Unit(h))",
            ],
            &[],
        ),
        "observed real" => (
            &[
                "rate(Spark)",
                "rate(Unit(<index>))",
                "rate(Both)",
                "(min(next(<timed>), now() + 2) - now())",
                "(if count(Tick) > 0 then next(Tick) - now() else 1)",
                "(if count(Note) > 0 then exp(-a * (next(Note) - now())) else 0)",
                "sum(t - now() for Tick() @ t)",
                "sum(w * v + t for Note(v, w) @ t if t <relation> now() + 1)",
            ],
            &[],
        ),
        "observed bool" => (
            &[
                "before(<timed>, <timed>)",
                "before(<timed>, <timed>)",
                "(next(<timed>) <relation> next(<timed>))",
                "(next(<timed>) <relation> now() + <delay>)",
                "(count(<target>) <relation> <nat>)",
                "all(v <relation> z for Note(v, w))",
                "any(v <relation> n for Spark(v))",
                "all(t <= now() + <delay> for Tick() @ t)",
                "any(w > x for Note(v, w) @ t if t > now())",
            ],
            &[],
        ),
        "claim" => (
            &[
                "<bool>",
                "<observed bool>",
                "<observed bool> || <bool>",
                "count(<target>) <= 1",
                "count(<target>) >= 1",
                "count(<target>) == [<bool>]",
                "<int> <= 2",
                "<real> >= 0",
                "all(v >= 0 for Note(v, w))",
            ],
            &[],
        ),
        "goal" => (&["n == 0", "n == 0", "false", "x <= 0", "<bool>"], &[]),
        "witness" => (
            &[
                "<real>",
                "<nat> + 1",
                "abs(<real>) + <nat>",
                "<nat> + <observed int>",
                "<real> + <observed real>",
                "n + [<observed bool>]",
            ],
            &[],
        ),
        _ => panic!("there is no phrase of the kind {kind}"),
    }
}

impl<'g> Writer<'g> {
    pub fn new(generator: &'g mut Generator) -> Self {
        Self { generator, scope: Scope::default(), names: 0, samples: 0 }
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.generator.random_ratio(1, odds)
    }

    fn phrase(&mut self, kind: &str, depth: usize) -> String {
        let locals = match kind {
            "int" => self.scope.ints.clone(),
            "real" => self.scope.reals.clone(),
            "index" if self.scope.member => vec!["i".to_owned(), "1 - i".to_owned()],
            _ => Vec::new(),
        };
        if self.one_in(3)
            && let Some(local) = locals.choose(self.generator)
        {
            return local.clone();
        }
        if self.scope.observes && matches!(kind, "int" | "real" | "bool") && self.one_in(5) {
            return self.phrase(&format!("observed {kind}"), 0);
        }
        let (leaves, others) = forms(kind);
        let nests = depth > 0 && !others.is_empty() && !self.one_in(3);
        let form = *if nests { others } else { leaves }.choose(self.generator).unwrap();
        self.fill(form, depth - usize::from(nests))
    }

    /// The text with a random phrase in place of each `<kind>`.
    fn fill(&mut self, mut text: &str, depth: usize) -> String {
        let mut filled = String::new();
        while let Some(open) = text
            .match_indices('<')
            .map(|(at, _)| at)
            .find(|at| text[at + 1..].starts_with(char::is_alphabetic))
        {
            let close = open + text[open..].find('>').unwrap();
            filled += &text[..open];
            filled += &self.phrase(&text[open + 1..close], depth);
            text = &text[close + 1..];
        }
        filled + text
    }

    fn may_sample(&mut self) -> bool {
        let allowed = self.samples > 0;
        self.samples -= usize::from(allowed);
        allowed
    }

    fn block(&mut self, depth: usize, most: usize) -> String {
        let outer = self.scope.clone();
        let statements: Vec<_> =
            (0..self.generator.random_range(1..=most)).map(|_| self.statement(depth)).collect();
        self.scope = outer;
        format!("{{ {} }}", statements.join(" "))
    }

    fn statement(&mut self, depth: usize) -> String {
        self.names += 1;
        let name = format!("t{}", self.names);
        match self.generator.random_range(0..16) {
            0 | 1 if depth > 0 => format!(
                "if {} {} else {}",
                self.phrase("bool", 1),
                self.block(depth - 1, 2),
                self.block(depth - 1, 1)
            ),
            2 | 3 if depth > 0 => format!(
                "prob {} {} else {}",
                self.phrase("chance", 0),
                self.block(depth - 1, 2),
                self.block(depth - 1, 1)
            ),
            4 if self.may_sample() => self.fill("x ~ <spread>;", 1),
            5 if self.may_sample() => {
                let statement = self.fill(&format!("let {name} ~ <spread>;"), 1);
                self.scope.reals.push(name);
                statement
            }
            6 => {
                let statement = self.fill(&format!("let {name} = <int>;"), 1);
                self.scope.ints.push(name);
                statement
            }
            7 | 8 if self.may_sample() => self.fill("post(<call>, <wait>);", 0),
            7..=9 => self.fill("post(<call>, dirac(<delay>));", 0),
            _ => self.phrase("simple", 1),
        }
    }

    fn enter(&mut self, params: &str, observes: bool) {
        let named = |name: &str| params.contains(&format!("{name}:")).then(|| name.to_owned());
        let (ints, reals) = (named("u").into_iter().collect(), named("s").into_iter().collect());
        self.scope = Scope { ints, reals, observes, member: named("i").is_some() };
        self.samples = if self.one_in(4) { 2 } else { 1 };
    }

    pub fn model(&mut self) -> String {
        let mut text = DECLARATIONS.to_owned();
        for (name, params) in [("p0", "")].into_iter().chain(PROCS) {
            self.enter(params, false);
            text += &format!("proc {name}({params}) {}\n", self.block(1, 4));
        }
        // This is never posted. It names every procedure, so that states may hold events of them all.
        self.enter("", false);
        let posts = "post(Tick, dirac(1)); post(Note, 0, 0, dirac(1)); post(Both, dirac(1)); post(Unit, n % 2, dirac(1));";
        text + &format!("proc Idle() {{ {posts} {} }}\n", self.fill("post_rate(Spark, <rate>, 0);", 1))
    }

    fn witness(&mut self) -> String {
        let exempt = if self.one_in(3) { "exempt <bool>; " } else { "" };
        self.fill(&format!("{exempt}V = <witness>; U = <witness>; W = now() + <witness>;"), 2)
    }

    /// A complete certificate with this many clauses of invariant.
    pub fn certificate(&mut self, claims: usize) -> String {
        self.enter("", true);
        let mut text = if self.one_in(3) { "always ".to_owned() } else { String::new() };
        text += &self.fill(&format!("reach <goal>;\n{}", "invariant <claim>;\n".repeat(claims)), 1);
        if self.one_in(3) {
            for (name, params) in PROCS {
                self.enter(params, true);
                text += &format!(
                    "at {name}{} {{ {} }}\n",
                    if self.scope.member { "(i)" } else { "" },
                    self.witness()
                );
            }
            text += "at _ { V = 1; U = 1; W = now(); }";
        } else {
            text += &self.witness();
        }
        let [h, d, eps] = [
            ["r", "2 * r + 3", "r^2 + a"],
            ["1", "1/2", "a / (r + 1)"],
            ["1/2", "a / (a + b)", "exp(-r) / 9"],
        ]
        .map(|forms| *forms.choose(self.generator).unwrap());
        text + &format!("\nH(r) = {h};\nd(r) = {d};\neps(r) = {eps};\n")
    }
}
