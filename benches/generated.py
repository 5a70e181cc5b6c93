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
