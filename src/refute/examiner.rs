//! One requirement at one place, in each kind of number that its check may need.

use super::enclosure::Enclosure;
use super::finding::Violation;
use super::outcome_search::{Find, search};
use super::place::Place;
use super::posts::Postable;
use super::script::{Script, Scripted};
use super::step::Question;
use crate::interpret::{Chance, Fault, Float, Run, Scalar};
use crate::system::Requirement;

pub struct Examiner<'a> {
    pub requirement: &'a Requirement,
    /// It has entered the requirement's region.
    pub exact: Scripted<'a, Enclosure>,
    pub postable: &'a [Postable],
    /// The operations that one method may take.
    pub work: u64,
}

impl<'a> Examiner<'a> {
    /// The same place in other numbers. `convert` carries the level over.
    pub fn twin<N: Scalar, C: Chance<N>>(
        &self,
        chance: C,
        convert: fn(&Enclosure) -> N,
    ) -> Run<Place<'a, N, C>> {
        let mut twin = Place::new(self.exact.system, self.exact.probe, self.postable, chance);
        twin.move_before(self.exact.owner())?;
        twin.level = self.exact.level.as_ref().map(|level| level.known().map(convert)).transpose()?;
        Ok(twin)
    }

    pub fn rough(&self) -> Run<Scripted<'a, Float>> {
        self.twin(Script::new(), |level| Scalar::from_f64(level.to_f64()))
    }

    pub fn search(&mut self, question: Question, work: u64) -> Run<Option<Find>> {
        let mut rough = self.rough()?;
        search(&mut self.exact, &mut rough, question, work)
    }

    pub fn violation(&self, message: String) -> Violation {
        let (span, help) = (self.requirement.span, self.requirement.help.to_owned());
        Violation { span, proc: self.exact.owner(), message, details: Vec::new(), help }
    }

    pub fn undefined(&self, fault: Fault) -> Violation {
        Violation { span: fault.span, ..self.violation(fault.message) }
    }
}
