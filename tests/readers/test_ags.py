"""AGS4 files, read as the dictionary defines them. Unless a test says otherwise, φ′ is 30° and c′ is 0."""

import json

import pytest
from pytest import approx

from ags_files import ags, described, specimen
from answers import answered
from logs import parts, refusal
from soilshear.model.ags_codes import STANDARD_CODES, type_by_code, type_by_description

START = [90, 180, 360]
DRAINED = {"CONP": START, "CELL": [390, 480, 660], "DEVF": [180, 360, 720]}
UNDRAINED = {"CONP": START, "CELL": [390, 480, 660], "PWPI": 300, "PWPF": [345, 390, 480], "DEVF": START}
EXTENSION = DRAINED | {"PWPI": 300, "PWPF": 300, "DEVF": [60, 120, 240]}
ANISOTROPIC = {"CONP": [180, 360, 720], "CELL": [390, 480, 660], "DEVF": [180, 360, 720]}
BOX = {"NORM": [100, 200, 400], "PEAK": [57.7, 115.5, 230.9]}


def _treg(code, columns, **changes):
    return specimen("TREG", {"TYPE": code}, **columns | changes)


def _run(lab, *pieces):
    lab.write("job/in.ags", ags(*pieces))
    return lab.run()


def _doubts(lab):
    return lab.findings().query("severity != 'note'")


def _answer(lab, code, number=0):
    """Give one of the answers that the findings of this code offer, and run again."""
    (question,) = json.loads(lab.findings(code).questions.iloc[0])
    assert question["setting"] in lab.findings(code).message.iloc[0]
    lab.write("job/series.yaml", answered("", (question["setting"], question["answers"][number]["value"])))
    return lab.run()


def _assert_line(lab, phi_deg=30, state="peak"):
    envelope = lab.envelope(state)
    assert (envelope.n, envelope.c_kpa, envelope.phi_deg) == (3, approx(0, abs=0.2), approx(phi_deg, abs=0.05))


def _sets(*pieces):
    return [part.details["set"].removeprefix("BH1 2.00 m 1 U") for part in parts(ags(*pieces))]


@pytest.mark.parametrize(("code", "description"), STANDARD_CODES["TREG_TYPE"].items())
def test_each_standard_code_means_what_the_standard_says(code, description):
    assert type_by_code(code) == type_by_description(description) is not None


@pytest.mark.parametrize(
    ("pieces", "test", "direction"),
    [
        ([_treg("CADC", ANISOTROPIC, BACK=300, CVP=[180, 360, 720], CRP=START)], "triaxial_cd", "compression"),
        ([_treg("CADC", ANISOTROPIC, CRP=START)], "triaxial_cd", "compression"),
        ([_treg("CADC", ANISOTROPIC, BACK=300)], "triaxial_cd", "compression"),
        ([_treg("CAUC", UNDRAINED, CONP=[180, 360, 720])], "triaxial_cu", "compression"),
        ([_treg("CIDE", EXTENSION)], "triaxial_cd", "extension"),
        ([_treg("CIDE", EXTENSION, DEVF=[-60, -120, -240])], "triaxial_cd", "extension"),
        ([_treg("CD", EXTENSION, DEVF=[-60, -120, -240])], "triaxial_cd", "extension"),
        ([_treg("CAUE", UNDRAINED, DEVF=[30, 60, 120])], "triaxial_cu", "extension"),
        ([_treg("CU", UNDRAINED, DEVF="", CU=[45, 90, 180])], "triaxial_cu", "compression"),
        ([_treg("CU", UNDRAINED, CELL="")], "triaxial_cu", "compression"),
        ([_treg("CU", UNDRAINED, CONP=[94, 190, 380])], "triaxial_cu", "compression"),
        ([_treg("", UNDRAINED)], "triaxial_cu", "compression"),
        ([_treg("", DRAINED, PWPF=300)], "triaxial_cd", "compression"),
        ([_treg("CD MULTI", DRAINED)], "triaxial_cd", "compression"),
        (
            [_treg("SLOW", DRAINED), described("TREG_TYPE", "SLOW", "Drained, multi-stage")],
            "triaxial_cd",
            "compression",
        ),
        ([_treg("CD+X", EXTENSION), described("TREG_TYPE", "X", "In extension")], "triaxial_cd", "extension"),
    ],
)
def test_an_effective_stress_test_that_is_clear_needs_no_question(lab, pieces, test, direction):
    _assert_line(_run(lab, *pieces))
    assert (lab.envelope().test, lab.envelope().direction) == (test, direction)
    assert list(_doubts(lab).message) == []


@pytest.mark.parametrize(
    ("code", "columns", "named"),
    [
        ("CU", UNDRAINED | {"PWPI": 0, "PWPF": [45, 90, 180]}, "TRET_CONP"),
        ("CU", UNDRAINED | {"PWPF": [45, 90, 180], "PWPI": 600, "CELL": [690, 780, 960]}, "TRET_PWPF"),
        ("CU", UNDRAINED | {"CELL": START}, "TRET_CONP"),
        ("CD", DRAINED | {"PWPI": 300, "PWPF": 0}, "TRET_CONP"),
        ("CD", DRAINED | {"CONP": [390, 480, 660], "BACK": 300}, "TRET_CONP"),
        ("CADC", DRAINED, "TRET_CRP"),
    ],
)
def test_pressures_that_contradict_each_other_are_a_question(lab, code, columns, named):
    doubts = _run(lab, _treg(code, columns)).findings("conflicting_headings", "warning")
    assert len(doubts) == 3
    assert all(named in message for message in doubts.message)
    _assert_line(_answer(lab, "conflicting_headings"))
    assert _doubts(lab).empty


def test_the_dictionary_s_reading_can_be_confirmed(lab):
    _run(lab, _treg("CU", UNDRAINED, CONP=[390, 480, 660]))
    _assert_line(_answer(lab, "conflicting_headings", 1))
    assert list(lab.specimens().confining_stress_kpa) == START
    assert _doubts(lab).empty


@pytest.mark.parametrize(
    ("pieces", "severity", "answer"),
    [
        ([_treg("T7", DRAINED)], "error", 0),
        ([_treg("", DRAINED)], "error", 0),
        ([_treg("T7.e", EXTENSION)], "warning", 2),
        ([_treg("CIDC", EXTENSION, DEVF=[-60, -120, -240])], "warning", 0),
        ([_treg("CIDC", DRAINED, DEVF=[-180, -360, -720])], "warning", 1),
        ([_treg("CD", EXTENSION), described("TREG_TYPE", "CD", "Drained extension")], "warning", 0),
    ],
)
def test_an_unclear_type_is_a_question(lab, pieces, severity, answer):
    assert len(_run(lab, *pieces).findings("unclear_type", severity)) == 3
    _assert_line(_answer(lab, "unclear_type", answer))
    assert _doubts(lab).empty


def test_an_answer_must_be_a_type(lab):
    lab.write("job/series.yaml", "read: {ags: {types: {T7: slow}}}")
    assert "`slow` is no type of test" in _run(lab, _treg("T7", DRAINED)).findings("bad_config").message.iloc[0]


def test_an_unconsolidated_test_with_pore_pressures_gives_an_undrained_strength(lab):
    _run(lab, specimen("TREG", {"TYPE": "UUP"}, CELL=[100, 200, 400], PWPF=[50, 150, 350], DEVF=[101, 102, 103]))
    assert list(lab.table("envelopes").state) == ["total"]
    assert lab.envelope("total", test="triaxial_uu").su_mean_kpa == approx(51)


def test_the_normal_stresses_at_peak_and_residual_are_used(lab):
    columns = {"PEAK": [77, 154, 308.1], "RES": [58.3, 116.6, 233.2], "PVST": [110, 220, 440]}
    _run(lab, specimen("SHBG", **BOX | columns, RVST=[125, 250, 500]))
    _assert_line(lab, 35)
    _assert_line(lab, 25, "residual")
    assert list(lab.specimens().start_stress_kpa) == BOX["NORM"]
    assert lab.findings("conflicting_headings").empty

    _run(lab, specimen("SHBG", **BOX | columns))
    _assert_line(lab, 30.24, "residual")
    _assert_line(_answer(lab, "conflicting_headings", 1), 27.92, "residual")
    assert lab.findings("conflicting_headings").empty


def test_a_zero_for_no_value_and_a_repeated_row_enter_no_fit(lab):
    box = specimen("SHBG", **BOX, RES="0.0", PVST=0)
    _assert_line(_run(lab, box, {"SHBT": box["SHBT"][:1]}))
    assert list(lab.table("envelopes").state) == ["peak"]
    assert len(lab.findings("passed_over", "note")) == 7


def test_an_undrained_strength_alone_is_read(lab):
    assert list(_run(lab, specimen("TRIG", {"TYPE": "UU"}, STRN=4, CU=175)).specimens().su_kpa) == [175]
    assert _run(lab, specimen("TRIG", {"TYPE": "UNC"}, CU=175)).envelope("total").su_mean_kpa == 175
    assert _doubts(lab).empty


@pytest.mark.parametrize(("answer", "su_kpa"), [(0, 121), (1, 242)])
def test_an_undrained_strength_that_is_not_half_the_deviator_is_a_question(lab, answer, su_kpa):
    assert _doubts(_run(lab, specimen("TRIG", CELL=100, DEVF=242, CU=120))).empty
    _run(lab, specimen("TRIG", CELL=100, DEVF=242, CU=242))
    assert list(_answer(lab, "conflicting_headings", answer).specimens().su_kpa) == [su_kpa]
    assert _doubts(lab).empty


def test_the_row_that_heads_a_multistage_test_only_describes_it(lab):
    stages = {"TESN": ["", 1, 2, 3], "CELL": ["", 50, 100, 200], "DEVF": ["", 160, 164, 170], "SDIA": [102, "", "", ""]}
    assert list(_run(lab, specimen("TRIG", {"TYPE": "UUM"}, **stages)).specimens().diameter_mm) == [102] * 3
    assert _doubts(lab).empty
    assert refusal(ags(specimen("TRIG", SDIA=102))).code == "no_failure_points"


@pytest.mark.parametrize(("reported_deg", "warnings"), [(36, 1), (30.5, 0)])
def test_a_reported_angle_from_one_point_is_compared_through_the_origin(lab, reported_deg, warnings):
    _run(lab, specimen("TREG", {"TYPE": "CD", "COH": 0, "PHI": reported_deg}, CONP=40, CELL=540, DEVF=80))
    assert len(lab.findings("reported_differs", "warning")) == warnings


@pytest.mark.parametrize("files", [("a", "a"), ("a", "b")])
def test_undisturbed_and_remoulded_specimens_stay_apart(lab, files):
    intact = specimen("TRIG", {"TYPE": "UU", "COND": "UNDISTURBED"}, CELL=200, DEVF=200)
    remoulded = specimen("TRIG", {"TYPE": "UU", "COND": "REMOULDED"}, {"SPEC_REF": 2}, CELL=200, DEVF=60)
    for name in files:
        own = [piece for piece, file in zip((intact, remoulded), files, strict=True) if file == name]
        lab.write(f"job/{name}.ags", ags(*own))
    envelopes = lab.run().table("envelopes")
    assert dict(zip(envelopes.set.str.split().str[-1], envelopes.su_mean_kpa, strict=True)) == {
        "undisturbed": 100,
        "remoulded": 30,
    }


def _points(*generals, first=1):
    return [
        specimen("SHBG", general, {"SPEC_REF": number}, NORM=50 * number, PEAK=30 * number)
        for number, general in enumerate(generals, first)
    ]


def test_specimens_of_one_point_each_are_one_test_unless_their_general_rows_differ():
    general = {"TYPE": "SMALL SBOX", "COND": "REMOULDED", "PHI": 31}
    assert _sets(*_points(general, general | {"PHI": "31.0", "CONS": "Wetter"}, {})) == [""] * 3
    assert _sets(*_points(general, general, general | {"PHI": 25})) == [", specimen 1 + 2"] * 2 + [", specimen 3"]
    assert _sets(*_points(general, {"TYPE": "SMALL RSHEAR"})) == [", SMALL SBOX, remoulded", ", SMALL RSHEAR"]
    assert _sets(*_points({"CONS": "Loose"}, {"CONS": "Dense"})) == [", specimen 1", ", specimen 2"]


def test_two_whole_tests_on_one_sample_are_two_sets_with_their_own_reported_envelopes():
    pieces = specimen("SHBG", {"PHI": 30}, **BOX), specimen("SHBG", {}, {"SPEC_REF": 2}, **BOX)
    assert _sets(*pieces) == [", specimen 1"] * 3 + [", specimen 2"] * 3
    assert [part.details.get("reported_phi_deg") for part in parts(ags(*pieces))] == [30] * 3 + [None] * 3


def test_a_specimen_with_its_peak_and_residual_on_two_rows_is_not_a_whole_test():
    rows = {"PEAK": [60, ""], "RES": ["", 40]}
    assert _sets(*(specimen("SHBG", {}, {"SPEC_REF": n}, NORM=100 * n, **rows) for n in (1, 2))) == [""] * 4


def test_unconsolidated_tests_of_two_groups_are_two_sets():
    pieces = specimen("TREG", {"TYPE": "UUP"}, CELL=100, DEVF=80), specimen("TRIG", {"TYPE": "UU"}, CELL=100, DEVF=90)
    assert _sets(*pieces) == [", UUP", ", UU"]


def test_a_general_row_is_found_however_its_keys_are_padded():
    test = _treg("CIDE", EXTENSION)
    test["TREG"][0] |= {"LOCA_ID": "BH1 ", "SAMP_TOP": "2.0"}
    assert [part.details["q_peak_kpa"] for part in parts(ags(test))] == [-60, -120, -240]


def test_a_group_that_comes_twice_keeps_each_of_its_units():
    second = ags(specimen("SHBG", {}, {"LOCA_ID": "BH2"}, NORM=0.2, PEAK=0.1)).replace("kPa", "MPa")
    found = parts(ags(specimen("SHBG", NORM=100, PEAK=50)) + second)
    assert [part.details["normal_stress_kpa"] for part in found] == approx([100, 200])


def test_a_repeated_heading_is_refused():
    finding = refusal(ags(specimen("SHBG", **BOX, RES=20)).replace("SHBT_RES", "SHBT_PEAK"))
    assert (finding.code, "SHBT_PEAK twice" in finding.message) == ("bad_header", True)


def _remarked(remark):
    return ags(specimen("SHBG", {"CONS": "Dry"}, **BOX, DESC=["first", "REMARK", ""])).replace("REMARK", remark)


@pytest.mark.parametrize(
    "content",
    [
        _remarked("").replace(",", ";").replace(".7", ",7"),
        _remarked("").replace(",", "\t").replace('"', ""),
        _remarked("two\r\n\r\nparagraphs"),
        _remarked('a 4" core'),
    ],
)
def test_a_file_is_read_as_spreadsheets_and_people_leave_it(content):
    found = parts(content)
    assert [part.details["tau_peak_kpa"] for part in found] == BOX["PEAK"]
    assert [part.findings for part in found] == [[]] * 3


@pytest.mark.parametrize("cut", range(1, 8))
def test_a_file_cut_in_its_last_field_is_refused(cut):
    assert refusal(ags(specimen("SHBG", **BOX)).rstrip()[:-cut]).code == "unreadable_file"


def test_a_comma_that_could_be_either_mark_is_refused():
    (part,) = parts(ags(specimen("SHBG", NORM="1,250", PEAK=60)))
    assert [(finding.severity, finding.code) for finding in part.findings] == [("error", "bad_value")]


def test_a_stage_without_its_strength_is_not_dropped_in_silence(lab):
    _run(lab, specimen("SHBG", {"PHI": 30}, **BOX | {"PEAK": [57.7, "", 230.9]}))
    assert len(lab.findings("no_failure_point", "warning")) == 1
