"""The kinds of check. Each reaches an answer only through a `Probe`."""
