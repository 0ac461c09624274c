"""Drawings of systems and plots of curves, laid out once for TikZ and for SVG."""
