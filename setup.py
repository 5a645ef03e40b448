"""Builds the extensions. Everything else is in setup.cfg."""

import os
import shlex
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

# A .pxd with this first line is the whole C form of its module, inlined where it is used.
INLINE_MARK = "# Inline twin"
DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "auto_pickle": False,
    "binding": False,  # plain built-in functions, rather than a copy of Cython's function type per module
}
# For GCC and Clang. The machine relies on -fwrapv: signed arithmetic wraps. $CFLAGS overrides these.
# Most loops run over a few arguments, too few to repay the setting up of vector instructions.
FLAGS = ["-O3", "-g0", "-fwrapv", "-fno-tree-vectorize"]
JOBS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def hot_modules() -> list[Extension]:
    """Each module that has a .pxd, largest first so that no core is left with a long job at the end."""
    sources = [
        declarations.with_suffix(".py")
        for package in ("wam", "tabled")
        for declarations in sorted(Path(package).rglob("*.pxd"))
        if not declarations.read_text(encoding="utf-8").startswith(INLINE_MARK)
    ]
    sources.sort(key=os.path.getsize, reverse=True)
    return [Extension(".".join(source.with_suffix("").parts), [source.as_posix()]) for source in sources]


class BuildAllOrNone(build_ext):
    """Compiled modules call one another through C, so they cannot be mixed with plain ones.

    Hence a missing compiler means no extensions at all, and any other failure stops the build.
    """

    def build_extensions(self) -> None:
        if not self.can_compile():
            # pip shows this only with -v, so importing an uncompiled `wam` warns too.
            self.warn("no working C compiler or no Python.h: installing uncompiled, which is much slower")
            self.extensions = []
            return
        translated = cythonize(
            self.extensions, build_dir="build/c", compiler_directives=DIRECTIVES, nthreads=JOBS
        )
        for extension, translation in zip(self.extensions, translated, strict=True):
            extension.sources = translation.sources
            if self.compiler.compiler_type != "msvc":
                extension.extra_compile_args = FLAGS + shlex.split(os.environ.get("CFLAGS", ""))
        self.parallel = self.parallel or JOBS
        super().build_extensions()

    def can_compile(self) -> bool:
        probe = Path(self.build_temp, "probe.c")
        probe.parent.mkdir(parents=True, exist_ok=True)
        probe.write_text("#include <Python.h>\nint probe;\n", encoding="utf-8")
        try:
            self.compiler.compile([str(probe)], output_dir=self.build_temp)
        except (CCompilerError, ExecError, PlatformError, OSError):
            return False
        return True


if __name__ == "__main__":
    setup(ext_modules=hot_modules(), cmdclass={"build_ext": BuildAllOrNone})
