"""Systems of components, and what follows from their structure."""
