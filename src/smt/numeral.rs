//! Reads the values that solvers print.

use crate::number::Rat;

/// The deepest value that is read.
const DEPTH_LIMIT: usize = 16;

enum Tree<'a> {
    Word(&'a str),
    List(Vec<Tree<'a>>),
}

/// The values in an answer to `check-sat` and `get-value`. Those that are not rational are None.
pub fn values(output: &str) -> Option<Vec<Option<Rat>>> {
    let spaced = output.trim_start().strip_prefix("sat")?.replace('(', " ( ").replace(')', " ) ");
    let mut open: Vec<Vec<Tree>> = vec![Vec::new()];
    for word in spaced.split_whitespace() {
        let tree = match word {
            "(" if open.len() > DEPTH_LIMIT => return None,
            "(" => {
                open.push(Vec::new());
                continue;
            }
            ")" => Tree::List(open.pop()?),
            _ => Tree::Word(word),
        };
        open.last_mut()?.push(tree);
    }
    let [top] = &open[..] else { return None };
    let [Tree::List(pairs)] = &top[..] else { return None };
    let second = |pair: &Tree| if let Tree::List(pair) = pair { value(pair.get(1)?) } else { None };
    Some(pairs.iter().map(second).collect())
}

fn value(tree: &Tree) -> Option<Rat> {
    match tree {
        Tree::Word("true") => Some(Rat::ONE),
        Tree::Word("false") => Some(Rat::ZERO),
        Tree::Word(word) => rational(word),
        Tree::List(list) => match &list[..] {
            [Tree::Word("-"), size] => Some(-value(size)?),
            [Tree::Word("/"), top, bottom] => Some(value(top)? / value(bottom).filter(|b| !b.is_zero())?),
            _ => None,
        },
    }
}

/// A number such as `-12.5` or `3/4`.
pub fn rational(text: &str) -> Option<Rat> {
    match text.split_once('/') {
        Some((top, bottom)) => Some(decimal(top)? / decimal(bottom).filter(|bottom| !bottom.is_zero())?),
        None => decimal(text),
    }
}

fn decimal(text: &str) -> Option<Rat> {
    const LENGTH_LIMIT: usize = 2000;
    if text.len() > LENGTH_LIMIT {
        return None;
    }
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    let digits = format!("{whole}{places}").parse().ok()?;
    Some(Rat::from_parts(digits, dashu_int::UBig::from(10u8).pow(places.len())))
}
