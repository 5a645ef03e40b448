"""The operator table, which op/3 changes and the parser and writer consult."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from tabled.errors import iso_error

MAX_PRIORITY = 1200
ARGUMENT_PRIORITY = 999  # Just below the comma's.

_ISO = (
    (1200, "xfx", ":- -->"),
    (1200, "fx", ":- ?-"),
    (1100, "xfy", ";"),
    (1050, "xfy", "->"),
    (1000, "xfy", ","),
    (900, "fy", r"\+"),
    (700, "xfx", r"= \= == \== @< @=< @> @>= =.. is =:= =\= < =< > >="),
    (500, "yfx", r"+ - /\ \/"),
    (400, "yfx", "* / // rem mod div << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "+ - \\"),
)

# XSB's priorities where it has the operator, otherwise SWI-Prolog's.
_EXTENSIONS = (
    (1150, "fx", "discontiguous dynamic initialization meta_predicate module_transparent multifile public"),
    (1150, "fx", "do_all hilog"),
    (1150, "xfy", "do_all if_none"),
    (1105, "xfy", "|"),
    (1100, "fx", "document_export edb export local mode table thread_private thread_shared"),
    (1100, "fx", "use_incremental_dynamic use_incremental_tabling use_opaque_tabling"),
    (1100, "fx", "use_subsumptive_tabling use_variant_tabling"),
    (1100, "fy", "index"),
    (1050, "fy", "document_import import"),
    (1050, "xfy", "*->"),
    # Above the comma: `table p/1, q/2 as subsumptive, incremental` has a sequence on each side.
    # Associative, unlike XSB's, so that SWI-Prolog's `table p/1 as subsumptive, q/2 as variant` reads.
    (1045, "xfy", "as"),
    (1040, "xfx", "from"),
    (900, "fy", "not tnot"),
    (700, "xfx", r"=@= \=@= @= ?= ^=.."),
    (600, "xfy", ":"),
    (500, "yfx", "xor ><"),
)


class Operator(NamedTuple):
    """`left` and `right` are the highest priorities its operands may have; -1 where it has none."""

    priority: int
    kind: str
    left: int
    right: int


class Operators:
    """A table of operators, by name within each class. Change it only through `define`."""

    def __init__(self) -> None:
        self.hilog: set[str] = set()  # The symbols that `:- hilog` has declared, which change syntax too.
        self.prefix: dict[str, Operator] = {}
        self.infix: dict[str, Operator] = {}
        self.postfix: dict[str, Operator] = {}
        for priority, kind, names in _ISO + _EXTENSIONS:
            self._class_of(kind).update(dict.fromkeys(names.split(), _operator(priority, kind)))

    def define(self, priority: int, kind: str, name: str) -> None:
        """Do as `op(Priority, Kind, Name)`. Priority 0 removes the operator."""
        if not 0 <= priority <= MAX_PRIORITY:
            raise iso_error("domain_error", "operator_priority", priority)
        table = self._class_of(kind)
        if name == ",":
            raise iso_error("permission_error", "modify", "operator", name)
        if objection := self._objection(priority, table, name):
            raise iso_error("permission_error", "create", "operator", name, message=objection)
        if priority:
            table[name] = _operator(priority, kind)
        else:
            table.pop(name, None)

    def __contains__(self, name: object) -> bool:
        return name in self.infix or name in self.prefix or name in self.postfix

    def __iter__(self) -> Iterator[tuple[int, str, str]]:
        """Every (priority, kind, name), as they are now: later definitions do not disturb it."""
        tables = (self.prefix, self.infix, self.postfix)
        return iter([(op.priority, op.kind, name) for table in tables for name, op in table.items()])

    def _class_of(self, kind: str) -> dict[str, Operator]:
        match kind:
            case "fx" | "fy":
                return self.prefix
            case "xfx" | "xfy" | "yfx":
                return self.infix
            case "xf" | "yf":
                return self.postfix
        raise iso_error("domain_error", "operator_specifier", kind)

    def _objection(self, priority: int, table: dict[str, Operator], name: str) -> str | None:
        """Why the definition would make the grammar ambiguous, if it would."""
        if name in ("[]", "{}"):
            return "brackets cannot be operators"
        if name == "|" and (table is not self.infix or 0 < priority <= 1000):
            return "the bar can only be infix, with a priority above 1000"
        rival = self.postfix if table is self.infix else self.infix
        if priority and table is not self.prefix and name in rival:
            return "an atom cannot be both infix and postfix"
        return None


def _operator(priority: int, kind: str) -> Operator:
    limits = {"y": priority, "x": priority - 1, "f": -1}
    return Operator(priority, kind, limits[kind[0]], limits[kind[-1]])


STANDARD = Operators()  # For callers that bring no table of their own. Never changed.
