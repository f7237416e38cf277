// Searches the earlier ops, so it has no scratch. Its results hold strings, which a growing vector moves.
std::vector<Outcome> solve(const std::vector<Op>& ops) {
    std::vector<Outcome> results;
    for (std::size_t i = 0; i < ops.size(); i++) {
        Outcome result;
        for (std::size_t j = i; ops[i].kind == OpKind::Get && j-- > 0;) {
            if (ops[j].kind == OpKind::Get || ops[j].first != ops[i].first) continue;
            if (ops[j].kind == OpKind::Put) result.get = ops[j].second;
            break;
        }
        results.push_back(std::move(result));
    }
    return results;
}
