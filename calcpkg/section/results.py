"""What the section engine returns. Compression is positive, except in `eps_t`."""

from dataclasses import dataclass

from calcpkg.section.materials import Array, Indices


@dataclass(frozen=True, eq=False)
class LoadCheck:
    """An element for each load. `c`, `angle`, `eps_t` and `phi` are of the state that gives `ratio`.

    `c`, `angle` and `eps_t` are NaN where the axial cap governs, and with `phi` where the load is zero.
    """

    ratio: Array  # the load over the design strength along its ray from the origin
    moment_ratio: Array  # Mu/φMn at constant Pu; NaN where Pu cannot be carried with no moment
    states: Indices  # how many strain states of different strength the ray meets; the weakest governs
    c: Array
    angle: Array  # degrees counterclockwise from +x to the compressed side, square to the neutral axis
    eps_t: Array
    phi: Array


@dataclass(frozen=True, eq=False)
class Capacity:
    """An element for each P. All are NaN where no state has that P."""

    M: Array  # positive where it compresses the side asked for
    Mx: Array
    My: Array
    c: Array
    angle: Array
    eps_t: Array
    phi: Array
    states: Indices  # how many different depths carry this P


@dataclass(frozen=True, eq=False)
class Layers:
    """An element for each layer of bars, from the compressed side down."""

    depth: Array
    count: Indices
    area: Array
    strain: Array
    stress: Array
    displaced: Array  # the stress of the concrete that the layer takes the place of
    force: Array
    moment: Array


@dataclass(frozen=True, eq=False)
class StrainState:
    """One state worked in full. Forces are nominal; `M_c` and `M_n` are about the level axis through the centroid."""

    direction: tuple[float, float]  # toward the compressed side
    c: float
    a: float  # the depth of the stress block, at most that of the section
    A_c: float  # its area
    d_c: float  # the depth of its centroid
    C_c: float
    M_c: float
    d_g: float  # the depth of the gross centroid
    layers: Layers
    P_n: float
    M_n: float
    Mx: float
    My: float
    eps_t: float
    phi: float
