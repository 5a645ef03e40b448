import pytest

import tabled
from tabled import Term

ROWS = [["José", "a, b", "1"], ["Zoë", 'say "hi"', "2"]]
CLEAN = 'José,"a, b",1\nZoë,"say ""hi""",2\n'


@pytest.fixture
def records(engine, tmp_path):
    def records(content, form="dsv([])", record="R"):
        path = tmp_path / "data.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        goal = f"data_records(File, {form}, {record})"
        return [answer["R"] for answer in engine.solve(goal, File=str(path))]

    return records


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.rstrip(),
        'José, "a, b", 1\nZoë, "say ""hi""", 2\n',
        "\n" + CLEAN.replace("\n", "\n,,\n \n"),
        'José;a, b;1\nZoë;"say ""hi""";2\n',
        'José\ta, b\t1\nZoë\tsay "hi"\t2\n',
        'sep=:\nJosé:a, b:1\nZoë:say "hi":2\n',
    ],
)
def test_files_as_people_save_them(records, content):
    assert records(content) == ROWS


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("n,m\n1,2\n", "titles", [["1", "2"]]),
        ("Report\n\nn;m\n1;2\n", "titles(2)", [["1", "2"]]),
        ("a::'b::c'\n", "separator=\"::\", delimiter=''''", [["a", "b::c"]]),
        ('"a\nb",c\n', 'returns=" "', [["a b", "c"]]),
        ("a,b,c\n", "pad=1", [["a", "b"]]),
        (
            "007, -7 ,1,f(x),ab\n",
            "types=[_,integer,float,term,string]",
            [["007", -7, 1.0, Term("f", ["x"]), [97, 98]]],
        ),
        ("a;1,5\nb;2\n", "types=[atom,number], decimal=','", [["a", 1.5], ["b", 2]]),
        ("a,1,,\n", "types=[atom,integer]", [["a", 1]]),
        ("a, b,31.0\n", "types=[atom,atom,integer]", [["a", " b", 31]]),
        ("a,b;c\nd,e,f\n", "", [["a", "b;c"], ["d", "e", "f"]]),
        ("", "", []),
    ],
)
def test_options(records, content, options, expected):
    assert records(content, f"dsv([{options}])") == expected


def test_missing_values(records):
    ((name, number, padding),) = records("a,\n", "dsv([types=[atom,integer,atom], pad= -1])")
    assert (name, number.name, padding.name) == ("a", "NULL", "NULL")


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a;1,5\nb;2,5\n", "", "commas or semicolons: give the option separator"),
        ("a,1\nb\n", "types=[atom,integer]", "data.txt:2: expected 2 fields, found 1"),
        (
            "name,n\n",
            "types=[atom,integer]",
            "data.txt:1: expected an integer in field 2, found n; if this row is a title",
        ),
        ("a;2\nb;1,5\n", "types=[atom,float]", "decimal comma"),
        ("a;1.500\n", "types=[atom,float], decimal=','", "expected a float"),
        ('a,b\nc,"d\ne,f\n', "", "data.txt:2: this row's quotes do not pair up"),
        ("a\n", "colour=red", "dsv option"),
        ("a\n", "separator=''", "dsv option"),
        ("a\n", "types=[date]", "field type"),
    ],
)
def test_a_message_names_the_cause(records, content, options, message):
    with pytest.raises(tabled.PrologError, match=message):
        records(content, f"dsv([{options}])")


def test_a_row_of_another_width_is_not_dropped_in_silence(records, caplog):
    assert records("a,b\nc\nd,e\n", record="[R, _]") == ["a", "d"]
    assert "data.txt:2: expected 2 fields, found 1" in caplog.text


@pytest.mark.parametrize("form", ["read", "canonical"])
def test_terms(records, form):
    assert records("p(1). q(2).\np(a-b). p([x]).", form, "p(R)") == [1, Term("-", ("a", "b")), ["x"]]


@pytest.mark.parametrize(("content", "form"), [("p(1).\np(2 3).\n", "read"), ('1\n"2\n', "dsv([])")])
def test_records_are_read_only_when_needed(engine, tmp_path, content, form):
    (tmp_path / "data").write_text(content)
    answers = engine.solve(f"data_records(File, {form}, _)", File=str(tmp_path / "data"))
    assert next(answers)
    with pytest.raises(tabled.PrologSyntaxError) as raised:
        next(answers)
    assert raised.value.line == 2


def test_load_csv_replaces_all_or_nothing(engine, tmp_path, values):
    path = tmp_path / "ages.csv"
    path.write_text("ann,30\nbob,40\n")
    engine.once("load_csv(File, age/2), load_csv(File, age(atom, integer))", File=str(path))
    path.write_text("cy,1\ndi,old\n")
    with pytest.raises(tabled.PrologError, match="found old"):
        engine.once("load_csv(File, age(atom, integer))", File=str(path))
    assert values("age(_, X)") == ["30", "40"]
