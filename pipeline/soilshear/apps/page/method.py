"""A series' failure criterion and corrections, which are kept in its series.yaml."""

from dataclasses import dataclass, field
from typing import Any, get_args

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from soilshear.apps.page.answer_form import typed_setting
from soilshear.apps.page.context import named_series, workspace
from soilshear.model.findings import InputError
from soilshear.model.settings import ExtractSettings
from soilshear.model.wording import CRITERIA
from soilshear.project.editing.answers import put
from soilshear.project.editing.stored import EditConflictError, EditError, Stored, read_stored, require_unchanged, save
from soilshear.project.editing.yaml_file import edited_yaml
from soilshear.project.in_memory.series_reader import in_workspace, sheet_name
from soilshear.project.raw_data import load_profiles
from soilshear.project.workspace import load_settings
from soilshear.readers.series import Series
from soilshear.readers.series_folder import read_series_yaml

routes = Blueprint("method", __name__)


@dataclass(frozen=True)
class _Field:
    """`name` is the path of its key in series.yaml."""

    name: str
    label: str
    hint: str = ""
    choices: dict[str, str] = field(default_factory=dict)


_CRITERIA = {name: CRITERIA[name] for name in get_args(ExtractSettings.model_fields["failure_criterion"].annotation)}
_FIELDS = (
    _Field("settings.extract.failure_criterion", "Failure", choices=_CRITERIA),
    _Field("settings.extract.limit_displacement_mm", "Limit of displacement (mm)", "Shear box, if failure has a limit"),
    _Field("settings.extract.limit_strain_pct", "Limit of axial strain (%)", "Triaxial, if failure has a limit"),
    _Field("settings.smooth.area_correction", "Area", "Shear box", {"false": "Initial area", "true": "Contact area"}),
    _Field(
        "settings.smooth.membrane_thickness_mm", "Membrane thickness (mm)", "Triaxial. With 0 there is no correction."
    ),
    _Field("settings.smooth.membrane_modulus_kpa", "Membrane modulus (kPa)"),
    _Field(
        "settings.smooth.filter_coverage_pct",
        "Perimeter under filter strips (%)",
        "Triaxial. With 0 there is no correction.",
    ),
    _Field("settings.smooth.filter_load_kn_per_m", "Load on filter strips (kN/m)"),
)


@routes.get("/sheet/method")
def show() -> str:
    return _screen({}, "")


@routes.post("/sheet/method")
def change() -> Response | tuple[str, int]:
    """Only what was changed is written, so the rest still follows the workspace's settings."""
    form, stored = request.form, _stored()
    typed = {each.name: form[each.name] for each in _FIELDS if form[each.name] != form[f"was:{each.name}"]}

    def fill(document: Any) -> None:
        for name, text in typed.items():
            put(document, tuple(name.split(".")), typed_setting(text))

    try:
        if typed:
            require_unchanged(stored, form["stamp"])
            content = edited_yaml(stored, fill)
            read_series_yaml(content, load_profiles(workspace()))
            save(workspace(), stored.name, content, stored.stamp)
    except EditConflictError:
        message = f"{stored.name} was changed elsewhere, so nothing was saved. Check these values, then save again."
        return _screen(typed, message), 409
    except (EditError, InputError) as error:
        message = error.finding.message if isinstance(error, InputError) else str(error)
        for each in _FIELDS:
            message = message.replace(each.name.removeprefix("settings."), each.label)
        return _screen(typed, f"{message} Nothing was saved."), 400
    if "next" in form:
        return redirect(url_for("run.show", series=named_series()[0]), 303)
    return redirect(url_for("method.show", series=named_series()[0], saved=stored.name if typed else None), 303)


def _stored() -> Stored:
    series, files = named_series()
    return read_stored(workspace(), in_workspace(series, sheet_name(files, "series")))


def _screen(typed: dict[str, str], message: str) -> str:
    stored = _stored()
    config = read_series_yaml(stored.content, load_profiles(workspace())) if stored.content else Series()
    settings = load_settings(workspace()).overridden(config.settings.model_dump())
    values = {}
    for each in _FIELDS:
        _, section, key = each.name.split(".")
        value = getattr(getattr(settings, section), key)
        values[each.name] = str(value).lower().removesuffix(".0")
    changed_elsewhere = {name for name in typed if values[name] != request.form[f"was:{name}"]}
    return render_template(
        "method.html",
        series=named_series()[0],
        kind="method",
        stamp=stored.stamp,
        fields=_FIELDS,
        values=values,
        typed=typed,
        changed_elsewhere=changed_elsewhere,
        message=message,
        saved=request.args.get("saved"),
    )
