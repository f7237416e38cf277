"""The instances that a candidate claims to handle."""

from __future__ import annotations

from dataclasses import dataclass, field

from bitwitness.model.signature import Instance, Signature
from bitwitness.model.variant import Variant

# Parallel edges that are not side by side in a list: an order that networkx cannot hold.
SCATTERED = "scattered-parallel"


@dataclass(frozen=True)
class Domain:
    without: frozenset[str] = frozenset()
    max_size: int | None = None
    variant: Variant = field(default_factory=Variant)

    def __and__(self, other: Domain) -> Domain:
        """It keeps the variant of the left one."""
        caps = [cap for cap in (self.max_size, other.max_size) if cap is not None]
        return Domain(self.without | other.without, min(caps, default=None), self.variant)

    def exclusion(self, signature: Signature, instance: Instance) -> str | None:
        """The option that rules the instance out, or None if it belongs."""
        if self.max_size is not None and signature.size(instance) > self.max_size:
            return f"--max-size {self.max_size}"
        if self.without:
            for word, holds in signature.traits.items():
                if word in self.without and holds(instance):
                    return f"--without {word}"
        if lacking := signature.lacking(self.variant, instance):
            return lacking[min(lacking)]
        if self.variant.int_bits is not None and not signature.fits(instance, self.variant.int_bits):
            return f"--int-bits {self.variant.int_bits}"
        return None
