add_subdirectory(input)
add_subdirectory(lz77)
add_subdirectory(graph)
