"""The kinds of `figure` block. matplotlib is imported when the first one is drawn."""

from collections.abc import Callable

from calcpkg.errors import InputError
from calcpkg.graphics.options import call_kind, option_lines, with_own_alt
from calcpkg.graphics.picture import Picture
from calcpkg.language.context import Context
from calcpkg.project.results import Exhibit


def figure_kinds() -> dict[str, Callable[..., Picture]]:
    """The function of each kind. A block's lines are its arguments, checked as `language.functions` describes."""
    from calcpkg.graphics.figures import (
        beam_diagrams,
        buildings,
        core_plan,
        diaphragm,
        interaction,
        modes,
        punching,
        ratios,
        reinforcement,
        section_check,
        sections,
        sign_convention,
        sketch,
        soil_pressure,
        spectrum,
        stories,
        surface,
    )

    return {
        "beam_diagrams": beam_diagrams.beam_diagrams,
        "building_elevation": buildings.building_elevation,
        "contours": interaction.contours,
        "core_plan": core_plan.core_plan,
        "critical_section": punching.critical_section,
        "diaphragm": diaphragm.diaphragm,
        "floor_plan": buildings.floor_plan,
        "modal_mass": modes.modal_mass,
        "mode_shapes": modes.mode_shapes,
        "pm_diagram": interaction.pm_diagram,
        "reinforcement": reinforcement.reinforcement,
        "section": sections.section_figure,
        "section_check": section_check.section_check,
        "sign_convention": sign_convention.sign_convention,
        "sketch": sketch.sketch,
        "slab_drift": punching.slab_drift,
        "soil_pressure": soil_pressure.soil_pressure,
        "spectrum": spectrum.spectrum,
        "story_plot": stories.story_plot,
        "story_ratios": ratios.story_ratios,
        "strain_diagram": sections.strain_diagram,
        "surface": surface.surface,
    }


def render_figure(exhibit: Exhibit, context: Context) -> Picture:
    """The picture of a `plot` block, or of a `figure` block that has a kind.

    `exhibit` is the block with its lines evaluated, and `context` gives the units to print. The picture is sized in
    points. An InputError has the block's place.
    """
    try:
        if exhibit.word == "plot":
            from calcpkg.graphics.figures.plot import plot_lines

            picture = plot_lines(exhibit.kind, option_lines(exhibit, "data"), context)
        else:
            picture = call_kind(exhibit, figure_kinds(), context)
        return with_own_alt(picture, exhibit)
    except InputError as error:
        raise error.at(exhibit.source) from None
