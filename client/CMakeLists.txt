add_subdirectory(lib)
add_subdirectory(rows)
add_subdirectory(cli)
