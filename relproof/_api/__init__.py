"""What `import relproof` offers: SymPy objects in and out, terms inside."""
