#pragma once
#include <sdsl/int_vector.hpp>
#include <string>

inline sdsl::bit_vector to_bit_vector(const std::string& bits) {
    sdsl::bit_vector vector(bits.size());
    for (std::size_t i = 0; i < bits.size(); i++) vector[i] = bits[i] == '1';
    return vector;
}
