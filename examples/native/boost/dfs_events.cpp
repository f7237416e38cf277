// depth_first_visit, with every event that its visitor gets.
#include <boost/graph/depth_first_search.hpp>

#include "graphs.hpp"

struct Recorder : boost::default_dfs_visitor {
    using Edge = Directed::edge_descriptor;
    std::vector<Event>& events;

    void record(EventKind kind, Edge e, const Directed& g) { events.push_back({kind, int(source(e, g)), int(target(e, g))}); }
    void discover_vertex(int v, const Directed&) { events.push_back({EventKind::Label, v}); }
    void finish_vertex(int v, const Directed&) { events.push_back({EventKind::Scan, v}); }
    void tree_edge(Edge e, const Directed& g) { record(EventKind::Tree, e, g); }
    void back_edge(Edge e, const Directed& g) { record(EventKind::Nontree, e, g); }
    void forward_or_cross_edge(Edge e, const Directed& g) { record(EventKind::Nontree, e, g); }
    // Boost finishes every edge. A tree edge is one that finishes just after a vertex.
    void finish_edge(Edge e, const Directed& g) {
        if (events.back().kind == EventKind::Scan) record(EventKind::Retreat, e, g);
    }
};

std::vector<Event> solve(const Graph& graph, int source) {
    std::vector<Event> events;
    std::vector<boost::default_color_type> colors(graph.adj.size());
    boost::depth_first_visit(to_boost<Directed>(graph), source, Recorder{{}, events}, colors.data());
    return events;
}
