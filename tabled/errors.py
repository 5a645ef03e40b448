"""Prolog errors as Python exceptions, and the sentences that explain them.

An error term is `error(Formal, Context)`, as in ISO 13211-1, section 7.12. Context is unbound or
`context(Where, Message)`: Where is a predicate indicator, Message is an atom that explains more,
and either may be unbound. The reader's errors have `position(File, Line, Column)` for Where and
the offending line for Message, so nothing is lost when one is thrown through Prolog code.
"""

from __future__ import annotations

import unicodedata

from tabled.terms import Term, Value, Var

_EXCERPT_MARGIN = 70  # Characters shown on each side of the caret.


class PrologError(Exception):
    """An ISO error or other thrown ball, held in `term`. Without a message, one is worded from it."""

    def __init__(self, term: Value, message: str | None = None) -> None:
        super().__init__(term, message)
        self.term = term
        self._message = message
        self._remarks: tuple[str, ...] = ()  # where it arose and what may help: see `tabled.diagnosis`

    def __str__(self) -> str:
        sentence = _describe(self.term) if self._message is None else self._message
        return "\n  ".join((sentence, *self._remarks))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"


class PrologSyntaxError(PrologError):
    """Text that cannot be read. `line` and `column` count from 1, and are 0 if no place is known."""

    def __init__(self, term: Value, message: str | None = None) -> None:
        super().__init__(term, message)
        self.file, self.line, self.column = "<unknown>", 0, 0
        match term:
            case Term("error", (_, Term("context", (Term("position", (str(file), int(y), int(x))), _)))):
                self.file, self.line, self.column = file, y, x

    @classmethod
    def at(
        cls, reason: str, text: str, offset: int, file: str = "<text>", line: int | None = None
    ) -> PrologSyntaxError:
        """The error for `text[offset]`. A caller that knows the line saves counting from the start."""
        start = text.rfind("\n", 0, offset) + 1
        if line is None:
            line = text.count("\n", 0, start) + 1
        where = Term("position", (file, line, offset - start + 1))
        context = Term("context", (where, _excerpt(text, start, offset)))
        return cls(Term("error", (Term("syntax_error", (reason,)), context)))


class ExistenceError(PrologError):
    """An unknown procedure, file or other object."""


class FlounderError(PrologError):
    """Tabled negation was applied to a goal that is not ground."""


class ResourceError(PrologError):
    """Time or memory ran out."""


_CLASSES: dict[tuple[str, int], type[PrologError]] = {
    ("syntax_error", 1): PrologSyntaxError,
    ("existence_error", 2): ExistenceError,
    ("existence_error", 3): ExistenceError,
    ("floundered", 1): FlounderError,
    ("resource_error", 1): ResourceError,
}


def error_for(ball: Value) -> PrologError:
    """The exception that reports an uncaught `ball`."""
    match ball:
        case Term("error", (Term(name, args), _)):
            return _CLASSES.get((name, len(args)), PrologError)(ball)
    return PrologError(ball)


def iso_error(kind: str, *args: Value, message: str | None = None) -> PrologError:
    """The exception for `error(Kind(Args...), _)`, such as `iso_error("type_error", "atom", 1)`."""
    context: Value = Var("_") if message is None else Term("context", (Var("_"), message))
    return error_for(Term("error", (Term(kind, args) if args else kind, context)))


def _describe(ball: Value) -> str:
    match ball:
        case Term("error", (formal, context)) if sentence := _sentence(formal):
            return _in_context(sentence, context)
    return f"unhandled exception: {_show(ball)}"


def _in_context(sentence: str, context: Value) -> str:
    match context:
        case Var():
            return sentence
        case Term("context", (Term("position", (str(file), int(line), int(column))), str(excerpt))):
            return f"{file}:{line}:{column}: {sentence}\n{excerpt}"
        case Term("context", (where, message)):
            if not isinstance(where, Var):
                sentence = f"{_show(where)}: {sentence}"
            if isinstance(message, Var) or message == "":
                return sentence
            return f"{sentence} ({message if isinstance(message, str) else _show(message)})"
    return f"{sentence} ({_show(context)})"


# Types and domains whose ISO names do not read as English nouns.
_EXPECTED = {
    "atomic": "an atom or a number",
    "assoc": "an association list",
    "callable": "a callable term",
    "compound": "a compound term",
    "in_byte": "a byte or -1",
    "in_character": "a character or end_of_file",
    "flag_value": "a value that the flag can have",
    "non_empty_atom": "a non-empty atom",
    "non_empty_list": "a non-empty list",
    "not_less_than_zero": "a number not less than zero",
    "operator_priority": "an operator priority from 0 to 1200",
    "operator_specifier": "one of xfx, xfy, yfx, fy, fx, xf and yf",
    "pair": "a Key-Value pair",
    "predicate_indicator": "a predicate indicator (Name/Arity)",
    "prolog_flag": "the name of a flag",
    "source_sink": "a file name",
    "stream_or_alias": "a stream or an alias",
    "unique_key_pairs": "pairs whose keys all differ",
}

_ACTIONS = {"input": "read from", "output": "write to"}

_LIMITS = {
    "acyclic_term": "the term is cyclic",
    "character": "a value is not a character",
    "character_code": "a number is not the code of a character",
    "in_character_code": "a number is neither the code of a character nor -1",
    "max_arity": "a term would have too many arguments",
}

_EVALUATION_ERRORS = {
    "float_overflow": "the result is too large for a float",
    "undefined": "the result is undefined",
    "zero_divisor": "division by zero",
}


def _sentence(formal: Value) -> str | None:
    """What a formal error term means, or None if it is not a known one."""
    match formal:
        case "instantiation_error":
            return "instantiation error: an argument is not sufficiently instantiated"
        case "system_error":
            return "system error"
        case Term("uninstantiation_error", (culprit,)):
            return f"uninstantiation error: expected an unbound variable, found {_show(culprit)}"
        case Term("type_error", ("evaluable", culprit)):
            return f"type error: {_show(culprit)} is not an arithmetic function"
        case Term("type_error" | "domain_error" as kind, (expected, culprit)):
            return f"{_words(kind)}: expected {_noun(expected)}, found {_show(culprit)}"
        case Term("existence_error", ("procedure", culprit)):
            return f"unknown procedure {_show(culprit)}"
        case Term("existence_error", (kind, culprit)):
            return f"{_words(kind)} {_show(culprit)} does not exist"
        case Term("existence_error", ("argument", position, culprit)):
            return f"{_show(culprit)} has no argument {_show(position)}"
        case Term("permission_error", (action, kind, culprit)):
            verb = _words(action)
            return f"permission error: cannot {_ACTIONS.get(verb, verb)} {_words(kind)} {_show(culprit)}"
        case Term("representation_error", (str(limit),)) if limit in _LIMITS:
            return f"representation error: {_LIMITS[limit]}"
        case Term("representation_error", (limit,)):
            return f"representation error: a value is beyond the limits of {_show(limit)}"
        case Term("evaluation_error", (str(cause),)):
            return f"arithmetic error: {_EVALUATION_ERRORS.get(cause) or _words(cause)}"
        case Term("resource_error", ("time",)):
            return "time limit exceeded"
        case Term("resource_error", (resource,)):
            return f"out of {_words(resource)}"
        case Term("syntax_error", (reason,)):
            return f"syntax error: {_words(reason)}"
        case Term("format", (reason,)):
            return f"format error: {_words(reason)}"
        case Term("assertion_failed", (goal,)):
            return f"assertion failed: {_show(goal)}"
        case Term("floundered", (goal,)):
            return f"floundering: tnot/1 needs a ground goal, found {_show(goal)}"
    return None


def _noun(kind: Value) -> str:
    if not isinstance(kind, str):
        return _show(kind)
    return _EXPECTED.get(kind) or f"{'an' if kind.startswith(tuple('aeiou')) else 'a'} {_words(kind)}"


def _words(name: Value) -> str:
    """An identifier such as `static_procedure` as words. An atom that is a phrase already is kept."""
    if not isinstance(name, str):
        return _show(name)
    if name == "source_sink":
        return "file"
    return name.replace("_", " ") if name.isidentifier() else name


def _show(value: Value) -> str:
    from tabled.syntax.writer import abbreviate  # The writer's operator table imports this module.

    return abbreviate(value)


def _excerpt(text: str, line_start: int, offset: int) -> str:
    """The part of a line around `offset`, with a caret under that character."""
    start = max(line_start, offset - _EXCERPT_MARGIN)
    before = ("..." if start > line_start else "") + text[start:offset]
    after = text[offset : offset + _EXCERPT_MARGIN + 1].partition("\n")[0].rstrip()
    if len(after) > _EXCERPT_MARGIN:
        after = after[:-1] + "..."
    # Control characters must not reach a terminal, and would misplace the caret.
    line = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in before + after)
    indent = sum(map(_width, line[: len(before)]))
    return f"    {line}\n    {' ' * indent}^"


def _width(character: str) -> int:
    """The number of terminal columns that a character fills."""
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
