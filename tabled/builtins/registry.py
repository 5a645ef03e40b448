"""The catalogue of built-in and library predicates, and loading them into a program on first use.

Each is introduced by a signature such as `findall(?Template, :Goal, -List)`, which gives its name and
arity and heads its entry in the reference. `:` marks an argument that belongs to the caller's module.
A name that starts with `$` is private to the library.
"""

import functools
import importlib
import inspect
import os
import re
from collections.abc import Callable
from typing import Any, TypeVar

from attrs import frozen

from tabled.builtins.iso import ISO_PREDICATES
from tabled.conversion import to_cell
from tabled.syntax.dcg import translate_rule
from tabled.syntax.operators import Operators
from tabled.syntax.parser import Reader
from tabled.tables.declarations import TableDeclaration
from tabled.tables.evaluator import Evaluator
from tabled.terms import Term, Value
from wam.cells import SYSTEM, Cell, functor_arity, functor_name
from wam.database import intern_clause, split_clause
from wam.machine import Machine
from wam.procedures import Deterministic, Nondeterministic, Procedure
from wam.program import Program
from wam.terms import callable_functor

# pathlib and pkgutil would add a few per cent to the time of starting.
BUILTINS = os.path.dirname(__file__)
LIBRARY = os.path.join(os.path.dirname(BUILTINS), "library")

# Their private predicates handle barriers, delay lists and generator frames.
TRUSTING_FAMILIES = ("control", "negation", "folds", "aggregation")

Indicator = tuple[str, int]
Function = TypeVar("Function", bound=Callable[..., Any])


@frozen
class Entry:
    signature: str
    doc: str
    family: str  # the stem of the file that it is in
    make: Callable[[Cell], Procedure] | None = None  # from its functor; None if it is written in Prolog
    unsafe: bool = False  # it reaches files or the process, so a sandbox does not have it

    @property
    def parameters(self) -> list[str]:
        inside = self.signature.partition("(")[2][:-1]
        return inside.split(", ") if inside else []

    @property
    def indicator(self) -> Indicator:
        return self.signature.partition("(")[0].strip("'"), len(self.parameters)


_ENTRIES: dict[Indicator, Entry] = {}


def _register(entry: Entry) -> None:
    if _ENTRIES.setdefault(entry.indicator, entry) != entry:
        raise ValueError(f"{entry.signature} is defined twice")


def _decorator(
    signatures: tuple[str, ...], unsafe: bool, make: Callable[[Any, Cell], Procedure]
) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        doc = inspect.cleandoc(function.__doc__ or "")
        family = function.__module__.rpartition(".")[2]
        for signature in signatures:
            _register(Entry(signature, doc, family, functools.partial(make, function), unsafe))
        return function

    return register


def builtin(*signatures: str, unsafe: bool = False) -> Callable[[Function], Function]:
    """For `function(m, *arguments) -> bool`. Arguments are dereferenced cells."""
    return _decorator(signatures, unsafe, lambda function, key: Deterministic(key, function))


def nondeterministic(*signatures: str, unsafe: bool = False) -> Callable[[Function], Function]:
    """For a generator of rows to unify with the arguments: see `wam.procedures.Nondeterministic`."""
    return _decorator(signatures, unsafe, lambda function, key: Nondeterministic(key, function))


def procedure(*signatures: str) -> Callable[[Function], Function]:
    """For `function(key) -> Procedure`, where the predicate decides where the machine goes next."""
    return _decorator(signatures, False, lambda function, key: function(key))


def _families(folder: str, extension: str) -> list[str]:
    names = map(os.path.splitext, sorted(os.listdir(folder)))
    return [stem for stem, ending in names if ending == extension and stem[0].isalpha()]


def _library_text(family: str) -> str:
    with open(os.path.join(LIBRARY, f"{family}.P"), encoding="utf-8") as file:
        return file.read()


@functools.cache
def catalogue() -> dict[Indicator, Entry]:
    """In a library file, lines of `%! signature` and then lines of `%  text` introduce predicates."""
    for family in _families(BUILTINS, ".py"):
        importlib.import_module(f"{__package__}.{family}")
    for family in _families(LIBRARY, ".P"):
        for heads, text in re.findall(r"(?m)((?:^%! .*\n)+)((?:^%  .*\n)*)", _library_text(family)):
            doc = "\n".join(line[3:] for line in text.splitlines())
            for head in heads.splitlines():
                _register(Entry(head[3:], doc, family))
    return _ENTRIES


@functools.cache
def _library_terms(family: str) -> list[Value]:
    reader = Reader(_library_text(family), Operators(), f"{family}.P")
    terms = (read.term for read in iter(reader.read, None))
    return [translate_rule(term) if isinstance(term, Term) and term.name == "-->" else term for term in terms]


class SystemLibrary:
    """One engine's view of the catalogue."""

    def __init__(self, evaluator: Evaluator, sandbox: bool) -> None:
        self.evaluator = evaluator
        self.sandbox = sandbox
        self.loaded: set[str] = set()
        _library_terms(catalogue()["true", 0].family)  # every query needs these, so none should wait for them

    def entry(self, program: Program, key: Cell) -> Entry | None:
        entry = catalogue().get(_indicator(program, key))
        return None if entry is None or (entry.unsafe and self.sandbox) else entry

    def exports(self, program: Program, key: Cell) -> bool:
        entry = self.entry(program, key)
        return entry is not None and not entry.indicator[0].startswith("$")

    def hides(self, program: Program, key: Cell) -> bool:
        entry = self.entry(program, key)
        return entry is not None and entry.indicator[0].startswith("$") and entry.family in TRUSTING_FAMILIES

    def protects(self, program: Program, key: Cell) -> bool:
        return _indicator(program, key) in ISO_PREDICATES

    def load(self, program: Program, key: Cell) -> None:
        entry = self.entry(program, key)
        if entry is not None and entry.make is not None:
            program.predicate(SYSTEM, key).procedure = entry.make(key)
            self.mark_meta_arguments(program, key)
        elif entry is not None and entry.family not in self.loaded:
            self.load_family(program, entry.family)

    def load_family(self, program: Program, family: str) -> None:
        """Load a whole file or, if memory or patience runs out on the way, none of it."""
        m = Machine(program, None)
        defined = set()
        try:
            for term in _library_terms(family):
                match term:
                    case Term(":-", (Term("table", (Term() as subject,)),)):
                        self.declare_table(program, subject)
                        continue
                m.reset()
                _, head, _, body = split_clause(m, to_cell(m, term), SYSTEM)
                predicate = program.predicate(SYSTEM, callable_functor(m, head))
                defined.add(predicate)
                intern_clause(m, head, body, SYSTEM, SYSTEM)
                program.define(predicate).clauses.add(m.row, 0, False, 0)
                self.mark_meta_arguments(program, predicate.key)
        except BaseException:
            for predicate in defined:
                program.undefine(predicate)
            raise
        self.loaded.add(family)

    def declare_table(self, program: Program, subject: Term) -> None:
        match subject:
            case Term("/", (str(name), int(arity))):
                declaration = TableDeclaration(self.evaluator, name, arity, existential=name == "$exists")
            case _:
                declaration = TableDeclaration(self.evaluator, subject.name, len(subject.args))
                declaration.set_modes(subject)
        program.predicate(SYSTEM, program.key(declaration.name, declaration.arity)).table = declaration

    def mark_meta_arguments(self, program: Program, key: Cell) -> None:
        if entry := self.entry(program, key):
            positions = (position for position, name in enumerate(entry.parameters) if name.startswith(":"))
            program.predicate(SYSTEM, key).meta_arguments = tuple(positions)


def _indicator(program: Program, key: Cell) -> Indicator:
    return program.symbols.name(functor_name(key)), functor_arity(key)
