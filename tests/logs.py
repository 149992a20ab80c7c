"""Small logs with known answers, and the means to write them in many forms."""

import numpy as np

from soilshear import read_log, reduce_log
from soilshear.model.settings import IngestSettings
from soilshear.readers.configuration import built_in_profiles, load_model
from soilshear.readers.dispatch import read_file
from soilshear.readers.series import Series
from soilshear.readers.table.layout import Request
from soilshear.simulation.logs import drained_triaxial_log, shear_box_log, undrained_triaxial_log

DISPLACEMENT = "Horizontal displacement (mm)"
FORCE = "Shear force (N)"
RISE = "Vertical displacement (mm; dilation positive)"
BOX = {"width_mm": 60, "normal_stress_kpa": 100}
BOX_YAML = "specimen: {width_mm: 60, normal_stress_kpa: 100}\n"
CYLINDER = {"diameter_mm": 50, "height_mm": 100, "cell_pressure_kpa": 400, "back_pressure_kpa": 300}


def box(normal_kpa=100, psi_max_deg=10, seed=0, **options):
    """φ_peak = 32° + 0.8 ψ_max."""
    options = {"rows": 120, "faults": 0} | options
    columns = shear_box_log(np.random.default_rng(seed), normal_kpa, psi_max_deg, **options)
    return {name: values.round(4) for name, values in columns.items()}


def drained(radial_kpa=100, psi_max_deg=10, seed=0):
    """φ_peak = 32° + 0.55 ψ_max."""
    return drained_triaxial_log(np.random.default_rng(seed), radial_kpa, psi_max_deg)


def undrained(start_kpa=100, steady_kpa=60, seed=0):
    """M = 1.25, under a back pressure of 300 kPa."""
    return undrained_triaxial_log(np.random.default_rng(seed), start_kpa, steady_kpa)


def renamed(columns, *headers):
    return dict(zip(headers, columns.values(), strict=True))


def rows(columns):
    return [
        list(columns),
        *(list(row) for row in zip(*(np.asarray(v).tolist() for v in columns.values()), strict=True)),
    ]


def text(columns, delimiter=",", number=str):
    def cell(value):
        written = value if isinstance(value, str) else number(value)
        return f'"{written}"' if delimiter in written else written

    return "".join(delimiter.join(map(cell, row)) + "\n" for row in rows(columns))


def parts(content, series_yaml="", **limits):
    """What the readers make of a file's text or bytes."""
    content = content.encode() if isinstance(content, str) else content
    request = Request(load_model(series_yaml.encode(), Series).read, built_in_profiles())
    return read_file(content, request, IngestSettings(**limits))


def channels(content, series_yaml=""):
    (part,) = parts(content, series_yaml)
    assert part.log, part.findings
    return part.log.shears[0].channels


def refusal(content, series_yaml="", **limits):
    (part,) = parts(content, series_yaml, **limits)
    assert part.kind == "unread"
    return next(finding for finding in part.findings if finding.severity == "error")


def assert_same_channels(found, expected):
    assert found.keys() == expected.keys()
    for name, values in expected.items():
        np.testing.assert_allclose(found[name], values, rtol=1e-9, atol=1e-9, err_msg=name)


def reduced(folder, columns, facts=BOX, series_yaml="", **settings):
    path = folder / "log.csv"
    path.write_text(columns if isinstance(columns, str) else text(columns), encoding="utf-8")
    (folder / "series.yaml").write_text(series_yaml, encoding="utf-8")
    return reduce_log(read_log(path, **facts), **settings)


def codes(reduction):
    return {finding.code for finding in reduction.findings}
