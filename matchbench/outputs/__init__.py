"""The files that matchbench writes: instances, solutions and certificates."""
