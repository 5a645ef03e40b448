import itertools
from pathlib import Path

import pytest

from tabled.starlog import Program


@pytest.fixture
def examples():
    return Path(__file__).parents[2] / "docs" / "examples" / "starlog"


@pytest.fixture
def model():
    """The printed tuples of a program, or only the `first` few."""

    def run(text, first=None, **options):
        return [str(item) for item in itertools.islice(Program(text).run(**options), first)]

    return run
