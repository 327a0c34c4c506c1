"""The pages for maintenance staff and engineers. Private to relstore; its routes are public."""
