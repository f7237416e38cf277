// rank_support_v5 and select_support_mcl, for ones and for zeros.
#include <sdsl/rank_support_v5.hpp>
#include <sdsl/select_support_mcl.hpp>

#include "bits.hpp"

std::vector<Outcome> solve(const std::string& bits, const std::vector<Op>& ops) {
    const sdsl::bit_vector vector = to_bit_vector(bits);
    const sdsl::rank_support_v5<1> rank(&vector);
    const sdsl::rank_support_v5<0> rank0(&vector);
    const sdsl::select_support_mcl<1> select(&vector);
    const sdsl::select_support_mcl<0> select0(&vector);
    // sdsl requires that the bit to select exists.
    const std::uint64_t ones = rank(vector.size()), zeros = vector.size() - ones;
    std::vector<Outcome> results(ops.size());
    for (std::size_t i = 0; i < ops.size(); i++) {
        const std::uint64_t x = ops[i].first;
        switch (ops[i].kind) {
        case OpKind::Get: results[i].get = vector[x]; break;
        case OpKind::Rank: results[i].rank = rank(x); break;
        case OpKind::Rank0: results[i].rank0 = rank0(x); break;
        case OpKind::Select: if (x <= ones) results[i].select = select(x); break;
        case OpKind::Select0: if (x <= zeros) results[i].select0 = select0(x); break;
        }
    }
    return results;
}
