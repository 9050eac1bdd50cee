"""The gas model that a mixture has under a physics."""

from cmpexp.gas.legacy import legacy_gas
from cmpexp.gas.model import Gas
from cmpexp.gas.species import Mixture
from cmpexp.physics import Physics


def gas_for(mixture: Mixture, physics: Physics, chemistry: str = "frozen") -> Gas:
    gas = legacy_gas(mixture)
    return gas.with_viscosity(gas.transport, physics.cold_edge)
