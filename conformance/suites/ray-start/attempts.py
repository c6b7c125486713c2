"""Starts a head, then tries one worker at a time, and tells what each that fails has printed."""

import json
import os
import signal
import sys
from pathlib import Path

from containers import Container, NotStartedError, start, use_launcher


def failure_of(container: Container) -> str | None:
    try:
        process = start(container)
    except NotStartedError as error:
        return str(error)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    return None


def main(question_file: str, answer_file: str) -> None:
    head, *workers = json.loads(Path(question_file).read_text())
    use_launcher()
    start(head)
    Path(answer_file).write_text(json.dumps([failure_of(worker) for worker in workers]))


if __name__ == "__main__":
    main(*sys.argv[1:])
