"""The emulator: one loop that carries out the instructions."""

import cython

from wam.clock import poll

if not cython.compiled:
    from wam import opcodes as op
    from wam.access import area, bind, cut, deref, functor_of, pop_choice
    from wam.arithmetic import apply_small, apply_to_expressions, compare_values, evaluate
    from wam.cells import (
        BARRIER,
        LIST,
        REF,
        STRUCT,
        Cell,
        Flag,
        Index,
        fits_small,
        functor_arity,
        has_arguments,
        is_constant,
        is_ref,
        is_small,
        kind,
        small,
        tagged,
        untag,
    )
    from wam.cleanup import cut_guarded
    from wam.collector import make_heap_room
    from wam.layout import (
        BLOCK_ENTRY,
        BLOCK_KEY,
        CHOICE_ALTERNATIVE,
        CHOICE_E,
        CHOICE_PREVIOUS,
        CHOICE_SAVED,
        CHOICE_SIZE,
        DROP_CHOICE,
        FAIL,
        FRAME_PARENT,
        FRAME_RETURN,
        FRAME_SLOTS,
        HEAP_MARGIN,
    )
    from wam.machine import Machine
    from wam.procedures import Procedure
    from wam.tabling import Tabling
    from wam.unify import compare, type_of, unify


def run(m: Machine, tabling: Tabling, P: Index) -> Flag:
    """Run from address P until the query has a solution or has no more."""
    m.tabling = tabling
    m.program.running.append(m)
    try:
        return emulate(m, tabling, P)
    finally:
        m.program.running.pop()


def emulate(m: Machine, tabling: Tabling, P: Index) -> Flag:
    """An instruction that may move an array leaves the inner loop, and the views are taken again.

    One that may raise an error of its own first notes its address in `m.P`.
    """
    heap = m.heap
    S: Index = 0  # the next argument to read from `source`
    writing: Flag = False  # whether UNIFY instructions build arguments or match them
    term: Cell
    other: Cell
    procedure: Procedure
    while True:
        code = m.code.cells
        x = m.registers.cells
        cells = source = heap.cells
        m.P = FAIL
        while True:
            opcode: Cell = code[P]

            # Moving terms. SAVE and LOAD come in runs, which need only one dispatch.
            if opcode == op.MOVE:
                x[code[P + 1]] = x[code[P + 2]]
                P += 3
            elif opcode == op.SAVE:
                while code[P] == op.SAVE:
                    m.frames.cells[m.E + FRAME_SLOTS + code[P + 2]] = x[code[P + 1]]
                    P += 3
            elif opcode == op.LOAD:
                while code[P] == op.LOAD:
                    x[code[P + 1]] = m.frames.cells[m.E + FRAME_SLOTS + code[P + 2]]
                    P += 3
            elif opcode == op.PUT_VARIABLE:
                if heap.size == heap.capacity:
                    heap.reserve(HEAP_MARGIN)
                    break
                x[code[P + 1]] = cells[heap.size] = tagged(heap.size, REF)
                heap.size += 1
                P += 2
            elif opcode == op.PUT_CONSTANT:
                x[code[P + 1]] = code[P + 2]
                P += 3
            elif opcode == op.PUT_LIST:
                x[code[P + 1]] = tagged(heap.size, LIST)
                writing = True
                P += 2
            elif opcode == op.PUT_STRUCTURE:
                cells[heap.size] = code[P + 2]
                heap.size += 1
                x[code[P + 1]] = tagged(heap.size, STRUCT)
                writing = True
                P += 3

            # Unification
            elif opcode == op.GET_VALUE:
                P = P + 3 if quick_unify(m, x[code[P + 1]], x[code[P + 2]]) else FAIL
            elif opcode == op.GET_CONSTANT:
                P = P + 3 if quick_unify(m, x[code[P + 1]], code[P + 2]) else FAIL
            elif opcode == op.GET_LIST:
                term = deref(cells, x[code[P + 1]])
                P += 2
                writing = is_ref(term)
                if writing:
                    bind(m, term, tagged(heap.size, LIST))
                elif kind(term) == LIST:
                    source = m.store.terms.cells if is_constant(term) else cells
                    S = untag(term)
                else:
                    P = FAIL
            elif opcode == op.GET_LIST_VARIABLES:
                term = deref(cells, x[code[P + 1]])
                if kind(term) == LIST:
                    source = m.store.terms.cells if is_constant(term) else cells
                    x[code[P + 2]] = source[untag(term)]
                    x[code[P + 3]] = source[untag(term) + 1]
                elif is_ref(term):
                    S = heap.size
                    bind(m, term, tagged(S, LIST))
                    x[code[P + 2]] = cells[S] = tagged(S, REF)
                    x[code[P + 3]] = cells[S + 1] = tagged(S + 1, REF)
                    heap.size = S + 2
                else:
                    P = FAIL
                    continue
                P += 4
            elif opcode == op.GET_LIST_VALUE:
                term = deref(cells, x[code[P + 1]])
                if is_ref(term):
                    S = heap.size
                    bind(m, term, tagged(S, LIST))
                    cells[S] = x[code[P + 2]]
                    x[code[P + 3]] = cells[S + 1] = tagged(S + 1, REF)
                    heap.size = S + 2
                    P += 4
                elif kind(term) == LIST and quick_unify(m, area(m, term)[untag(term)], x[code[P + 2]]):
                    x[code[P + 3]] = area(m, term)[untag(term) + 1]
                    P += 4
                else:
                    P = FAIL
            elif opcode == op.GET_STRUCTURE:
                term = deref(cells, x[code[P + 1]])
                writing = is_ref(term)
                if writing:
                    bind(m, term, tagged(heap.size + 1, STRUCT))
                    cells[heap.size] = code[P + 2]
                    heap.size += 1
                    P += 3
                else:
                    source = m.store.terms.cells if is_constant(term) else cells
                    S = untag(term)
                    P = P + 3 if kind(term) == STRUCT and source[S - 1] == code[P + 2] else FAIL
            elif opcode == op.UNIFY_VARIABLE:
                if writing:
                    x[code[P + 1]] = cells[heap.size] = tagged(heap.size, REF)
                    heap.size += 1
                else:
                    x[code[P + 1]] = source[S]
                    S += 1
                P += 2
            elif opcode == op.UNIFY_VALUE or opcode == op.UNIFY_CONSTANT:
                term = x[code[P + 1]] if opcode == op.UNIFY_VALUE else code[P + 1]
                P += 2
                if writing:
                    cells[heap.size] = term
                    heap.size += 1
                elif quick_unify(m, source[S], term):
                    S += 1
                else:
                    P = FAIL
            elif opcode == op.RESERVE:
                if code[P + 1] + HEAP_MARGIN > heap.capacity - heap.size:
                    heap.reserve(code[P + 1] + HEAP_MARGIN)
                    break
                P += 2

            # Arithmetic and tests. A sum of small integers is the fast path, and the rest may box.
            elif opcode == op.ADD or opcode == op.ADD_CONSTANT:
                term = deref(cells, x[code[P + 2]])
                other = deref(cells, x[code[P + 3]]) if opcode == op.ADD else code[P + 3]
                P += 4
                if is_small(term & other) and fits_small(untag(term) + untag(other)):
                    x[code[P - 3]] = small(untag(term) + untag(other))
                else:
                    m.P = P
                    x[code[P - 3]] = apply_to_expressions(m, op.PLUS, term, other)
                    break
            elif opcode == op.APPLY:
                term = deref(cells, x[code[P + 2]])
                other = deref(cells, x[code[P + 3]])
                P += 5
                result = apply_small(code[P - 1], term, other) if is_small(term & other) else 0
                if result:
                    x[code[P - 4]] = result
                else:
                    m.P = P
                    x[code[P - 4]] = apply_to_expressions(m, code[P - 1], term, other)
                    break
            elif opcode == op.EVALUATE:
                m.P = P
                x[code[P + 1]] = evaluate(m, x[code[P + 2]])
                P += 3
                break
            elif opcode == op.COMPARE_VALUES or opcode == op.COMPARE_CONSTANT:
                term = deref(cells, x[code[P + 1]])
                other = deref(cells, x[code[P + 2]]) if opcode == op.COMPARE_VALUES else code[P + 2]
                if is_small(term & other):
                    order: Index = op.LESS if term < other else op.EQUAL if term == other else op.GREATER
                    P = P + 5 if order & code[P + 3] else code[P + 4]
                else:
                    m.P = P
                    P = P + 5 if compare_values(m, term, other) & code[P + 3] else code[P + 4]
                    break
            elif opcode == op.COMPARE_TERMS:
                P = P + 5 if compare(m, x[code[P + 1]], x[code[P + 2]]) & code[P + 3] else code[P + 4]
            elif opcode == op.TEST_TYPE:
                P = P + 4 if type_of(m, deref(cells, x[code[P + 1]])) & code[P + 2] else code[P + 3]

            # Calls
            elif opcode == op.ALLOCATE:
                m.push_frame(code[P + 1])
                P += 2
            elif opcode == op.DEALLOCATE:
                m.CP = m.frames.cells[m.E + FRAME_RETURN]
                m.E = m.frames.cells[m.E + FRAME_PARENT]
                P += 1
            elif opcode == op.CALL or opcode == op.EXECUTE:
                if opcode == op.CALL:
                    m.CP = P + 3
                block: Index = code[P + 1]
                m.last_call = P
                P = code[block + BLOCK_ENTRY]
                m.B0 = m.B
                m.fuel -= 1
                if m.fuel < 0 or heap.size > m.heap_limit:
                    pause(m, functor_arity(code[block + BLOCK_KEY]))
                    break
            elif opcode == op.PROCEED:
                P = m.CP
            elif opcode == op.JUMP:
                P = code[P + 1]

            # Choices
            elif opcode == op.SWITCH:
                term = deref(cells, x[code[P + 1]])
                if is_ref(term):
                    P = code[P + 2]
                else:
                    key = functor_of(m, term) if has_arguments(term) else term
                    P += 3
                    while code[P] != key and code[P] != 0:  # pairs of key and address, up to key 0
                        P += 2
                    P = code[P + 1]
            elif opcode == op.TRY:
                saved = m.push_choice(P + 3, code[P + 1])
                for i in range(code[P + 1]):
                    m.choices.cells[saved + i] = x[i]
                P = code[P + 2]
            elif opcode == op.RETRY or opcode == op.TRUST:
                choices = m.choices.cells
                for i in range(choices[m.B + CHOICE_SIZE]):
                    x[i] = choices[m.B + CHOICE_SAVED + i]
                m.B0 = choices[m.B + CHOICE_PREVIOUS]
                if opcode == op.RETRY:
                    choices[m.B + CHOICE_ALTERNATIVE] = P + 2
                else:
                    pop_choice(m)
                P = code[P + 1]
            elif opcode == op.TRY_ELSE:
                m.CP = code[P + 1]  # CP is in the frame, so the collector finds the live map here
                m.push_choice(code[P + 1], 0)
                P += 2
            elif opcode == op.TRUST_ELSE:
                pop_choice(m)
                P += 1
            elif opcode == op.BACKTRACK:
                P = m.backtrack()
            elif opcode == op.GET_LEVEL:
                x[code[P + 1]] = tagged(m.B0, BARRIER)
                P += 2
            elif opcode == op.GET_CHOICE:
                x[code[P + 1]] = tagged(m.B, BARRIER)
                P += 2
            elif opcode == op.CUT:
                choice = untag(x[code[P + 1]])
                P += 2
                if choice < m.guard:
                    cut_guarded(m, choice, False)
                    break
                cut(m, choice)
            elif opcode == op.SOFT_CUT:
                m.choices.cells[untag(x[code[P + 1]]) + CHOICE_ALTERNATIVE] = DROP_CHOICE
                if untag(x[code[P + 1]]) == m.B:
                    pop_choice(m)
                P += 2
            elif opcode == op.EXIT_CATCH:
                choices = m.choices.cells
                if choices[m.B + CHOICE_E] == m.E and choices[m.B + CHOICE_ALTERNATIVE] == DROP_CHOICE:
                    pop_choice(m)
                P += 1

            # Procedures written in Python
            elif opcode == op.ENTER:
                procedure = cython.cast(Procedure, m.procedures[code[P + 1]])
                P = procedure.run(m)
                break
            elif opcode == op.REDO:
                procedure = cython.cast(Procedure, m.procedures[code[P + 1]])
                P = procedure.redo(m)
                refuel(m)
                break

            # Tabling
            elif opcode == op.TABLED_CALL:
                P = tabling.call(m, code[P + 1], code[P + 2], code[P + 3])
                break
            elif opcode == op.NEGATIVE_CALL:
                P = tabling.negative_call(m, code[P + 1], code[P + 2], code[P + 3])
                break
            elif opcode == op.NEW_ANSWER:
                P = tabling.new_answer(m)
                break
            elif opcode == op.NEXT_ANSWER:
                P = tabling.next_answer(m)
                refuel(m)
                break
            elif opcode == op.EXHAUSTED:
                P = tabling.exhausted(m)
                break

            else:
                return opcode == op.SUCCEED


def pause(m: Machine, arity: Index) -> None:
    """At a call, all that is live is known: this is when to collect garbage."""
    make_heap_room(m, arity)
    if m.fuel < 0:
        m.program.constants.collect_if_due(m.program, arity)
    refuel(m)


def refuel(m: Machine) -> None:
    """Every loop passes here, if only through backtracking, so every loop can be stopped."""
    m.fuel -= 1
    if m.fuel < 0:
        m.fuel = 4096
        poll(m.deadline)


def quick_unify(m: Machine, left: Cell, right: Cell) -> Flag:
    """`unify`, with the commonest cases inline."""
    left = deref(m.heap.cells, left)
    right = deref(m.heap.cells, right)
    if is_constant(left & right):
        return left == right
    if is_ref(left) != is_ref(right):
        bind(m, left if is_ref(left) else right, right if is_ref(left) else left)
        return True
    return unify(m, left, right)
