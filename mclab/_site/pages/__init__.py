"""The pages: the notebooks, the docs and the docstrings, through Sphinx."""
