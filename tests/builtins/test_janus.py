import types

import pytest

import tabled


@pytest.mark.parametrize(
    ("call", "result"),
    [
        ("len([a, b])", "2"),
        ("math:sqrt(4)", "2.0"),
        ("math:pi:real:is_integer()", "@(false)"),
        ("os:path:basename('a/b')", "b"),
        ("'os.path':basename('a/b')", "b"),
        ("sorted([1, 3, 2], reverse= @(true))", "[3,2,1]"),
        ("divmod(7, 2)", "3-1"),
        ("range(3)", "[0,1,2]"),
        ("map(eval(builtins:abs), [-1, 2])", "[1,2]"),
        ("repr([@(none), 1-2, -(1, 2, 3)])", "'[None, (1, 2), (1, 2, 3)]'"),
        ("repr([{1:[2]}, py({}), py_set([1])])", "'[{1: [2]}, {}, {1}]'"),
        ('json:loads(\'{"a": [null, true], "b": {}}\')', "{a:[@(none),@(true)],b:py({})}"),
        ("set([1, 1])", "py_set([1])"),
        ("str(#(f('A')))", "'f(\\'A\\')'"),
        ("copy:copy(prolog(f(x)))", "f(x)"),
        ("len(eval(tuple([])))", "0"),
    ],
)
def test_py_call(engine, call, result):
    assert engine.once(f"py_call({call}, X)") == engine.once(f"X = {result}")


def test_objects_by_reference(engine):
    goal = "py_call(list([1]), L, [py_object(true)]), py_call(L:append(2)), py_call(len(L), N)"
    assert engine.once(goal) == {"L": [1, 2], "N": 2}
    thing = types.SimpleNamespace(size=1)
    assert engine.once("py_call(T:size, Old), py_call(T:size = 2)", T=thing) == {"Old": 1}
    assert thing.size == 2


def test_the_empty_tuple_comes_back(values):
    assert values("py_call(tuple([]), T), py_call(repr(T), X)") == ["'()'"]


def test_py_iter_is_lazy(values):
    assert values("py_iter(range(3), X)") == ["0", "1", "2"]
    assert values("py_iter(itertools:count(5), X), X > 6, !") == ["7"]
    assert values("py_iter(zip([a], [b]), X, [py_object(false)])") == ["a-b"]


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("py_call(_, _)", "instantiation_error"),
        ("py_call(len(_), _)", "instantiation_error"),
        ("py_call(math:1, _)", "type_error(callable,1)"),
        ("py_call(len(f(x)), _)", "domain_error(py_term,f(x))"),
        ("py_call(len({a}), _)", "type_error(py_key_value,a)"),
        ("py_call(math:pi, _, [fast])", "domain_error(py_call_option,fast)"),
    ],
)
def test_bad_calls(error_of, goal, error):
    assert error_of(goal) == error


def test_python_exceptions(engine, values):
    catch = "catch({}, error(python_error(X, _), _), true)".format
    assert values(catch("py_call(no_such_module:f, _)")) == ["'ModuleNotFoundError'"]
    assert values(catch("py_iter(math:pi, _)")) == ["'TypeError'"]
    with pytest.raises(tabled.PrologError, match="py_call/2: Python raised ValueError") as raised:
        engine.once("py_call(int(x), _)")
    assert isinstance(raised.value.__cause__, ValueError)


def test_endless_results_are_errors():
    engine = tabled.Engine(memory_limit=4 << 20)
    with pytest.raises(tabled.ResourceError):
        engine.once("py_call(itertools:count(0), _)")
    loop = types.SimpleNamespace(items=[])
    loop.items.append(loop.items)
    with pytest.raises(tabled.PrologError, match="contains itself"):
        engine.once("py_call(L:items, _)", L=loop)
