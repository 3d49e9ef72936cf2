include(CMakePackageConfigHelpers)

# The installed files find each other by relative paths, so the prefix can be chosen at install time.
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set_target_properties(ellcover PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
set_target_properties(ellcover_oracle PROPERTIES INSTALL_RPATH "$ORIGIN")

install(TARGETS ellcover)
install(TARGETS ellcover_solver ellcover_oracle EXPORT ellcover)
install(DIRECTORY solver/include/ oracle/include/ TYPE INCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples reference TYPE DOC)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ellcover)
install(EXPORT ellcover NAMESPACE ellcover:: FILE ellcoverConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(ellcoverConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/ellcoverConfigVersion.cmake DESTINATION ${package_dir})

function(ellcover_pkgconfig name summary requires libraries)
  configure_file(cmake/ellcover.pc.in ellcover-${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/ellcover-${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
list(JOIN ELLCOVER_BALL_LIBRARIES " " ball_libraries)
ellcover_pkgconfig(solver "E3PNT and maximal covering with ellipses, in double precision" "" "")
ellcover_pkgconfig(oracle "Proved answers and checks for ellcover" ellcover-solver ${ball_libraries})

if(NOT ELLCOVER_SANITIZE AND NOT ELLCOVER_FUZZ)
  add_custom_command(OUTPUT ellcover.1 COMMAND ellcover manual --output ellcover.1 DEPENDS ellcover)
  add_custom_target(man_page ALL DEPENDS ellcover.1)
  install(FILES ${PROJECT_BINARY_DIR}/ellcover.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ellcover maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Solvers, multiprecision oracles and experiments for placing ellipses
through three points and for covering weighted points with ellipses.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, fonts-dejavu-core, libflint-arb-dev | libflint-dev (>= 3)")
if(ELLCOVER_MPI AND MPI_C_FOUND)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
endif()
include(CPack)
