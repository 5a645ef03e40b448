"""Fuzzes the reader, with atheris installed: `python tests/syntax/fuzz_reader.py -max_total_time=600`.

Any text is read or is a syntax error. What is read survives writeq, and the scanner of facts agrees with it.
"""

import sys

import atheris

with atheris.instrument_imports(include=["tabled.syntax"]):
    import tabled
    from tabled.conversion import to_value
    from tabled.syntax.ground import FactScanner
    from tabled.syntax.operators import Operators
    from tabled.syntax.parser import Reader, read_term
    from tabled.syntax.writer import write_term

SESSION = tabled.Engine()._session
OPERATORS = Operators()


def terms_of(text):
    reader = Reader(text, OPERATORS)
    while True:
        try:
            if (read := reader.read()) is None:
                return
            yield read.term
        except tabled.PrologSyntaxError:
            pass


def check(data):
    text = data.decode(errors="replace") + " .\n"
    for term in terms_of(text):
        written = write_term(term, quoted=True)
        canonical = write_term(term, quoted=True, ignore_ops=True)
        assert write_term(read_term(written, OPERATORS).term, quoted=True, ignore_ops=True) == canonical, text

    m, scanner = SESSION.machine(), FactScanner(OPERATORS, SESSION.flags)
    scanner.move_to(text, 0, 1)
    if fact := scanner.next_fact(m):
        assert to_value(m, fact) == Reader(text, OPERATORS).read().term, text


if __name__ == "__main__":
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
