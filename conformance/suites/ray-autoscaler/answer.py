"""Answers a file of questions with the autoscaler's own code. No Ray process is started."""

import json
import logging
import sys
from pathlib import Path
from typing import Any

from ray.autoscaler._private.kuberay.autoscaling_config import (
    _node_type_from_group_spec,
)
from ray.autoscaler.v2.instance_manager.config import NodeTypeConfig
from ray.autoscaler.v2.scheduler import ResourceDemandScheduler, SchedulingRequest
from ray.autoscaler.v2.schema import AutoscalerInstance
from ray.autoscaler.v2.utils import ResourceRequestUtil
from ray.core.generated.autoscaler_pb2 import (
    GangResourceRequest,
    NodeState,
    ResourceRequest,
    ResourceRequestByCount,
)
from ray.core.generated.common_pb2 import LabelSelectorOperator
from ray.core.generated.instance_manager_pb2 import Instance, NodeKind

Json = dict[str, Any]

CONSTRAINTS = {
    "STRICT_PACK": ResourceRequestUtil.PlacementConstraintType.AFFINITY,
    "STRICT_SPREAD": ResourceRequestUtil.PlacementConstraintType.ANTI_AFFINITY,
}
OPERATORS = {
    "In": LabelSelectorOperator.LABEL_OPERATOR_IN,
    "NotIn": LabelSelectorOperator.LABEL_OPERATOR_NOT_IN,
}


def request_of(request: Json, strategy: str = "", gang: str = "") -> ResourceRequest:
    selectors = [
        [(each["key"], OPERATORS[each["operator"]], each["values"]) for each in selector]
        for selector in request["selectors"]
    ]
    constraints = [(CONSTRAINTS[strategy], gang, "")] if strategy in CONSTRAINTS else []
    return ResourceRequestUtil.make(request["amounts"], constraints, selectors)


def gang_of(gang: Json, name: str) -> GangResourceRequest:
    return GangResourceRequest(
        requests=[
            request_of(bundle, gang["strategy"], name) for bundle in gang["bundles"] for _ in range(bundle["count"])
        ]
    )


def instance_of(node_type: Json, name: str) -> AutoscalerInstance:
    return AutoscalerInstance(
        cloud_instance_id=name,
        im_instance=Instance(
            instance_id=name,
            instance_type=node_type["name"],
            status=Instance.RAY_RUNNING,
            node_kind=NodeKind.WORKER,
            node_id=name,
        ),
        ray_node=NodeState(
            total_resources=node_type["resources"],
            available_resources=node_type["resources"],
            labels=node_type["labels"],
        ),
    )


def config_of(node_type: Json) -> NodeTypeConfig:
    return NodeTypeConfig(
        name=node_type["name"],
        min_worker_nodes=node_type["min"],
        max_worker_nodes=node_type["max"],
        priority=node_type["priority"],
        resources=node_type["resources"],
        labels=node_type["labels"],
    )


def schedule(problem: Json) -> Json:
    groups = problem["groups"]
    reply = ResourceDemandScheduler().schedule(
        SchedulingRequest(
            disable_launch_config_check=True,
            node_type_configs={g["type"]["name"]: config_of(g["type"]) for g in groups},
            current_instances=[
                instance_of(group["type"], f"{index}-{copy}")
                for index, group in enumerate(groups)
                for copy in range(group["running"])
            ],
            gang_resource_requests=[
                gang_of(gang, f"_PG_{index}_{copy}")
                for index, gang in enumerate(problem["gangs"])
                for copy in range(gang["count"])
            ],
            resource_requests=[
                ResourceRequestByCount(request=request_of(each), count=each["count"]) for each in problem["requests"]
            ],
        )
    )
    return {
        "launches": {each.instance_type: each.count for each in reply.to_launch},
        "waitingGangs": len(reply.infeasible_gang_resource_requests),
        "waitingRequests": len(reply.infeasible_resource_requests),
    }


def resources_of(group: Json) -> Json | str:
    try:
        return _node_type_from_group_spec(group, is_head=False)["resources"]
    except (AssertionError, ValueError):
        return "crash"


if __name__ == "__main__":
    logging.disable()
    questions = json.loads(Path(sys.argv[1]).read_text())
    answers = {
        "problems": [schedule(problem) for problem in questions["problems"]],
        "groups": [resources_of(group) for group in questions["groups"]],
    }
    Path(sys.argv[2]).write_text(json.dumps(answers))
