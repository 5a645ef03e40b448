import sys

import pytest

from tabled.syntax.numerals import format_integer, parse_integer


@pytest.fixture
def lowest_digit_limit():
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    yield
    sys.set_int_max_str_digits(before)


@pytest.mark.parametrize("length", [2, 599, 600, 601, 641, 4301, 50_001])
def test_integers_of_any_length(lowest_digit_limit, length):
    cases = {"9" * length: 10**length - 1, "1" + "0" * (length - 2) + "7": 10 ** (length - 1) + 7}
    for text, number in cases.items():
        assert parse_integer(text) == number
        assert format_integer(number) == text
        assert format_integer(-number) == "-" + text
    assert parse_integer("6" * length, 7) == 7**length - 1
    assert sys.get_int_max_str_digits() == 640
