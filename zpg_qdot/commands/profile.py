"""Write and plot u, T and u+ across the layer. With --cfd, reduce your own profiles to cf, qdot and C_H."""

import argparse
import json
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from cmpexp.arrays import Array
from cmpexp.console import say
from cmpexp.errors import InputError
from cmpexp.files.output import Content, marking_stale, write_files
from cmpexp.flow.state import State
from cmpexp.log import Log
from zpg_qdot.arguments import method_names
from zpg_qdot.case import Case
from zpg_qdot.commands.shared import PICTURES, TABLES, add_folder, add_methods, check_output, number_in
from zpg_qdot.engine import solve
from zpg_qdot.folder import Folder, build_case, placing_errors, read_folder
from zpg_qdot.formats.cfd import Ray, read_profiles
from zpg_qdot.formats.spreadsheet import format_zones
from zpg_qdot.formats.tecplot import Zones
from zpg_qdot.formats.units import labelled
from zpg_qdot.methods.interface import Profile
from zpg_qdot.methods.transition import method_for
from zpg_qdot.results import Result
from zpg_qdot.run import PROFILE_FILES
from zpg_qdot.wall_values import WallValues, in_wall_units, wall_values

Rows = dict[str, dict[str, float]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_folder(parser)
    parser.add_argument("--x", type=number_in("x"), help="the station, m (default: platelength)")
    add_methods(parser)
    parser.add_argument("--cfd", metavar="FILE", type=Path, help="your profiles, as CSV or Tecplot ASCII")
    parser.add_argument("--laminar", action="store_true", help="they are laminar: r = Pr^(1/2), not Pr^(1/3)")
    parser.add_argument("--own-edge", action="store_true", help="their outermost point is the edge state")
    parser.add_argument(
        "-o", "--output", type=Path, help=f"a .csv or .tec file (default: {PROFILE_FILES[0]})"
    )
    parser.add_argument("--plot", metavar="FILE", type=Path, help=f"default: {PROFILE_FILES[1]}")
    parser.add_argument("--json", action="store_true", help="print the wall values as JSON")


def _ours(folder: Folder, case: Case, args: argparse.Namespace) -> tuple[Zones, Rows]:
    own = [name for name in folder.deck.methods if method_for(case, name).profile]
    laminar = "marching_laminar" if case.path else "similarity"
    names = method_names({"methods": args.methods or own or [laminar, "marching_turbulent"]})
    log = Log()
    result = Result(case, solve(case, names, log), log)
    with placing_errors(folder):
        log.raise_first()
    folder.warnings.extend(result.warnings)
    zones, rows = {}, {}
    for name, method in result.items():
        wall = float(case.edge.density / method.layer.wall_ratio), float(method.layer.wall_viscosity)
        zones[name] = in_wall_units(method.profile(), float(method.shear), *wall)
        keys = ("cf", "heat_flux", "stanton", "wall_temperature", "thickness", "momentum_thickness")
        rows[name] = {"x": float(case.x)} | {key: float(getattr(method, key)) for key in keys}
    return zones, rows


def _from_the_wall(ray: Ray) -> dict[str, Array]:
    """The ray's points from the wall outwards, with `y` the distance from it and `u` the speed."""
    columns = ray.columns
    if len(columns["y"]) < 3:
        raise ray.line.error(
            "this profile has fewer than three points; give each profile one x, or its own zone"
        )
    speed = np.copysign(np.hypot(columns["u"], columns.get("v", 0.0)), columns["u"])
    x, wall = columns.get("x", 0 * speed), np.argmin(np.abs(speed))
    if abs(speed[wall]) > 1e-3 * np.abs(speed).max() or not speed.any():
        raise ray.line.error("this profile does not rise from u = 0; include the point on the wall")
    height = np.hypot(columns["y"] - columns["y"][wall], x - x[wall])
    order = np.argsort(height)
    if not (np.diff(height[order]) > 0).all():
        raise ray.line.error(
            "this profile has two points at one height; give each profile one x, or its own zone"
        )
    return {name: values[order] for name, values in (columns | {"y": height, "u": speed}).items()}


def _reduce(
    ray: Ray, case: Case, args: argparse.Namespace, warnings: list[str]
) -> tuple[dict[str, Array], dict[str, float]]:
    columns = _from_the_wall(ray)
    profile = Profile(columns["y"], columns["u"], columns["temperature"])
    edge = case.at(columns["x"][0]).edge if case.path and "x" in columns else case.edge
    gas, wall = edge.gas, profile.temperature[0]
    pressure = columns.get("pressure", edge.pressure + 0 * profile.y)
    if "density" in columns and "pressure" not in columns:
        pressure = pressure * columns["density"] / gas.density(profile.temperature, pressure)
    if args.own_edge:
        edge = State(gas, pressure[-1], profile.temperature[-1], np.abs(profile.velocity[-1]))
    elif abs(np.abs(profile.velocity).max() / edge.velocity - 1) > 0.05:
        warnings.append(
            f"{args.cfd}: the profiles' top speed is not the deck's edge speed of {edge.velocity:.4g} m/s, "
            "on which cf and C_H rest; see --own-edge"
        )
    density = float(columns["density"][0] if "density" in columns else gas.density(wall, pressure[0]))
    viscosity = float(columns["viscosity"][0] if "viscosity" in columns else gas.viscosity(wall, pressure[0]))
    prandtl = gas.prandtl(wall, pressure[0]) if case.options.prandtl is None else case.options.prandtl
    values: WallValues = wall_values(profile, edge, density, viscosity, float(prandtl), not args.laminar)
    station = {"x": float(columns["x"][0])} if "x" in columns else {}
    return in_wall_units(profile, values.shear, density, viscosity), station | values._asdict()


def _theirs(folder: Folder, case: Case, args: argparse.Namespace) -> tuple[Zones, Rows]:
    zones, rows = {}, {}
    for count, ray in enumerate(read_profiles(args.cfd), 1):
        zones[f"cfd {count}"], rows[f"cfd {count}"] = _reduce(ray, case, args, folder.warnings)
    if (worst := max(row["y_plus"] for row in rows.values())) > 1:
        folder.warnings.append(
            f"the first point is at y+ = {worst:.2g}; above 1, the wall gradients are coarse"
        )
    return zones, rows


def _figure(title: str, zones: Zones, path: Path) -> bytes:
    from zpg_qdot.plots import COLOURS, Curve, Panel, figure, picture

    shown = list(zones)[:: -(-len(zones) // len(COLOURS))]

    def curves(x: str, y: str, scale: float = 1.0) -> list[Curve]:
        return [
            Curve(name, zones[name][x][x == "y+" :], zones[name][y][x == "y+" :] * scale) for name in shown
        ]

    panels = [Panel(name, "y [mm]", curves(name, "y [m]", 1e3)) for name in ("u [m/s]", "T [K]")]
    return picture(figure(title, [*panels, Panel("$y^+$", "$u^+$", curves("y+", "u+"), log_x=True)]), path)


def main(args: argparse.Namespace) -> int:
    table, drawing = (args.folder / name for name in PROFILE_FILES)
    table, drawing = args.output or table, args.plot or drawing
    if args.cfd and (args.x or args.methods):
        raise InputError(
            "--x and --methods are for our profiles, and --cfd is for yours; give one or the other"
        )
    with marking_stale(Path(), [str(table), str(drawing)]), np.errstate(all="ignore"):
        folder = read_folder(args.folder)
        check_output(table, TABLES, [args.cfd])
        check_output(drawing, PICTURES)
        case = build_case(folder, folder.deck.physics(args.physics), args.x)[0]
        zones, rows = (_theirs if args.cfd else _ours)(folder, case, args)
        outputs: dict[Path, Content] = {table: format_zones(folder.title, zones, "profile", table)}
        if args.plot or find_spec("matplotlib"):
            outputs[drawing] = _figure(folder.title, zones, drawing)
        write_files(outputs)
    warnings = list(dict.fromkeys(folder.warnings))
    say("warning", warnings)
    if args.json:
        known = {
            name: {key: v if np.isfinite(v) else None for key, v in row.items()} for name, row in rows.items()
        }
        print(json.dumps({"profiles": known, "warnings": warnings}, indent=2))
        return 0
    headings = {
        key: labelled(key).replace("reynolds_analogy_factor", "R_f") for key in next(iter(rows.values()))
    }
    print(" " * 18 + "".join(f"  {heading:>10}" for heading in headings.values()))
    for name, row in rows.items():
        cells = (
            (f"{v:.4g}" if np.isfinite(v) else "---").rjust(max(len(headings[k]), 10)) for k, v in row.items()
        )
        print(f"{name:<18}  " + "  ".join(cells))
    print("wrote " + ", ".join(map(str, outputs)))
    return 0
