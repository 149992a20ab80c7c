"""`dvc repro` without starting Python and importing the libraries once for each stage.

DVC still orders the stages, says which are stale and writes dvc.lock. It also runs any stage that is not soilshear's.
"""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from dataclasses import dataclass, field
from itertools import filterfalse
from pathlib import Path
from typing import Any

from dvc.dvcfile import Lockfile
from dvc.exceptions import DvcException, ReproductionError
from dvc.repo import Repo, lock_repo
from tqdm import tqdm

from soilshear.model.findings import WorkspaceError
from soilshear.project.dvc.commands import await_other_dvc, dvc_environment, require_drive_letter
from soilshear.project.graph import STAGES
from soilshear.project.runner import FITTING_STAGES, prepare_report, run_stage
from soilshear.storage.files import replacing
from soilshear.storage.second_process import SecondProcess

Tell = Callable[[str, str], None]
"""Is given each stage's name and what became of it, as soon as that is known."""
_UP_TO_DATE = "up to date"


def reproduce(root: Path, second: SecondProcess, tell: Tell) -> None:
    """`second` is from `fitting_process`."""
    require_drive_letter(root)
    await_other_dvc(root)
    # Only DVC's errors are shown. Its advice about git and remotes is for those who call it themselves.
    logging.getLogger("dvc").setLevel(logging.ERROR)
    # With the progress bars' thread alive, workers could not be forked.
    tqdm.monitor_interval = 0
    run = _Run(root, second, tell)
    try:
        with chdir(root), _environment(dvc_environment()), Repo() as repo, lock_repo(repo), repo.scm_context():
            repo.reproduce(repro_fn=run.reproduce_stage)
            run.record()
    except DvcException as error:
        cause = error.__cause__ if isinstance(error, ReproductionError) else None
        if cause and not isinstance(cause, DvcException):
            raise cause from None
        reasons = ": ".join(str(each) for each in (error, error.__cause__) if each)
        raise WorkspaceError(f"The run did not complete, so the results are not up to date. DVC: {reasons}") from None


@dataclass
class _Run:
    """A stage that has run but is never recorded, after an error or a kill, is merely still stale."""

    root: Path
    second: SecondProcess
    tell: Tell
    unrecorded: list[Any] = field(default_factory=list)

    def reproduce_stage(self, stage: Any, **options: Any) -> Any:
        """Gives the stage if it ran."""
        summary = None
        if not _is_own(stage):
            self.record()
            if stage.reproduce(**options):
                stage.dump(update_pipeline=False)
                summary = "done"
        elif stage.changed():
            summary = self._run_own(stage)
        if stage.cmd:
            self.tell(stage.addressing, summary or _UP_TO_DATE)
        return stage if summary else None

    def _run_own(self, stage: Any) -> str:
        # Beforehand, so that a file or setting that is edited during the run leaves the stage stale.
        for dependency in filterfalse(_is_processed, stage.deps):
            dependency.save()
        for output in stage.outs:
            if not output.persist:
                output.remove()
        if stage.name in FITTING_STAGES:
            self.second.start(run_stage, self.root, stage.name)
            self.record()
            if self.second.is_separate:
                prepare_report()
            summary = str(self.second.result())
        else:
            if stage.name == "report":
                # The fits are made, and the report's workers need the memory.
                self.second.close()
            summary = run_stage(self.root, stage.name)
        self.unrecorded.append(stage)
        return summary

    def record(self) -> None:
        """Have DVC hash what the finished stages wrote, and enter them in dvc.lock."""
        for stage in self.unrecorded:
            for dependency in filter(_is_processed, stage.deps):
                dependency.save()
            stage.save_outs()
        if self.unrecorded:
            _write_lock(self.root, self.unrecorded)
        self.unrecorded = []


def _write_lock(root: Path, stages: list[Any]) -> None:
    """DVC writes in place, so a kill meanwhile would leave a dvc.lock that stops every later run."""
    lock, repo = root / "dvc.lock", stages[0].repo
    with replacing(lock) as partial:
        partial.write_bytes(lock.read_bytes() if lock.exists() else b"")
        Lockfile(repo, str(partial)).dump_stages(stages)
    # These are the files that DVC adds to git, where `core.autostage` is set.
    repo.scm_context.files_to_track.discard(partial.name)
    repo.scm_context.track_file(lock.name)


def _is_processed(dependency: Any) -> bool:
    return bool(dependency.def_path.startswith("processed/"))


def _is_own(stage: Any) -> bool:
    """Whether dvc.yaml still has the stage as soilshear wrote it, in all that bears on how it is run."""
    return (
        stage.addressing in STAGES
        and stage.cmd == f"soilshear stage {stage.addressing}"
        and stage.wdir == stage.repo.root_dir
        and not stage.frozen
        and not any(output.use_cache for output in stage.outs)
    )


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    before = dict(os.environ)
    os.environ.update(variables)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)
