// The Elias gamma and delta coders. Both write a payload with its lowest bit first.
#include <algorithm>
#include <sdsl/coder_elias_delta.hpp>
#include <sdsl/coder_elias_gamma.hpp>

std::string solve(Code code, const std::vector<std::int64_t>& values) {
    sdsl::int_vector<> numbers(values.size()), codes;
    std::copy(values.begin(), values.end(), numbers.begin());
    if (code == Code::Elias) sdsl::coder::elias_gamma::encode(numbers, codes);
    else if (code == Code::Delta) sdsl::coder::elias_delta::encode(numbers, codes);
    else throw Unsupported{"sdsl has no such code"};
    std::string bits(codes.bit_size(), '0');
    for (std::size_t i = 0; i < bits.size(); i++) bits[i] += codes.get_int(i, 1);
    return bits;
}
