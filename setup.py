"""Builds the extensions. Everything else is in setup.cfg."""

import os
import sys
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
}
JOBS = os.cpu_count() or 1


def hot_modules() -> list[Extension]:
    declarations = sorted(pxd for package in ("wam", "tabled") for pxd in Path(package).rglob("*.pxd"))
    return [
        Extension(
            ".".join(pxd.with_suffix("").parts),
            [str(pxd.with_suffix(".py"))],
            extra_compile_args=[] if sys.platform == "win32" else ["-O2", "-g0", "-fwrapv"],
        )
        for pxd in declarations
        if not pxd.read_text(encoding="utf-8").startswith(INLINE_MARK)
    ]


class BuildAllOrNone(build_ext):
    """Compiled modules call one another through C, so they cannot be mixed with plain ones."""

    def run(self) -> None:
        self.parallel = self.parallel or JOBS
        self.extensions = cythonize(
            self.extensions, build_dir="build/c", compiler_directives=DIRECTIVES, nthreads=JOBS
        )
        for extension in self.extensions:
            extension._needs_stub = False
        super().run()

    def build_extensions(self) -> None:
        if self.can_compile():
            super().build_extensions()
        else:
            self.warn("no working C compiler: installing uncompiled, which is much slower")
            self.extensions = []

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
