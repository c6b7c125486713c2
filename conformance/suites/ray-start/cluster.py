"""Starts Ray nodes from their containers' commands, and tells what they offer and where tasks land."""

import json
import os
import sys
from pathlib import Path

import ray
from containers import PATIENCE_SECONDS, Container, start, use_launcher
from ray.exceptions import TaskUnschedulableError
from ray.util.scheduling_strategies import NodeAffinitySchedulingStrategy

SPREAD_TASKS = 24
GROUP_LABEL = "ray.io/node-group"


@ray.remote
def own_group() -> str:
    return ray.get_runtime_context().get_node_labels()[GROUP_LABEL]


def takes(node_id: str, selector: dict[str, str]) -> bool:
    pinned = NodeAffinitySchedulingStrategy(node_id, soft=False)
    task = own_group.options(label_selector=selector, scheduling_strategy=pinned)
    try:
        ray.get(task.remote(), timeout=PATIENCE_SECONDS)
    except TaskUnschedulableError:
        return False
    return True


def landings(selector: dict[str, str], node_ids: dict[str, str]) -> dict[str, list[str]]:
    """The groups that take a task which is pinned to them, and those that free tasks spread to."""
    pinned = [group for group, node_id in node_ids.items() if takes(node_id, selector)]
    task = own_group.options(label_selector=selector, scheduling_strategy="SPREAD")
    spread = ray.get([task.remote() for _ in range(SPREAD_TASKS)], timeout=PATIENCE_SECONDS)
    return {"pinned": sorted(pinned), "spread": sorted(set(spread))}


def main(question_file: str, answer_file: str) -> None:
    containers: list[Container] = json.loads(Path(question_file).read_text())
    use_launcher()
    for container in containers:
        start(container)
    selectors = json.loads(os.environ["RAYFIT_LABEL_SELECTORS"])
    ray.init(address="127.0.0.1:6379")
    nodes = {node["Labels"][GROUP_LABEL]: node for node in ray.nodes() if node["Alive"]}
    node_ids = {group: node["NodeID"] for group, node in nodes.items()}
    answers = {
        "nodes": {group: {"resources": node["Resources"], "labels": node["Labels"]} for group, node in nodes.items()},
        "landings": {name: landings(selector, node_ids) for name, selector in selectors.items()},
    }
    Path(answer_file).write_text(json.dumps(answers))


if __name__ == "__main__":
    main(*sys.argv[1:])
