import os

import pytest


@pytest.fixture
def write(tmp_path, monkeypatch):
    """write(name, text): a file in the working directory, whose time differs from any it had before."""
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        before = path.stat().st_mtime_ns if path.exists() else None
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        if before is not None:
            os.utime(path, ns=(before + 10**9, before + 10**9))
        return path

    return write
