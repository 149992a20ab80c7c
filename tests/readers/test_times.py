"""Time as laboratories write it."""

from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest

from consolidation_curves import ROOT_TIMES_MIN, box_log
from logs import reduced, rows
from soilshear import read_log, reduce_log

BOX = {"width_mm": 60, "height_mm": 20}
LOG = box_log()
MINUTES = LOG.pop("Time (min)")
RESTARTED = np.where(np.arange(len(MINUTES)) < len(ROOT_TIMES_MIN), MINUTES, MINUTES - 1440)
STAMPS = [datetime(2024, 1, 31, 23, 55) + timedelta(minutes=each) for each in MINUTES]


def stamps(pattern):
    return [stamp.strftime(pattern) for stamp in STAMPS]


def colons(minutes):
    return [f"{each // 3600:02}:{each // 60 % 60:02}:{each % 60:02}" for each in np.rint(60 * minutes).astype(int)]


FORMS = {
    "seconds": {"Elapsed time (s)": 60 * MINUTES},
    "hours": {"Time (hrs)": MINUTES / 60},
    "days": {"Test time [d]": MINUTES / 1440},
    "joined": {"time_minutes": MINUTES},
    "restarted": {"Stage time (min)": RESTARTED},
    "beside its root": {"Root time (min)": np.sqrt(MINUTES), "Duration (min)": MINUTES},
    "colons": {"Time (hh:mm:ss)": colons(MINUTES)},
    "colons restarted": {"Time": colons(RESTARTED)},
    "clock": {"Time": stamps("%H:%M:%S")},
    "twelve hours": {"Clock": stamps("%I:%M:%S %p")},
    "iso": {"Timestamp": stamps("%Y-%m-%dT%H:%M:%S")},
    "day first": {"Date": stamps("%d/%m/%Y"), "Time": stamps("%H:%M:%S")},
    "month first": {"Date/Time": stamps("%m/%d/%y %I:%M:%S %p")},
    "german": {"Datum": stamps("%d.%m.%Y"), "Uhrzeit": stamps("%H:%M:%S")},
    "month's name": {"Date": stamps("%d-%b-%Y %H:%M:%S")},
    "serial": {"Date": 45322.9 + MINUTES / 1440},
    "unix": {"Timestamp": 1.7e9 + 60 * MINUTES},
}


def assert_timed(values):
    assert values["t50_min"] == pytest.approx(9.8, rel=0.02)
    assert values["time_to_failure_min"] == pytest.approx(750, rel=0.02)


@pytest.mark.parametrize("is_first", [True, False])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_times(tmp_path, form, is_first):
    assert_timed(reduced(tmp_path, FORMS[form] | LOG if is_first else LOG | FORMS[form], BOX).values)


@pytest.mark.parametrize(
    "cells", [STAMPS, [stamp.time() for stamp in STAMPS], [timedelta(minutes=each) for each in MINUTES]]
)
def test_a_workbooks_dates_times_and_durations(tmp_path, cells):
    book = openpyxl.Workbook()
    for time, row in zip(["Time", *cells], rows(LOG), strict=True):
        book.active.append([time, *row])
    book.save(tmp_path / "log.xlsx")
    assert_timed(reduce_log(read_log(tmp_path / "log.xlsx", **BOX)).values)


def test_a_time_without_a_unit_is_used_once_the_unit_is_stated(tmp_path):
    columns = {"Time": MINUTES} | LOG
    assert "shear_rate_mm_min" not in reduced(tmp_path, columns, BOX).values
    assert_timed(reduced(tmp_path, columns, BOX, "read: {columns: {time: {from: Time, unit: min}}}").values)


def test_a_clock_that_keeps_stepping_back_gives_no_rate(tmp_path):
    values = reduced(tmp_path, {"Time (s)": np.arange(len(MINUTES)) % 7} | LOG, BOX).values
    assert "shear_rate_mm_min" not in values
    assert values["tau_peak_kpa"] == pytest.approx(60, rel=0.01)
