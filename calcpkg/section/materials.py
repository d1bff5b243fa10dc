"""What ACI 318 says of concrete and steel in a section: the stress block, the steel's law and φ."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calcpkg.standards.editions import Edition

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

EPS_CU = 0.003  # 22.2.2.1
BLOCK_FACTOR = 0.85  # 22.2.2.4.1
PHI_TENSION = 0.90  # Table 21.2.2
PHI_CAP_FROM = 0.1  # of f'c Ag, ACI 318-25 21.2.2.3
PROBABLE_FACTOR = 1.25  # 2.2, Mpr


@dataclass(frozen=True)
class Materials:
    """Stresses are in ksi, or in MPa under a metric edition. Clauses are those of ACI 318."""

    edition: Edition
    f_c: float
    f_y: float
    spiral: bool = False

    @property
    def E_s(self) -> float:
        """20.2.2.2"""
        return 200_000.0 if self.edition.metric else 29_000.0

    @property
    def block_stress(self) -> float:
        return BLOCK_FACTOR * self.f_c

    @property
    def beta_1(self) -> float:
        """Table 22.2.2.4.3"""
        low, step, high = (28, 7, 55) if self.edition.metric else (4, 1, 8)
        return 0.65 if self.f_c >= high else min(0.85, 0.85 - 0.05 * (self.f_c - low) / step)

    @property
    def eps_ty(self) -> float:
        """21.2.2.1"""
        return self.f_y / self.E_s

    @property
    def eps_tension_controlled(self) -> float:
        """Table 21.2.2"""
        return self.eps_ty + 0.003 if self.edition.year >= 2019 else 0.005

    @property
    def f_y_axial(self) -> float:
        """The steel stress in Po, 22.4.2. The 2014 edition admits no higher grade, so the limit serves both."""
        return min(self.f_y, 550.0 if self.edition.metric else 80.0)

    @property
    def phi_compression(self) -> float:
        """Table 21.2.2"""
        return 0.75 if self.spiral else 0.65

    @property
    def axial_cap(self) -> float:
        """Pn,max / Po, Table 22.4.2.1"""
        return 0.85 if self.spiral else 0.80

    @property
    def phi_slope(self) -> float:
        """The rise of φ for a unit of strain in the transition."""
        return (PHI_TENSION - self.phi_compression) / (self.eps_tension_controlled - self.eps_ty)

    @property
    def caps_phi(self) -> bool:
        """Whether φ is also limited by the axial force, 21.2.2.3."""
        return self.edition.year >= 2025

    def phi(self, eps_t: Array) -> Array:
        """Table 21.2.2"""
        least = self.phi_compression
        return np.minimum(np.maximum(least + self.phi_slope * (eps_t - self.eps_ty), least), PHI_TENSION)
