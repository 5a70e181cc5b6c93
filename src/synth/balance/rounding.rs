//! Short decimals in the place of irrational or long numbers, and linear programs whose solutions can be rounded so.

use super::equations::entries;
use crate::number::{Rat, from_f64, to_f64};
use crate::synth::linear::{Points, Program, Row};
use crate::term::Num;

/// The significant digits of a coefficient, and of a row's entries.
const DIGITS: i32 = 5;
const ROW_DIGITS: i32 = 10;

/// The decimal with so many significant digits to which `whole` takes x.
pub fn rounded(x: &Rat, digits: i32, whole: fn(&Rat) -> Rat) -> Rat {
    let size = to_f64(x).abs();
    if !size.is_normal() {
        return x.clone();
    }
    let shift = digits - 1 - size.log10().floor() as i32;
    let power = Rat::from(dashu_int::UBig::from(10u8).pow(shift.unsigned_abs() as usize));
    let unit = if shift < 0 { power } else { Rat::ONE / power };
    whole(&(x / &unit)) * unit
}

pub fn up(x: &Rat) -> Rat {
    x.ceil().into()
}

pub fn down(x: &Rat) -> Rat {
    x.floor().into()
}

/// The nearest decimal with so many significant digits.
pub fn near(x: f64, digits: i32) -> Option<Rat> {
    Some(rounded(&from_f64(x)?, digits, |x| x.round().into()))
}

/// Short decimals that meet the rows with a relative margin, at which the objective is nearly least. The parameters
/// all have values.
pub fn solve(
    rows: &[Row],
    unknowns: &[Num],
    objective: Num,
    margin: f64,
    points: &Points,
) -> Option<Vec<Num>> {
    let numbers =
        |p: Num| entries(p, unknowns).iter().map(|entry| points.table.num(*entry)[0]).collect::<Vec<_>>();
    let rows: Vec<Vec<f64>> =
        rows.iter().filter(|row| row.mask & 1 == 1).map(|row| numbers(row.value)).collect();
    let affine = |row: &[f64]| {
        let terms = unknowns.iter().copied().chain([1.into()]).zip(row);
        terms
            .map(|(unknown, x)| Some(unknown * near(*x, ROW_DIGITS)?))
            .collect::<Option<Vec<_>>>()
            .map(Num::sum)
    };
    let optimum = |signs: &[f64]| {
        let mut program = Program::new(points, unknowns.to_vec());
        for row in &rows {
            let tighter: Vec<f64> =
                row.iter().zip(signs).map(|(x, sign)| x - margin * sign * x.abs()).collect();
            program.require([Row { value: affine(&tighter)?, mask: 1, is_far: false }]);
        }
        program.objective = affine(&numbers(objective))?;
        program
            .solve(1)?
            .into_iter()
            .map(|value| Some(to_f64(&value.as_constant()?)))
            .collect::<Option<Vec<_>>>()
    };
    let plain = optimum(&vec![0.0; unknowns.len() + 1])?;
    let signs: Vec<f64> = plain.iter().map(|x| if *x < 0.0 { -1.0 } else { 1.0 }).chain([1.0]).collect();
    optimum(&signs).unwrap_or(plain).into_iter().map(|x| near(x, DIGITS).map(Num::from)).collect()
}
