"""The tables of the benchmark. Each module's `cases` yields the rows of one."""
