"""What each stage reads and writes. dvc.yaml and the caches' code versions both follow from this."""

import hashlib
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path

from soilshear.tables import results as tables
from soilshear.tables.columns import Table
from soilshear.tables.fit_tables import FIT_TABLES
from soilshear.version import __version__

PACKAGE = Path(__file__).parents[1]
PARAMS = "configs/params.yaml"
PROFILES = "configs/profiles"
RELATIONS = "configs/relations"
RAW_DATA = "raw_data"
REPORT = "processed/report"
PLOT_POINTS = "processed/metrics/plots.csv"
_SHARED_CODE = ("version.py", "model", "mechanics", "methods", "tables", "storage", "project/common.py")
_REDUCTION = ("signal", "checks", "reduction", "project/idle_settings.py")
_RAW_FILES = ("project/raw_data.py", "project/dvc/data.py", "project/names.py", "project/joining.py")
_METRICS = ("project/metrics.py", "project/plot_points.py")
_RELATION_FOLDER = "project/relation_folder.py"
_OWN_RELATIONS = ("readers", "project/relation_files.py", _RELATION_FOLDER)


@dataclass(frozen=True)
class Stage:
    """`code` is relative to the package. `kept` outputs are also caches, so DVC must not delete them.

    `params` are the sections of params.yaml that it uses, by default its own.
    """

    name: str
    code: tuple[str, ...]
    reads: tuple[Table | str, ...]
    writes: tuple[Table, ...]
    kept: str = ""
    metrics: str = ""
    plotted: str = ""
    params: tuple[str, ...] = ()

    @property
    def all_code(self) -> tuple[str, ...]:
        return (*_SHARED_CODE, f"project/stages/{self.name}.py", *self.code)


_RESULTS = (
    tables.SPECIMENS,
    tables.STAGES,
    tables.MATERIALS,
    tables.PRINTED_VALUES,
    tables.ENVELOPES,
    tables.ENVELOPE_POINTS,
    tables.CRITICAL_STATE,
    tables.CRITICAL_POINTS,
    tables.MODELS,
    tables.DECISIONS,
    tables.FINDINGS,
)
STAGES = {
    stage.name: stage
    for stage in (
        Stage(
            "ingest",
            ("readers", *_RAW_FILES, "signal", _RELATION_FOLDER),
            (RAW_DATA, PROFILES),
            (
                tables.INPUTS,
                tables.SERIES,
                tables.INGESTED,
                tables.INGESTED_MATERIALS,
                tables.ACCEPTANCES,
                tables.INGEST_FINDINGS,
            ),
            kept=tables.LOGS_PACK,
        ),
        Stage(
            "smooth",
            _REDUCTION,
            (tables.SERIES, tables.INGESTED, tables.LOGS_PACK),
            (tables.SMOOTHED, tables.SMOOTH_FINDINGS),
            kept=tables.CURVES_PACK,
        ),
        Stage(
            "extract",
            _REDUCTION,
            (tables.SERIES, tables.INGESTED, tables.INGESTED_MATERIALS, tables.SMOOTHED, tables.CURVES_PACK),
            (tables.EXTRACTED_STATES, tables.EXTRACTED_STAGES, tables.EXTRACT_FINDINGS),
            kept=tables.VALUES_PACK,
        ),
        Stage(
            "validate",
            ("strength", "checks", "papers", "reduction", *_METRICS, *_OWN_RELATIONS),
            (
                RELATIONS,
                tables.INPUTS,
                tables.SERIES,
                tables.INGESTED,
                tables.INGESTED_MATERIALS,
                tables.ACCEPTANCES,
                tables.INGEST_FINDINGS,
                tables.SMOOTHED,
                tables.SMOOTH_FINDINGS,
                tables.EXTRACTED_STATES,
                tables.EXTRACTED_STAGES,
                tables.EXTRACT_FINDINGS,
            ),
            _RESULTS,
            metrics=tables.PARAMETER_METRICS,
            plotted=PLOT_POINTS,
        ),
        Stage(
            "refit",
            ("strength", "papers", *_OWN_RELATIONS),
            (
                RELATIONS,
                tables.SERIES,
                tables.SPECIMENS,
                tables.STAGES,
                tables.MATERIALS,
                tables.PRINTED_VALUES,
                tables.ENVELOPES,
                tables.CRITICAL_STATE,
            ),
            FIT_TABLES,
            metrics=tables.COEFFICIENT_METRICS,
        ),
        Stage(
            "report",
            ("outputs", "checks", "strength", "project/stored_results.py", "project/open_workbook.py"),
            (PARAMS, tables.INPUTS, tables.SERIES, tables.SMOOTHED, tables.CURVES_PACK, *_RESULTS, *FIT_TABLES),
            (),
            kept=REPORT,
            # The provenance page shows every setting. DVC cannot hash a date, so `report` counts through the file.
            params=("ingest", "smooth", "extract", "validate", "refit"),
        ),
    )
}


def source_digest(*relative_paths: str) -> str:
    digest = hashlib.sha256()
    for start in (PACKAGE / relative for relative in relative_paths):
        for path in sorted(start.rglob("*"), key=Path.as_posix) if start.is_dir() else [start]:
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.relative_to(PACKAGE).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def software_stamp() -> str:
    code = sorted({item for stage in STAGES.values() for item in stage.all_code})
    return f"soilshear {__version__} {source_digest(*code)}"


@cache
def code_version(stage: str, *libraries: str) -> str:
    """Changes whenever the stage's code or one of the libraries that shape its results does."""
    return " ".join([source_digest(*STAGES[stage].all_code), *map(version, libraries)])
