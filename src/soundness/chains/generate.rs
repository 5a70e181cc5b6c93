//! Random Markov models with few states.
//!
//! Each is written twice. Where a text has `⟨a¦b⟩`, the model for the checker has a, and its **twin** has b. The twin
//! has the same law, but only sources, hand-overs and finite choices, and it never reads the clock.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::interpret::Generator;

/// A part of a model. With `#` for its name, it declares the subroutines `#_up` and `#_down`, and the number `#`.
pub struct Feature {
    pub name: &'static str,
    text: &'static str,
}

const fn feature(name: &'static str, text: &'static str) -> Feature {
    Feature { name, text }
}

pub const FEATURES: &[Feature] = &[
    feature(
        "enums",
        "enum Mode { Low, Mid, High } var mode: Mode;
         def # = [mode == Mid] + 2 * [mode == High];
         fn #_up() { mode := if mode == Low then Mid else High; }
         fn #_down() { mode := Low; }",
    ),
    feature(
        "arrays",
        "var cell: nat[2][2];
         def # = cell[0][1] + 2 * cell[1][1];
         fn #_up() { let i ~ bernoulli(1/3); cell[i][1] := 1; }
         fn #_down() { cell[0] := cell[1]; cell[1][1] := 0; }",
    ),
    feature(
        "fractions",
        "var tokens: real;
         def # = 10 * tokens;
         fn #_up() { let k ~ binomial(2, 0.3); tokens := min(tokens + k / 10, 0.3); }
         fn #_down() { tokens := max(tokens - 0.2, 0); }",
    ),
    feature(
        "maps",
        "var held: map<int, nat>;
         def # = held[-1] + 2 * held[0];
         fn #_up() { let key ~ uniform_int(-1, 0); held[key] := 1; }
         fn #_down() { held[-held[-1]] := 0; }",
    ),
    feature(
        "fifos",
        "var line: queue<(nat, bool)>;
         def # = len(line);
         fn #_up() { if # < 2 { let k ~ categorical(1, 2); enqueue(line, (k, k > 0)); } }
         fn #_down() {
           if # > 0 {
             let (k, clears) = dequeue(line);
             record seen = 3 * k;
             remove (other, big) from line if clears && !big;
           }
         }",
    ),
    feature(
        "sources",
        "def # = count(Job);
         fn #_up() { if # < 2 { let size ~ uniform_int(1, 2); post_rate(Job, 3 / size, size); } }
         fn #_down() { cancel Job(size) if size == 2; }
         proc Job(size: nat) { record seen = size; }",
    ),
    feature(
        "handovers",
        "var last: nat;
         def # = last + count(Pass);
         fn #_up() { if count(Pass) == 0 { post(Pass, 1, dirac(0)); post(Pass, 0, dirac(0)); } }
         fn #_down() { prob 1/2 { cancel Pass(0); } last := 2; }
         proc Pass(i: 0..2) { record seen = last; last := i; if i == 1 { prob 1/3 { post(Echo, dirac(0)); } } }
         proc Echo() { on := last == 0; last := 1; }",
    ),
    feature(
        "timers",
        "def # = count(Ring);
         fn #_up() { if # < 2 { ⟨post(Ring, exp(1 + [on]));¦post_rate(Ring, 1 + [on]);⟩ } }
         fn #_down() { prob 1/4 { cancel Ring; } }
         proc Ring() { on := !on; }",
    ),
    feature(
        "erlangs",
        "def # = count(Done) ⟨¦+ count(Half)⟩;
         fn #_up() { if # < 2 { ⟨post(Done, erlang(2, 3));¦post_rate(Half, 3);⟩ } }
         fn #_down() { prob 1/4 { cancel Done; ⟨¦cancel Half;⟩ } }
         ⟨¦proc Half() { post_rate(Done, 3); }⟩
         proc Done() { record seen = #; }",
    ),
    feature(
        "mixtures",
        "def # = count(Reply);
         fn #_up() {
           if # < 2 {
             ⟨post(Reply, mixture(1: exp(4), 2: exp(1)));¦prob 1/3 { post_rate(Reply, 4); } else { post_rate(Reply, 1); }⟩
           }
         }
         fn #_down() { skip; }
         proc Reply() { record seen = 2; }",
    ),
    feature(
        "tails",
        "var batch: nat;
         def # = batch;
         fn #_up() {
           if batch < 3 { let k ~ ⟨geometric(2/3)¦categorical(0, 6, 2, 1)⟩; batch := min(batch + k, 3); }
         }
         fn #_down() { batch := max(batch - 2, 0); }",
    ),
    feature(
        "stamps",
        "var since: queue<real>;
         def # = len(since);
         fn #_up() { if # < 2 { enqueue(since, ⟨now()¦0⟩); } }
         fn #_down() {
           if # > 0 {
             let t = dequeue(since);
             ⟨record age = now() - t; prob 1/4 { record age = now() - t; }¦⟩
             prob 1/4 { enqueue(since, t); }
           }
         }",
    ),
    feature(
        "traps",
        "var fate: nat;
         def # = fate;
         fn #_up() { if fate == 0 { fate ~ categorical(2, 1, 1); } }
         fn #_down() { if fate == 1 { on := false; } }",
    ),
];

pub struct Sketch {
    text: String,
    pub features: [&'static str; 2],
}

impl Sketch {
    pub fn new(generator: &mut Generator) -> Self {
        let chosen: [&Feature; 2] = [(); 2].map(|()| FEATURES.choose(generator).unwrap());
        if chosen[0].name == chosen[1].name {
            return Self::new(generator);
        }
        let mut text = chosen.map(|feature| feature.text.replace('#', feature.name)).join("\n");
        let mut sketch = Self { text: String::new(), features: chosen.map(|feature| feature.name) };
        let [a, b] = sketch.features;
        let [first, second, third] = [(); 3].map(|()| sketch.statement(generator));
        let [up, down, other] =
            [(); 3].map(|()| *["1/2", "1", "2", "3", "1 + [on]"].choose(generator).unwrap());
        let start = ["skip;", "record seen = 9;", &first].choose(generator).unwrap().to_string();
        // Nothing depends on `steps`, which grows for ever.
        text += &format!(
            "
            var on: bool;
            var steps: nat;
            proc p0() {{ {start} }}
            proc Up() rate {up} {{ {a}_up(); {first} ⟨steps += 1;¦⟩ }}
            proc Down() rate {down} {{ {b}_down(); {second} record seen = {a}; }}
            proc Turn() rate {other} when on || {} {{ {a}_down(); {b}_up(); {third} }}\n",
            generator.random_bool(0.7)
        );
        sketch.text = text;
        sketch
    }

    pub fn model(&self) -> String {
        self.spelt(0)
    }

    pub fn twin(&self) -> String {
        self.spelt(1)
    }

    fn spelt(&self, side: usize) -> String {
        let parts = self.text.split(['⟨', '⟩']).enumerate();
        parts.map(|(at, part)| if at % 2 == 0 { part } else { part.split('¦').nth(side).unwrap() }).collect()
    }

    fn statement(&self, generator: &mut Generator) -> String {
        let name = self.features.choose(generator).unwrap();
        let call = format!("{name}_{}();", ["up", "down"].choose(generator).unwrap());
        match generator.random_range(0..5) {
            0 => "on := !on;".to_owned(),
            1 => format!("prob 2/5 {{ {call} }} else {{ on := true; }}"),
            2 => format!("if {} {{ {call} }}", self.condition(generator)),
            3 => call,
            _ => "skip;".to_owned(),
        }
    }

    fn condition(&self, generator: &mut Generator) -> String {
        let (name, [a, b]) = (self.features.choose(generator).unwrap(), self.features);
        match generator.random_range(0..4) {
            0 => format!("{name} >= 2"),
            1 => format!("{name} == 1 && on"),
            2 => format!("{a} + {b} >= 3"),
            _ => format!("{a} > {b}"),
        }
    }

    /// One of each kind that the twin has too.
    pub fn measures(&self, generator: &mut Generator) -> Vec<String> {
        let [a, b] = self.features;
        let number = [a.to_owned(), format!("{a} + {b} / 2"), format!("{b} * [on]")];
        let number = number.choose(generator).unwrap();
        let [event, other] = [(); 2].map(|()| self.condition(generator));
        let time = ["0", "1/10", "1", "3"].choose(generator).unwrap();
        vec![
            format!("average({number})"),
            format!("average({event})"),
            "mean(seen)".to_owned(),
            "mean(seen > 1)".to_owned(),
            "frequency(seen)".to_owned(),
            format!("quantile(seen, {})", ["0.3", "0.5", "0.9"].choose(generator).unwrap()),
            format!("probability({event})"),
            format!("probability({event} before {other})"),
            format!("total({number} until {event})"),
            format!("total(seen until {event})"),
            format!("probability({event} within {time})"),
            format!("probability({event} before {other} within {time})"),
            format!("probability({event} at {time})"),
            format!("expected({number} at {time})"),
            format!("total({number} within {time})"),
            format!("total(seen within {time})"),
        ]
    }
}
