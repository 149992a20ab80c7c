"""`soilshear predict`: list the papers' relations and your own, describe one, or evaluate it."""

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

# The papers and numpy are loaded only when needed, so that `--help` is quick.
if TYPE_CHECKING:
    from soilshear.papers.catalogue import Catalogue
    from soilshear.papers.prediction import Prediction
    from soilshear.papers.relation import Relation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("relation", nargs="?", help="such as hamidi2009:7-11; none, or a paper, lists them")
    # Before Python 3.12, nargs="*" would refuse inputs that follow an option.
    parser.add_argument("inputs", nargs=argparse.REMAINDER, metavar="NAME=VALUE", help="none describes the relation")
    _add_options(parser)


def _add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--refit", action="store_true", help="use a workspace's refit, with a prediction interval")
    parser.add_argument(
        "--workspace", type=Path, metavar="DIR", help="where the refit or your own relation is (default: here)"
    )
    parser.add_argument("--dataset", help="the refit's data set, where there are several")
    parser.add_argument("--group", help="the refit's group, where there are several")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(arguments: argparse.Namespace) -> int:
    from soilshear.api.relations import catalogue_of, predict, relations
    from soilshear.papers.catalogue import PUBLISHED

    options = argparse.ArgumentParser(prog="soilshear predict RELATION [NAME=VALUE ...]")
    _add_options(options)
    name, pairs = arguments.relation, options.parse_known_args(arguments.inputs, arguments)[1]
    workspace = arguments.workspace
    catalogue = PUBLISHED if name in PUBLISHED.relations else catalogue_of(workspace)
    if not pairs:
        listed = _relations_called(name, catalogue)
        if arguments.json:
            names = {relation.name for relation in listed}
            print(json.dumps([asdict(each) for each in relations(workspace) if each.name in names], indent=1))
        elif name in catalogue.relations:
            print(_description(listed[0], catalogue.citations[listed[0].paper]))
        else:
            print(_listing(listed))
        for fault in catalogue.faults.values() if name is None else ():
            print(f"warning: not listed: {fault}", file=sys.stderr)
        return 0

    if workspace and not arguments.refit and name in PUBLISHED.relations:
        raise ValueError("--workspace says where a refit is. Add --refit, or leave it out.")
    root = (workspace or Path()) if arguments.refit else None
    result = predict(
        name, _parsed(pairs), refit=root, dataset=arguments.dataset, group=arguments.group, workspace=workspace
    )
    if arguments.json:
        print(json.dumps(asdict(result), indent=1))
    else:
        print(_answer(result, catalogue.relations[name]))
        for warning in result.warnings:
            print(f"warning: {warning}", file=sys.stderr)
    return 0


def _relations_called(name: str | None, catalogue: "Catalogue") -> list["Relation"]:
    """All relations for no name; otherwise the one of that name, or those of a paper or an equation."""
    if name is None:
        return list(catalogue.relations.values())
    if name in catalogue.relations or not catalogue.under(name):
        return [catalogue.named(name)]
    return catalogue.under(name)


def _parsed(pairs: list[str]) -> dict[str, float]:
    inputs: dict[str, float] = {}
    for pair in pairs:
        name, _, text = pair.partition("=")
        if name in inputs:
            raise ValueError(f"{name} is given twice. Keep one.")
        try:
            inputs[name] = float(text)
        except ValueError:
            raise ValueError(
                f"`{pair}` is not NAME=NUMBER. Write it like fines_pct=12.5: no spaces, no unit, a decimal point."
            ) from None
    return inputs


def _listing(listed: list["Relation"]) -> str:
    from soilshear.papers.prediction_inputs import direct_inputs, result_quantity

    width = max(len(relation.name) for relation in listed)
    lines = []
    for relation in listed:
        inputs = ", ".join(quantity.name for quantity in direct_inputs(relation))
        only = " (refit only)" if relation.published is None else ""
        lines.append(f"{relation.name:{width}}  {relation.title}{only}")
        lines.append(f"{'':{width}}    {result_quantity(relation).name} from {inputs}")
    usage = "`soilshear predict RELATION` describes one, with other ways to give its inputs. Add NAME=VALUE for each."
    return "\n".join([*lines, "", usage])


def _description(relation: "Relation", citation: str) -> str:
    from soilshear.papers.prediction_inputs import input_lines, result_quantity

    output = result_quantity(relation)
    published = ", ".join(
        f"{each.name} = {'not printed' if each.published is None else f'{each.published:g}'}"
        for each in relation.coefficients
    )
    details = {
        "Source": f"{citation}, eq. {relation.equation}",
        "Gives": f"{output.name}: {output.label}",
        "Inputs": "".join(f"\n  {line}" for line in input_lines(relation)),
        "Published": published,
        "Holds for": relation.validity,
        "Claimed": "; ".join(claim.text for claim in relation.claims),
        "Reading": relation.reading,
        "Note": relation.note,
    }
    lines = [f"{heading}: {text}".replace(" \n", "\n") for heading, text in details.items() if text]
    return "\n".join([f"{relation.name}: {relation.title}", *lines])


def _answer(result: "Prediction", relation: "Relation") -> str:
    lines = [f"{result.quantity} = {result.value:.4g}"]
    if result.low is not None:
        lines.append(f"95 % prediction interval: {result.low:.4g} to {result.high:.4g}")
    lines.append(f"By {result.relation}, {result.source}" + (f", {result.origin} data" if result.origin else ""))
    lines.append("With " + ", ".join(f"{name} = {value:.4g}" for name, value in result.inputs.items()))
    if relation.validity:
        lines.append(f"The paper's range: {relation.validity}")
    return "\n".join(lines)
