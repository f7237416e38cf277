"""Spells the names of fields, ops and words so that a language takes them."""

import keyword
import re
from collections.abc import Callable, Container, Iterable

_C_FAMILY = """
    alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern
    false float for goto if inline int long nullptr register restrict return short signed sizeof static
    static_assert struct switch thread_local true typedef typeof union unsigned void volatile while
    errno int64_t linux stderr stdin stdout unix answer at_end main put_number solve
    coverage_begin coverage_end call_solve meter_answer meter_begin meter_end"""

# Each language's keywords and macros, then the names that its template needs where the fields are in scope.
_RESERVED = {
    "c": f"{_C_FAMILY} allocate die printf request_id unsupported",
    "cpp": f"""{_C_FAMILY}
        and and_eq bitand bitor catch char8_t char16_t char32_t class co_await co_return co_yield compl
        concept const_cast consteval constinit decltype delete dynamic_cast explicit export friend mutable
        namespace new noexcept not not_eq operator or or_eq private protected public reinterpret_cast
        requires static_cast template this throw try typeid typename using virtual wchar_t xor xor_eq
        not_plain reply""",
    "rust": """
        abstract as async await become box break const continue crate do dyn else enum extern false final fn
        for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct
        super trait true try type typeof unsafe unsized use virtual where while yield
        not_plain reply solve tokens""",
    "java": """
        abstract assert boolean break byte case catch char class const continue default do double else enum
        extends false final finally float for goto if implements import instanceof int interface long native
        new null package private protected public return short static strictfp super switch synchronized
        this throw throws transient true try void volatile while yield
        answer asked declared outcome tokens""",
    "js": """
        arguments await break case catch class const continue debugger default delete do else enum eval
        export extends false finally for function if implements import in instanceof interface let new null
        package private protected public return static super switch this throw true try typeof undefined var
        void while with yield
        answer asked reply solve taken tokens""",
    "python": f"{' '.join(keyword.kwlist)} asked len list next reply solve sys tokens zip",
}
# Rust's keyword, and the macros of C++ that a word such as `e_o_f` would spell.
_RESERVED_VARIANTS = ("Self", "EOF", "NULL")


def pascal(name: str) -> str:
    return name.title().replace("_", "")


def variable_names(names: Iterable[str], language: str, functions: Iterable[str]) -> dict[str, str]:
    """In small letters, which keeps them apart from every type and constant."""
    return _distinct(names, _snake, {*_RESERVED[language].split(), *functions}, mark="_")


def variant_names(words: Iterable[str]) -> dict[str, str]:
    return _distinct(words, pascal, _RESERVED_VARIANTS, mark="")


def _snake(name: str) -> str:
    return re.sub(r"_+|(?<=[a-z0-9])(?=[A-Z])", "_", name).lower()


def _distinct(
    names: Iterable[str], style: Callable[[str], str], reserved: Container[str], mark: str
) -> dict[str, str]:
    """A spelling that is taken gains the mark, and then a number."""
    spelled: dict[str, str] = {}
    # A name that can stay as it is has the first claim.
    for name in sorted(dict.fromkeys(names), key=lambda name: style(name) != name or name in reserved):
        spelling, number = style(name), 0
        while spelling in reserved or spelling in spelled.values():
            number += 1
            spelling = f"{style(name).rstrip('_')}{mark}{number if number > 1 else ''}"
        spelled[name] = spelling
    return spelled
