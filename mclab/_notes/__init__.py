"""The rules that give notes: one small function a rule, with its threshold and its sentence.

A rule returns a tuple of notes, which is empty when it sees nothing. docs/error-bars.md has their
codes, the reasons and the measured effects.
"""
