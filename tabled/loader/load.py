"""One reading of a source: its clauses and directives, in order."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tabled.errors import PrologError, PrologSyntaxError, ResourceError, iso_error
from tabled.loader import directives, grammars, modules
from tabled.loader.auto_table import AutomaticTables
from tabled.loader.conditionals import Conditionals
from tabled.loader.definitions import Definitions
from tabled.loader.expansion import expand, hook_modules
from tabled.loader.files import find_file, stamp
from tabled.loader.sources import Source
from tabled.loader.unloading import claim_declarations, unload
from tabled.syntax.parser import Reader, ReadTerm
from tabled.syntax.source import SourceFile
from tabled.syntax.writer import abbreviate
from tabled.terms import Term, Value
from wam import clock

if TYPE_CHECKING:
    from tabled.session import Session

MAX_NESTING = 40  # files within files; each takes some of Python's stack


def raise_all(errors: list[PrologError]) -> None:
    """Raise the first error, if there is one, with the others as its notes."""
    if errors:
        for other in errors[1:]:
            errors[0].add_note("\n".join([str(other), *getattr(other, "__notes__", ())]))
        raise errors[0]


class Load:
    """Errors are collected, so that one faulty clause hides no other."""

    def __init__(self, session: "Session", source: Source) -> None:
        self.session = session
        self.source = source
        self.module = source.into  # where its clauses go
        self.files = [source]  # then each included file that is being read
        self.line = 0
        self.is_abandoned = False
        self.errors: list[PrologError] = []
        self.style = {"singleton", "discontiguous"}  # what to warn of
        self.definitions = Definitions(self)
        self.automatic_tables = AutomaticTables(self)
        self.initialization: list[tuple[Source, int, Value]] = []  # goals for the end, with their places

    @staticmethod
    def require_room(session: "Session") -> None:
        if sum(len(load.files) for load in session.sources.loading) >= MAX_NESTING:
            raise iso_error("representation_error", "file_nesting", message=f"{MAX_NESTING} files deep")

    @property
    def file(self) -> Source:
        return self.files[-1]

    @property
    def origin(self) -> int:
        return self.file.origin(self.line)

    def warn(self, message: str) -> None:
        self.session.warn(f"{self.file.name}:{self.line}: {message}")

    def run(self, text: SourceFile | str, importing: bool) -> list[PrologError]:
        session, source = self.session, self.source
        exported = modules.exports_of(session, source.module) if source.module else []
        unload(session, source)
        source.module, source.is_xsb_module, source.is_partial = None, False, True
        strings = session.flags["double_quotes"]
        session.sources.loading.append(self)
        try:
            if isinstance(text, SourceFile):
                modules.begin_xsb_module(self, text)
            self.read_all(text)
            with self.collecting_errors():
                self.automatic_tables.factor_clauses()
                self.catch_up()
        finally:
            session.sources.loading.pop()
            self.definitions.close()
            if source.module:
                session.flags["double_quotes"] = strings
        source.is_partial = False
        if source.module:
            modules.refresh_importers(session, source.module, exported)
        if importing and source.module:
            modules.import_exports(session, source.module, source.into)  # a claim of whoever asked for it
        if not self.errors:
            self.initialize()
        return self.errors

    def initialize(self) -> None:
        self.session.sources.loading.append(self)
        try:
            for file, line, goal in self.initialization:  # the list may grow meanwhile
                self.files, self.line = [file], line
                with self.collecting_errors():
                    self.directive(goal)
        finally:
            self.session.sources.loading.pop()
            self.definitions.close()

    def include(self, name: str) -> None:
        self.require_room(self.session)
        path = find_file(self.session, name) or name
        before = stamp(path)
        text = SourceFile(path)
        real_path = os.path.realpath(path)
        if any(file.path == real_path for file in self.files):
            raise iso_error("permission_error", "include", "source_sink", name, message="it includes itself")
        if real_path not in self.source.included:
            self.source.included[real_path] = self.session.sources.add(path, real_path, self.source)
        self.files.append(self.source.included[real_path])
        self.file.name, self.file.stamp = path, before
        line = self.line
        try:
            self.read_all(text)
        finally:
            self.files.pop()
            self.line = line

    def read_all(self, text: SourceFile | str) -> None:
        session = self.session
        pieces = text.pieces() if isinstance(text, SourceFile) else text
        reader = Reader(pieces, session.operators, self.file.name, session.flags)
        conditionals = Conditionals(self.succeeds)
        while not self.is_abandoned:
            clock.poll(session.deadline)
            if not conditionals.skipping and not hook_modules(session, self.module):
                with self.collecting_errors():
                    self.definitions.add_facts(reader)
            try:
                read = reader.read()
            except PrologSyntaxError as error:
                if not conditionals.skipping:
                    self.errors.append(error)
                continue
            if read is None or read.term == "end_of_file":
                break
            self.line = read.line
            with self.collecting_errors():
                if not conditionals.consume(read.term, read.line):
                    self.handle(read)
        with self.collecting_errors():
            if conditionals.open and not self.is_abandoned:
                self.line = conditionals.open[-1].line
                raise iso_error("syntax_error", "this `:- if` has no `:- endif`")

    @contextmanager
    def collecting_errors(self) -> Iterator[None]:
        try:
            with self.session.errors_in_python(self.definitions.m):
                yield
        except PrologError as error:
            error.add_note(f"while loading {self.file.name}:{self.line}")
            if isinstance(error, ResourceError):
                raise
            self.errors.append(error)

    def handle(self, read: ReadTerm) -> None:
        names = [variable.name for variable in read.singletons if variable.name[0] != "_"]
        if names and "singleton" in self.style and not directives.is_directive(read.term):
            self.warn(f"singleton variable{'s' * (len(names) > 1)} {', '.join(names)}")
        terms = [read.term]
        if hooks := hook_modules(self.session, self.module):
            self.definitions.flush()
            terms = expand(self.session, hooks, read.term)
        for term in terms:
            match term:
                case Term(":-" | "?-", (goal,)):
                    self.directive(goal)
                case Term("-->", (_, _)):
                    grammars.add_rule(self, term)
                case _:
                    self.definitions.add(term)

    def directive(self, goal: Value) -> None:
        if not self.succeeds(goal):
            self.warn(f"the directive {abbreviate(goal)} failed")

    def succeeds(self, goal: Value) -> bool:
        if directives.is_declaration(goal):
            self.definitions.flush()
        else:
            self.catch_up()
        try:
            return self.session.once(directives.to_goal(self.session, goal, self.module))
        finally:
            self.definitions.flush()
            self.definitions.note_directive(goal)
            claim_declarations(self.session, directives.properties_declared(goal))

    def catch_up(self) -> None:
        """Make the program ready to run as far as it has been read."""
        self.definitions.drop_duplicates()
        self.definitions.flush()
        grammars.reconnect(self.session)
        self.automatic_tables.break_cycles()
