"""All code that is not ours: Python packages, drivers, programs and plug-ins."""
