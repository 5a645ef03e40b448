"""The well-founded model of a completed component's residual program.

Simplification propagates known values through the rules. Answer completion then makes false the
greatest unfounded set: the atoms that only a positive loop still supports. The two take turns until
nothing changes, and what is left is undefined.
"""

import cython

if not cython.compiled:
    from tabled.tables.conditions import Atom, Rule
    from wam.cells import Flag


def settle(atoms: list[Atom]) -> None:
    """Every atom that their rules mention must be among them, or have its final value."""
    if atoms:
        Simplifier(atoms).run()


class Simplifier:
    def __init__(self, atoms: list[Atom]) -> None:
        self.open = []
        atom: Atom
        for atom in atoms:
            if atom.value is None and not atom.settled:
                self.open.append(atom)
        self.uses: dict[Atom, list[tuple[Rule, bool]]] = {atom: [] for atom in self.open}
        self.support = {atom: len(atom.rules) for atom in self.open}  # rules with no false literal
        self.decided: list[Atom] = []  # atoms whose value has yet to be propagated

    def run(self) -> None:
        atom: Atom
        rule: Rule
        rules = [rule for atom in self.open for rule in atom.rules.values()]
        for rule in rules:
            self.watch(rule)
        for rule in rules:
            self.review(rule)
        for atom in self.open:
            if not self.support[atom]:
                self.decide(atom, False)
        while True:
            self.propagate()
            self.open = [atom for atom in self.open if atom.value is None]
            for atom in self.unfounded():
                self.decide(atom, False)
            if not self.decided:
                break
        for atom in self.open:
            atom.settled = True
            atom.rules = {key: rule for key, rule in atom.rules.items() if rule.pending > 0}

    def watch(self, rule: Rule) -> None:
        atom: Atom
        rule.pending = 0
        for atom, wanted in rule.literals:
            if atom.value is None:
                rule.pending += 1
                if not atom.settled:
                    self.uses[atom].append((rule, wanted))
            elif atom.value != wanted:
                rule.pending = -1
                return

    def review(self, rule: Rule) -> None:
        """Act on a rule that has just become true or false."""
        if rule.pending == 0:
            self.decide(rule.head, True)
        elif rule.pending < 0:
            self.support[rule.head] -= 1
            if not self.support[rule.head]:
                self.decide(rule.head, False)

    def decide(self, atom: Atom, value: Flag) -> None:
        if atom.value is None:
            atom.decide(value)
            self.decided.append(atom)

    def propagate(self) -> None:
        rule: Rule
        while self.decided:
            atom: Atom = self.decided.pop()
            for rule, wanted in self.uses[atom]:
                if rule.pending > 0:
                    rule.pending = rule.pending - 1 if atom.value == wanted else -1
                    self.review(rule)

    def unfounded(self) -> list[Atom]:
        """The open atoms that could not be derived even if every open negative literal were true."""
        atom: Atom
        rule: Rule
        missing: dict[Rule, int] = {}
        for atom in self.open:
            for rule, wanted in self.uses[atom]:
                if wanted and rule.pending > 0:
                    missing[rule] = missing.get(rule, 0) + 1
        if not missing:
            return []
        ready = [
            rule
            for atom in self.open
            for rule in atom.rules.values()
            if rule.pending > 0 and rule not in missing
        ]
        derivable = set()
        while ready:
            rule = ready.pop()
            atom = rule.head
            if atom.value is None and atom not in derivable:
                derivable.add(atom)
                for rule, wanted in self.uses[atom]:
                    if wanted and rule.pending > 0:
                        missing[rule] -= 1
                        if not missing[rule]:
                            ready.append(rule)
        return [atom for atom in self.open if atom not in derivable]
