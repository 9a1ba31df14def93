"""One module for each command, with a click `command`: options in, one call, output."""
