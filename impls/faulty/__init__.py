"""Plausible wrong implementations, each with the rule that a check must report."""
