"""The wide-column frame of a building, assembled and factored.

Each leg has a node at its center at each floor, which stands for a rigid arm across the leg. The floor carries the
nodes in plan. Legs that touch share their vertical motion at the joint and nothing else, so a pier bends as one
section and an open one is still free to warp. Tying all its legs to one rigid body would make it as stiff in
torsion as a closed tube. Walls that are given by center lines are joined to each other wherever they touch, as their
panels are in an analysis model.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from calcpkg.analysis.members import Array, Modifiers, beam_stiffness, leg_stiffness, rigid_arm
from calcpkg.errors import InputError
from calcpkg.structure.beam_ends import beam_leg
from calcpkg.structure.building import Pier, Story
from calcpkg.structure.connections import (
    Joint,
    connected_groups,
    joints,
    legs_of,
    require_stable,
    shear_length,
    supports,
)
from calcpkg.structure.legs import Leg, Point

Sparse = Any
Standing = list[list[list[int]]]
IN_PLAN, OUT_OF_PLAN = [0, 1, 5], [2, 3, 4]

MAX_LEGS, MAX_LEGS_IN_A_STORY, MAX_BEAMS = 12_000, 300, 4_000


@dataclass(frozen=True)
class Frame:
    """Nodes, like legs and beams, are numbered story by story from the lowest. Node i is the top of leg i."""

    stories: tuple[Story, ...]
    centers: Array  # of each floor: the point whose x, y and twist are the first unknowns
    nodes: Array  # x, y, z
    beam_nodes: list[tuple[int, int]]
    node_motion: Sparse  # six rows to a node, from the unknowns
    leg_force: Sparse  # six rows to a leg, at its top, from the unknowns
    beam_force: Sparse  # six rows to a beam, at its end, from the unknowns
    factors: Any = field(compare=False)

    def solve(self, floor_loads: Array, node_loads: Array | None = None) -> Array:
        """The unknowns under loads (floor, x | y | twist, case) and (node, 6, case)."""
        loads = np.zeros((self.node_motion.shape[1], floor_loads.shape[-1]))
        loads[: 3 * len(self.stories)] = floor_loads.reshape(3 * len(self.stories), -1)
        if node_loads is not None:
            loads += self.node_motion.T @ node_loads.reshape(6 * len(self.nodes), -1)
        return self.factors.solve(loads)


@dataclass(frozen=True)
class _Member:
    root: int | None  # None on the base
    tip: int
    end: tuple[float, float, float]
    stiffness: Array


def assemble(
    stories: Sequence[Story], centers: Sequence[Point], moduli: Sequence[float], modifiers: Modifiers
) -> Frame:
    """The frame of these stories, fixed under the lowest."""
    standing = standing_on(stories)
    nodes = np.array([(*leg.center, story.top) for story in stories for leg in legs_of(story)])
    legs, beams = _members(stories, standing, moduli, modifiers)
    motion = _node_motion(stories, standing, centers)
    leg_strain, leg_force = _strain_and_force(legs, nodes, motion)
    beam_strain, beam_force = _strain_and_force(beams, nodes, motion)
    stiffness = sparse.csc_matrix(leg_strain.T @ leg_force + beam_strain.T @ beam_force)
    try:
        # The matrix is positive definite, so it needs no pivoting, which would spoil its sparsity.
        factors = splu(stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:
        raise InputError("the model is unstable", hint="check the moduli, the modifiers and the walls' sizes") from None
    beam_nodes = [(beam.root or 0, beam.tip) for beam in beams]
    return Frame(tuple(stories), np.array(centers), nodes, beam_nodes, motion, leg_force, beam_force, factors)


def standing_on(stories: Sequence[Story]) -> Standing:
    """For each story and each of its legs, the legs below that bear it. Raises `InputError` if no frame can be made."""
    counts = [len(legs_of(story)) for story in stories]
    if sum(counts) > MAX_LEGS or max(counts) > MAX_LEGS_IN_A_STORY or sum(len(s.beams) for s in stories) > MAX_BEAMS:
        raise InputError(
            f"the limit of the check model is {MAX_LEGS_IN_A_STORY} wall legs in a story, "
            f"and {MAX_LEGS:,} legs and {MAX_BEAMS:,} beams in all"
        )
    for story in stories:
        _require_known(story)
    for story in stories:
        require_stable(story)
    return [[], *(supports(story, below) for below, story in itertools.pairwise(stories))]


def _require_known(story: Story) -> None:
    for pier in story.all_walls:
        if not (pier.legs_known and pier.placed):
            what = "place" if pier.legs_known else "legs"
            raise InputError(f"the description lacks the {what} of pier {pier.name} in story {story.name}")
    for beam in story.beams:
        if not beam.placed:
            raise InputError(f"the description lacks the place of beam {beam.name} in story {story.name}")


def _members(
    stories: Sequence[Story], standing: Standing, moduli: Sequence[float], modifiers: Modifiers
) -> tuple[list[_Member], list[_Member]]:
    legs: list[_Member] = []
    beams: list[_Member] = []
    first_below = 0
    for story, below, modulus in zip(stories, standing, moduli, strict=True):
        first = len(legs)
        for pier in story.all_walls:
            for leg in pier.legs:
                root = first_below + below[len(legs) - first][0] if below else None
                stiffness = leg_stiffness(leg, shear_length(leg, pier), story.height, modulus, modifiers)
                legs.append(_Member(root, len(legs), (*leg.center, story.top), stiffness))
        for beam in story.beams:
            root, tip = (first + beam_leg(beam, end, story) for end in (beam.start, beam.end))
            beams.append(_Member(root, tip, (*beam.end, story.top), beam_stiffness(beam, modulus, modifiers)))
        first_below = first
    return legs, beams


def _strain_and_force(members: list[_Member], nodes: Array, motion: Sparse) -> tuple[Sparse, Sparse]:
    """From the unknowns: the motion of each member's end relative to its root, and the force that this takes."""
    if not members:
        return (sparse.csr_matrix((0, motion.shape[1])),) * 2
    links = [
        (row, node, sign)
        for row, member in enumerate(members)
        for node, sign in ((member.tip, 1), (member.root, -1))
        if node is not None
    ]
    rows, linked, signs = np.array(links).T
    arms = signs[:, None, None] * rigid_arm(np.array([member.end for member in members])[rows] - nodes[linked])
    strain = blocks(arms, rows, linked, (len(members), len(nodes))) @ motion
    diagonal = np.arange(len(members))
    stiffness = blocks(np.array([member.stiffness for member in members]), diagonal, diagonal, (len(members),) * 2)
    return strain, stiffness @ strain


def blocks(values: Array, rows: Any, columns: Any, shape: tuple[int, int]) -> Sparse:
    """A sparse matrix of equal blocks, placed and sized by counting blocks."""
    _, height, width = values.shape
    block, i, j = np.nonzero(values)
    places = (np.asarray(rows)[block] * height + i, np.asarray(columns)[block] * width + j)
    return sparse.csr_matrix((values[block, i, j], places), shape=(shape[0] * height, shape[1] * width))


def _node_motion(stories: Sequence[Story], standing: Standing, centers: Sequence[Point]) -> Sparse:
    """The unknowns are x, y and twist of each floor, then the ways in which each pier's top can rise and tilt."""
    levels = [level for level, story in enumerate(stories) for _ in legs_of(story)]
    offsets = np.array([leg.center for story in stories for leg in legs_of(story)]) - np.array(centers)[levels]
    carried = rigid_arm(np.pad(offsets, ((0, 0), (0, 1))))[:, :, IN_PLAN]
    floors = blocks(carried, np.arange(len(levels)), levels, (len(levels), len(stories)))
    # A leg that stands on several holds their tops in one plane.
    ties = [tuple((under[0], other, None) for under in above for other in under[1:]) for above in [*standing[1:], []]]
    piers = sparse.block_diag([_free_motions(story.all_walls, own) for story, own in zip(stories, ties, strict=True)])
    return sparse.hstack([floors, piers], format="csr")


@lru_cache(maxsize=64)
def _free_motions(walls: tuple[Pier, ...], ties: tuple[Joint, ...]) -> Sparse:
    """A basis of the motions out of plan that keep a story's joints closed, with six rows to a leg."""
    legs = [leg for wall in walls for leg in wall.legs]
    bodies = [None if wall.lines else wall.name for wall in walls for _ in wall.legs]
    closed = [*(joint for joint in joints(legs) if bodies[joint[0]] == bodies[joint[1]]), *ties]
    groups = connected_groups(len(legs), [(i, j) for i, j, _ in closed])
    bases = []
    for group in groups:
        number = {leg: index for index, leg in enumerate(group)}
        own = [(number[i], number[j], point) for i, j, point in closed if i in number]
        bases.append(sparse.coo_matrix(_basis([legs[i] for i in group], own)))
    rows = 6 * np.argsort(np.concatenate(groups))[:, None] + np.arange(6)
    return sparse.block_diag(bases, format="csr")[rows.ravel()]


def _basis(legs: Sequence[Leg], closed: Sequence[Joint]) -> Array:
    count, closures, points = len(legs), list[Array](), list[Point]()
    for i, j, crossing in closed:
        point = crossing or legs[i].center
        if crossing:  # three legs that nearly meet in one point would otherwise lock each other's rotation
            point = next((one for one in points if math.dist(one, crossing) < 0.1 * legs[i].thickness), crossing)
            points.append(point)
        apart = np.zeros((6, count, 3))
        for k, sign in ((i, 1), (j, -1)):
            apart[:, k] = sign * rigid_arm([*np.subtract(point, legs[k].center), 0])[:, OUT_OF_PLAN]
        # Legs in line are one wall, and tilt together too.
        closures += list(apart[[2] if crossing else OUT_OF_PLAN].reshape(-1, 3 * count))
    basis = linalg.null_space(np.array(closures), rcond=1e-10) if closures else np.eye(3 * count)
    motions = np.zeros((count, 6, basis.shape[1]))
    motions[:, OUT_OF_PLAN] = basis.reshape(count, 3, -1)
    return motions.reshape(6 * count, -1)
