"""A Warren abstract machine over tagged cells. Internal: the public names are in `tabled`."""

import warnings

from wam.vector import COMPILED

# Installers hide what a build prints, so this is where a user learns that there was no compiler.
if not COMPILED:
    warnings.warn_explicit(
        "tabled is not compiled, and will be slow. To compile it, install a C compiler and Python's "
        "headers, then reinstall it with pip's --force-reinstall and --no-cache-dir. "
        f"(This copy is in {__path__[0]}.)",
        RuntimeWarning,
        filename="<tabled>",
        lineno=1,
    )
