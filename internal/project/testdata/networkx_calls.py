"""Runs the manual's networkx calls on karate.csv, and writes their values to networkx_calls.json."""

import json
import re
from pathlib import Path

import networkx as nx

here = Path(__file__).parent
G = nx.Graph()
G.add_weighted_edges_from((str(u), str(v), w) for u, v, w in nx.karate_club_graph().edges(data="weight"))
(here / "karate.csv").write_text("from,to,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in G.edges(data="weight")))
table = (here / "../../../docs/methods.md").read_text().split("| Centrality | In networkx |")[1].split("\n\n")[0]
lines = []
for call in re.findall(r"\| `(.*)` \|$", "\n".join(row[row.index(" |") :] for row in table.splitlines()[2:]), re.M):
    scores = eval(call, {"nx": nx, "G": G, "T": ["0", "16", "25", "29"]})
    named = {k if isinstance(k, str) else " ".join(sorted(k)): float(f"{x:.10g}") for k, x in scores.items()}
    lines.append(f"{json.dumps(call)}: {json.dumps(named)}")
(here / "networkx_calls.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
