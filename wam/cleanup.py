"""Guards: the choice points of setup_call_cleanup/3, whose goal must run however they go.

`m.guards` lists them, and `m.guard` is the newest, so that a cut needs one comparison to miss them.
A cleanup that is not simply next in line runs as a query of its own.
"""

import cython

if not cython.compiled:
    from wam.access import bind, cut, pop_choice, register
    from wam.cells import BARRIER, NIL, TRUE, USER, Cell, Flag, Index, tagged, untag
    from wam.layout import CHOICE_PREVIOUS, CHOICE_SAVED, FAIL
    from wam.machine import Machine
    from wam.metacall import module_of, unqualified
    from wam.procedures import Procedure
    from wam.terms import callable_functor


class Guard(Procedure):
    """'$guard'(+Cleanup, -Guard)"""

    def run(self, m: Machine) -> Index:
        module_of(m, register(m, 0), USER)
        callable_functor(m, unqualified(m, register(m, 0)))
        saved = m.push_choice(self.retry, 1)
        m.choices.cells[saved] = register(m, 0)
        m.guards.append(m.B)
        m.guard = m.B
        bind(m, register(m, 1), tagged(m.B, BARRIER))
        return m.CP

    def redo(self, m: Machine) -> Index:
        cut_guarded(m, m.choices.cells[m.B + CHOICE_PREVIOUS], False)
        return FAIL


class DropGuard(Procedure):
    """'$drop_guard'(+Guard, -Finished): the goal has finished if it has left no choice point."""

    def run(self, m: Machine) -> Index:
        finished: Flag = untag(register(m, 0)) == m.B
        if finished:
            pop_guard(m)
            pop_choice(m)
        bind(m, register(m, 1), TRUE if finished else NIL)
        return m.CP


def pop_guard(m: Machine) -> None:
    m.guards.pop()
    m.guard = m.guards[-1] if m.guards else 0


def cut_guarded(m: Machine, choice: Index, quietly: Flag) -> None:
    """Cut, running the cleanups on the way. The code may move. `quietly` ignores their exceptions."""
    while m.guard > choice:
        cut(m, m.guard)
        goal: Cell = m.choices.cells[m.B + CHOICE_SAVED]
        pop_guard(m)
        pop_choice(m)
        registers = [m.registers.cells[i] for i in range(m.registers.capacity)]
        try:
            m.host.clean_up(m, goal, quietly)
        finally:
            for i in range(len(registers)):
                m.registers.cells[i] = registers[i]
    cut(m, choice)
