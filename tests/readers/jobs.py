"""A small made-up ETABS job in kips, as a text model and as tables.

Two stories of 12 ft. P1 is a straight wall along X, 20 ft long. CORE is an L with legs of 20 ft along X and 10 ft
along Y. Both are 12 in thick. The L has 30 ft² with its centroid at (46.667, 1.667) ft,
and ETABS lists it as 240 × 18 in.
"""

MODEL = """\
$ File C:\\Users\\someone\\secret\\tower.e2k saved 1/2/2026
$ PROGRAM INFORMATION
  PROGRAM "ETABS" VERSION "21.1.0"
  UNITS "KIP" "FT" "F"
  STORY "L2" HEIGHT 12
  STORY "L1" HEIGHT 12
  STORY "Base" ELEV 0
  MATERIAL "Mix A" TYPE "Concrete" WEIGHTPERVOLUME 0,15
  MATERIAL "Mix A" FC 720
  MATERIAL "Bars" TYPE "Rebar"
  MATERIAL "Bars" FY 8640
  REBARDEFINITION "five" AREA 0.002153 DIA 0.05208
  SHELLPROP "12""W" PROPTYPE "Wall" MATERIAL "Mix A" WALLTHICKNESS 1
  POINT "1" 0 0
  POINT "2" 8 0
  POINT "3" 20 0
  POINT "4" 40 0
  POINT "5" 60 0
  POINT "6" 40 10
  POINT "7" 20 0 3
  POINT "8" 40 0 3
  AREA "W1" PANEL 4 "1" "2" "2" "1" 1 1 0 0
  AREA "W2" PANEL 4 "3" "3" "2" "2" 1 0 0 1
  AREA "W3" PANEL 4 "4" "5" "5" "4" 1 1 0 0
  AREA "W4" PANEL 4 "4" "6" "6" "4" 1 1 0 0
  AREA "W5" PANEL 4 "7" "8" "4" "3" 0 0 0 0
  AREAASSIGN "W1" "L2" SECTION "12""W" PIER "P1"
  AREAASSIGN "W2" "L2" SECTION "12""W" PIER "P1"
  AREAASSIGN "W3" "L2" SECTION "12""W" PIER "CORE"
  AREAASSIGN "W4" "L2" SECTION "12""W" PIER "CORE"
  AREAASSIGN "W1" "L1" SECTION "12""W" PIER "P1"
  AREAASSIGN "W2" "L1" SECTION "12""W" PIER "P1"
  AREAASSIGN "W3" "L1" SECTION "12""W" PIER "CORE"
  AREAASSIGN "W4" "L1" SECTION "12""W" PIER "CORE"
  AREAASSIGN "W5" "L1" SECTION "12""W" SPANDREL "S1"
  LOADPATTERN "Own" TYPE "Dead" SELFWEIGHT 1
  LOADPATTERN "Push" TYPE "Seismic" SELFWEIGHT 0
  LOADPATTERN "Gust" TYPE "Wind" SELFWEIGHT 0
  SEISMIC "Push" "ASCE 7-16" DIR "X X+ECC" BOTTOMSTORY "Base" R 5 OMEGA 2.5 CD 5 I 1 SITECLASS "C" Ss 1.25 S1 0.5 TL 8
  LOADCASE "Own" TYPE "Linear Static"
  LOADCASE "Own" LOADPAT "Own" SF 1
  LOADCASE "Push" TYPE "Linear Static"
  LOADCASE "Push" LOADPAT "Push" SF 1
  LOADCASE "Gust" TYPE "Linear Static"
  LOADCASE "Gust" LOADPAT "Gust" SF 1
  COMBO "A" TYPE "Linear Add"
  COMBO "A" LOADCASE "Own" SF 1.4
  COMBO "B" TYPE "Linear Add"
  COMBO "B" LOADCOMBO "A" SF 1
  COMBO "B" LOADCASE "Push" SF 1.3
  COMBO "C" TYPE "Linear Add"
  COMBO "C" LOADCASE "Own" SF 0.7
  COMBO "C" LOADCASE "Push" SF -1.3
  COMBO "D" TYPE "Linear Add"
  COMBO "D" LOADCASE "Own" SF 1
  COMBO "D" LOADCASE "Push" SF 0.7
  COMBO "F" TYPE "Linear Add"
  COMBO "F" LOADCASE "Own" SF 0.9
  COMBO "F" LOADCASE "Gust" SF 1
  COMBO "G" TYPE "Envelope"
  COMBO "G" LOADCOMBO "B" SF 1
  COMBO "G" LOADCOMBO "C" SF 1
  WALLPREFERENCE CODE "ACI 318-19"
  WALLPREFERENCE REBARMATERIAL "Bars" REBARSHEARMATERIAL "Bars"
  PIERDATA "P1" "L1" PIERTYPE "UNIFORM"
  PIERDATA "P1" "L1" ENDCORNERBAR "#8" EDGEBAR "five" EDGESPACING 1 CLEARCOVER 0.125 DESIGNCHECK "CHECK"
  STARTCOMMENTS
  STORY "licence 1234 of someone
  ENDCOMMENTS
  END
$ END OF MODEL FILE
"""
PLACES = [(story, pier) for story in ("L2", "L1") for pier in ("P1", "CORE")]
SIZES = {"P1": (0, 2, 240, 12, 10, 0), "CORE": (0, 2, 240, 18, 46.6667, 1.6667)}
# For each pier and story that it carries: its compression, and its shear.
CASES = {"Own": (300, 0), "Push": (0, 60)}


def table(title, header, units, rows):
    return "\n".join([f"TABLE:  {title}", header, units, *(",".join(map(str, row)) for row in rows)]) + "\n\n"


def properties(sizes=SIZES, material="5000Psi"):
    """`sizes` has each pier's angle, count of objects, length and thickness in inches, and centroid in feet."""
    header = (
        "Story,Pier,Axis Angle,# Area Objects,# Line Objects,Width Bottom,Thickness Bottom,Width Top,Thickness Top,"
    )
    header += "Material,CG Bottom X,CG Bottom Y,CG Bottom Z,CG Top X,CG Top Y,CG Top Z"
    rows = [
        (story, pier, angle, count, 0, length, size, length, size, material, x, y, top - 12, x, y, top)
        for story, top in (("L2", 24), ("L1", 12))
        for pier, (angle, count, length, size, x, y) in sizes.items()
    ]
    return table("Pier Section Properties", header, ",,deg,,,in,in,in,in,,ft,ft,ft,ft,ft,ft", rows)


def forces(loads=CASES, case_type=None, places=PLACES):
    """As ETABS 2016 writes them, or as later versions do if they have a `case_type`. The moments obey statics."""
    rows = []
    for story, pier in places:
        floors = 1 if story == "L2" else 2
        for name, (P, V) in loads.items():
            for end, arm in (("Top", 12 * (floors - 1)), ("Bottom", 12 * (2 * floors - 1))):
                case = (name, case_type) if case_type else (name,)
                rows.append((story, pier, *case, end, -P * floors, V * floors, 0, 0, 0, V * arm))
    case_header, gap = ("Output Case,Case Type", ",") if case_type else ("Load Case/Combo", "")
    header, units = f"Story,Pier,{case_header},Location,P,V2,V3,T,M2,M3", f"{gap},,,,kip,kip,kip,kip-ft,kip-ft,kip-ft"
    return table("Pier Forces", header, units, rows)


def summary(legs=((480, 0, 720, 0), (480, 0, 480, 120)), pier="CORE"):
    header = "Story,Pier Label,Station,Design Type,Edge Rebar,End Rebar,Rebar Spacing,D/C Ratio,Pier Leg,"
    header += "Leg X1,Leg Y1,Leg X2,Leg Y2,Shear Rebar"
    rows = [
        ("L1", pier, end, "Uniform", "#5", "#8", 12, ratio, f"{end} Leg {n}", *leg, steel)
        for end, ratio, steel in (("Top", 0.2, 0.36), ("Bottom", 0.31, "O/S"))
        for n, leg in enumerate(legs, 1)
    ]
    return table("Shear Wall Pier Summary - ACI 318-19", header, ",,,,,,in,,,in,in,in,in,in²/ft", rows)


def wall_sections(*sizes):
    rows = [(f"W{size}", "Shell-Thin", "5000Psi", size) for size in sizes]
    return table("Wall Property Definitions - Specified", "Name,Modeling Type,Material,Wall Thickness", ",,,in", rows)
