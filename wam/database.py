"""Adding, reading and retracting clauses that are given as heap terms."""

import cython

from wam.errors import Error, indicator, type_error

if not cython.compiled:
    from wam.access import argument, push, register
    from wam.cells import (
        BANG,
        NECK,
        TRUE,
        USER,
        Cell,
        Flag,
        Index,
        functor,
        functor_arity,
        is_atom,
        is_compound,
        is_ref,
    )
    from wam.interning import intern_row
    from wam.layout import FAIL, TO_READ, TO_RETRACT
    from wam.machine import Machine
    from wam.metacall import module_of, spread_arguments, to_body, unqualified
    from wam.procedures import Procedure
    from wam.selection import Selection
    from wam.terms import callable_functor


def split_clause(m: Machine, clause: Cell, module: Cell) -> tuple[Cell, Cell, Cell, Cell]:
    """The head's module, the head, the body's module and the body."""
    module = module_of(m, clause, module)
    head = unqualified(m, clause)
    body: Cell = TRUE
    if callable_functor(m, head) == functor(NECK, 2):
        body = argument(m, head, 1)
        head = argument(m, head, 0)
    return module_of(m, head, module), unqualified(m, head), module, body


def intern_clause(m: Machine, head: Cell, body: Cell, module: Cell, home: Cell) -> None:
    """Leave a clause in `m.row` for `Clauses.add`. Its body is in `module`, its predicate in `home`."""
    arity = functor_arity(callable_functor(m, head))
    if body != TRUE:
        body = to_body(m, body, BANG, module, home)
    m.row.size = 0
    for i in range(arity):
        push(m.row, argument(m, head, i))
    push(m.row, body)
    intern_row(m)


def plain_dynamic(m: Machine, term: Cell) -> Selection | None:
    """A short cut: the clauses, if this is a bare head for a dynamic predicate of USER's."""
    return m.user_dynamics.get(callable_functor(m, term))


def assert_clause(m: Machine, clause: Cell, in_front: Flag) -> None:
    selection: Selection | None = plain_dynamic(m, clause)
    if selection is not None:
        intern_clause(m, clause, TRUE, USER, USER)
    else:
        head_module, head, module, body = split_clause(m, clause, USER)
        predicate = m.program.definition(head_module, callable_functor(m, head))
        intern_clause(m, head, body, module, predicate.module)
        selection = m.program.make_dynamic(predicate)
    selection.clauses.add(m.row, 0, in_front, 0)


class Assert(Procedure):
    def __init__(self, key: Cell, in_front: Flag) -> None:
        super().__init__()
        self.key = key
        self.in_front = in_front

    def run(self, m: Machine) -> Index:
        try:
            assert_clause(m, register(m, 0), self.in_front)
        except Error as error:
            error.where = indicator(self.key)
            raise
        return m.CP


class Inspect(Procedure):
    """clause/2, or retract/1."""

    def __init__(self, key: Cell) -> None:
        super().__init__()
        self.key = key

    def run(self, m: Machine) -> Index:
        try:
            return self.inspect(m, functor_arity(self.key) == 1)
        except Error as error:
            error.where = indicator(self.key)
            raise

    def inspect(self, m: Machine, retracting: Flag) -> Index:
        head: Cell = register(m, 0)
        body: Cell = TRUE
        selection: Selection | None = plain_dynamic(m, head)
        if selection is None:
            module, head, _, body = split_clause(m, head, USER)
            predicate = m.program.definition(module, callable_functor(m, head))
            selection = m.program.inspected(predicate, retracting)
        if not retracting:
            body = register(m, 1)
            if not (is_ref(body) or is_atom(body) or is_compound(body)):
                raise type_error("callable", body)
        if selection is None:
            return FAIL
        spread_arguments(m, head, selection.clauses.arity, 0)
        m.registers.cells[selection.clauses.arity] = body
        return selection.select(m, TO_RETRACT if retracting else TO_READ)
