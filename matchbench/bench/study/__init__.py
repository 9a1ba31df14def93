"""A whole experiment: read from flags or a file, held against a folder, and written back."""
