"""A wrong breadth-first search as a separate program.

Check it with `bitwitness check bfs --exec 'python3 examples/wrong_bfs_program.py'`.
"""

import json
import sys


def bfs(adj, source):
    seen = {source}
    layers = [[source]]
    while below := [v for u in layers[-1] for v in adj[u] if v not in seen]:
        seen.update(below)  # The fault: this is too late for a vertex with two parents.
        layers.append(below)
    return layers


for line in sys.stdin:
    request = json.loads(line)
    if request["problem"] == "bfs":
        instance = request["instance"]
        reply = {"answer": bfs(instance["graph"]["adj"], instance["source"])}
    else:
        reply = {"unsupported": "only bfs"}
    print(json.dumps({"id": request["id"], **reply}), flush=True)
