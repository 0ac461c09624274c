"""The methods of proof. Each is declared once, where it is defined, and `repertoire` finds it there."""
