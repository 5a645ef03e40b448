"""Python values to heap terms, and back."""

from collections.abc import Callable, Container
from typing import Any

import cython

from tabled.opaque import Opaque
from tabled.terms import Term, Value, Var, make_list, plain_constant
from wam.terms import arguments, is_acyclic, list_prefix

if not cython.compiled:
    from wam.access import deref, functor_of, new_variable
    from wam.cells import (
        LIST,
        NIL,
        REF,
        Cell,
        Flag,
        Index,
        functor,
        functor_name,
        is_atom,
        is_compound,
        is_ref,
        kind,
        tagged,
        untag,
    )
    from wam.machine import Machine
    from wam.numbers import new_number, number_value
    from wam.terms import new_list, new_skeleton, require_acyclic


LARGE = 10_000  # compound terms, beyond which a value is watched for parts that occur twice


def to_cell(m: Machine, value: object, variables: object = None) -> Cell:
    """Build a value on the heap. `variables` is a dict from names to cells, which gains the new ones."""
    if not isinstance(value, (Term, list, Var)):
        return atomic_cell(m, value)
    named = {} if variables is None else variables
    assert isinstance(named, dict)
    root = untag(new_variable(m))
    place = root
    pending: list[tuple[object, int]] = []
    unwatched: Index = LARGE
    built: dict[int, Cell] = {}  # by id: without it, a list that holds itself would fill the memory
    shares = anonymous = False
    cell: Cell
    while True:
        if isinstance(value, Var):
            cell = tagged(place, REF)
            if value.name == "_":
                anonymous = True  # each occurrence is a new variable, so nothing can be shared
            else:
                cell = named.setdefault(value.name, cell)
        elif not isinstance(value, (Term, list)):
            cell = atomic_cell(m, value)
        elif unwatched or anonymous:
            unwatched -= 1
            cell = open_compound(m, value, pending)
        elif id(value) in built:
            shares = True
            cell = built[id(value)]
        else:
            cell = built[id(value)] = open_compound(m, value, pending)
        m.heap.cells[place] = cell
        if not pending:
            break
        value, place = pending.pop()
    if shares and not is_acyclic(m, m.heap.cells[root]):
        raise ValueError("a list that contains itself has no Prolog form")
    return m.heap.cells[root]


def open_compound(m: Machine, value: Any, pending: Any) -> Cell:
    """Build the top of a list or Term, and stack its parts, each with the address that it belongs at."""
    if isinstance(value, list):
        cell = new_list(m, [NIL] * len(value))
        for i in range(len(value) - 1, -1, -1):
            pending.append((value[i], untag(cell) + 2 * i))
        return cell
    parts = value.args
    if not parts:
        return atom_named(m, value.name)
    cell = new_skeleton(m, functor(atom_named(m, value.name), len(parts)))
    for i in range(len(parts) - 1, -1, -1):
        pending.append((parts[i], untag(cell) + i))
    return cell


def atomic_cell(m: Machine, value: object) -> Cell:
    if type(value) is not int and type(value) is not float and not isinstance(value, str):
        value = plain_constant(value)
    if type(value) is int or type(value) is float:
        return new_number(m, value)
    return atom_named(m, value if isinstance(value, str) else Opaque(value))


def atom_named(m: Machine, name: object) -> Cell:
    if type(name) is not str and type(name) is not Opaque:
        if not isinstance(name, str):
            raise TypeError(f"the name of a Term must be a str, not {type(name).__name__}")
        name = str.__str__(name)
    atom: Cell = m.symbols[name]
    return atom


def address_name(variable: Cell) -> Var:
    return Var(f"_{untag(variable)}")


def to_value(m: Machine, root: Cell, name_variable: Callable[[Cell], Var] = address_name) -> Value:
    """The Python form of a term, for use within the engine: an opaque constant stays an atom."""
    value: Value = convert(m, root, name_variable, False)
    return value


def to_python(m: Machine, root: Cell, name_variable: Callable[[Cell], Var] = address_name) -> Any:
    """The Python form of a term, for the host: an opaque constant becomes its object again."""
    return convert(m, root, name_variable, True)


def convert(m: Machine, root: Cell, name_variable: Any, for_host: Flag) -> Any:
    """A term with more nodes than memory holds has parts that are shared, or else it is cyclic."""
    term = deref(m.heap.cells, root)
    if not is_compound(term):
        return atomic_value(m, term, name_variable, for_host)
    steps_left = m.heap.size + m.store.terms.size
    shared: dict[int, Value] = {}
    values: list[Any] = []
    pending = [(term, -1)]  # a term, and how many of the values are its parts once they are done
    count: Index
    while pending:
        term, count = pending.pop()
        if count >= 0:
            parts = values[len(values) - count :]
            del values[len(values) - count :]
            if kind(term) == LIST:
                tail = parts.pop()
                values.append(make_list(parts, tail))
            else:
                values.append(Term(m.symbols.names[untag(functor_name(functor_of(m, term)))], tuple(parts)))
            if steps_left < 0:
                shared[term] = values[-1]
        elif not is_compound(term):
            values.append(atomic_value(m, term, name_variable, for_host))
        elif steps_left < 0 and term in shared:
            values.append(shared[term])
        else:
            steps_left -= 1
            if steps_left == 0:
                require_acyclic(m, root)
            if kind(term) == LIST:
                parts, tail = list_prefix(m, term)
                parts.append(tail)
            else:
                parts = arguments(m, term)
            pending.append((term, len(parts)))
            pending += [(part, -1) for part in reversed(parts)]
    return values[0]


def atomic_value(m: Machine, term: Cell, name_variable: Any, for_host: Flag) -> Any:
    if not is_atom(term):
        return name_variable(term) if is_ref(term) else number_value(m, term)
    if term == NIL:
        return []
    name = m.symbols.names[untag(term)]
    return name.value if for_host and type(name) is Opaque else name


class VariableNames(dict[int, Var]):
    """Names variables _G1, _G2 and so on as they are met. Pass it as `name_variable`."""

    def __init__(self, taken: Container[str] = ()) -> None:
        self.taken = taken
        self.count = 0

    def __call__(self, variable: object) -> Var:
        assert isinstance(variable, int)
        while variable not in self:
            self.count += 1
            if f"_G{self.count}" not in self.taken:
                self[variable] = Var(f"_G{self.count}")
        return self[variable]
