"""Small exports of planar piers along X, in stories 12 ft high."""

import tomllib

from tests.support import calcpkg

STORIES = ("L1", "L2", "L3")
_PROPERTIES = (
    "TABLE:  Pier Section Properties\n"
    "Story,Pier,Axis Angle,# Area Objects,# Line Objects,Width Bottom,Thickness Bottom,"
    "Width Top,Thickness Top,Material,CG Bottom X,CG Bottom Y,CG Bottom Z,CG Top X,CG Top Y,CG Top Z\n"
    ",,deg,,,in,in,in,in,,ft,ft,ft,ft,ft,ft\n"
)
_FORCES = (
    "TABLE:  Pier Forces\nStory,Pier,Load Case/Combo,Location,P,V2,V3,T,M2,M3\n,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft\n"
)


def piers(*names, stories=STORIES, thickness=12, material="5000Psi"):
    return {(story, name): (thickness, material) for name in names for story in stories}


def properties(members, stories=STORIES):
    """Each pier is 15 ft long. Pier Pn stands at y = 20 n ft."""
    rows = [
        f"{story},{name},0,1,0,180,{t},180,{t},{material},7.5,{y},{z},7.5,{y},{z + 12}\n"
        for (story, name), (t, material) in members.items()
        for y, z in [(20 * int(name[1:]), 12 * stories.index(story))]
    ]
    return _PROPERTIES + "".join(rows)


def forces(members, stories=STORIES, loads=(("1.2D+1.6L", 150, 40), ("1.2D+L+E", 120, 15))):
    """A load is its name, and the axial load and shear in kips that each story adds."""
    rows = [
        f"{story},{name},{load},{end},{-P * above},{V * above},0,0,0,{6 * V * above * (above + sign)}\n"
        for story, name in members
        for above in [len(stories) - stories.index(story)]
        for load, P, V in loads
        for end, sign in (("Top", -1), ("Bottom", 1))
    ]
    return _FORCES + "".join(rows)


def import_files(folder, files, *options):
    """Imports the files, by name, into `job` in the folder."""
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return calcpkg("import", *(folder / name for name in files), "--to", folder / "job", *options)


def import_piers(folder, members, stories=STORIES, **loads):
    files = {"properties.csv": properties(members, stories), "forces.csv": forces(members, stories, **loads)}
    result = import_files(folder, files)
    assert result.exit_code == 0, result.output
    return result


def text(folder, name):
    return (folder / "job" / name).read_text(encoding="utf-8")


def data(folder, name):
    return tomllib.loads(text(folder, name))


def edit(folder, name, old, new):
    whole = text(folder, name)
    assert old in whole, whole
    (folder / "job" / name).write_text(whole.replace(old, new), encoding="utf-8")


def assumptions(folder):
    return {one["key"]: one["note"] for one in data(folder, "project.toml").get("assumptions", ())}


def confirm_all(folder):
    (folder / "job/project.toml").write_text(text(folder, "project.toml").partition("[[assumptions]]")[0])


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
