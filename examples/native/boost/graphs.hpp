#pragma once
#include <boost/graph/adjacency_list.hpp>

using Directed = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;
using Undirected = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

// As Directed, every list keeps its order, and an undirected edge becomes two arcs.
template <class BoostGraph>
BoostGraph to_boost(const Graph& graph) {
    BoostGraph result(graph.adj.size());
    for (std::size_t u = 0; u < graph.adj.size(); u++)
        for (std::size_t v : graph.adj[u])
            if (boost::is_directed(result) || u <= v) boost::add_edge(u, v, result);
    return result;
}
