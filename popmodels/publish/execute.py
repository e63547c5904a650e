"""Run notebooks with papermill: in parallel, with progress and a time limit."""

import logging
import os
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.client import KernelClient
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import KernelManager
from jupyter_core.utils import ensure_event_loop
from nbformat import NotebookNode
from tqdm import tqdm

from popmodels.errors import BuildError, InputError
from popmodels.io.cores import usable_cores
from popmodels.publish import DEPRECATION, TIME_LIMIT
from popmodels.publish.notebooks import Value, describe_cell
from popmodels.publish.processes import environment, python_command

# Started first, so that no core waits long for the last notebook to end.
_SLOWEST = ("backtest", "oneill2005", "ages", "comparison", "popkov2016")
# A kernel reports an error by its name alone. These are `InputError` and its subclasses.
INPUT_ERRORS = {"InputError", "FitError", "ReadError"}
_FILES_PER_KERNEL = 32  # measured: 24
# A socket's path may have about 100 bytes, and TMPDIR may have more, or hold no sockets.
_SOCKETS = "/tmp" if os.name == "posix" and os.access("/tmp", os.W_OK) else None


def execute_all(
    notebooks: Mapping[str, NotebookNode],
    parameters: Mapping[str, Value] | None = None,
    time_limit: float = TIME_LIMIT,
    strict: bool = False,
) -> dict[str, NotebookNode]:
    """The executed notebooks. The first failure stops the others and leaves no kernel running.

    A deprecation warning is a failure if ``strict``, and otherwise a note on standard error.
    """
    for noisy in ("papermill", "traitlets"):
        logging.getLogger(noisy).setLevel(logging.CRITICAL)
    cells = sum(cell.cell_type == "code" for each in notebooks.values() for cell in each.cells)
    order = dict.fromkeys(name for name in (*_SLOWEST, *notebooks) if name in notebooks)
    with (
        tempfile.TemporaryDirectory(prefix="popmodels-", dir=_SOCKETS) as scratch,
        tqdm(total=cells, desc="Running", unit="cell", disable=None, leave=False) as progress,
        ThreadPoolExecutor(_workers()) as pool,
    ):
        runs = [
            _Run(name, notebooks[name], Path(scratch) / str(number), time_limit, strict)
            for number, name in enumerate(order)
        ]
        futures = {
            run.name: pool.submit(run.execute, parameters or {}, progress.update) for run in runs
        }
        try:
            _watch(runs, futures.values())
        finally:
            _stop(runs, futures.values())
    return {name: futures[name].result() for name in notebooks}


def _watch(runs: list["_Run"], futures: Collection[Future[NotebookNode]]) -> None:
    """Wait for all to end, and raise the first failure or overrun."""
    pending = set(futures)
    while pending:
        done, pending = wait(pending, timeout=0.2, return_when=FIRST_EXCEPTION)
        for future in done:
            future.result()
        for run in runs:
            run.enforce_time_limit()


def _stop(runs: list["_Run"], futures: Collection[Future[NotebookNode]]) -> None:
    # Repeated, because a kernel that is still starting cannot be stopped yet.
    while not all(future.done() for future in futures):
        for run in runs:
            run.stop()
        wait(futures, timeout=0.1)


def _workers() -> int:
    most = 8
    if sys.platform != "win32" and (open_files := os.sysconf("SC_OPEN_MAX")) > 0:
        most = min(most, open_files // _FILES_PER_KERNEL - 1)
    return max(1, min(usable_cores(), most))


class _Kernel(KernelManager):
    """Starts `kernel.py` in this interpreter, whatever kernels the user has installed."""

    def __init__(self, folder: Path) -> None:
        super().__init__(client_class="jupyter_client.asynchronous.AsyncKernelClient")
        self._folder, self._log = folder, folder / "log"
        self._clients: list[KernelClient] = []
        self.connection_file = str(folder / "connection.json")
        if _SOCKETS:  # no ports for parallel kernels to race for
            self.transport, self.ip = "ipc", str(folder / "socket")

    @property
    def kernel_spec(self) -> KernelSpec:
        here = {"kernel_provisioner": {"provisioner_name": "local-provisioner"}}
        return KernelSpec(language="python", metadata=here)

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        return python_command("popmodels.publish.kernel", str(self._folder), self.connection_file)

    def client(self, **options: Any) -> Any:
        self._clients.append(super().client(**options))
        return self._clients[-1]

    def start(self) -> None:
        self._folder.mkdir()
        with self._log.open("wb") as log:
            self.start_kernel(env=environment(), stdout=log, stderr=log)

    def last_words(self) -> str:
        """The last line that the process wrote outside the notebook."""
        return self._log.read_text("utf-8", "replace").strip().rpartition("\n")[2]

    def close(self) -> None:
        """Papermill closes nothing of a kernel that it did not start."""
        for client in self._clients:
            if not client.context.closed:
                client.stop_channels()
                client.context.destroy(linger=0)
        if self.has_kernel:
            self.shutdown_kernel(now=True)
        ensure_event_loop().close()


class _Run:
    """One notebook and its kernel."""

    def __init__(
        self, name: str, notebook: NotebookNode, folder: Path, time_limit: float, strict: bool
    ) -> None:
        self.name, self._notebook = name, notebook
        self._time_limit, self._strict = time_limit, strict
        self._started: float | None = None
        self._cell = "before its first cell"
        self._stopped = threading.Event()
        self._kernel = _Kernel(folder)

    def execute(
        self, parameters: Mapping[str, Value], advance: Callable[[], object]
    ) -> NotebookNode:
        if self._stopped.is_set():
            raise BuildError(f"{self.name} was not started")
        self._started = started = time.monotonic()

        def begin(cell: NotebookNode, cell_index: int) -> None:
            self._cell = describe_cell(cell_index, cell.source)
            advance()

        try:
            self._kernel.start()
            executed = papermill.execute_notebook(
                self._notebook,
                None,
                parameters=dict(parameters),
                kernel_name="python3",
                language="python",
                progress_bar=False,
                request_save_on_cell_execute=False,
                # Papermill's own limits are seconds, which a busy machine may need.
                start_timeout=TIME_LIMIT,
                iopub_timeout=TIME_LIMIT,
                km=self._kernel,
                on_cell_execute=begin,
            )
        except papermill.PapermillExecutionError as error:
            if error.ename in INPUT_ERRORS and parameters:
                raise InputError(error.evalue) from None
            cell = describe_cell(error.cell_index, error.source)
            raise BuildError(f"{self.name}, {cell}: {error.ename}: {error.evalue}") from None
        except RuntimeError as error:
            cause = ": ".join(filter(None, [str(error), self._kernel.last_words()]))
            raise BuildError(f"{self.name}, {self._cell}: {cause}") from None
        finally:
            self._started = None
            self._kernel.close()
        self._report_deprecations(executed)
        seconds = time.monotonic() - started
        tqdm.write(f"Ran {self.name} in {seconds:.0f} s", file=sys.stderr)
        return _without_traces(executed)

    def _report_deprecations(self, executed: NotebookNode) -> None:
        """They are for us, so they leave the notebook. Each is told once."""
        found: dict[str, str] = {}
        for index, cell in enumerate(executed.cells):
            for output in list(cell.get("outputs", ())):
                if warning := output.get("data", {}).get(DEPRECATION):
                    cell.outputs.remove(output)
                    text = " ".join(warning["text"].split())
                    found.setdefault(text, describe_cell(index, cell.source))
        for text, cell in found.items():
            if self._strict:
                raise BuildError(f"{self.name}, {cell}: {text}")
            tqdm.write(f"Note: {self.name}, {cell}: {text}", file=sys.stderr)

    def enforce_time_limit(self) -> None:
        started = self._started
        if started is not None and time.monotonic() - started > self._time_limit:
            limit = f"stopped at the time limit of {self._time_limit:g} s, which --time-limit sets"
            raise BuildError(f"{self.name}, {self._cell}: {limit}")

    def stop(self) -> None:
        self._stopped.set()
        process = getattr(self._kernel.provisioner, "process", None)
        if process is not None:
            process.kill()


def _without_traces(notebook: NotebookNode) -> NotebookNode:
    """Drop papermill's paths and timings, and random ids, which differ from run to run."""
    for part in (notebook, *notebook.cells):
        for key in ("papermill", "execution", "jupytext"):
            part.metadata.pop(key, None)
    for number, cell in enumerate(notebook.cells, start=1):
        if "id" in cell:
            cell.id = f"cell-{number}"
    return notebook
