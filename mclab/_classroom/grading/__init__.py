"""From what a class handed in to a row of points for each student."""
