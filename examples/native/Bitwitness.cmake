# Builds candidates for bitwitness, and runs it on them under CTest. Copy this file into your project.

find_program(BITWITNESS bitwitness REQUIRED)
option(BITWITNESS_SANITIZE "Build the candidates with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

# bitwitness_program(NAME PROBLEM SOLVE_FILE [TERMS option...] [LIBRARIES library...])
#
# Builds the program NAME from a starter that includes SOLVE_FILE, which is C or C++.
# TERMS, such as --convention, shape the starter's types, so they go to `init` and to every test.
function(bitwitness_program name problem solve_file)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" "" "TERMS;LIBRARIES")
  get_filename_component(solve_file "${solve_file}" ABSOLUTE)
  if(solve_file MATCHES "\\.c$")
    set(language c)
    set(standard c_std_11)
  else()
    set(language cpp)
    set(standard cxx_std_17)
  endif()
  set(starter "${CMAKE_CURRENT_BINARY_DIR}/${name}_starter.${language}")
  add_custom_command(
    OUTPUT "${starter}"
    COMMAND "${CMAKE_COMMAND}" -E rm -f "${starter}" # init never overwrites a file.
    COMMAND "${BITWITNESS}" init ${problem} --lang ${language} --solve "${solve_file}" --output "${starter}" ${arg_TERMS}
    DEPENDS "${BITWITNESS}"
    VERBATIM)
  add_executable(${name} "${starter}")
  target_compile_features(${name} PRIVATE ${standard})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES})
  set_property(TARGET ${name} PROPERTY BITWITNESS_ARGUMENTS ${problem} ${arg_TERMS})
  if(BITWITNESS_SANITIZE)
    target_compile_options(${name} PRIVATE -g -fsanitize=address,undefined)
    target_compile_definitions(${name} PRIVATE _GLIBCXX_ASSERTIONS)
    target_link_options(${name} PRIVATE -fsanitize=address,undefined)
  endif()
endfunction()

# bitwitness_test(NAME COMMAND [option...])
#
# Adds the test NAME.COMMAND, which runs `check` or `profile` on the program NAME.
function(bitwitness_test name command)
  # Sanitizers bring their own allocator and larger frames, so such a build is not worth measuring.
  if(BITWITNESS_SANITIZE AND command STREQUAL "profile")
    return()
  endif()
  get_target_property(arguments ${name} BITWITNESS_ARGUMENTS)
  add_test(
    NAME ${name}.${command}
    COMMAND "${BITWITNESS}" ${command} ${arguments} --exec "./$<TARGET_FILE_NAME:${name}>" --wire plain ${ARGN}
    WORKING_DIRECTORY "$<TARGET_FILE_DIR:${name}>")
endfunction()
