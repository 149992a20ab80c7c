"""Calls that are made in another process, one after another, while this one goes on with its own work."""

import signal
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe, get_context
from typing import Any, Self

from soilshear.model.findings import WorkspaceError
from soilshear.storage.parallel import KILLED, processes_for, start_method


class SecondProcess:
    """With one core, or with an `estimate_s` of too little work to share, each call is made here at once.

    Not a pool of `concurrent.futures`, whose threads would stop both processes from forking workers.
    """

    def __init__(self, estimate_s: float) -> None:
        self._process, self._unanswered, self._result = None, 0, None
        if processes_for(estimate_s) > 1:
            self._pipe, far_end = Pipe()
            context: Any = get_context(start_method())
            self._process = context.Process(target=_serve, args=(far_end, self._pipe))
            self._process.start()
            far_end.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """A call that has not been waited for is cut short. Later calls are made in this process."""
        if self._process:
            self._process.kill()
            self._process.join()
            self._pipe.close()
        self._process, self._unanswered = None, 0

    @property
    def is_separate(self) -> bool:
        return self._process is not None

    def start(self, function: Callable[..., Any], *arguments: Any) -> None:
        """The function must be importable by name."""
        if self._process:
            # `result` reports a process that has died.
            with suppress(ConnectionError):
                self._pipe.send((function, arguments))
            self._unanswered += 1
        else:
            self._result = function(*arguments)

    def result(self) -> Any:
        """Waits for all calls. Gives the value of the last, or raises the first error."""
        while self._unanswered:
            self._unanswered -= 1
            try:
                self._result, error = self._pipe.recv()
            except (EOFError, ConnectionError):
                raise WorkspaceError(KILLED) from None
            if error:
                raise error
        return self._result


def _serve(pipe: Any, callers_end: Any) -> None:
    # So that the pipe breaks, and this process ends, if the caller is killed.
    callers_end.close()
    # Ctrl+C reaches the caller too, which ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, ConnectionError):
        while True:
            function, arguments = pipe.recv()
            pipe.send(_outcome(function, arguments))


def _outcome(function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, Exception | None]:
    try:
        return function(*arguments), None
    except Exception as error:
        error.add_note(f"In the second process:\n{traceback.format_exc()}")
        return None, error
