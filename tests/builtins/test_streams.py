import gc
import io
import subprocess
import sys

import pytest

import tabled


def test_user_streams_follow_sys(engine, monkeypatch):
    for text in ("one", "two"):
        out, err = io.StringIO(), io.StringIO()
        monkeypatch.setattr(sys, "stdin", io.StringIO(f"{text}. unread.\n"))
        monkeypatch.setattr(sys, "stdout", out)
        monkeypatch.setattr(sys, "stderr", err)
        engine.once("read(T), write(T), write(user_error, e(T))")
        assert (out.getvalue(), err.getvalue()) == (text, f"e({text})")


def test_reading_takes_no_line_beyond_the_term(engine, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("f('a.\\\n', % no. \n b).\nnext line\n"))
    assert str(engine.once("read(X)")["X"]) == "f('a.',b)"
    assert sys.stdin.read() == "next line\n"


def test_a_sandbox_reads_no_input_and_opens_no_file():
    engine = tabled.Engine(sandbox=True)
    for goal in ("read(_)", "get_char(_)", "at_end_of_stream"):
        with pytest.raises(tabled.PrologError, match="sandbox"):
            engine.once(goal)
    assert not engine.once(
        "member(G, [open(_, _, _), tell(_), see(_), halt]), predicate_property(G, defined)"
    )


def test_a_file_left_open_is_flushed_when_the_engine_goes(tmp_path):
    engine = tabled.Engine()
    engine.once("tell(F), write(kept)", F=str(tmp_path / "f"))
    del engine
    gc.collect()
    assert (tmp_path / "f").read_text() == "kept"


@pytest.mark.parametrize("ending", ["true", "halt"])
def test_a_file_left_open_is_flushed_at_exit(tmp_path, ending):
    goal = f"tell('{tmp_path / 'f'}'), write(kept), {ending}"
    subprocess.run([sys.executable, "-m", "tabled", "-g", goal], check=True)
    assert (tmp_path / "f").read_text() == "kept"


def test_halt_is_not_caught(engine):
    with pytest.raises(SystemExit) as raised:
        engine.once("catch(halt(3), _, true)")
    assert raised.value.code == 3


def test_a_time_out_ends_a_capture(engine, capsys):
    with pytest.raises(tabled.ResourceError):
        engine.once("with_output_to(atom(_), with_output_to(atom(_), (repeat, fail)))", timeout=0.05)
    engine.once("write(seen)")
    assert capsys.readouterr().out == "seen"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_text_is_read_however_it_was_saved(engine, tmp_path, encoding, newline):
    (tmp_path / "f").write_bytes(f"#!é{newline}café.".encode(encoding))
    answer = engine.once("open(F, read, _S), read_line_to_string(_S, L), read(_S, T)", F=str(tmp_path / "f"))
    assert dict(answer) == {"L": "#!é", "T": "café"}


def test_a_named_encoding_reads_back_every_character(engine, tmp_path):
    goal = """open(F, write, _O, [encoding(utf16le)]), write(_O, 'é\\r\\0\\'), close(_O),
              open(F, read, _I, [encoding(utf16le)]), findall(_C, (between(1, 4, _), get_code(_I, _C)), X)"""
    assert engine.once(goal, F=str(tmp_path / "f"))["X"] == [233, 13, 0, -1]


def test_a_syntax_error_in_data_gives_its_place(engine, tmp_path):
    (tmp_path / "f").write_text("a.\nb.\nc d.\n")
    with pytest.raises(tabled.PrologSyntaxError) as raised:
        engine.once("see(F), repeat, read(end_of_file)", F=str(tmp_path / "f"))
    assert (raised.value.file, raised.value.line) == (str(tmp_path / "f"), 3)
