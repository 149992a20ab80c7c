"""The certificate's items: from the sheets to the tables, the report and results.ags."""

import datetime
import io

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from pydantic import ValidationError
from pytest import approx

from ags_files import ags, exported, specimen
from logs import BOX_YAML, CYLINDER, RISE, box, drained, reduced, text
from soilshear.model.certificate_items import CertificateItems
from soilshear.model.report_settings import ReportSettings
from soilshear.readers.ags.groups import read_groups
from soilshear.tables.sheets import CERTIFICATE_ITEMS, ITEM_NAMES
from workspaces import Lab, real

_OURS = {"laboratory": "This laboratory", "accreditation": "Its accreditation"}
_POINTS = {"specimen": ["a", "b", "c"], "normal_stress_kpa": [50, 100, 200], "tau_peak_kpa": [41.5, 72.5, 134.5]}
_OLDER_COLUMNS = {
    "description": ["grey", "brown", "#REF!"],
    "Description": "again",
    "descriptions": "x",
    "condition": "wet",
    "conditions": "x",
    "tested_at": "noon",
    "Date": "1.2.2030",
    "operator": "x",
    "machine_no": 2,
    "gs_assumed": 2.65,
    "Bulk density (kN/m3)": 19,
    "bulk_density_g_cm3": ["1,95", "1950", "not taken"],
    "Final water content": 20,
}


def _csv(columns):
    return pd.DataFrame(columns).to_csv(index=False)


def _outcome(lab):
    results = lab.run().specimens().drop(columns=[*ITEM_NAMES, "source_sha256"])
    raised = lab.findings().query("severity != 'note'")
    return results.to_csv(), lab.table("envelopes").to_csv(), sorted(raised.code)


def test_the_record_and_the_columns_are_the_same():
    assert list(vars(CertificateItems())) == [column.name for column in CERTIFICATE_ITEMS]


@pytest.mark.slow
def test_an_older_sheets_own_columns_change_no_result(lab, tmp_path):
    plain = Lab(tmp_path / "plain").add_boxes()
    plain.write("points/table.csv", _csv(_POINTS))
    lab.add_boxes(**_OLDER_COLUMNS).write("points/table.csv", _csv(_POINTS | _OLDER_COLUMNS))
    assert _outcome(lab) == _outcome(plain)
    assert set(lab.specimens().status) == {"ok"}
    assert list(lab.specimens().description.fillna("")) == ["grey", "brown", ""] * 2
    assert lab.findings("bad_value", "note").message.str.contains("gs_assumed is `2.65`").any()


def test_a_condition_that_parts_the_points_is_still_asked_about(lab):
    points = {"normal_stress_kpa": [50, 100] * 2, "tau_peak_kpa": [30, 60, 45, 90], "condition": list("aabb")}
    lab.write("points/table.csv", _csv(points))
    assert "`condition`" in lab.run().findings("mixed_sets").message.iloc[0]


def test_items_that_differ_raise_nothing(lab):
    lab.write("sand/t1.csv", "Soil,In the header\n" + text(box()))
    lab.write("sand/specimens.csv", "file,description,tested_on\nt1.csv,Sand,1 May\nt1.csv,Sand,2 May\n")
    stated = BOX_YAML.replace("}", ", description: x, received_on: 01.04.30, gs_assumed: no}")
    lab.write("sand/series.yaml", stated + "read: {values: {description: {label: Soil}}}\n")
    (row,) = lab.run().specimens().itertuples()
    assert (row.description, row.tested_on, row.received_on, row.gs_assumed) == (
        "Sand",
        "1 May; 2 May",
        "01.04.30",
        "no",
    )
    assert not {"duplicate_row", "sources_disagree", "setting_unused"} & set(lab.findings().code)


def test_a_workbooks_date_cells(lab):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["file", "Sampled on", "Tested on"])
        sheet.write_row(1, 0, ["t1.csv", datetime.date(2030, 1, 2), datetime.datetime(2030, 3, 4, 14, 30)])
    for name, data in (("t1.csv", text(box())), ("series.yaml", BOX_YAML), ("specimens.xlsx", content.getvalue())):
        lab.write(f"sand/{name}", data)
    assert list(lab.run().specimens().iloc[0][["sampled_on", "tested_on"]]) == ["2030-01-02", "2030-03-04"]


@pytest.mark.slow
def test_an_added_item_gives_the_bytes_of_a_cold_run(lab):
    before = lab.add_boxes().run("report").outputs()
    after = lab.add_boxes(description="<b>Grey</b> sand").run("report").outputs()
    assert after == lab.cold_outputs()
    assert after["cache/curves.zip"] == before["cache/curves.zip"]
    assert sum(b"&lt;b&gt;Grey&lt;/b&gt; sand" in page for page in after.values()) >= 3


@pytest.mark.parametrize("path", ["../logo.png", "/logo.png", "C:\\logo.png", "configs\\..\\..\\a.svg", "logo.gif"])
def test_a_logo_is_a_picture_within_the_workspace(path):
    with pytest.raises(ValidationError, match="must"):
        ReportSettings(logo=path)
    assert ReportSettings(logo="configs\\Logo.PNG").logo == "configs/Logo.PNG"


def test_the_rise_at_failure_is_the_logs(tmp_path):
    columns = box(psi_max_deg=15)
    values = reduced(tmp_path, columns).values
    rise_mm = np.interp(values["failure_displacement_mm"], next(iter(columns.values())), columns[RISE])
    assert abs(rise_mm) > 0.05
    assert values["dilation_failure_mm"] == approx(rise_mm, abs=0.01)


@pytest.mark.slow
def test_our_own_tests(lab):
    items = {"description": "Sand", "preparation": "Tamped", "departures": ["Slow", "", "Late"], "gs_assumed": "yes"}
    items |= {"condition": "Air dry", "failure_mode": "Plane", "sampled_on": "2030-01-02", "sampling_method": "Dug"}
    weighing = {"height_mm": 25, "settlement_mm": 0, "wet_mass_g": 162, "water_content_pct": 20, "gs": 2.7}
    lab.add_boxes(location_id="A", sample_top_m=1, final_water_content_pct=22.5, **items, **weighing)
    lab.add_boxes("bought", location_id="B", sample_top_m=1, source_laboratory="Another laboratory")
    columns = drained()
    columns["Volume change (cm3; dilation positive)"] = 0.4 * columns["Axial displacement (mm)"]
    lab.write("cell/t.csv", text(columns))
    sheet = CYLINDER | {"test": "triaxial_cd", "location_id": "C", "sample_top_m": 1, "sampled_on": "2/1/30"}
    sheet |= {"settlement_mm": 1, "drained_volume_mm3": 3927, "dry_mass_g": 294.52, "wet_mass_g": 353.43, "gs": 2.7}
    sheet |= {"condition": "remoulded", "failure_mode": "Bulge + plane", "saturation_method": "Back pressure"}
    lab.write("cell/specimens.csv", _csv({"file": ["t.csv"]} | sheet))
    lab.set("smooth", membrane_thickness_mm=0.3, membrane_modulus_kpa=1400)
    groups = exported(lab.set("smooth", filter_coverage_pct=50, filter_load_kn_per_m=0.19).set("report", **_OURS))

    def fields(group, location, *endings):
        row = next(row for row in groups[group] if row["LOCA_ID"] == location)
        return [row[ending if "_" in ending else f"{group}_{ending}"] for ending in endings]

    assert fields("SAMP", "A", "DTIM", "TECH") == ["2030-01-02", "Dug"]
    assert fields("SAMP", "C", "DTIM") == [""]
    assert fields("SHBG", "A", "SPEC_DESC", "SPEC_PREP", "CONS", "DEV") == ["Sand", "Tamped", "Air dry", "Slow; Late"]
    assert fields("SHBG", "A", "LAB", "CRED") == fields("TREG", "C", "LAB", "CRED") == list(_OURS.values())
    assert fields("SHBG", "B", "LAB", "CRED") == ["Another laboratory", ""]
    assert fields("SHBT", "A", "BDEN", "DDEN", "PDEN", "MCF") == ["1.80", "1.50", "#2.70", "22.5"]
    assert "Mode of failure: Plane." in fields("SHBT", "A", "REM")[0]
    results = lab.specimens().set_index("specimen")
    assert float(*fields("SHBT", "A", "PDIN")) == approx(-results.dilation_failure_mm["sand/t1"], abs=0.0051)
    assert fields("TREG", "C", "COND") + fields("TRET", "C", "MODE", "SAT") == [
        "REMOULDED",
        "Bulge + plane",
        "Back pressure",
    ]
    found = [float(each) for each in fields("TRET", "C", "BDEN", "IMC", "SATR", "BACK", "VERT", "VOLM")]
    assert found == [1.8, 20, approx(67.5, abs=0.6), 300, 1, 2]
    strain_pct, diameter_mm = results.failure_strain_pct["cell/t"], 50 * (0.98 / 0.99) ** 0.5
    assert strain_pct > 2
    volume_pct = -100 * 0.4 * strain_pct * 0.99 / (0.98 * 196.35)
    expected = [volume_pct, 4 * 1400 * 0.3 * strain_pct / 100 / diameter_mm, 4 * 0.19 * 0.5 / diameter_mm * 1000]
    assert [float(each) for each in fields("TRET", "C", "STV", "MEMB", "FILC")] == approx(expected, abs=0.06)


@pytest.mark.slow
def test_a_source_laboratorys_fields_pass_through(lab):
    groups = exported(lab.add_real("bgs_ags4").set("report", **_OURS))
    keys = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF")
    kept, lost = set(), set()
    for path in real("bgs_ags4").glob("*.ags"):
        names = ["SHBG", "SHBT", "TREG", "TRET", "TRIG", "TRIT"]
        for name, rows in read_groups(path.read_text(encoding="latin-1").splitlines(), names).items():
            for row in rows:
                own = [key for key in (*keys, f"{name}_TESN") if key in row.fields]
                for left in (each for each in groups[name] if all(each[key] == row.fields[key] for key in own)):
                    for heading in filter(row.text, row.fields):
                        (kept if _is_kept(row.text(heading), left, heading) else lost).add(heading)
    assert lost <= {"SHBG_PCOH", "SHBG_PHI", "SHBG_RCOH", "SHBG_RPHI", "TREG_COH", "TREG_PHI", "TRIT_CU"}
    assert {"SHBG_LAB", "TREG_CRED", "SHBT_DISP", "TRET_MODE", "TRET_FMC", "TRIG_REM", "SHBT_PDEN"} <= kept
    assert not set(_OURS.values()) & {text for name in names for row in groups[name] for text in row.values()}


def _is_kept(came, row, heading):
    try:
        return float(came) == float(row[heading])
    except (KeyError, ValueError):
        return came in row.get(heading, "")


@pytest.mark.slow
def test_a_source_field_that_its_heading_cannot_hold_goes_into_the_remark(lab):
    points = {"NORM": [50, 100], "PEAK": [40, 70], "REVS": "several", "DIA1": 6, "DISP": 3}
    content = ags(specimen("SHBG", {"TYPE": "SMALL SBOX"}, **points))
    lab.write("job/in.ags", content.replace('"kPa","kPa","kPa"\r\n', '"","cm","turns"\r\n'))
    groups = exported(lab.set("report", **_OURS))
    assert groups["SHBT"][0]["SHBT_DIA1"] == "60.00"
    assert groups["SHBT"][0]["SHBT_REM"].endswith("The source says: SHBT_DISP 3 turns; SHBT_REVS several")
    assert "SHBG_LAB" not in groups["SHBG"][0]
