//! What an attempt has found for a claim, and how it goes into the certificate's text.

use dashu_base::Abs;

use super::vocabulary::Vocabulary;
use crate::number::{Rat, decimal, from_f64, to_f64};
use crate::synth::balance::rounding::{down, near, rounded, up};
use crate::synth::linear::{is_fixed, members, tidy};
use crate::synth::text::Draft;
use crate::system::{Bound, Claim, Measure};
use crate::term::{Domain, Num, Role, Symbol};

/// The longest fraction that stays one, and the significant digits of a bound that does not.
const FRACTION_LIMIT: usize = 13;
const DIGITS: i32 = 5;

/// The rank of a bound that cannot be improved.
pub const BEST: f64 = f64::MIN;

#[derive(Default)]
pub struct Answer {
    /// What the witnesses prove, for a claim that asks for a bound.
    pub bound: Option<Num>,
    /// Whether that is the measure's very value, or as near as numbers get.
    pub is_tight: bool,
    witnesses: Vec<(&'static str, String)>,
}

impl Answer {
    pub fn bounded(bound: Num, is_tight: bool) -> Self {
        Self { bound: Some(bound), is_tight, witnesses: Vec::new() }
    }

    /// The same witnesses, for another bound that is not the value.
    pub fn loosely(self, bound: Num) -> Self {
        Self { bound: Some(bound), is_tight: false, ..self }
    }

    pub fn with_ceiling(self, words: &Vocabulary, slope: Num, offset: Num) -> Self {
        let level = words.ws.points.level;
        let text = words.ws.writer.constant(slope * level + offset);
        self.with_line("ceiling", format!("ceiling({level}) = {text};"))
    }

    /// Adds a witness as a whole clause.
    pub fn with_line(mut self, name: &'static str, line: String) -> Self {
        self.witnesses.push((name, line));
        self
    }

    pub fn with_text(self, name: &'static str, text: String) -> Self {
        self.with_line(name, format!("{name} = {text};"))
    }

    /// Adds a witness that is a term in the vocabulary.
    pub fn with(self, words: &Vocabulary, name: &'static str, p: Num) -> Self {
        self.with_text(name, text(words, p))
    }

    /// How good the bound is, where one is asked for. Less is better.
    pub fn rank(&self, words: &Vocabulary) -> f64 {
        let points = words.ws.points;
        let Some(bound) = self.bound.filter(|_| is_wanted(words.claim) && !self.is_tight) else {
            return BEST;
        };
        let values = points.table.num(bound);
        let most = if matches!(words.claim.measure, Measure::Probability(..)) { 1.0 } else { 1e300 };
        let logarithms = members(points.generic).map(|at| values[at].clamp(1e-300, most).ln());
        let total: f64 = logarithms.filter(|x| !x.is_nan()).sum();
        total / f64::from(points.generic.count_ones()) * if words.claim.is_lower() { -1.0 } else { 1.0 }
    }

    /// Puts it into the workspace's draft. The user's own witnesses stay.
    pub fn write(self, words: &Vocabulary) {
        let bound = self.bound.map(|bound| bound_text(words, bound));
        write(&mut words.ws.writer.draft.borrow_mut(), words.claim, bound, &self.witnesses);
    }
}

pub fn is_wanted(claim: &Claim) -> bool {
    matches!(claim.bound, Some((_, Bound::Wanted(_))))
}

/// Writes a bound for a claim's `?`, and the witnesses that it lacks.
pub fn write(draft: &mut Draft, claim: &Claim, bound: Option<String>, witnesses: &[(&str, String)]) {
    let new = witnesses.iter().filter(|(name, _)| claim.witness(name).is_none());
    let lines: String = new.map(|(_, line)| format!("  {line}\n")).collect();
    let old = draft.text()[claim.end.start..claim.end.end].to_owned();
    match old.strip_suffix('}').map(|open| open.trim_end().len()) {
        _ if lines.is_empty() => {}
        Some(end) => {
            // G is found last, and read first.
            let (inside, (first, last)) =
                (&old[1..end], lines.split_at(if lines.starts_with("  G =") { lines.len() } else { 0 }));
            let inside =
                if inside.is_empty() { String::new() } else { format!("  {}\n", inside.trim_start()) };
            draft.replace(claim.end, &format!("{{\n{first}{inside}{last}}}"));
        }
        None => draft.replace(claim.end, &format!(" {{\n{lines}}}")),
    }
    if let (Some((_, Bound::Wanted(span))), Some(bound)) = (&claim.bound, bound) {
        draft.replace(*span, &bound);
    }
}

/// A bound in its tidiest form. A long number is rounded to its safe side.
fn bound_text(words: &Vocabulary, bound: Num) -> String {
    let (ws, safely) = (words.ws, if words.claim.is_lower() { down } else { up });
    match bound.as_constant() {
        Some(number) if is_long(&number) => number_text(&rounded(&number, DIGITS, safely)),
        Some(number) => number_text(&number),
        None if bound.symbols().is_empty() && bound.to_string().len() > 3 * FRACTION_LIMIT => {
            let nudge = if words.claim.is_lower() { 1.0 - 1e-7 } else { 1.0 + 1e-7 };
            let number = from_f64(ws.points.table.num(bound)[0] * nudge).unwrap_or(Rat::ZERO);
            number_text(&rounded(&number, DIGITS, safely))
        }
        None => ws.writer.constant(tidy(bound)),
    }
}

fn is_long(number: &Rat) -> bool {
    crate::number::show(number).len() > FRACTION_LIMIT
}

/// A number as a decimal where it is one and has no plain fraction.
fn as_decimal(number: &Rat) -> Option<String> {
    let is_plain = to_f64(&Rat::from(number.denominator().clone())) < 50.0 && !is_long(number);
    let digits = (1..=12).find(|digits| near(to_f64(number), *digits).as_ref() == Some(number))?;
    (!is_plain).then(|| decimal(to_f64(number), digits as usize))
}

fn number_text(number: &Rat) -> String {
    as_decimal(number).unwrap_or_else(|| format!("{}", Num::from(number.clone())).replace('/', " / "))
}

/// The text of a term in the vocabulary.
pub fn text(words: &Vocabulary, p: Num) -> String {
    let ws = words.ws;
    if p.symbols().only_params() {
        return p.as_constant().map_or_else(|| ws.writer.constant(tidy(p)), |number| number_text(&number));
    }
    let groups = p.collect(|atom| !is_fixed(atom));
    let plain = Num::sum(groups.iter().map(|(mono, scale)| with_decimals(words, tidy(*scale)) * *mono));
    let (scale, rest) = ws.writer.content(p);
    let expanded = ws.text(plain);
    if groups.len() == 1 || scale.as_constant().is_some() {
        return expanded;
    }
    let factored = ws.writer.scaled(Some(ws.text(rest)), scale);
    let length = |p: Num| p.to_string().len();
    if length(rest) + length(scale) < length(p) { factored } else { expanded }
}

/// A coefficient that is written as a decimal if it is one.
fn with_decimals(words: &Vocabulary, scale: Num) -> Num {
    let Some(number) = scale.as_constant() else { return scale };
    let Some(label) = as_decimal(&number.clone().abs()) else { return scale };
    let (symbol, table) =
        (Symbol::new("decimal", label, Domain::Positive, Role::Param), &words.ws.points.table);
    table.set(symbol, table.num(number.clone().abs().into()));
    if number < Rat::ZERO { -symbol.num() } else { symbol.num() }
}
