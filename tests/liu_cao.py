"""The gas of Liu and Cao (2017), eqs. 7 and 8: air as a harmonic oscillator, with Pr = 0.72."""

import numpy as np

from cmpexp.gas.model import FrozenGas
from cmpexp.gas.perfect import Sutherland
from cmpexp.roots import newton

R, VIBRATION = 287.05, 3030.0


class Oscillator:
    def enthalpy(self, t):
        return 3.5 * R * t + R * VIBRATION / np.expm1(np.minimum(VIBRATION / t, 300))

    def cp(self, t):
        x = np.minimum(VIBRATION / t, 300)
        return 3.5 * R + R * x**2 * np.exp(x) / np.expm1(x) ** 2

    def temperature(self, h):
        return newton(lambda t: (self.enthalpy(t) - h) / self.cp(t), h / (3.5 * R))


GAS = FrozenGas(R, Oscillator(), Sutherland(1.458e-6, 110.4, 0.72), (0, np.inf))
