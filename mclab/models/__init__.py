"""The models that the course simulates."""

from mclab.models._fibonacci import fibonacci
from mclab.models._pi import pi_darts
from mclab.models._warren import Census, Warren

__all__ = ["Census", "Warren", "fibonacci", "pi_darts"]
