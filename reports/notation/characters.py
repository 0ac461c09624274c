"""How each character is set, using only fonts that every TeX installation has."""

import unicodedata


def _table(entries: str) -> dict[str, str]:
    return {entry[0]: entry[1:] for entry in entries.split()}


TEXT_COMMANDS = _table(r"""
    #\# $\$ %\% &\& _\_ {\{ }\} \\textbackslash{} ~\textasciitilde{} ^\textasciicircum{} <\textless{}
    >\textgreater{} |\textbar{} "\textquotedbl{} `\textasciigrave{} [{[} ]{]} ‐- ‑- ‒\textendash{}
    ―\textemdash{} ʼ' №No.\@
""") | {"\u00a0": "~", "\u2009": r"\,", "\u202f": r"\,"}

# LaTeX reads these from UTF-8 by itself.
NATIVE = frozenset(map(chr, [*range(0x20, 0x7F), *range(0xA1, 0x17F)])) - set("\u00adĦħĸĿŀŉŦŧ") | set(
    "ȘșȚț–—‘’‚“”„†‡•…‰‹›€™"
)

GREEK = _table(r"""
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi
    οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega ϑ\vartheta ϕ\phi ϵ\epsilon
    Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Θ\Theta Ι\mathrm{I}
    Κ\mathrm{K} Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P} Σ\Sigma Τ\mathrm{T}
    Υ\Upsilon Φ\Phi Χ\mathrm{X} Ψ\Psi Ω\Omega
""")

MATH_SIGNS = _table(r"""
    −- ≤\le ≥\ge ⩽\leqslant ⩾\geqslant ≠\ne ≈\approx ≡\equiv ∼\sim ≪\ll ≫\gg ∝\propto ∞\infty ∈\in ∉\notin
    ⊂\subset ⊆\subseteq ⊃\supset ⊇\supseteq ∪\cup ∩\cap ∅\varnothing ∧\wedge ∨\vee ⊕\oplus ∀\forall ∃\exists
    →\to ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ↦\mapsto ⇒\Rightarrow ⇐\Leftarrow
    ⇔\Leftrightarrow ⟹\Longrightarrow ⟺\Longleftrightarrow ∑\sum ∏\prod ∫\int ∂\partial ∇\nabla √\surd
    ⋅\cdot ∙\cdot ∗\ast ∘\circ ⋯\cdots ∓\mp ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle ∥\parallel
    ⁄/ ∕/ ′{}' ″{}'' ✓\checkmark ∎\blacksquare ℓ\ell ℝ\mathbb{R} ℕ\mathbb{N} ℤ\mathbb{Z} ℚ\mathbb{Q}
""")

# Each combining mark's command in text and in a formula.
_ACCENTS = {
    unicodedata.lookup(f"COMBINING {name}"): commands
    for name, commands in {
        "GRAVE ACCENT": (r"\`", r"\grave"),
        "ACUTE ACCENT": (r"\'", r"\acute"),
        "CIRCUMFLEX ACCENT": (r"\^", r"\hat"),
        "TILDE": (r"\~", r"\tilde"),
        "GREEK PERISPOMENI": (r"\~", r"\tilde"),
        "MACRON": (r"\=", r"\bar"),
        "OVERLINE": (r"\=", r"\bar"),
        "BREVE": (r"\u", r"\breve"),
        "DOT ABOVE": (r"\.", r"\dot"),
        "DIAERESIS": (r"\"", r"\ddot"),
        "RING ABOVE": (r"\r", r"\mathring"),
        "CARON": (r"\v", r"\check"),
        "DOUBLE ACUTE ACCENT": (r"\H", ""),
        "DOT BELOW": (r"\d", ""),
        "CEDILLA": (r"\c", ""),
        "OGONEK": (r"\k", ""),
    }.items()
}
_MARKS_BELOW = "\u0323\u0327\u0328"

# The AMS Cyrillic font, wncyr, by its slots. It has no ghe with upturn, so that one is drawn.
_SLOTS = {
    0: "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя",
    65: "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ",
    94: "ЬЪ",
    97: "абцдефгхијклмнопчрстувщшыз",
    126: "ьъ",
}
CYRILLIC = {
    letter: f"\\char{slot}{{}}"
    for first, letters in _SLOTS.items()
    for slot, letter in enumerate(letters, first)
} | {
    "ї": r"\accent32\char61{}",
    "ґ": r"\char103\llap{\rule[.9ex]{.05em}{.5ex}\kern.05em}",
    "Ґ": r"\char71\llap{\rule[1.45ex]{.05em}{.5ex}\kern.07em}",
}
_CYRILLIC_ACCENTS = {"\u0301": 38, "\u0306": 36, "\u0308": 32}


def decomposed(cluster: str) -> tuple[str, str]:
    """A base character and its combining marks."""
    characters = unicodedata.normalize("NFD", cluster)
    return characters[0], characters[1:]


def latin(cluster: str) -> str | None:
    """A character and its combining marks in the text font, if it can be set there."""
    if cluster in TEXT_COMMANDS or cluster in NATIVE:
        return TEXT_COMMANDS.get(cluster, cluster)
    base, marks = decomposed(cluster)
    if not (base in NATIVE and base.isalpha() and set(marks) <= _ACCENTS.keys()):
        return None
    above = [mark for mark in marks if mark not in _MARKS_BELOW]
    if len(above) > 1:  # TeX's text accents do not stack
        stacked = _in_formula(f"\\text{{{base}}}", marks)
        return stacked and f"${stacked}$"
    for mark in sorted(marks, key=_MARKS_BELOW.count):
        base = f"{_ACCENTS[mark][0]}{{{base}}}"
    return base


def greek(cluster: str) -> str | None:
    """The same for mathematical mode."""
    base, marks = decomposed(cluster)
    return _in_formula(GREEK[base], marks) if base in GREEK else None


def _in_formula(source: str, marks: str) -> str | None:
    for mark in marks:
        if not (command := _ACCENTS.get(mark, ("", ""))[1]):
            return None
        source = f"{command}{{{source}}}"
    return source


def cyrillic(cluster: str) -> str | None:
    """The same for the Cyrillic font."""
    if cluster in CYRILLIC:
        return CYRILLIC[cluster]
    base, marks = decomposed(cluster)
    if base in CYRILLIC and len(marks) == 1 and marks[0] in _CYRILLIC_ACCENTS:
        return f"\\accent{_CYRILLIC_ACCENTS[marks[0]]}{CYRILLIC[base]}"
    return None


def letter_width(character: str) -> float:
    """In ems, erring on the wide side."""
    if character in " ijlI.,:;'!|[]":
        return 0.31
    if character in "frst()-":
        return 0.4
    if character in "mwMW%&@—…жшщюмфыЖШЩЮМЫ":
        return 0.92
    return 0.76 if character.isupper() or character in "+=<>#_" else 0.53 if character.isascii() else 0.62
