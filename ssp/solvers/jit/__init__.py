"""Compiling and caching the kernels: hot loops that allocate nothing and release the GIL."""
