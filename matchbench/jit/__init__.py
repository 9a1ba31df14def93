"""How hot loops run: as plain Python at once, or compiled by Numba and cached."""
