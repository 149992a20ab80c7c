"""Keeping what was answered about a layout as the machine's profile, for every series."""

from dataclasses import replace
from typing import Any

from soilshear.model.table_use import TableUse
from soilshear.project.editing.answers import put
from soilshear.project.editing.new_logs import check_name
from soilshear.project.editing.stored import EditError, Stored, read_stored
from soilshear.project.editing.yaml_file import edited_yaml
from soilshear.project.graph import PROFILES
from soilshear.project.in_memory.series_reader import SeriesReader
from soilshear.readers.configuration import load_model
from soilshear.readers.contents import read_contents
from soilshear.readers.series import Profile
from soilshear.readers.unused_settings import BEFORE_THE_HEADER

_OF_ONE_JOB = ("last_line", "one_specimen", "stress_from_name", "profile", "result_columns", "ags")


def profile_headers(table: TableUse | None) -> list[str]:
    return list(dict.fromkeys(text for text in table.headers if text and not text.isdecimal())) if table else []


def new_profile(reader: SeriesReader, file: str, table: TableUse | None, name: str) -> Stored:
    """Only how to read the columns is kept: the kind of test and the specimen's details differ from job to job."""
    check_name(name)
    stored = read_stored(reader.root, f"{PROFILES}/{name}.yaml")
    taken = {key.rpartition("/")[2].rsplit(".y", 1)[0].casefold() for key in reader.series.folder.profiles}
    if name.casefold() in taken:
        raise EditError(f"There is already a profile called `{name}`, which was kept. Choose another name.")
    headers = profile_headers(table)
    if len(headers) < 2:
        raise EditError("A profile is recognised by its headers, and this file has too few. Leave the name empty.")
    description = reader.series.folder.describe(file, file, file, None)
    options = description.request.options
    read = options.model_dump(
        mode="json", by_alias=True, exclude_unset=True, exclude={*_OF_ONE_JOB, *BEFORE_THE_HEADER}
    )
    # A gauge's zero belongs to the test on which it was read.
    for channel in options.columns:
        put(read, ("columns", channel, "zero"), None)
    if not read:
        raise EditError("Nothing was answered about the columns, so no profile is needed. Leave the name empty.")

    def fill(document: Any) -> None:
        document.update(version=1, match=headers, read=read)

    content = edited_yaml(stored, fill)
    profiles = reader.series.folder.profiles | {stored.name: load_model(content, Profile)}
    with_profile = replace(description, request=replace(description.request, profiles=profiles))
    records = read_contents((reader.folder / file).read_bytes(), with_profile, reader.settings.ingest).records.values()
    if not any(record.specimen.source.layout == stored.name for record in records):
        raise EditError(
            "A profile would not be used for this file: it is not read yet, or another profile fits its header. "
            "Answer the open questions first, or leave the name empty."
        )
    return Stored(stored.name, content)
