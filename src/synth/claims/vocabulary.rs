//! The quantities that a claim's witnesses are made of, and the templates over them.

use indexmap::IndexSet;

use crate::source::Span;
use crate::synth::attempt::{Miss, Tried};
use crate::synth::features::{Basis, CLOCK, Kind, value};
use crate::synth::linear::is_fixed;
use crate::synth::owed::Owed;
use crate::synth::text::tight;
use crate::synth::workspace::Workspace;
use crate::system::{
    Certificate, Claim, Clause, Condition, Entries, Expr, ExprKind, Horizon, Measure, Quantifier, Type,
};
use crate::term::{Bool, Domain, Num, Parts, Rewrite, Role, Substitute, Symbol};

/// The most terms of a template.
const TERM_LIMIT: usize = 90;
/// The most flags that are taken in pairs.
const PAIR_LIMIT: usize = 5;

/// The terms of a template, with the greatest degree among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A polynomial, whose lower terms depend on the flags, and whose constant depends on which counters are zero.
    Polynomial(u32),
    /// Its lower terms also depend on what the code and the claim test, and it bends there.
    Piecewise(u32),
    /// All its terms depend on those tests.
    Modal(u32),
    /// A quadratic in the sums over pending events too, as the work of several servers is.
    Summed,
    /// A linear term, with a bend where a timer is about to run out.
    Capped,
}

pub struct Vocabulary<'a> {
    pub ws: &'a Workspace<'a>,
    /// The one claim that the workspace has.
    pub claim: &'a Claim,
    /// The quantities that can exceed 1. An age stands in the place of each reading of the clock.
    pub sizes: Vec<Symbol>,
    /// The time until the claim's deadline.
    pub time_left: Option<Num>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(ws: &'a Workspace<'a>) -> Option<Self> {
        let (claim, sizes) = (ws.certificate().claims.first()?, ws.basis().sizes.clone());
        let mut vocabulary = Self { ws, claim, sizes, time_left: None };
        vocabulary.time_left = claim.measure.deadline().map(|deadline| {
            let text = format!("{} - now()", tight(vocabulary.words(deadline)));
            vocabulary.name("time_left", &text, deadline.minus(&Clause::now(deadline.span))).num()
        });
        if ws.features.all.iter().any(|feature| feature.symbol.label() == CLOCK) {
            vocabulary.take_ages();
        } else if let [timer] = vocabulary.timers()[..]
            && matches!(claim.measure, Measure::Probability(_, Horizon { within: None, .. }))
            && ws.live.iter().all(|live| live.origin.pending.iter().all(|pending| pending.sources.is_empty()))
        {
            // Nothing races it, so it has no bearing on what comes first.
            vocabulary.sizes.retain(|size| *size != timer);
        }
        Some(vocabulary)
    }

    /// The clock grows without bound, so a witness reads only the times since the moments that the state recalls.
    fn take_ages(&mut self) {
        let (ws, now) = (self.ws, Clause::now(self.claim.span));
        for feature in ws.features.all.iter().filter(|feature| feature.kind == Kind::Number) {
            let Some(at) = self.sizes.iter().position(|size| *size == feature.symbol) else { continue };
            let age = now.minus(&feature.clause);
            if feature.symbol.domain().is_integer() || !self.always(&age, |age| age.ge(0)) {
                continue;
            } else if self.always(&age, |age| age.le(0)) {
                self.sizes.remove(at);
            } else {
                self.sizes[at] = self.name("age", &format!("now() - {}", feature.symbol.label()), age);
            }
        }
        for (text, total) in total_ages(ws, self.claim.span) {
            if self.always(&total, |total| total.ge(0)) {
                let symbol = self.name("waited", &text, total);
                ws.features.total_ages.borrow_mut().push(symbol);
            }
        }
    }

    /// Whether the invariant plainly gives a clause's value some property.
    pub fn always(&self, clause: &Clause, property: impl Fn(Num) -> Bool) -> bool {
        self.ws.live.iter().all(|place| {
            let broken = !property(place.reading().number(self.ws.cx, clause).0);
            self.ws.solver.borrow_mut().quickly(place.facts.formula() & broken)
        })
    }

    /// A symbol for a clause that is not negative, written as a `def`.
    pub fn name(&self, hint: &str, text: &str, clause: Clause) -> Symbol {
        self.symbol(self.ws.writer.define(hint, text.to_owned()), Domain::NonNeg, clause)
    }

    /// A symbol for a clause that the user wrote.
    pub fn quote(&self, hint: &str, clause: &Clause) -> Num {
        self.translated(self.anywhere(clause)).unwrap_or_else(|| {
            let label = self.ws.writer.define(hint, self.words(clause));
            self.symbol(label, Domain::Real, clause.clone()).num()
        })
    }

    pub fn words(&self, clause: &Clause) -> String {
        self.ws.sources.snippet(clause.expr.span).to_owned()
    }

    fn symbol(&self, label: String, domain: Domain, clause: Clause) -> Symbol {
        let symbol = Symbol::new("quantity", label, domain, Role::State);
        self.ws.features.named.borrow_mut().push((symbol, clause));
        symbol
    }

    /// What a witness of a claim owes under one of its rule's conditions. `constant` names the witness that is left open
    /// beside it.
    pub fn owed(
        &self,
        mut claim: Claim,
        condition: Condition,
        witness: &'static str,
        constant: Option<&'static str>,
    ) -> Tried<Owed<'a>> {
        let open = constant.map(|name| (name, Clause::argument(claim.span)));
        claim.witnesses.splice(0..0, open.into_iter().chain([(witness, Clause::number(1, claim.span))]));
        Owed::read(self.ws, Certificate { claims: vec![claim], ..self.ws.certificate().clone() }, condition)
    }

    /// The value of a clause at the arbitrary state.
    pub fn anywhere(&self, clause: &Clause) -> Num {
        self.ws
            .rules
            .anywhere
            .as_ref()
            .map_or_else(Num::zero, |place| place.reading().number(self.ws.cx, clause).0)
    }

    /// A term about the arbitrary state as a term in features, if each of its unknowns is one.
    pub fn translated(&self, p: Num) -> Option<Num> {
        let is_plain = |feature: &Symbol| !feature.label().contains(' ');
        let feature = |own: Symbol| {
            let mut features = self.ws.features.all.iter().map(|feature| feature.symbol).filter(is_plain);
            features.find(|feature| feature.label() == own.label()).map(|feature| (own, feature.num()))
        };
        let pairs = p.symbols().iter().filter(|own| own.role() != Role::Param).map(feature);
        Some(Substitute::symbols(pairs.collect::<Option<Vec<_>>>()?).num(p))
    }

    /// The linear comparisons of features that some terms about the arbitrary state make.
    pub fn tests_in(&self, terms: impl IntoIterator<Item = Num>) -> Vec<Bool> {
        let comparisons = terms.into_iter().flat_map(|p| Parts::of_num(p).comparisons);
        let translated = comparisons.filter_map(|test| self.translated(test.indicator()));
        let tests = translated.flat_map(|p| Parts::of_num(p).comparisons);
        let tests: IndexSet<Bool> =
            tests.filter(|test| test.compared().is_some_and(|p| degree(p) == 1)).collect();
        tests.into_iter().collect()
    }

    pub fn timers(&self) -> Vec<Symbol> {
        self.ws.features.timers().into_iter().filter(|timer| self.sizes.contains(timer)).collect()
    }

    pub fn flags(&self) -> Vec<Num> {
        self.ws.basis().bits.iter().map(|bit| value(*bit)).collect()
    }

    /// The indicators of the flags, of the counters being positive, and of what the code and the claim test.
    pub fn pieces(&self, tests: &[Bool]) -> Vec<Num> {
        let (ws, basis) = (self.ws, self.ws.basis());
        let pieces = basis.modes(ws).into_iter().chain(basis.tests(ws));
        let pieces: IndexSet<Num> = pieces.chain(tests.iter().map(|test| test.indicator())).collect();
        pieces.into_iter().collect()
    }

    /// The terms of a shape, the plainest first. `tests` are those of the claim.
    pub fn terms(&self, shape: Shape, tests: &[Bool]) -> Tried<Vec<Num>> {
        self.listed(shape, tests)
            .ok_or_else(|| Miss::NotApplicable("no terms are new, or too many".to_owned()))
    }

    fn listed(&self, shape: Shape, tests: &[Bool]) -> Option<Vec<Num>> {
        let (ws, basis) = (self.ws, self.ws.basis());
        let (Shape::Polynomial(top) | Shape::Piecewise(top) | Shape::Modal(top)) = shape else {
            return if shape == Shape::Capped { self.capped() } else { self.summed() };
        };
        let mut terms = self.monomials(top);
        if top == 0 {
            return Some(terms.into_iter().collect());
        }
        let lower = self.monomials(top - 1);
        terms.extend(ws.features.total_ages.borrow().iter().chain(&basis.sums).map(|sum| sum.num()));
        terms.extend(products(&self.flags(), &lower));
        terms.extend(basis.modes(ws));
        let plain = terms.len();
        if shape != Shape::Polynomial(top) {
            let bends: Vec<Num> = Basis::bends(ws).chain(basis.magnitudes(ws)).collect();
            terms.extend(products(&bends, &lower));
            terms.extend(self.pieces(tests));
            let flags = Some(self.flags()).filter(|flags| flags.len() <= PAIR_LIMIT).unwrap_or_default();
            terms.extend(products(&flags, &flags.iter().copied().collect()));
            // A counter times its own first values is a sum of indicators.
            let is_wide = |piece: &Num| piece.symbols().iter().count() > 1;
            let wide: Vec<Num> = self.pieces(tests).into_iter().filter(is_wide).collect();
            let factors = if shape == Shape::Modal(top) { self.monomials(top) } else { lower };
            terms.extend(products(
                &[wide, tests.iter().map(|test| test.indicator()).collect()].concat(),
                &factors,
            ));
            for mode in basis.modes(ws) {
                let others = factors.iter().filter(|factor| !factor.symbols().meets(mode.symbols()));
                terms.extend(others.map(|factor| *factor * mode));
            }
        }
        let is_new = shape == Shape::Polynomial(top) || terms.len() > plain;
        (is_new && terms.len() <= TERM_LIMIT).then(|| terms.into_iter().collect())
    }

    fn summed(&self) -> Option<Vec<Num>> {
        let sums: Vec<Num> = self.ws.basis().sums.iter().map(|sum| sum.num()).collect();
        let factors = self.monomials(1).into_iter().chain(sums.clone()).collect();
        let terms = self.listed(Shape::Polynomial(2), &[])?.into_iter().chain(products(&sums, &factors));
        let terms: IndexSet<Num> = terms.collect();
        (!sums.is_empty() && terms.len() <= TERM_LIMIT).then(|| terms.into_iter().collect())
    }

    fn capped(&self) -> Option<Vec<Num>> {
        let timers = self.timers();
        let timers = self.ws.features.all.iter().filter(|feature| timers.contains(&feature.symbol));
        let caps = timers.map(|timer| {
            let scaled = timer.rates.first().map_or(timer.symbol.num(), |pace| *pace * timer.symbol.num());
            (Num::from(1) - scaled).max(0)
        });
        let caps = Some(caps.collect::<Vec<_>>()).filter(|caps| !caps.is_empty())?;
        Some([self.listed(Shape::Polynomial(1), &[])?, caps].concat())
    }

    /// The products of up to so many sizes, by degree.
    pub fn monomials(&self, degree: u32) -> IndexSet<Num> {
        let sizes: Vec<Num> =
            self.sizes.iter().filter(|size| size.label() != CLOCK).map(|size| size.num()).collect();
        let mut monomials = IndexSet::from([Num::from(1)]);
        for _ in 0..degree {
            if monomials.len() <= TERM_LIMIT {
                monomials.extend(products(&sizes, &monomials));
            }
        }
        monomials
    }
}

/// Each of some terms times each of others.
pub fn products(factors: &[Num], terms: &IndexSet<Num>) -> Vec<Num> {
    terms.iter().flat_map(|term| factors.iter().map(move |factor| *factor * *term)).collect()
}

/// The degree of a term in what varies, without its indicators.
pub fn degree(p: Num) -> u32 {
    let varying = p.collect(|atom| !is_fixed(atom) && atom.indicated().is_none());
    varying.iter().map(|(mono, _)| mono.degree()).max().unwrap_or(0)
}

/// For each real field of a queue's entries, the sum of the times since them, with its text.
fn total_ages(ws: &Workspace, span: Span) -> Vec<(String, Clause)> {
    let (mut totals, draft) = (Vec::new(), ws.writer.draft.borrow());
    let expr = |kind, ty: &Type| Expr { kind, ty: ty.clone(), span };
    for (id, var) in ws.cx.system.model.vars.iter().enumerate() {
        let Type::Queue(ty) = &var.ty else { continue };
        let entry = expr(ExprKind::Local(0), ty);
        let fields = if let Type::Tuple(fields) = &**ty { &fields[..] } else { std::slice::from_ref(&**ty) };
        for (at, field) in fields.iter().enumerate().filter(|(_, field)| **field == Type::Real) {
            let name =
                |other| draft.fresh(&if other == at { "t".to_owned() } else { format!("field{other}_") });
            let names = (0..fields.len()).map(name).collect::<Vec<_>>().join(", ");
            let (moment, pattern) = match fields.len() {
                1 => (entry.clone(), names),
                _ => (expr(ExprKind::Field(Box::new(entry.clone()), at), field), format!("({names})")),
            };
            let body = Clause::now(span).minus(&Clause { expr: moment, frame: 1, span }).expr;
            let entries = Entries { queue: expr(ExprKind::Var(id), &var.ty), entry: 0, filter: None, body };
            let total = expr(ExprKind::OverQueue(Quantifier::Sum, Box::new(entries)), &Type::Real);
            let text = format!("sum(now() - {} for {pattern} in {})", name(at), var.name);
            totals.push((text, Clause { expr: total, frame: 1, span }));
        }
    }
    totals
}
