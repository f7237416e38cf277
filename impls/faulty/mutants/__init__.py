"""Real compact and packed built-ins, each with one passage of its code changed."""

from bitwitness.impls.faulty.mutants import isomorphism, search, succinct

IMPLEMENTATIONS = (*isomorphism.MUTANTS, *search.MUTANTS, *succinct.MUTANTS)
