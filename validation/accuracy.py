"""The tables of docs/validation.md and docs/choosing.md."""
import math
from typing import Iterator, List, Sequence

from harness import (ROOT, against, benchmark_case, momkit, put_table, record_of, rows_of, run)

QUADRILATERALS = "formulation=quad-efie"

# The case, its reference, its limit in dB, and what is changed in it.
CASES = [("sphere", "sphere", 0.1, ""), ("sphere", "sphere", 0.1, QUADRILATERALS),
         ("sphere-high-order", "sphere", 0.002, ""), ("box", "box-same-mesh", 0.02, ""),
         ("plate-same-mesh", "plate-same-mesh", 0.01, ""), ("plate", "plate", 0.15, ""),
         ("plate", "plate", 0.15, QUADRILATERALS), ("plate-low", "plate-low", 0.1, ""),
         ("plate-large", "plate-large", 0.1, ""), ("prime", "prime", 0.22, ""),
         ("tm-cylinder", "tm-cylinder", 0.02, ""), ("tm-impedance", "tm-impedance", 0.05, ""),
         ("tm-coated", "tm-coated", 0.03, ""), ("tm-thin-coat", "tm-thin-coat", 0.08, ""),
         ("tm-lossy", "tm-lossy", 0.1, ""), ("tm-shell", "tm-shell", 0.03, ""),
         ("tm-shell", "tm-shell", 0.5, "geometry.divisions=[34, 1]")]

UNIT_SPHERE = """\
geometry: {type: sphere, radius: 1, element-size: 0.12}
formulation: rwg-efie
excitation: {type: plane-wave, theta: 90}
outputs: {bistatic: {phi: {from: 0, to: 180, step: 10}}, currents: {points: [[0, 0, 1], [1, 0, 0]]}}
reference: exact
"""


def case_rows() -> Iterator[Sequence[object]]:
    for name, reference, limit, change in CASES:
        record = run(benchmark_case(name), against(reference), *filter(None, [change]))
        yield (f"`{name}`", change and f"`{change}`", record["unknowns"],
               f"{record['mean_error_db']:.4f}", limit)
    for name, limit in ("hexagon", 0.15), ("holed-triangle", 0.2):
        for row in rows_of(momkit("compare", benchmark_case(name), against(name)) / "compare.csv"):
            yield (f"`{name}`", row["name"], row["unknowns"], f"{float(row['mean_error_db']):.4f}",
                   limit)


def cases() -> None:
    put_table("validation.md", "cases", "Case | Variant | Unknowns | Error (dB) | Limit (dB)",
              case_rows())


def low_frequency() -> None:
    rows = []
    for size in 1, 1e-2, 1e-4, 1e-6, 1e-8:
        record = run(UNIT_SPHERE, f"frequency={size * 299792458 / (2 * math.pi)}")
        currents = [float(row["j_over_h"]) for row in rows_of(record["folder"] / "currents.csv")]
        off = f"{100 * max(abs(value / 1.5 - 1) for value in currents):.1f}%" if size < 0.1 else ""
        rows.append((f"{size:g}", record["unknowns"], f"{record['mean_error_db']:.3f}", off))
    put_table("validation.md", "low-frequency",
              "ka | Unknowns | RCS error (dB) | Peak current against the static 1.5 H", rows)


def dipole() -> None:
    folder = run(ROOT / "configs/tour/6-dipole.yaml",
                 "frequency={from: 138 MHz, to: 148 MHz, step: 0.1 MHz}")["folder"]
    port = min(rows_of(folder / "ports.csv"), key=lambda row: abs(float(row["z_im"])))
    gain = max(float(row["gain_dbi"]) for row in rows_of(folder / "bistatic.csv")
               if row["frequency_hz"] == port["frequency_hz"])
    put_table("validation.md", "dipole", "Strip dipole | Length | Resistance | Gain",
              [("At resonance", f"{float(port['frequency_hz']) / 299792458:.3f} λ",
                f"{float(port['z_re']):.1f} Ω", f"{gain:.2f} dBi"),
               ("Thin-wire theory", "about 0.47 λ", "about 72 Ω", "2.15 dBi at 0.5 λ")])


def estimates() -> None:
    rows: List[Sequence[object]] = []
    for name in "sphere", "plate", "hexagon", "tm-shell":
        tolerance = "0.01" if name == "tm-shell" else "0.1"
        whole = "geometry={type: ring, inner-radius: 0.25 lambda, outer-radius: 0.3 lambda, " \
                "material: {permittivity: 4}}"
        changes = [whole] if name == "tm-shell" else ["geometry.element-size=lambda/6"]
        folder = momkit("converge", benchmark_case(name), against(name), *changes,
                        flags=("--tolerance", tolerance))
        outcome, last = record_of(folder, "converge.json"), rows_of(folder / "converge.csv")[-1]
        rows.append((f"`{name}`", tolerance, last["unknowns"], f"{outcome['order']:.1f}",
                     f"{outcome['error_db']:.4f}", f"{float(last['mean_error_db']):.4f}"))
    put_table("validation.md", "estimates",
              "Case | Tolerance (dB) | Unknowns | Order | Estimate (dB) | True error (dB)", rows)


def bases() -> None:
    for name, case in (("quadrilaterals", "deshpande/quadrilaterals-or-triangles"),
                       ("higher-order", "tour/5-higher-order")):
        rows = rows_of(momkit("compare", ROOT / "configs" / f"{case}.yaml") / "compare.csv")
        put_table("choosing.md", name, "Entry | Unknowns | Seconds | Error (dB)",
                  [(row["name"], row["unknowns"], f"{float(row['seconds']):.2g}",
                    f"{float(row['mean_error_db']):.3f}") for row in rows if row["name"] != "fine"])
