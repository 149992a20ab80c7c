"""Simulated logs of known strength in the layouts of real laboratories, so that no real file is needed."""

import io
from datetime import datetime, timedelta

import numpy as np
import pytest
import xlwt
from pytest import approx

from real_series import ITALIAN

STRAIN_PCT = np.linspace(0, 20, 401)
PEAK_STRAIN_PCT = 5
PHI_DEG = 36
SIN_PHI = np.sin(np.radians(PHI_DEG))
STRESS_RATIO = (1 + SIN_PHI) / (1 - SIN_PHI)
# The share of the peak deviator stress: a smooth rise to 1, and softening after it.
MOBILISED = 2 * STRAIN_PCT * PEAK_STRAIN_PCT / (STRAIN_PCT**2 + PEAK_STRAIN_PCT**2)
PSI_DEG = 10
VOID_RATIO = 0.8
BACK_PRESSURE_KPA = 500
STRESSES_KPA = (100, 200, 400)


def _drained(radial_kpa):
    """Contraction is positive. The specimen contracts, and then dilates fastest at the peak."""
    sin_psi = np.sin(np.radians(PSI_DEG))
    rate = 0.3 - (0.3 + 2 * sin_psi / (1 - sin_psi)) * MOBILISED
    volumetric_pct = np.append(0, np.cumsum((rate[1:] + rate[:-1]) / 2 * np.diff(STRAIN_PCT)))
    radial_pct = (volumetric_pct - STRAIN_PCT) / 2
    q_kpa = radial_kpa * (STRESS_RATIO - 1) * MOBILISED
    p_kpa = radial_kpa + q_kpa / 3
    void_ratio = VOID_RATIO - (1 + VOID_RATIO) * volumetric_pct / 100
    deviatoric_pct = 2 / 3 * (STRAIN_PCT - radial_pct)
    return [STRAIN_PCT, volumetric_pct, radial_pct, deviatoric_pct, void_ratio, q_kpa, p_kpa, q_kpa / p_kpa]


def _undrained(start_kpa, extension=False):
    """σ3′ falls to 60 % of its start at the peak. `u` includes the back pressure, and `p` is p′."""
    radial_kpa = start_kpa * (1 - 0.4 * MOBILISED)
    q_kpa = 0.6 * start_kpa * ((1 / STRESS_RATIO if extension else STRESS_RATIO) - 1) * MOBILISED
    cell_kpa = np.full_like(q_kpa, start_kpa + BACK_PRESSURE_KPA)
    return {
        "eps1": -STRAIN_PCT if extension else STRAIN_PCT,
        "sigma3": cell_kpa,
        "sigma3'": radial_kpa,
        "sigma1": cell_kpa + q_kpa,
        "sigma1'": radial_kpa + q_kpa,
        "u": cell_kpa - radial_kpa,
        "p": radial_kpa + q_kpa / 3,
        "q": q_kpa,
    }


def _dat(header_lines, columns, separator="\t"):
    """The header is aligned by spaces whatever separates the readings, and a blank line follows it."""
    readings = [separator.join(f"{value:.5f}" for value in row) for row in zip(*columns, strict=True)]
    return "\r\n".join([*header_lines, "", *readings, ""])


def _aligned(words):
    return "".join(f"{word:<14}" for word in words)


def _assert_strength(lab, test):
    found = lab.run().specimens()
    assert lab.findings(severity="error").empty
    assert list(found.test) == [test] * 3
    assert list(found.confining_stress_kpa) == approx(STRESSES_KPA, abs=0.1)
    assert list(found.phi_peak_deg) == approx([PHI_DEG] * 3, abs=0.05)
    assert list(found.failure_strain_pct) == approx([PEAK_STRAIN_PCT] * 3, abs=0.1)
    assert list(lab.envelope()[["c_kpa", "phi_deg"]]) == approx([0, PHI_DEG], abs=0.05)
    return found


@pytest.mark.parametrize(
    "header",
    [
        [
            _aligned(["eps1", "epsv", "eps3", "epsq", "Void ratio", "q", "p", "eta = q/p"]),
            _aligned(["[%]"] * 5 + ["[kPa]", "[kPa]", "[-]"]),
        ],
        ["** " + _aligned(["eps1", "epsv", "eps3", "epsq", "Porenzahl", "q", "p", "eta = q/p"])],
    ],
    ids=["void ratio labelled as per cent", "German name and no units"],
)
def test_karlsruhe_drained(lab, header):
    for stress_kpa in STRESSES_KPA:
        lab.write(f"sand/{stress_kpa}.dat", _dat(header, _drained(stress_kpa)))
    found = _assert_strength(lab, "triaxial_cd")
    assert list(found.psi_max_deg) == approx([PSI_DEG] * 3, abs=0.3)
    assert list(found.void_ratio) == approx([VOID_RATIO] * 3, abs=0.001)


@pytest.mark.parametrize(
    ("names", "separator", "direction"),
    [
        ("eps1 sigma3 sigma3' sigma1 sigma1' u p q", "\t", "compression"),
        ("eps1 u sigma3 sigma3' sigma1 sigma1' p q", "      ", "compression"),
        ("eps1 u sigma3 sigma3' sigma1 sigma1' p q", "      ", "extension"),
    ],
    ids=["tabs", "spaces", "extension"],
)
def test_karlsruhe_undrained(lab, names, separator, direction):
    header = [_aligned(names.split()), _aligned(["[%]"] + ["[kPa]"] * 7)]
    for stress_kpa in STRESSES_KPA:
        columns = _undrained(stress_kpa, extension=direction == "extension")
        lab.write(f"sand/{stress_kpa}.dat", _dat(header, [columns[name] for name in names.split()], separator))
    if direction == "compression":
        found = _assert_strength(lab, "triaxial_cu")
    else:
        found = lab.run().specimens()
        assert list(found.phi_peak_deg) == approx([PHI_DEG] * 3, abs=0.05)
    assert list(found.direction) == [direction] * 3
    assert list(found.excess_pore_pressure_failure_kpa) == approx([40, 80, 160], abs=0.1)


def _xls(start_kpa):
    """A cover sheet, then a title block above the header and its units. `s ax` is the total axial stress."""
    book = xlwt.Workbook()
    book.add_sheet("1st page").write(0, 0, "Simulated. No soil was tested.")
    sheet = book.add_sheet("Data")
    sheet.write(3, 0, "Triaxial Test CIU")
    for row, label, size_mm in ((9, "Ho [mm]:", 76), (10, "Do [mm]:", 38)):
        sheet.write_merge(row, row, 3, 5, label)
        sheet.write(row, 6, size_mm)
    sheet.write(27, 0, "Date and time")
    sheet.write(28, 0, "[dd/mm/aa hh:mm:ss]")
    date_style = xlwt.easyxf(num_format_str="DD/MM/YY hh:mm:ss")
    for row in range(len(STRAIN_PCT)):
        sheet.write(30 + row, 0, datetime(2020, 1, 1) + timedelta(minutes=row), date_style)
    log = _undrained(start_kpa)
    columns = {"s ax": log["sigma1"], "u": log["u"], "s rad": log["sigma3"], "e ax": log["eps1"]}
    for column, (name, values) in enumerate(columns.items(), 1):
        sheet.write(27, column, name)
        sheet.write(28, column, "[%]" if name == "e ax" else "[kPa]")
        for row, value in enumerate(values, 30):
            sheet.write(row, column, value)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_xls_with_a_title_block(lab):
    for stress_kpa in STRESSES_KPA:
        lab.write(f"clay/{stress_kpa}.xls", _xls(stress_kpa))
    lab.write("clay/series.yaml", ITALIAN)
    found = _assert_strength(lab, "triaxial_cu")
    assert (set(found.height_mm), set(found.diameter_mm)) == ({76}, {38})
    # The readings start in row 31 of the sheet, and the peak is the 101st.
    assert set(found.failure_line) == {131}
