"""Problems, plans and fronts: immutable, and validated once."""
