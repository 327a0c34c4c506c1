"""Galileo text as statements of words, and its arithmetic as numbers."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from relstore.systems.readers import limits
from relstore.systems.readers.messages import Place, nearest, shown
from relstore.systems.readers.values import checked_name, finite

_TOKEN = re.compile(
    r'(?P<skip>\s+|//[^\n]*|/\*.*?\*/)|"(?P<quoted>[^"\n]*)"|(?P<end>;)'
    r'|(?P<bare>(?:<=|[ \t]*+=[ \t]*+|[^\s";/]|/(?![/*]))++)|(?P<open>.)',
    re.DOTALL,
)
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_OPERAND = re.compile(rf"({_NUMBER})|[^\W\d]\w*")
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


class Word(NamedTuple):
    text: str
    quoted: bool
    place: Place

    @property
    def keyword(self) -> str:
        return "" if self.quoted else self.text.lower()

    @property
    def name(self) -> str:
        return checked_name(self.text, self.place)


def statements(text: str, source: str) -> Iterator[list[Word]]:
    words: list[Word] = []
    line = 1
    place = Place(source, "line 1")
    for token in _TOKEN.finditer(text):
        if token["skip"]:
            if breaks := token[0].count("\n"):
                line += breaks
                place = Place(source, f"line {line}")
        elif token["open"]:
            what, closer = ("quotation mark", '"') if token[0] == '"' else ("comment", "*/")
            raise place.error(f"A {what} is never closed. Add the {closer} that ends it.")
        elif token["bare"]:
            words.append(Word("".join(token[0].split()), False, place))
        elif not token["end"]:
            words.append(Word(token["quoted"], True, place))
        elif words:
            yield words
            words = []
    if words:
        raise unended(words[-1])


def unended(last: Word) -> Exception:
    return last.place.error(
        f"The Galileo statement does not end after {shown(last.text)}. Add a semicolon."
    )


def number(text: str, parameters: Mapping[str, float], place: Place) -> float:
    """A number, or arithmetic on numbers and parameters."""

    def value_of(operand: re.Match[str]) -> str:
        if not operand[1] and operand[0] not in parameters:
            mend = nearest(operand[0], parameters, "Give a number, or declare it with 'param'.")
            raise place.error(f"There is no parameter {shown(operand[0])}. {mend}")
        return f"({finite(float(operand[1] or parameters[operand[0]]), place)!r})"

    try:
        if len(text) > limits.NAME_LENGTH or not re.fullmatch(r"[-+*/^().\w]+", text):
            raise ValueError(text)
        formula = ast.parse(_OPERAND.sub(value_of, text).replace("^", "**"), mode="eval")
        return finite(_evaluated(formula.body), place)
    except (SyntaxError, ValueError, ArithmeticError) as error:
        raise place.error(
            f"{shown(text)} is not a number. Write it like 0.5, 2e-4 or 2*x, without spaces."
        ) from error


def _evaluated(formula: ast.expr) -> float:
    match formula:
        case ast.Constant(float(value)):
            return value
        case ast.UnaryOp(ast.USub(), operand):
            return -_evaluated(operand)
        case ast.UnaryOp(ast.UAdd(), operand):
            return _evaluated(operand)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_evaluated(left), _evaluated(right))
    raise ValueError(formula)
