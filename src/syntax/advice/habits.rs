//! Words that users bring from Python and SimPy, and what to write instead.

/// Each advice, after the words that call for it.
const HABITS: &[(&str, &str)] = &[
    ("random rand", "write `prob 0.5 { ... }` for a random branch, or sample with `let u ~ uniform(0, 1);`"),
    ("expovariate", "the distribution is `exp(rate)`, as in `let x ~ exp(2);`"),
    ("exponential", "the distribution is `exp(rate)`, with mean 1 / rate, as in `let x ~ exp(2);`"),
    ("gauss normalvariate", "the distribution is `normal(mean, sd)`, as in `let x ~ normal(0, 1);`"),
    ("randint randrange", "write `let k ~ uniform_int(a, b);`, which includes both ends"),
    ("choice choices", "write `let k ~ categorical(w0, w1, ...);`"),
    ("timeout yield sleep", "a body takes no time: post what comes next, as in `post(Done, dirac(2));`"),
    ("process", "start a procedure by posting it, as in `post(P, dirac(0));`"),
    ("interrupt", "write `cancel P;` to remove what is pending"),
    ("append push put appendleft", "write `enqueue(q, e);`"),
    ("pop popleft get", "write `let x = dequeue(q);`"),
    ("length size", "write `len(q)`"),
    ("return", "there is no `return`: put the rest of the body in an `else`; `def f(x) = e;` gives a value"),
    ("elif elseif elsif", "write `else if`"),
    ("while", "there is no `while`: a procedure repeats by posting itself"),
    ("break continue", "a loop runs over its whole range: put the rest of its body in an `if`"),
    ("pass", "write `skip;`, or leave the block empty"),
    ("range", "a range is written `0..3`, and leaves out its end"),
    ("import", "there is nothing to import: functions and distributions are built in"),
    ("global nonlocal", "every `var` can be changed from every procedure"),
    ("print", "write `record s = e;`, or run `desvc simulate` with `--trace`"),
    ("log", "the natural logarithm is `ln`"),
    ("pow", "a power is written `x^y`"),
    ("int round", "round with `floor(x)` or `ceil(x)`"),
];

/// Too common as names to say anything unless a `.` comes before them.
const ONLY_AS_MEMBERS: [&str; 7] = ["length", "size", "timeout", "process", "get", "put", "choice"];

fn advice(word: &str) -> Option<&'static str> {
    HABITS.iter().find(|(words, _)| words.split(' ').any(|each| each == word)).map(|(_, advice)| *advice)
}

/// The advice for a word that the language lacks, if it is a known habit.
pub fn habit(word: &str) -> Option<&'static str> {
    advice(word).filter(|_| !ONLY_AS_MEMBERS.contains(&word))
}

/// The advice for `object.member`.
pub fn member_habit(object: &str, member: &str) -> String {
    match (object, member, advice(member)) {
        (_, "now", _) => "the clock is `now()`".to_owned(),
        (.., Some(advice)) => advice.to_owned(),
        ("random", ..) => format!("sample with `~`, as in `let x ~ {member}(...);`"),
        ("math" | "np" | "numpy" | "self", ..) => format!("write `{member}` alone"),
        _ => format!("write `{member}` alone; a tuple is taken apart with `let (a, b) = t;`"),
    }
}
