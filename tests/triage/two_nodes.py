"""A Ray cluster until stdin closes: a head without cores, and a node with one.

Not by `ray start`, which refuses a second node under the variables that keep Ray on loopback.
"""

import sys
from pathlib import Path

from ray.cluster_utils import Cluster

address_file, client_port = sys.argv[1:]
node = {"node_ip_address": "127.0.0.1", "resources": {"TPU": 0}, "object_store_memory": 10**8}
cluster = Cluster(enable_token_auth=False)
try:
    cluster.add_node(num_cpus=0, include_dashboard=False, **node)
    cluster.add_node(num_cpus=1, **node)
    if client_port:
        from ray.util.client.server import server

        # Not the head's own proxy, which tries ports on every interface.
        connect = server.create_ray_handler(cluster.address, None)
        clients = server.serve("127.0.0.1", int(client_port), connect)
    Path(address_file).write_text(cluster.address)
    sys.stdin.read()
finally:
    cluster.shutdown()
