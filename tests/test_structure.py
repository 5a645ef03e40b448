"""What the layout promises: imports go one way, and whatever is written twice says the same."""

import ast
import functools
import importlib
import os
import random
import re
import subprocess
import sys
from array import array
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import wam
from wam.listing import OPERANDS
from wam.vector import COMPILED

ROOT = Path(wam.__file__).parent.parent
DECLARATIONS = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text()
    for package in ("wam", "tabled")
    for path in sorted((ROOT / package).rglob("*.pxd"))
}
TWINS = {name: text for name, text in DECLARATIONS.items() if text.startswith("# Inline twin")}


def nodes_of(paths):
    return [node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def test_wam_imports_nothing_from_tabled():
    nodes = nodes_of((ROOT / "wam").rglob("*.py"))
    imported = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    imported |= {node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)}
    for name, text in DECLARATIONS.items():
        if name.startswith("wam."):
            imported.update(re.findall(r"^(?:from|cimport) ([\w.]+)", text, re.MULTILINE))
    packages = {name.split(".")[0] for name in imported}
    assert "wam" in packages and "tabled" not in packages


def test_the_listing_knows_every_instruction_that_is_emitted():
    instructions = enums(TWINS["wam.opcodes"])[0].keys()
    nodes = nodes_of(
        [
            *(ROOT / "wam/compiler").glob("*.py"),
            ROOT / "wam/linker.py",
            *(ROOT / "tabled/tables").glob("*.py"),
        ]
    )
    emitted = {node.attr for node in nodes if isinstance(node, ast.Attribute)} & instructions
    assert {"CALL", "SWITCH", "TABLED_CALL"} <= emitted <= OPERANDS.keys() <= instructions


# Reading the twins

INLINE = re.compile(r"^cdef inline ([\w. ]+) (\w+)\(([^)]*)\)[^:\n]*:\n((?:(?: .*)?\n)+)", re.MULTILINE)


def enums(text):
    """The constants of each `cdef enum`, numbered as C numbers them."""
    found = []
    for block in re.findall(r"^cdef enum:\n((?: .*\n)+)", re.sub(r" *#.*", "", text), re.MULTILINE):
        constants, value = {}, -1
        for member in filter(str.strip, re.split(r"[,\n]", block)):
            name, _, given_value = member.partition("=")
            constants[name.strip()] = value = eval(given_value, dict(constants)) if given_value else value + 1
        found.append(constants)
    return found


class Helper:
    """A `cdef inline` function, and its twin."""

    def __init__(self, module, match):
        self.module = module
        self.name, self.body = match[2], match[4]
        if match[1] == "int":  # C returns 0 where Python returns None, which leaves -1 for an exception
            self.body = self.body.rstrip().removesuffix("return 0")
        typed = [parameter.split() for parameter in match[3].split(",") if parameter.strip()]
        self.types = {name: kind for kind, name in typed}
        self.is_scalar = {match[1], *self.types.values()} <= {"Cell", "Index", "Flag", "double"}

    def python_form(self):
        return getattr(importlib.import_module(self.module), self.name)

    def untyped_c_form(self):
        """The text without its declarations, casts and literal suffixes, which leaves Python."""
        body = re.sub(r"^ *cdef \w+ [\w, ]+\n", "", self.body, flags=re.MULTILINE)
        body = re.sub(r"cdef \w+ (.*?)(?:, \w+)*$", r"\1", body, flags=re.MULTILINE)
        body = re.sub(r"<\w+>", "", body)
        return f"def {self.name}({', '.join(self.types)}):\n" + re.sub(
            r"\b(0x[0-9A-F]+|\d+)U?LL", r"\1", body
        )

    def is_written_alike(self):
        [twin] = [node for node in statements(self.module) if getattr(node, "name", None) == self.name]
        body = twin.body[1:] if ast.get_docstring(twin) else twin.body
        return list(map(ast.dump, body)) == list(map(ast.dump, ast.parse(self.untyped_c_form()).body[0].body))


def statements(module):
    return ast.parse(Path(importlib.import_module(module).__file__).read_text()).body


HELPERS = [Helper(module, match) for module, text in TWINS.items() for match in INLINE.finditer(text)]
SCALAR = [helper for helper in HELPERS if helper.is_scalar]
ON_ARRAYS = [
    helper for helper in HELPERS if "array.array" in helper.types.values() or "mapping" in helper.types
]
ON_OBJECTS = [helper for helper in HELPERS if helper not in SCALAR + ON_ARRAYS]


def each(helpers):
    return pytest.mark.parametrize("helper", helpers, ids=lambda helper: helper.name)


@pytest.mark.parametrize("module", TWINS)
def test_twins_define_the_same_names_and_constants(module):
    imports = [node for node in statements(module) if isinstance(node, ast.Import | ast.ImportFrom)]
    imported = {alias.asname or alias.name for node in imports for alias in node.names}
    python = vars(importlib.import_module(module))
    python = {name: value for name, value in python.items() if name not in imported and name[0] != "_"}
    constants = {name: value for enum in enums(TWINS[module]) for name, value in enum.items()}
    others = re.findall(r"^ *ctypedef \S+ (\w+)", TWINS[module], re.MULTILINE)
    others += [helper.name for helper in HELPERS if helper.module == module]
    assert python.keys() == {*constants, *others}
    assert {name: python[name] for name in constants} == constants


@each(HELPERS)
def test_twins_take_the_same_parameters(helper):
    code = helper.python_form().__code__
    assert code.co_varnames[: code.co_argcount] == tuple(helper.types)


# Helpers on numbers and arrays depend on C's arithmetic and pointers, so these tests compile them.

ARRAY_PROBE = """
from wam.cells cimport resized, view, view_of_mapping

def resize_and_write(storage, size, index, cell):
    storage = resized(storage, size)
    view(storage)[index] = cell
    return storage

def write_mapping(mapping, index, cell):
    view_of_mapping(mapping)[index] = cell
"""


@pytest.fixture(scope="module")
def probe(tmp_path_factory):
    if not COMPILED:
        pytest.skip("needs a C compiler")
    directory = tmp_path_factory.mktemp("probe")
    source = ARRAY_PROBE
    for helper in SCALAR:
        call = f"{helper.name}({', '.join(helper.types)})"
        source += f"from {helper.module} cimport {helper.name}\ndef call_{call}: return {call}\n"
    (directory / "twin_probe.pyx").write_text(source)
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "CFLAGS": "-O0 -fwrapv", "LD_PRELOAD": ""}
    command = [sys.executable, "-m", "Cython.Build.Cythonize", "-3", "--inplace", "twin_probe.pyx"]
    subprocess.run(command, cwd=directory, env=environment, check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(directory)
        return importlib.import_module("twin_probe")


EDGES = [sign * (1 << bit) + step for sign in (1, -1) for bit in (31, 32, 36, 59, 62) for step in (-1, 0)]
CELLS = st.integers(-32, 256) | st.sampled_from(EDGES) | st.integers(-(1 << 63), (1 << 63) - 1)
NARROWER = {"population": st.integers(0, (1 << 32) - 1)}  # helpers that are not meant for every cell


@each(SCALAR)
@given(data=st.data())
def test_scalar_twins_agree(probe, helper, data):
    kinds = {"double": st.floats(), "Flag": st.booleans()}
    cells = NARROWER.get(helper.name, CELLS)
    arguments = [data.draw(kinds.get(kind, cells)) for kind in helper.types.values()]
    expected = helper.python_form()(*arguments)
    assume(isinstance(expected, float) or -(1 << 63) <= expected < 1 << 63)
    assert repr(getattr(probe, f"call_{helper.name}")(*arguments)) == repr(expected)


@given(st.lists(CELLS), st.integers(1, 40), CELLS)
def test_array_twins_agree(probe, cells, size, cell):
    assert {helper.name for helper in ON_ARRAYS} == {"view", "view_of_mapping", "resized"}
    ours = wam.cells.resized(array("q", cells), size)
    wam.cells.view(ours)[0] = cell
    theirs = probe.resize_and_write(array("q", cells), size, 0, cell)
    assert len(ours) == len(theirs) == size
    assert ours[: max(len(cells), 1)] == theirs[: max(len(cells), 1)]


# The rest are either the same text, or are run side by side on stand-ins for the compiled classes.


@functools.cache
def field_types(kind):
    pattern = rf"^cdef class {kind}(?:\((\w+)\))?:\n((?:(?: .*)?\n)+)"
    base, body = re.search(pattern, "\n".join(DECLARATIONS.values()), re.MULTILINE).groups()
    fields = re.findall(r"^ +cdef (?:readonly |public )?(\w+) ([\w, ]+)$", body, re.MULTILINE)
    own = {name.strip(): kind for kind, names in fields for name in names.split(",")}
    return own | (field_types(base) if base else {})


def sample(kind, seed):
    """Small values, so that any index is within any array, and equal cells are common."""
    chance = random.Random(seed)
    if kind in ("Cell", "Index", "Flag"):
        return chance.randrange(2 if kind == "Flag" else 6)
    if kind == "Cells":
        return chance.choices([0, 1], k=32)
    return VectorStandIn(seed) if kind == "Vector" else StandIn(kind, seed)


class StandIn:
    """Makes up each field of a compiled class when it is first read."""

    def __init__(self, kind, seed):
        self.kind, self.seed = kind, seed

    def __getattr__(self, name):
        setattr(self, name, sample(field_types(self.kind)[name], f"{self.seed}.{name}"))
        return getattr(self, name)

    def __eq__(self, other):
        return all(getattr(self, name) == getattr(other, name) for name in vars(self) | vars(other))


class VectorStandIn(StandIn):
    def __init__(self, seed):
        super().__init__("Vector", seed)
        room = random.Random(seed).choice([0, wam.layout.HEAP_MARGIN]) + sample("Index", seed + ".room")
        self.capacity = self.size + room

    def reserve(self, extra):
        self.capacity = max(self.capacity, self.size + extra)


@each(ON_OBJECTS)
def test_twins_on_objects_agree(helper):
    if helper.is_written_alike():
        return
    names = dict(vars(importlib.import_module(helper.module)))
    for module in TWINS:
        names = vars(importlib.import_module(module)) | names
    exec(helper.untyped_c_form(), names)
    for seed in range(200):
        ours, theirs = ([sample(kind, f"{seed}.{name}") for name, kind in helper.types.items()] for _ in "ab")
        expected, found = helper.python_form()(*ours), names[helper.name](*theirs)
        assert (found, theirs) == (expected, ours)


def test_a_view_of_a_mapping_writes_through(probe):
    ours, theirs = bytearray(24), bytearray(24)
    importlib.import_module("wam.cells").view_of_mapping(ours)[1] = -5
    probe.write_mapping(theirs, 1, -5)
    assert ours == theirs != bytearray(24)
