"""call/N: running a term as a goal, with no compiler involved."""

import cython

from wam.errors import existence_error, indicator, instantiation_error, type_error
from wam.terms import arguments

if not cython.compiled:
    from wam.access import argument, deref, functor_of, new_variable, pop, push, register
    from wam.cells import (
        ARROW,
        BANG,
        BAR,
        BARRIER,
        CALL_ATOM,
        COLON,
        COMMA,
        SEMICOLON,
        SOFT_ARROW,
        SYSTEM,
        USER,
        Cell,
        Flag,
        Index,
        functor,
        functor_arity,
        functor_name,
        is_atom,
        is_barrier,
        is_compound,
        is_ref,
        tagged,
        untag,
    )
    from wam.layout import CUT_TO_ARGUMENT
    from wam.machine import Machine
    from wam.procedures import Procedure
    from wam.terms import callable_functor, new_compound, new_skeleton, require_acyclic


class Call(Procedure):
    """call/N, where `extra` is N - 1.

    A control construct goes through `to_body`, which replaces its cuts by a barrier, and then to
    the predicate of the same name. That calls its parts with `CallBody`.
    """

    def __init__(self, extra: Index) -> None:
        super().__init__()
        self.extra = extra

    def run(self, m: Machine) -> Index:
        module = module_of(m, register(m, 0), USER)
        goal = unqualified(m, register(m, 0))
        key = callable_functor(m, goal)
        key = functor(functor_name(key), functor_arity(key) + self.extra)
        if not is_control(key):
            return dispatch(m, module, goal, key, self.extra)
        if self.extra:
            parts = arguments(m, goal) + [register(m, i + 1) for i in range(self.extra)]
            goal = new_compound(m, functor_name(key), parts)
        return call_body(m, to_body(m, goal, tagged(m.B, BARRIER), module, USER))


class CallBody(Procedure):
    """Call part of a term that has been through `to_body`."""

    def run(self, m: Machine) -> Index:
        return call_body(m, register(m, 0))


class Qualify(Procedure):
    """The way into a meta-predicate from a module: each goal argument is marked with that module."""

    def __init__(self, module: Cell, positions: tuple[int, ...], target: Index) -> None:
        super().__init__()
        self.module = module
        self.positions = positions
        self.target = target

    def run(self, m: Machine) -> Index:
        position: Index
        for position in self.positions:
            term = register(m, position)
            if not is_qualified(m, term):
                m.registers.cells[position] = new_compound(m, COLON, [self.module, term])
        return self.target


def call_body(m: Machine, body: Cell) -> Index:
    m.registers.cells[0] = body
    if is_barrier(body):
        return CUT_TO_ARGUMENT
    if is_qualified(m, body):  # the module may have been unbound then, and its goal not converted
        entry: Index = m.program.call_entry
        return entry
    return dispatch(m, USER, body, callable_functor(m, body), 0)


def dispatch(m: Machine, module: Cell, goal: Cell, key: Cell, extra: Index) -> Index:
    """Go to predicate `key` with the goal's arguments, then the `extra` ones from register 1 on."""
    if module == SYSTEM and m.program.library.hides(m.program, key):
        raise existence_error("procedure", indicator(key))
    block = m.block(module, key)
    spread_arguments(m, goal, functor_arity(key) - extra, extra)
    m.B0 = m.B
    return m.code.cells[block]


def is_qualified(m: Machine, term: Cell) -> Flag:
    return is_compound(term) and functor_of(m, term) == functor(COLON, 2)


def module_of(m: Machine, term: Cell, default: Cell) -> Cell:
    """The innermost M of M:Term."""
    root = term
    steps_left = m.heap.size
    while is_qualified(m, term):
        default = argument(m, term, 0)
        if not is_atom(default):
            raise instantiation_error() if is_ref(default) else type_error("module", default)
        steps_left -= 1
        if steps_left == 0:
            require_acyclic(m, root)
        term = argument(m, term, 1)
    return default


def unqualified(m: Machine, term: Cell) -> Cell:
    """The Term of M:Term, once `module_of` has accepted it."""
    while is_qualified(m, term):
        term = argument(m, term, 1)
    return term


def spread_arguments(m: Machine, goal: Cell, arity: Index, extra: Index) -> None:
    x = m.registers.cells
    m.work.size = 0
    for i in range(extra):
        push(m.work, x[1 + i])
    for i in range(arity):
        x[i] = argument(m, goal, i)
    for i in range(extra):
        x[arity + i] = m.work.cells[i]


def is_control(key: Cell) -> Flag:
    name = functor_name(key)
    return functor_arity(key) == 2 and name in (COMMA, SEMICOLON, BAR, ARROW, SOFT_ARROW, COLON)


def to_body(m: Machine, root: Cell, cut_to: Cell, module: Cell, home: Cell) -> Cell:
    """ISO's conversion of a term to a goal: a variable V becomes call(V), and a number is an error.

    Each cut that would cut the whole body becomes `cut_to`. The term belongs to `module` and will be
    run in `home`, so qualifiers move down to the goals, and stay where they name another module.
    """
    result = untag(new_variable(m))
    steps_left = m.heap.size
    m.work.size = 0
    place = result
    term = root
    while True:
        term = deref(m.heap.cells, term)
        key = functor_of(m, term) if is_compound(term) else 0
        if is_control(key):
            steps_left -= 1
            if steps_left == 0:
                require_acyclic(m, root)
        name = functor_name(key)
        if key == functor(COLON, 2) and is_atom(argument(m, term, 0)):
            module = argument(m, term, 0)
            term = argument(m, term, 1)
            continue
        if is_control(key) and name != COLON:
            copy = new_skeleton(m, functor(SEMICOLON if name == BAR else name, 2))
            for i in range(2):
                push(m.work, argument(m, term, i))
                push(m.work, untag(copy) + i)
                push(m.work, BANG if i == 0 and name in (ARROW, SOFT_ARROW) else cut_to)
                push(m.work, module)
            term = copy
        elif term == BANG:
            term = cut_to
        else:
            if is_ref(term):
                term = new_compound(m, CALL_ATOM, [term])
            elif not key and not is_atom(term):
                raise type_error("callable", root)
            if module != home:
                term = new_compound(m, COLON, [module, term])
        m.heap.cells[place] = term
        if m.work.size == 0:
            return m.heap.cells[result]
        module = pop(m.work)
        cut_to = pop(m.work)
        place = pop(m.work)
        term = pop(m.work)
