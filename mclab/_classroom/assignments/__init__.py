"""An assignment's folder: its record, handouts, points, private exercises and answer key."""
