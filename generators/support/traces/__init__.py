"""What the generators of all op problems share: sources from trace builders, and shrink moves."""
