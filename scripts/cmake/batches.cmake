# Sorts the sources of HiGHS into batches, and optimizes less where cgm spends next to no time.

# Reading and writing, checking options and arguments, and solvers that an integer program does not use.
set(COLD_SOURCES
    "(^|/)(interfaces|io|model|pdlp|qpsolver|test_kkt|ipm/hipo)/"
    "lp_data/Highs(Callback|Deprecated|Iis|Info|InfoDebug|Interface|ModelUtils|Options|Ranging|SolutionDebug)?\\.cpp"
    "presolve/ICrash")
list(JOIN COLD_SOURCES "|" COLD_SOURCES)

# MinGW's GCC relies on which registers its own copy of a template uses, though the linker may take
# the copy of another file. With two levels of optimization, that crashes the presolve.
if(MINGW)
  add_compile_options(-fno-ipa-ra)
else()
  set(COLD_LEVEL -Og)
endif()

# Puts the sources that match a pattern into one batch, even if they were in another.
function(batch name pattern)
  set(sources ${ARGN})
  list(FILTER sources INCLUDE REGEX "${pattern}")
  set_source_files_properties(${sources} TARGET_DIRECTORY highs PROPERTIES UNITY_GROUP ${name})
endfunction()

function(sort_sources)
  get_target_property(folder highs SOURCE_DIR)
  get_target_property(hot highs SOURCES)
  set(cold ${hot})
  list(FILTER hot EXCLUDE REGEX "${COLD_SOURCES}")
  list(FILTER cold INCLUDE REGEX "${COLD_SOURCES}")
  list(TRANSFORM hot PREPEND "${folder}/" REGEX "^[^/]")
  list(TRANSFORM cold PREPEND "${folder}/" REGEX "^[^/]")

  add_library(cold OBJECT ${cold})
  target_include_directories(cold PRIVATE $<TARGET_PROPERTY:highs,INCLUDE_DIRECTORIES>)
  target_compile_definitions(cold PRIVATE $<TARGET_PROPERTY:highs,COMPILE_DEFINITIONS>)
  target_compile_options(cold PRIVATE $<TARGET_PROPERTY:highs,COMPILE_OPTIONS> ${COLD_LEVEL})
  # Its names clash with those of the others.
  set_source_files_properties("${folder}/io/filereaderlp/reader.cpp" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

  set_target_properties(highs PROPERTIES SOURCES "${hot};$<TARGET_OBJECTS:cold>" UNITY_BUILD_MODE GROUP)
  batch(core "\\.(c|cpp)$" ${hot})
  batch(mip "/(mip|presolve)/[^/]*\\.cpp$" ${hot})
  batch(ipx "/ipx/[^/]*\\.cc$" ${hot})
endfunction()

# The library is defined only later, and CMake can wait for that from 3.19 on.
if(NOT MSVC AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
  cmake_language(DEFER CALL sort_sources)
endif()
