"""The parts of `matchbench solve`: what it shows meanwhile, what it writes, and what it prints."""
