"""Models of any size, each with its certificate."""


def procedures(count: int) -> tuple[str, str]:
    """A request passes through `count` procedures, and each may send it back to the first."""
    model = ["param mu, p: real;", "assume mu > 0 && 0 < p < 1;", "var stage: nat;"]
    model.append("proc p0() { post_rate(Stage0, mu); }")
    for i in range(count):
        onward = f"post_rate(Stage{i + 1}, mu);" if i + 1 < count else ""
        model.append(
            f"proc Stage{i}() {{ prob p {{ stage := {i + 1}; {onward} }}"
            " else { stage := 0; post_rate(Stage0, mu); } }"
        )
    certs = [f"reach stage == {count};", f"invariant stage < {count};"]
    certs += [f"invariant count(Stage{i}) == [stage == {i}];" for i in range(count)]
    certs += ["exempt true;", f"U = {count} - stage;", f"H(r) = {count};", "d(r) = 1;", "eps(r) = p;"]
    return "\n".join(model), "\n".join(certs)


def chain(count: int) -> tuple[str, str]:
    """Each of `count` procedures posts the next, and has its own clause of the invariant."""
    model = ["var stage: nat;", "proc p0() { post(Stage0, dirac(1)); }"]
    for i in range(count):
        onward = f"post(Stage{i + 1}, dirac(1));" if i + 1 < count else ""
        model.append(f"proc Stage{i}() {{ stage := {i + 1}; {onward} }}")
    certs = [f"reach stage == {count};", f"invariant stage < {count};"]
    certs += [f"invariant count(Stage{i}) == [stage == {i}];" for i in range(count)]
    certs += ["exempt true;", f"U = {count} - stage;", f"H(r) = {count};", "d(r) = 1;", "eps(r) = 1;"]
    return "\n".join(model), "\n".join(certs)


def coins(count: int) -> tuple[str, str]:
    """A round succeeds if `count` independent coins all come up heads."""
    flips = "".join(f"let c{i} ~ bernoulli(1/2); " for i in range(count))
    heads = " && ".join(f"c{i} == 1" for i in range(count))
    model = f"var done: bool; proc Round() rate 1 {{ {flips} if {heads} {{ done := true; }} }}"
    return model, f"reach done; exempt true; U = 1; H(r) = 1; d(r) = 1; eps(r) = 2^-{count};"


def array(count: int) -> tuple[str, str]:
    """Neither a clause nor the control flow reads the `count` entries."""
    body = f"let i ~ uniform_int(0, {count - 1}); a[i] += 1; s += 1;"
    model = f"var a: nat[{count}]; var s: nat; proc Hit() rate 1 {{ {body} }}"
    return model, "reach s >= 10; exempt true; U = 10 - s; H(r) = 10; d(r) = 1; eps(r) = 1;"


def sources(count: int) -> str:
    """So many sources are always pending."""
    return pending(count, "post_rate(Tick, 1);")


def timers(count: int) -> str:
    """So many timed events are always pending."""
    return pending(count, "post(Tick, exp(1));")


def pending(count: int, post: str) -> str:
    return f"var s: nat; proc p0() {{ for i in 0..{count} {{ {post} }} }} proc Tick() {{ s += 1; {post} }}"


def branches(count: int) -> tuple[str, str]:
    """A queue whose arrivals take `count` random branches in a row, so a body has 2^count paths."""
    model = f"""
        param lambda, mu, p: real;
        assume lambda > 0 && mu > 0 && 0 < p < 1;
        var n: nat;
        proc p0() {{ post_rate(Batch, lambda); post_rate(Serve, mu); }}
        proc Batch() {{
          for i in 0..{count} {{ prob p {{ n := n + 1; }} }}
          post_rate(Batch, lambda);
        }}
        proc Serve() {{
          if n > 0 {{ n := n - 1; }}
          post_rate(Serve, mu);
        }}"""
    certs = f"""
        assume {count} * p * lambda < mu;
        always reach n == 0;
        invariant count(Batch) == 1 && count(Serve) == 1;
        V = n; U = n; H(r) = r; d(r) = 1; eps(r) = mu / (lambda + mu);
        W = now() + n / (mu - {count} * p * lambda);"""
    return model, certs


def five_queues(room: int) -> tuple[str, str]:
    """The chain of `storm_tandem.py`, and its question."""
    model = f"""
        const mu = [2, 3, 4, 5, 6];
        var n: nat[5] = [1, 0, 0, 0, 0];
        proc Arrive() rate 1 when n[0] < {room} {{ n[0] += 1; }}
        proc Pass(i: 0..4) rate mu[i] when n[i] > 0 && n[i + 1] < {room} {{ n[i] -= 1; n[i + 1] += 1; }}
        proc Leave() rate mu[4] when n[4] > 0 {{ n[4] -= 1; }}"""
    return model, "claim total(1 until all(n[i] == 0 for i in 0..5)) == ?;"
