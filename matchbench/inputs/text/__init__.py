"""From bytes to lines, and from lines of numbers to arrays."""
