"""What the topics' generators share: graph families, op traces, breeding and state machines."""
