"""An engine as plain data, which every later release must be able to read.

docs/python-distribution.md describes the format. Nothing in it names a class of this package.
"""

from typing import Any

FORMAT = 1
SOURCE_FIELDS = ("into", "dynamic", "module", "is_xsb_module")

Data = dict[str, Any]
Name = tuple[str, str, int]  # a predicate's module, name and arity
