ellcover_library(oracle)
target_include_directories(ellcover_oracle SYSTEM PUBLIC ${flint_INCLUDE_DIR} ${mpfr_INCLUDE_DIR}
                           ${gmp_INCLUDE_DIR} ${arb_INCLUDE_DIR})
target_link_libraries(ellcover_oracle PUBLIC ellcover_solver ${ELLCOVER_BALL_LIBRARIES}
                      PRIVATE dep::mpc OpenMP::OpenMP_C m)
