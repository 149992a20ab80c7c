"""Files in configs/relations, for tests."""

import yaml

EXAMPLE = """\
title: Peak angle from void ratio and stress
test: triaxial_cd
response: phi_peak_deg
formula: a - b * void_ratio - c * log10(confining_stress_kpa / 100)   # arithmetic on result and material columns
coefficients: {a: 60, b: 30, c: null}                                 # values to compare with; null for none
"""


def changed(**keys):
    """The example with other values for some keys."""
    return yaml.safe_dump(yaml.safe_load(EXAMPLE) | keys, sort_keys=False, width=10_000, allow_unicode=True)


def write_relation(root, name, content):
    path = root / "configs/relations" / (name if "." in name else f"{name}.yaml")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
