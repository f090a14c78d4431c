"""One module for each thing that a user asks for. Each takes a scenario and a shop, and returns a result."""
