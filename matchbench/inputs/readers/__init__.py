"""One module or folder for each entry of `registry.FORMATS`. None imports another."""
