cmake_minimum_required(VERSION 3.20)
project(bitwitness_examples C CXX)
enable_testing()
include(Bitwitness.cmake)

# Without a build type, optimise but keep the libraries' asserts.
if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O1)
endif()

find_library(SDSL sdsl)
if(SDSL)
  bitwitness_program(sdsl_rank rank-select sdsl/rank.cpp LIBRARIES ${SDSL} TERMS --without select)
  bitwitness_test(sdsl_rank check)
  bitwitness_test(sdsl_rank profile --max-size 16384 --max-bits "1.0625*N + 4096")

  bitwitness_program(sdsl_rank_select rank-select sdsl/rank_select.cpp LIBRARIES ${SDSL} TERMS --include all)
  bitwitness_test(sdsl_rank_select check)
  bitwitness_test(sdsl_rank_select profile --max-size 16384)

  bitwitness_program(sdsl_parens parens sdsl/parens.cpp LIBRARIES ${SDSL})
  bitwitness_test(sdsl_parens check)
  bitwitness_test(sdsl_parens profile --max-size 16384)

  bitwitness_program(sdsl_gamma_encode gamma-encode sdsl/gamma_encode.cpp LIBRARIES ${SDSL}
    TERMS --include delta --without zero --convention lsb-first --int-bits 63)
  bitwitness_test(sdsl_gamma_encode check)
  bitwitness_test(sdsl_gamma_encode profile --max-size 8192 --family ones --family 32-bit)
else()
  message(STATUS "Leaving out sdsl-lite: install libsdsl-dev")
endif()

find_library(ROARING roaring)
if(ROARING)
  bitwitness_program(roaring_ordered_set ordered-set croaring/ordered_set.c LIBRARIES ${ROARING}
    TERMS --include prev,size,rank,select --without finger --convention inclusive-rank,select-from-0 --int-bits 32)
  bitwitness_test(roaring_ordered_set check)
  bitwitness_test(roaring_ordered_set profile --max-size 16384)
else()
  message(STATUS "Leaving out CRoaring: install libroaring-dev")
endif()

find_package(Boost CONFIG QUIET COMPONENTS graph)
if(Boost_FOUND)
  bitwitness_program(boost_bfs bfs boost/bfs.cpp LIBRARIES Boost::headers TERMS --convention distances)
  bitwitness_test(boost_bfs check)
  bitwitness_test(boost_bfs profile --max-size 8192)

  bitwitness_program(boost_dfs_events dfs-events boost/dfs_events.cpp LIBRARIES Boost::headers)
  bitwitness_test(boost_dfs_events check)
  bitwitness_test(boost_dfs_events profile --max-size 4096)

  bitwitness_program(boost_blocks blocks boost/blocks.cpp LIBRARIES Boost::headers)
  bitwitness_test(boost_blocks check)
  bitwitness_test(boost_blocks profile --max-size 4096)

  bitwitness_program(boost_isomorphism graph-iso boost/isomorphism.cpp LIBRARIES Boost::headers TERMS --int-bits 63)
  # It backtracks, so graphs stay small. Boost 1.74 leaves isolated vertices unmapped, and miscounts parallel edges.
  bitwitness_test(boost_isomorphism check --max-size 10 --without colors,parallel --accept graph-iso.mapping-range)
  bitwitness_test(boost_isomorphism profile --max-size 1024 --family path --family star)
else()
  message(STATUS "Leaving out Boost Graph: install libboost-graph-dev")
endif()
