// bp_support_sada, the range min-max tree.
#include <sdsl/bp_support_sada.hpp>

#include "bits.hpp"

std::vector<Outcome> solve(const std::string& bits, const std::vector<Op>& ops) {
    const sdsl::bit_vector vector = to_bit_vector(bits);
    const sdsl::bp_support_sada<> parens(&vector);
    std::vector<Outcome> results(ops.size());
    for (std::size_t i = 0; i < ops.size(); i++) {
        switch (ops[i].kind) {
        case OpKind::Findclose: results[i].findclose = parens.find_close(ops[i].first); break;
        case OpKind::Findopen: results[i].findopen = parens.find_open(ops[i].first); break;
        case OpKind::Enclose:
            // sdsl gives the length for none.
            if (auto around = parens.enclose(ops[i].first); around != vector.size()) results[i].enclose = around;
            break;
        }
    }
    return results;
}
