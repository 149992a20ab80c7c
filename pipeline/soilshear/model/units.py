"""Units. Values are converted once, on reading, to the first unit listed for their dimension."""

import re
import unicodedata
from functools import lru_cache

WATER_UNIT_WEIGHT_KN_M3 = 9.81
_KGF_N = 9.80665
_LBF_N = 4.4482216152605
_POUND_G = 453.59237
_PSI_KPA = _LBF_N / 25.4**2 * 1000
_PSF_KPA = _PSI_KPA / 144

FACTORS: dict[str, dict[str, float]] = {
    "length": {
        "mm": 1,
        "cm": 10,
        "m": 1000,
        "um": 0.001,
        "in": 25.4,
        "inch": 25.4,
        "inches": 25.4,
        "ft": 304.8,
    },
    "area": {"mm2": 1, "cm2": 100, "m2": 1e6, "in2": 25.4**2},
    "volume": {"mm3": 1, "cm3": 1000, "cc": 1000, "ml": 1000, "l": 1e6, "m3": 1e9, "in3": 25.4**3},
    "force": {
        "N": 1,
        "daN": 10,
        "kN": 1000,
        "MN": 1e6,
        "kgf": _KGF_N,
        "kg": _KGF_N,
        "kp": _KGF_N,
        "lbf": _LBF_N,
        "lb": _LBF_N,
        "lbs": _LBF_N,
        "kip": 1000 * _LBF_N,
        "kips": 1000 * _LBF_N,
    },
    "stress": {
        "kPa": 1,
        "Pa": 0.001,
        "MPa": 1000,
        "kN/m2": 1,
        "MN/m2": 1000,
        "N/m2": 0.001,
        "N/mm2": 1000,
        "bar": 100,
        "kgf/cm2": 10 * _KGF_N,
        "kg/cm2": 10 * _KGF_N,
        "psi": _PSI_KPA,
        "ksi": 1000 * _PSI_KPA,
        "psf": _PSF_KPA,
        "ksf": 1000 * _PSF_KPA,
        "tsf": 2000 * _PSF_KPA,
    },
    "strain": {
        "%": 1,
        "pct": 1,
        "percent": 1,
        "-": 100,
        "fraction": 100,
        "mm/mm": 100,
        "in/in": 100,
        "‰": 0.1,
    },
    "ratio": {"-": 1},
    "mass": {"g": 1, "kg": 1000, "lb": _POUND_G},
    "density": {"g/cm3": 1, "Mg/m3": 1, "t/m3": 1, "kg/m3": 0.001, "pcf": _POUND_G / 30.48**3},
    "unit_weight": {"kN/m3": 1},
    "angle": {"deg": 1, "°": 1, "degrees": 1},
    "time": {"s": 1, "sec": 1, "min": 60, "h": 3600},
    # A dial or proving ring: its calibration gives the real unit.
    "divisions": {"div": 1, "divs": 1, "divisions": 1},
}


def _spelling(unit: str) -> str:
    plain = unicodedata.normalize("NFKC", unit).casefold().replace("μ", "u").replace("_", "/")
    return re.sub(r"[\s^()\[\]]", "", re.sub("[–−]", "-", plain))


_BY_SPELLING = {
    dimension: {_spelling(unit): factor for unit, factor in units.items()} for dimension, units in FACTORS.items()
}
_ALL = {unit for units in _BY_SPELLING.values() for unit in units}


@lru_cache(maxsize=4096)
def _scaled(unit: str) -> tuple[float, str]:
    """A dial's unit, such as `0.01 mm`, as its share and the unit proper."""
    spelling = _spelling(unit)
    found = re.fullmatch(r"[x×]?(0\.0*[1-9]+)(mm|in|inch)", spelling)
    return (float(found[1]), found[2]) if found else (1, spelling)


def is_unit(text: str) -> bool:
    return _scaled(text)[1] in _ALL


def factor(unit: str, dimension: str) -> float | None:
    """What a value in `unit` is multiplied by; None if the dimension has no such unit."""
    share, name = _scaled(unit)
    return share * _BY_SPELLING[dimension][name] if name in _BY_SPELLING[dimension] else None


def dimension_of(unit: str | None) -> str | None:
    """The first that has the unit: `kg` is a force here, and `-` a strain."""
    return next((dimension for dimension in FACTORS if factor(unit or "", dimension) is not None), None)


def conversion(unit: str, target_unit: str) -> float | None:
    """The factor from one unit to another; None if they measure different things."""
    for dimension in FACTORS:
        source, target = factor(unit, dimension), factor(target_unit, dimension)
        if source is not None and target is not None:
            return source / target
    return None
