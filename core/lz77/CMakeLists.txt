target_sources(rif_core PRIVATE dynamic_runs.cc lz77.cc)
