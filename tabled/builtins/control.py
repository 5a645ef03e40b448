"""Control: calling goals, exceptions, and collecting solutions."""

from tabled.builtins.arguments import require_bound, require_partial_list
from tabled.builtins.registry import builtin, procedure
from wam.bags import AddToBag, CloseBag, OpenBag
from wam.catching import Catch
from wam.cells import Cell, functor_arity
from wam.cleanup import DropGuard, Guard
from wam.errors import Thrown
from wam.machine import Machine
from wam.metacall import Call, CallBody
from wam.procedures import Procedure


@procedure(*(f"call({', '.join([':Goal', *(f'?A{n + 1}' for n in range(extra))])})" for extra in range(16)))
def call(key: Cell) -> Procedure:
    """Call Goal with any further arguments added to it. A cut in Goal is local to it."""
    return Call(functor_arity(key) - 1)


@procedure("catch(:Goal, ?Catcher, :Recovery)")
def catch(_: Cell) -> Procedure:
    """Call Goal. If it throws a ball that unifies with Catcher, undo its bindings and call Recovery."""
    return Catch()


@builtin("throw(+Ball)")
def throw(_: Machine, ball: Cell) -> bool:
    """Throw a copy of Ball to the nearest catch/3 that takes it."""
    require_bound(ball)
    raise Thrown(ball)


@procedure("$call(+Body)")
def call_body(_: Cell) -> Procedure:
    return CallBody()


@procedure("$open_bag(-Bag)")
def open_bag(_: Cell) -> Procedure:
    return OpenBag()


@procedure("$add_to_bag(+Bag, ?Term)")
def add_to_bag(_: Cell) -> Procedure:
    return AddToBag()


@procedure("$close_bag(+Bag, ?List)")
def close_bag(_: Cell) -> Procedure:
    return CloseBag()


@builtin("$partial_list(?Term)")
def partial_list(m: Machine, term: Cell) -> bool:
    require_partial_list(m, term)
    return True


@procedure("$guard(+Cleanup, -Guard)")
def guard(_: Cell) -> Procedure:
    return Guard()


@procedure("$drop_guard(+Guard, -Finished)")
def drop_guard(_: Cell) -> Procedure:
    return DropGuard()
