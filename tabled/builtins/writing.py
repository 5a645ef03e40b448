"""Writing terms."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from tabled.builtins.arguments import get_boolean, get_choice, get_options, is_term, require_bound, session_of
from tabled.builtins.registry import builtin
from tabled.builtins.stream_arguments import get_output
from tabled.conversion import address_name, to_value
from tabled.syntax.writer import term_pieces
from tabled.terms import Value, Var
from wam import clock
from wam.cells import NIL, Cell, is_atom, is_ref, is_small, untag
from wam.errors import domain_error
from wam.machine import Machine
from wam.terms import arguments, list_prefix


def value_text(m: Machine, value: Value, **options: Any) -> str:
    """A term with shared parts can have more text than there is time or memory for."""
    pieces = term_pieces(value, session_of(m).operators, **options)
    chunks, size = [], 0
    while chunk := "".join(islice(pieces, 1024)):
        chunks.append(chunk)
        size += len(chunk)
        m.program.budget.require(2 * size)
        clock.poll(m.deadline)
    return "".join(chunks)


def term_text(m: Machine, term: Cell, names: Mapping[Cell, str] | None = None, **options: Any) -> str:
    """The text of a term, under the writer's options. `names` gives some variables theirs."""

    def name_variable(variable: Cell) -> Var:
        return Var(names[variable]) if names and variable in names else address_name(variable)

    return value_text(m, to_value(m, term, name_variable), **options)


def _write(m: Machine, args: Sequence[Cell], end: str = "", **options: Any) -> bool:
    get_output(m, args[:-1]).write(term_text(m, args[-1], **options) + end)
    return True


@builtin("write(?Term)", "write(+Stream, ?Term)")
def write(m: Machine, *args: Cell) -> bool:
    """Write Term with operators and without quotes. `'$VAR'(N)` is written as a variable's name."""
    return _write(m, args, numbervars=True)


@builtin("writeln(?Term)", "writeln(+Stream, ?Term)")
def writeln(m: Machine, *args: Cell) -> bool:
    """Write Term, and end the line."""
    return _write(m, args, "\n", numbervars=True)


@builtin("writeq(?Term)", "writeq(+Stream, ?Term)", "print(?Term)", "print(+Stream, ?Term)")
def writeq(m: Machine, *args: Cell) -> bool:
    """Write Term with the quotes that it needs to be read back."""
    return _write(m, args, quoted=True, numbervars=True)


@builtin("write_canonical(?Term)", "write_canonical(+Stream, ?Term)")
def write_canonical(m: Machine, *args: Cell) -> bool:
    """Write Term with quotes and without operators, so that it reads back under any operator table."""
    return _write(m, args, quoted=True, ignore_ops=True)


@builtin("display(?Term)", "display(+Stream, ?Term)")
def display(m: Machine, *args: Cell) -> bool:
    """Write Term without quotes or operators."""
    return _write(m, args, ignore_ops=True)


def _variable_names(m: Machine, term: Cell, option: Cell) -> dict[Cell, str]:
    pairs, tail = list_prefix(m, term)
    require_bound(tail)
    names: dict[Cell, str] = {}
    for pair in pairs:
        require_bound(pair)
        if not is_term(m, pair, "=", 2):
            raise domain_error("write_option", option)
        name, variable = arguments(m, pair)
        require_bound(name)
        if not is_atom(name):
            raise domain_error("write_option", option)
        if is_ref(variable):
            names.setdefault(variable, m.symbols.name(name))
    if tail != NIL:
        raise domain_error("write_option", option)
    return names


def get_write_options(m: Machine, term: Cell) -> dict[str, Any]:
    """The keywords of `term_text` for the options of write_term/2."""
    options: dict[str, Any] = {}
    for name, value, option in get_options(m, term, "write_option"):
        require_bound(value)
        if name in ("quoted", "ignore_ops", "numbervars"):
            options[name] = get_boolean(m, value, "write_option", option)
        elif name in ("max_depth", "priority") and is_small(value) and untag(value) >= 0:
            options[name] = untag(value)
        elif name == "spacing":
            spacing = get_choice(m, value, ("standard", "next_argument"), "write_option", option)
            options[name] = spacing == "next_argument"
        elif name == "variable_names":
            options["names"] = _variable_names(m, value, option)
        else:
            raise domain_error("write_option", option)
    return options


@builtin("write_term(?Term, +Options)", "write_term(+Stream, ?Term, +Options)")
def write_term_3(m: Machine, *args: Cell) -> bool:
    """Write Term under Options: `quoted(Bool)`, `ignore_ops(Bool)`, `numbervars(Bool)`, `max_depth(N)`,
    `priority(N)`, `spacing(next_argument)` and `variable_names([Name=Variable, ...])`.
    """
    return _write(m, args[:-1], **get_write_options(m, args[-1]))
