"""Data files as relations."""

import math
import re
from collections.abc import Iterator

from attrs import define

from tabled.builtins.arguments import require_bound, session_of
from tabled.builtins.registry import nondeterministic
from tabled.conversion import to_cell, to_value
from tabled.errors import PrologSyntaxError, iso_error
from tabled.loader.files import file_name, find_file, text_of
from tabled.syntax.ground import FactScanner
from tabled.syntax.numerals import parse_integer
from tabled.syntax.operators import Operators
from tabled.syntax.parser import Reader, read_term
from tabled.syntax.source import SourceFile
from tabled.syntax.writer import abbreviate
from tabled.terms import Term, Value, Var, split_list
from wam.cells import NIL, Cell
from wam.errors import domain_error
from wam.machine import Machine
from wam.terms import fresh_variable, list_prefix

TYPES = ("atom", "string", "integer", "float", "number", "term")
_TEXT_OPTIONS = {"separator": r"[^\n\r\0]+", "delimiter": r"[^\s\0]", "decimal": "[.,]", "returns": "(?s).*"}
_COUNT_OPTIONS = {"titles": range(1 << 30), "pad": range(-(1 << 16), 1 << 16)}
_INTEGER = re.compile(r"[+-]?[0-9]+")
_FLOAT = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


@nondeterministic("data_records(+File, +Format, ?Record)", unsafe=True)
def data_records(m: Machine, file: Cell, form: Cell, record: Cell) -> Iterator[list[Cell]]:
    """Record is each record of File in turn, read only when it is needed.

    With Format `read` or `canonical`, the records are Prolog terms. With `dsv(Options)` each is the list
    of fields in a row of a delimited file. The options are `separator=Text`, `delimiter=Quote`, `titles`,
    `titles=Rows`, `types=List`, `decimal=Mark`, `returns=Text` and `pad=Count`.
    """
    require_bound(form)
    name = file_name(to_value(m, file))
    path = find_file(session_of(m), name, exact_first=True) or name
    match to_value(m, form):
        case "read" | "canonical":
            records = _terms(m, SourceFile(path))
        case Term("dsv", (options,)):
            fields, tail = list_prefix(m, record)
            records = _rows(m, path, _Options.of(options), len(fields) if tail == NIL else None)
        case _:
            raise domain_error("record_format", form, "use read, canonical or dsv(Options)")
    for found in records:
        yield [fresh_variable(m), fresh_variable(m), found]


def _terms(m: Machine, file: SourceFile) -> Iterator[Cell]:
    session = session_of(m)
    reader = Reader(file.pieces(), session.operators, file.name, session.flags)
    scanner = FactScanner(session.operators, session.flags)
    while True:
        scanner.move_to(reader.text, reader.position, 0)
        while fact := scanner.next_fact(m):
            yield fact
        reader.position = scanner.position
        read = reader.read()
        if read is None or read.term == "end_of_file":
            return
        yield to_cell(m, read.term)


@define
class _Options:
    separator: str | None = None
    delimiter: str = '"'
    decimal: str = "."
    returns: str = "\n"
    titles: int = 0
    pad: int = 0  # how many fields to drop from the end of each row or, if negative, to add
    types: list[str] | None = None

    @classmethod
    def of(cls, given: Value) -> "_Options":
        options = cls()
        for option in _items(given):
            match option:
                case "titles":
                    options.titles = 1
                case Term("=", (str(name), value)) | Term(name, (value,)) if options.accept(name, value):
                    pass
                case Var():
                    raise iso_error("instantiation_error")
                case _:
                    raise iso_error("domain_error", "dsv_option", option)
        if options.separator and options.delimiter in options.separator:
            raise iso_error("domain_error", "dsv_option", given, message="the separator holds the quote")
        return options

    def accept(self, name: str, value: Value) -> bool:
        """Set an option, if it is one and the value suits it."""
        text = "" if value == [] else text_of(value)
        if name == "types":
            self.types = [_type(item) for item in _items(value)]
        elif name in _TEXT_OPTIONS and text is not None and re.fullmatch(_TEXT_OPTIONS[name], text):
            setattr(self, name, text)
        elif name in _COUNT_OPTIONS and isinstance(value, int) and value in _COUNT_OPTIONS[name]:
            setattr(self, name, value)
        else:
            return name == "order"  # for XSB's speed of asserting
        return True


def _items(value: Value) -> list[Value]:
    items, tail = split_list(value)
    if tail != []:
        raise (
            iso_error("instantiation_error")
            if isinstance(tail, Var)
            else iso_error("type_error", "list", value)
        )
    return items


def _type(value: Value) -> str:
    if isinstance(value, Var):
        return "atom"
    if not isinstance(value, str) or value not in TYPES:
        raise iso_error("domain_error", "field_type", value, message=f"use {', '.join(TYPES)}")
    return value


def _rows(m: Machine, path: str, options: _Options, width: int | None) -> Iterator[Cell]:
    """A row of the wrong width is an error if the types are given. Otherwise it may only fail to unify."""
    from tabled.delimited import DelimitedFile  # few programs need it

    session = session_of(m)
    types, pad = options.types, options.pad
    width = width if types is None else len(types)
    expected = None if width is None else width + pad
    file = DelimitedFile(SourceFile(path), options.separator, options.delimiter, options.titles, expected)
    for line, fields in file.rows():
        if expected is not None and len(fields) != expected:
            if len(fields) < expected or any(fields[expected:]):
                reason = f"expected {expected} fields, found {len(fields)}"
                if types is not None:
                    raise file.error(line, reason)
                session.warn(f"{path}:{line}: {reason}")
            else:
                del fields[expected:]  # a spreadsheet's empty columns
        if pad > 0:
            del fields[-pad:]
        if options.returns != "\n":
            fields = [field.replace("\n", options.returns) for field in fields]
        values: list[Value] = [*fields]
        for column, (field, kind) in enumerate(zip(fields, types or (), strict=False)):
            value = _convert(field, kind, options.decimal, session.operators)
            if value is None:
                wanted = f"{'an' if kind == 'integer' else 'a'} {kind} in field {column + 1}"
                raise file.error(
                    line, f"expected {wanted}, found {abbreviate(field)}{_advice(field, kind, line)}"
                )
            values[column] = value
        yield to_cell(m, values + [_null()] * -pad)


def _null() -> Value:
    return Term("NULL", (Var("_"),))


def _convert(field: str, kind: str, decimal: str, operators: Operators) -> "Value | None":
    """The field's value, or None if it is not of this type."""
    if kind == "atom":
        return field
    if kind == "string":
        return [*map(ord, field)]
    text = field.strip()
    if not text:
        return _null()
    if kind == "term":
        try:
            return read_term(text, operators).term
        except PrologSyntaxError:
            return None
    text = text.replace("\N{MINUS SIGN}", "-").translate(
        {
            ord(
                ".",
            ): "?",
            ord(decimal): ".",
        }
    )
    if kind == "integer":
        text = text.removesuffix(".0")  # how pandas writes a column of integers that has gaps
    if kind != "float" and _INTEGER.fullmatch(text):
        return parse_integer(text.lstrip("+-")) * (-1 if text[0] == "-" else 1)
    if kind != "integer" and _FLOAT.fullmatch(text) and math.isfinite(float(text)):
        return float(text)
    return None


def _advice(field: str, kind: str, line: int) -> str:
    if kind != "integer" and re.fullmatch(r"\s*[+-]?[0-9]*,[0-9]+\s*", field):
        return "; if that is a decimal comma, give the option decimal=','"
    return "; if this row is a title, give the option titles" if line == 1 else ""
