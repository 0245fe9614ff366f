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
    client = {"ray_client_server_port": int(client_port)} if client_port else {}
    cluster.add_node(num_cpus=0, include_dashboard=False, **node, **client)
    cluster.add_node(num_cpus=1, **node)
    Path(address_file).write_text(cluster.address)
    sys.stdin.read()
finally:
    cluster.shutdown()
