"""The signature of every problem: its fields, its answer and what makes an instance valid."""
