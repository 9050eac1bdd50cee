"""Skin friction and aerodynamic heating. docs/python.md has examples."""

from typing import TYPE_CHECKING

from cmpexp.errors import InputError, ResultWarning, SolveError
from cmpexp.lazy import lazy_names

if TYPE_CHECKING:
    from zpg_qdot.api import heating
    from zpg_qdot.bodies.shapes import DeltaWing, Hemisphere, SweptCylinder, YawedCone
    from zpg_qdot.bodies.streamline import Streamline
    from zpg_qdot.results import MethodResult, Result
    from zpg_qdot.tunnel import tunnel_to_flight

__all__ = [
    "DeltaWing", "Hemisphere", "InputError", "MethodResult", "Result", "ResultWarning", "SolveError",
    "Streamline", "SweptCylinder", "YawedCone", "heating", "tunnel_to_flight",
]  # fmt: skip
__getattr__, __dir__ = lazy_names(
    __name__,
    __all__,
    "bodies.shapes",
    heating="api",
    MethodResult="results",
    Result="results",
    Streamline="bodies.streamline",
    tunnel_to_flight="tunnel",
)
