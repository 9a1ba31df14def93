"""The compiled loops of reading. Their own folder keeps their cache apart from the readers."""
