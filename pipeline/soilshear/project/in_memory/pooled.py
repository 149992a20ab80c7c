"""A series' results as the next run will give them, with every series whose specimens a run pools with its own."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from soilshear.model.findings import WorkspaceError
from soilshear.model.grouping import grouped
from soilshear.model.material import Materials
from soilshear.model.project import InputFile, ProjectResult
from soilshear.model.results import ShearCurve, SpecimenResult
from soilshear.model.review import ReviewedFinding
from soilshear.model.settings import Settings
from soilshear.project.graph import PROFILES, RAW_DATA
from soilshear.project.in_memory.remembered import Outline, Reducible, data_files, present_sha256
from soilshear.project.joining import joined_specimens
from soilshear.project.names import with_settled_names
from soilshear.project.raw_data import OpenSeries, list_series, load_profiles, open_series
from soilshear.project.workspace import load_settings
from soilshear.readers.unused_settings import Use
from soilshear.reduction.analysis import Context, analyse
from soilshear.tables import results as tables
from soilshear.tables.columns import Row
from soilshear.tables.csv_files import read_table
from soilshear.tables.specimen_rows import specimen_row


@dataclass(frozen=True)
class Pooled:
    """In `project`, only this series' sets and materials are whole. `reducibles` are its specimens, by name."""

    series: OpenSeries
    settings: Settings
    project: ProjectResult
    reducibles: dict[str, Reducible]

    @property
    def specimens(self) -> dict[str, SpecimenResult]:
        return {each.specimen.name: each for each in self.project.specimens if each.specimen.name in self.reducibles}

    @property
    def findings(self) -> list[ReviewedFinding]:
        """Those on its own files, which its accepted.csv can name."""
        files = {self.series.prefix + file for file in self.series.folder.files}
        return [each for each in self.project.findings if each.finding.source_file in files]

    def curves(self, specimen: str) -> list[ShearCurve]:
        return self.reducibles[specimen].with_curves().curves


def analyse_series(root: Path, name: str, unsaved: Mapping[str, bytes] | None = None) -> Pooled:
    """`unsaved` holds the content of sheets, by their names in the series' folder."""
    raw_data, settings, profiles = root / RAW_DATA, load_settings(root), load_profiles(root)
    unsaved, folders = unsaved or {}, list_series(raw_data)
    folders[name] = sorted({*folders[name], *unsaved})
    every = {
        folder: open_series(raw_data, folder, files, profiles, settings.ingest, unsaved if folder == name else None)
        for folder, files in folders.items()
    }
    hashes = {
        source_file: present_sha256(raw_data, source_file, settings.ingest)
        for series in every.values()
        for source_file in _source_files(series)
    }
    hashes |= {every[name].prefix + file: hashlib.sha256(content).hexdigest() for file, content in unsaved.items()}

    def read(folder: str) -> list[Outline]:
        return [file.outline() for file in data_files(raw_data, every[folder], settings.ingest)]

    own_ties, known = _ties(_rows(read(name))), _ingested_if_unchanged(root, every, hashes)
    outlines = {
        folder: read(folder)
        for folder in every
        if folder == name or own_ties & _ties(known[folder] if folder in known else _rows(read(folder)))
    }
    materials, reducibles = _reducibles(every, outlines, settings)
    results = [each.result() for each in reducibles]
    own = every[name]
    uses = [
        Use(member.file.description.file, member.record.specimen, outline.is_workbook)
        for outline in outlines[name]
        for member in outline.members
    ]
    context = Context(
        materials=materials,
        acceptances=own.acceptances,
        inputs=[InputFile(source_file=file, role=own.role(file), sha256=sha256) for file, sha256 in hashes.items()],
        findings=[
            *own.findings,
            *(each for file in outlines[name] for each in file.findings),
            *own.unused_settings(uses),
        ],
    )
    return Pooled(
        own,
        settings,
        analyse(results, context, settings.validation),
        {each.record.specimen.name: each for each in reducibles if each.record.specimen.series == own.folder.name},
    )


def _source_files(series: OpenSeries) -> list[str]:
    return [series.prefix + file for file in series.folder.files]


def _rows(outlines: Iterable[Outline]) -> list[Row]:
    return [specimen_row(member.record.specimen) for outline in outlines for member in outline.members]


def _ties(specimens: Iterable[Row]) -> set[str]:
    """A material's specimens share a critical state, and a copy of a log is flagged wherever it lies."""
    return {
        " ".join(row[name].casefold().split())
        for row in specimens
        for name in ("material", "readings_sha256", "source_sha256")
        if name in row
    }


def _ingested_if_unchanged(
    root: Path, every: Mapping[str, OpenSeries], hashes: Mapping[str, str | None]
) -> dict[str, list[Row]]:
    """The last run's specimens of each series that is as it was then, which spares reading the unrelated ones."""
    try:
        recorded = {row["source_file"]: row.get("sha256") for row in read_table(root, tables.INPUTS)}
        ingested = grouped(read_table(root, tables.INGESTED), lambda row: row["series"])
    except WorkspaceError:
        return {}
    # Ingest writes its inputs first, so if they are the newer of the two, it has not finished.
    began, ended = ((root / table.path).stat().st_mtime_ns for table in (tables.INPUTS, tables.INGESTED))
    profiles = [path for path in (root / PROFILES, *(root / PROFILES).glob("*")) if path.exists()]
    if began > ended or any(path.stat().st_mtime_ns > began for path in profiles):
        return {}
    removed = recorded.keys() - hashes.keys()
    return {
        folder: rows
        for folder, series in every.items()
        if (rows := ingested[series.folder.name])
        and all(hashes[file] and recorded.get(file) == hashes[file] for file in _source_files(series))
        and not any(file.startswith(series.prefix) for file in removed)
        and all(row["kind"] != "unread" for row in rows)
    }


def _reducibles(
    every: Mapping[str, OpenSeries], outlines: Mapping[str, list[Outline]], settings: Settings
) -> tuple[Materials, list[Reducible]]:
    members = [member for files in outlines.values() for outline in files for member in outline.members]
    specimens = list(joined_specimens([each.record for each in members], [each.has_log for each in members]))
    described, records = with_settled_names(
        (each for series in every.values() for each in series.materials), (record for record, _ in specimens)
    )
    materials = Materials(described)
    by_series = {
        every[name].folder.name: settings.overridden(every[name].folder.config.settings.model_dump())
        for name in outlines
    }
    reducibles = []
    for record, (_, positions) in zip(records, specimens, strict=True):
        stages, specimen = [members[position] for position in positions], record.specimen
        reducibles.append(Reducible(stages, record, materials.of(specimen), by_series[specimen.series]))
    return materials, reducibles
