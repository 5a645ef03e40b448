import pytest

import tabled


@pytest.fixture(params=["slg", "sltnf"])
def engine(request):
    return tabled.Engine(strategy=request.param)
