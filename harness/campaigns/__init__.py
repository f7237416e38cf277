"""Fuzzing campaigns: deterministic shards of work on the engine, and their durable record."""
