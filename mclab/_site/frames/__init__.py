"""Each explorer drawn beforehand, so that a page's sliders need no Python."""
