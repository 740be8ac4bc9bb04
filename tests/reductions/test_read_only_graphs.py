"""An instance's graph cannot be changed, and its copies can."""

import copy
import pickle

import networkx as nx
import pytest

from reductions.problems import Bipartite, DiGraph, Graph, ListOf, Number, Problem


class Networks(Problem):
    roads = Graph(weight=Number())
    streets = DiGraph()
    pairs = Bipartite()
    layers = ListOf(Graph(), "layers")


INSTANCE = Networks(
    roads=nx.cycle_graph(4),
    streets=nx.DiGraph([(2, 0), (0, 1), (1, 0)]),
    pairs=nx.complete_bipartite_graph(2, 2),
    layers=[nx.path_graph(3)],
)
CHANGES = [
    lambda graph: nx.set_edge_attributes(graph, 7, "weight"),
    lambda graph: nx.set_node_attributes(graph, 7, "colour"),
    lambda graph: graph.edges[next(iter(graph.edges))].clear(),
    lambda graph: graph.subgraph(graph).nodes[0].setdefault("colour", 7),
    lambda graph: graph.graph.update(name="mine"),
]


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def graphs_of(instance):
    return [instance.roads, instance.streets, instance.pairs, *instance.layers]


@pytest.mark.parametrize("sent", [lambda instance: instance, copy.copy, copy.deepcopy, pickled])
def test_no_attribute_can_be_changed(sent):
    instance = sent(INSTANCE)
    for graph in graphs_of(instance):
        for change in CHANGES:
            with pytest.raises(TypeError, match=r"graph\.copy\(\)"):
                change(graph)
    assert instance == INSTANCE


@pytest.mark.parametrize(
    "copied", [lambda g: g.copy(), lambda g: type(g)(g), lambda g: g.to_directed(), copy.deepcopy, pickled]
)
def test_a_copy_can_be_changed_edge_by_edge(copied):
    before = INSTANCE.to_json()
    for graph in graphs_of(INSTANCE):
        mine = copied(graph)
        assert [list(mine[v]) for v in mine] == [list(graph[v]) for v in graph]
        u, v = next(iter(mine.edges))
        mine[u][v]["weight"] = mine.nodes[u]["colour"] = 7
        assert [weight for _, _, weight in mine.edges(data="weight")].count(7) == 1
        assert nx.get_node_attributes(mine, "colour") == {u: 7}
        assert (mine.pred if mine.is_directed() else mine.adj)[v][u]["weight"] == 7
        for change in CHANGES:
            change(mine)
    assert INSTANCE.to_json() == before
