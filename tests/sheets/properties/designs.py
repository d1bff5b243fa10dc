"""A sound design for each design sheet, whose forces a seed varies a little."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from tests.sheet_support import runner
from tests.sheets.walls.test_general_wall import LEG, STATED, typed, web, zones

UNITS = {"force": "kip", "moment": "kip-ft"}


@dataclass(frozen=True)
class Design:
    sheet: str
    inputs: str  # a = 1; b = 2 in
    forces: dict = field(default_factory=dict)  # in kip and kip-ft, with a value for each combination
    label: str = ""

    def varied(self, seed):
        rng = np.random.default_rng(seed)
        factors = rng.uniform(0.85, 1, 8)  # one for each combination, so that its forces stay in proportion
        return replace(self, forces={name: row * factors[: len(row)] for name, row in self.arrays().items()})

    def arrays(self):
        return {name: np.atleast_1d(np.array(row, dtype=float)) for name, row in self.forces.items()}

    def lines(self):
        lines = [item.strip() for item in self.inputs.split(";") if item.strip()]
        for name, row in self.arrays().items():
            unit = "kip-ft" if name[0] in "MT" else "kip"
            values = [f"{value:.10g} {unit}" for value in row]
            lines.append(f"{name} = " + (f"[{', '.join(values)}]" if len(values) > 1 else values[0]))
        return ";".join(lines)

    def run(self, aci="ACI 318-19", *, metric=False):
        lines = in_si(self.lines()) if metric else self.lines()
        return runner(self.sheet, lines)(aci=aci, units="SI" if metric else "US").results

    def __str__(self):
        return f"{self.sheet.partition('/')[2]} {self.label}".strip()


# Exact by the definitions of the inch and the pound.
_KIP, _INCH = 4.4482216152605, 25.4
_SI = {
    "kip-ft": (_KIP * 0.3048, "kN-m"),
    "kip": (_KIP, "kN"),
    "ksi": (_KIP * 1000 / _INCH**2, "MPa"),
    "psi": (_KIP / _INCH**2, "MPa"),
    "ft": (0.3048, "m"),
    "in^2": (_INCH**2, "mm^2"),
    "in": (_INCH, "mm"),
}
_LITERAL = re.compile(rf"(\d[\d.]*(?:e[-+]?\d+)?) ({'|'.join(map(re.escape, _SI))})\b")


def in_si(text):
    return _LITERAL.sub(lambda found: f"{float(found[1]) * _SI[found[2]][0]!r} {_SI[found[2]][1]}", text)


STEEL = "cover=1.5 in, hoop=#5, web_bar=#6, web_spacing=10 in, f_c=6 ksi, f_y=60 ksi"
ENDS = "end_length=34 in, end_bar=#9, end_along=7, end_across=3"
CORNERS = "corner_length=34 in, corner_bar=#9, corner_along=7, corner_across=3"


def section(shape="rectangle", *more):
    flanged = [] if shape == "rectangle" else [CORNERS, "width=120 in"]
    ends = [] if shape == "box" else [ENDS]
    keys = [f'shape="{shape}"', "length=240 in, thickness=18 in", STEEL, *ends, *flanged, *more]
    return f"section = section({', '.join(keys)})"


STORY = "h_w = 120 ft; h_u = 9.5 ft; n_s = 12"
BARS = "horizontal_spacing = 8 in; hoop_spacing = 3.5 in; web_tie_spacing = 6 in"
# Two combinations with earthquake, and one without.
MIXED = "seismic = [true, true, false]"
P = [800, 500, 1000]
ALONG_Y = {"P_u": P, "M_ux": [14000, -12000, 900], "V_uy": [220, -190, 15]}
ALONG_X = {"M_uy": [2000, -1700, 200], "V_ux": [40, -35, 4]}
PLANE = {"P_u": P, "M_u": ALONG_Y["M_ux"], "V_u": ALONG_Y["V_uy"]}


def wall(shape, *more, inputs=""):
    forces = ALONG_Y if shape == "rectangle" else ALONG_Y | ALONG_X
    drifts = "delta_ux = 6 in; delta_uy = 6 in"
    details = f"{section(shape, *more)}; {STORY}; {BARS}; {MIXED}; {drifts}; {inputs}"
    return Design("aci318/wall", details, forces, f"{shape} {inputs[:12]}".strip())


GENERAL = ";".join(item for item in STATED.split(";") if not re.match(r"\s*(M_u|V_u|delta_u)", item))
BEAM = "f'_c = 6 ksi; f_y = 60 ksi"
BAR = f"size = #8; {BEAM}; c_c = 2.5 in; s_b = 7 in; l_a = 70 in"
WEB = "l_w = 200 in; b_w = 12 in; h_w = 600 in; f'_c = 6 ksi; bar_t = #5; s_t = 12 in"
PIER = 'section = section(shape="rectangle", f_c=4 ksi, f_y=60 ksi, cover=1.5 in'
COLUMN = (
    f"{PIER}, length=24 in, thickness=20 in, hoop=#5, bar=#7, along=4, across=4);"
    'zone = cage(section, "column", spacing=4 in)'
)
SITE = 'S_DS = 1.0; S_D1 = 0.6; S_1 = 0.5; T_L = 8 s; site_class = "C"; I_e = 1; R = 5; h_n = 36 ft'

PLAIN = (
    'section = section(shape="rectangle", length=240 in, thickness=10 in, f_c=5 ksi, f_y=60 ksi, cover=1 in,'
    "web_bar=#5, web_spacing=12 in, horizontal_bar=#4)"
)
ORDINARY = {
    "P_u": [500, 300],
    "M_ux": [4000, -3500],
    "V_uy": [150, -140],
    "M_uy": [20, 10],
    "V_ux": [5, 4],
    "T_u": [5, 3],
}
TIED = (
    'section = section(shape="rectangle", length=24 in, thickness=16 in, f_c=5 ksi, f_y=60 ksi, cover=1.5 in,'
    "bar=#7, along=4, across=3, hoop=#4)"
)
ON_A_COLUMN = {
    "P_u": [300, 150],
    "M_ux": [100, -90],
    "V_uy": [16, -15],
    "M_uy": [30, 20],
    "V_ux": [5, 4],
    "T_u": [2, 1],
}

SLAB = 'SDC = "D"; h = 8 in; f\'_c = 4 ksi; f_y = 60 ksi'
STRUT = "b = 24 in; bar_l = #7; n_l = 4"

DESIGNS = [
    wall("rectangle"),
    wall("rectangle", inputs='z = 60 ft; Omega_vy = 2; h_p = 20 ft; special_below = "none"'),
    *(wall(shape) for shape in ("T", "L", "C", "box")),
    Design(
        "aci318/general_wall",
        f"{typed([LEG], web() + zones())}; {GENERAL}; {STORY}; {BARS}; {MIXED}; horizontal_bar = #5; delta_u = 6 in",
        PLANE,
    ),
    Design("aci318/wall_plane", f"{section()}; {STORY}; {MIXED}; bar_t = #5; s_t = 8 in; delta_u = 6 in", PLANE),
    Design("aci318/wall_flexure", section("T"), {"P_u": P, "M_ux": ALONG_Y["M_ux"], "M_uy": ALONG_X["M_uy"]}),
    Design("aci318/section_strength", section("T"), {"P_u": P, "M_ux": ALONG_Y["M_ux"], "M_uy": ALONG_X["M_uy"]}),
    Design("aci318/wall_flange", f"{section('T')}; h_w = 20 ft", {"P_u": P, "M_u": ALONG_Y["M_ux"]}),
    Design(
        "aci318/wall_boundary",
        f'{section()}; side = "+y"; h_w = 120 ft; h_u = 9.5 ft; delta_u = 6 in; l_be = 34 in; rho_be = 0.02',
        {"P_u": P, "M_u": ALONG_Y["M_ux"]},
    ),
    Design("aci318/wall_shear", f"{WEB}; f_yt = 60 ksi", {"V_e": [400, -300]}),
    Design("aci318/wall_reinforcement", f"{WEB}; f_y = 60 ksi; bar_l = #5; s_l = 12 in", {"V_u": [400, -300]}),
    Design("aci318/wall_sliding", f"{BEAM}; A_vf = 20 in^2; A_c = 2000 in^2", {"V_e": [400, -300], "N_u": [200, -50]}),
    Design(
        "aci318/wall_shear_across",
        "l_w = 240 in; d = 15 in; A_s = 20 in^2; A_g = 4320 in^2; f'_c = 6 ksi",
        {"V_u": [60, -50], "P_u": [500, 200]},
    ),
    Design(
        "aci318/wall_torsion", "A_g = 4320 in^2; p_cp = 516 in; f'_c = 6 ksi", {"T_u": [90, -70], "P_u": [500, 200]}
    ),
    Design("aci318/wall_slenderness", f"{section()}; b_w = 18 in; h_u = 20 ft", {"P_u": P, "M_u": ALONG_Y["M_ux"]}),
    Design("aci318/ordinary_wall", f"{PLAIN}; h_w = 60 ft; h_u = 11 ft; horizontal_spacing = 10 in", ORDINARY),
    Design(
        "aci318/ordinary_wall_shear",
        "l_w = 20 ft; b_w = 10 in; h_w = 60 ft; f'_c = 5 ksi; f_yt = 60 ksi; bar_t = #4; s_t = 10 in",
        {"V_u": [500, -200]},
    ),
    Design("aci318/column", f"{TIED}; h_u = 12 ft; hoop_spacing = 6 in", ON_A_COLUMN),
    Design("aci318/gravity_column", f"{TIED}; h_u = 12 ft; hoop_spacing = 3 in", ON_A_COLUMN),
    Design("aci318/column_sway", "SigmaP_c = 60000 kip", {"SigmaP_u": [12000, 9000]}),
    Design(
        "aci318/punching",
        'c_x = 20 in; c_y = 16 in; h = 9 in; d = 7.5 in; f\'_c = 5 ksi; edge = "+x"; a_x = 4 in; drift = 0.006;'
        "top_bar = #6; top_spacing = 6 in",
        {"V_u": [60, 45], "M_ux": [20, -15], "M_uy": [-60, -40]},
    ),
    Design("aci318/special_column", f"{TIED}; h_u = 12 ft; hoop_spacing = 3 in", ON_A_COLUMN),
    Design(
        "aci318/beam",
        "h = 30 in; b_w = 12 in; l_n = 6 ft; f'_c = 5 ksi; f_y = 60 ksi; bar_t = #7; n_t = 3; hoop = #4; s = 5 in;"
        "bar_l = #4; n_l = 4",
        {"V_u": [40, -35], "M_u": [120, -100], "P_u": [5, -5]},
    ),
    Design("aci318/shared_shear", "A_cv = [2400, 1200] * 1 in^2; f'_c = 6 ksi; phi = 0.75", {"V_e": [700, 300]}),
    Design("aci318/wall_design_shear", "h_wcs = 120 ft; l_w = 20 ft; n_s = 12; Omega_v = 1.5", {"V_u": [400, -300]}),
    Design(
        "aci318/wall_pier",
        f"{PIER}, length=48 in, thickness=12 in, horizontal_bar=#4, web_bar=#6, web_spacing=8 in);"
        "h_o = 9 ft; Omega_0 = 2.5; bar_t = #4; s_t = 6 in",
        {"P_u": [100, 50], "V_u": [40, -35]},
    ),
    Design("aci318/wall_pier", f"{COLUMN}; h_o = 10 ft", {"P_u": [100, 50], "V_u": [40, -35]}, "column"),
    Design("aci318/boundary_element", f'zone = cage({section().partition("= ")[2]}, "end", spacing=3.5 in)'),
    Design(
        "aci318/confinement",
        'member = "column"; f\'_c = 6 ksi; f_yt = 60 ksi; b_c1 = 21 in; b_c2 = 21 in; A_g = 576 in^2; hoop = #5;'
        "s = 4 in; n_1 = 4; n_2 = 4; d_b = 1 in; h_x = 7 in; b_min = 24 in; n_l = 12",
        {"P_u": [500, 200]},
    ),
    Design(
        "aci318/coupling_beam",
        f"h = 48 in; b_w = 18 in; l_n = 72 in; {BEAM}; bar_d = #8; n_d = 6; hoop = #4; s = 3 in; n_v = 1; n_h = 5;"
        "bar_l = #4",
        {"V_u": [190, -150]},
    ),
    Design(
        "aci318/frame_coupling_beam",
        f"h = 30 in; b_w = 20 in; l_n = 90 in; {BEAM}; bar_t = #8; n_t = 4; hoop = #4; s = 4 in; n_v = 2",
        {"V_u": [90, -70], "M_u": [340, -260]},
    ),
    Design(
        "aci318/beam_flexure",
        f"h = 30 in; b_w = 20 in; {BEAM}; A_s = 6 in^2; d = 27 in; A'_s = 3 in^2; d' = 3 in",
        {"P_u": [20, -10]},
    ),
    *(Design(f"aci318/{name}", BAR) for name in ("development_straight", "development_hooked", "development_headed")),
    Design("aci318/lap_splice", BAR),
    Design(
        "aci318/diaphragm",
        f"{SLAB}; B = 60 ft; B_n = 48 ft; l_o = 10 ft; bar_t = #4; s_t = 12 in; bar_c = #7; n_c = 4",
        {"V_u": [200, -150], "M_u": [3000, -2500], "N_u": [10, -10]},
    ),
    Design("aci318/collector", f"{SLAB}; {STRUT}; Omega_0 = 2.5", {"Q_E": [40, -35]}, "earthquake"),
    Design("aci318/collector", f"{SLAB}; {STRUT}", {"P_u": [100, -90]}, "factored"),
    Design(
        "aci318/shear_friction",
        "f'_c = 4 ksi; f_y = 60 ksi; A_c = 400 in^2; A_vf = 3 in^2",
        {"V_u": [90, -70], "N_u": [20, -10]},
    ),
    Design(
        "foundation/soil",
        "L_x = 12 ft; L_y = 10 ft; h = 2 ft; q_a = 12 ksf; mu = 0.4",
        {"P": [300, 180], "M_x": [200, -250], "M_y": [300, 380], "V_x": [20, 30], "V_y": [10, -15], "T": [5, 9]},
    ),
    Design(
        "aci318/footing",
        f"L_x = 12 ft; L_y = 10 ft; h = 30 in; c_x = 30 in; c_y = 24 in; bar_x = #8; s_x = 8 in; {BEAM};"
        "dowel = #8; n_dowel = 8; s_dowel = 8 in",
        {"P_u": [500, 220], "M_ux": [200, -250], "M_uy": [300, 380], "V_ux": [20, 30], "V_uy": [10, -15]},
    ),
    Design(
        "aci318/footing_dowels",
        f"c_x = 2 ft; c_y = 2 ft; h = 30 in; g_x = 4 ft; g_y = 4 ft; dowel = #8; A_s = 6 in^2; l_a = 25 in; {BEAM}",
        {"P_u": [500, -50], "V_u": [40, -30]},
    ),
    Design("aci318/two_way_shear", "d = 20 in; b_o = 160 in; beta = 1; f'_c = 5 ksi; v_u = 120 psi"),
    Design("aci318/materials", BEAM),
    Design("aci318/skin_reinforcement", "h = 40 in; f_y = 60 ksi; s_l = 9 in; c_c = 2 in"),
    Design("aci318/ductile_coupled_wall", "h_wcs = 200 ft; l_w = 25 ft; l_n = 76 in; h = 28 in"),
    Design("asce7/base_shear", f"{SITE}; V_used = 620 kip", {"W": 3000}),
    Design(
        "asce7/modal_scaling",
        "V_floor = 0 kip; static_only = false; V_t = 450 kip; mass = 0.95; V_used = 620 kip",
        {"V": 600},
    ),
    Design("asce7/design_base_shear", 'direction = "X"; load_case = "RSX"; V_0 = 620 kip', {"V": 600}),
    Design(
        "asce7/drift",
        'risk_category = "II"; C_d = 5; h_sx = 12 ft; delta_xe = [0.2 in, 0.45 in]; V_x = [600 kip, 350 kip]',
        {"P_x": [6000, 3000]},
    ),
]

# The sheets that have no entry, and why.
NOT_DESIGN_SHEETS = {
    "They describe a section, and check nothing": ("aci318/section_properties", "aci318/strain_state"),
    "They serve only ACI 318-25, and test_aci_318_25.py fails each of their checks": (
        "aci318/coupling_redistribution",
        "aci318/coupling_beam_holes",
    ),
    "They are parts of ordinary_wall, column and beam, and are run through them": tuple(
        f"aci318/{name}"
        for name in (
            *("ordinary_wall_plane", "ordinary_wall_leg", "ordinary_materials", "ties"),
            *("one_way_shear", "column_slenderness", "column_torsion", "stepped_leg"),
        )
    ),
    "They find the forces that aci318/diaphragm and aci318/collector check": (
        "aci318/diaphragm_beam",
        "aci318/collector_line",
    ),
    "They are parts of gravity_column, wall_pier and punching, and are run through them": tuple(
        f"aci318/{name}"
        for name in (
            *("drift_column", "hinge_shear", "column_hinge_shear", "column_hoops", "column_bond", "spiral"),
            *("punching_stress", "slab_shear_steel", "slab_transfer", "slab_drift"),
        )
    ),
    "It finds a coefficient": ("aci318/effective_length",),
    "They are parts of footing, and are run through it": tuple(
        f"aci318/footing_{part}" for part in ("strength", "bars", "punching")
    ),
    "It only warns of unlikely inputs": ("aci318/wall_inputs",),
    "It is a part of wall, and is run through it": ("aci318/wall_leg",),
    "They are parts of wall_plane, and are run through it": tuple(
        f"aci318/wall_{part}"
        for part in (
            "hinge",
            "forces",
            "plane_shear",
            "edges",
            "web",
            "crossties",
            "flange_ties",
            "confinement",
            "laps",
        )
    ),
    "They take a whole structure, and hand its forces to the sheets above": ("building/",),
    "They find loads or coefficients, and take no member's forces": ("asce7/", "model/", "analysis/"),
    "They study a mechanism or proportions, with limits that the engineer chooses": ("coupled/",),
}

# Forces that no check of this sheet can answer for, and why.
EXEMPT = {
    ("aci318/wall_design_shear", "V_u"): "it finds the design shear that wall_shear checks",
    ("aci318/wall_design_shear", "M_u"): "likewise",
    **{
        (f"aci318/{sheet}", name): "it is a part of another force, which only ACI 318-25 asks for"
        for sheet in ("wall", "general_wall", "wall_plane", "wall_design_shear")
        for name in ("V_Eh", "V_Ehx", "V_Ehy", "T_Eh")
    },
    ("aci318/wall_shear", "N_u"): "a tension warns, since the standard can be read two ways",
    ("aci318/ordinary_wall_shear", "M_u"): "it only lowers the concrete's share in ACI 318-14",
    ("aci318/wall_torsion", "T_v"): "it is the part of the torsion that the legs' shear checks cover",
    ("aci318/gravity_column", "V_b"): "it only lowers the design shear",
    ("aci318/column_sway", "SigmaP_c"): "it is a strength",
    **{("foundation/soil", name): "it is a resistance" for name in ("R_px", "R_py")},
    ("aci318/footing_dowels", "P_D"): "it only clamps the joint, and never counts for more than P_u",
    ("aci318/wall_shear", "V_Mn"): "it is a strength",
    ("aci318/wall_design_shear", "M_pr"): "it is a strength",
    ("asce7/base_shear", "V_used"): "it is what the analysis provides",
    ("asce7/modal_scaling", "V_used"): "it is what the analysis provides",
    ("asce7/modal_scaling", "V_floor"): "it is V or zero",
    ("asce7/design_base_shear", "V_0"): "it is what the analysis provides",
    ("asce7/drift", "V_x"): "more shear at the same drift is a stiffer story",
}
# These sheets take an axial force for its effect on shear or torsion. Axial strength is checked with flexure.
COMPRESSION_HELPS = {
    ("aci318/shear_friction", "N_u"),
    ("aci318/ordinary_wall_shear", "N_u"),
    ("aci318/wall_sliding", "N_u"),
    ("aci318/wall_shear_across", "P_u"),
    ("aci318/wall_torsion", "P_u"),
}
