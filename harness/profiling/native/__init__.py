"""The space of a C, C++ or Rust starter's `solve`, from the log that its meter writes."""
