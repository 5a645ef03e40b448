"""The formats of --query. Each writes answers as they come, so that there may be no end to them."""

import csv
import json
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from attrs import frozen

from tabled.answers import Answer, Truth
from tabled.cli.text import answer_parts, clause_text, quoted, residual_comment
from tabled.syntax.numerals import format_float, format_integer
from tabled.syntax.operators import Operators
from tabled.terms import Term, Value, Var


class Writable(Protocol):
    def write(self, text: str, /) -> object: ...


@frozen
class Format:
    out: Writable
    operators: Operators

    def begin(self, names: Sequence[str]) -> None:
        """Called before the first answer, with the goal's variables."""

    def write(self, answer: Answer) -> None:
        raise NotImplementedError

    def no_answers(self) -> None:
        """Called at the end, if the goal is false."""


class Text(Format):
    def write(self, answer: Answer) -> None:
        bindings = ", ".join(answer_parts(answer, self.operators))
        self.out.write(f"{bindings}\n")
        if residual := answer.residual:
            self.out.write(residual_comment(residual, self.operators))

    def no_answers(self) -> None:
        self.out.write("false\n")


class Json(Format):
    """An object a line. Its lower-case keys cannot be the names of variables."""

    def write(self, answer: Answer) -> None:
        members: dict[str, Value] = dict(answer)
        if answer.truth is Truth.UNDEFINED:
            members["truth"] = "undefined"
            members["residual"] = [clause_text(clause, self.operators) for clause in answer.residual]
        pairs = (f"{_json_string(name)}: {''.join(_json_pieces(value))}" for name, value in members.items())
        self.out.write(f"{{{', '.join(pairs)}}}\n")


_json_string = json.JSONEncoder(ensure_ascii=False).encode


class _Finished(NamedTuple):
    text: str


def _json_pieces(value: Value) -> Iterator[str]:
    """The json module recurses, limits the digits of an integer, and writes a NaN that is not JSON."""
    pending: list[object] = [value]
    while pending:
        item = pending.pop()
        if type(item) is _Finished:
            yield item.text
        elif isinstance(item, str):
            yield _json_string(item)
        elif isinstance(item, int):
            yield format_integer(item)
        elif isinstance(item, float):
            yield repr(item) if math.isfinite(item) else f'{{"float": "{item}"}}'
        elif isinstance(item, Var):
            yield f'{{"var": {_json_string(item.name)}}}'
        elif isinstance(item, Term):
            yield f'{{"name": {_json_string(item.name)}, "args": '
            pending += _Finished("}"), list(item.args)
        elif isinstance(item, list):
            yield "["
            pending.append(_Finished("]"))
            for index, element in enumerate(reversed(item)):
                pending += [_Finished(", "), element] if index else [element]
        else:
            yield f'{{"object": {_json_string(type(item).__name__)}}}'


class Csv(Format):
    """The last column is always `truth`, since the header is out before any answer is known."""

    def begin(self, names: Sequence[str]) -> None:
        self._row([*names, "truth"])

    def write(self, answer: Answer) -> None:
        self._row([*map(self._field, answer.values()), answer.truth.value])

    def _row(self, fields: list[str]) -> None:
        csv.writer(self.out).writerow(fields)

    def _field(self, value: Value) -> str:
        if isinstance(value, str):
            if not _is_misread(value):
                return value
            text = quoted(value, self.operators)
            return text if text.startswith("'") else "'{}'".format(text.replace("\\", "\\\\"))
        if isinstance(value, float):
            return format_float(value)
        text = quoted(value, self.operators)
        return f"({text})" if not isinstance(value, int | list) and _is_misread(text) else text


_MONTH = (
    "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
)
_FORMULA_OR_CONSTANT = re.compile(r"\s*[-=+@\uff0d\uff1d\uff0b\uff20#']|\s*(?:true|false)\s*\Z", re.I)
# Digits, with no letters but those of an exponent, a date or a time.
_NUMBER_OR_DATE = re.compile(rf"(?=\D*\d)(?:[\W\d]|{_MONTH}|(?<=[\d. ])(?:[ap]m?|[etz]))*+", re.I)


def _is_misread(text: str) -> bool:
    """Whether a spreadsheet would take the text for something else, or a reader for a quoted atom."""
    return bool(_FORMULA_OR_CONSTANT.match(text) or _NUMBER_OR_DATE.fullmatch(text))


FORMATS: dict[str, type[Format]] = {"text": Text, "json": Json, "csv": Csv}
