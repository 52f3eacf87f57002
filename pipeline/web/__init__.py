"""The review pages: a thin layer over `explain`, `review` and the store. The audit pack uses the same templates."""
