"""What `dvc plots` draws. The file is small and rounded, to be kept in git beside the metrics."""

import csv
import io
from collections.abc import Iterator
from typing import NamedTuple

from soilshear.model.estimate import Estimate
from soilshear.model.project import ProjectResult
from soilshear.model.specimen import SetKey


class _Point(NamedTuple):
    kind: str
    panel: str
    label: str
    x: float | None = None
    y: float | None = None
    low: float | None = None
    high: float | None = None


def plot_points(project: ProjectResult) -> str:
    points = [*_angles(project), *_dilatancy(project), *_envelopes(project)]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_Point._fields)
    # DVC cannot plot a file without rows.
    for point in points or [_Point("none", "", "")]:
        writer.writerow(f"{cell:.2f}" if isinstance(cell, float) else cell for cell in point)
    return text.getvalue()


def _panel(origin: str, material: str, test: str, direction: str) -> str:
    """The origin comes first, so that no cell starts with a name that a spreadsheet could run."""
    return f"{origin}, {test}{', extension' if direction == 'extension' else ''} | {material}"


def _set_panel(key: SetKey) -> str:
    return _panel(key.origin, key.material, key.test, key.direction)


def _angle(panel: str, label: str, status: str, angle: Estimate) -> _Point:
    return _Point(
        "angle", panel, label + ("" if status == "ok" else f" ({status})"), None, angle.value, angle.low, angle.high
    )


def _angles(project: ProjectResult) -> Iterator[_Point]:
    for envelope in project.envelopes:
        key, model = envelope.key, envelope.model
        if envelope.state == "peak" and model.phi_deg:
            yield _angle(_set_panel(key), f"φ, {key.series}/{key.set}", model.status, model.phi_deg)
    for fit in project.critical_state:
        if fit.adopted and fit.estimate and fit.quantity == "phi_cv_deg" and fit.status != "unreliable":
            panel = _panel(fit.key.origin, fit.key.material, fit.key.test, fit.key.direction)
            yield _angle(panel, "φ_cv", fit.status, fit.estimate)


def _dilatancy(project: ProjectResult) -> Iterator[_Point]:
    """The points of each regression of φ_peak on ψ_max."""
    for fit in project.critical_state:
        if fit.method == "phi_psi" and fit.stress_level_kpa is None:
            panel = _panel(fit.key.origin, fit.key.material, fit.key.test, fit.key.direction)
            yield from (_Point("dilatancy", panel, f"specimen {each.specimen}", each.x, each.y) for each in fit.points)


def _envelopes(project: ProjectResult) -> Iterator[_Point]:
    for point in project.envelope_points:
        if point.state == "peak" and point.used:
            yield _Point(
                "strength", _set_panel(point.key), f"specimen {point.specimen}", point.normal_kpa, point.shear_kpa
            )
    for envelope in project.envelopes:
        key, model = envelope.key, envelope.model
        if envelope.state == "peak" and model.line:
            for stress_kpa in (model.stress_min_kpa, model.stress_max_kpa):
                strength_kpa = model.line.intercept_kpa + model.line.slope * stress_kpa
                yield _Point("envelope", _set_panel(key), f"set {key.series}/{key.set}", stress_kpa, strength_kpa)
