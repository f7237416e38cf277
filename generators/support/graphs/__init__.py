"""Graph instances: seeded families, their variations, small cases and shrink moves."""
