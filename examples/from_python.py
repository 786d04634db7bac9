import json
import subprocess

import networkx as nx
import pandas as pd


def solve(edges, *options):
    """Runs hoptree on a table with the columns source, target and weight."""
    command = ["hoptree", "solve", "-", "--columns", "source,target,weight", "--json", *options]
    done = subprocess.run(command, input=edges.to_csv(index=False), stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout)


graph = nx.les_miserables_graph()
result = solve(nx.to_pandas_edgelist(graph), "--root", "Valjean", "--depth", "3")
tree = nx.from_pandas_edgelist(pd.DataFrame(result["edges"]), "u", "v", "weight", nx.DiGraph)
print(result["weight"], result["optimal"], nx.is_arborescence(tree))
