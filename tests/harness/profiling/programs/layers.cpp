// All layers grow at once, and the two bitmaps end as zeros. Scratch: 32 bits and 2 bits a vertex.
std::vector<std::vector<int>> solve(const Graph& graph, int source) {
    const int n = graph.adj.size();
    std::vector<int> distance(n, -1);
    std::vector<bool> current(n), next(n);
    std::vector<std::vector<int>> layers;
    distance[source] = 0;
    current[source] = true;
    for (bool more = true; more; current.swap(next)) {
        more = false;
        layers.emplace_back();
        for (int u = 0; u < n; u++) {
            if (!current[u]) continue;
            current[u] = false;
            for (int v : graph.adj[u])
                if (distance[v] < 0) distance[v] = distance[u] + 1, next[v] = more = true;
        }
    }
    for (int u = 0; u < n; u++) if (distance[u] >= 0) layers[distance[u]].push_back(u);
    return layers;
}
