from pathlib import Path

from tabled import reference
from tabled.builtins.iso import ISO_PREDICATES
from tabled.builtins.registry import catalogue
from wam.functions import FUNCTIONS


def test_every_public_predicate_is_described():
    public = [entry for (name, _), entry in catalogue().items() if not name.startswith("$")]
    page = reference.page()
    assert [entry.signature for entry in public if not entry.doc or f"`{entry.signature}`" not in page] == []


def test_every_evaluable_functor_is_described():
    assert {name for name, _, _ in FUNCTIONS} == set(" ".join(reference.FUNCTION_TEXTS).split())


def test_every_iso_predicate_exists():
    assert ISO_PREDICATES - catalogue().keys() == {("|", 2), (":", 2)}  # call/1 carries these two out


def test_the_page_is_current():
    stored = (Path(__file__).parent.parent / "docs" / "predicates.md").read_text("utf-8")
    assert stored == reference.page(), "run: python -m tabled.reference > docs/predicates.md"
