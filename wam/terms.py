"""Taking heap terms apart and building them, for code that is written in plain Python.

Every cell returned here is dereferenced, and stays valid until the machine next runs.
"""

import cython

from wam.errors import instantiation_error, representation_error, type_error

if not cython.compiled:
    from wam.access import allocate, argument, deref, functor_of, new_variable
    from wam.cells import (
        DOT,
        LIST,
        NIL,
        REF,
        STRUCT,
        Cell,
        Index,
        functor,
        functor_arity,
        is_atom,
        is_compound,
        is_constant,
        is_ref,
        kind,
        tagged,
        untag,
    )
    from wam.machine import Machine


def resolve(m: Machine, term: Cell) -> Cell:
    return deref(m.heap.cells, term)


def callable_functor(m: Machine, term: Cell) -> Cell:
    """The functor of a compound term, or name/0 for an atom. Anything else is an error."""
    if is_compound(term):
        return functor_of(m, term)
    if is_atom(term):
        return functor(term, 0)
    raise instantiation_error() if is_ref(term) else type_error("callable", term)


def nth_argument(m: Machine, term: Cell, index: Index) -> Cell:
    return argument(m, term, index)


def arguments(m: Machine, term: Cell) -> list[Cell]:
    arity = functor_arity(functor_of(m, term)) if is_compound(term) else 0
    return [argument(m, term, i) for i in range(arity)]


def list_prefix(m: Machine, term: Cell) -> tuple[list[Cell], Cell]:
    """The leading elements of a list, and the first tail that is not a list cell."""
    items: list[Cell] = []
    while kind(term) == LIST:
        if len(items) > m.heap.size and not is_constant(term):
            raise representation_error("acyclic_term")
        items.append(argument(m, term, 0))
        term = argument(m, term, 1)
    return items, term


def list_items(m: Machine, term: Cell) -> list[Cell]:
    """The elements of a proper list. Anything else is an error."""
    items, tail = list_prefix(m, term)
    if tail != NIL:
        raise instantiation_error() if is_ref(tail) else type_error("list", term)
    return items


def term_variables(m: Machine, term: Cell) -> list[Cell]:
    found = []
    seen = set()
    pending = [deref(m.heap.cells, term)]
    while pending:
        term = pending.pop()
        if not is_constant(term) and term not in seen:
            seen.add(term)
            if is_ref(term):
                found.append(term)
            else:
                pending.extend(reversed(arguments(m, term)))
    return found


def is_acyclic(m: Machine, term: Cell) -> bool:
    finished = {}  # False while a term is on the path from the root
    pending = [(deref(m.heap.cells, term), False)]
    while pending:
        term, leaving = pending.pop()
        if leaving:
            finished[term] = True
        elif term in finished:
            if not finished[term]:
                return False
        elif is_compound(term) and not is_constant(term):
            finished[term] = False
            pending.append((term, True))
            pending.extend([(part, False) for part in arguments(m, term)])
    return True


def require_acyclic(m: Machine, term: Cell) -> None:
    """A walk calls this once, when it has taken more steps than the heap has cells."""
    if not is_acyclic(m, term):
        raise representation_error("acyclic_term")


def fresh_variable(m: Machine) -> Cell:
    return new_variable(m)


def new_skeleton(m: Machine, key: Cell) -> Cell:
    """A compound term with this functor, whose arguments are fresh variables."""
    arity = functor_arity(key)
    if key == functor(DOT, 2):
        first = allocate(m, 2)
        term = tagged(first, LIST)
    else:
        first = allocate(m, arity + 1) + 1
        m.heap.cells[first - 1] = key
        term = tagged(first, STRUCT)
    for address in range(first, first + arity):
        m.heap.cells[address] = tagged(address, REF)
    return term


def new_compound(m: Machine, name: Cell, parts: object) -> Cell:
    """name(parts...), or the atom itself if the list of parts is empty."""
    assert isinstance(parts, list)
    if not parts:
        return name
    term = new_skeleton(m, functor(name, len(parts)))
    for i in range(len(parts)):
        m.heap.cells[untag(term) + i] = parts[i]
    return term


def new_list(m: Machine, items: object, tail: Cell = NIL) -> Cell:
    assert isinstance(items, list)
    first = allocate(m, 2 * len(items))
    for i in range(len(items) - 1, -1, -1):
        m.heap.cells[first + 2 * i] = items[i]
        m.heap.cells[first + 2 * i + 1] = tail
        tail = tagged(first + 2 * i, LIST)
    return tail
