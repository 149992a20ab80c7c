"""How soilshear fares, with no settings, on simulated tests written as other laboratories would write them."""

import argparse
import tempfile
import traceback
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import soilshear
from soilshear.model.findings import Finding
from soilshear.simulation.foreign.layout import Layout, foreign_layout

SEEDS = 2000
PHI_TOLERANCE_DEG = 0.5
SU_TOLERANCE = 0.03
# The warnings that tell a user why a strength may be wrong. No other excuses a wrong number.
CAUSES = {
    "ambiguous_column",
    "assumed_column",
    "assumed_no_back_pressure",
    "assumed_size",
    "assumed_unit",
    "channels_disagree",
    "extension",
    "mixed_areas",
    "stress_from_name",
}


@dataclass(frozen=True)
class Outcome:
    layout: Layout
    value: float | None = None
    findings: tuple[Finding, ...] = ()
    is_refused: bool = False
    crash: str = ""

    @property
    def codes(self) -> set[str]:
        """Of the warnings and errors."""
        return {str(finding.code) for finding in self.findings if finding.severity != "note"}

    @property
    def is_right(self) -> bool:
        tolerance = SU_TOLERANCE * self.layout.truth if self.layout.result == "su_kpa" else PHI_TOLERANCE_DEG
        return self.value is not None and abs(self.value - self.layout.truth) <= tolerance

    @property
    def is_silently_wrong(self) -> bool:
        """A result that lacks the strength altogether, as when a CU test is taken as UU, needs some warning too."""
        if self.is_right or self.is_refused or self.crash:
            return False
        return not (self.codes if self.value is None else self.codes & CAUSES)

    @property
    def is_missed(self) -> bool:
        return self.layout.is_complete and not self.is_right

    @property
    def is_needlessly_warned(self) -> bool:
        """A refusal of a clean layout counts as a miss instead."""
        return self.layout.is_clean and not self.is_refused and bool(self.codes)


def reduce_layout(layout: Layout) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        try:
            log = soilshear.read_log(layout.write(Path(folder)))
            reduction = soilshear.reduce_log(log)
        except soilshear.InputError as error:
            if error.finding.code == "internal_error":
                return Outcome(layout, findings=(error.finding,), crash=str(error))
            return Outcome(layout, findings=(error.finding,), is_refused=True)
        except Exception:
            return Outcome(layout, crash=traceback.format_exc())
    findings = (*reduction.findings, *(finding for finding in log.findings if finding not in reduction.findings))
    return Outcome(layout, reduction.values.get(layout.result), findings)


def reduce_seeds(seeds: Iterable[int]) -> list[Outcome]:
    return [reduce_layout(foreign_layout(seed)) for seed in seeds]


def report_layouts(seeds: range = range(SEEDS)) -> None:
    outcomes = reduce_seeds(seeds)
    complete = [outcome for outcome in outcomes if outcome.layout.is_complete]
    clean = [outcome for outcome in outcomes if outcome.layout.is_clean]
    wrong = [outcome for outcome in outcomes if outcome.is_silently_wrong]
    missed = [outcome for outcome in complete if outcome.is_missed]
    warned = [outcome for outcome in clean if outcome.is_needlessly_warned]
    crashed = [outcome for outcome in outcomes if outcome.crash]
    right = len(complete) - len(missed)
    print(f"| Simulated layouts, seeds {seeds[0]} to {seeds[-1]} | Result | Of | Target |\n|---|--:|--:|--:|")
    print(f"| Silently wrong | {len(wrong)} | {len(outcomes)} | 0 |")
    print(f"| Complete, and right with no settings | {right / max(len(complete), 1):.1%} | {len(complete)} | 90% |")
    print(f"| Clean, but reduced with a warning | {len(warned)} | {len(clean)} | 0 |")
    print(f"| Clean, but refused | {sum(outcome.is_refused for outcome in clean)} | {len(clean)} | |")
    print(f"| Crashes | {len(crashed)} | {len(outcomes)} | 0 |")
    _print_groups("Silently wrong", wrong, outcomes)
    _print_groups("Complete, but not right", missed, complete)
    _print_groups("Clean, but reduced with a warning", warned, clean)
    _print_groups("Crashes", crashed, outcomes)


def _print_groups(title: str, failed: list[Outcome], among: list[Outcome]) -> None:
    if not failed:
        return
    by_code, by_trait = defaultdict(list), defaultdict(list)
    for outcome in failed:
        for code in sorted(outcome.codes) or ["no warning"]:
            by_code[code].append(outcome.layout.seed)
        for trait in outcome.layout.traits:
            by_trait[trait].append(outcome.layout.seed)
    totals = Counter(trait for outcome in among for trait in outcome.layout.traits)
    print(f"\n{title}, by finding code:")
    for code, seeds in sorted(by_code.items(), key=lambda item: -len(item[1])):
        print(f"  {code}: {len(seeds)}, seeds {_some(seeds)}")
    print(f"{title}, by the traits that fail most often:")
    # The added 3 keeps a trait of one or two layouts from heading the list.
    for trait, seeds in sorted(by_trait.items(), key=lambda item: -len(item[1]) / (totals[item[0]] + 3))[:12]:
        print(f"  {trait}: {len(seeds)} of {totals[trait]}, seeds {_some(seeds)}")


def _some(seeds: list[int]) -> str:
    return " ".join(map(str, seeds[:12])) + (" …" if len(seeds) > 12 else "")


def show(seed: int) -> None:
    layout = foreign_layout(seed)
    outcome = reduce_layout(layout)
    print(f"{layout.name}\n{layout.head}")
    print("Columns:", ", ".join(f"{'-' * (column.sign < 0)}{column.quantity}" for column, _ in layout.columns))
    print("Traits:", "; ".join(layout.traits))
    print(f"Complete: {layout.is_complete}. Clean: {layout.is_clean}.")
    print(f"{layout.result}: true {layout.truth:.2f}, reduced {outcome.value}")
    print(*outcome.findings, outcome.crash, sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=SEEDS, help="the number of seeds")
    parser.add_argument("--show", type=int, nargs="+", metavar="SEED", help="print a file's head, truth and findings")
    parser.add_argument("--write", type=Path, metavar="DIR", help="write the files instead of reducing them")
    arguments = parser.parse_args()
    if arguments.count < 1:
        parser.error("--count must be at least 1")
    seeds = range(arguments.first, arguments.first + arguments.count)
    if arguments.write:
        for seed in arguments.show or seeds:
            foreign_layout(seed).write(arguments.write)
    elif arguments.show:
        for seed in arguments.show:
            show(seed)
    else:
        report_layouts(seeds)


if __name__ == "__main__":
    main()
