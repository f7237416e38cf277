// rank_support_v5 alone, so that a profile shows the N bits and its 6.25% on top of them.
#include <sdsl/rank_support_v5.hpp>

#include "bits.hpp"

std::vector<Outcome> solve(const std::string& bits, const std::vector<Op>& ops) {
    const sdsl::bit_vector vector = to_bit_vector(bits);
    const sdsl::rank_support_v5<> rank(&vector);
    std::vector<Outcome> results(ops.size());
    for (std::size_t i = 0; i < ops.size(); i++) results[i].rank = rank(ops[i].first);
    return results;
}
