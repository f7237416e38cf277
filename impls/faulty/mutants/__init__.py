"""Real compact and packed built-ins, each with one passage of its code changed."""

from bitwitness.impls.faulty.mutants import succinct

IMPLEMENTATIONS = (*succinct.MUTANTS,)
