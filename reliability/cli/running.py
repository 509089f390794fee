"""What `composite-fe run` does."""

import gc
import logging
import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from composite_fe.errors import ConvergenceError, InputError
from reliability.cli.failures import DEBUG_VARIABLE
from reliability.cli.progress import announce_resuming, progress_display
from reliability.cli.terminal import show, tell, warn
from reliability.errors import NoAnswerError
from reliability.studies.output.files import write_files
from reliability.studies.output.folder import claim_folder
from reliability.studies.reading.field_units import STRUCTURES
from reliability.studies.result import StudyResult
from reliability.studies.runner import open_study, resumes, run_opened
from reliability.studies.strict_json import dumps, plain
from reliability.studies.study import FORMAT, Context, Display
from reliability.studies.sweep.checkpoint import discard_checkpoint
from reliability.studies.views.presentation import Table, table_text


def run_file(
    study: Path,
    *,
    as_json: bool,
    out: Path | None,
    force: bool,
    workers: int | None,
    scheduler: str | None,
    units: str | None,
) -> None:
    if force and out is None:
        raise InputError("--force: has no effect without --out")
    if units is not None:
        Display.parse({"units": units})
        if as_json and out is None:
            raise InputError("--units: has no effect on --json, which stays in N and mm")
    written, context = open_study(study)
    if out is not None:
        claim_folder(out, force=force)
    with _loading():  # the first use of the kind imports it
        checkpoint = _checkpoint(study, out) if resumes(written) else None
    context = replace(context, workers=workers, checkpoint=checkpoint)
    try:
        result = _compute(written, context, scheduler)
    except (ConvergenceError, NoAnswerError) as error:
        _hand_over_last_state(error, as_json=as_json, out=out, force=force)
        raise
    except KeyboardInterrupt as error:
        if checkpoint is not None and checkpoint.exists():
            error.add_note(f"Finished points are in {checkpoint}; the same command resumes.")
        raise
    result = result if units is None else result.shown_in(units)
    # Saving must not depend on a reader of stdout, nor showing on a writable folder.
    try:
        show(result.to_json().rstrip() if as_json else str(result))
        warn(result["warnings"])
    finally:
        if out is not None:
            tell(f"Wrote {', '.join(path.name for path in result.save(out, force=force))} to {out}")
    if checkpoint is not None and out is None:
        discard_checkpoint(checkpoint)


@contextmanager
def _loading() -> Iterator[None]:
    """What libraries allocate as they load is no garbage, so the collector need never search it."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _checkpoint(study: Path, out: Path | None) -> Path | None:
    """Without an output folder it lies beside the study until the run is complete."""
    if out is not None:
        return out / "points.jsonl"
    if os.access(study.parent, os.W_OK):
        return study.with_suffix(".points.jsonl")
    tell("The study's folder is read-only, so a killed run cannot resume; --out allows that.")
    return None


def _compute(written: Mapping[str, Any], context: Context, scheduler: str | None) -> StudyResult:
    with ExitStack() as stack:
        client = None if scheduler is None else _join_cluster(scheduler, stack)
        if any(structure in written for structure in STRUCTURES):
            from reliability.cli.compile_notice import compile_notice

            stack.enter_context(compile_notice())
        progress = announce_resuming(stack.enter_context(progress_display()))
        return run_opened(written, replace(context, progress=progress), client)


def _join_cluster(scheduler: str, stack: ExitStack) -> Any:
    from reliability.studies.cluster import connect, watching_workers

    if not os.environ.get(DEBUG_VARIABLE):
        # Dask logs a traceback for each lost connection, and our own message says enough.
        logging.disable()
        stack.callback(logging.disable, logging.NOTSET)
    client = stack.enter_context(connect(scheduler, tell=tell))
    stack.enter_context(watching_workers(client, tell))
    return client


def _hand_over_last_state(
    error: Exception, *, as_json: bool, out: Path | None, force: bool
) -> None:
    """The last converged state helps to find the cause. It is never presented as a result."""
    state = plain(getattr(error, "last_state", None))
    if state is None:
        return
    text = dumps({"format": FORMAT, "error": str(error), "last_state": state})
    if isinstance(state, dict):
        rows = [
            (key, value) for key, value in state.items() if isinstance(value, int | float | str)
        ]
        error.add_note(table_text(Table("Last converged state, in N and mm (not a result)", rows)))
    if as_json:
        show(text.rstrip())
    if out is not None:
        try:
            write_files({out / "last_state.json": text.encode()}, force=force)
            error.add_note(f"Wrote {out / 'last_state.json'}")
        except InputError as refusal:
            error.add_note(str(refusal))
