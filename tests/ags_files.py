"""Small AGS4 files of known strength, and the rows of an exported one."""

import csv
import io
import json
import subprocess

from workspaces import CHECKOUT, required

_RESULTS = {"SHBG": "SHBT", "TREG": "TRET", "TRIG": "TRIT"}
_SAMPLE = {"LOCA_ID": "BH1", "SAMP_TOP": "2.00", "SAMP_REF": "1", "SAMP_TYPE": "U", "SAMP_ID": ""}
_UNITS = dict.fromkeys(("TOP", "DPTH"), "m") | dict.fromkeys(("PHI", "RPHI"), "deg") | {"STRN": "%", "SDIA": "mm"}
_TEXTS = ("ID", "REF", "TYPE", "COND", "CONS", "TESN", "HDNG", "CODE", "DESC")
_CHECK = "import json, sys; from python_ags4 import AGS4; print(json.dumps(AGS4.check_file(sys.argv[1]), default=str))"


def specimen(group, general=None, keys=None, **columns):
    """Rows by group. Headings go without their group's name, and each column has a value for all rows or a list."""
    keys = _SAMPLE | {"SPEC_REF": "1", "SPEC_DPTH": "2.00"} | (keys or {})
    count = max((len(values) for values in columns.values() if isinstance(values, list)), default=1)
    columns = {"TESN": list(range(1, count + 1))} | columns
    results = _RESULTS[group]
    rows = [
        keys | {f"{results}_{name}": each[row] if isinstance(each, list) else each for name, each in columns.items()}
        for row in range(count)
    ]
    return {group: [keys | {f"{group}_{name}": value for name, value in (general or {}).items()}], results: rows}


def described(heading, code, description):
    return {"ABBR": [{"ABBR_HDNG": heading, "ABBR_CODE": code, "ABBR_DESC": description}]}


def ags(*pieces):
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\r\n")
    for group in dict.fromkeys(group for piece in pieces for group in piece):
        rows = [row for piece in pieces for row in piece.get(group, [])]
        headings = list(dict.fromkeys(heading for row in rows for heading in row))
        endings = [heading.partition("_")[2] for heading in headings]
        units = ["" if ending in _TEXTS else _UNITS.get(ending, "kPa") for ending in endings]
        writer.writerows([["GROUP", group], ["HEADING", *headings], ["UNIT", *units]])
        writer.writerows(["DATA", *(row.get(heading, "") for heading in headings)] for row in rows)
        text.write("\r\n")
    return text.getvalue()


def exported(lab):
    """The rows of results.ags by group, once it has passed python-ags4's checker."""
    path = lab.run("report").root / "processed/report/results.ags"
    python = CHECKOUT / ".venv-ags4/bin/python"
    required(python.exists(), "python-ags4 (`make test` installs it)")
    checked = json.loads(subprocess.run([python, "-c", _CHECK, path], capture_output=True, check=True).stdout)
    assert "Metadata" in checked
    assert {rule: faults for rule, faults in checked.items() if "Rule" in rule and "FYI" not in rule} == {}
    assert not [rule for rule in checked if "Error" in rule]
    groups = {}
    for kind, *fields in filter(None, csv.reader(io.StringIO(path.read_text(encoding="utf-8")))):
        if kind == "GROUP":
            rows = groups[fields[0]] = []
        elif kind == "HEADING":
            headings = fields
        elif kind == "DATA":
            rows.append(dict(zip(headings, fields, strict=True)))
    return groups
