"""Reads a bound into SymPy. SymPy's own parser would run the text as Python, where `lambda` is no name."""

import operator
import re
from collections.abc import Callable

import sympy

_TOKEN = re.compile(r"\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|[<>=!]=|=>|&&|\|\||[-+*/%^<>!()\[\],]|[^\s\-+*/%^<>=!&|()\[\],]+")

#: Each operator with how tightly it binds.
_INFIX: dict[str, tuple[int, Callable[[sympy.Basic, sympy.Basic], sympy.Basic]]] = {
    "=>": (1, sympy.Implies),
    "||": (2, sympy.Or),
    "&&": (3, sympy.And),
    "==": (5, sympy.Eq),
    "!=": (5, sympy.Ne),
    "<": (5, sympy.Lt),
    "<=": (5, sympy.Le),
    ">": (5, sympy.Gt),
    ">=": (5, sympy.Ge),
    "+": (6, operator.add),
    "-": (6, operator.sub),
    "*": (7, operator.mul),
    "/": (7, operator.truediv),
    "%": (7, sympy.Mod),
    "^": (9, operator.pow),
}
_NOT, _COMPARISON, _MINUS = 4, 5, 8

_FUNCTIONS: dict[str, Callable[..., sympy.Basic]] = {
    "min": sympy.Min,
    "max": sympy.Max,
    "abs": sympy.Abs,
    "floor": sympy.floor,
    "ceil": sympy.ceiling,
    "sqrt": sympy.sqrt,
    "exp": sympy.exp,
    "ln": sympy.log,
    "normal_cdf": lambda x: (1 + sympy.erf(x / sympy.sqrt(2))) / 2,
    "normal_pdf": lambda x: sympy.exp(-(x**2) / 2) / sympy.sqrt(2 * sympy.pi),
}


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[str] = ["", *reversed(_TOKEN.findall(text))]

    def accept(self, token: str) -> bool:
        is_next = self.tokens[-1] == token
        if is_next:
            self.tokens.pop()
        return is_next

    def up_to(self, end: str) -> sympy.Basic:
        value = self.expression(0)
        if not self.accept(end):
            raise ValueError(f"SymPy has no form for `{self.text}`")
        return value

    def expression(self, level: int) -> sympy.Basic:
        value, compared = self.operand(), None
        while (token := self.tokens[-1]) in _INFIX and _INFIX[token][0] > level:
            own, apply = _INFIX[self.tokens.pop()]
            right = self.expression(own - 1 if token in ("^", "=>") else own)
            is_chained = own == _COMPARISON and compared is not None
            value = value & apply(compared, right) if is_chained else apply(value, right)
            compared = right if own == _COMPARISON else None
        return value

    def operand(self) -> sympy.Basic:
        match token := self.tokens.pop():
            case "-":
                return -self.expression(_MINUS)
            case "!":
                return sympy.Not(self.expression(_NOT))
            case "(":
                return self.up_to(")")
            case "[":
                return sympy.Piecewise((1, self.up_to("]")), (0, True))
            case "if":
                condition, chosen = self.up_to("then"), self.up_to("else")
                return sympy.Piecewise((chosen, condition), (self.expression(0), True))
            case "true" | "false":
                return sympy.true if token == "true" else sympy.false
        if token[0].isdigit():
            return sympy.Rational(token)
        if self.accept("("):
            arguments = [self.expression(0)] if self.tokens[-1] != ")" else []
            while self.accept(","):
                arguments.append(self.expression(0))
            self.accept(")")
            return (_FUNCTIONS.get(token) or sympy.Function(token))(*arguments)
        while self.accept("["):
            token += f"[{self.up_to(']')}]"
        return sympy.Symbol(token)


def parse(text: str) -> sympy.Expr:
    return _Parser(text).up_to("")
