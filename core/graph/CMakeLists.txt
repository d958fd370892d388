target_sources(rif_core PRIVATE de_bruijn.cc dot_parser.cc graph_builder.cc graph_index.cc
               wheeler_order.cc)
