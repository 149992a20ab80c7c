"""From a seed to a file, and the truth about it."""

import csv
import io
import math
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from random import Random

import xlsxwriter

from soilshear.simulation.foreign.completeness import is_clean, is_complete
from soilshear.simulation.foreign.contents import SIZES, Column, Contents, choose_contents
from soilshear.simulation.foreign.dialect import UNIT_SIZES, Dialect, choose_dialect, dimension_of, opaque_heading
from soilshear.simulation.foreign.soil import SimulatedTest, simulated_test

# The coarsest step in which each dimension is written, in mm, N, kPa, per cent and seconds.
_STEPS = {"length": 0.002, "force": 0.1, "stress": 0.1, "strain": 0.005, "area": 0.5, "volume": 10.0, "ratio": 0.001}
_STEPS |= {"time": 1.0, "count": 1.0, "temperature": 0.1, "voltage": 0.01}
# Name, delimiter, decimal mark and weight. A workbook has no delimiter.
_FORMS = (
    ("commas", ",", ".", 40),
    ("semicolons", ";", ".", 8),
    ("semicolons and decimal commas", ";", ",", 18),
    ("tabs", "\t", ".", 18),
    ("tabs and decimal commas", "\t", ",", 6),
    ("workbook", "", ".", 10),
)


@dataclass(frozen=True)
class Number:
    value: float
    decimals: int

    def text(self, mark: str = ".") -> str:
        return f"{self.value:z.{self.decimals}f}".replace(".", mark)


Rows = list[list[str | Number]]


@dataclass(frozen=True)
class Layout:
    """A file, and what it should reduce to: `truth` is the value of the result column `result`.

    It is complete if a careful engineer could get that value from the file alone, with certainty. It is clean if,
    besides, nothing in it is misleading or left to be assumed. `columns` and `details` are the key to the file:
    each column with its unit, from the left, and each stated fact with its number and unit.
    """

    seed: int
    name: str
    data: bytes
    head: str
    test: str
    result: str
    truth: float
    is_complete: bool
    is_clean: bool
    traits: tuple[str, ...]
    columns: tuple[tuple[Column, str], ...]
    details: dict[str, tuple[str, str]]

    def write(self, folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / self.name).write_bytes(self.data)
        return folder / self.name


def foreign_layout(seed: int) -> Layout:
    random = Random(seed)
    test = simulated_test(random)
    contents = choose_contents(random, test)
    dialect = choose_dialect(random)
    columns = _ordered(random, contents)
    units = [dialect.units[dimension_of(column.heading)] for column in columns]
    details = {name: _detail(test, dialect, name) for name in contents.details}
    table = _table(random, test, dialect, columns, units)
    rows, placing = _with_details(random, test, contents, dialect, details, table)
    form, delimiter, mark, _ = random.choices(_FORMS, [form[-1] for form in _FORMS])[0]
    stress = f"_{test.facts[contents.stress_in_name]:g}kPa" if contents.stress_in_name else ""
    extension = {"": "xlsx", "\t": "txt"}.get(delimiter, "csv")
    traits = [test.kind, "dense" if test.is_dense else "loose", *contents.traits, placing, form]
    traits += [f"{dialect.language} words", dialect.spelling, f"{dialect.unit_system} units"]
    traits += ["units: " + dialect.unit_form.format("name", "unit")]
    return Layout(
        seed=seed,
        name=f"simulated_{seed:05}{stress}.{extension}",
        data=_encoded(random, _text(rows, delimiter, mark)) if delimiter else _workbook(rows),
        head=_text(rows[: len(rows) - len(table) + 9], delimiter or "|", mark),
        test=test.kind,
        result="su_kpa" if test.kind == "triaxial_uu" else "phi_peak_deg",
        truth=test.strength,
        is_complete=is_complete(test.kind, contents),
        is_clean=is_clean(test.kind, contents),
        traits=tuple(traits),
        columns=tuple(zip(columns, units, strict=True)),
        details={name: (number.text(mark), unit) for name, (number, unit) in details.items()},
    )


def _ordered(random: Random, contents: Contents) -> list[Column]:
    columns = list(contents.columns.values())
    if random.random() < 0.4:
        random.shuffle(columns)
    return sorted(columns, key=lambda column: (column.quantity != "row", column.quantity != "time"))


def _decimals(step: float, unit: str) -> int:
    return max(0, math.ceil(round(math.log10(UNIT_SIZES[unit] / step), 6)))


def _detail(test: SimulatedTest, dialect: Dialect, name: str) -> tuple[Number, str]:
    dimension = dimension_of(name)
    unit = dialect.units[dimension]
    value, decimals = test.facts[name] / UNIT_SIZES[unit], _decimals(0.01 if name in SIZES else _STEPS[dimension], unit)
    return Number(value, 0 if value == round(value) else decimals), unit


def _table(random: Random, test: SimulatedTest, dialect: Dialect, columns: list[Column], units: list[str]) -> Rows:
    words = [
        opaque_heading(random, number) if column.is_opaque else dialect.heading(random, column.heading)
        for number, column in enumerate(columns, 1)
    ]
    shown = [unit if column.has_unit else "" for column, unit in zip(columns, units, strict=True)]
    header: Rows = [[dialect.with_unit(word, unit) for word, unit in zip(words, shown, strict=True)]]
    if dialect.unit_form == "second row" and any(shown):
        form = random.choice(("{}", "({})", "[{}]"))
        header = [[*words], [form.format(unit) if unit else "" for unit in shown]]
    extra_decimals = random.choice((0, 0, 1, 2))
    numbers = []
    for column, unit in zip(columns, units, strict=True):
        dimension = dimension_of(column.heading)
        decimals = _decimals(_STEPS[dimension], unit) + (extra_decimals if dimension != "count" else 0)
        values = column.sign * test.readings[column.quantity] / UNIT_SIZES[unit]
        numbers.append([Number(float(value), decimals) for value in values])
    return header + [list(row) for row in zip(*numbers, strict=True)]


def _with_details(
    random: Random,
    test: SimulatedTest,
    contents: Contents,
    dialect: Dialect,
    details: dict[str, tuple[Number, str]],
    table: Rows,
) -> tuple[Rows, str]:
    placing = random.choices(("label and value", "label, value and unit", "one cell", "side cells"), (4, 2, 3, 1.5))[0]
    lines: Rows = [[dialect.word(random, "test"), dialect.word(random, test.kind)]] if contents.states_test else []
    for name, (number, unit) in details.items():
        word = dialect.word(random, name)
        is_unit_last = placing in ("label, value and unit", "one cell")
        lines.append([word, number, unit] if is_unit_last else [dialect.with_unit(word, unit), number])
    rows: Rows = [["Simulated test, not a measurement"]]
    if placing == "side cells":
        lines += [[]] * (len(table) - len(lines))
        rows += [[*row, "", *line] if line else row for row, line in zip(table, lines, strict=True)]
        return rows, "details in side cells"
    if placing == "one cell":
        joint = random.choice((": ", " = "))
        lines = [[_one_cell(joint, line)] for line in lines]
    return rows + lines + [[]] * random.randint(0, 1) + table, f"details as {placing}"


def _one_cell(joint: str, line: list[str | Number]) -> str:
    """The number's decimal mark is filled in when the file is written."""
    label, *rest = (_cell_text(cell, "{mark}") for cell in line)
    return label + joint + " ".join(rest)


def _cell_text(cell: str | Number, mark: str) -> str:
    return cell.text(mark) if isinstance(cell, Number) else cell.replace("{mark}", mark)


def _text(rows: Rows, delimiter: str, mark: str) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows([_cell_text(cell, mark) for cell in row] for row in rows)
    return text.getvalue()


def _encoded(random: Random, text: str) -> bytes:
    text = text.replace("\n", random.choice(("\n", "\r\n")))
    try:
        return text.encode(random.choices(("utf-8", "utf-8-sig", "cp1252", "utf-16"), (10, 4, 5, 1))[0])
    except UnicodeEncodeError:
        return text.encode("utf-8")


def _workbook(rows: Rows) -> bytes:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # so that one seed always gives the same bytes
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            cells = [float(cell.text()) if isinstance(cell, Number) else _cell_text(cell, ".") for cell in row]
            sheet.write_row(index, 0, cells)
    return data.getvalue()
