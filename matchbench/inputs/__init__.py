"""Files and foreign objects to instances, and back."""
