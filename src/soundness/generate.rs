//! Random models and certificates, as text. The grammar in `phrases.txt` and `edges.txt` fills a fixed set of
//! declarations.

use std::collections::HashMap;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::interpret::Generator;

/// The first two parameters set how tight the inequalities are: `lift` raises V and W before a step and not after it,
/// and `least` is eps.
const DECLARATIONS: &str = "\
param lift, least, a, b, c: real;
param k: nat;
param rates: real[2];
assume least > 0 && a > 0 && b > 0 && c >= 0 && rates[0] > 0 && rates[1] > 0;
var n, m: nat;
var z: int;
var x, y: real;
var fresh, flag: bool;
var cells: int[2];
var grid: int[2][2];
var line: queue<int>;
var table: map<int, int>;
var seen: map<real, bool>;
var boxes: map<int, queue<real>>;
enum Phase { Idle, Busy, Down }
var phase: Phase;
var jobs: queue<(real, nat)>;
const weights = [1, 2, 1/2];
const levels = [[1, 2], [3, 0]];
dist pause = mixture(a: erlang(2, b), 1: mixture(1: dirac(1), 2: exp(a)));
def load(w) = n + w * m;
fn bump(by: int) { z += by; if by > 0 { record size = by; } }
";

/// `Tick` and `Note` get only timed events, `Spark` only sources, and `Both` and the family `Unit` either. `Flow` and
/// the family `Pump` are standing sources.
const PROCS: [(&str, &str); 7] = [
    ("Tick", ""),
    ("Note", "u: int, s: real"),
    ("Spark", "u: int"),
    ("Both", ""),
    ("Unit", "i: 0..2"),
    ("Flow", ""),
    ("Pump", "i: 0..2"),
];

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
    /// The latest phrase of each kind, which `<same kind>` repeats.
    latest: HashMap<String, String>,
    /// How many more continuous samples the current body may draw.
    samples: usize,
    /// Whether some operations may be undefined.
    pub risky: bool,
}

/// The forms of a kind of phrase: those for the leaves under `=`, and those that nest under `+=`.
fn forms(kind: &str, sign: &str) -> Vec<&'static str> {
    let head = format!("{kind} {sign} ");
    let grammar = [include_str!("phrases.txt"), include_str!("edges.txt")];
    let lines = grammar.into_iter().flat_map(str::lines).filter_map(|line| line.strip_prefix(&head));
    lines.flat_map(|line| line.split(" | ")).collect()
}

impl<'g> Writer<'g> {
    pub fn new(generator: &'g mut Generator) -> Self {
        Self {
            generator,
            scope: Scope::default(),
            names: 0,
            latest: HashMap::new(),
            samples: 0,
            risky: false,
        }
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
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
        let (leaves, others) = (forms(kind, "="), forms(kind, "+="));
        let nests = depth > 0 && !others.is_empty() && !self.one_in(3);
        let form = *if nests { others } else { leaves }.choose(self.generator).expect(kind);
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
            let kind = &text[open + 1..close];
            let phrase = match kind.strip_prefix("same ") {
                Some(kind) => self.latest[kind].clone(),
                None => self.phrase(kind, depth),
            };
            filled += &phrase;
            self.latest.insert(kind.to_owned(), phrase);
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
            7 | 8 if self.may_sample() => self.fill("post(<call>, <wait>);", 1),
            7..=9 => self.fill("post(<call>, dirac(<delay>));", 0),
            10 | 11 if self.risky => self.phrase("risky", 0),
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
            let standing = match name {
                "Flow" | "Pump" if self.one_in(3) => self.fill("<standing>", 1),
                "Flow" | "Pump" => "rate 1 when false".to_owned(),
                _ => String::new(),
            };
            let body = if standing.ends_with("when false") { "{ }".to_owned() } else { self.block(1, 4) };
            text += &format!("proc {name}({params}) {standing} {{ fresh := false;{}\n", &body[1..]);
        }
        // This is never posted. It names every procedure, so that states may hold events of them all.
        self.enter("", false);
        let posts = "post(Tick, dirac(1)); post(Note, 0, 0, dirac(1)); post(Both, dirac(1)); post(Unit, n % 2, dirac(1)); record size;";
        text + &format!("proc Idle() {{ {posts} {} }}\n", self.fill("post_rate(Spark, <rate>, 0);", 1))
    }

    /// A model of one procedure that does little but draw samples, with a certificate that reads them.
    pub fn integral(&mut self) -> (String, String) {
        self.enter("", false);
        let body =
            self.fill("let s ~ <first law>; let t ~ <second law>; x := <integrand>; flag := <cut>;", 1);
        let model =
            format!("{DECLARATIONS}proc p0() {{ post(Tick, dirac(0)); }}\nproc Tick() {{ {body} }}\n");
        (model, self.fill("reach <end>; V = <height>; U = <level>; d(r) = 1/2;", 0))
    }

    /// A small model without parameters, and what is asked of it.
    pub fn whole(&mut self, kind: &str) -> [String; 2] {
        self.enter("", false);
        ["model", "spec"].map(|file| self.fill(&format!("<{kind} {file}>"), 2).replace("; ", ";\n"))
    }

    fn witness(&mut self) -> String {
        let exempt = if self.one_in(3) { "exempt <bool>; " } else { "" };
        let hint = if self.one_in(3) { " descent <hint>;" } else { "" };
        let u = if self.risky && self.one_in(3) { "<risky witness>" } else { "<witness>" };
        let lift = "lift * [fresh]";
        self.fill(
            &format!("{exempt}V = {lift} + <witness>; U = {u}; W = {lift} + now() + <witness>;{hint}"),
            2,
        )
    }

    /// A complete certificate with this many clauses of invariant.
    pub fn certificate(&mut self, clauses: usize) -> String {
        self.enter("", true);
        let invariant = "invariant <fact>;\n".repeat(clauses);
        if self.one_in(3) {
            return self.fill(&format!("model \"model.des\";\n{invariant}claim <claim>\nclaim <claim>\n"), 1);
        }
        let mut text = if self.one_in(3) { "always ".to_owned() } else { String::new() };
        text += &self.fill(&format!("reach <goal>;\n{invariant}"), 1);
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
        text + &self.fill("\nH(r) = <bound>;\nd(r) = <drop>;\neps(r) = least;\n", 0)
    }
}
