"""Finding a well-founded derivation for each tabled answer that a proof uses.

Tables keep no record of how they came by their answers. So the clauses of a call are run again, against
the complete tables, and each solution is a *derivation* of one answer from others. An answer is proved
by the first derivation whose premises have all been proved, so no proof is circular.

An undefined answer is proved likewise, taking its undefined negations for granted. Each of those is then
derived in its turn from the goal under it, which is how the loop through negation comes to light.
"""

from collections import deque
from collections.abc import Iterator

from attrs import Factory, define

from wam.cells import NIL, TRUE, Cell, functor_name, is_constant
from wam.interning import intern
from wam.machine import Machine
from wam.terms import arguments, callable_functor, list_items

ASSUMED = -1  # the origin of a derivation that no clause gave


@define(eq=False)
class Table:
    call: Cell  # stored, with its module
    is_ground: bool
    scheduled: bool = False
    seen: int = 0  # how many derivations its clauses have given


@define(eq=False)
class Lemma:
    """That a table has an answer, as true or as undefined. The query's own lemma has no table."""

    table: Table | None
    answer: Cell  # stored
    is_true: bool
    is_negation: bool = False
    needed: bool = False
    proof: "Derivation | None" = None
    derivations: list["Derivation"] = Factory(list)  # until it is proved
    uses: list["Derivation"] = Factory(list)  # those that wait for it to be proved


@define(eq=False)
class Derivation:
    lemma: Lemma
    origin: int  # of its clause
    steps: Cell  # stored: see library/explanation.P
    premises: list[Lemma]  # one for each `answer` step, in order
    doubts: list[Lemma]  # one for each `doubt` step
    missing: int = 0  # how many premises are not proved


def each_step(m: Machine, steps: Cell) -> Iterator[tuple[int, str, list[Cell]]]:
    """The depth, name and arguments of each step, with a clause before the steps of its body."""
    pending = [(0, step) for step in reversed(list_items(m, steps))]
    while pending:
        depth, step = pending.pop()
        name, parts = m.symbols.name(functor_name(callable_functor(m, step))), arguments(m, step)
        yield depth, name, parts
        if name == "clause":
            pending += [(depth + 1, part) for part in reversed(list_items(m, parts[2]))]


class Justification:
    """'$derive_answers'/1 runs the clauses of each `next_table`, and reports to `derived`."""

    def __init__(self, m: Machine, goal: Cell, steps: Cell) -> None:
        self.tables: dict[Cell, Table] = {}
        self.lemmas: dict[tuple[Cell, Cell, bool], Lemma] = {}
        self.agenda: deque[Table] = deque()  # needed, and not yet run
        self.paused: list[Table] = []  # with derivations left, the newest last
        self.unproved: list[Lemma] = []  # every lemma that was needed before it was proved
        self.shown: set[Lemma] = set()  # the undefined lemmas whose premises have been wanted
        self.running: Table | None = None
        self.count = self.allowance = 0  # of derivations, in the present run

        premises, doubts, is_true = self.read(m, steps)
        self.root = Lemma(None, goal, is_true)
        self.wanted = [self.root]  # lemmas that the proof will show
        self.add(Derivation(self.root, 0, intern(m, steps), premises, doubts))

    def read(self, m: Machine, steps: Cell) -> tuple[list[Lemma], list[Lemma], bool]:
        """The lemmas that some steps rest on, those that they doubt, and whether every step is true."""
        premises, doubts, is_true = [], [], True
        for _, name, parts in each_step(m, steps):
            if name == "answer":
                premises.append(self.lemma(self.table(m, parts[0]), intern(m, parts[1]), parts[2] == TRUE))
            elif name == "doubt":
                table = self.table(m, parts[0])
                doubts.append(self.lemma(table, table.call, False))
                doubts[-1].is_negation = True
            is_true = is_true and (name == "clause" or parts[-1] == TRUE)
        return premises, doubts, is_true

    def table(self, m: Machine, call: Cell) -> Table:
        stored = intern(m, call)
        if stored not in self.tables:
            self.tables[stored] = Table(stored, is_constant(stored))
        return self.tables[stored]

    def lemma(self, table: Table, answer: Cell, is_true: bool) -> Lemma:
        key = table.call, answer, is_true
        if key not in self.lemmas:
            self.lemmas[key] = Lemma(table, answer, is_true)
        return self.lemmas[key]

    def next_table(self) -> Table | None:
        """The table whose clauses to run next, or None when the proof is whole."""
        while self.wanted:
            lemma = self.wanted[-1]
            if lemma.proof is not None:
                self.wanted.pop()
                if not lemma.is_true and lemma not in self.shown:
                    self.shown.add(lemma)
                    self.wanted += lemma.proof.doubts + lemma.proof.premises
            elif not lemma.needed:
                self.need([lemma])
            elif self.agenda or self.paused:
                table = self.agenda.popleft() if self.agenda else self.paused.pop()
                if not (table.is_ground and self.lemma(table, table.call, True).proof):
                    self.running, self.count = table, 0
                    self.allowance = table.seen + 1 + table.seen // 8
                    return table
            else:
                self.assume()
        return None

    def derived(self, m: Machine, answer: Cell, origin: int, steps: Cell) -> bool:
        """Note a solution of the running table's clauses, and say whether to stop them there.

        A ground call may have completed early, and its other clauses may never end. So it gives up a
        few derivations at a time, and is run again only if nothing else is left to try.
        """
        table = self.running
        assert table is not None
        self.count += 1
        if self.count <= table.seen:
            return False
        table.seen = self.count
        premises, doubts, is_true = self.read(m, steps)
        lemma = self.lemma(table, answer, is_true)
        if lemma.proof is None:
            self.add(Derivation(lemma, origin, intern(m, steps), premises, doubts))
        if table.is_ground and (self.count >= self.allowance or (is_true and lemma.proof)):
            self.paused.append(table)
            return True
        return self.root.is_true and self.root.proof is not None

    def add(self, derivation: Derivation) -> None:
        missing = [premise for premise in derivation.premises if premise.proof is None]
        derivation.missing = len(missing)
        if not missing:
            self.prove(derivation)
            return
        derivation.lemma.derivations.append(derivation)
        for premise in missing:
            premise.uses.append(derivation)
        if derivation.lemma.needed:
            self.need(missing)

    def need(self, lemmas: list[Lemma]) -> None:
        for lemma in lemmas:  # which grows
            if not lemma.needed and lemma.proof is None:
                lemma.needed = True
                self.unproved.append(lemma)
                if lemma.table is not None and not lemma.table.scheduled:
                    lemma.table.scheduled = True
                    self.agenda.append(lemma.table)
                for derivation in lemma.derivations:
                    lemmas += derivation.premises

    def prove(self, first: Derivation) -> None:
        ready = [first]
        for derivation in ready:  # which grows
            lemma = derivation.lemma
            if lemma.proof is None:
                lemma.proof = derivation
                for use in lemma.uses:
                    use.missing -= 1
                    if not use.missing:
                        ready.append(use)
                lemma.derivations.clear()
                lemma.uses.clear()

    def release(self) -> None:
        """Its opaque constant keeps it until the next collection, which may be far off."""
        vars(self).clear()

    def assume(self) -> None:
        """Take answers on their tables' word: they are a lattice's joins, or their facts have gone."""
        self.unproved = [lemma for lemma in self.unproved if lemma.proof is None]
        for lemma in [lemma for lemma in self.unproved if not lemma.derivations] or self.unproved[-1:]:
            self.prove(Derivation(lemma, ASSUMED, NIL, [], []))
