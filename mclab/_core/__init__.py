"""Results, running moments, seeds and argument checks: what every other layer shares."""
