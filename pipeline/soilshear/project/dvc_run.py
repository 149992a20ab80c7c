"""`dvc repro` in this process, which saves starting Python and importing the libraries once for each stage.

DVC still orders the stages, says which are stale and writes dvc.lock. It also runs any stage that is not soilshear's.
"""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from dvc.exceptions import DvcException, ReproductionError
from dvc.repo import Repo
from tqdm import tqdm

from soilshear.model.findings import WorkspaceError
from soilshear.project.dvc_commands import await_other_dvc, dvc_environment, require_drive_letter
from soilshear.project.graph import STAGES
from soilshear.project.runner import run_stage

Tell = Callable[[str, str], None]
"""Is given each stage's name and what became of it, as soon as that is known."""
_UP_TO_DATE = "up to date"


def reproduce(root: Path, tell: Tell) -> None:
    require_drive_letter(root)
    await_other_dvc(root)
    # Only DVC's errors are shown. Its advice about git and remotes is for those who call it themselves.
    logging.getLogger("dvc").setLevel(logging.ERROR)
    # With the progress bars' thread alive, workers could not be forked.
    tqdm.monitor_interval = 0
    try:
        with chdir(root), _environment(dvc_environment()), Repo() as repository:
            repository.reproduce(repro_fn=partial(_reproduce_stage, root, tell))
    except DvcException as error:
        cause = error.__cause__ if isinstance(error, ReproductionError) else None
        if cause and not isinstance(cause, DvcException):
            raise cause from None
        reasons = ": ".join(str(each) for each in (error, error.__cause__) if each)
        raise WorkspaceError(f"The run did not complete, so the results are not up to date. DVC: {reasons}") from None


def _reproduce_stage(root: Path, tell: Tell, stage: Any, **options: Any) -> Any:
    """Gives the stage if it ran."""
    name = stage.addressing
    if _is_own(stage):
        summary = _run_here(root, stage) if stage.changed() else None
    else:
        summary = "done" if stage.reproduce(**options) else None
    if summary:
        stage.dump(update_pipeline=False)
    if stage.cmd:
        tell(name, summary or _UP_TO_DATE)
    return stage if summary else None


def _is_own(stage: Any) -> bool:
    """Whether dvc.yaml still has the stage as soilshear wrote it, in all that bears on how it is run."""
    return (
        stage.addressing in STAGES
        and stage.cmd == f"soilshear stage {stage.addressing}"
        and stage.wdir == stage.repo.root_dir
        and not stage.frozen
        and not any(output.use_cache for output in stage.outs)
    )


def _run_here(root: Path, stage: Any) -> str:
    for output in stage.outs:
        if not output.persist:
            output.remove()
    summary = run_stage(root, stage.name)
    stage.save(run_cache=False)
    return summary


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    before = dict(os.environ)
    os.environ.update(variables)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)
