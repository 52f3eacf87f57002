"""Reading and writing the store. No calculation happens here."""
