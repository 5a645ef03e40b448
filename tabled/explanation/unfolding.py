"""From proved lemmas to the `Proof` that a user sees."""

from typing import TYPE_CHECKING, cast

from tabled.answers import Truth
from tabled.explanation.justification import ASSUMED, Lemma, each_step
from tabled.explanation.proofs import Goals, Kind, Proof
from wam.cells import NIL, TRUE, Cell, is_atom, untag
from wam.clock import poll
from wam.interning import instantiate, intern

if TYPE_CHECKING:
    from tabled.session import Session


def build_proof(session: "Session", root: Lemma, deadline: float) -> Proof:
    unfolding = Unfolding(session)
    proof = unfolding.proof_of(root)
    while unfolding.pending:
        poll(deadline)
        unfolding.fill(*unfolding.pending.pop())
    if proof.truth is Truth.UNDEFINED:
        cut_loops(proof)
    # A query of one goal needs no step of its own.
    return proof.premises[0] if len(proof.premises) == 1 else proof


class Unfolding:
    """Each lemma becomes one step, however many others rest on it."""

    def __init__(self, session: "Session") -> None:
        self.sources = session.sources
        self.m = session.machine()
        self.goals = Goals(session)
        self.proofs: dict[Lemma, Proof] = {}
        self.pending: list[tuple[Lemma, Proof]] = []  # steps that have no premises yet

    def step(self, goal: Cell, kind: Kind, is_true: bool, origin: int = 0) -> Proof:
        truth = Truth.TRUE if is_true else Truth.UNDEFINED
        return Proof(self.goals, self.goals.keep(goal), kind, truth, self.sources.place(origin))

    def clause_step(self, goal: Cell, origin: int, steps: Cell, is_true: bool) -> Proof:
        return self.step(goal, "fact" if steps == NIL else "rule", is_true, origin)

    def proof_of(self, lemma: Lemma) -> Proof:
        if lemma not in self.proofs:
            derivation = lemma.proof
            assert derivation is not None
            if lemma.table is None:
                proof = self.step(lemma.answer, "query", lemma.is_true)
            elif lemma.is_negation:
                proof = self.step(lemma.answer, "negation", False)
            elif derivation.origin == ASSUMED:
                proof = self.step(lemma.answer, "table", lemma.is_true)
            else:
                proof = self.clause_step(lemma.answer, derivation.origin, derivation.steps, lemma.is_true)
            self.proofs[lemma] = proof
            self.pending.append((lemma, proof))
        return self.proofs[lemma]

    def fill(self, lemma: Lemma, proof: Proof) -> None:
        m, derivation = self.m, lemma.proof
        assert derivation is not None
        m.reset()
        premises, doubts = iter(derivation.premises), iter(derivation.doubts)
        path: list[tuple[Proof, list[Proof]]] = [(proof, [])]  # open clauses, with their premises so far
        for depth, name, parts in each_step(m, instantiate(m, derivation.steps)):
            close(path, depth + 1)
            if name == "answer":
                step = self.proof_of(next(premises))
            elif name == "doubt":
                step = self.proof_of(next(doubts))
            elif name == "leaf":
                step = self.step(intern(m, parts[0]), cast(Kind, m.symbols.name(parts[1])), parts[2] == TRUE)
            elif is_atom(parts[1]):
                step = self.step(intern(m, parts[0]), "builtin", True)
            else:
                step = self.clause_step(intern(m, parts[0]), untag(parts[1]), parts[2], True)
            path[-1][1].append(step)
            if name == "clause":
                path.append((step, []))
        close(path, 0)


def close(path: list[tuple[Proof, list[Proof]]], length: int) -> None:
    while len(path) > length:
        step, premises = path.pop()
        step._premises = tuple(premises)
        if any(premise.truth is Truth.UNDEFINED for premise in premises):
            step._truth = Truth.UNDEFINED


def cut_loops(root: Proof) -> None:
    """Make the proof finite: a premise that leads back to a step being proved becomes a `loop` leaf."""
    on_path = {root: True}
    path = [(root, enumerate(root.premises), list(root.premises))]
    while path:
        step, remaining, premises = path[-1]
        for position, premise in remaining:
            if on_path.get(premise):
                premises[position] = Proof(premise._goals, premise._number, "loop", Truth.UNDEFINED, None)
                premises[position]._repeats = premise
            elif premise.truth is Truth.UNDEFINED and premise not in on_path:
                on_path[premise] = True
                path.append((premise, enumerate(premise.premises), list(premise.premises)))
                break
        else:
            step._premises = tuple(premises)
            on_path[step] = False
            path.pop()
