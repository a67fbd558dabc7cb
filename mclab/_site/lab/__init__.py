"""The lab: JupyterLite, with a Python that has the course installed."""
