// Rank with a count for each block of $WORDS words, and select by bisection. No count if that is 0.
std::vector<Outcome> solve(const std::string& bits, const std::vector<Op>& ops) {
    const auto words = input_words(bits);
    const std::size_t block = std::atoi(std::getenv("WORDS"));
    std::vector<std::uint32_t> counts(block ? words.size() / block + 1 : 1);
    for (std::size_t i = 0, ones = 0; block && i < words.size(); ones += __builtin_popcountll(words[i++]))
        if (i % block == 0) counts[i / block] = ones;
    auto rank = [&](std::size_t end) {
        std::size_t first = block ? end / 64 / block : 0;
        std::int64_t ones = counts[first];
        for (std::size_t i = first * block; i < end / 64; i++) ones += __builtin_popcountll(words[i]);
        return ones + __builtin_popcountll(words[end / 64] & ((1ULL << end % 64) - 1));
    };
    std::vector<Outcome> results;
    for (const Op& op : ops) {
        Outcome result;
        if (op.kind == OpKind::Rank) {
            result.rank = rank(op.first);
        } else if (op.first >= 1 && op.first <= rank(bits.size())) {
            std::size_t low = 0, high = bits.size();
            while (high - low > 1) (rank((low + high) / 2) < op.first ? low : high) = (low + high) / 2;
            result.select = low;
        }
        results.push_back(result);
    }
    return results;
}
