"""The experiments of the paper's Section 4, rerun with this library."""
