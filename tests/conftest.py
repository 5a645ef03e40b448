import os
import signal

import pytest
from hypothesis import HealthCheck, settings

import tabled
from tabled.syntax.writer import write_term
from wam.constants import ConstantCollector
from wam.program import Program

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=20_000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

# A shell's background job ignores Ctrl-C, and so would the processes that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def engine():
    return tabled.Engine()


@pytest.fixture
def values(engine):
    """values(goal, name="X"): what each answer gives one variable, as Prolog text."""

    def values(goal, name="X"):
        return [write_term(answer[name], quoted=True) for answer in engine.solve(goal)]

    return values


@pytest.fixture
def error_of(engine):
    """error_of(goal): the formal part of the error that a goal raises, as Prolog text."""

    def error_of(goal):
        with pytest.raises(tabled.PrologError) as raised:
            list(engine.solve(goal))
        return write_term(raised.value.term.args[0], quoted=True)

    return error_of


@pytest.fixture(autouse=True, scope="session")
def collect_often():
    """TABLED_TEST_COLLECT=1 runs both collectors at nearly every chance, to flush out missed roots."""
    with pytest.MonkeyPatch.context() as patch:
        if os.environ.get("TABLED_TEST_COLLECT"):
            patch.setattr(Program, "collection_gap", lambda self, visited: visited // 8)
            patch.setattr(ConstantCollector, "next_interval", lambda self, scanned: scanned // 8)
        yield
