"""The teacher's work: what `mclab assign` and `mclab grade` do."""

from mclab import _exercises  # noqa: F401 (importing it registers the course's exercises)
