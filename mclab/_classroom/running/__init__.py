"""Running one student's notebook in a kernel of its own, and judging its answers."""
