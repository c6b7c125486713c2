"""Runs a Ray container's command as a process. What it starts ends with the namespace, if not before."""

import os
import subprocess
import time
from pathlib import Path
from typing import TypedDict

PATIENCE_SECONDS = 600


class Container(TypedDict):
    name: str
    command: list[str]
    env: dict[str, str]


class NotStartedError(Exception):
    """The command ended without starting Ray. The message is its output."""


def use_launcher() -> None:
    """Makes `launcher.py` the `ray` of every later command."""
    commands = Path("bin").resolve()
    commands.mkdir()
    (commands / "ray").symlink_to(Path(__file__).with_name("launcher.py"))
    os.environ["PATH"] = f"{commands}:{os.environ['PATH']}"


def start(container: Container) -> subprocess.Popen[bytes]:
    """Returns once the node is up. The process leads a group of its own."""
    log = Path(f"{container['name']}.log")
    with log.open("w") as sink:
        env = os.environ | container["env"] | {"PYTHONUNBUFFERED": "1"}
        process = subprocess.Popen(container["command"], env=env, stdout=sink, stderr=sink, start_new_session=True)
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        has_ended = process.poll() is not None
        if "Ray runtime started" in log.read_text():
            return process
        if has_ended:
            raise NotStartedError(log.read_text())
        if time.monotonic() > deadline:
            raise TimeoutError(f"{container['name']} neither started nor ended:\n{log.read_text()}")
        time.sleep(0.2)
