"""A user's script for release 0.1.0. Run in the workspace beside it, it prints what each call gives as JSON."""

import json
import tempfile
from pathlib import Path

import soilshear
from soilshear import Finding, InputError, Reduction, SpecimenLog


def attributes(record, names):
    return {name: getattr(record, name) for name in names.split()}


def frame(table):
    return {"index": table.index.name, "rows": len(table), "line": int(table.index[40]), **table.iloc[40].to_dict()}


def finding(found):
    assert isinstance(found, Finding)
    assert found.message in str(found)
    return attributes(found, "severity code source_file line specimen")


def reduced(path, settings=None, **keywords):
    log = soilshear.read_log(path, **keywords)
    reduction = soilshear.reduce_log(log, **settings or {})
    assert isinstance(log, SpecimenLog)
    assert isinstance(reduction, Reduction)
    assert isinstance(reduction.values, dict)
    return {
        **attributes(log, "name test"),
        "readings": frame(log.readings),
        "log_findings": {found.code: finding(found) for found in log.findings},
        "values": reduction.values,
        "curve": frame(reduction.curve),
        "findings": {found.code: finding(found) for found in reduction.findings},
    }


def predicted(*arguments, **keywords):
    prediction = soilshear.predict(*arguments, **keywords)
    warned = any(isinstance(warning, str) for warning in prediction.warnings)
    return attributes(prediction, "relation quantity unit value low high origin inputs") | {"warned": warned}


def raised(call, *arguments, **keywords):
    try:
        call(*arguments, **keywords)
    except ValueError as error:
        return finding(error.finding) if isinstance(error, InputError) else "ValueError"
    return None


def second_part():
    """Two of the logs in one table."""
    lines = ["Specimen,Horizontal displacement (mm),Vertical displacement (mm; contraction positive),Shear force (N)"]
    for part, name in (("A", "medium_050"), ("B", "medium_100")):
        lines += [f"{part},{line}" for line in Path(f"raw_data/box/{name}.csv").read_text("utf-8").splitlines()[2:]]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "both.csv").write_text("\n".join(lines) + "\n", "utf-8")
        Path(folder, "series.yaml").write_text("origin: simulated\nread: {split_by: Specimen}\n", "utf-8")
        log = soilshear.read_log(Path(folder, "both.csv"), part="B", width_mm=60, normal_stress_kpa=100)
        return frame(log.readings)


assert isinstance(soilshear.__version__, str)
BOX = "raw_data/box/dense_100.csv"
given = {
    "box": reduced(BOX),
    "box_with_keywords": reduced(Path(BOX), {"window_mm": 2, "area_correction": True}, normal_stress_kpa=110),
    "box_at_a_limit": reduced(BOX, {"failure_criterion": "limit", "limit_displacement_mm": 8}),
    "drained": reduced("raw_data/triaxial/cd_100.csv"),
    "undrained": reduced("raw_data/triaxial/cu_200.csv"),
    "part": second_part(),
    "envelope": soilshear.fit_envelope([50, 100, 200], [47.1, 85.3, 166.0]),
    "triaxial_envelope": soilshear.fit_envelope(normal_kpa=[140, 260, 490], shear_kpa=[90, 160, 291], triaxial=True),
    "published": predicted("bensoula2015:4.2", {"fines_pct": 20, "void_ratio": 0.6}),
    "out_of_range": predicted("yousefpour:10", {"psi_max_deg": 40}),
    "refitted": predicted(
        "bolton1986:1",
        {"psi_max_deg": 9, "phi_cv_deg": 32},
        refit=".",
        dataset="box",
        group="Simulated sand, direct_shear",
    ),
    "relations": {
        relation.name: {
            **attributes(relation, "output published refittable"),
            "inputs": dict.fromkeys(relation.inputs, True),
            "described": bool(relation.title and relation.citation) and isinstance(relation.validity, str),
        }
        for relation in soilshear.relations()
    },
    "rejected": raised(reduced, BOX, normal_stress_kpa=5000),
    "unknown_column": raised(soilshear.read_log, BOX, widht_mm=60),
    "unknown_setting": raised(reduced, BOX, {"window": 2}),
    "unequal_lists": raised(soilshear.fit_envelope, [50, 100], [40]),
    "unknown_relation": raised(soilshear.predict, "no_such_paper:1", {}),
}
print(json.dumps(given, indent=1))
