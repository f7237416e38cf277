import os
import random
import subprocess
import sys

import numpy as np
import pytest
from numba.core.errors import TypingError

from bitwitness.impls.packed.support.words import (
    kernel,
    leading_zeros,
    popcount,
    prefetch,
    signed,
    trailing_zeros,
    unsigned,
)

ALL_ONES = (1 << 64) - 1


@kernel
def operations(word):
    return popcount(word), trailing_zeros(word), leading_zeros(word), unsigned(word), signed(word)


def expected(word):
    trailing = (word & -word).bit_length() - 1 if word else 64
    return word.bit_count(), trailing, 64 - word.bit_length(), word, word - ((word >> 63) << 64)


def test_operations_agree_with_python_integers():
    rng = random.Random(1)
    words = [0, ALL_ONES, *(rng.getrandbits(64) for _ in range(200))]
    words += [(2 << high) - (1 << low) for high in range(64) for low in range(high + 1)]
    for word in words:
        assert operations(np.uint64(word)) == expected(word)


@pytest.mark.parametrize("value", [np.int64(-2), np.int32(-8), np.uint8(200)])
def test_other_integers_are_widened_to_a_word(value):
    assert operations(value) == expected(int(value) & ALL_ONES)


def test_a_word_that_became_a_float_is_refused():
    with pytest.raises(TypingError):
        operations(1.0)


def test_prefetch_out_of_range_is_harmless():
    @kernel
    def first_after_prefetch(array, index):
        prefetch(array, index)
        return array[0]

    for index in (0, 1, -1, 1 << 40):
        assert first_after_prefetch(np.array([7], np.int32), index) == 7


def test_kernels_are_cached_where_a_folder_is_writable():
    assert operations.stats.cache_path is not None


def test_kernels_run_where_no_cache_folder_is_writable(tmp_path):
    # A file where a folder should be stops even the superuser.
    blocked = tmp_path / "__pycache__"
    blocked.touch()
    script = tmp_path / "script.py"
    script.write_text(
        "from bitwitness.impls.packed.support.words import kernel, popcount\n"
        "count = kernel(lambda word: popcount(word))\n"
        "print(count(7), count.stats.cache_path)\n"
    )
    folders = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], str(blocked))
    result = subprocess.run(
        [sys.executable, script], env=os.environ | folders, capture_output=True, text=True, timeout=120
    )
    assert result.stdout.split() == ["3", "None"], result.stderr
