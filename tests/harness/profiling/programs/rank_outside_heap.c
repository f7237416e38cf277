// Rank with a count for each block of $WORDS words, in static storage, or with $STACK on the stack.
OutcomeList solve(Bits bits, OpList ops) {
    static uint32_t kept[1 << 20];
    const uint64_t *words = input_words(bits);
    const size_t block = atoi(getenv("WORDS")), last = strlen(bits) / 64;
    uint32_t local[getenv("STACK") ? last / block + 1 : 1], *counts = getenv("STACK") ? local : kept;
    for (size_t i = 0, ones = 0; i <= last; ones += __builtin_popcountll(words[i++]))
        if (i % block == 0) counts[i / block] = ones;
    OutcomeList results = {0};
    for (int64_t each = 0; each < ops.length; each++) {
        Outcome result = {0};
        int64_t wanted = ops.items[each].first;
        if (ops.items[each].kind != OP_KIND_RANK) unsupported("select");
        size_t word = wanted / 64;
        result.rank = counts[word / block] + __builtin_popcountll(words[word] & ((1ULL << wanted % 64) - 1));
        for (size_t i = word / block * block; i < word; i++) result.rank += __builtin_popcountll(words[i]);
        push_outcome(&results, result);
    }
    return results;
}
