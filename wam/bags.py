"""The bags in which findall/3 keeps solutions while it backtracks.

Bags nest, so they share one stack. A bag starts with its list and the place of that list's last
tail, and is laid out as it will be on the heap. Its handle is a barrier: suspending a computation
that still has to add to a bag would lose solutions, so it is refused.
"""

import cython

if not cython.compiled:
    from wam.access import bind, claim, register
    from wam.cells import BARRIER, LIST, NIL, Index, is_constant, small, tagged, untag
    from wam.copying import copy_back, copy_to
    from wam.layout import FAIL
    from wam.machine import Machine
    from wam.procedures import Procedure
    from wam.unify import unify


class OpenBag(Procedure):
    """'$open_bag'(-Bag)"""

    def run(self, m: Machine) -> Index:
        bag = claim(m.bags, 2)
        m.bags.cells[bag] = NIL
        m.bags.cells[bag + 1] = small(bag)
        bind(m, register(m, 0), tagged(bag, BARRIER))
        return m.CP


class AddToBag(Procedure):
    """'$add_to_bag'(+Bag, @Term), which then fails."""

    def run(self, m: Machine) -> Index:
        bag = untag(register(m, 0))
        pair = claim(m.bags, 2)
        bags = m.bags.cells
        bags[untag(bags[bag + 1])] = tagged(pair, LIST)
        bags[bag + 1] = small(pair + 1)
        bags[pair + 1] = NIL
        bags[pair] = register(m, 1)
        if not is_constant(bags[pair]):
            copy_to(m, bags[pair], m.bags, pair)
        return FAIL


class CloseBag(Procedure):
    """'$close_bag'(+Bag, ?List)"""

    def run(self, m: Machine) -> Index:
        solutions = copy_back(m, m.bags, untag(register(m, 0)))
        m.bags.trim(2 * m.bags.size + 4096)
        return m.CP if unify(m, register(m, 1), solutions) else FAIL
