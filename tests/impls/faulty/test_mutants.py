"""A mutant is real code with one passage changed, and leaves that code as it was."""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

from bitwitness.impls.declarations import declared
from bitwitness.impls.faulty.support.copies import import_edited
from bitwitness.impls.faulty.support.declaring import Mutant

MUTANTS = [fault for fault in declared("faulty") if isinstance(fault, Mutant)]
TARGET = "compact.succinct.rank_select"


@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda mutant: f"{mutant.problem}-{mutant.name}")
def test_the_passage_stands_once_in_the_real_code(mutant):
    source = Path(find_spec(f"bitwitness.impls.{mutant.module}").origin).read_text()
    assert source.count(mutant.old) == 1
    assert mutant.new != mutant.old


@pytest.mark.parametrize("cache", ["folder", "file"])
def test_an_edit_to_an_imported_module_reaches_the_copy_alone(tmp_path, monkeypatch, cache):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / cache))
    edit = ("class BitArray", f"MARK = {cache!r}\n\n\nclass BitArray")
    copy = import_edited(TARGET, "compact.support.storage", *edit)
    assert cache == import_module(copy.__name__.replace(TARGET, "compact.support.storage")).MARK
    assert not hasattr(import_module("bitwitness.impls.compact.support.storage"), "MARK")


@pytest.mark.parametrize(("module", "old"), [(TARGET, "no such text"), (TARGET, "def "), ("compact.x", "a")])
def test_an_edit_that_has_no_one_place_is_refused(module, old):
    with pytest.raises(LookupError, match="exactly once"):
        import_edited(TARGET, module, old, "")
