//! The texts of the features: expressions over the variables, the contents of FIFOs and maps, and pending events.

use indexmap::IndexMap;

use super::kind::Kind;
use super::scan::Scan;
use crate::synth::text::{Draft, Inputs, relation};
use crate::system::{Expr, ExprKind, Model, Place, Root, Stmt, StmtKind, Type};
use crate::term::{AtomKind, Bool, Domain, Num, Parts, Rewrite, Role, Substitute, Symbol, Symbols};
use crate::wp::Value;

/// The most keys of a map that are taken one by one.
const KEY_LIMIT: i64 = 12;

pub struct Catalog<'a> {
    pub model: &'a Model,
    pub scan: &'a Scan,
    pub draft: &'a Draft,
    pub texts: IndexMap<String, Kind>,
    /// The unknowns whose labels are features.
    pub variables: Symbols,
    /// The relevant maps from whole numbers to booleans, each with a range that may hold all the keys that are set.
    pub sets: Vec<(String, String)>,
}

/// The texts of all the features.
pub fn texts(model: &Model, scan: &Scan, inputs: &Inputs, draft: &Draft) -> IndexMap<String, Kind> {
    let (texts, variables) = (IndexMap::new(), Symbols::default());
    let mut catalog = Catalog { model, scan, draft, texts, variables, sets: Vec::new() };
    let mut places = Vec::new();
    for (var, value) in model.vars.iter().zip(&scan.origin.vars) {
        unfold(var.name.clone(), &var.ty, value, &mut places);
    }
    places.iter().for_each(|(name, ty, value)| catalog.variable(name, ty, value));
    catalog.number(scan.origin.now);
    places.iter().for_each(|(name, ty, value)| catalog.contents(name, ty, value));
    model.procs.iter().for_each(|proc| catalog.pointed_at(&proc.body));
    catalog.events(inputs);
    catalog.texts
}

/// Lists a variable or, if it is an array, its entries.
fn unfold<'v>(name: String, ty: &'v Type, value: &'v Value, places: &mut Vec<(String, &'v Type, &'v Value)>) {
    let (Type::Array(ty, _), Value::Array(entries)) = (ty, value) else {
        return places.push((name, ty, value));
    };
    entries.iter().enumerate().for_each(|(at, entry)| unfold(format!("{name}[{at}]"), ty, entry, places));
}

impl Catalog<'_> {
    pub fn add(&mut self, text: String, kind: Kind) {
        self.texts.entry(text).or_insert(kind);
    }

    pub fn is_relevant(&self, p: Num) -> bool {
        p.symbols().meets(&self.scan.relevant)
    }

    /// Whether the text of a comparison means the same in a certificate, where it may also name these unknowns.
    pub fn can_write(&self, guard: Bool, bound: &[Symbol]) -> bool {
        let is_known =
            |x: Symbol| x.role() == Role::Param || self.variables.contains(x) || bound.contains(&x);
        guard.symbols().iter().all(is_known)
    }

    /// The variables that may count out names, or hold a time.
    pub fn limits(&self, domain: Domain) -> Vec<Symbol> {
        let is_alike =
            |x: &Symbol| x.domain() != Domain::Bit && x.domain().is_integer() == domain.is_integer();
        self.variables.iter().filter(is_alike).collect()
    }

    fn number(&mut self, p: Num) {
        for symbol in p.symbols().iter().filter(|symbol| self.scan.relevant.contains(*symbol)) {
            self.variables.insert(symbol);
            let kind = if symbol.domain() == Domain::Bit { Kind::Flag } else { Kind::Number };
            self.texts.insert(symbol.label().to_owned(), kind);
        }
    }

    fn variable(&mut self, name: &str, ty: &Type, value: &Value) {
        match (ty, value) {
            (_, Value::Queue(fifo)) => self.number(fifo.len),
            (Type::Enum(declared), _) if self.is_relevant(value.scalar()) => {
                declared.values[1..]
                    .iter()
                    .for_each(|each| self.add(format!("({name} == {each})"), Kind::Flag));
            }
            _ => value.scalars().into_iter().for_each(|scalar| self.number(scalar)),
        }
    }

    fn contents(&mut self, name: &str, ty: &Type, value: &Value) {
        match (ty, value) {
            (_, Value::Queue(fifo)) => self.entries(name, &fifo.items.get(self.scan.position).scalars()),
            (Type::Map(key, entry), _)
                if matches!((&**key, &**entry), (Type::Nat | Type::Int, Type::Bool))
                    && self.is_relevant(value.entry(self.scan.position).scalar()) =>
            {
                self.set(name)
            }
            _ => {}
        }
    }

    /// The entries `a[x]` that a body writes or takes from, where x is a variable.
    fn pointed_at(&mut self, body: &[Stmt]) {
        for statement in body {
            let (Place { root, path, .. }, is_queue) = match &statement.kind {
                StmtKind::If(_, a, b) | StmtKind::Prob(_, _, a, b) => {
                    [a, b].iter().for_each(|body| self.pointed_at(body));
                    continue;
                }
                StmtKind::Assign(place, _) if place.ty == Type::Nat => (place, false),
                StmtKind::Dequeue { queue, .. } => (queue, true),
                _ => continue,
            };
            if let (Root::Var(array), [Expr { kind: ExprKind::Var(index), .. }]) = (root, &path[..])
                && let [array, index] = [array, index].map(|var| &self.model.vars[*var])
                && matches!(array.ty, Type::Array(..))
            {
                let entry = format!("{}[{}]", array.name, index.name);
                self.add(if is_queue { format!("len({entry})") } else { entry }, Kind::Entry);
            }
        }
    }

    /// The sums and bounds of the components of a FIFO's entries.
    fn entries(&mut self, queue: &str, components: &[Num]) {
        let name =
            |at: usize| self.draft.fresh(&if components.len() > 1 { format!("x{at}") } else { "x".into() });
        let names: Vec<String> = (0..components.len()).map(name).collect();
        let pattern = if names.len() > 1 { format!("({})", names.join(", ")) } else { names.concat() };
        let over = format!("for {pattern} in {queue}");
        for (component, x) in components.iter().zip(&names) {
            let Some(item) = component.symbols().iter().find(|item| self.scan.relevant.contains(*item))
            else {
                continue;
            };
            if item.domain() == Domain::Bit {
                self.add(format!("sum([{x}] {over})"), Kind::Match);
                continue;
            }
            self.add(format!("sum({x} {over})"), Kind::Load);
            if item.domain() != Domain::Nat {
                self.add(format!("all({x} >= 0 {over})"), Kind::Fact);
            }
            for limit in self.limits(item.domain()) {
                let is_clock = limit.num() == self.scan.origin.now;
                let (is, kind) = if is_clock { ("<=", Kind::Fact) } else { ("<", Kind::Detail) };
                self.add(format!("all({x} {is} {} {over})", limit.label()), kind);
            }
            for (is, bound) in self.scan.bounds(self.scan.enqueued(*component)) {
                self.add(format!("all({x} {is} {bound} {over})"), Kind::Fact);
            }
            for test in self.tests_of(item, x) {
                self.add(format!("all({} {over})", relation(test)), Kind::Fact);
            }
        }
    }

    /// Both sides of what the code asks of an entry of a FIFO, with the entry under a name.
    fn tests_of(&self, item: Symbol, name: &str) -> Vec<Bool> {
        let named = Symbol::new("entry", name, item.domain(), Role::State);
        let guards = self.scan.comparisons.iter().filter(|guard| guard.mentions(item)).map(|guard| {
            let atoms = Parts::of(*guard).atoms.into_iter();
            let entries = atoms.filter(|atom| matches!(atom.kind(), AtomKind::Apply(own, _) if *own == item));
            Substitute::atoms(entries.map(|atom| (atom, named.num()))).bool(*guard)
        });
        let guards =
            guards.filter(|guard| guard.as_inequality().is_some() && self.can_write(*guard, &[named]));
        guards.flat_map(|guard| [guard, !guard]).collect()
    }

    /// The size of a set of few names, and that each was handed out by a counter.
    fn set(&mut self, map: &str) {
        let compared = self.scan.comparisons.iter().filter_map(|guard| guard.compared());
        let numbers = compared.filter_map(|p| Num::from(p.offset()).as_small()).map(i64::abs);
        let Some(most) = numbers.max().filter(|most| (2..=KEY_LIMIT).contains(most)) else { return };
        let key = self.draft.fresh("key");
        let over = format!("for {key} in 0..{most}");
        self.add(format!("sum([{map}[{key}]] {over})"), Kind::Census);
        for limit in self.limits(Domain::Nat) {
            self.add(format!("all({map}[{key}] => {key} < {} {over})", limit.label()), Kind::Detail);
        }
        self.sets.push((format!("{map}[{key}]"), over));
    }
}
