"""The reference page: `python -m tabled.reference > docs/predicates.md`."""

from collections import defaultdict
from collections.abc import Iterator

from tabled.builtins.flags import FLAGS
from tabled.builtins.iso import ISO_PREDICATES
from tabled.builtins.registry import Entry, catalogue
from wam.functions import FUNCTIONS

INTRODUCTION = """\
# Predicates

Every built-in and library predicate. None needs importing. `help(Name)` shows the same text at the prompt,
and `python -m tabled.reference` prints this page.
See also the [differences from other systems](compatibility.md).

| Mark | Meaning |
| --- | --- |
| `+A` | The argument must be bound. |
| `-A` | It is a result. |
| `?A` | It may be either. |
| `:A` | It names a goal or predicate in the caller's module. |
| ISO | A program cannot redefine the predicate. Any other gives way to a program's own definition. |
| not in a sandbox | It reaches files or the process, so a sandboxed engine does not have it. |
"""

# The families of each chapter. A family that is not here has a chapter to itself.
CHAPTERS = {
    "Control and comparison": "control errors checks",
    "Tabling": "tabling aggregation inspection",
    "Negation and undefined answers": "negation explanation",
    "Everyday predicates": "basics",
    "All solutions": "solutions",
    "Terms": "terms unification order",
    "Atoms and characters": "atoms",
    "The clause database": "database predicates portray sets globals",
    "Loading and modules": "consulting modules directives records",
    "Reading and writing terms": "reading writing format operators",
    "Streams": "files streams characters edinburgh",
    "Settings": "flags settings",
    "Lists": "lists apply pairs",
    "Ordered sets": "ordsets",
    "Association lists": "assoc",
    "Random numbers": "random",
    "From XSB's basics": "xsb",
    "Calling Python": "janus",
    "The system": "system output help",
}

FUNCTION_TEXTS = {
    "+ - * abs sign min max": "Exact for integers, however large.",
    "/": "Division. The result is always a float.",
    "// rem": "Integer division toward zero, and its remainder.",
    "div mod": "Integer division toward negative infinity, and its remainder.",
    "**": "Power. It is an integer if both operands are and the exponent is not negative.",
    "^": "Power. It is an integer if both operands are, so `2 ^ -1` is a type error.",
    "succ gcd lcm": "The next integer, the greatest common divisor and the least common multiple.",
    "/\\ \\/ xor >< \\ << >>": "Bitwise and, or, exclusive or (twice), complement and shifts.",
    "msb lsb popcount": "The positions of the highest and lowest bits that are set, and their number.",
    "integer round": "The nearest integer. A half goes away from zero for `integer`, and up for `round`.",
    "truncate trunc floor ceiling": "The integer toward zero (twice), below or above.",
    "float float_integer_part float_fractional_part": "A number, or a part of it, as a float.",
    "copysign": "The size of the first operand with the sign of the second.",
    "sqrt exp log log2 log10": "Square root, exponential and logarithms. `log/2` takes the base first.",
    "sin cos tan cot asin acos atan acot atan2": "In radians. With two operands, Y comes first.",
    "sinh cosh tanh asinh acosh atanh": "The hyperbolic functions.",
    "lgamma erf": "The logarithm of the gamma function, and the error function.",
    "pi e inf epsilon": "Constants. `epsilon` is the gap between 1.0 and the next float.",
    "max_integer min_integer": "The ends of the 64-bit range. They are not limits.",
    "random random_float": "A random integer from 0 to below the operand, and a float between 0 and 1.",
    "cputime realtime": "Processor time in seconds, and whole seconds since 1970.",
}


def _paragraphs(entries: list[Entry]) -> Iterator[str]:
    """Predicates that share their text share a paragraph."""
    groups = defaultdict[str, list[Entry]](list)
    for entry in entries:
        groups[entry.doc].append(entry)
    for doc, group in groups.items():
        for entry in group:
            marks = ["ISO"] * (entry.indicator in ISO_PREDICATES) + ["not in a sandbox"] * entry.unsafe
            yield f"**`{entry.signature}`**" + "".join(f" ({mark})" for mark in marks) + "<br>"
        yield doc + "\n"


def _chapters() -> dict[str, list[Entry]]:
    families = defaultdict[str, list[Entry]](list)
    for (name, _), entry in catalogue().items():
        if not name.startswith("$"):
            families[entry.family].append(entry)
    chapters = {
        title: [entry for family in names.split() for entry in families.pop(family, [])]
        for title, names in CHAPTERS.items()
    }
    return chapters | {family.capitalize(): families[family] for family in sorted(families)}


def _lines() -> Iterator[str]:
    chapters = _chapters()
    yield INTRODUCTION
    for title in [*chapters, "Evaluable functors", "Flags"]:
        anchor = title.lower().replace("'", "").replace(" ", "-")
        yield f"- [{title}](#{anchor})"
    yield ""
    for title, entries in chapters.items():
        yield f"## {title}\n"
        yield from _paragraphs(entries)
    yield "## Evaluable functors\n\n| Functors | Value |\n| --- | --- |"
    for names, text in FUNCTION_TEXTS.items():
        functors = [
            f"`{name}/{arity}`" for each in names.split() for name, arity, _ in FUNCTIONS if name == each
        ]
        yield f"| {' '.join(functors)} | {text} |"
    yield "\n## Flags\n\n| Flag | Default | May be set to | Meaning |\n| --- | --- | --- | --- |"
    for name, flag in sorted(FLAGS.items()):
        values = [f"`{value}`" for value in flag.values] + ["a number"] * flag.natural
        yield f"| `{name}` | `{flag.default}` | {', '.join(values) or 'read only'} | {flag.doc} |"


def page() -> str:
    return "\n".join(_lines()) + "\n"


if __name__ == "__main__":
    print(page(), end="")
