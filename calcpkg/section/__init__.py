"""Strength of reinforced concrete sections under axial load and biaxial bending, to ACI 318."""

from calcpkg.section.errors import SectionError
from calcpkg.section.geometry import Properties
from calcpkg.section.results import Capacity, Layers, LoadCheck, StrainState
from calcpkg.section.section import Section

__all__ = ["Capacity", "Layers", "LoadCheck", "Properties", "Section", "SectionError", "StrainState"]
