"""Reading delimited files, such as CSV, as spreadsheets and people save them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from attrs import frozen

from tabled.errors import PrologError, PrologSyntaxError
from tabled.syntax.source import SourceFile
from tabled.terms import Term

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
SAMPLE_LINES = 200
STAND_IN = "\0"  # for a separator of several characters; no text file holds it


@frozen
class DelimitedFile:
    file: SourceFile
    separator: str | None = None  # found from the file's first lines, unless given
    quote: str = '"'
    titles: int = 0  # how many rows to leave out
    width: int | None = None  # how many fields the caller expects

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not empty, with the line that it starts on."""
        lines = chain.from_iterable(map(io.StringIO, self.file.pieces(script=False)))
        sample = list(islice(lines, SAMPLE_LINES))
        separator = self.separator
        if sample and (declared := re.fullmatch(r'"?sep=(.)"?\s*', sample[0])):  # Excel's own first line
            separator, sample[0] = separator or declared[1], "\n"
        separator = separator or self.find_separator(sample)
        rows = self.split(chain(sample, lines), separator, self.is_spaced(sample, separator), strict=True)
        return islice(rows, self.titles, None)

    def split(
        self, lines: Iterable[str], separator: str, is_spaced: bool, *, strict: bool
    ) -> Iterator[tuple[int, list[str]]]:
        is_long = len(separator) > 1
        if is_long:
            lines = (line.replace(separator, STAND_IN) for line in lines)
        reader = csv.reader(
            lines,
            delimiter=STAND_IN if is_long else separator,
            quotechar=self.quote,
            skipinitialspace=is_spaced,
            strict=strict,
        )
        line = 1
        try:
            for fields in reader:
                if any(field.strip() for field in fields):
                    yield line, [each.replace(STAND_IN, separator) for each in fields] if is_long else fields
                line = reader.line_num + 1
        except csv.Error as error:
            if strict:
                raise self.error(line, f"this row's quotes do not pair up ({error})") from None

    def is_spaced(self, sample: list[str], separator: str) -> bool:
        """Whether a space follows every separator, which makes it layout and no part of a field."""
        unquoted = "x".join("".join(sample).split(self.quote)[::2])
        return separator != " " and 0 < unquoted.count(separator) == unquoted.count(separator + " ")

    def find_separator(self, sample: list[str]) -> str:
        """The one that gives every row as many fields, or failing that is in every row, or in any."""
        widths: dict[str, list[int]] = {}
        for each in SEPARATORS:
            if each != self.quote:
                rows = self.split(sample, each, self.is_spaced(sample, each), strict=False)
                found = [len(fields) for _, fields in rows]
                if len(sample) == SAMPLE_LINES:
                    del found[-1:]  # the sample may end within this row
                widths[each] = found[self.titles :] or found or [1]
        present = [each for each in widths if max(widths[each]) > 1]
        everywhere = [each for each in present if min(widths[each]) > 1]
        even = [each for each in everywhere if len(set(widths[each])) == 1]
        expected = [each for each in even if widths[each][0] == self.width]
        fitting = [] if self.width == 1 else expected or even or everywhere or present
        if len(fitting) > 1:
            names = " or ".join(SEPARATORS[each] for each in fitting)
            raise self.error(1, f"the fields may be separated by {names}: give the option separator")
        return fitting[0] if fitting else ","

    def error(self, line: int, reason: str) -> PrologError:
        where = Term("context", (Term(":", (self.file.name, line)), ""))
        ball = Term("error", (Term("syntax_error", (reason,)), where))
        error = PrologSyntaxError(ball, f"{self.file.name}:{line}: {reason}")
        error.file, error.line = self.file.name, line
        return error
