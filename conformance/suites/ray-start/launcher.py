#!/usr/bin/env python
"""The `ray` command, with 127.0.0.1 as the node's address.

The variable that keeps Ray from looking for a routable address also forbids workers. So this one process allows them,
and is told the address. All that it starts still goes by the variable.
"""

from ray._private import ray_constants, services
from ray.scripts.scripts import main


def loopback(_address: str | None = None) -> str:
    return "127.0.0.1"


if __name__ == "__main__":
    services.node_ip_address_from_perspective = loopback
    ray_constants.ENABLE_RAY_CLUSTER = True
    main()
