"""The manual against the product: its links, its examples, and its lists of names."""

import re

import pytest
import yaml

from logs import box, text
from soilshear.apps.findings_page import findings_page
from soilshear.model.channels import DIMENSIONS
from soilshear.model.units import FACTORS
from soilshear.papers.own.declaration import RelationFile
from soilshear.papers.own.formula import FUNCTIONS
from soilshear.readers.configuration import load_model
from soilshear.readers.series import ColumnMapping, Profile, ReadOptions, Series
from soilshear.tables import results as tables
from soilshear.tables.sheets import DETAILS, SPECIMENS_SHEET
from workspaces import CHECKOUT

PAGES = {path: path.read_text(encoding="utf-8") for path in [*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/*.md")]}


def _page(name):
    return PAGES[CHECKOUT / f"docs/{name}.md"]


def _blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def test_every_link_leads_somewhere():
    for path, page in PAGES.items():
        for address, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page):
            target = (path.parent / address).resolve() if address else path
            assert target.exists(), f"{path.name} links to {address}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", PAGES[target].lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


def test_the_table_of_finding_codes_is_up_to_date():
    assert _page("findings") == findings_page(), "Run `make example`."


def test_the_readme_lists_every_page():
    readme = PAGES[CHECKOUT / "README.md"]
    assert [path.name for path in CHECKOUT.glob("docs/*.md") if f"(docs/{path.name})" not in readme] == []


def test_every_yaml_example_is_valid():
    blocks = [block for page in PAGES.values() for block in _blocks(page, "yaml")]
    assert len(blocks) >= 4
    for block in blocks:
        keys = yaml.safe_load(block)
        load_model(block.encode(), RelationFile if "formula" in keys else Profile if "match" in keys else Series)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("formats", [*DIMENSIONS, *(column.name for column in SPECIMENS_SHEET)]),
        ("formats", [*ReadOptions.model_fields, *(f.alias or n for n, f in ColumnMapping.model_fields.items())]),
        (
            "formats",
            [unit for kind in ("length", "area", "volume", "force", "stress", "strain") for unit in FACTORS[kind]],
        ),
        ("outputs", set(tables.SPECIMENS.names) - {column.name for column in DETAILS}),
        ("outputs", [*tables.ENVELOPES.names, *tables.CRITICAL_STATE.names, *tables.FINDINGS.names]),
        ("outputs", tables.MODELS.names),
        ("adding-a-paper", [*FUNCTIONS, *(RelationFile.model_fields.keys() - {"version"})]),
    ],
)
def test_the_reference_names_everything(page, names):
    assert sorted(name for name in names if f"`{re.sub('_(low|high)$', '', name)}`" not in _page(page)) == []


def test_the_technicians_guide_leads_to_an_envelope(lab):
    guide = _page("technicians")
    lab.write("dune-sand/specimens.csv", _blocks(guide, "csv")[0])
    (lab.root / "configs/profiles/old-shear-box.yaml").write_text(_blocks(guide, "yaml")[0])
    for number, normal_kpa in enumerate((50, 100, 200), 1):
        travel_mm, force_n, rise_mm = box(normal_kpa, 12, number).values()
        columns = {"LVDT 1": travel_mm, "LVDT 2": -rise_mm, "Ring": force_n / 1.62}
        lab.write(f"dune-sand/test{number}.csv", text(columns))
    assert list(lab.run().specimens().psi_max_deg) == pytest.approx([12] * 3, abs=0.5)
    assert lab.envelope(set="dense").n == 3
