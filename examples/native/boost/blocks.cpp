// biconnected_components, which numbers each edge's block and lists the cut vertices.
#include <boost/graph/biconnected_components.hpp>
#include <map>
#include <set>

#include "graphs.hpp"

Answer solve(const Graph& graph) {
    const auto g = to_boost<Undirected>(graph);
    std::map<Undirected::edge_descriptor, std::size_t> block_of;
    Answer answer;
    auto found = boost::biconnected_components(g, boost::make_assoc_property_map(block_of), std::back_inserter(answer.cuts));
    std::vector<std::set<int>> blocks(found.first);
    for (auto [edge, block] : block_of) blocks[block].insert({int(source(edge, g)), int(target(edge, g))});
    for (const auto& block : blocks) answer.blocks.emplace_back(block.begin(), block.end());
    return answer;
}
