// Depth-first searches in a bit for each vertex and a stack. $KIND says where the stack is.
static std::vector<std::pair<int, int>> global_stack(std::getenv("KIND") == std::string("global") ? 1 << 17 : 0);

static void visit(const Graph& graph, int u, std::vector<bool>& seen, std::vector<int>& order) {
    seen[u] = true;
    order.push_back(u);
    for (int v : graph.adj[u]) if (!seen[v]) visit(graph, v, seen, order);
}

std::vector<int> solve(const Graph& graph, int source) {
    std::vector<bool> seen(graph.adj.size());
    std::vector<int> order;
    if (std::getenv("KIND") == std::string("recursive")) {
        visit(graph, source, seen, order);
        return order;
    }
    std::vector<std::pair<int, int>> own_stack(global_stack.empty() ? graph.adj.size() : 0);
    auto& stack = global_stack.empty() ? own_stack : global_stack;
    int top = 0;
    stack[0] = {source, 0};
    seen[source] = true;
    order.push_back(source);
    while (top >= 0) {
        auto& [u, next] = stack[top];
        if (next == int(graph.adj[u].size())) {
            top--;
        } else if (int v = graph.adj[u][next++]; !seen[v]) {
            seen[v] = true;
            order.push_back(v);
            stack[++top] = {v, 0};
        }
    }
    return order;
}
