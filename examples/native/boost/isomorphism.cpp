// isomorphism, with its mapping.
#include <boost/graph/isomorphism.hpp>

#include "graphs.hpp"

using Bidirectional = boost::adjacency_list<boost::vecS, boost::vecS, boost::bidirectionalS>;

template <class BoostGraph>
Verdict compare(const Graph& a, const Graph& b) {
    std::vector<std::size_t> mapping(a.adj.size());
    auto into_mapping = boost::make_iterator_property_map(mapping.begin(), boost::identity_property_map());
    if (!boost::isomorphism(to_boost<BoostGraph>(a), to_boost<BoostGraph>(b), boost::isomorphism_map(into_mapping)))
        return {false, {}};
    return {true, {mapping.begin(), mapping.end()}};
}

Verdict solve(const Graph& a, const Graph& b) {
    if (!a.colors.empty() || !b.colors.empty()) throw Unsupported{"no colours"};
    return a.directed ? compare<Bidirectional>(a, b) : compare<Undirected>(a, b);
}
