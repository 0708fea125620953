"""When runs happen and what carries between them."""
