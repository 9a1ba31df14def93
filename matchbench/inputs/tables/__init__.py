"""Tables: a grid of cells, a layout whose open parts are guessed, and their instance."""
