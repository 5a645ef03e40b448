# cython: boundscheck=False, wraparound=False
"""A fast way to read the ground facts that make up data files, straight onto the heap.

It knows only plain names, quoted names, strings, decimal numbers, lists, functional notation, and infix
symbols within an argument. At anything else it gives up, and leaves the clause to `Reader`.
"""

import math
from collections.abc import Mapping

import cython

from tabled.syntax.operators import ARGUMENT_PRIORITY, Operators

if not cython.compiled:  # `ground.pxd` has the C forms
    Character = str
    GAVE_UP, MORE = 0, 16  # no ground term is either cell
    SMALL_DIGITS = 17  # any integer with no more fits a cell

if not cython.compiled:
    from wam.access import allocate, pop, push
    from wam.cells import (
        DOT,
        LIST,
        NIL,
        REF,
        Cell,
        Flag,
        Index,
        functor,
        is_atom,
        is_compound,
        is_small,
        small,
        tagged,
        untag,
    )
    from wam.machine import Machine
    from wam.numbers import new_number
    from wam.terms import new_list, new_skeleton


class FactScanner:
    """`m.row` holds the finished parts of open terms. `m.work` holds, for each, its start there and its name.

    A list's name is LIST, and after its bar it is REF. No atom is either. An infix operator that awaits
    its right operand has its name there, its priority, and then that operand's limit as a small integer.
    """

    def __init__(self, operators: Operators, flags: Mapping[str, object]) -> None:
        self.operators = operators
        self.flags = flags
        self.move_to("", 0, 1)

    def move_to(self, text: str, position: Index, line: Index) -> None:
        self.text = text
        self.position = self.at = position  # just past the latest fact, and the next character to scan
        self.line = line  # where the latest fact starts
        self.counted = position  # text[counted] is on that line

    def next_fact(self, m: Machine) -> Cell:
        """The next clause if it is such a fact, or else GAVE_UP, and `position` stays."""
        self.at = self.position
        first = self.skip_layout()
        if not ("a" <= first <= "z" or (first == "'" and self.peek(1).isalpha())):
            return GAVE_UP  # so no `:-` or `-->`, however it is spelled
        start = self.at
        term = self.scan_term(m)
        if not (is_compound(term) and self.skip_layout() == "." and self.peek(1) in " \t\n%"):
            return GAVE_UP
        for i in range(self.counted, start):
            self.line += self.text[i] == "\n"
        self.counted = start
        self.position = self.at + 1
        return term

    def scan_term(self, m: Machine) -> Cell:
        m.row.size = m.work.size = 0
        while True:
            term = self.scan_operand(m)
            while term != GAVE_UP and term != MORE:
                if m.work.size == 0:
                    return term
                push(m.row, term)
                term = self.scan_continuation(m)
            if term == GAVE_UP:
                return GAVE_UP

    def scan_operand(self, m: Machine) -> Cell:
        """A term without parts, or MORE if a term with parts has been opened, or GAVE_UP."""
        first = self.skip_layout()
        start = self.at
        if "a" <= first <= "z":
            while continues_name(self.peek(0)):
                self.at += 1
            return self.scan_name(m, self.text[start : self.at])
        if "0" <= first <= "9" or first == "-":
            return self.scan_number(m)
        if first == "[":
            self.at += 1
            if self.skip_layout() != "]":
                return self.open(m, LIST)
            self.at += 1
            return NIL
        if first not in "'\"" or (quoted := self.scan_quoted()) is None:
            return GAVE_UP
        if first == "'":
            return self.scan_name(m, quoted)
        if self.flags.get("double_quotes") != "codes":
            return GAVE_UP
        return new_list(m, [small(ord(character)) for character in quoted])

    def scan_name(self, m: Machine, name: str) -> Cell:
        atom: Cell = m.symbols[name]
        if self.peek(0) != "(":
            return atom
        if atom == DOT or name in self.operators.hilog:
            return GAVE_UP
        self.at += 1
        return self.open(m, atom)

    def scan_quoted(self) -> str | None:
        """Quoted text on one line, whose only escapes are those of its own quote."""
        quote = self.peek(0)
        self.at += 1
        start = self.at
        done = ""
        while True:
            character = self.peek(0)
            if character in "\n\0":
                return None
            if character == quote or character == "\\":
                done += self.text[start : self.at]
                self.at += 1
                if self.peek(0) != quote:
                    return done if character == quote else None
                start = self.at
            self.at += 1

    def scan_number(self, m: Machine) -> Cell:
        start = self.at
        self.at += self.peek(0) == "-"
        digits = self.at
        if not self.skip_digits() or self.at - start > 600:  # Python refuses to convert many more
            return GAVE_UP
        if self.peek(0) != "." or not "0" <= self.peek(1) <= "9":
            if self.at - digits > SMALL_DIGITS:
                return new_number(m, int(self.text[start : self.at]))
            whole: Cell = 0
            for i in range(digits, self.at):
                whole = 10 * whole + ord(self.text[i]) - ord("0")
            return small(whole if digits == start else -whole)
        self.at += 1
        self.skip_digits()
        if self.peek(0) in "eE":
            self.at += 1 + (self.peek(1) in "+-")
            if not self.skip_digits():
                return GAVE_UP
        value = float(self.text[start : self.at])
        return GAVE_UP if math.isinf(value) else new_number(m, value)

    def open(self, m: Machine, name: Cell) -> Cell:
        push(m.work, m.row.size)
        push(m.work, name)
        return MORE

    def scan_continuation(self, m: Machine) -> Cell:
        """After an operand: the innermost open term if it ends here, or MORE, or GAVE_UP."""
        self.skip_layout()
        start = self.at
        while self.peek(0) in "#$&*+-./:<=>?@^~\\":
            self.at += 1
        if self.at == start:
            self.reduce(m, ARGUMENT_PRIORITY + 1)
            return self.scan_punctuation(m)
        name = self.text[start : self.at]
        operator = self.operators.infix.get(name)
        if operator is None or operator.priority > ARGUMENT_PRIORITY or name == "." or name.startswith("/*"):
            return GAVE_UP
        left: Cell = m.row.cells[m.row.size - 1]
        if is_atom(left) and m.symbols.name(left) in self.operators.prefix:
            return GAVE_UP
        if self.reduce(m, operator.priority) > operator.left:
            return GAVE_UP
        push(m.work, m.symbols[name])
        push(m.work, operator.priority)
        push(m.work, small(operator.right))
        return MORE

    def reduce(self, m: Machine, following: Index) -> Index:
        """Apply the operators whose operand cannot hold one of this priority. Give the result's priority."""
        priority: Index = 0
        while is_small(m.work.cells[m.work.size - 1]) and untag(m.work.cells[m.work.size - 1]) < following:
            pop(m.work)
            priority = pop(m.work)
            term = new_skeleton(m, functor(pop(m.work), 2))
            m.heap.cells[untag(term) + 1] = pop(m.row)
            m.heap.cells[untag(term)] = pop(m.row)
            push(m.row, term)
        return priority

    def scan_punctuation(self, m: Machine) -> Cell:
        mark = self.skip_layout()
        self.at += 1
        name = pop(m.work)
        if (mark == "," and name != REF) or (mark == "|" and name == LIST):
            push(m.work, name if mark == "," else REF)
            return MORE
        start: Index = pop(m.work)
        if mark == ")" and is_atom(name):
            term = new_skeleton(m, functor(name, m.row.size - start))
            for i in range(start, m.row.size):
                m.heap.cells[untag(term) + i - start] = m.row.cells[i]
        elif mark == "]" and not is_atom(name):
            term = NIL if name == LIST else pop(m.row)
            while m.row.size > start:
                pair = allocate(m, 2)
                m.heap.cells[pair] = pop(m.row)
                m.heap.cells[pair + 1] = term
                term = tagged(pair, LIST)
        else:
            return GAVE_UP
        m.row.size = start
        return term

    def peek(self, ahead: Index) -> Character:
        """A character, or NUL beyond the end of the text."""
        return self.text[self.at + ahead] if self.at + ahead < len(self.text) else "\0"

    def skip_digits(self) -> Flag:
        start = self.at
        while "0" <= self.peek(0) <= "9":
            self.at += 1
        return self.at > start

    def skip_layout(self) -> Character:
        """Pass spaces and line comments, and give the character after them."""
        while True:
            character = self.peek(0)
            if character == "%":
                while self.peek(0) not in "\n\0":
                    self.at += 1
            elif character in " \t\n\r":
                self.at += 1
            else:
                return character


def continues_name(character: Character) -> Flag:
    if character > "\x7f":
        return character.isalnum()
    return "a" <= character <= "z" or "0" <= character <= "9" or "A" <= character <= "Z" or character == "_"
