"""A site's data sheet: what its plant is, and how its data is made."""
