//! Standing sources. What the text asks of one is lowered to its rate, so that no later stage finds it among the
//! pending events.

use super::fold::{self, truth_of, value_of};
use crate::check::advice::errors::error;
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::state::reads::Sight;
use crate::check::state::symbols::Rates;
use crate::number::Rat;
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Clause, Compare, Def, DefId, Expr, ExprKind, FamilyId, Quantifier, Target, Type, Unary};

fn real(kind: ExprKind, span: Span) -> Expr {
    Expr { kind, ty: Type::Real, span }
}

fn integer(value: i64, span: Span) -> Expr {
    let value = Rat::from(value);
    Expr { ty: fold::type_of(&value), kind: ExprKind::Number(value), span }
}

fn is_positive(rate: Expr, span: Span) -> Expr {
    fold::compare(Compare::Gt, rate, integer(0, span), span)
}

/// `if condition then value else 0`
fn only_if(condition: Expr, value: Expr, span: Span) -> Expr {
    match truth_of(&condition) {
        Some(true) => value,
        Some(false) => integer(0, span),
        None => {
            let ty = value.ty.clone();
            Expr { kind: ExprKind::If(condition.into(), value.into(), integer(0, span).into()), ty, span }
        }
    }
}

impl Checker<'_> {
    /// Works out the rate of each standing source. None may ask about another, so their order does not matter.
    pub fn standing_rates(&mut self) {
        for family in 0..self.families.len() {
            let declared = &self.families[family];
            let Some(standing) = &declared.written.standing else { continue };
            if let Some((name, _)) = declared.params.first() {
                let help = "nothing would give it a value; only a family's index, `i: 0..K`, can stand here";
                let message = "a standing source takes no arguments";
                self.report(error("standing", message, name.span, "remove this", help));
                continue;
            }
            let mut rates = Rates::default();
            self.deepest = 0;
            let members = self.each_member(family, |this, _| {
                let rate = this.standing_rate(standing);
                rates.reads.note_call(&this.frame.reads, standing.rate.span);
                rate
            });
            for body in members.into_iter().flatten() {
                rates.members.push(self.new_def(body));
            }
            rates.height = self.deepest + 1;
            let is_whole = rates.members.len() == self.families[family].family.members.len();
            assert!(is_whole || self.errors > 0 || self.lost_names, "a rate failed silently");
            self.families[family].rates = is_whole.then_some(rates);
        }
    }

    fn standing_rate(&mut self, written: &ast::Standing) -> Option<Clause> {
        let span = written.rate.span.to(written.condition.as_ref().unwrap_or(&written.rate).span);
        let condition = match &written.condition {
            Some(condition) => self.condition(condition),
            None => Some(fold::boolean(true, span)),
        };
        let is_absent = condition.as_ref().and_then(truth_of) == Some(false);
        let rate = self.dead_if(is_absent, |this| this.number(&written.rate));
        let reads = self.frame.reads;
        self.restrict(&reads, Sight::Variables, "the rate of a standing source")?;
        let expr = if is_absent { integer(0, span) } else { only_if(condition?, rate?, span) };
        Some(Clause { expr, frame: self.frame.slots, span })
    }

    /// The rate of the member with this index, if the family is a standing source.
    pub fn rate_of_member(&self, family: FamilyId, index: Option<i64>) -> Option<Clause> {
        let declared = &self.families[family];
        let position = index.zip(declared.family.first_index).map_or(0, |(index, first)| index - first);
        let def = declared.rates.as_ref()?.members.get(position as usize)?;
        Some(self.defs.copies[*def].body.clone())
    }

    fn new_def(&mut self, body: Clause) -> DefId {
        self.defs.copies.push(Def { body });
        self.defs.copies.len() - 1
    }

    /// Fails if `name` is that of a standing source, to which `what` cannot be done.
    pub fn refuse_standing(&mut self, family: FamilyId, name: &ast::Name, what: &str) -> Option<()> {
        let Some(standing) = &self.families[family].written.standing else { return Some(()) };
        let message = format!("`{}` is a standing source, and cannot be {what}", name.text);
        let help = "it takes part in every step by itself; `when c` after its rate switches it on and off";
        let error = error("standing", message, name.span, format!("{what} here"), help);
        self.fail(error.label(standing.rate.span, "its rate"))
    }

    /// The present rate of each standing source that a target means.
    fn rates_of(&mut self, target: Target, span: Span) -> Option<Vec<Expr>> {
        let declared = &self.families[target.family];
        let (rates, first) = (declared.rates.as_ref()?, declared.family.first_index.unwrap_or(0));
        let position = target.index.as_deref().and_then(value_of).map(|index| index.numerator() - first);
        let member = position.and_then(|position| rates.members.get(usize::try_from(position).ok()?));
        let members = member.map_or_else(|| rates.members.clone(), |member| vec![*member]);
        let unknown_index = target.index.filter(|_| member.is_none());
        self.frame.reads.note_call(&rates.reads, span);
        self.descend(rates.height + 4, span)?;
        self.spend(4 * members.len(), span)?;
        let rates = members.into_iter().map(|def| real(ExprKind::Call(def, Vec::new()), span)).collect();
        match unknown_index {
            Some(index) => Some(vec![self.choose(rates, first, *index, span)?]),
            None => Some(rates),
        }
    }

    /// The value at `index`, where that of the first is `first`. No other is read, and it is undefined if there
    /// is none.
    fn choose(&mut self, values: Vec<Expr>, first: i64, index: Expr, span: Span) -> Option<Expr> {
        let slot = Expr { kind: ExprKind::Local(0), ty: Type::Int, span };
        let zeros = ExprKind::Table(vec![integer(0, span); values.len()].into());
        let zeros = Expr { kind: zeros, ty: Type::Array(Type::Nat.into(), values.len()), span };
        let position = self.sum(vec![slot.clone(), integer(-first, span)], span)?;
        let mut terms = vec![self.select(zeros, position, Type::Nat, span)?];
        terms.extend(values.into_iter().zip(first..).map(|(value, at)| {
            only_if(fold::compare(Compare::Eq, slot.clone(), integer(at, span), span), value, span)
        }));
        let body = Clause { expr: real(ExprKind::Sum(terms), span), frame: 1, span };
        let def = if self.dead { 0 } else { self.new_def(body) };
        Some(real(ExprKind::Call(def, vec![index]), span))
    }

    fn total(&mut self, mut terms: Vec<Expr>, span: Span) -> Option<Expr> {
        if terms.len() == 1 { terms.pop() } else { self.sum(terms, span) }
    }

    /// `rate(P)`
    pub fn standing_total(&mut self, target: Target, span: Span) -> Option<Expr> {
        let rates = self.rates_of(target, span)?;
        self.total(rates, span)
    }

    /// `count(P)`
    pub fn standing_count(&mut self, target: Target, span: Span) -> Option<Expr> {
        let rates = self.rates_of(target, span)?;
        let ones =
            self.each(rates, |this, rate| this.unary(Unary::Indicator, is_positive(rate, span), span))?;
        self.total(ones, span)
    }

    /// `sum`, `all` or `any` over those sources whose rates are positive. The last two count the exceptions and the
    /// examples, since over pending events they do not stop early.
    pub fn over_standing(
        &mut self,
        quantifier: Quantifier,
        over: &ast::Over,
        target: Target,
        index: Option<&ast::Name>,
        span: Span,
    ) -> Option<Expr> {
        let first = self.families[target.family].family.first_index.unwrap_or(0);
        let rates = self.rates_of(target, span)?;
        let mut terms = Vec::new();
        for (rate, at) in rates.into_iter().zip(first..) {
            let (filter, body) = self.scoped(|this| {
                index.inspect(|name| this.frame.bind(name, Local::Number(at.into())));
                this.filter_and_body(quantifier, over)
            })?;
            let value = match quantifier {
                Quantifier::Sum => body,
                Quantifier::Any => self.unary(Unary::Indicator, body, span)?,
                Quantifier::All => self.unary(Unary::Indicator, fold::not(body, span), span)?,
            };
            let counts =
                fold::junction(false, [is_positive(rate, span)].into_iter().chain(filter).collect(), span);
            terms.push(only_if(counts, value, span));
        }
        let total = self.sum(terms, span)?;
        Some(match quantifier {
            Quantifier::Sum => total,
            Quantifier::Any => is_positive(total, span),
            Quantifier::All => fold::not(is_positive(total, span), span),
        })
    }
}
