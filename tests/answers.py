"""Answer a finding's questions as a user would: in series.yaml."""

import yaml


def answered(series_yaml, *settings):
    """series.yaml with each (dotted key, YAML value) merged in."""
    config = yaml.safe_load(series_yaml) or {}
    for key, value in settings:
        change = yaml.safe_load(str(value))
        for name in reversed(key.split(".")):
            change = {name: change}
        config = _merged(config, change)
    return yaml.safe_dump(config, allow_unicode=True)


def _merged(base, change):
    if not (isinstance(base, dict) and isinstance(change, dict)):
        return change
    return base | {name: _merged(base.get(name), value) for name, value in change.items()}


def first_answers(findings, series_yaml=""):
    """series.yaml with the likeliest answer to each question."""
    asked = [question for finding in findings for question in finding.questions]
    return answered(series_yaml, *((question.setting, question.answers[0].value) for question in asked))
