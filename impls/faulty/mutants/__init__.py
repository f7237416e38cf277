"""Real compact and packed built-ins, each with one passage of its code changed."""

from bitwitness.impls.faulty.mutants import dictionaries, gamma, isomorphism, search, succinct

IMPLEMENTATIONS = (
    *dictionaries.MUTANTS,
    *gamma.MUTANTS,
    *isomorphism.MUTANTS,
    *search.MUTANTS,
    *succinct.MUTANTS,
)
