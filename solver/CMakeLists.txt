ellcover_library(solver)
target_compile_definitions(ellcover_solver PRIVATE ELL_VERSION="${PROJECT_VERSION}")
target_link_libraries(ellcover_solver PRIVATE dep::lapacke dep::clp OpenMP::OpenMP_C m)
