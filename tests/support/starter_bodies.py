"""Bodies for the starters' `solve`, by problem and language."""

BFS = {
    "c": """
        IntListList layers = {0};
        IntList layer = {0};
        bool *seen = allocate(graph.adj.length, sizeof *seen);
        seen[source] = true;
        push_int(&layer, source);
        while (layer.length) {
            push_int_list(&layers, layer);
            IntList next = {0};
            for (int i = 0; i < layer.length; i++) {
                IntList row = graph.adj.items[layer.items[i]];
                for (int j = 0; j < row.length; j++)
                    if (!seen[row.items[j]]) { seen[row.items[j]] = true; push_int(&next, row.items[j]); }
            }
            layer = next;
        }
        return layers;""",
    "cpp": """
        std::vector<std::vector<int>> layers{{source}};
        std::vector<bool> seen(graph.adj.size());
        seen[source] = true;
        while (true) {
            std::vector<int> next;
            for (int u : layers.back())
                for (int v : graph.adj[u]) if (!seen[v]) { seen[v] = true; next.push_back(v); }
            if (next.empty()) return layers;
            layers.push_back(next);
        }""",
    "rust": """
        let mut seen = vec![false; graph.adj.len()];
        seen[source] = true;
        let (mut layers, mut layer) = (vec![], vec![source]);
        while !layer.is_empty() {
            let reached = layer.iter().flat_map(|&u| graph.adj[u].iter().copied());
            let next = reached.filter(|&v| !std::mem::replace(&mut seen[v], true)).collect();
            layers.push(std::mem::replace(&mut layer, next));
        }
        Ok(layers)""",
    "java": """
        List<int[]> layers = new ArrayList<>();
        Set<Integer> seen = new HashSet<>(List.of(source));
        for (int[] layer = {source}; layer.length > 0;) {
            layers.add(layer);
            layer = Arrays.stream(layer).flatMap(u -> Arrays.stream(graph.adj.get(u)))
                .filter(seen::add).toArray();
        }
        return layers;""",
    "js": """
        const seen = new Set([source]), layers = [];
        for (let layer = [source]; layer.length;) {
            layers.push(layer);
            layer = layer.flatMap((u) => graph.adj[u]).filter((v) => !seen.has(v) && seen.add(v));
        }
        return layers;""",
    "python": """
        seen, layers = {source}, [{source}]
        while layer := {v for u in layers[-1] for v in graph.adj[u]} - seen:
            seen |= layer
            layers.append(layer)
        return layers""",
}

BASE_ARRAY = {
    "c": """
        (void)size; (void)base;
        OutcomeList results = {0};
        for (int64_t i = 0; i < ops.length; i++) {
            Outcome result = {0};
            for (Op *op = ops.items; op < ops.items + i; op++)
                if (op->kind == OP_KIND_SET && op->first == ops.items[i].first) result.get = op->second;
            push_outcome(&results, result);
        }
        return results;""",
    "cpp": """
        (void)size; (void)base;
        std::vector<Outcome> results(ops.size());
        for (std::size_t i = 0; i < ops.size(); i++)
            for (std::size_t j = 0; j < i; j++)
                if (ops[j].kind == OpKind::Set && ops[j].first == ops[i].first)
                    results[i].get = ops[j].second;
        return results;""",
    "rust": """
        let _ = (size, base);
        let mut digits = std::collections::HashMap::new();
        Ok(ops.into_iter().map(|op| match op {
            Op::Set(i, x) => { digits.insert(i, x); Outcome::Set }
            Op::Get(i) => Outcome::Get(*digits.get(&i).unwrap_or(&0)),
        }).collect())""",
    "java": """
        Map<Long, Long> digits = new HashMap<>();
        List<Outcome> results = new ArrayList<>();
        for (Op op : ops) {
            Outcome result = new Outcome();
            if (op.kind == OpKind.SET) digits.put(op.first, op.second);
            else result.get = digits.getOrDefault(op.first, 0L);
            results.add(result);
        }
        return results;""",
    "js": """
        const digits = new Map();
        return ops.map(([op, i, x]) => (op === "set" ? (digits.set(i, x), null) : digits.get(i) ?? 0));""",
    "python": """
        digits = {}
        return [digits.update([op[1:]]) if op[0] == "set" else digits.get(op[1], 0) for op in ops]""",
}

NO_QUERY = {
    "c": """
        OutcomeList results = {0};
        while (results.length < ops.length) push_outcome(&results, (Outcome){0});
        return results;""",
    "cpp": "return std::vector<Outcome>(ops.size());",
    "rust": "Ok(vec![Outcome::Clear; ops.len()])",
    "java": "return Collections.nCopies(ops.size(), new Outcome());",
    "js": "return ops.map(() => null);",
    "python": "return [None] * len(ops)",
}

# The strings "", "a b", "a%20b" and one letter beyond ASCII, whatever the graphs.
STRINGS = {
    "c": r"""
        (void)graphs;
        static Text strings[] = {"", "a b", "a%20b", "\xc3\xa9"};
        return (TextList){strings, 4, 4};""",
    "cpp": r'(void)graphs; return {"", "a b", "a%20b", "\xc3\xa9"};',
    "rust": r'let _ = graphs; Ok(["", "a b", "a%20b", "\u{e9}"].map(String::from).to_vec())',
    "java": r'return List.of("", "a b", "a%20b", "\u20ac");',
    "js": r'return ["", "a b", "a%20b", "\u20ac"];',
    "python": r'return ["", "a b", "a%20b", "\u20ac"]',
}
