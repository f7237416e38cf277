// breadth_first_search, which gives distances through a visitor.
#include <boost/graph/breadth_first_search.hpp>

#include "graphs.hpp"

std::vector<std::optional<int>> solve(const Graph& graph, int source) {
    std::vector<int> distance(graph.adj.size(), -1);
    distance[source] = 0;
    auto recorder = boost::make_bfs_visitor(boost::record_distances(distance.data(), boost::on_tree_edge()));
    boost::breadth_first_search(to_boost<Directed>(graph), source, boost::visitor(recorder));
    return {distance.begin(), distance.end()};
}
