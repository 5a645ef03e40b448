"""Conditional compilation: `:- if(Goal)`, `:- elif(Goal)`, `:- else` and `:- endif`."""

from collections.abc import Callable

from attrs import Factory, define

from tabled.errors import iso_error
from tabled.terms import Term, Value


@define
class Conditional:
    line: int  # of its `if`
    decided: bool  # whether no later branch may be loaded
    loading: bool = False  # whether the present branch is
    in_else: bool = False


@define
class Conditionals:
    """The conditionals that are open in one file."""

    succeeds: Callable[[Value], bool]
    open: list[Conditional] = Factory(list)

    @property
    def skipping(self) -> bool:
        return bool(self.open) and not self.open[-1].loading

    def consume(self, term: Value, line: int) -> bool:
        """Whether the term is one of these directives, or is in a branch that is left out."""
        match term:
            case Term(":-", (Term("if", (condition,)),)):
                self.open.append(Conditional(line, decided=self.skipping))
                self.begin_branch("if", condition)
            case Term(":-", (Term("elif", (condition,)),)):
                self.begin_branch("elif", condition)
            case Term(":-", ("else",)):
                self.begin_branch("else", "true")
            case Term(":-", ("endif",)):
                self.innermost("endif")
                self.open.pop()
            case _:
                return self.skipping
        return True

    def begin_branch(self, keyword: str, condition: Value) -> None:
        conditional = self.innermost(keyword)
        conditional.loading = False
        if conditional.in_else:
            raise iso_error("syntax_error", f"`:- {keyword}` cannot follow `:- else`")
        conditional.in_else = keyword == "else"
        if not conditional.decided:
            conditional.decided = conditional.loading = self.succeeds(condition)

    def innermost(self, keyword: str) -> Conditional:
        if not self.open:
            raise iso_error("syntax_error", f"this `:- {keyword}` has no `:- if`")
        return self.open[-1]
