"""Find the import cycles in Python's standard library, explain one, and break it.

Give a folder to look at other code instead.
"""

import ast
import sys
import sysconfig
import warnings
from pathlib import Path

import tabled


def imported_by(file):
    """The top-level packages that a file imports, in functions too."""
    with warnings.catch_warnings(action="ignore"):
        tree = ast.parse(file.read_bytes())
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield node.module.partition(".")[0]


def import_graph(folder):
    modules = {file.stem: file for file in folder.glob("*.py")}
    modules |= {file.parent.name: file for file in folder.glob("*/__init__.py")}
    for name, file in sorted(modules.items()):
        for other in sorted(set(imported_by(file)) & modules.keys() - {name}):
            yield name, other


engine = tabled.Engine()
engine.consult(Path(__file__).with_suffix(".P"))
engine.add_facts("imports", import_graph(Path(sys.argv[1] if sys.argv[1:] else sysconfig.get_path("stdlib"))))

cyclic = sorted(name for (name,) in engine.solve("cyclic(M)").rows())
print(f"{len(cyclic)} modules are in a cycle")

for module in cyclic[:1]:
    print(engine.explain("needs(M, M)", M=module))

    # Drop the last import of each cycle until there is none. Only the tables that used it are recomputed.
    while proof := engine.explain("needs(M, M)", M=module):
        importer, imported = proof.premises[-1].goal.args
        engine.remove_facts("imports", [(importer, imported)])
        print(f"{importer} no longer imports {imported}")
    print(f"{module} is in no cycle, and {len(list(engine.solve('cyclic(M)')))} modules still are")
