"""The gas model that a mixture has under a physics. Cantera is imported only if it is needed."""

from cmpexp.gas.legacy import legacy_gas, legacy_viscosity
from cmpexp.gas.model import Gas, Transport
from cmpexp.gas.species import Mixture
from cmpexp.physics import Physics

CHEMISTRIES = ("frozen", "equilibrium")


def gas_for(mixture: Mixture, physics: Physics, chemistry: str = "frozen") -> Gas:
    """Equilibrium always rests on current thermo data, as nothing is published of the original's."""
    gas: Gas
    fitted = legacy_viscosity(mixture) if physics.fitted_viscosity else None
    if chemistry == "equilibrium":
        from cmpexp.gas.equilibrium import EquilibriumGas

        gas = EquilibriumGas(mixture)
    elif physics.old_thermo:
        gas = legacy_gas(mixture, fitted or _kinetic(mixture))
    else:
        from cmpexp.gas.modern import modern_gas

        gas = modern_gas(mixture)
    return gas.with_viscosity(fitted or gas.transport, physics.cold_edge)


def _kinetic(mixture: Mixture) -> Transport:
    from cmpexp.gas.kinetic import KineticTransport

    return KineticTransport(mixture)
