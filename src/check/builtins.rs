//! The built-in functions, distributions and measures: how each is written, and what it means.

/// How each measure is written, and what it is.
pub const MEASURES: &[(&str, &str)] = &[
    ("average(e)", "The long-run time average of e."),
    ("mean(s)", "The long-run mean over the observations of a series."),
    ("quantile(s, p)", "A value that a share p of the observations of s do not exceed."),
    ("frequency(s)", "The long-run number of observations of s per unit of time."),
    ("probability(a)", "The chance that a ever holds. Also `a before b`, `a within T`, both, or `a at T`."),
    ("expected(e at T)", "The mean of e in the state at time T."),
    (
        "total(e until c)",
        "The mean integral of e, or the mean sum of a series, until c first holds. Also `e within T`.",
    ),
    ("diverges(e)", "With probability 1 the run never stops, and e tends to infinity."),
];

/// How each function is called, and what it gives.
pub const FUNCTIONS: &[(&str, &str)] = &[
    ("min(a, b)", "The least of two or more numbers."),
    ("max(a, b)", "The greatest of two or more numbers."),
    ("abs(x)", "The absolute value."),
    ("floor(x)", "The greatest integer that is at most x."),
    ("ceil(x)", "The least integer that is at least x."),
    ("sqrt(x)", "The square root."),
    ("exp(x)", "The exponential function."),
    ("ln(x)", "The natural logarithm."),
    ("normal_cdf(x)", "The distribution function of the standard normal."),
    ("normal_pdf(x)", "The density of the standard normal."),
    ("len(q)", "The length of a queue or an array."),
    ("front(q)", "The first entry of a queue that is not empty."),
    ("now()", "The clock."),
    ("peek()", "When the earliest timed event is due; infinite without one."),
    ("sum(e for i in a..b)", "A sum over a range, a queue or pending events."),
    ("all(c for i in a..b)", "Whether c holds throughout a range, a queue or pending events."),
    ("any(c for i in a..b)", "Whether c holds somewhere in a range, a queue or pending events."),
    ("count(P)", "How many timed events and rate sources P has."),
    ("rate(P)", "The rates of P's sources, added up."),
    ("next(P)", "When P's earliest timed event is due; infinite without one."),
    ("before(P, Q)", "Whether a timed event of P fires ahead of all those of Q."),
    ("old(e)", "In `descent`: e before the step."),
];

/// The name in a usage such as `min(a, b)`.
pub fn name_in(usage: &str) -> &str {
    usage.split('(').next().unwrap_or(usage)
}

pub fn find(table: &[(&'static str, &str)], name: &str) -> Option<&'static str> {
    table.iter().map(|(usage, _)| *usage).find(|usage| name_in(usage) == name)
}

pub fn function_usage(function: &str) -> Option<&'static str> {
    find(FUNCTIONS, function)
}

/// How each distribution is written, and what it gives.
pub const DISTRIBUTIONS: &[(&str, &str)] = &[
    ("dirac(v)", "Always v."),
    ("exp(rate)", "Exponential, with mean 1 / rate."),
    ("uniform(a, b)", "Uniform between a and b."),
    ("normal(mean, sd)", "Normal, with standard deviation sd."),
    ("bernoulli(p)", "1 with probability p, and otherwise 0."),
    ("erlang(k, rate)", "The sum of k exponentials of this rate."),
    ("uniform_int(a, b)", "One of the integers from a to b, both included."),
    ("geometric(p)", "The number of trials up to the first success: 1, 2, ..."),
    ("categorical(w0, w1, ...)", "One of 0, 1, ..., with chances in proportion to the weights."),
    ("binomial(n, p)", "The number of successes in n trials."),
    ("poisson(mean)", "A Poisson number with this mean."),
    ("gamma(shape, rate)", "Gamma, with mean shape / rate."),
    ("lognormal(m, s)", "The exponential of `normal(m, s)`."),
    ("weibull(shape, scale)", "Above x with probability exp(-(x / scale)^shape)."),
    ("pareto(shape, scale)", "Above x with probability (scale / x)^shape, from scale on."),
    ("triangular(low, mode, high)", "Between low and high, with the density's peak at mode."),
    ("mixture(w0: law0, w1: law1, ...)", "One of the laws, with chances in proportion to the weights."),
    ("histogram(edges, counts)", "A bucket by its count, and then uniform between its two edges."),
];

/// The name of a distribution, without its other spellings.
pub fn plain_name(spelling: &str) -> &str {
    match spelling {
        "δ" => "dirac",
        "unif" => "uniform",
        name => name,
    }
}

pub fn distribution_usage(distribution: &str) -> Option<&'static str> {
    find(DISTRIBUTIONS, plain_name(distribution))
}
