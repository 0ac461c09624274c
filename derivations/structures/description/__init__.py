"""A system as exhibits: paragraphs, equations, tables and drawings."""
