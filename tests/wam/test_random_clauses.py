"""Random clauses, compiled and meta-called, against a direct interpreter of ISO's semantics."""

import itertools
import re

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

import tabled
from tabled import Term, Var
from tabled.syntax.writer import write_term
from tabled.terms import subterms
from wam.program import Program

variables = st.sampled_from([Var(name) for name in "ABCDE"])
terms = st.recursive(
    variables | variables | st.sampled_from(["a", "b", 1, 2, 2.5, 2**70]),
    lambda inner: (
        st.builds(Term, st.sampled_from(["f", "."]), st.tuples(inner, inner))
        | st.builds(Term, st.just("f"), st.tuples(inner))
    ),
    max_leaves=4,
)


def compound(names, *parts):
    return st.builds(Term, st.sampled_from(names), st.tuples(*parts))


def bodies(callees):
    simple = st.one_of(
        st.sampled_from(["!", "true", "fail"]),
        compound(["=", "=", "==", "\\=="], terms, terms),
        compound(["var", "nonvar", "atom", "compound"], terms),
        compound(["two"], variables),
        *(compound([name], *[terms] * 3) for name in callees),
    )
    return st.recursive(
        simple,
        lambda inner: st.one_of(
            compound([",", ",", ";", "->", "*->"], inner, inner),
            compound([","], inner, inner),
            compound([";"], compound(["->", "*->"], inner, inner), inner),
            compound(["\\+", "call"], inner),
        ),
        max_leaves=7,
    )


def clauses(name, callees):
    return st.lists(st.tuples(compound([name], terms, terms, terms), bodies(callees)), min_size=1, max_size=3)


programs = st.tuples(clauses("p", ["q", "r"]), clauses("q", ["r"]), clauses("r", [])).map(
    lambda parts: [*parts[0], *parts[1], *parts[2]]
)
FACTS = [(Term("two", (1,)), "true"), (Term("two", (Term("f", (Var("_1"),)),)), "true")]


class Interpreter:
    """A barrier is a list, which a cut fills when it is backtracked into."""

    def __init__(self, program):
        self.program = program
        self.renamings = itertools.count()

    def resolve(self, term, bindings):
        while isinstance(term, Var) and term in bindings:
            term = bindings[term]
        return (
            Term(term.name, [self.resolve(part, bindings) for part in term.args])
            if isinstance(term, Term)
            else term
        )

    def unify(self, left, right, bindings):
        left, right = self.resolve(left, bindings), self.resolve(right, bindings)
        if isinstance(right, Var):
            left, right = right, left
        if left == right:
            return bindings
        if isinstance(left, Var):
            if left in subterms(right):
                reject()
            return {**bindings, left: right}
        if not (isinstance(left, Term) and isinstance(right, Term)):
            return None
        if (left.name, len(left.args)) != (right.name, len(right.args)):
            return None
        for pair in zip(left.args, right.args, strict=True):
            if (bindings := self.unify(*pair, bindings)) is None:
                return None
        return bindings

    def rename(self, term, suffix):
        if isinstance(term, Term):
            return Term(term.name, [self.rename(part, suffix) for part in term.args])
        return Var(f"{term.name}_{suffix}") if isinstance(term, Var) else term

    def solve(self, goal, bindings, barrier):
        match goal:
            case "true":
                yield bindings
            case "fail":
                pass
            case "!":
                yield bindings
                barrier.append("cut")
            case Term(",", (first, second)):
                yield from self.then(self.solve(first, bindings, barrier), second, barrier)
            case Term(";", (Term("->" | "*->" as arrow, (condition, then)), otherwise)):
                solutions = self.solve(condition, bindings, [])
                if (first := next(solutions, None)) is None:
                    yield from self.solve(otherwise, bindings, barrier)
                else:
                    yield from self.then(
                        itertools.chain([first], solutions if arrow == "*->" else []), then, barrier
                    )
            case Term(";", (left, right)):
                yield from self.solve(left, bindings, barrier)
                if not barrier:
                    yield from self.solve(right, bindings, barrier)
            case Term("->" | "*->", _):
                yield from self.solve(Term(";", (goal, "fail")), bindings, barrier)
            case Term("call", (inner,)):
                yield from self.solve(inner, bindings, [])
            case Term("\\+", (inner,)):
                if next(self.solve(inner, bindings, []), None) is None:
                    yield bindings
            case Term("=", (left, right)):
                if (unified := self.unify(left, right, bindings)) is not None:
                    yield unified
            case Term("==" | "\\==" as test, (left, right)):
                if (self.resolve(left, bindings) == self.resolve(right, bindings)) == (test == "=="):
                    yield bindings
            case Term("var" | "nonvar" | "atom" | "compound" as test, (term,)):
                kind = {"var": Var, "atom": str, "compound": Term}.get(test, str | int | float | Term)
                if isinstance(self.resolve(term, bindings), kind):
                    yield bindings
            case _:
                own = []
                for clause in self.program:
                    head, body = self.rename(Term(":-", clause), next(self.renamings)).args
                    if not own and (unified := self.unify(head, goal, bindings)) is not None:
                        yield from self.solve(body, unified, own)

    def then(self, solutions, goal, barrier):
        for bindings in solutions:
            yield from self.solve(goal, bindings, barrier)
            if barrier:
                return


def canonical(term):
    numbers = {}
    return re.sub(
        r"\b[_A-Z]\w*", lambda name: f"_{numbers.setdefault(name[0], len(numbers))}", write_term(term)
    )


@pytest.fixture(autouse=True)
def collect_at_every_call(monkeypatch, caplog):
    monkeypatch.setattr(Program, "collection_gap", lambda self, visited: 0)
    caplog.set_level("ERROR", "tabled")


@pytest.mark.parametrize("form", ["static", "dynamic", "called"])
@given(programs, compound(["p"], terms, variables, terms))
def test_solutions_come_as_iso_says(form, program, goal):
    if form == "called":
        program = [(head, Term("call", (body,))) for head, body in program]
    solutions = Interpreter(program + FACTS).solve(goal, {}, [])
    expected = [canonical(Interpreter([]).resolve(goal, found)) for found in itertools.islice(solutions, 60)]

    engine = tabled.Engine()
    lines = [] if form == "static" else [":- dynamic p/3, q/3, r/3, two/1."]
    for head, body in program + FACTS:
        lines.append(f"{Term(':-', (head, body))} .")
    engine.consult_text("\n".join(lines))
    answers = itertools.islice(engine.solve(f"Goal = {goal}, Goal"), 60)
    assert [canonical(answer["Goal"]) for answer in answers] == expected


EDGES = [0, 1, 2, 3, 63, 64, 2**29, 2**31, 2**58, 2**59 - 1, 2**59, 2**60, 2**63, 2**64, 10**30]
integers = st.sampled_from(EDGES + [-n for n in EDGES] + [-(2**59) - 1]) | st.integers(-(2**62), 2**62)
OPERATIONS = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "//": lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1),
    "mod": lambda a, b: a % b,
    "div": lambda a, b: a // b,
    "min": min,
    "max": max,
    "/\\": lambda a, b: a & b,
    "\\/": lambda a, b: a | b,
    "xor": lambda a, b: a ^ b,
}


@given(integers, integers.filter(bool))
def test_integer_arithmetic_is_exact_at_every_size(a, b):
    engine = tabled.Engine()
    for number, (name, operation) in enumerate(OPERATIONS.items()):
        engine.consult_text(f"both({number}, A, B, X, Y) :- X is {name}(A, B), Y is {name}(A, {b}).")
        answer = engine.once(f"both({number}, A, B, X, Y), Z is {name}(A, B), X == Z", A=a, B=b)
        assert dict(answer) == dict.fromkeys("XYZ", operation(a, b))
    assert engine.once("X is -A, Y is abs(A), Z is A >> 3", A=a) == {"X": -a, "Y": abs(a), "Z": a >> 3}
    assert bool(engine.once("A < B", A=a, B=b)) == bool(engine.once("A @< B", A=a, B=b)) == (a < b)


keys = st.sampled_from(
    [
        "a",
        "b",
        1,
        1.0,
        2**70,
        Var("_"),
        ["a"],
        ["b"],
        Term("f", ("a",)),
        Term("f", (Var("_"),)),
        Term("f", (Term("g", (1,)),)),
    ]
)
changes = st.lists(
    st.tuples(
        st.sampled_from(["assertz", "assertz", "asserta", "retract", "open", "advance", "churn"]), keys, keys
    ),
    min_size=10,
    max_size=60,
)


@given(changes)
def test_the_database_keeps_order_and_the_logical_update_view(changes):
    def matches(left, right):
        if isinstance(left, Var) or isinstance(right, Var):
            return True
        if isinstance(left, Term) and isinstance(right, Term):
            return left.name == right.name and matches(left.args[0], right.args[0])
        return type(left) is type(right) and left == right

    engine = tabled.Engine()
    engine.consult_text(":- dynamic d/3.")
    rows, opened = [], []
    for number, (action, x, y) in enumerate(changes):
        selected = [row for row in rows if matches(row[0], x) and matches(row[1], y)]
        if action.startswith("assert"):
            engine.once(f"{action}(d(X, Y, N))", X=x, Y=y, N=number)
            rows.insert(len(rows) if action == "assertz" else 0, (x, y, number))
        elif action == "retract":
            answer = engine.once("retract(d(X, Y, N))", X=x, Y=y)
            assert (answer and answer["N"]) == (selected[0][2] if selected else None)
            rows = [row for row in rows if not selected or row is not selected[0]]
        elif action == "churn":  # enough erased clauses to force a compaction
            engine.once("forall(between(1, 90, _I), assertz(d(X, _I, junk))), retractall(d(_, _, junk))", X=x)
        elif action == "open":
            opened.append((engine.solve("d(X, Y, N)", X=x, Y=y), iter(selected)))
        for query, expected in opened[-1:] if action == "open" else opened if action == "advance" else ():
            assert next(query, {}).get("N") == next(expected, (None,) * 3)[2]
    for query, expected in opened:
        assert [answer["N"] for answer in query] == [row[2] for row in expected]
