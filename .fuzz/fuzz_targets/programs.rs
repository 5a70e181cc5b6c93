//! Texts that follow the grammar, so that most of the effort goes into the checker.
#![no_main]

const DECLARATIONS: &str =
    "const K = 2; param mu: real; param w: real[K]; var n: nat; var x: real; var b: bool;
    var a: int[K]; var q: queue<nat>; var m: map<nat, bool>;";

/// The productions of each capital that follows a `$`, parted by ` | `. The first of each is the shortest.
const GRAMMAR: &[(char, &str)] = &[
    ('M', "$D $D proc p0() { $S } proc P(i: $R, y: $T) { $S } proc Q() { $S }"),
    (
        'D',
        " | $D $D | def f(i, y) = $E; | def g = $E; | const c = $E; | var v: $T = $E; | param v: $T; | assume $E;",
    ),
    ('T', "nat | real | int | bool | $T[$E] | queue<$T> | map<$T, $T>"),
    ('R', "0..K | 0..0 | ($E)..($E) | -1..2"),
    ('N', "n | x | b | a | q | m | i | y | v | c | g | K | mu | w | r | t | _ | P | Q"),
    ('L', "$N | $L[$E]"),
    ('P', "Q | P | P($E) | P($E, $N) | _ | p0"),
    ('W', "dirac($E) | exp($E) | uniform($E, $E) | bernoulli($E) | erlang($E, $E) | uniform_int($E, $E)"),
    ('O', "+ | - | * | / | % | ^ | < | == | != | >= | && | || | =>"),
    ('F', "abs | floor | ceil | sqrt | ln | len | old | - | !"),
    ('G', "sum | all | any | min | max"),
    (
        'E',
        "1 | 0 | 2 | 0.5 | 99 | true | false | $N | $N | ($E $O $E) | ($E $O $E) | ($E < $E <= $E) | [$E] | [$E, $E] \
         | $N[$E] | ($F($E)) | (if $E then $E else $E) | f($E, $E) | min($E, $E) | peek() | count($P) | next($P) \
         | before($P, $P) | $G($E for $N in $R) | $G($E for i in $R if $E) | $G($E for $P @ t if $E) | $G($E for $P)",
    ),
    (
        'S',
        "skip; | $S $S | $L := $E; | $L ~ $W; | let $N = $E; | let $N ~ $W; | let $N = dequeue($L); | enqueue($L, $E); \
         | $L := dequeue($L); | if $E { $S } else { $S } | prob $E { $S } | for $N in $R { $S } | post(Q, $W); \
         | post(P, $E, $E, $W); | post_rate(P, $E, $E, $E); | post_rate(Q, $E);",
    ),
    ('B', " | $B $B | V = $E; | U = $E; | W = $E; | exempt $E; | descent $E;"),
    ('C', " | $C $C | $B | $D | reach $E; | invariant $E; | H(r) = $E; | at $P { $B } | at $P, $P { $B }"),
];

/// Each byte picks one production. When they run out, the first is taken.
fn expand(template: &str, choices: &mut impl Iterator<Item = u8>, text: &mut String) {
    let mut pieces = template.split('$');
    text.push_str(pieces.next().unwrap_or(""));
    for piece in pieces {
        let (_, productions) =
            GRAMMAR.iter().find(|(name, _)| piece.starts_with(*name)).expect("it is defined");
        let productions: Vec<_> = productions.split(" | ").collect();
        expand(productions[usize::from(choices.next().unwrap_or(0)) % productions.len()], choices, text);
        text.push_str(&piece[1..]);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut model, mut certs) = (DECLARATIONS.to_owned(), String::new());
    let mut choices = bytes.iter().copied().take(400);
    expand("$C", &mut choices, &mut certs);
    expand("$M", &mut choices, &mut model);
    desvc_fuzz::examine(model.as_bytes(), certs.as_bytes(), &[]);
});
