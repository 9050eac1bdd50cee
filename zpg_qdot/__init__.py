"""Skin friction and aerodynamic heating. docs/python.md has examples."""

from typing import TYPE_CHECKING

from cmpexp.errors import InputError, ResultWarning, SolveError
from cmpexp.lazy import lazy_names

if TYPE_CHECKING:
    from zpg_qdot.api import heating
    from zpg_qdot.results import MethodResult, Result

__all__ = ["InputError", "MethodResult", "Result", "ResultWarning", "SolveError", "heating"]
__getattr__, __dir__ = lazy_names(__name__, __all__, "api", MethodResult="results", Result="results")
