"""Random programs against two evaluators over sets, which share nothing with the engine."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tabled
from tabled import Term, Truth, Var
from tabled.terms import subterms

CONSTANTS = ("a", 1, Term("f", (["a"],)))
VARIABLES = tuple(map(Var, "XYZ"))
ARITIES = {"p": 0, "q": 1, "r": 2, "s": 0, "t": 1, "e": 2}
DERIVED = "pqrst"  # `e` has only facts
STRATEGIES = ("slg", "sltnf")

# An atom is (name, arguments), a literal (positive, atom), and a rule (head, literals).


def atoms(names, terms):
    return st.one_of(
        st.tuples(st.just(name), st.tuples(*[st.sampled_from(terms)] * ARITIES[name])) for name in names
    )


def programs(signs):
    literal = st.tuples(signs, atoms(ARITIES, VARIABLES * 2 + CONSTANTS))
    rule = st.tuples(atoms(DERIVED, VARIABLES * 2 + CONSTANTS), st.lists(literal, max_size=3))
    return st.lists(rule, min_size=3, max_size=12)


edges = st.lists(atoms("e", CONSTANTS), max_size=6, unique=True)
queries = st.lists(atoms(DERIVED, VARIABLES[:2] + CONSTANTS), min_size=1, max_size=6)


def text(atom):
    return str(Term(*atom)) if atom[1] else atom[0]


def instances(atoms):
    """Each ground instance of a list of atoms."""
    variables = sorted({term for _, terms in atoms for term in terms if isinstance(term, Var)}, key=str)
    for values in itertools.product(CONSTANTS, repeat=len(variables)):
        binding = dict(zip(variables, values, strict=True))
        yield [(name, tuple(binding.get(term, term) for term in terms)) for name, terms in atoms]


def ground(rules, facts):
    grounded = [(fact, [], []) for fact in facts]
    for head, body in rules:
        for instance, *goals in instances([head, *(atom for _, atom in body)]):
            signed = list(zip((positive for positive, _ in body), goals, strict=True))
            grounded.append((instance, [a for s, a in signed if s], [a for s, a in signed if not s]))
    return grounded


def least_model(grounded, assumed=frozenset()):
    """Naive bottom-up evaluation, taking `not A` to hold unless A is assumed."""
    model = set()
    while True:
        derived = {head for head, pos, neg in grounded if model.issuperset(pos) and assumed.isdisjoint(neg)}
        if derived == model:
            return frozenset(model)
        model = derived


def well_founded_model(grounded):
    """The alternating fixpoint, as a map from each atom that is not false to its truth."""
    true = frozenset()
    while True:
        possible = least_model(grounded, true)
        if (following := least_model(grounded, possible)) == true:
            return {atom: Truth.TRUE if atom in true else Truth.UNDEFINED for atom in possible}
        true = following


def source(rules, facts, options):
    """Variables are bound just before a negation, so answers may keep some and nothing flounders."""
    lines = [f":- table {name}/{ARITIES[name]} as {options.get(name, 'variant')}." for name in DERIVED]
    lines += [f":- dynamic e/2 as {options.get('e', 'opaque')}."]
    lines += [f"constant({constant})." for constant in CONSTANTS] + [f"{text(fact)}." for fact in facts]
    lines += ["through(Goal) :- Goal, true."]
    for head, body in sorted(rules, key=lambda rule: rule[0][0]):
        goals = []
        for number, (positive, atom) in enumerate(body):
            if positive:
                goals.append(f"through({text(atom)})" if number == 1 else text(atom))
            else:
                goals += [f"constant({term})" for term in atom[1] if isinstance(term, Var)]
                goals.append(f"\\+ {text(atom)}" if atom[0] == "e" else f"tnot({text(atom)})")
        lines.append(f"{text(head)} :- {', '.join([*goals, 'true'])}.")
    return "\n".join(lines)


def load(rules, facts, options=None, strategy="slg"):
    engine = tabled.Engine(strategy=strategy)
    engine.consult_text(source(rules, facts, options or {}))
    return engine


def check(engine, query, model):
    """The answers cover exactly the instances that are not false, each with its truth, and none repeats."""
    answers = [((query[0], tuple(a.get(str(t), t) for t in query[1])), a) for a in engine.solve(text(query))]
    assert len({atom for atom, _ in answers}) == len(answers)
    found = {}
    for atom, answer in answers:
        assert bool(answer.residual) == (answer.truth is Truth.UNDEFINED)
        for (instance,) in instances([atom]):
            if found.get(instance) is not Truth.TRUE:
                found[instance] = answer.truth
    assert found == {atom: model[atom] for (atom,) in instances([query]) if atom in model}


@pytest.fixture(autouse=True)
def no_warnings(caplog):
    caplog.set_level("ERROR", "tabled")  # singleton variables are everywhere


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(programs(st.just(True)), edges, queries)
def test_datalog_agrees_with_bottom_up_evaluation(strategy, rules, facts, asked):
    engine = load(rules, facts, strategy=strategy)
    model = dict.fromkeys(least_model(ground(rules, facts)), Truth.TRUE)
    for query in asked:
        check(engine, query, model)


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(programs(st.booleans()), edges, queries)
def test_normal_programs_get_their_well_founded_model(strategy, rules, facts, asked):
    engine = load(rules, facts, strategy=strategy)
    model = well_founded_model(ground(rules, facts))
    for query in asked:
        check(engine, query, model)


propositions = st.integers(0, 9)


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(
    st.lists(
        st.tuples(propositions, st.lists(st.tuples(st.booleans(), propositions), max_size=3)),
        min_size=8,
        max_size=22,
    ),
    st.permutations(range(10)),
)
def test_dense_loops_and_their_residual_programs(strategy, rules, order):
    engine = tabled.Engine(strategy=strategy)
    engine.consult_text(":- table p/1.")
    for head, body in rules:
        goals = [f"p({n})" if positive else f"tnot(p({n}))" for positive, n in body]
        engine.consult_text(f"p({head}) :- {', '.join([*goals, 'true'])}.")
    model = well_founded_model(
        [(head, [n for s, n in body if s], [n for s, n in body if not s]) for head, body in rules]
    )
    for number in order:
        assert engine.truth("p(N)", N=number) is model.get(number, Truth.FALSE)
        for answer in engine.solve("p(N)", N=number):
            mentioned = {t for clause in answer.residual for t in subterms(clause) if isinstance(t, int)}
            assert all(model.get(n) is Truth.UNDEFINED for n in mentioned)


OPTIONS = {
    0: ["variant", "subsumptive"],
    1: ["variant", "subsumptive", "index([0])", "index([1, 0])"],
    2: ["variant", "subsumptive", "index([0])", "index([1+2, 2, 0])"],
}
mixed_options = st.fixed_dictionaries({name: st.sampled_from(OPTIONS[ARITIES[name]]) for name in DERIVED})


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(programs(st.sampled_from([True, True, False])), edges, queries, mixed_options)
def test_subsumptive_and_abstracted_tables_give_the_same_answers(strategy, rules, facts, asked, options):
    engine = load(rules, facts, options, strategy)
    model = well_founded_model(ground(rules, facts))
    for query in asked:
        check(engine, query, model)


steps = st.lists(st.tuples(atoms("e", CONSTANTS), queries, st.integers(0, 5)), min_size=1, max_size=5)


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(programs(st.sampled_from([True, True, False])), edges, steps, mixed_options)
def test_incremental_tables_equal_tables_computed_afresh(strategy, rules, facts, steps, options):
    options = {name: f"{option}, incremental" for name, option in options.items()} | {"e": "incremental"}
    engine = load(rules, facts, options, strategy)
    facts = set(facts)
    for fact, asked, how in steps:
        if fact in facts:
            assert engine.once(f"retract({text(fact)})")
        elif how % 2:
            engine.add_facts("e", [fact[1]])
        else:
            assert engine.once(f"assertz({text(fact)})")
        facts ^= {fact}
        if how == 5:
            assert engine.once(f"abolish_table_call({text(asked[0])})")
        model = well_founded_model(ground(rules, facts))
        for query in asked:
            check(engine, query, model)


weighted_edges = st.lists(
    st.tuples(st.integers(0, 6), st.integers(0, 6), st.integers(0, 9)), min_size=1, max_size=16
)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("mode", ["min", "lattice(shorter/3)", "po((<)/2)"])
@given(
    weighted_edges,
    st.sampled_from(["d(X, Z, A), e(Z, Y, B)", "e(X, Z, A), d(Z, Y, B)", "d(X, Z, A), d(Z, Y, B)"]),
)
def test_shortest_distances_agree_with_relaxation(strategy, mode, edges, recursion):
    engine = tabled.Engine(strategy=strategy)
    engine.add_facts("e", edges)
    engine.consult_text(f"""
        :- table d(_, _, {mode}).
        d(X, Y, D) :- {recursion}, D is A + B.
        d(X, Y, D) :- e(X, Y, D).
        shorter(A, B, C) :- C is min(A, B).
    """)
    best = {}
    for _ in range(8):
        for x, y, d in edges + [(x, y, a + b) for (x, z), a in best.items() for w, y, b in edges if w == z]:
            best[x, y] = min(d, best.get((x, y), d))
    assert sorted((a["Y"], a["D"]) for a in engine.solve("d(0, Y, D)")) == sorted(
        (y, d) for (x, y), d in best.items() if x == 0
    )
    assert sorted(((a["X"], a["Y"]), a["D"]) for a in engine.solve("d(X, Y, D)")) == sorted(best.items())
