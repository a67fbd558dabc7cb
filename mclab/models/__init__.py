"""The models that the course simulates."""

from mclab.models._fibonacci import fibonacci
from mclab.models._pi import pi_darts
from mclab.models._portfolio import Portfolio
from mclab.models._project import PROJECT_BOUNDS, PowerLaw, project_integrand
from mclab.models._queue import Queue
from mclab.models._system import system_lifetime
from mclab.models._warren import Census, Warren

__all__ = [
    "PROJECT_BOUNDS",
    "Census",
    "Portfolio",
    "PowerLaw",
    "Queue",
    "Warren",
    "fibonacci",
    "pi_darts",
    "project_integrand",
    "system_lifetime",
]
