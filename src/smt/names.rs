//! The names of SMT variables. They are plain ASCII symbols with a dot, which no solver reserves.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Atom, Mono};

/// The dotted names that solvers do reserve start with one of these.
const THEORIES: &str = "bag bv char ff fp int nullable re real rel sep seq set str table tuple";

/// The lowercase Greek alphabet, in the order of Unicode.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
    varsigma sigma tau upsilon phi chi psi omega";

#[derive(Default)]
pub struct Names {
    given: FxHashMap<Atom, String>,
    taken: FxHashSet<String>,
}

impl Names {
    /// A product that is one variable is named as it would be written, such as `param.mu*var.n^2`.
    pub fn of(&mut self, mono: Mono) -> String {
        let factors = mono.factors().iter().map(|&(atom, power)| match power {
            1 => self.atom(atom),
            _ => format!("{}^{power}", self.atom(atom)),
        });
        factors.collect::<Vec<_>>().join("*")
    }

    fn atom(&mut self, atom: Atom) -> String {
        if let Some(name) = self.given.get(&atom) {
            return name.clone();
        }
        let stem = plain(atom.as_symbol().map_or("term", |symbol| symbol.name()));
        let mut name = stem.clone();
        for copy in 2.. {
            if self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem}~{copy}");
        }
        self.given.insert(atom, name.clone());
        name
    }
}

fn plain(name: &str) -> String {
    let mut text = String::new();
    for c in name.chars() {
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '.' => text.push(c),
            'α'..='ω' => text.extend(GREEK.split_whitespace().nth(c as usize - 'α' as usize)),
            ']' | ')' => {}
            _ if c.is_ascii() => text.push('.'),
            _ => text.push_str(&format!("u{:04x}", c as u32)),
        }
    }
    let is_safe = text.split_once('.').is_some_and(|(head, _)| {
        head.starts_with(|c: char| c.is_ascii_alphabetic())
            && THEORIES.split(' ').all(|theory| theory != head)
    });
    if is_safe { text } else { format!("aux.{text}") }
}
