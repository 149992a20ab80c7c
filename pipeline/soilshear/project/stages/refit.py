"""refit: the papers' relations and the researcher's own, on the papers' tables and on the laboratory's results."""

from pathlib import Path

from soilshear.model.settings import Settings
from soilshear.model.wording import counted
from soilshear.papers.data_set import data_sets
from soilshear.papers.fit_rows import coefficient_metrics, fit_rows
from soilshear.papers.refitting import refit_papers
from soilshear.project.relation_files import read_relations
from soilshear.storage.files import write_json
from soilshear.tables import results as tables
from soilshear.tables.csv_files import read_table, write_table
from soilshear.tables.fit_tables import FIT_TABLES
from soilshear.tables.schemas import require_valid


def run(root: Path, settings: Settings) -> str:
    found = data_sets(
        series=read_table(root, tables.SERIES),
        specimens=read_table(root, tables.SPECIMENS),
        stages=read_table(root, tables.STAGES),
        materials=read_table(root, tables.MATERIALS),
        printed=read_table(root, tables.PRINTED_VALUES),
        envelopes=read_table(root, tables.ENVELOPES),
        critical_state=read_table(root, tables.CRITICAL_STATE),
        settings=settings.refit,
    )
    results = refit_papers(read_relations(root).catalogue.papers, found)
    rows = fit_rows(results)
    for table in FIT_TABLES:
        require_valid(table, rows[table])
        write_table(root, table, rows[table])
    write_json(root / tables.COEFFICIENT_METRICS, coefficient_metrics(results))
    return f"{counted(sum(len(result.refits) for result in results), 'comparison')} with a relation"
