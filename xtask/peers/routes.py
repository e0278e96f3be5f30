"""Shortest routes by pyrosm and NetworkX, for the suite `roads-router`."""

import random

import networkx
from pyrosm import OSM

NETWORKS = {"drive": "driving+service", "walk": "walking", "bike": "cycling"}


def graph(path: str, travel: str) -> networkx.MultiDiGraph:
    """The largest strongly connected component under pyrosm's own profile, with every node."""
    extract, kind = OSM(path), NETWORKS[travel]
    nodes, edges = extract.get_network(network_type=kind, nodes=True)
    return extract.to_graph(nodes, edges, graph_type="networkx", network_type=kind, simplify=False)


def sample(path: str, travel: str, count: int) -> dict[str, list[list[float]]]:
    """The latitudes and longitudes of random nodes, and the metres from each to each."""
    roads = graph(path, travel)
    chosen = random.Random(0).sample(sorted(roads.nodes), count)
    rows = (networkx.shortest_path_length(roads, node, weight="length") for node in chosen)
    return {
        "points": [[roads.nodes[node]["y"], roads.nodes[node]["x"]] for node in chosen],
        "lengths": [[float(row[node]) for node in chosen] for row in rows],
    }
