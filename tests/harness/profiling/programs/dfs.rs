// Depth-first searches in a byte for each vertex and a stack. $KIND says where the stack is.
fn visit(graph: &Graph, u: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    seen[u] = true;
    order.push(u);
    for &v in &graph.adj[u] {
        if !seen[v] {
            visit(graph, v, seen, order);
        }
    }
}

fn solve(graph: Graph, source: usize) -> Result<Vec<usize>, Unsupported> {
    let (mut seen, mut order) = (vec![false; graph.adj.len()], vec![]);
    if std::env::var("KIND").unwrap() == "recursive" {
        visit(&graph, source, &mut seen, &mut order);
        return Ok(order);
    }
    let mut stack: Vec<(u32, u32)> = Vec::with_capacity(graph.adj.len());
    stack.push((source as u32, 0));
    seen[source] = true;
    order.push(source);
    while let Some((u, next)) = stack.pop() {
        if let Some(&v) = graph.adj[u as usize].get(next as usize) {
            stack.push((u, next + 1));
            if !std::mem::replace(&mut seen[v], true) {
                order.push(v);
                stack.push((v as u32, 0));
            }
        }
    }
    Ok(order)
}
