"""The models that the course simulates."""

from mclab.models._fibonacci import fibonacci
from mclab.models._pi import pi_darts
from mclab.models._project import PROJECT_BOUNDS, PowerLaw, project_integrand
from mclab.models._warren import Census, Warren

__all__ = [
    "PROJECT_BOUNDS",
    "Census",
    "PowerLaw",
    "Warren",
    "fibonacci",
    "pi_darts",
    "project_integrand",
]
