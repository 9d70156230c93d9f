"""Use cases. Each takes a context and a request, and returns a result that has a JSON form."""
