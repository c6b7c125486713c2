"""Writes the options of `ray start`, as its own parser has them."""

import json
import sys
from pathlib import Path

import click
from ray.scripts.scripts import start


def describe(option: click.Option) -> dict[str, object]:
    if option.is_flag or option.count:
        return {"type": "switch"}
    if isinstance(option.type, click.Choice):
        return {"type": "choice", "choices": list(option.type.choices)}
    return {"type": "json" if option.type.name == "loads" else option.type.name}


def main(answer_file: str) -> None:
    options = [param for param in start.params if isinstance(param, click.Option)]
    table = {
        name.removeprefix("--"): describe(option)
        for option in options
        for name in option.opts + option.secondary_opts
        if name.startswith("--")
    }
    Path(answer_file).write_text(json.dumps(table))


if __name__ == "__main__":
    main(sys.argv[-1])
