"""Optional dependencies, which are imported on first use."""

import importlib
from typing import Any


def optional_module(name: str) -> Any:
    """A module that the extra of the same name installs."""
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name != name:
            raise
        message = f"this needs {name}: pip install 'tabled-prolog[{name}]'"
        raise ModuleNotFoundError(message, name=name) from None
