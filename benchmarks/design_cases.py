"""Small made-up buildings with empty schedules, for trying `design`. Forces are in kip and feet."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_HEAD = "Output Case,Case Type,Step Type,Location,P,V2,V3,T,M2,M3\n,,,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft\n"
_CHAPTER = """\
```calc
core = structure(read_building(building), materials, piers=walls{spandrels})
factors = table(combination=["1.4D", "1.4D + Ex", "0.7D - Ex", "1.4D - Ex", "0.7D + Ex", "1.4D + Ey", "0.7D + Ey"],
                D=[1.4, 1.4, 0.7, 1.4, 0.7, 1.4, 0.7], E_x=[0, 1, -1, -1, 1, 0, 0], E_y=[0, 0, 0, 0, 0, 1, 1])
forces = combine(etabs_results("forces.csv", axis_2="+y"), factors, D="Dead", E_x="RSX", E_y="RSY")
wall_type = "{wall_type}"
{lines}
```
"""


@dataclass(frozen=True)
class Pier:
    concrete: str  # its keys in building.toml
    dead: float  # for each story
    V_y: float  # at the base; the earthquake's forces grow in proportion to the height
    V_x: float = 0.0
    arm: float = 1.0  # scales the moments


@dataclass(frozen=True)
class Beam:
    concrete: str
    V: float
    span: float


@dataclass(frozen=True)
class Case:
    piers: tuple[Pier, ...]
    beams: tuple[Beam, ...] = ()
    stories: int = 1
    height: float = 12
    f_c: str = "5 ksi"
    aci: str = "ACI 318-19"
    wall_type: str = "special"
    lines: str = ""  # of the chapter, such as the design displacements
    design: str = ""  # the table [design]
    checks_piers: bool = True
    walls: str = ""  # the schedules before the design
    spandrels: str = ""
    pier_lines: str = ""  # of the block that checks the piers

    def write(self, folder: Path) -> Path:
        top = f"..L{self.stories}" * (self.stories > 1)
        building = f'length_unit = "ft"\nstories = [{{ name = "L1{top}", height = {self.height}, slab = "8 in" }}]\n'
        building += "".join(f"piers.P{n} = {{ {one.concrete} }}\n" for n, one in enumerate(self.piers, 1))
        building += "".join(f"beams.S{n} = {{ {one.concrete} }}\n" for n, one in enumerate(self.beams, 1))
        chapter = _CHAPTER.format(
            spandrels=", spandrels=beams" * bool(self.beams), wall_type=self.wall_type, lines=self.lines
        )
        chapter += f"\n```calc piers use building/walls\nstructure = core\n{self.pier_lines}\n```\n" * self.checks_piers
        chapter += "\n```calc coupling use building/spandrels\nstructure = core\n```\n" * bool(self.beams)
        units = "SI" if "M" in self.aci else "US"
        settings = f'title = "Case"\nunits = "{units}"\n[codes]\naci = "{self.aci}"\n'
        files = {
            "project.toml": f"{settings}[design]\n{self.design}\n",
            "inputs/building.toml": building,
            "inputs/materials.toml": f'f_c = "{self.f_c}"\nf_y = "60 ksi"\ncover = "1.6 in"\n',
            "inputs/walls.toml": self.walls,
            "forces.csv": "".join(self._forces()),
            "report/main.md": chapter,
        } | ({"inputs/beams.toml": self.spandrels} if self.beams else {})
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        return folder

    def shears(self) -> list[float]:
        """Of each story from the lowest up, for a base shear of 1."""
        levels = range(1, self.stories + 1)
        return [sum(levels[story:]) / sum(levels) for story in range(self.stories)]

    def _forces(self) -> Iterator[str]:
        shears = self.shears()
        yield f"TABLE:  Pier Forces\nStory,Pier,{_HEAD}"
        for story in reversed(range(self.stories)):
            for n, pier in enumerate(self.piers, 1):
                for end in ("Top", "Bottom"):
                    V, M = shears[story], pier.arm * self.height * sum(shears[story + (end == "Top") :])
                    row = f"L{story + 1},P{n}"
                    yield f"{row},Dead,LinStatic,,{end},{-pier.dead * (self.stories - story)},0,0,0,0,0\n"
                    yield f"{row},RSX,LinRespSpec,Max,{end},0,0,{V * pier.V_x},0,{M * pier.V_x},0\n"
                    yield f"{row},RSY,LinRespSpec,Max,{end},0,{V * pier.V_y},0,0,0,{M * pier.V_y}\n"
        if self.beams:
            yield f"\nTABLE:  Spandrel Forces\nStory,Spandrel,{_HEAD}"
        for story in reversed(range(self.stories)):
            for n, beam in enumerate(self.beams, 1):
                for end in ("Left", "Right"):
                    row, V = f"L{story + 1},S{n}", beam.V * (1 + shears[story]) / 2
                    yield f"{row},Dead,LinStatic,,{end},0,2,0,0,0,-2\n{row},RSX,LinRespSpec,Max,{end},0,0,0,0,0,0\n"
                    yield f"{row},RSY,LinRespSpec,Max,{end},0,{V},0,0,0,{V * beam.span / 2}\n"


def wall(length: float, inches: float, x: float = 0, y: float = 0) -> str:
    """A straight wall along Y."""
    return f'shape = "rectangle", length = {length}, thickness = "{inches} in", at = [{x}, {y}]'


def spandrel(span: float, depth: float, inches: float, y: float) -> str:
    """One that continues a `wall` at x = 0 from its end at `y`. The depth is in inches."""
    return f'ends = [{inches / 24}, {y}, {inches / 24}, {y + span}], width = "{inches} in", depth = "{depth} in"'


def random_case(seed: int) -> Case:
    """Two coupled walls and one pier of another shape. About a third of the buildings are too thin for their loads."""
    draw = random.Random(seed)
    stories, inches, ksi = draw.randint(2, 7), draw.choice((10, 12, 16, 20, 24)), draw.choice((4, 5, 6, 8))
    length, span, depth = draw.choice((8, 12, 16, 22)), draw.choice((4, 6, 8)), draw.choice((24, 30, 40))

    def shear(feet: float) -> float:
        """From a fifth of the root of f'c on the area, in psi, to three times it."""
        return round(draw.uniform(0.2, 3) * (1000 * ksi) ** 0.5 * 12 * feet * inches / 1000)

    def dead(feet: float) -> float:
        return round(draw.uniform(0.03, 0.14) * ksi * 12 * feet * inches / stories)

    size, t = draw.choice((8, 12, 15)), f'thickness = "{inches} in"'
    others = (
        Pier(
            f'shape = "{draw.choice("LTCI")}", length = {size + 4}, width = {size}, {t}, at = [30, 0]',
            dead(2 * size),
            shear(size),
            shear(size),
            0.6,
        ),
        Pier(
            f"lines = [[30, 0, 30, {size}], [30, 0, {30 + size / 2}, -3]], {t}",
            dead(1.5 * size),
            shear(size) / 2,
            shear(size) / 4,
            0.6,
        ),
        Pier(
            wall(draw.choice((2.2, 4)) * inches / 12, inches, 30),
            dead(3 * inches / 12),
            shear(inches / 12) / 2,
            0,
            0.4 / stories,
        ),
    )
    pair = [
        Pier(wall(length, inches, 0, y), dead(length), shear(length), 0, draw.uniform(0.4, 1))
        for y in (0, length + span)
    ]
    beam = Beam(
        spandrel(span, depth, inches, length),
        round(draw.uniform(1, 7.5) * (1000 * ksi) ** 0.5 * depth * inches / 1000),
        span,
    )
    drift = draw.choice((0, 0.006, 0.012))
    return Case(
        (*pair, draw.choice(others)),
        (beam,),
        stories,
        f_c=f"{ksi} ksi",
        aci=draw.choice(("ACI 318-14", "ACI 318-19", "ACI 318M-19", "ACI 318-25")),
        wall_type=draw.choice(("special", "special", "ordinary")),
        lines="\n".join(f"delta_u{axis} = {drift * 12 * stories:.3f} ft" for axis in "xy" if drift),
    )
