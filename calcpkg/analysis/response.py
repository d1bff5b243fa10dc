"""Displacements and member forces of the frame under static loads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from calcpkg.analysis.frame import Frame, blocks
from calcpkg.analysis.members import Array, rigid_arm, sagging
from calcpkg.structure.building import Story
from calcpkg.structure.connections import legs_of
from calcpkg.structure.legs import turn_point
from calcpkg.structure.stacks import turn_of


@dataclass(frozen=True)
class Response:
    """Results from the lowest story up. The last axis of each array is the load case.

    P is positive in compression, Mx compresses the +y side and My the +x side. Vx, Vy and T are what the building
    above applies, along +x, along +y and counterclockwise from above.
    """

    displacements: Array  # floor, x | y, center | the edge at the lower coordinate | the other edge
    twists: Array  # floor
    drifts: Array  # as displacements, each less that of the point straight below
    story_forces: Array  # story, P Vx Vy T Mx My: at its bottom, about the center of its floor
    pier_forces: Array  # pier, bottom | top, P Vx Vy T Mx My: about its centroid
    skew_forces: Array  # the same of the skew piers alone, in axes turned by `turn_of`
    leg_shears: Array  # leg: in its own plane
    beam_forces: Array  # beam, start | end, V M: V is up on the face toward the end, and M sags

    def map(self, change: Callable[..., Array], *others: "Response") -> "Response":
        """Apply a function to each array, together with the same array of other responses."""
        return Response(*(change(*(getattr(one, field.name) for one in (self, *others))) for field in fields(self)))


def lateral_response(frame: Frame, loads: Array) -> Response:
    """The response to loads (floor, x | y | twist, case) at the floors' centers."""
    return _response(frame, frame.solve(loads))


def gravity_response(frame: Frame, on_piers: Array, on_beams: Array) -> Response:
    """One case: a downward force at the centroid of each pier's top, and one spread evenly along each beam."""
    piers = [pier for story in frame.stories for pier in story.piers]
    beams = [beam for story in frame.stories for beam in story.beams]
    loads = np.zeros((len(frame.nodes), 6))
    loads[:, 2] = [
        -load * leg.area / pier.area for pier, load in zip(piers, on_piers, strict=True) for leg in pier.legs
    ]
    fixed_ends = np.zeros((len(beams), 2, 2, 1))
    for index, (beam, load, nodes) in enumerate(zip(beams, on_beams, frame.beam_nodes, strict=True)):
        shear, moment = load / 2, load * beam.span / 12
        fixed_ends[index, :, :, 0] = [[-shear, -moment], [shear, -moment]]
        for node, end, side in zip(nodes, (beam.start, beam.end), (-1, 1), strict=True):
            force = side * moment * sagging(beam)
            force[2] = -shear
            loads[node] += rigid_arm([*(end - frame.nodes[node, :2]), 0]).T @ force
    response = _response(frame, frame.solve(np.zeros((len(frame.stories), 3, 1)), loads[:, :, None]))
    return replace(response, beam_forces=response.beam_forces + fixed_ends)


def _response(frame: Frame, unknowns: Array) -> Response:
    stories, cases = frame.stories, unknowns.shape[1]
    floors = unknowns[: 3 * len(stories)].reshape(-1, 3, cases)
    displacements = _at_center_and_edges(frame, floors, frame.centers)
    below = _at_center_and_edges(frame, np.roll(floors, 1, axis=0), np.roll(frame.centers, 1, axis=0))
    below[0] = 0
    legs = frame.leg_force @ unknowns
    piers = [(pier, story) for story in stories for pier in story.all_walls]
    is_pier = [index < len(story.piers) for story in stories for index in range(len(story.all_walls))]
    counts = [len(pier.legs) for pier, _ in piers]
    ends = [[(*pier.centroid, story.bottom) for pier, story in piers], [(*p.centroid, s.top) for p, s in piers]]
    bottoms = [(x, y, story.bottom) for (x, y), story in zip(frame.centers, stories, strict=True)]
    along = np.array([leg.along for story in stories for leg in legs_of(story)])
    pier_forces = np.stack([_resultants(frame, legs, counts, np.array(points)) for points in ends], axis=1)
    pier_forces, turns = pier_forces[is_pier], pier_turns(stories)
    skew = [_in_turned_axes(pier_forces[index], turns[index]) for index in np.flatnonzero(turns)]
    return Response(
        displacements=displacements,
        twists=floors[:, 2],
        drifts=displacements - below,
        story_forces=_resultants(frame, legs, [len(legs_of(story)) for story in stories], np.array(bottoms)),
        pier_forces=pier_forces,
        skew_forces=np.reshape(skew, (len(skew), 2, 6, cases)),
        leg_shears=np.einsum("la,lac->lc", along, legs.reshape(len(along), 6, cases)[:, :2]),
        beam_forces=_beam_forces(frame, unknowns),
    )


def pier_turns(stories: Sequence[Story]) -> Array:
    """For each pier of each story, the degrees from the plan's axes to its own."""
    return np.array([turn_of(pier) for story in stories for pier in story.piers])


def _in_turned_axes(forces: Array, degrees: float) -> Array:
    """A pier's forces in its own axes. Once modes are combined the forces have no signs, and cannot be turned."""
    (cosine, sine), turned = turn_point((1, 0), degrees), forces.copy()
    for pair in ([1, 2], [5, 4]):  # My compresses the +x side, so it turns as an x component
        turned[:, pair] = np.array([[cosine, sine], [-sine, cosine]]) @ forces[:, pair]
    return turned


def _at_center_and_edges(frame: Frame, motions: Array, origins: Array) -> Array:
    """What rigid motions about `origins` come to at each floor's center and edges."""
    boxes = np.array([story.floor.box for story in frame.stories])
    x, y = (np.column_stack([frame.centers[:, k], boxes[:, k::2]]) - origins[:, [k]] for k in (0, 1))
    levers = np.stack([-y, x], axis=1)
    return motions[:, :2, None, :] + levers[..., None] * motions[:, 2, None, None, :]


def _resultants(frame: Frame, leg_forces: Array, counts: list[int], points: Array) -> Array:
    """Sum runs of legs, each about its own point, and turn right-handed forces into P, Vx, Vy, T, Mx and My."""
    groups = np.repeat(np.arange(len(counts)), counts)
    moved = rigid_arm(frame.nodes - points[groups]).transpose(0, 2, 1)
    signed = moved[:, [2, 0, 1, 5, 3, 4]] * np.array([-1, 1, 1, 1, -1, 1])[:, None]
    total = blocks(signed, groups, np.arange(len(groups)), (len(counts), len(groups)))
    return (total @ leg_forces).reshape(len(counts), 6, -1)


def _beam_forces(frame: Frame, unknowns: Array) -> Array:
    beams = [beam for story in frame.stories for beam in story.beams]
    ends = (frame.beam_force @ unknowns).reshape(len(beams), 6, unknowns.shape[1])
    forces = np.zeros((len(beams), 2, 2, unknowns.shape[1]))
    for beam, end, result in zip(beams, ends, forces, strict=True):
        result[:, 0] = end[2]
        result[:, 1] = sagging(beam) @ end + np.outer([beam.span, 0], end[2])
    return forces
