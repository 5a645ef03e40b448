"""Python values to heap terms, and back."""

from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

import cython

from tabled.terms import Term, Value, Var, make_list
from wam.terms import arguments, list_prefix

if not cython.compiled:
    from wam.access import deref, functor_of, new_variable
    from wam.cells import (
        LIST,
        NIL,
        REF,
        Cell,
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


def to_cell(m: Machine, value: object, variables: object = None) -> Cell:
    """Build a value on the heap. `variables` is a dict from names to cells, which gains the new ones."""
    if not isinstance(value, (Term, list, Var)):
        return atomic_cell(m, value)
    named = {} if variables is None else variables
    assert isinstance(named, dict)
    root = untag(new_variable(m))
    place = root
    pending = []
    while True:
        if isinstance(value, Term):
            parts = value.args
            cell = (
                new_skeleton(m, functor(atom_named(m, value.name), len(parts)))
                if parts
                else atom_named(m, value.name)
            )
            for i in range(len(parts) - 1, -1, -1):
                pending.append((parts[i], untag(cell) + i))
        elif isinstance(value, list):
            cell = new_list(m, [NIL] * len(value))
            for i in range(len(value) - 1, -1, -1):
                pending.append((value[i], untag(cell) + 2 * i))
        elif isinstance(value, Var):
            cell = (
                tagged(place, REF) if value.name == "_" else named.setdefault(value.name, tagged(place, REF))
            )
        else:
            cell = atomic_cell(m, value)
        m.heap.cells[place] = cell
        if not pending:
            return m.heap.cells[root]
        value, place = pending.pop()


def atomic_cell(m: Machine, value: object) -> Cell:
    if isinstance(value, str):
        return atom_named(m, value)
    if type(value) is int or type(value) is float:
        return new_number(m, value)
    if isinstance(value, bool):
        return atom_named(m, "true" if value else "false")
    if isinstance(value, Integral):
        return new_number(m, int(value))
    if isinstance(value, Real):
        return new_number(m, float(value))
    raise TypeError(f"{type(value).__name__} has no Prolog form: use str, int, float, list, Term or Var")


def atom_named(m: Machine, name: object) -> Cell:
    if not isinstance(name, str):
        raise TypeError(f"the name of a Term must be a str, not {type(name).__name__}")
    atom: Cell = m.symbols[name if type(name) is str else str.__str__(name)]
    return atom


def address_name(variable: Cell) -> Var:
    return Var(f"_{untag(variable)}")


def to_value(m: Machine, root: Cell, name_variable: Callable[[Cell], Var] = address_name) -> Value:
    """The Python form of a term. A term with more nodes than memory holds is shared, or else cyclic."""
    term = deref(m.heap.cells, root)
    if not is_compound(term):
        value: Value = atomic_value(m, term, name_variable)
        return value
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
            values.append(atomic_value(m, term, name_variable))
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
    result: Value = values[0]
    return result


def atomic_value(m: Machine, term: Cell, name_variable: Any) -> Any:
    if is_atom(term):
        return [] if term == NIL else m.symbols.names[untag(term)]
    return name_variable(term) if is_ref(term) else number_value(m, term)
