"""The vocabulary: frozen records, and the tables and views that hold them."""
